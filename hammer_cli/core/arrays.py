"""Array types, seeded random streams, and summaries of draws."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

Array: TypeAlias = np.ndarray

LEVELS = (0.5, 0.025, 0.975)


class Interval(NamedTuple):
    """A median with its equal-tailed 95% limits."""

    median: float
    lcl: float
    ucl: float


def stream(seed: int, *key: int) -> np.random.Generator:
    """Random numbers that depend on the seed and the key alone."""
    return np.random.Generator(np.random.PCG64(np.random.SeedSequence(seed, spawn_key=key)))


def quantiles(values: Array, levels: Sequence[float]) -> list[float]:
    """R's default quantiles. NaN is left out; an infinite value keeps its rank."""
    ordered = np.sort(values)
    count = int(np.searchsorted(ordered, np.inf, side="right"))
    if count == 0:
        return [math.nan] * len(levels)
    found = []
    for level in levels:
        position = level * (count - 1)
        low, high = float(ordered[math.floor(position)]), float(ordered[math.ceil(position)])
        found.append(low if low == high else low + (high - low) * (position % 1))
    return found


def interval(values: Array) -> Interval:
    return Interval(*quantiles(values, LEVELS))


def finite_or_nan(values: Array) -> Array:
    return np.where(np.isfinite(values), values, np.nan)
