"""The rebound potential of Au, Smith and Show.

Recruitment is set so that the stock is stationary at Z = 1.5 M. With fishing lifted and fecundity
raised by 1.25, it grows at the rate at MSY, which is half of rmax. Litter size cancels out.
"""

from hammer_cli.age.solvers.base import Method, Skipped, VitalRates, limited_life_rate
from hammer_cli.age.stock import ceil_age
from hammer_cli.core.arrays import Array
from hammer_cli.core.roots import geometric_sum


def solve(rates: VitalRates) -> Array:
    last_age = rates.last_age
    if ceil_age(rates.a50)[0] > last_age:
        raise Skipped("needs maturity to come within the lifespan")
    z_ratio, fecundity_ratio = rates.stock.au_ratios
    stationary = 1 / geometric_sum(-z_ratio * rates.m_all, last_age - rates.a50 + 1)
    return 2 * limited_life_rate(rates.a50, rates.m_all, fecundity_ratio * stationary, last_age)


METHOD = Method("Rebound potential", "Au et al. 2016", solve)
