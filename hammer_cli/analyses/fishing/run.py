"""F_crash and F_MER of each stock, and its growth rate under each fishing mortality."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import TypedDict

import numpy as np

from hammer_cli.age.equilibrium import vulnerability_of
from hammer_cli.age.fishery import Fishery
from hammer_cli.age.fishing import Capture, births_under, fished_growth
from hammer_cli.age.maturity import first_breeding
from hammer_cli.age.monte_carlo import Draws, Measure, estimates_of, sharing_draws
from hammer_cli.age.quantities import spr_mer
from hammer_cli.age.recruitment import recruitment_of
from hammer_cli.age.stock import Stock, Values
from hammer_cli.analyses import arguments, fisheries
from hammer_cli.analyses.draw_notices import exact_estimators, fewer_draws
from hammer_cli.analyses.draws import Findings, MonteCarlo, of_fishing
from hammer_cli.analyses.fishing.request import FishingRequest
from hammer_cli.analyses.settings import naming_unused_settings, usage_of
from hammer_cli.core.arrays import Array, interval
from hammer_cli.limits import DEFAULT_DRAWS, DEFAULT_SEED
from hammer_cli.results import NO_SUMMARY, Result, Summary, summary_of, table_of

# The profile over ages and the curve of r keep some 60 values a draw, so use this many at most.
PROFILE_DRAWS = 100_000
PROFILE_AGES = 20
CURVE_POINTS = 13


class FishingRow(TypedDict):
    stock: str
    quantity: str
    first_age: int | None
    median: float
    lcl: float
    ucl: float
    deterministic: float
    last_age: int | None
    p_unreachable: float
    p_zero: float
    p_cannot_grow: float


class GrowthCurveRow(TypedDict):
    stock: str
    first_age: int
    f: float
    median: float
    lcl: float
    ucl: float
    deterministic: float


@naming_unused_settings
def run_fishing(
    stocks: arguments.Stocks,
    *,
    first_age: int | None = None,
    last_age: int | None = None,
    n: int = DEFAULT_DRAWS,
    seed: int = DEFAULT_SEED,
    jobs: int | None = None,
) -> Result:
    """Return F_crash and F_MER, and how they change with the age at first capture.

    F_crash is the fishing mortality at which the stock cannot grow. F_MER gives the maximum excess
    recruitment. The first table uses the file's fishery, if it has one. If the file states a
    stock-recruit curve, that table also has r_rare, the growth rate of a rare, unfished stock.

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
    sampling = arguments.sampling(n, seed, jobs)
    first, last = fisheries.ages_given(models, first_age, last_age)
    capture = Capture(first or 0, last)
    has_fishery = any(stock.fishery for stock in models)
    request = FishingRequest(*sampling, first if has_fishery else capture.first_age, last)
    result = Result("fishing", request, [stock.origin for stock in models])
    result.usage = usage_of(request, models)
    run = of_fishing(request)
    points: list[FishingRow] = []
    profile: list[FishingRow] = []
    curve: list[GrowthCurveRow] = []
    for stock in models:
        fishery = stock.fishery and fisheries.fishery_of(stock, request)
        measure = _measure(stock, [capture], fishery=fishery)
        with sharing_draws():
            found = run.start(stock, measure)
            result.log += fisheries.selectivity_replaced(stock, request) + found.notices
            draws = found.columns
            rows = list(_summaries(found, [capture], draws, measure(estimates_of(stock))))
            if fishery and not request.has_ages:
                for row in rows:  # the file's own selectivity has no first age
                    row["first_age"] = None
            points += rows
            if stock.states_recruitment:
                points.append(_growth_when_rare(run, stock, found))
            if not draws:
                continue
            result.log += exact_estimators(stock)
            _explain(stock, rows, result)
            fisheries.note_steepness(stock, result)
            if _counts_survival_twice(stock):
                once = replace(stock, alpha_is_r0=True)
                corrected = _measure(once, [capture], fishery=fishery, names=["f_mer"])
                f_mer = f"f_mer/{capture.first_age}"
                drawn = run.simulate(stock, corrected).columns[f_mer]
                _note_single_count(
                    stock, summary_of(drawn, corrected(estimates_of(stock))[f_mer]), result
                )
            if fishery:  # the tables by age and by F assume that every captured animal dies
                draws = run.simulate(stock, _measure(stock, [capture])).columns
            captures, rates = (
                _profile(stock, capture),
                _rates(draws[f"f_crash/{capture.first_age}"]),
            )
            measure = _measure(stock, captures, capture, rates)
            draws = run.simulate(stock, measure, PROFILE_DRAWS).columns
        estimates = measure(estimates_of(stock))
        profile += _summaries(found, captures, draws, estimates)
        curve += [
            GrowthCurveRow(
                stock=stock.id,
                first_age=capture.first_age,
                f=f,
                **summary_of(draws[f"r/{f}"], estimates[f"r/{f}"]),
            )
            for f in rates
        ]
    result.log += fewer_draws(n, PROFILE_DRAWS, "the tables by age and by F")
    result.tables["fishing"] = table_of(FishingRow, points)
    result.tables["fishing_by_age"] = table_of(FishingRow, profile)
    result.tables["fishing_curve"] = table_of(GrowthCurveRow, curve)
    return result


def _growth_when_rare(run: MonteCarlo, stock: Stock, found: Findings) -> FishingRow:
    """Return the growth rate of a rare, unfished stock under the file's own curve."""
    summary = NO_SUMMARY
    if found.columns:
        drawn = run.simulate(stock, lambda draws: {"r": draws.assessed.r}).columns["r"]
        summary = summary_of(drawn, estimates_of(stock).assessed.r)
    return FishingRow(
        **found.row("r_rare", summary),
        first_age=None,
        last_age=None,
        p_unreachable=math.nan,
        p_zero=math.nan,
    )


