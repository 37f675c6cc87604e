"""The distributions that every model draws from.

A new one is a small class with a point estimate and `at_scores`. scipy is imported only by those
that need it: it would double the time of a usual run.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from hammer_cli.core.arrays import Array


class Distribution:
    """An uncertain value. The base class itself is a value that is known exactly."""

    name = "fixed"
    varies = False
    bounded = False
    """Whether there is a least or a greatest value, which rules out a correlation."""

    def __init__(
        self, value: float, sd: float = 0.0, low: float = -math.inf, high: float = math.inf
    ) -> None:
        self.value = value
        """The point estimate."""
        self.sd = sd
        """The stated standard deviation, or 0 if none was stated."""
        self.low, self.high = low, high

    def at_scores(self, score: Array) -> Array:
        """Return the quantiles at the levels of these standard normal scores."""
        return np.full(score.size, self.value)

    def draw(self, rng: np.random.Generator, n: int) -> Array:
        return self.at_scores(rng.standard_normal(n))

    def cut_at(self, least: float) -> Distribution:
        """Return the distribution without its tail below a value."""
        return self


class Normal(Distribution):
    name = "normal"
    varies = True

    def at_scores(self, score: Array) -> Array:
        return self.value + self.sd * score

    def cut_at(self, least: float) -> Distribution:
        return TruncatedNormal(self.value, self.sd, max(self.low, least), self.high)


class TruncatedNormal(Normal):
    name = "truncated normal"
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
    name = "uniform"
    varies = bounded = True

    def __init__(self, low: float, high: float) -> None:
        super().__init__((low + high) / 2, low=low, high=high)

    def at_scores(self, score: Array) -> Array:
        return self.low + (self.high - self.low) * level_of(score)

    def draw(self, rng: np.random.Generator, n: int) -> Array:
        return rng.uniform(self.low, self.high, n)


class Lognormal(Distribution):
    """A lognormal distribution, whose point estimate is its median."""

    name = "lognormal"
    varies = bounded = True

    def __init__(self, median: float, log_sd: float) -> None:
        super().__init__(median, low=0.0)
        self.log_sd = log_sd

    def at_scores(self, score: Array) -> Array:
        return self.value * np.exp(self.log_sd * score)


class CappedLognormal(Lognormal):
    """A lognormal distribution without its tails below `least` and above `most`."""

    name = "truncated lognormal"

    def __init__(self, median: float, log_sd: float, least: float = 0.0, most: float = 1.0) -> None:
        super().__init__(median, log_sd)
        self.low, self.most = least, most

    def at_scores(self, score: Array) -> Array:
        low = math.log(self.low) if self.low else -math.inf
        logs = TruncatedNormal(math.log(self.value), self.log_sd, low, math.log(self.most))
        return np.exp(logs.at_scores(score))


class Triangular(Distribution):
    """A triangular distribution, whose point estimate is its mode."""

    name = "triangular"
    varies = bounded = True

    def at_scores(self, score: Array) -> Array:
        low, mode, high = self.low, self.value, self.high
        below, above = level_of(score), level_of(-score)
        return np.where(
            below * (high - low) < mode - low,
            low + np.sqrt(below * (high - low) * (mode - low)),
            high - np.sqrt(above * (high - low) * (high - mode)),
        )

    def draw(self, rng: np.random.Generator, n: int) -> Array:
        return rng.triangular(self.low, self.value, self.high, n)


class Beta(Distribution):
    """A beta distribution with a given mean and range.

    Its shapes sum to 6, as in a PERT distribution.
    """

    name = "beta"
    varies = bounded = True

    @property
    def shapes(self) -> tuple[float, float]:
        share = (self.value - self.low) / (self.high - self.low)
        return 6 * share, 6 * (1 - share)

    def at_scores(self, score: Array) -> Array:
        from scipy.special import betaincinv

        return self.low + (self.high - self.low) * betaincinv(*self.shapes, level_of(score))

    def draw(self, rng: np.random.Generator, n: int) -> Array:
        return self.low + (self.high - self.low) * rng.beta(*self.shapes, n)


class OneOf(Distribution):
    """A choice among equally probable values, whose point estimate is their mean."""

    name = "either-or"
    varies = bounded = True

    def __init__(self, choices: Sequence[float]) -> None:
        self.choices = np.sort(np.array(choices, float))
        super().__init__(float(self.choices.mean()), low=min(choices), high=max(choices))

    def at_scores(self, score: Array) -> Array:
        count = self.choices.size
        return self.choices[np.minimum(level_of(score) * count, count - 1).astype(int)]

    def draw(self, rng: np.random.Generator, n: int) -> Array:
        return rng.choice(self.choices, n)


def level_of(score: Array) -> Array:
    """Return the proportion of the standard normal that lies below each score."""
    from scipy.special import ndtr

    return ndtr(score)


def draw_truncated_normal(
    rng: np.random.Generator, mean: Array, sd: Array, low: float, high: float
) -> Array:
    """Draw from a truncated normal by rejection, which is exact.

    The mean must lie within the bounds.
    """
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
