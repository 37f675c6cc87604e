"""The demographic invariant of Niel and Lebreton (2005), r T = 1."""

import numpy as np

from hammer_cli.age.solvers.base import Method, VitalRates
from hammer_cli.core.arrays import Array
from hammer_cli.core.roots import rising_root


def solve(rates: VitalRates) -> Array:
    mortality = rates.m_adult

    def excess(r: Array, rows: Array) -> Array:
        # s/(exp(r) - s) with s = exp(-M)
        with np.errstate(over="ignore"):
            return r * (rates.alpha[rows] + 1 / np.expm1(r + mortality[rows])) - 1

    return rising_root(excess, np.zeros_like(rates.alpha), 1 / rates.alpha)


METHOD = Method("Demographic invariant", "Niel and Lebreton 2005", solve)
