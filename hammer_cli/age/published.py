"""What `--as-published` changes: the departures that Table 8 of Cortés (2022) appears to hold."""

from __future__ import annotations

import numpy as np

from hammer_cli.age.life_table import LifeTable
from hammer_cli.age.quantities import derive, inflection
from hammer_cli.age.stock import Stock
from hammer_cli.core.arrays import Array

NOTICE = (
    "--as-published repeats two departures inferred from Table 8 of Cortés (2022). In the draws, "
    "generation time and R0 use l_x = exp(-M_x x), not the running product of survival, which "
    "also moves steepness, SPR_MER and the inflection point. The deterministic inflection point "
    "uses ln(R0)/r as its generation time. rmax is unchanged. The default is correct."
)


def for_draws(table: LifeTable) -> LifeTable:
    """The table in which each age's own M has acted since birth. r must come from the true one."""
    return table._replace(maternity=np.power(table.survival, table.age) * table.fecundity)


def for_estimates(stock: Stock, measured: dict[str, Array]) -> dict[str, Array]:
    generation_time = derive(stock, measured, "generation_time_r0")
    return measured | {"inflection": inflection(measured["rmax"], generation_time)}
