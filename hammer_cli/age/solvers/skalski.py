"""The method of Skalski et al. (2008): constant adult survival and fecundity, with no last age."""

from hammer_cli.age.solvers.base import Method, VitalRates, unlimited_life_rate
from hammer_cli.core.arrays import Array


def solve(rates: VitalRates) -> Array:
    return unlimited_life_rate(rates.alpha, rates.m_adult, rates.recruits)


METHOD = Method("Skalski et al. (2008)", "Skalski et al. 2008", solve)
