"""The Gaussian core of the trend model, solved for many values of the variances at once.

Given the variances, the log trend mu, the log catchabilities and the mean rates are jointly normal
with a precision matrix that is tridiagonal in mu and has a narrow border. Eliminating the years in
turn, and then the border, gives the marginal likelihood and exact draws in time linear in years.
In every array the last axis is the batch.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from hammer_cli.core.arrays import Array

RATE_VARIANCE = 1000.0


class State(NamedTuple):
    trend: Array
    """The log trend mu, by year."""
    catchability: Array
    """The log catchability ln q, by series. That of the first series is 0."""
    rates: Array
    """The mean step of mu in each period: rbar - sigma^2/2, plus delta in a time block."""


def rate_precision(periods: int) -> Array:
    """Return the prior precision of the mean rates.

    The first rate and their difference are independent.
    """
    return np.array([[1.0]] if periods == 1 else [[2.0, -1.0], [-1.0, 1.0]]) / RATE_VARIANCE


class Core:
    """The model, solved for given variances.

    `weight` is 1/variance (0 in a gap) and `y` is the log index, both as years by series by batch.

    mu[0] has a normal prior with mean 0 and `first_variance`.
    """

    def __init__(
        self, weight: Array, y: Array, sigma2: Array, periods: Array, first_variance: float
    ) -> None:
        years, series, batch = weight.shape
        self.free = free = series - 1
        size = free + periods.shape[1]
        link, weighted = 1 / sigma2, weight * y

        # Each year's row of the border, with the right-hand side as one more column.
        rows = np.empty((years, size + 1, batch))
        rows[:, :free] = weight[:, 1:]
        rows[:, free:size] = np.diff(periods, axis=0, prepend=0, append=0)[:, :, None] * link
        rows[:, size] = weighted.sum(axis=1)
        pivots = weight.sum(axis=1) + link
        pivots[1:-1] += link
        pivots[0] += 1 / first_variance
        carry = np.empty_like(pivots)
        for t in range(years - 1):
            np.divide(link, pivots[t], out=carry[t])
            pivots[t + 1] -= carry[t] * link
            rows[t + 1] += carry[t] * rows[t]
        self.rows, self.pivots, self.carry = rows / pivots[:, None], pivots, carry

        border = -_outer_sum(rows, self.rows)
        catch = np.arange(free)
        border[catch, catch] += weight[:, 1:].sum(axis=0)
        border[size, :free] += weighted[:, 1:].sum(axis=0)
        border[free:size, free:size] += (periods.T @ periods)[:, :, None] * link
        border[free:size, free:size] += rate_precision(periods.shape[1])[:, :, None]
        border[size, free] -= sigma2 / 2 / RATE_VARIANCE
        self.factor = cholesky_in_place(border, size)

        diagonal = self.factor[np.arange(size), np.arange(size)]
        misfit = np.einsum("tsb,tsb->b", weighted, np.broadcast_to(y, weight.shape))
        misfit += self.factor[size, size] + (sigma2 / 2) ** 2 / RATE_VARIANCE
        spread = (years - 1) * np.log(sigma2) + log_product(pivots) + 2 * log_product(diagonal)
        self.log_likelihood = -(misfit + spread) / 2
        """The log likelihood of the variances, without the observations' own -ln(variance)/2."""

    def draw(self, rng: np.random.Generator) -> State:
        border = draw_factored(self.factor, rng)
        size, batch = border.shape
        trend = rng.standard_normal(self.pivots.shape) / np.sqrt(self.pivots)
        trend += self.rows[:, size] - np.einsum("tkb,kb->tb", self.rows[:, :size], border)
        for t in range(len(trend) - 2, -1, -1):
            trend[t] += self.carry[t] * trend[t + 1]
        catchability = np.vstack([np.zeros(batch), border[: self.free]])
        return State(trend, catchability, border[self.free :])


def log_product(values: Array) -> Array:
    """Return the sum of logarithms down the first axis, with one logarithm for each eight rows."""
    whole = len(values) // 8 * 8
    products = values[:whole].reshape(-1, 8, *values.shape[1:]).prod(axis=1)
    return np.log(products).sum(axis=0) + np.log(values[whole:].prod(axis=0))


def _outer_sum(left: Array, right: Array) -> Array:
    if left.shape[1] < 12:
        return np.einsum("tib,tjb->ijb", left, right)
    stacks = np.ascontiguousarray(left.T), np.ascontiguousarray(right.transpose(2, 0, 1))
    return np.ascontiguousarray(np.matmul(*stacks).transpose(1, 2, 0))


def cholesky_in_place(matrix: Array, size: int) -> Array:
    """Return the lower factor of the first `size` rows, in place.

    The last row is carried along, and ends as the solved right-hand side, with minus its quadratic
    form in the corner.
    """
    for k in range(size + 1):
        matrix[k:, k] -= np.einsum("ijb,jb->ib", matrix[k:, :k], matrix[k, :k])
        if k < size:
            matrix[k:, k] /= np.sqrt(matrix[k, k])
    return matrix


def draw_factored(factor: Array, rng: np.random.Generator) -> Array:
    """Draw from the normal whose precision and right-hand side `cholesky_in_place` factored."""
    size, batch = len(factor) - 1, factor.shape[2]
    values = factor[size, :size] + rng.standard_normal((size, batch))
    for k in range(size - 1, -1, -1):
        values[k] /= factor[k, k]
        values[:k] -= factor[k, :k] * values[k]
    return values
