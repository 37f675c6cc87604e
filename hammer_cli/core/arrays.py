"""Array types, seeded random streams, and summaries of draws."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

Array: TypeAlias = np.ndarray

LEVELS = (0.5, 0.025, 0.975)
Z_95 = 1.959964
"""The half-width of a normal 95% interval, in standard deviations."""


class Interval(NamedTuple):
    """A median with its equal-tailed 95% limits."""

    median: float
    lcl: float
    ucl: float


def stream(seed: int, *key: int) -> np.random.Generator:
    """Return random numbers that depend on the seed and the key alone."""
    return np.random.Generator(np.random.PCG64(np.random.SeedSequence(seed, spawn_key=key)))


def quantiles(values: Array, levels: Sequence[float]) -> list[float]:
    """Return R's default quantiles. NaN is left out, and an infinite value keeps its rank."""
    values = np.asarray(values)
    values = values[values == values]
    if values.size == 0:
        return [math.nan] * len(levels)
    sample, points = np.sort(values[:: max(1, values.size // 256)]), []
    for level in levels:
        # A small sample brackets the quantile, so only the values in the bracket need ordering.
        reach = 3 * math.sqrt(level * (1 - level) * sample.size) + 1
        first, last = int(level * sample.size - reach), int(level * sample.size + reach)
        below = values < (sample[first] if first > 0 else -math.inf)
        above = values > (sample[last] if last < sample.size else math.inf)
        near, skipped = values.compress(below == above), int(np.count_nonzero(below))
        rank, fraction = divmod(level * (values.size - 1), 1)
        if not skipped <= rank < skipped + near.size - 1:
            near, skipped = values, 0
        place = int(rank) - skipped
        near.partition(place)
        low = float(near[place])
        high = float(near[place + 1 :].min()) if fraction else low
        points.append(low if low == high else low + (high - low) * fraction)
    return points


def interval(values: Array) -> Interval:
    return Interval(*quantiles(values, LEVELS))


def finite_or_nan(values: Array) -> Array:
    return np.where(np.isfinite(values), values, np.nan)


def effective_size(weights: Array) -> float:
    """Return how many unweighted draws these weighted ones are worth (Kish)."""
    return float(weights.sum() ** 2 / (weights**2).sum())


def weighted_moments(values: Array, weights: Array) -> tuple[float, float]:
    """Return the mean and SD, for weights that sum to 1."""
    gaps = values - values[0]  # exact for values that do not vary
    mean = float(gaps @ weights)
    return float(values[0]) + mean, math.sqrt((gaps - mean) ** 2 @ weights)


def weighted_interval(values: Array, weights: Array) -> Interval:
    order = np.argsort(values)
    below = np.cumsum(weights[order]) - weights[order] / 2
    return Interval(*np.interp(LEVELS, below, values[order]))


def resampled(weights: Array, count: int) -> Array:
    """Return the positions of some weighted draws, picked at even steps of cumulative weight."""
    return np.searchsorted(np.cumsum(weights), (np.arange(count) + 0.5) / count)
