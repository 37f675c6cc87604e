"""Uncertain values that are drawn together, with their correlations."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.core.distributions import Distribution

Matrix = Sequence[Sequence[float]]
Conversion = Callable[[Mapping[str, Array]], dict[str, Array]]


class Joint(NamedTuple):
    """Named values that are drawn together.

    Those without bounds are multivariate normal.
    """

    values: Mapping[str, Distribution]
    factor: Matrix | None = None
    """The Cholesky factor of the correlations, or None if the values are independent."""
    convert: Conversion = dict
    """The conversion from the values of a file to those of a model, such as from mm to cm."""

    @property
    def varies(self) -> bool:
        return any(value.varies for value in self.values.values())

    @property
    def covariance(self) -> Array:
        """Return the covariance matrix of values that are normal or fixed."""
        sd = np.array([value.sd for value in self.values.values()])
        factor = sd[:, None] * (np.eye(sd.size) if self.factor is None else np.array(self.factor))
        return factor @ factor.T

    def estimates(self, n: int = 1, **given: Array) -> dict[str, Array]:
        """Return the point estimates, n times over, but for any values that are given."""
        stated = {name: np.full(n, value.value) for name, value in self.values.items()}
        with np.errstate(all="ignore"):
            return self.convert(stated | given)

    def draw(self, rng: np.random.Generator, n: int) -> dict[str, Array]:
        if not self.varies:
            return self.estimates(n)
        normal = rng.standard_normal((len(self.values), n))
        drawn = {}
        for i, (name, value) in enumerate(self.values.items()):
            if value.bounded:
                drawn[name] = value.draw(rng, n)
            elif self.factor is None:
                drawn[name] = value.at_scores(normal[i])
            else:
                # Summed by hand: a matrix product rounds differently from one BLAS to the next.
                mixed = sum(self.factor[i][j] * normal[j] for j in range(i + 1))
                drawn[name] = value.at_scores(np.asarray(mixed))
        with np.errstate(all="ignore"):  # an impossible draw is found, and drawn again, later
            return self.convert(drawn)


def cholesky(correlation: Matrix) -> Matrix | None:
    """Return the lower factor of a correlation matrix, even a singular one, or None if invalid."""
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
