"""What every fit returns: estimates with their covariance, or the reason that there are none."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.notices import Notice


@dataclass(frozen=True)
class Refusal:
    code: str
    reason: str


@dataclass(frozen=True)
class Fitted:
    names: tuple[str, ...]
    values: Array
    covariance: Array
    """The covariance of the values, with NaN for a parameter that has no standard error."""
    sigma: float = np.nan
    """The SD of the residuals."""
    aicc: float = np.nan
    cautions: Mapping[str, Notice] = field(default_factory=dict)
    """The fit's warnings, under the short names that the table `fit_models` lists."""

    def __getitem__(self, name: str) -> float:
        return float(self.values[self.names.index(name)])

    @property
    def errors(self) -> Array:
        return np.sqrt(np.diag(self.covariance))

    @property
    def correlation(self) -> Array:
        """Return the correlation matrix, with 0 wherever either estimate is exact."""
        scale = np.outer(self.errors, self.errors)
        return np.divide(self.covariance, scale, out=np.eye(len(scale)), where=scale != 0)


Fit = Fitted | Refusal


def summed_by_animal(rows: Array, animal: Array) -> Array:
    """Sum the rows of each animal, which is the independent unit of a robust covariance."""
    groups = np.unique(animal, return_inverse=True)[1]
    flat = rows.reshape(len(rows), -1).T
    return np.array([np.bincount(groups, each) for each in flat]).T.reshape(-1, *rows.shape[1:])


def clustered_covariance(design: Array, residuals: Array, animal: Array) -> Array:
    """Return the jackknife covariance (CR3) of least squares, leaving out each animal in turn."""
    own = summed_by_animal(design[:, :, None] * design[:, None, :], animal)
    scores = summed_by_animal(design * residuals[:, None], animal)
    try:
        shifts = np.linalg.solve(design.T @ design - own, scores[:, :, None])[:, :, 0]
    except np.linalg.LinAlgError:
        return np.full(own.shape[1:], np.inf)
    return shifts.T @ shifts
