"""Priors as text to paste into an assessment model."""

from collections.abc import Callable
from typing import NamedTuple

from hammer_cli.analyses.priors.exports import production, ss3
from hammer_cli.analyses.priors.exports.base import Priors
from hammer_cli.notices import Log


class Target(NamedTuple):
    ending: str
    write: Callable[[Priors, Log], str]
    """A function that returns the text, and adds its own notices to the log."""
    quantities: tuple[str, ...]


TARGETS = {
    "jabba": Target("R", production.jabba, ("rmax", "shape")),
    "spict": Target("R", production.spict, ("rmax", "shape")),
    "ss3": Target("txt", ss3.control_lines, ("m", "steepness")),
}
