"""This module covers what an export is made from, and the comment with which it starts."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from hammer_cli.acceptance import marked
from hammer_cli.age.priors import FittedPrior
from hammer_cli.age.stock import DRAW, OWN, Stock
from hammer_cli.analyses.captions import LEADING
from hammer_cli.analyses.draw_notices import CHECK_GROWTH
from hammer_cli.analyses.priors.request import PriorsRequest
from hammer_cli.analyses.settings import why_unused
from hammer_cli.core.arrays import Array, interval
from hammer_cli.errors import input_error
from hammer_cli.notices import Level, Log, Notice, merged
from hammer_cli.output.attention import is_routine, one_for_each_cause
from hammer_cli.output.labels import draws_of, title_of
from hammer_cli.output.sheets import wrap
from hammer_cli.version import __version__

FROM_MSY = {"rmax": "r_msy", "shape": "shape_msy"}
"""The equilibrium mapping exports these quantities in place of rmax and the shape."""
MOST_COMMENT = 12
"""An export names each estimator of M only if its comment then fits in this many lines."""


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
            f"The 95% interval of {name} is {low:.3g} to {high:.3g} (prior) and {own.lcl:.3g} to "
            f"{own.ucl:.3g} (draws)."
        )


def number(value: float) -> str:
    return f"{value:.5g}"


def comment(*sentences: str) -> list[str]:
    """Format sentences as comment lines. `wrap` removes any character that could end a comment."""
    return [f"# {line}" for sentence in sentences for line in wrap(sentence, 78, "  ")]


def assemble(priors: Priors, lines: list[str], log: Log) -> str:
    """Add the source and the notices, because an export is read far from its run."""
    origin = priors.stock.origin
    carried = one_for_each_cause(marked([*priors.notices, *log], [origin]), [origin])
    notices = merged(n._replace(subject="") for n in carried if not is_routine(n))
    source = comment(
        f"{title_of(origin)}, from hammer {__version__} and {draws_of(priors.request)}.",
        *_settings(priors),
    )
    notes = _as_comment(n for n in notices if n.level is Level.NOTE)
    used = sum(line.startswith("#") for line in (*lines, *source, *notes))
    basis = _basis(priors.stock, names_estimators=True)
    if used + len(basis) > MOST_COMMENT:
        basis = _basis(priors.stock, names_estimators=False)
    warnings = _as_comment(n for n in notices if n.level is Level.WARNING)
    return "\n".join([*lines, *source, *basis, *notes, *warnings]) + "\n"


def _as_comment(notices: Iterable[Notice]) -> list[str]:
    return comment(*(str(n) if n.code == LEADING else f"{n.level.title()}: {n}" for n in notices))


def _settings(priors: Priors) -> Iterator[str]:
    """Quote each --set, and say so where it does not affect this export."""
    used = []
    for position, setting in enumerate(priors.stock.origin.overrides):
        if unused := why_unused(priors.request, priors.stock, position):
            yield f"--set {setting} does not affect these priors, because {unused.reason}."
        else:
            used.append(f"--set {setting}")
    if used:
        yield f"With {' '.join(used)}"


def _basis(stock: Stock, names_estimators: bool) -> list[str]:
    lifespan = stock.origin.facts.lifespan_of_draws
    return comment(f"{_sources_of_m(stock, names_estimators)} {lifespan}")


def _sources_of_m(stock: Stock, names_estimators: bool) -> str:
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
    sources = ", ".join(names.values())
    if not names_estimators and len(names) > 1:
        sources = f"{len(names)} {'sources' if OWN in names else 'estimators'}"
    return f"M is {how} {sources} (method {mortality.method}), with {error}."
