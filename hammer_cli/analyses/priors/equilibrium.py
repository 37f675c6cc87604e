"""The life table's maximum sustainable yield gives an export its r and shape, or checks them."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from hammer_cli.age.equilibrium import yield_unit
from hammer_cli.age.growth import at_birthdays
from hammer_cli.age.monte_carlo import simulate
from hammer_cli.age.sampling import MostCannotGrow
from hammer_cli.age.stock import EQUILIBRIUM, Stock
from hammer_cli.analyses import fisheries
from hammer_cli.analyses.draws import refusal
from hammer_cli.analyses.priors.exports.base import FROM_MSY
from hammer_cli.analyses.priors.request import PriorsRequest
from hammer_cli.core.arrays import Array, interval
from hammer_cli.notices import Log

CHECK_DRAWS = 1024
"""So many draws give the median harvest rate to about 1%, which is enough to check a prior."""
DOME = 0.9
"""A selectivity is dome-shaped if it ends below this proportion of its peak."""


class Equilibrium(NamedTuple):
    draws: dict[str, Array]
    """The draws of r and of the shape, if the mapping exports them."""
    harvest: float
    """The median harvest rate at MSY. It is NaN if no export needs it, or most draws have none."""
    notices: Log


def equilibrium_draws(request: PriorsRequest, stock: Stock) -> Equilibrium:
    if not request.needs_msy:
        return Equilibrium({}, math.nan, Log())
    is_exported = request.r_mapping == EQUILIBRIUM
    log = Log(fisheries.selectivity_replaced(stock, request))
    fishery = fisheries.fishery_of(stock, request)
    n = request.n if is_exported else min(request.n, CHECK_DRAWS)
    try:  # even a run that is as published checks its prior against the correct life table
        columns = simulate(
            stock.conditioned, fisheries.msy_measure(fishery), n, request.seed, request.jobs
        ).columns
    except MostCannotGrow:
        return Equilibrium({}, math.nan, log)
    notice = fisheries.no_msy(stock, columns)
    harvest = math.nan if notice else interval(columns["harvest_msy"]).median
    if not is_exported:
        return Equilibrium({}, harvest, log)
    if notice:
        if len(request.targets) == 1:
            raise refusal(notice)
        log.append(notice)
        return Equilibrium({name: np.full(n, np.nan) for name in FROM_MSY.values()}, harvest, log)
    if unit := yield_unit(stock):
        log.warn(
            stock.id,
            "prior-not-in-weight",
            f"The exported r and shape describe a yield in {unit}.",
            "If your model uses catches in weight, add `growth` and `weight` to the file.",
        )
    selected = fishery.selectivity.at(at_birthdays(stock, fishery.selectivity.by))[:, 0]
    if selected[-1] < DOME * selected.max():
        log.warn(
            stock.id,
            "dome-recovers-fast",
            "The fishery selects few old animals, so a production model with this r and shape "
            "will recover too fast.",
            "Use `hammer rebuild` for the time to rebuild.",
        )
    return Equilibrium({name: columns[name] for name in FROM_MSY.values()}, harvest, log)
