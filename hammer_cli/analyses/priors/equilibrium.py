"""The life table's maximum sustainable yield gives an export its r and shape, or checks them."""

from __future__ import annotations

import math

import numpy as np

from hammer_cli.age.equilibrium import yield_unit
from hammer_cli.age.growth import at_birthdays
from hammer_cli.age.monte_carlo import simulate
from hammer_cli.age.sampling import MostCannotGrow
from hammer_cli.age.stock import Stock
from hammer_cli.analyses import fisheries
from hammer_cli.analyses.draws import MonteCarlo
from hammer_cli.analyses.priors.exports.base import EQUILIBRIUM, FROM_MSY
from hammer_cli.core.arrays import Array, interval
from hammer_cli.errors import InputError
from hammer_cli.notices import Level

CHECK_DRAWS = 1024
"""So many draws give the median harvest rate to about 1%, which is enough to check a prior."""
DOME = 0.9
"""A selectivity is dome-shaped if it ends below this proportion of its peak."""


def equilibrium_draws(run: MonteCarlo, stock: Stock) -> tuple[dict[str, Array], float]:
    """Return the draws of r and shape if they are asked for, and the median harvest rate at MSY.

    The harvest rate is NaN if no export needs it, or if most draws have no MSY.
    """
    options, log = run.result.options, run.result.log
    is_exported, targets = options["r_mapping"] == EQUILIBRIUM, options["targets"]
    if not (is_exported or {"jabba", "spict"} & set(targets)):
        return {}, math.nan
    fishery = fisheries.fishery_of(stock, options, run.result)
    n = run.n if is_exported else min(run.n, CHECK_DRAWS)
    try:  # even a run that is as published checks its prior against the correct life table
        columns = simulate(
            stock.conditioned, fisheries.msy_measure(fishery), n, run.seed, run.jobs
        ).columns
    except MostCannotGrow:
        return {}, math.nan
    notice = fisheries.no_msy(stock, columns)
    harvest = math.nan if notice else interval(columns["harvest_msy"]).median
    if not is_exported:
        return {}, harvest
    if notice:
        if len(targets) == 1:
            raise InputError(notice._replace(level=Level.ERROR))
        log.append(notice)
        return {name: np.full(run.n, np.nan) for name in FROM_MSY.values()}, harvest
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
            "will recover too fast. For a mako, such a model took 6 years where the life table "
            "took 24.",
            "Use `hammer rebuild` for the time to rebuild.",
        )
    return {name: columns[name] for name in FROM_MSY.values()}, harvest
