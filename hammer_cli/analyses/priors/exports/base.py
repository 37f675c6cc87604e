"""What an export is made from, and the comment with which it starts."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from hammer_cli.age.priors import FittedPrior
from hammer_cli.age.stock import DRAW, OWN, Stock
from hammer_cli.analyses.draws import MANY
from hammer_cli.output.labels import draws_of, title_of
from hammer_cli.output.sheets import wrap
from hammer_cli.version import __version__

EQUILIBRIUM = "equilibrium"
FROM_MSY = {"rmax": "r_msy", "shape": "shape_msy"}
"""What that mapping exports in the place of each."""


class Unfit(Exception):
    """The target cannot take this stock's priors. The message says why."""


class Priors(NamedTuple):
    stock: Stock
    options: Mapping[str, Any]
    warnings: list[str]
    """On the stock, its draws and their fits."""
    fits: Mapping[tuple[str, str], FittedPrior]
    """By quantity and distribution."""
    left_out: Mapping[tuple[str, str], int]
    normal_fits_better: bool
    steepness: float
    """At the point estimates."""
    other_steepness: str | None
    """What to say where steepness takes R0 S0."""

    def fit(self, quantity: str, distribution: str, warnings: list[str]) -> FittedPrior:
        """A fit to export. One that describes only a minority of the draws is refused."""
        found = self.fits[quantity, distribution]
        share = self.left_out[quantity, distribution] / self.options["n"]
        if quantity in FROM_MSY.values() and share > 0.5:
            raise Unfit("most draws have no maximum sustainable yield")
        if share > 0.5 or math.isnan(found.scale):
            raise Unfit(
                f"a {distribution} for {quantity} would leave out {share:.0%} of the draws, and so "
                "describe a more productive stock than this one. Check M, the litter and maturity"
            )
        if share > MANY:
            warnings.append(leaves_out(quantity, distribution, share))
        return found


def leaves_out(quantity: str, distribution: str, share: float) -> str:
    which = "are the least productive"
    if quantity in FROM_MSY.values():
        which = "have no maximum sustainable yield; `hammer msy` says why"
    return f"the {distribution} for {quantity} leaves out {share:.1%} of the draws, which {which}"


def number(value: float) -> str:
    return f"{value:.5g}"


def comment(*sentences: str) -> list[str]:
    """Comment lines. `wrap` removes whatever in a user's name could end one."""
    return [f"# {line}" for sentence in sentences for line in wrap(sentence, 78, "  ")]


def assemble(priors: Priors, target: str, lines: list[str], warnings: list[str]) -> str:
    """The warnings go into the text too, which is often read far from the terminal."""
    head = comment(
        f"{target} priors for {title_of(priors.stock.origin)}",
        f"hammer {__version__}; {draws_of(priors.options)}",
        *(f"With --set {setting}" for setting in priors.stock.origin.overrides),
        _sources_of_m(priors.stock),
        *(f"Warning: {warning}." for warning in dict.fromkeys([*priors.warnings, *warnings])),
    )
    return "\n".join(head + lines) + "\n"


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
    viable = " Draws that could not grow were drawn again." if mortality.viable else ""
    how = "drawn from" if mortality.combine == DRAW else f"the {mortality.combine} of"
    return f"M is {how} {', '.join(names.values())}, with {error}.{viable}"
