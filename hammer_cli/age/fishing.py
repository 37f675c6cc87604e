"""Fishing mortality added to a life table, in full from one age to another."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from hammer_cli.age.life_table import LifeTable
from hammer_cli.age.solvers.euler_lotka import growth_rate, growth_rate_with_tail
from hammer_cli.core.arrays import Array


class Capture(NamedTuple):
    """F acts fully from the first age to the last, both included, and at no other."""

    first_age: int
    last_age: int | None = None

    def years_fished(self, ages: int) -> Array:
        """For how many years a female has been fished when she reaches each age."""
        end = ages if self.last_age is None else self.last_age + 1
        return np.maximum(np.minimum(np.arange(ages), end) - self.first_age, 0)

    def takes_plus_group(self, table: LifeTable) -> bool:
        return table.plus_group and (self.last_age is None or self.last_age >= table.age[-1, 0])


def fished_growth(table: LifeTable, capture: Capture, f: float) -> Array:
    """r under a fishing mortality."""
    maternity = table.maternity * np.exp(-f * capture.years_fished(len(table.age)))[:, None]
    if not table.plus_group:
        return growth_rate(maternity)
    survival = table.survival[-1] * np.exp(-f if capture.takes_plus_group(table) else 0)
    return growth_rate_with_tail(maternity, maternity[-1], survival)


def f_for(table: LifeTable, capture: Capture, target: Array | float) -> Array:
    """The F that brings R0 down to a target.

    It is 0 where R0 is no higher unfished, and infinite where the births before capture alone
    reach the target. With births grouped by years fished, this is the Euler-Lotka equation with F
    in the place of r.
    """
    maternity, first = table.maternity, capture.first_age
    if table.plus_group:  # one more age, so that the plus group has been fished for a year or more
        further = table.survival[-1] if capture.takes_plus_group(table) else table.years_beyond()
        maternity = np.vstack([maternity, maternity[-1] * further])
    before = maternity[: first + 1].sum(axis=0)
    most = int(capture.years_fished(len(maternity))[-1])
    depleted = ~(table.r0 > target)
    solvable = ~depleted & (before < target)
    if not most or not solvable.any():
        return np.where(depleted, 0.0, np.inf)
    # The others are given a trivial equation: selecting columns costs more than solving them.
    needed = np.where(solvable, target - before, np.inf)
    grouped = np.empty((most + 1, maternity.shape[1]))
    grouped[0] = 0
    np.divide(maternity[first + 1 : first + most], needed, out=grouped[1:most])
    grouped[most] = maternity[first + most :].sum(axis=0) / needed
    grouped[-1] += ~solvable
    if capture.takes_plus_group(table):
        f = growth_rate_with_tail(grouped, maternity[-1] / needed, table.survival[-1])
    else:
        f = growth_rate(grouped)
    return np.where(solvable, np.maximum(f, 0), np.where(depleted, 0.0, np.inf))
