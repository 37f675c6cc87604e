"""Red List categories from a change in abundance, by region and globally."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

import numpy as np

from hammer_cli.core.arrays import LEVELS, Array, Interval
from hammer_cli.core.roots import rising_root

CATEGORIES = ("lc", "nt", "vu", "en", "cr")
# The percentage change at or below which NT, VU, EN and CR begin.
THRESHOLDS = {"A2": (-20, -30, -50, -80), "A1": (-40, -50, -70, -90)}
THRESHOLDS |= dict.fromkeys(("A3", "A4"), THRESHOLDS["A2"])
STATUS_RULES = {"2018": "VU", "jara": "NT"}
"""Each rule's status where LC is the most probable category, but has under half the probability."""
EXTINCT = -100
BOUNDARIES = (EXTINCT, *sorted({*THRESHOLDS["A1"], *THRESHOLDS["A2"]}), 0)
"""The percentage changes at which a category or the sign changes."""
ROUNDING_ERROR = 1e-9
"""The gap below which two percentages differ only by floating-point arithmetic."""

Change = Array | None
"""Draws of the percentage change, or None for a region with no data: uniform on -100 to 0."""


def settled(change: Array) -> Array:
    """Return calculated changes, with those that lie on a boundary given its exact value.

    A total of exactly -50% can be calculated as -49.999999999999986, which is a milder category.
    """
    nearest = np.round(change)
    is_whole = np.abs(change - nearest) < ROUNDING_ERROR
    is_whole[is_whole] = np.isin(nearest[is_whole], BOUNDARIES)
    return np.where(is_whole, nearest + 0.0, change)  # The sum turns -0.0 into 0.0.


def share_declining(change: Change) -> float:
    """Return the probability of a decline. A change of 0 is not a decline."""
    return 1.0 if change is None else np.count_nonzero(change < 0) / change.size


def share_at_or_below(change: Change, threshold: float) -> float:
    if change is None:
        return min(max(1 + threshold / 100, 0), 1)
    return np.count_nonzero(change <= threshold) / change.size


def probabilities(change: Change, criterion: str) -> dict[str, float]:
    """Return the probability of each category, in percent."""
    below = [100 * share_at_or_below(change, threshold) for threshold in THRESHOLDS[criterion]]
    shares = (round(a - b, 12) for a, b in zip([100.0, *below], [*below, 0.0], strict=True))
    return dict(zip(CATEGORIES, shares, strict=True))


def weighted(regions: Sequence[Mapping[str, float]], weights: Sequence[float]) -> dict[str, float]:
    """Return the probabilities for a random part of the range, as Rigby et al. do globally."""
    return {
        name: weighted_mean([region[name] for region in regions], weights) for name in regions[0]
    }


def weighted_mean(values: Sequence[float], weights: Sequence[float]) -> float:
    """Return the mean of the regions' probabilities, without floating-point error."""
    total = math.fsum(value * weight for value, weight in zip(values, weights, strict=True))
    return round(total / math.fsum(weights), 12)


def _mixed_share(changes: Sequence[Change], weights: Sequence[float], limit: float) -> float:
    return sum(w * share_at_or_below(c, limit) for c, w in zip(changes, weights, strict=True))


def searched_interval(changes: Sequence[Change], weights: Sequence[float]) -> Interval:
    """Return where the distribution function of the mixture crosses each level, or else NaN."""

    def excess(x: Array, rows: Array) -> Array:
        shares = [_mixed_share(changes, weights, 100 * np.expm1(v)) for v in x]
        return np.array(shares) - np.array(LEVELS)[rows]

    return Interval(
        *100 * np.expm1(rising_root(excess, np.full(3, -50.0), np.full(3, 700.0), 1e-10))
    )


def mixture_interval(changes: Sequence[Change], weights: Sequence[float]) -> Interval:
    """Return the quantiles of the weighted mixture of regions.

    A search stops beside a step of the distribution function, on either side, and never reaches
    -100%. Each boundary and each stated value is therefore tried exactly: it is the quantile if it
    is the lowest change that reaches the level.
    """
    exact = {float(boundary) for boundary in BOUNDARIES}
    for change in (change for change in changes if change is not None):
        values, counts = np.unique(change, return_counts=True)
        exact.update(values[counts >= min(2, change.size)].tolist())
    limits, total = list(searched_interval(changes, weights)), math.fsum(weights)
    for value in sorted(exact):
        before, reached = (
            round(_mixed_share(changes, weights, limit) / total, 14)
            for limit in (value - ROUNDING_ERROR, value)
        )
        for i, level in enumerate(LEVELS):
            if before < level <= reached:
                limits[i] = value
    return Interval(*limits)


def most_probable(shares: Mapping[str, float]) -> str:
    """Return the most probable category. A tie goes to the more threatened, and NaN is skipped."""
    highest = np.nanmax([shares[name] for name in CATEGORIES])
    return next(name for name in reversed(CATEGORIES) if shares[name] > highest - ROUNDING_ERROR)


def lc_leads_without_majority(shares: Mapping[str, float]) -> bool:
    return shares["lc"] < 50 - ROUNDING_ERROR and most_probable(shares) == "lc"


def likely_status(shares: Mapping[str, float], rule: str) -> str:
    """Return the most probable category, or the rule's status if LC leads with under half."""
    if lc_leads_without_majority(shares):
        return STATUS_RULES[rule]
    return most_probable(shares).upper()
