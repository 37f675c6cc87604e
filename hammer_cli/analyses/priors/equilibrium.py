"""This module covers the r and shape that give a production model the life table's own maximum
sustainable yield.
"""

from __future__ import annotations

import numpy as np

from hammer_cli.age.equilibrium import yield_unit
from hammer_cli.age.monte_carlo import estimates_of
from hammer_cli.age.stock import Stock
from hammer_cli.analyses import fisheries
from hammer_cli.analyses.draws import MonteCarlo
from hammer_cli.analyses.priors.exports.base import EQUILIBRIUM, FROM_MSY
from hammer_cli.core.arrays import Array
from hammer_cli.errors import InputError
from hammer_cli.notices import Level


def equilibrium_draws(run: MonteCarlo, stock: Stock) -> dict[str, Array]:
    """Simulate the equilibrium's r and shape if they are asked for, or else check the mapping."""
    options, log = run.result.options, run.result.log
    mapping, targets = options["r_mapping"], options["targets"]
    checks = stock.fishery and {"jabba", "spict"} & set(targets) and not options["as_published"]
    if mapping != EQUILIBRIUM and not checks:
        return {}
    measure = fisheries.msy_measure(fisheries.fishery_of(stock, options, run.result))
    columns = run.simulate(stock, measure).columns
    if mapping != EQUILIBRIUM:
        if notice := fisheries.harvest_overstated(
            stock, columns, measure(estimates_of(stock)), mapping
        ):
            log.append(notice)
        return {}
    if notice := fisheries.no_msy(stock, columns):
        if len(targets) == 1:
            raise InputError(notice._replace(level=Level.ERROR))
        log.append(notice)
        return {name: np.full(run.n, np.nan) for name in FROM_MSY.values()}
    if unit := yield_unit(stock):
        log.warn(
            stock.id,
            "prior-not-in-weight",
            f"The exported r and shape describe a yield in {unit}.",
            "If your model uses catches in weight, add `growth` and `weight` to the file.",
        )
    return {name: columns[name] for name in FROM_MSY.values()}
