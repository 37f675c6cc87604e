"""This module turns a change in abundance into Red List categories, by region and globally."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from hammer_cli.core.arrays import LEVELS, Array, Interval
from hammer_cli.core.roots import rising_root

CATEGORIES = ("lc", "nt", "vu", "en", "cr")
# The percentage change at or below which NT, VU, EN and CR begin.
THRESHOLDS = {"A2": (-20, -30, -50, -80), "A1": (-40, -50, -70, -90)}
THRESHOLDS |= dict.fromkeys(("A3", "A4"), THRESHOLDS["A2"])
STATUS_RULES = {"2018": "VU", "jara": "NT"}
"""`STATUS_RULES` gives the status where LC is the most probable category but has under half of the
probability.
"""

Change = Array | None
"""`Change` gives draws of the percentage change; None for a region with no data, which is uniform
on -100 to 0.
"""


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
    """Return the global probabilities of Rigby et al.: those of a part of the range chosen at
    random.
    """
    pairs = list(zip(regions, weights, strict=True))
    return {name: sum(region[name] * weight for region, weight in pairs) for name in regions[0]}


def mixture_interval(changes: Sequence[Change], weights: Sequence[float]) -> Interval:
    """Return the quantiles of the weighted mixture of regions, from its distribution function."""

    def excess(x: Array, rows: Array) -> Array:
        pairs = list(zip(changes, weights, strict=True))
        shares = [sum(w * share_at_or_below(c, 100 * np.expm1(v)) for c, w in pairs) for v in x]
        return np.array(shares) - np.array(LEVELS)[rows]

    return Interval(
        *100 * np.expm1(rising_root(excess, np.full(3, -50.0), np.full(3, 700.0), 1e-10))
    )


def likely_status(shares: Mapping[str, float], rule: str) -> str:
    """Return the most probable category; a tie goes to the more threatened."""
    best = max(reversed(CATEGORIES), key=shares.__getitem__)
    return STATUS_RULES[rule] if best == "lc" and shares["lc"] < 50 else best.upper()