def _measure(
    stock: Stock,
    captures: list[Capture],
    chosen: Capture | None = None,
    rates: Iterable[float] = (),
    fishery: Fishery | None = None,
    names: Iterable[str] = ("f_crash", "f_mer"),
) -> Measure:
    """Return a measure of each capture's reference points, and of r at `rates` under `chosen`.

    A `fishery` replaces the vulnerability of the captures, which then only name the columns.
    """

    def measure(draws: Draws) -> dict[str, Array]:
        table = draws.assessed.table
        columns: dict[str, Array] = {}
        for capture in captures:
            if fishery:
                vulnerability = vulnerability_of(draws, fishery)
            else:
                vulnerability = _open_ended(stock, capture).vulnerability(table.age)
            points = reference_points(stock, draws, vulnerability, names)
            columns |= {f"{name}/{capture.first_age}": f for name, f in points.items()}
        # Fishing every age lowers r by exactly F, unless some years pass in an unfished egg.
        if chosen == Capture(0) and not table.delay:
            columns |= {f"r/{f}": draws.assessed.r - f for f in rates}
        elif chosen is not None:
            columns |= {
                f"r/{f}": fished_growth(table, _open_ended(stock, chosen), f) for f in rates
            }
        return columns

    return measure


def reference_points(
    stock: Stock, draws: Draws, vulnerability: Array, names: Iterable[str] = ("f_crash", "f_mer")
) -> dict[str, Array]:
    table = draws.assessed.table
    births = births_under(table, vulnerability)
    r0 = births.r0
    with np.errstate(invalid="ignore"):
        if _counts_survival_twice(stock):
            at_mer = r0 * spr_mer(r0 * table.survival[0])
        else:
            at_mer = r0 * recruitment_of(draws.values, r0).spr_mer()
    return {name: births.f_leaving(1.0 if name == "f_crash" else at_mer) for name in names}


def _counts_survival_twice(stock: Stock) -> bool:
    """Return whether F_MER uses the paper's steepness, which a file's own curve replaces."""
    return not (stock.alpha_is_r0 or stock.states_recruitment)


def _open_ended(stock: Stock, capture: Capture) -> Capture:
    """Drop a last age that reaches the plus group, so that fishing covers the whole group."""
    reaches = stock.plus_group and (capture.last_age or 0) >= stock.oldest_age
    return Capture(capture.first_age) if reaches else capture


def _note_single_count(stock: Stock, once: Summary, result: Result) -> None:
    median, estimate = (
        f"{f:.3f}" if math.isfinite(f) else "unlimited"
        for f in (once["median"], once["deterministic"])
    )
    result.footnote(
        stock.id,
        "f-mer-as-in-paper",
        "F_MER includes first-year survival twice, as in Cortés (2022).",
        detail=f"The corrected median F_MER is {median}.",
    )
    message = f"The corrected deterministic F_MER is {estimate}."
    result.footnote(stock.id, "counted-once-at-estimates", message)


def _summaries(
    found: Findings, captures: list[Capture], draws: Values, estimates: Values
) -> Iterator[FishingRow]:
    for name in ("f_crash", "f_mer"):
        for first, last in captures:
            summary, p_unreachable, p_zero = NO_SUMMARY, math.nan, math.nan
            if draws:
                f = draws[f"{name}/{first}"]
                summary = summary_of(f, estimates[f"{name}/{first}"])
                p_unreachable, p_zero = float(np.isinf(f).mean()), float((f == 0).mean())
            yield FishingRow(
                stock=found.stock_id,
                quantity=name,
                first_age=first,
                **summary,
                last_age=last,
                p_unreachable=p_unreachable,
                p_zero=p_zero,
                p_cannot_grow=found.p_cannot_grow,
            )


def _explain(stock: Stock, rows: list[FishingRow], result: Result) -> None:
    cause = "females produce enough pups before they are caught"
    if stock.fishery:
        cause = "enough females escape the fishery or survive release"
    for row in rows:
        name = {"f_crash": "F_crash", "f_mer": "F_MER"}[row["quantity"]]
        if not math.isfinite(row["ucl"] + row["deterministic"]):
            result.log.note(
                stock.id,
                "f-unbounded",
                f"Some reference points have no upper limit and are left empty, because {cause}.",
                detail=f"{name} has no limit in {row['p_unreachable']:.1%} of the draws.",
            )
        if row["lcl"] == 0 or row["deterministic"] == 0:
            result.footnote(
                stock.id,
                "f-zero",
                "A reference point is 0 where the stock is at or below its target even without "
                "fishing.",
            )


def _profile(stock: Stock, capture: Capture) -> list[Capture]:
    """List the ages at first capture, from birth until just after first breeding.

    At later ages F has no bound.
    """
    end = min(math.ceil(first_breeding(stock, stock.estimates())[0]) + 1, stock.last_age)
    end = end if capture.last_age is None else min(end, capture.last_age)
    ages = {*range(0, end + 1, end // PROFILE_AGES + 1), capture.first_age}
    return [Capture(age, capture.last_age) for age in sorted(ages)]


def _rates(f_crash: Array) -> list[float]:
    """Choose round values of F, up to about twice the median F_crash."""
    median = interval(f_crash).median
    top = 1.0 if math.isinf(median) else max(2 * median, 0.06)
    step = float(f"{top / (CURVE_POINTS - 1):.1g}")
    return [round(step * i, 12) for i in range(CURVE_POINTS)]
