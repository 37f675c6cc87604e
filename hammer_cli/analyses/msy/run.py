"""The reference points at maximum sustainable yield (MSY), and the yield curve of each stock."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from typing import TypedDict

import numpy as np

from hammer_cli.age.equilibrium import (
    HIGHEST_F,
    MSY_QUANTITIES,
    fished,
    lifetime_sums,
    yield_and_depletion,
    yield_unit,
)
from hammer_cli.age.fishery import Fishery
from hammer_cli.age.monte_carlo import Draws, estimates_of, sharing_draws
from hammer_cli.age.stock import Stock, Values
from hammer_cli.analyses import arguments, fisheries
from hammer_cli.analyses.draw_notices import INFLUENTIAL, exact_estimators, fewer_draws
from hammer_cli.analyses.draws import MonteCarlo, of_fishing
from hammer_cli.analyses.msy.request import MsyRequest
from hammer_cli.analyses.settings import naming_unused_settings, usage_of
from hammer_cli.core.arrays import Array, interval
from hammer_cli.limits import DEFAULT_DRAWS, DEFAULT_SEED
from hammer_cli.results import NO_SUMMARY, QuantityRow, Result, summary_of, table_of

CURVE_DRAWS = 100_000
CURVE_STEPS = 30


class YieldCurveRow(TypedDict):
    stock: str
    quantity: str
    f: float
    median: float
    lcl: float
    ucl: float
    deterministic: float


def is_wanted(stock: Stock, options: Mapping[str, object]) -> bool:
    """Return whether the file describes a fishery, without which `hammer run` skips the MSY."""
    return stock.fishery is not None


@naming_unused_settings
def run_msy(
    stocks: arguments.Stocks,
    *,
    first_age: int | None = None,
    last_age: int | None = None,
    n: int = DEFAULT_DRAWS,
    seed: int = DEFAULT_SEED,
    jobs: int | None = None,
) -> Result:
    """Return the fishing mortality that gives the maximum sustainable yield, and the stock that it
    leaves.

    It uses the file's fishery. With none, every age is caught and kept.

    Args:
        stocks: A model, a path, a folder, a bundled name, a dict laid out like a file, or a list
            of these.
        first_age: The first age that is fished, in place of the file's selectivity.
        last_age: The last age that is fished, likewise.
        n: The number of draws.
        seed: Fixes the draws, so that a run can be repeated.
        jobs: The most cores to use; all, up to 8, by default. It never changes a result.
    """
    models = arguments.models(stocks, Stock)
    request = MsyRequest(
        *arguments.sampling(n, seed, jobs), *fisheries.ages_given(models, first_age, last_age)
    )
    result = Result("msy", request, [stock.origin for stock in models])
    result.usage = usage_of(request, models)
    run = of_fishing(request)
    rows: list[QuantityRow] = []
    curve: list[YieldCurveRow] = []
    for stock in models:
        fishery = fisheries.fishery_of(stock, request)
        measure = fisheries.msy_measure(fishery)
        with sharing_draws():
            found = run.start(stock, measure)
            result.log += fisheries.selectivity_replaced(stock, request) + found.notices
            columns, estimates, shown = found.columns, measure(estimates_of(stock)), []
            if columns:
                result.log += exact_estimators(stock)
                shown = _explain(stock, columns, estimates, result)
                curve += _curve(run, stock, fishery, _rates(columns))
            for name in (*MSY_QUANTITIES, "f_crash"):
                summary = (
                    summary_of(columns[name], estimates[name]) if name in shown else NO_SUMMARY
                )
                rows.append(found.row(name, summary))
    result.log += fewer_draws(n, CURVE_DRAWS, "the yield curves")
    result.log.append(fisheries.CAVEAT)
    result.tables["msy"] = table_of(QuantityRow, rows)
    result.tables["msy_curve"] = table_of(YieldCurveRow, curve)
    return result


def _explain(stock: Stock, columns: Values, estimates: Values, result: Result) -> list[str]:
    """Explain any missing values, and return the quantities that most draws have."""
    _explain_crash(stock, columns["f_crash"], estimates["f_crash"], result)
    fisheries.note_steepness(stock, result)
    if notice := fisheries.no_msy(stock, columns):
        result.log.append(notice)
        return ["f_crash"]
    _explain_msy(stock, columns, estimates, result)
    result.log += fisheries.shapeless(stock, columns)
    hidden = fisheries.OF_SHAPE if fisheries.lacks_shape(columns) else ()
    return [name for name in (*MSY_QUANTITIES, "f_crash") if name not in hidden]


def _explain_crash(stock: Stock, drawn: Array, estimate: Array, result: Result) -> None:
    limits, unbounded = interval(drawn), np.isinf(drawn).mean()
    cases = [f"in {unbounded:.1%} of the draws"] if not math.isfinite(limits.ucl) else []
    cases += ["at the point estimates"] if np.isinf(estimate[0]) else []
    if cases:
        result.footnote(
            stock.id,
            "f-crash-unbounded",
            f"No fishing mortality stops the stock from growing {' and '.join(cases)}.",
        )


def _explain_msy(stock: Stock, columns: Values, estimates: Values, result: Result) -> None:
    if causes := fisheries.draws_without_msy(columns):
        message = "The values at MSY leave out draws that have no MSY."
        detail = fisheries.count_causes(causes)
        if np.isinf(columns["f_msy"]).any():
            detail += " Those draws rank highest in F_MSY."
        if np.isfinite(columns["f_msy"]).mean() < 1 - INFLUENTIAL:
            result.log.warn(
                stock.id,
                "draws-without-msy",
                message,
                "Check M and the fishery.",
                detail,
            )
        else:
            result.log.note(stock.id, "draws-without-msy", message, detail=detail)
    for cause in fisheries.draws_without_msy(estimates):
        result.footnote(
            stock.id,
            "estimates-without-msy",
            f"There is no deterministic MSY. At the point estimates, {cause}.",
        )
    if unit := yield_unit(stock):
        result.footnote(stock.id, "yield-unit", f"Yield and biomass are measured in {unit}.")


def _rates(columns: Values) -> list[float]:
    """Choose round values of F, up to somewhat past the median F_crash."""
    ends = (1.5 * interval(columns["f_crash"]).median, 8 * interval(columns["f_msy"]).median)
    step = float(f"{max(np.nanmin([*ends, HIGHEST_F]), 1e-3) / CURVE_STEPS:.2g}")
    return [round(step * i, 12) for i in range(CURVE_STEPS + 1)]


def _curve(
    run: MonteCarlo, stock: Stock, fishery: Fishery, rates: list[float]
) -> Iterator[YieldCurveRow]:
    def measure(draws: Draws) -> dict[str, Array]:
        under, points = fished(draws, fishery), {}
        unfished = lifetime_sums(under, 0.0, biomass=True).biomass
        for f in rates:
            catch, points[f"depletion/{f}"] = yield_and_depletion(under, f)
            points[f"yield/{f}"] = catch / np.where(unfished > 0, unfished, 1)
        return points

    columns = run.simulate(stock, measure, CURVE_DRAWS).columns
    estimates = measure(estimates_of(stock))
    for name in ("yield", "depletion"):
        for f in rates:
            summary = summary_of(columns[f"{name}/{f}"], estimates[f"{name}/{f}"])
            yield YieldCurveRow(stock=stock.id, quantity=name, f=f, **summary)
