"""What every fit returns: estimates with their covariance, or the reason that there are none."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from hammer_cli.core.arrays import Array


@dataclass(frozen=True)
class Refusal:
    code: str
    reason: str


@dataclass(frozen=True)
class Fitted:
    names: tuple[str, ...]
    values: Array
    covariance: Array
    """NaN for a parameter that has no SE of its own."""
    sigma: float = np.nan
    """The SD of the residuals."""
    aicc: float = np.nan
    cautions: Mapping[str, str] = field(default_factory=dict)
    """What to be wary of, by a short code."""

    def __getitem__(self, name: str) -> float:
        return float(self.values[self.names.index(name)])

    @property
    def errors(self) -> Array:
        return np.sqrt(np.diag(self.covariance))

    @property
    def correlation(self) -> Array:
        """0 between two estimates where either is exact."""
        scale = np.outer(self.errors, self.errors)
        return np.divide(self.covariance, scale, out=np.eye(len(scale)), where=scale != 0)


Fit = Fitted | Refusal
