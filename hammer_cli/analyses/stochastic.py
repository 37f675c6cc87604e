"""The Leslie matrix Monte Carlo: Table 8 of Cortés (2022)."""

from __future__ import annotations

import numpy as np

from hammer_cli.age import published
from hammer_cli.age.maturity import median_age
from hammer_cli.age.monte_carlo import SOLVERS, at_estimates, demography, simulate
from hammer_cli.age.quantities import FURTHER, TABLE_8, derive
from hammer_cli.age.stock import Stock, Values
from hammer_cli.analyses import arguments
from hammer_cli.analyses.draws import describe_draws
from hammer_cli.core.arrays import Array, finite_or_nan, interval
from hammer_cli.limits import DEFAULT_DRAWS, DEFAULT_SEED
from hammer_cli.results import Result, Table, table_of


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

    With `draws`, the result also holds every draw's inputs and results, by stock.
    """
    found: list[Stock] = arguments.models(stocks, "stock")
    solver = arguments.choice(solver, SOLVERS, "--solver")
    options = arguments.simulation(n, seed) | {"solver": solver}
    options |= arguments.flags(as_published=as_published, all_quantities=all_quantities)
    jobs = arguments.jobs(jobs)
    result = Result("stochastic", options, [stock.origin for stock in found])
    rows = []
    for stock in found:
        columns = simulate_stock(stock, result, jobs, inputs=draws)
        estimates = at_estimates(stock, as_published)
        for name in TABLE_8 + (FURTHER if all_quantities else ()):
            summary = interval(derive(stock, columns, name))
            rows.append((stock.id, name, *summary, derive(stock, estimates, name)[0]))
        if draws:
            result.draws[stock.id] = _draws_table(stock, columns)
        del columns  # or two stocks' draws would be in memory at once
    result.tables["stochastic"] = table_of("stock quantity median lcl ucl deterministic", rows)
    return result


def simulate_stock(
    stock: Stock, result: Result, jobs: int | None = None, inputs: bool = False
) -> dict[str, Array]:
    """The draws that a result's options ask for. What is unusual in them goes into the result."""
    options = result.options
    as_published = options.get("as_published", False)
    measure = demography(stock, options.get("solver", "newton"), as_published)

    def with_inputs(values: Values) -> dict[str, Array]:
        return {**values, "a50": median_age(stock, values), **measure(values)}

    columns, counts = simulate(
        stock, with_inputs if inputs else measure, options["n"], options["seed"], jobs
    )
    counts["not_growing"] = int(np.count_nonzero(columns["rmax"] <= 0))
    counts["no_pups"] = int(np.count_nonzero(np.isnan(columns["rmax"])))
    if as_published and published.NOTICE not in result.warnings:
        result.warnings.append(published.NOTICE)
    describe_draws(result, stock, counts)
    return columns


def _draws_table(stock: Stock, columns: dict[str, Array]) -> Table:
    n = columns["rmax"].size
    inputs = {name: column for name, column in columns.items() if name not in TABLE_8 + FURTHER}
    if stock.litter_by:
        inputs.pop("litter", None)  # the relation takes its place
    inputs["estimator"] = np.array(list(stock.mortality.stochastic), object)[inputs["estimator"]]
    results = {name: finite_or_nan(derive(stock, columns, name)) for name in TABLE_8 + FURTHER}
    return Table(stock=np.full(n, stock.id, object), draw=np.arange(1, n + 1), **inputs, **results)
