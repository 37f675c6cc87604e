"""The method of Pardo et al. (2016) as in Cortés (2022): from a50, with the mean M of all ages."""

from hammer_cli.age.solvers.base import Method, VitalRates, unlimited_life_rate
from hammer_cli.core.arrays import Array


def solve(rates: VitalRates) -> Array:
    return unlimited_life_rate(rates.a50, rates.m_all, rates.recruits)


METHOD = Method("Pardo et al. (2016)", "Pardo et al. 2016", solve)
