"""The distributions fitted to the draws, and the notices about a fit that misses its draws."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple, TypedDict

import numpy as np

from hammer_cli.age.priors import PRIORS, FittedPrior, distance, fit, with_sound_tail
from hammer_cli.analyses.draw_notices import INFLUENTIAL
from hammer_cli.analyses.priors.curve import BOUNDS, STATED_H, fit_stated
from hammer_cli.analyses.priors.equilibrium import FROM_MSY
from hammer_cli.core.arrays import Array, Interval, interval
from hammer_cli.notices import Log, Notice, note, warning

POOR_FIT = 0.15
"""The Kolmogorov-Smirnov distance from the draws above which a prior fits poorly."""
QUANTITY_NAMES = {
    "m": "natural mortality",
    "inflection": "the inflection point",
    "shape": "the shape",
    "r_msy": "r at MSY",
    "shape_msy": "the shape at MSY",
    STATED_H: "the file's steepness",
}


class PriorRow(TypedDict):
    stock: str
    quantity: str
    distribution: str
    location: float
    scale: float
    lcl: float
    ucl: float
    draws_lcl: float
    draws_ucl: float
    ks: float
    left_out: int
    best: bool
    p_cannot_grow: float


class PriorFit(NamedTuple):
    """One distribution, beside the draws of its quantity."""

    quantity: str
    prior: FittedPrior
    usual: FittedPrior
    """The first fit, which differs from the prior if its upper limit was far too high."""
    of_draws: Interval
    ks: float
    left_out: int
    n: int
    best: bool = False

    def row(self, stock_id: str, p_cannot_grow: float) -> PriorRow:
        return PriorRow(
            stock=stock_id,
            quantity=self.quantity,
            distribution=self.prior.distribution,
            location=self.prior.location,
            scale=self.prior.scale,
            lcl=self.prior.quantile(0.025),
            ucl=self.prior.quantile(0.975),
            draws_lcl=self.of_draws.lcl,
            draws_ucl=self.of_draws.ucl,
            ks=self.ks,
            left_out=self.left_out,
            best=self.best,
            p_cannot_grow=p_cannot_grow,
        )


def fit_all(draws: Mapping[str, Array], as_published: bool, variants: int) -> list[PriorFit]:
    """Fit every prior. The draws are those of some variants, one after another."""
    further = dict.fromkeys(FROM_MSY.values(), "lognormal") | dict.fromkeys(BOUNDS, "beta")
    fits = []
    for name, distribution in (*PRIORS, *further.items()):
        if name not in draws:
            continue
        own = draws[name]
        usual, left_out = fit_stated(name, own) if name in BOUNDS else fit(distribution, own)
        # The separate humps of a pool also widen a fit, but they are not a tail near zero.
        has_tail = variants == 1 or any(_has_tail(distribution, v) for v in np.split(own, variants))
        prior = with_sound_tail(usual, own) if has_tail and not as_published else usual
        gap = distance(prior, own)
        fits.append(PriorFit(name, prior, usual, interval(own), gap, left_out, own.size))
    return [each._replace(best=_is_best(each, fits)) for each in fits]


def _has_tail(distribution: str, draws: Array) -> bool:
    if distribution != "lognormal":
        return False
    usual, _ = fit(distribution, draws)
    return with_sound_tail(usual, draws) is not usual


def _is_best(one: PriorFit, fits: Sequence[PriorFit]) -> bool:
    rivals = (other.ks for other in fits if other.quantity == one.quantity)
    return not math.isnan(one.prior.scale) and not any(ks < one.ks for ks in rivals)


def describe_fits(id: str, fits: Sequence[PriorFit], shown: Collection[str]) -> Log:
    """Describe each fit that is shown and does not match its draws."""
    log, poor = Log(), []
    for each in (each for each in fits if each.quantity in shown):
        name, distribution = each.quantity, each.prior.distribution
        label = QUANTITY_NAMES.get(name, name)
        if each.prior is not each.usual:
            log.note(
                id,
                "prior-by-moments",
                "A lognormal prior was given the mean and SD of its draws, because draws close "
                "to zero made the usual fit far too wide.",
                detail=f"For {label}, the usual fit has an upper limit of "
                f"{each.usual.quantile(0.975):.3g}, and the draws have {each.of_draws.ucl:.3g}.",
            )
        if math.isnan(each.prior.scale):
            log.warn(
                id,
                "prior-not-fitted",
                "Too few draws lie within the range of a prior to fit it.",
                detail=f"This applies to the {distribution} for {label}.",
                to_type="Check the life history with `hammer stochastic`.",
            )
        # The equilibrium counts its own missing draws, because it knows their causes.
        elif each.left_out > INFLUENTIAL * each.n and name not in FROM_MSY.values():
            log.append(_leaves_out(name, distribution, each.left_out / each.n).about(id))
        if each.best and each.ks > POOR_FIT:
            poor.append(label)
    if poor:
        log.note(
            id,
            "prior-fits-poorly",
            "Some priors differ in form from their draws, which happens when the estimators of "
            "natural mortality or the pooled variants disagree.",
            "Before you use such a prior, check that its 95% interval is close to the 95% "
            "interval of the draws.",
            f"This applies to {', '.join(poor)}.",
        )
    return log


def _leaves_out(quantity: str, distribution: str, proportion: float) -> Notice:
    detail = (
        f"The {distribution} for {QUANTITY_NAMES.get(quantity, quantity)} leaves out "
        f"{proportion:.1%}."
    )
    if quantity == "shape":  # even a stock that can grow has no shape where rmax is close to 0
        return note(
            "",
            "shape-undefined",
            "The shape parameter of the production curve cannot be calculated for the least "
            "productive draws.",
            detail=detail,
        )
    return warning(
        "",
        "prior-omits-draws",
        "A prior leaves out the least productive draws, so it is too optimistic.",
        detail=detail,
        to_type="Check the life history with `hammer stochastic`.",
    )
