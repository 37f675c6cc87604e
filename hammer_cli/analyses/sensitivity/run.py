"""Elasticities, the variance due to each input, rmax by estimator of M, and the life table."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from hammer_cli.age.growth import Curve, kilograms
from hammer_cli.age.life_table import life_table, survivorship, with_other_mortality
from hammer_cli.age.maturity import first_breeding, ogive
from hammer_cli.age.monte_carlo import Draws, estimates_of
from hammer_cli.age.mortality import rate_at_estimates
from hammer_cli.age.quantities import derive
from hammer_cli.age.rules import can_fail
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
from hammer_cli.analyses.draw_notices import INFLUENTIAL, fewer_draws
from hammer_cli.analyses.draws import MonteCarlo
from hammer_cli.analyses.sensitivity.request import SensitivityRequest
from hammer_cli.analyses.sensitivity.rows import AgeRow, EstimatorRow, VarianceRow
from hammer_cli.analyses.settings import naming_unused_settings, usage_of
from hammer_cli.core.arrays import Array, interval
from hammer_cli.limits import DEFAULT_DRAWS, DEFAULT_SEED
from hammer_cli.notices import Log
from hammer_cli.results import QuantityRow, Result, summary_of, table_of

RESPONSES = ("rmax", "steepness")
BAND_DRAWS = 4000
SHARE_DRAWS = 1_000_000  # each keeps 14 values


@naming_unused_settings
def run_sensitivity(
    stocks: arguments.Stocks,
    *,
    n: int = DEFAULT_DRAWS,
    seed: int = DEFAULT_SEED,
    jobs: int | None = None,
) -> Result:
    """Return elasticities, shares of the variance, rmax under each estimator of M, and the life
    table.

    Args:
        stocks: A model, a path, a folder, a bundled name, a dict laid out like a file, or a list
            of these.
        n: The number of draws.
        seed: Fixes the draws, so that a run can be repeated.
        jobs: The most cores to use; all, up to 8, by default. It never changes a result.
    """
    models = arguments.models(stocks, Stock)
    request = SensitivityRequest(*arguments.sampling(n, seed, jobs))
    result = Result("sensitivity", request, [stock.origin for stock in models])
    result.usage = usage_of(request, models)
    result.log += fewer_draws(n, SHARE_DRAWS, "the sources of uncertainty")
    run = MonteCarlo(request)
    elasticity_rows: list[QuantityRow] = []
    variance_rows: list[VarianceRow] = []
    estimator_rows: list[EstimatorRow] = []
    age_rows: list[AgeRow] = []
    for stock in models:
        if stock.mortality.viable:
            result.footnote(
                stock.id,
                "viable-ignored",
                "The sources of uncertainty include any draws that cannot grow.",
            )
        if not stock.alpha_is_r0:
            result.footnote(
                stock.id,
                "variance-as-in-paper",
                "Steepness includes first-year survival twice, as in Cortés (2022).",
            )
        elasticity_rows += _elasticities(run, stock, result.log)
        variance_rows += _variance_shares(run, stock.unconditioned(), result.log)
        estimator_rows += _by_estimator(run, stock)
        age_rows += _ages(stock, request)
    result.tables = {
        "sensitivity": table_of(QuantityRow, elasticity_rows),
        "sensitivity_variance": table_of(VarianceRow, variance_rows),
        "sensitivity_estimators": table_of(EstimatorRow, estimator_rows),
        "life_table": table_of(AgeRow, age_rows),
    }
    return result


def _elasticities(run: MonteCarlo, stock: Stock, log: Log) -> Iterator[QuantityRow]:
    def measure(draws: Draws) -> dict[str, Array]:
        by_rate = elasticities(draws.table, draws.r, first_breeding(stock, draws.values))
        return by_rate | {"rmax": draws.r}

    found, estimates = run.start(stock, measure), measure(estimates_of(stock))
    log += found.notices
    for name in (name for name in estimates if name != "rmax"):
        yield found.row(name, summary_of(found.required()[name], estimates[name]))


def _variance_shares(run: MonteCarlo, stock: Stock, log: Log) -> Iterator[VarianceRow]:
    groups = input_groups(stock)

    def responses(draws: Draws) -> dict[str, Array]:
        measured = {"rmax": draws.r, "r0": draws.table.r0, "s0": draws.table.survival[0]}
        return {name: derive(stock, measured, name) for name in RESPONSES}

    def swapped(values: Values) -> dict[str, Array]:
        # A swap can join values that are possible apart but not together, such as l50 and linf.
        results = {name: np.full(values["lifespan"].size, np.nan) for name in RESPONSES}
        rows = np.flatnonzero(possible(stock, values))
        if rows.size:
            for name, column in responses(Draws(stock, take(values, rows))).items():
                results[name][rows] = column
        return results

    def measure(draws: Draws) -> dict[str, Array]:
        return pick_and_freeze(swapped, draws.values, groups, responses(draws))

    columns = run.simulate(stock, measure, SHARE_DRAWS).columns
    lost = max(np.isnan(columns[f"{group}/rmax"]).mean() for group in groups)
    if lost > INFLUENTIAL:
        log.warn(
            stock.id,
            "variance-approximate",
            "The sources of uncertainty are approximate, because some draws had no rmax.",
            "Use the percentages only to rank the inputs.",
            f"Up to {lost:.0%} of the draws were left out.",
        )
    for name in RESPONSES:
        for group in groups:
            first, second, mixed = (columns[f"{k}/{name}"] for k in ("first", "second", group))
            share = sobol(first, second, mixed)
            yield VarianceRow(
                stock=stock.id,
                quantity=name,
                group=group,
                first_order=share.first_order,
                total=share.total,
                first_order_se=share.first_order_se,
                total_se=share.total_se,
            )


def _by_estimator(run: MonteCarlo, stock: Stock) -> Iterator[EstimatorRow]:
    alone = {
        name: stock.with_mortality(name).unconditioned() for name in stock.mortality.stochastic
    }

    def measure(names: list[str], draws: Draws) -> dict[str, Array]:
        rmax = {names[0]: draws.r}
        for name in names[1:]:
            rmax[name] = euler_lotka.solve(
                with_other_mortality(draws.table, alone[name], draws.values)
            )
        return rmax

    # Estimators that cannot fail cause no redraws, so they all have the same draws.
    safe = [name for name in alone if not can_fail(stock, name)]
    rmax: dict[str, Array] = {}
    for names in filter(None, [safe, *([name] for name in alone if name not in safe)]):
        rmax |= run.simulate(alone[names[0]], partial(measure, names)).columns
    for name in alone:
        summary = summary_of(rmax[name], estimates_of(alone[name]).r)
        yield EstimatorRow(stock=stock.id, estimator=name, **summary)


def _ages(stock: Stock, request: SensitivityRequest) -> Iterator[AgeRow]:
    estimates = estimates_of(stock)
    values, table = estimates.values, estimates.table
    age, blank = table.age, np.full(table.age.shape, math.nan)
    drawn, _ = draw_block(stock, request.seed, 0, min(request.n, BAND_DRAWS))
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
            m=m[min(x, stock.last_age)],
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
