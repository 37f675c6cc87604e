"""The distributions that every model draws from.

A new one is a small class with a point estimate and `at_scores`. scipy is imported only by those
that need it: it would double the time of a usual run.
"""

from __future__ import annotations

import math

import numpy as np

from hammer_cli.core.arrays import Array


class Distribution:
    """An uncertain value. This base class is one that is known exactly."""

    varies = False
    bounded = False
    """Whether it has a least or a greatest value. Only the others can be correlated."""

    def __init__(
        self, value: float, sd: float = 0.0, low: float = -math.inf, high: float = math.inf
    ) -> None:
        self.value = value
        """The point estimate."""
        self.sd = sd
        """The SD that was stated for it, if one was."""
        self.low, self.high = low, high

    def at_scores(self, score: Array) -> Array:
        """Its quantiles, at the levels that these standard normal scores have."""
        return np.full(score.size, self.value)

    def draw(self, rng: np.random.Generator, n: int) -> Array:
        return self.at_scores(rng.standard_normal(n))

    def cut_at(self, least: float) -> Distribution:
        """The distribution without any tail that it has below a value."""
        return self


class Normal(Distribution):
    varies = True

    def at_scores(self, score: Array) -> Array:
        return self.value + self.sd * score

    def cut_at(self, least: float) -> Distribution:
        return TruncatedNormal(self.value, self.sd, max(self.low, least), self.high)


class TruncatedNormal(Normal):
    bounded = True

    def at_scores(self, score: Array) -> Array:
        from scipy.special import ndtr, ndtri

        low, high = ((end - self.value) / self.sd for end in (self.low, self.high))
        # Each half is measured from its own tail, where the probabilities are precise.
        cut = np.where(score < 0, ndtr(low), ndtr(-high))
        depth = ndtri(cut + ndtr(-np.minimum(np.abs(score), 35)) * (ndtr(high) - ndtr(low)))
        return np.maximum(self.value + self.sd * np.where(score < 0, depth, -depth), self.low)

    def draw(self, rng: np.random.Generator, n: int) -> Array:
        mean, sd = np.full(n, self.value), np.full(n, self.sd)
        return draw_truncated_normal(rng, mean, sd, self.low, self.high)


class Uniform(Distribution):
    varies = bounded = True

    def __init__(self, low: float, high: float) -> None:
        super().__init__((low + high) / 2, low=low, high=high)

    def at_scores(self, score: Array) -> Array:
        return self.low + (self.high - self.low) * level_of(score)

    def draw(self, rng: np.random.Generator, n: int) -> Array:
        return rng.uniform(self.low, self.high, n)


def level_of(score: Array) -> Array:
    """The share of the standard normal that lies below each score."""
    from scipy.special import ndtr

    return ndtr(score)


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
