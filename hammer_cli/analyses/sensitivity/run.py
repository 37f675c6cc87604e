"""Elasticities, the stable population, and which inputs the uncertainty comes from."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from hammer_cli.age.growth import Curve, kilograms
from hammer_cli.age.life_table import life_table, survivorship
from hammer_cli.age.maturity import first_breeding, ogive
from hammer_cli.age.monte_carlo import Draws, estimates_of, simulate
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
from hammer_cli.age.stock import Stock, Values, take
from hammer_cli.analyses import arguments
from hammer_cli.analyses.draws import MANY, describe_draws
from hammer_cli.analyses.sensitivity.rows import AgeRow, EstimatorRow, VarianceRow
from hammer_cli.core.arrays import Array, interval
from hammer_cli.limits import DEFAULT_DRAWS, DEFAULT_SEED
from hammer_cli.results import QuantityRow, Result, summary_of, table_of

RESPONSES = ("rmax", "steepness")
BAND_DRAWS = 4000
SHARE_DRAWS = 1_000_000  # each keeps 14 values


def run_sensitivity(
    stocks: arguments.Stocks,
    *,
    n: int = DEFAULT_DRAWS,
    seed: int = DEFAULT_SEED,
    jobs: int | None = None,
) -> Result:
    """Elasticities, shares of the variance, rmax under each estimator of M, and the life table.

    Args:
        stocks: A model, a path, a folder, a bundled name, a dict laid out like a file, or a list
            of these.
        n: The number of draws.
        seed: Fixes the draws, so that a run can be repeated.
        jobs: The most cores to use; all, up to 8, by default. It never changes a result.
    """
    found = arguments.models(stocks, Stock)
    result = Result("sensitivity", arguments.simulation(n, seed), [s.origin for s in found])
    if n > SHARE_DRAWS:
        result.notes.append(f"The variance shares use {SHARE_DRAWS:,} of the draws")
    jobs = arguments.jobs(jobs)
    for stock in found:
        if stock.mortality.viable:
            note = (
                "the variance shares and each estimator's rmax ignore mortality.viable, and keep "
                "the draws that cannot grow"
            )
            result.footnote(stock.id, note)
        if not stock.alpha_is_r0:
            note = (
                "steepness takes R0 S0, as in the paper; `hammer stochastic` gives its value from "
                "R0 alone"
            )
            result.footnote(stock.id, note)
    result.tables = {
        "sensitivity": table_of(
            QuantityRow, (row for stock in found for row in _elasticities(stock, result, jobs))
        ),
        "sensitivity_variance": table_of(
            VarianceRow,
            (
                row
                for stock in found
                for row in _variance_shares(stock.unconditioned(), result, jobs)
            ),
        ),
        "sensitivity_estimators": table_of(
            EstimatorRow, (row for stock in found for row in _by_estimator(stock, result, jobs))
        ),
        "life_table": table_of(AgeRow, (row for stock in found for row in _ages(stock, result))),
    }
    return result


def _elasticities(stock: Stock, result: Result, jobs: int | None) -> Iterator[QuantityRow]:
    def measure(draws: Draws) -> dict[str, Array]:
        return elasticities(draws.table, draws.r, first_breeding(stock, draws.values))

    columns, counts = simulate(stock, measure, result.options["n"], result.options["seed"], jobs)
    counts["no_pups"] = int(np.isnan(columns["fertility"]).sum())
    describe_draws(result, stock, counts)
    for name, estimate in measure(estimates_of(stock)).items():
        yield QuantityRow(stock=stock.id, quantity=name, **summary_of(columns[name], estimate))


def _variance_shares(stock: Stock, result: Result, jobs: int | None) -> Iterator[VarianceRow]:
    groups, n = input_groups(stock), min(result.options["n"], SHARE_DRAWS)

    def responses(values: Values) -> dict[str, Array]:
        # A swap can join values that are possible apart but not together, such as l50 and linf.
        found = {name: np.full(values["lifespan"].size, np.nan) for name in RESPONSES}
        rows = np.flatnonzero(possible(stock, values))
        if rows.size:
            draws = Draws(stock, take(values, rows))
            r0, s0 = draws.table.r0, draws.table.survival[0]
            measured = {"rmax": draws.r, "r0": r0, "s0": s0}
            for name in RESPONSES:
                found[name][rows] = derive(stock, measured, name)
        return found

    def measure(draws: Draws) -> dict[str, Array]:
        return pick_and_freeze(responses, draws.values, groups)

    columns = simulate(stock, measure, n, result.options["seed"], jobs).columns
    lost = max(np.isnan(columns[f"{group}/rmax"]).mean() for group in groups)
    if lost > MANY:
        result.warn(
            f"{stock.id}: up to {lost:.0%} of the draws behind a variance share were impossible "
            "or had no rmax, and are left out; the shares are approximate"
        )
    for name in RESPONSES:
        for group in groups:
            first, second, swapped = (columns[f"{k}/{name}"] for k in ("first", "second", group))
            share = sobol(first, second, swapped)
            yield VarianceRow(
                stock=stock.id,
                quantity=name,
                group=group,
                first_order=share.first_order,
                total=share.total,
                first_order_se=share.first_order_se,
                total_se=share.total_se,
            )


def _by_estimator(stock: Stock, result: Result, jobs: int | None) -> Iterator[EstimatorRow]:
    n, seed = result.options["n"], result.options["seed"]
    for name in stock.mortality.stochastic:
        alone = stock.with_mortality(name).unconditioned()
        rmax = simulate(alone, lambda draws: {"r": draws.r}, n, seed, jobs).columns["r"]
        yield EstimatorRow(
            stock=stock.id, estimator=name, **summary_of(rmax, estimates_of(alone).r)
        )


def _ages(stock: Stock, result: Result) -> Iterator[AgeRow]:
    estimates = estimates_of(stock)
    values, table = estimates.values, estimates.table
    age, blank = table.age, np.full(table.age.shape, math.nan)
    drawn, _ = draw_block(stock, result.options["seed"], 0, min(result.options["n"], BAND_DRAWS))
    length, lengths = (
        Curve(stock.growth_model, sample).length(age) if stock.growth_model else blank
        for sample in (values, drawn)
    )
    survival = life_table(stock, drawn).survival[: len(age)]
    rates = np.full((len(age), survival.shape[1]), math.nan)
    rates[: len(survival)] = -np.log(np.where(survival > 0, survival, math.nan))
    weight = kilograms(stock, values, length) if "weight" in stock.parts else blank
    mature, shares = ogive(stock, values, age), ogive(stock, drawn, age)
    m = rate_at_estimates(stock, stock.mortality.deterministic, stock.last_age)
    alive = survivorship(table.survival)
    stable, value = stable_population(table, estimates.r)
    for x in range(len(age)):
        length_band, mature_band, m_band = (interval(band[x]) for band in (lengths, shares, rates))
        yield AgeRow(
            stock=stock.id,
            age=x,
            length=length[x, 0],
            weight=weight[x, 0],
            mature=mature[x, 0],
            m=m[x],
            survivorship=alive[x, 0],
            fecundity=table.fecundity[x, 0],
            stable_age=stable[x, 0],
            reproductive_value=value[x, 0],
            length_lcl=length_band.lcl,
            length_ucl=length_band.ucl,
            mature_lcl=mature_band.lcl,
            mature_ucl=mature_band.ucl,
            m_lcl=m_band.lcl,
            m_ucl=m_band.ucl,
        )
