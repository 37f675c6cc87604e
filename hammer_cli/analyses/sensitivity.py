"""Elasticities, the stable population, and which inputs the uncertainty comes from."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from hammer_cli.age.growth import Curve, kilograms
from hammer_cli.age.life_table import life_table, survivorship
from hammer_cli.age.maturity import first_breeding, ogive
from hammer_cli.age.monte_carlo import at_estimates, demography, simulate
from hammer_cli.age.mortality import rate_at_estimates
from hammer_cli.age.quantities import derive
from hammer_cli.age.sampling import draw_block, possible
from hammer_cli.age.sensitivity import (
    elasticities,
    input_groups,
    pick_and_freeze,
    sobol,
    stable_population,
)
from hammer_cli.age.solvers import euler_lotka
from hammer_cli.age.stock import Stock, Values, take
from hammer_cli.analyses import arguments
from hammer_cli.analyses.draws import describe_draws
from hammer_cli.core.arrays import Array, interval
from hammer_cli.limits import DEFAULT_DRAWS, DEFAULT_SEED
from hammer_cli.results import Result, table_of

COLUMNS = {
    "sensitivity": "stock quantity median lcl ucl deterministic",
    "sensitivity_variance": "stock quantity group first_order total first_order_se total_se",
    "sensitivity_estimators": "stock estimator median lcl ucl deterministic",
    "life_table": "stock age length weight mature m survivorship fecundity stable_age "
    "reproductive_value length_lcl length_ucl mature_lcl mature_ucl m_lcl m_ucl",
}
RESPONSES = ("rmax", "steepness")
BAND_DRAWS = 4000
SHARE_DRAWS = 1_000_000  # each keeps 14 values
Rows = Iterator[tuple]


def run_sensitivity(
    stocks: arguments.Stocks,
    *,
    n: int = DEFAULT_DRAWS,
    seed: int = DEFAULT_SEED,
    jobs: int | None = None,
) -> Result:
    """Elasticities, variance shares, rmax under each estimator of M, and the life table."""
    found: list[Stock] = arguments.models(stocks, "stock")
    result = Result("sensitivity", arguments.simulation(n, seed), [s.origin for s in found])
    if n > SHARE_DRAWS:
        result.notes.append(f"The variance shares use {SHARE_DRAWS:,} of the draws")
    jobs = arguments.jobs(jobs)
    parts = (_elasticities, _variance_shares, _by_estimator, _life_table)
    for (name, columns), part in zip(COLUMNS.items(), parts, strict=True):
        rows = [(stock.id, *row) for stock in found for row in part(stock, result, jobs)]
        result.tables[name] = table_of(columns, rows)
    return result


def _elasticities(stock: Stock, result: Result, jobs: int | None) -> Rows:
    def measure(values: Values) -> dict[str, Array]:
        table = life_table(stock, values)
        return elasticities(table, euler_lotka.solve(table), first_breeding(stock, values))

    draws, counts = simulate(stock, measure, result.options["n"], result.options["seed"], jobs)
    counts["no_pups"] = int(np.isnan(draws["fertility"]).sum())
    describe_draws(result, stock, counts)
    for name, estimate in measure(stock.estimates()).items():
        yield name, *interval(draws[name]), estimate[0]


def _variance_shares(stock: Stock, result: Result, jobs: int | None) -> Rows:
    groups, n = input_groups(stock), min(result.options["n"], SHARE_DRAWS)

    def responses(values: Values) -> dict[str, Array]:
        # A swap can join values that are possible apart but not together, such as l50 and linf.
        found = {name: np.full(values["lifespan"].size, np.nan) for name in RESPONSES}
        rows = np.flatnonzero(possible(stock, values))
        if rows.size:
            measured = demography(stock)(take(values, rows))
            for name in RESPONSES:
                found[name][rows] = derive(stock, measured, name)
        return found

    def measure(values: Values) -> dict[str, Array]:
        # Draws are independent, so each one's neighbour serves as the second sample.
        neighbours = {name: np.roll(column, 1) for name, column in values.items()}
        return pick_and_freeze(responses, values, neighbours, groups)

    draws = simulate(stock, measure, n, result.options["seed"], jobs).columns
    lost = max(np.isnan(draws[f"{group}/rmax"]).mean() for group in groups)
    if lost > 0.025:
        result.warnings.append(
            f"{stock.id}: up to {lost:.0%} of the draws behind a variance share were impossible "
            "or had no rmax, and are left out; the shares are approximate"
        )
    for name in RESPONSES:
        for group in groups:
            first, second, swapped = (draws[f"{k}/{name}"] for k in ("first", "second", group))
            yield name, group, *sobol(first, second, swapped)


def _by_estimator(stock: Stock, result: Result, jobs: int | None) -> Rows:
    for name in stock.mortality.stochastic:
        mortality = stock.mortality._replace(deterministic=name, stochastic={name: 1.0})
        alone = replace(stock, mortality=mortality)

        def measure(values: Values, alone: Stock = alone) -> dict[str, Array]:
            return {"rmax": euler_lotka.solve(life_table(alone, values))}

        draws = simulate(alone, measure, result.options["n"], result.options["seed"], jobs).columns
        yield name, *interval(draws["rmax"]), at_estimates(alone)["rmax"][0]


def _life_table(stock: Stock, result: Result, jobs: int | None) -> Rows:
    values = stock.estimates()
    table = life_table(stock, values)
    age, blank = table.age, np.full(table.age.shape, math.nan)
    drawn, _ = draw_block(stock, result.options["seed"], 0, min(result.options["n"], BAND_DRAWS))
    length, lengths = (
        Curve(stock.growth_model, sample).length(age) if stock.growth_model else blank
        for sample in (values, drawn)
    )
    survival = life_table(stock, drawn).survival
    rates = np.full((len(age), survival.shape[1]), math.nan)
    rates[: len(survival)] = -np.log(np.where(survival > 0, survival, math.nan))
    columns = [
        length,
        kilograms(values, length) if "weight" in stock.parts else blank,
        ogive(stock, values, age),
        rate_at_estimates(stock, stock.mortality.deterministic, stock.last_age)[:, None],
        survivorship(table.survival),
        table.fecundity,
        *stable_population(table, euler_lotka.solve(table)),
    ]
    bands = (lengths, ogive(stock, drawn, age), rates)
    for x in range(len(age)):
        limits = (limit for band in bands for limit in interval(band[x])[1:])
        yield x, *(column[x, 0] for column in columns), *limits
