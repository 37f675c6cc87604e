"""Uncertain values, alone and correlated."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from hammer_cli.core.arrays import Array

Matrix = Sequence[Sequence[float]]


class Uncertain(NamedTuple):
    """A fixed value, a normal one (`sd`), a uniform one (bounds) or a truncated normal (both)."""

    value: float
    sd: float = 0.0
    low: float = -math.inf
    high: float = math.inf

    @property
    def bounded(self) -> bool:
        return self.low > -math.inf or self.high < math.inf

    @property
    def varies(self) -> bool:
        return self.sd > 0 or self.bounded

    def draw_bounded(self, rng: np.random.Generator, n: int) -> Array:
        if self.sd == 0:
            return rng.uniform(self.low, self.high, n)
        mean, sd = np.full(n, self.value), np.full(n, self.sd)
        return draw_truncated_normal(rng, mean, sd, self.low, self.high)


def draw_truncated_normal(
    rng: np.random.Generator, mean: Array, sd: Array, low: float, high: float
) -> Array:
    """By rejection, which is exact. The mean must lie within the bounds."""
    values = np.empty(mean.size)
    left = np.arange(mean.size)
    while left.size:
        # Whichever proposal suits the bounds is accepted at least 1 time in 3.
        if high - low < 2 * sd[left].min():
            tried = rng.uniform(low, high, left.size)
            keep = rng.exponential(size=left.size) > ((tried - mean[left]) / sd[left]) ** 2 / 2
        else:
            tried = mean[left] + sd[left] * rng.standard_normal(left.size)
            keep = (tried >= low) & (tried <= high)
        values[left[keep]] = tried[keep]
        left = left[~keep]
    return values


class Joint(NamedTuple):
    """Named values that are drawn together. Those without bounds are multivariate normal."""

    values: Mapping[str, Uncertain]
    factor: Matrix | None = None
    """The Cholesky factor of their correlations, or None if they are independent."""

    @property
    def varies(self) -> bool:
        return any(value.varies for value in self.values.values())

    def draw(self, rng: np.random.Generator, n: int) -> dict[str, Array]:
        if not self.varies:
            return {name: np.full(n, value.value) for name, value in self.values.items()}
        normal = rng.standard_normal((len(self.values), n))
        drawn = {}
        for i, (name, value) in enumerate(self.values.items()):
            if value.bounded:
                drawn[name] = value.draw_bounded(rng, n)
            elif self.factor is None:
                drawn[name] = value.value + value.sd * normal[i]
            else:
                # Summed by hand: a matrix product rounds differently from one BLAS to the next.
                mixed = sum(self.factor[i][j] * normal[j] for j in range(i + 1))
                drawn[name] = value.value + value.sd * np.asarray(mixed)
        return drawn


def cholesky(correlation: Matrix) -> Matrix | None:
    """The lower factor of a correlation matrix, which may be singular; None if it is not one."""
    size = len(correlation)
    factor = [[0.0] * size for _ in range(size)]
    for i in range(size):
        for j in range(i + 1):
            rest = correlation[i][j] - sum(factor[i][k] * factor[j][k] for k in range(j))
            if i == j and rest > -1e-12:
                factor[i][j] = math.sqrt(max(rest, 0.0))
            elif i != j and factor[j][j] > 0:
                factor[i][j] = rest / factor[j][j]
            elif abs(rest) > 1e-12:
                return None
    return tuple(tuple(row) for row in factor)
