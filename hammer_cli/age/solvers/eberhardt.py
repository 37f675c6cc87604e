"""The method of Eberhardt et al. (1982): constant adult survival and fecundity, to a last age."""

from hammer_cli.age.solvers.base import Method, VitalRates, limited_life_rate
from hammer_cli.core.arrays import Array


def solve(rates: VitalRates) -> Array:
    return limited_life_rate(rates.alpha, rates.m_adult, rates.recruits, rates.last_age)


METHOD = Method("Eberhardt et al. (1982)", "Eberhardt et al. 1982", solve)
