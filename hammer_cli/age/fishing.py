"""Fishing mortality added to a life table."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from hammer_cli.age.solvers.euler_lotka import growth_rate
from hammer_cli.core.arrays import Array


class Capture(NamedTuple):
    """F acts fully from the first age to the last, both included, and at no other."""

    first_age: int
    last_age: int | None = None

    def years_fished(self, ages: int) -> Array:
        """For how many years a female has been fished when she reaches each age."""
        end = ages if self.last_age is None else self.last_age + 1
        return np.maximum(np.minimum(np.arange(ages), end) - self.first_age, 0)


def fished_growth(maternity: Array, capture: Capture, f: float) -> Array:
    """r under a fishing mortality."""
    return growth_rate(maternity * np.exp(-f * capture.years_fished(len(maternity)))[:, None])


def f_for(maternity: Array, capture: Capture, target: Array | float) -> Array:
    """The F that brings R0 down to a target.

    It is 0 where R0 is no higher unfished, and infinite where the births before capture alone
    reach the target. With births grouped by years fished, this is the Euler-Lotka equation with F
    in the place of r.
    """
    before = maternity[: capture.first_age + 1].sum(axis=0)
    most = int(capture.years_fished(len(maternity))[-1])
    grouped = np.zeros((most + 1, maternity.shape[1]))
    if most:
        grouped[1:most] = maternity[capture.first_age + 1 : capture.first_age + most]
        grouped[most] = maternity[capture.first_age + most :].sum(axis=0)
    depleted = ~(maternity.sum(axis=0) > target)
    solvable = ~depleted & (before < target)
    # The others are given a trivial equation: selecting columns costs more than solving them.
    grouped /= np.where(solvable, target - before, np.inf)
    grouped[-1] += ~solvable
    f = growth_rate(grouped) if most else np.zeros(before.size)
    return np.where(solvable, np.maximum(f, 0), np.where(depleted, 0.0, np.inf))
