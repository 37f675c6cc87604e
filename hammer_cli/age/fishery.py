"""A fishery: which animals it catches, and which of those it keeps."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.core.logistic import logistic

AGE, LENGTH = "age", "length"


class Logistic(NamedTuple):
    by: str
    middle: float
    end: float
    """The age or length at which the curve reaches 95%."""

    def at(self, x: Array) -> Array:
        return logistic(self.middle, self.end, x)


class Slot(NamedTuple):
    """All animals between two ages or lengths, with both ends included."""

    by: str
    low: float = -math.inf
    high: float = math.inf

    def at(self, x: Array) -> Array:
        # A curve gives back its length at birth only to rounding, and that may be an end.
        return ((x >= self.low - 1e-9) & (x <= self.high + 1e-9)).astype(float)


class Listed(NamedTuple):
    """Proportions by age from 0. The last one applies to all older ages."""

    shares: Sequence[float]
    by: str = AGE

    def at(self, x: Array) -> Array:
        return np.interp(x, range(len(self.shares)), self.shares)


Share = Logistic | Slot | Listed
"""A selectivity or a retention. Lengths are in cm, of the growth curve's kind."""
ALL = Listed((1.0,))


class Fishery(NamedTuple):
    """What is caught and what is kept. Deaths after release are drawn, as `release_mortality`."""

    selectivity: Share = ALL
    retention: Share = ALL


EVERY_AGE = Fishery()
