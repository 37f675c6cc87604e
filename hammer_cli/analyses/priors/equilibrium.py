"""The r and shape that give a production model the life table's own maximum sustainable yield."""

from __future__ import annotations

import numpy as np

from hammer_cli.age.equilibrium import yield_measure
from hammer_cli.age.monte_carlo import estimates_of, simulate
from hammer_cli.age.stock import Stock
from hammer_cli.analyses import catching
from hammer_cli.analyses.priors.exports.base import EQUILIBRIUM, FROM_MSY
from hammer_cli.core.arrays import Array
from hammer_cli.results import Result


def equilibrium_draws(stock: Stock, result: Result, jobs: int | None) -> dict[str, Array]:
    """Those draws, if they are asked for. With another mapping, a fishery serves to check it."""
    options = result.options
    mapping, targets = options["r_mapping"], options["targets"]
    checks = stock.fishery and {"jabba", "spict"} & set(targets) and not options["as_published"]
    if mapping != EQUILIBRIUM and not checks:
        return {}
    measure = catching.msy_measure(catching.fishery_of(stock, options, result))
    columns = simulate(stock, measure, options["n"], options["seed"], jobs).columns
    if mapping != EQUILIBRIUM:
        if warning := catching.overstated(stock, columns, measure(estimates_of(stock)), mapping):
            result.warn(f"{stock.id}: {warning}")
        return {}
    if statement := catching.no_msy(stock, columns):
        if len(targets) == 1:
            raise stock.origin.error("", f"has no {targets[0]} export, because {statement}")
        result.warn(f"{stock.id}: {statement}")
        return {name: np.full(options["n"], np.nan) for name in FROM_MSY.values()}
    if (measured := yield_measure(stock)) != "weight":
        result.warn(f"{stock.id}: r_msy and shape_msy rest on a yield in {measured}")
    return {name: columns[name] for name in FROM_MSY.values()}
