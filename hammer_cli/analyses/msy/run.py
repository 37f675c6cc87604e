"""Maximum sustainable yield (MSY), from the life table at equilibrium."""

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
    yield_measure,
)
from hammer_cli.age.fishery import Fishery
from hammer_cli.age.monte_carlo import Draws, estimates_of, sharing_draws, simulate
from hammer_cli.age.stock import Stock, Values
from hammer_cli.analyses import arguments, catching
from hammer_cli.analyses.draws import MANY, describe_draws, error_left_out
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
    """By `hammer run`."""
    return stock.fishery is not None


def run_msy(
    stocks: arguments.Stocks,
    *,
    first_age: int | None = None,
    last_age: int | None = None,
    n: int = DEFAULT_DRAWS,
    seed: int = DEFAULT_SEED,
    jobs: int | None = None,
) -> Result:
    """The fishing mortality that gives the maximum sustainable yield, and the stock that it leaves.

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
    found, jobs = arguments.models(stocks, Stock), arguments.jobs(jobs)
    ages = catching.ages_given(found, first_age, last_age)
    result = Result("msy", {**ages, **arguments.simulation(n, seed)}, [s.origin for s in found])
    rows: list[QuantityRow] = []
    curve: list[YieldCurveRow] = []
    for stock in found:
        fishery = catching.fishery_of(stock, ages, result)
        measure = catching.msy_measure(fishery)
        with sharing_draws():
            columns, counts = simulate(stock, measure, n, seed, jobs)
            describe_draws(result, stock, counts)
            estimates = measure(estimates_of(stock))
            rows += _summaries(stock, columns, estimates, result)
            if (columns["r0"] > 1).mean() >= 0.5:
                curve += _curve(stock, fishery, _rates(columns), min(n, CURVE_DRAWS), seed, jobs)
    if n > CURVE_DRAWS:
        result.notes.append(f"The yield curve uses {CURVE_DRAWS:,} of the draws")
    result.notes.append(catching.CAVEAT)
    if narrow := error_left_out(found):
        result.warn(narrow)
    result.tables["msy"] = table_of(QuantityRow, rows)
    result.tables["msy_curve"] = table_of(YieldCurveRow, curve)
    return result


def _summaries(
    stock: Stock, columns: Values, estimates: Values, result: Result
) -> Iterator[QuantityRow]:
    shown = [*MSY_QUANTITIES, "f_crash"]
    if statement := catching.no_msy(stock, columns):
        result.warn(f"{stock.id}: {statement}")
        shown = ["f_crash"] if (columns["r0"] > 1).mean() >= 0.5 else []
    else:
        _explain(stock, columns, estimates, result)
    if shown:
        _explain_crash(stock, columns["f_crash"], estimates["f_crash"], result)
    for name in (*MSY_QUANTITIES, "f_crash"):
        summary = summary_of(columns[name], estimates[name]) if name in shown else NO_SUMMARY
        yield QuantityRow(stock=stock.id, quantity=name, **summary)


def _explain_crash(stock: Stock, drawn: Array, estimate: Array, result: Result) -> None:
    limits, unbounded = interval(drawn), np.isinf(drawn).mean()
    places = [f"in {unbounded:.1%} of draws"] if not math.isfinite(limits.ucl) else []
    places += ["at the point estimates"] if np.isinf(estimate[0]) else []
    if places:
        result.footnote(stock.id, f"{' and '.join(places)} no F stops the stock from growing")
    if limits.lcl == 0 or estimate[0] == 0:
        result.footnote(stock.id, "F_crash counts as 0 where the stock cannot grow even unfished")


def _explain(stock: Stock, columns: Values, estimates: Values, result: Result) -> None:
    n, counts = columns["f_msy"].size, catching.without_msy(columns)
    if counts:
        causes = "; ".join(f"{count:,} {cause}" for cause, count in counts.items())
        text = f"{stock.id}: of {n:,} draws, {causes}. These have no MSY"
        text += ", and are left out of the medians and limits at MSY"
        if np.isinf(columns["f_msy"]).any():
            text += ", but those whose yield still rises rank highest in F_MSY"
        if sum(counts.values()) > MANY * n:
            result.warn(text)
        else:
            result.notes.append(text)
    for cause in catching.without_msy(estimates):
        result.footnote(stock.id, f"there is no deterministic MSY: the point estimates {cause}")
    if (measure := yield_measure(stock)) != "weight":
        result.footnote(stock.id, f"yield and biomass are in {measure}")
    catching.note_steepness(stock, result)
    for mapping in catching.MAPPINGS[:2]:
        if warning := catching.overstated(stock, columns, estimates, mapping):
            result.footnote(stock.id, warning)
            break


def _rates(columns: Values) -> list[float]:
    """Round values of F, to somewhat past the median F_crash."""
    ends = (1.5 * interval(columns["f_crash"]).median, 8 * interval(columns["f_msy"]).median)
    step = float(f"{max(np.nanmin([*ends, HIGHEST_F]), 1e-3) / CURVE_STEPS:.2g}")
    return [round(step * i, 12) for i in range(CURVE_STEPS + 1)]


def _curve(
    stock: Stock, fishery: Fishery, rates: list[float], n: int, seed: int, jobs: int | None
) -> Iterator[YieldCurveRow]:
    def measure(draws: Draws) -> dict[str, Array]:
        under, found = fished(draws, fishery), {}
        unfished = lifetime_sums(under, 0.0, biomass=True).biomass
        for f in rates:
            catch, found[f"depletion/{f}"] = yield_and_depletion(under, f)
            found[f"yield/{f}"] = catch / np.where(unfished > 0, unfished, 1)
        return found

    columns = simulate(stock, measure, n, seed, jobs).columns
    estimates = measure(estimates_of(stock))
    for name in ("yield", "depletion"):
        for f in rates:
            summary = summary_of(columns[f"{name}/{f}"], estimates[f"{name}/{f}"])
            yield YieldCurveRow(stock=stock.id, quantity=name, f=f, **summary)
