"""This module covers what an export is made from, and the comment with which it starts."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from hammer_cli.acceptance import marked
from hammer_cli.age.priors import FittedPrior
from hammer_cli.age.stock import DRAW, OWN, Stock
from hammer_cli.analyses.draw_notices import CHECK_GROWTH
from hammer_cli.analyses.priors.request import PriorsRequest
from hammer_cli.analyses.settings import why_unused
from hammer_cli.core.arrays import Array, interval
from hammer_cli.errors import input_error
from hammer_cli.notices import Log, Notice, merged
from hammer_cli.output.labels import draws_of, title_of
from hammer_cli.output.sheets import wrap
from hammer_cli.version import __version__

FROM_MSY = {"rmax": "r_msy", "shape": "shape_msy"}
"""The equilibrium mapping exports these quantities in place of rmax and the shape."""


class Priors(NamedTuple):
    stock: Stock
    request: PriorsRequest
    notices: list[Notice]
    """`notices` gives the notices about the stock, its draws and their fits."""
    fits: Mapping[tuple[str, str], FittedPrior]
    """The fits are keyed by quantity and distribution."""
    left_out: Mapping[tuple[str, str], int]
    normal_fits_better: bool
    steepness: float
    """`steepness` is the value at the point estimates."""
    steepness_notes: list[Notice]
    draws: Mapping[str, Array]
    harvest: float
    """`harvest` is the life table's median harvest rate at MSY, or NaN if it has none."""

    def fit(self, quantity: str, distribution: str) -> FittedPrior:
        """Return a fit to export, but refuse a fit that describes only a minority of the draws."""
        prior = self.fits[quantity, distribution]
        share = self.left_out[quantity, distribution] / self.request.n
        if quantity in FROM_MSY.values() and share > 0.5:
            raise input_error(
                "",
                "no-msy",
                "Most draws have no maximum sustainable yield.",
                "Run `hammer msy` to see why.",
            )
        if share > 0.5 or math.isnan(prior.scale):
            raise input_error(
                "",
                "prior-omits-most",
                f"A {distribution} prior for {quantity} would leave out {share:.0%} of the draws, "
                "so it would describe a more productive stock than this one.",
                CHECK_GROWTH,
            )
        return prior

    def coverage(self, name: str, quantity: str, prior: FittedPrior, factor: float = 1) -> str:
        """Compare a lognormal with its draws, which `factor` scales.

        No lognormal can reach zero.
        """
        draws = factor * self.draws[quantity]
        low, high, own = prior.quantile(0.025), prior.quantile(0.975), interval(draws)
        return (
            f"The prior for {name} has a 95% interval of {low:.3g} to {high:.3g}. The draws have "
            f"{own.lcl:.3g} to {own.ucl:.3g}, and {np.mean(draws < low):.1%} of them lie below "
            "the prior's interval."
        )


def number(value: float) -> str:
    return f"{value:.5g}"


def comment(*sentences: str) -> list[str]:
    """Format sentences as comment lines. `wrap` removes any character that could end a comment."""
    return [f"# {line}" for sentence in sentences for line in wrap(sentence, 78, "  ")]


def assemble(priors: Priors, target: str, lines: list[str], log: Log) -> str:
    """Put the source and the notices below the lines, because an export is read far from its
    run.
    """
    carried = marked([*priors.notices, *log], [priors.stock.origin])
    notices = merged(n._replace(subject="") for n in carried)
    source = comment(
        f"{target} priors for {title_of(priors.stock.origin)}, from hammer {__version__} "
        f"({draws_of(priors.request)}).",
        *_settings(priors),
        _sources_of_m(priors.stock),
        priors.stock.origin.basis[-1],
        *(f"{notice.level.title()}: {notice}" for notice in notices),
    )
    return "\n".join(lines + source) + "\n"


def _settings(priors: Priors) -> Iterator[str]:
    """Quote each --set, and say so where it does not affect this export."""
    for position, setting in enumerate(priors.stock.origin.overrides):
        if unused := why_unused(priors.request, priors.stock, position):
            yield f"--set {setting} does not affect these priors, because {unused.reason}."
        else:
            yield f"With --set {setting}"


def _sources_of_m(stock: Stock) -> str:
    mortality = stock.mortality
    names = {
        name: "the file's own values" if name == OWN else name for name in mortality.stochastic
    }
    if len(set(mortality.stochastic.values())) > 1:
        names = {name: f"{names[name]} ({mortality.stochastic[name]:.0%})" for name in names}
    errors = mortality.errors
    if not errors:
        error = "no further error"
    elif len(errors) == len(names) and len(set(errors.values())) == 1:
        error = f"an error of log SD {max(errors.values()):g}"
    else:
        error = "an error of log SD " + ", ".join(
            f"{sd:g} for {name}" for name, sd in errors.items()
        )
    how = "drawn from" if mortality.combine == DRAW else f"the {mortality.combine} of"
    return (
        f"M follows the method {mortality.method}, and is {how} {', '.join(names.values())}, with "
        f"{error}."
    )
