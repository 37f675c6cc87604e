"""The Leslie matrix Monte Carlo: Table 8 of Cortés (2022)."""

from __future__ import annotations

import numpy as np

from hammer_cli.age.monte_carlo import SOLVERS, at_estimates
from hammer_cli.age.quantities import FURTHER, TABLE_8, derive
from hammer_cli.age.stock import Stock
from hammer_cli.analyses import arguments
from hammer_cli.analyses.draws import simulate_demography
from hammer_cli.core.arrays import Array, finite_or_nan
from hammer_cli.limits import DEFAULT_DRAWS, DEFAULT_SEED
from hammer_cli.results import QuantityRow, Result, Table, summary_of, table_of


def run_stochastic(
    stocks: arguments.Stocks,
    *,
    n: int = DEFAULT_DRAWS,
    seed: int = DEFAULT_SEED,
    jobs: int | None = None,
    solver: str = "newton",
    as_published: bool = False,
    all_quantities: bool = False,
    draws: bool = False,
) -> Result:
    """The median and 95% limits of rmax, generation time, steepness and five more quantities.

    Args:
        stocks: A model, a path, a folder, a bundled name, a dict laid out like a file, or a list
            of these.
        n: The number of draws.
        seed: Fixes the draws, so that a run can be repeated.
        jobs: The most cores to use; all, up to 8, by default. It never changes a result.
        solver: "newton", or "eig" for dense eigenvalues: a slow check on the same draws.
        as_published: Repeat the paper's own departures from the correct model.
        all_quantities: Add lambda, alpha_hat, the shape and two more generation times.
        draws: Keep every draw's inputs and results, by stock, in `Result.draws`.
    """
    found = arguments.models(stocks, Stock)
    solver = arguments.choice(solver, SOLVERS, "--solver")
    options = arguments.simulation(n, seed) | {"solver": solver}
    options |= arguments.flags(as_published=as_published, all_quantities=all_quantities)
    jobs = arguments.jobs(jobs)
    result = Result("stochastic", options, [stock.origin for stock in found])
    rows = []
    for stock in found:
        columns = simulate_demography(stock, result, jobs, inputs=draws)
        estimates = at_estimates(stock, as_published)
        for name in TABLE_8 + (FURTHER if all_quantities else ()):
            summary = summary_of(derive(stock, columns, name), derive(stock, estimates, name))
            rows.append(QuantityRow(stock=stock.id, quantity=name, **summary))
        if draws:
            result.draws[stock.id] = _draws_table(stock, columns)
        del columns  # or two stocks' draws would be in memory at once
    result.tables["stochastic"] = table_of(QuantityRow, rows)
    return result


def _draws_table(stock: Stock, columns: dict[str, Array]) -> Table:
    n = columns["rmax"].size
    inputs = {name: column for name, column in columns.items() if name not in TABLE_8 + FURTHER}
    if stock.litter_by:
        inputs.pop("litter", None)  # the relation takes its place
    inputs["estimator"] = np.array(list(stock.mortality.stochastic), object)[inputs["estimator"]]
    results = {name: finite_or_nan(derive(stock, columns, name)) for name in TABLE_8 + FURTHER}
    return Table(stock=np.full(n, stock.id, object), draw=np.arange(1, n + 1), **inputs, **results)
