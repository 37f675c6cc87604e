"""The productivity of a stock in a few sentences, for the report."""

import math

from hammer_cli.analyses.stated_recruitment import LIFE_TABLE_STEEPNESS
from hammer_cli.analyses.stochastic.tables import QUANTITIES
from hammer_cli.output.labels import with_interval
from hammer_cli.results import Result

HEADLINE = {name: QUANTITIES[name] for name in ("rmax", "generation_time", "steepness")}


def answer(result: Result) -> list[str]:
    rmax, generation, steepness = (next(result.table.where(quantity=n).rows()) for n in HEADLINE)
    meaning = "the stock cannot grow with these inputs, even without fishing"
    if rmax["median"] > 0:
        years = math.log(2) / rmax["median"]
        meaning = (
            f"a depleted, unfished stock could double in about {years:.{int(years < 3)}f} years"
        )
    own = [
        n.detail for n in result.log if (n.code, n.subject) == (LIFE_TABLE_STEEPNESS, rmax["stock"])
    ]
    whose = "the life table's Beverton-Holt steepness" if own else "steepness"
    return [
        f"The maximum growth rate (rmax) is {with_interval(rmax, 3, ' a year')}, so {meaning}.",
        f"The generation time is {with_interval(generation, 1, ' years')}, and {whose} is "
        f"{with_interval(steepness, 2)}.",
        *own,
    ]
