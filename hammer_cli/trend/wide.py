"""The Gaussian core for a survey with more series than years.

It is the distribution of `gaussian.Core`, eliminated in the other order. Given the trend the
catchabilities are independent, so they go first, and leave a dense system in the years and the
mean rates. That takes time linear in the series, where a border of catchabilities takes cubic.
"""

from __future__ import annotations

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.trend.gaussian import (
    RATE_VARIANCE,
    Core,
    State,
    cholesky_in_place,
    draw_factored,
    log_product,
    rate_precision,
)

# Up to here either order is quick. Moving this limit changes the draws that a seed gives.
FEW_SERIES = 15
# Members of the batch in one matrix product: few enough that their transposed copy stays in cache.
PIECE = 32


class WideCore:
    """A form of `Core` in which the whole batch shares one `y`, of years by series by 1."""

    def __init__(
        self, weight: Array, y: Array, sigma2: Array, periods: Array, first_variance: float
    ) -> None:
        years, _, batch = weight.shape
        size, index = years + periods.shape[1], y[:, :, 0]
        self.weight = weight[:, 1:]
        self.precision = self.weight.sum(axis=0)
        """The precision of each free catchability, given the trend."""
        self.weighted = np.einsum("tsb,ts->sb", self.weight, index[:, 1:])
        powers = np.stack([np.ones_like(index), index, index**2], axis=1)
        total, data, squares = (powers @ weight).transpose(1, 0, 2)

        # The years, then the mean rates, with the right-hand side as one more row.
        matrix = np.zeros((size + 1, size + 1, batch))
        noise = np.hstack([np.diff(np.eye(years), axis=0), -periods])
        np.divide((noise.T @ noise)[:, :, None], sigma2, out=matrix[:size, :size])
        matrix[0, 0] += 1 / first_variance
        matrix[np.arange(years), np.arange(years)] += total
        matrix[years:size, years:size] += rate_precision(periods.shape[1])[:, :, None]
        matrix[:years, :years] -= self._through_catchabilities()
        alone = self.weighted / self.precision
        matrix[size, :years] = data - np.einsum("tsb,sb->tb", self.weight, alone)
        matrix[size, years] = -sigma2 / 2 / RATE_VARIANCE
        self.factor = cholesky_in_place(matrix, size)

        diagonal = self.factor[np.arange(size), np.arange(size)]
        misfit = squares.sum(axis=0) - (self.weighted * alone).sum(axis=0)
        misfit += self.factor[size, size] + (sigma2 / 2) ** 2 / RATE_VARIANCE
        spread = (years - 1) * np.log(sigma2) + log_product(self.precision)
        self.log_likelihood = -(misfit + spread + 2 * log_product(diagonal)) / 2
        """The log likelihood of the variances, without the observations' own -ln(variance)/2."""

    def _through_catchabilities(self) -> Array:
        """Return the precision that the years lose because the catchabilities are unknown.

        This is W D^-1 W', where D is the precision of the catchabilities.
        """
        years, _, batch = self.weight.shape
        lost, scale = np.empty((batch, years, years)), self.precision.T[:, None] ** -0.5
        for start in range(0, batch, PIECE):
            piece = slice(start, start + PIECE)
            scaled = self.weight[:, :, piece].transpose(2, 0, 1).copy()
            scaled *= scale[piece]
            np.matmul(scaled, scaled.transpose(0, 2, 1), out=lost[piece])
        return lost.transpose(1, 2, 0)

    def draw(self, rng: np.random.Generator) -> State:
        trend, rates = np.split(draw_factored(self.factor, rng), [len(self.weight)])
        gaps = self.weighted - np.einsum("tsb,tb->sb", self.weight, trend)
        free = gaps / self.precision + rng.standard_normal(gaps.shape) / np.sqrt(self.precision)
        return State(trend, np.vstack([np.zeros(trend.shape[1]), free]), rates)


def quicker_core(years: int, series: int) -> type[Core | WideCore]:
    return WideCore if series > max(years, FEW_SERIES) else Core
