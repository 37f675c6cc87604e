"""The compared quantities of variants that share one life history, and so share their draws."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hammer_cli.age import projection
from hammer_cli.age.equilibrium import (
    fished,
    msy_points,
    vulnerability_of,
    yield_and_depletion,
)
from hammer_cli.age.fishery import LENGTH, Fishery
from hammer_cli.age.fishing import growth_under
from hammer_cli.age.monte_carlo import Draws, Measure, at_estimates, estimates_of, sharing_draws
from hammer_cli.age.quantities import derive
from hammer_cli.age.stock import Stock
from hammer_cli.analyses import fisheries, stated_recruitment
from hammer_cli.analyses.compare.request import (
    AT_F,
    AT_MSY,
    LIMITS_OF_F,
    OF_STEEPNESS,
    R_RARE,
    UNFISHED,
    YEARS,
    CompareRequest,
)
from hammer_cli.analyses.draw_notices import exact_estimators, survival_counted_twice
from hammer_cli.analyses.draws import MonteCarlo, of_fishing
from hammer_cli.analyses.fishing.run import reference_points
from hammer_cli.core.arrays import Array
from hammer_cli.core.joint import Joint
from hammer_cli.errors import InputError
from hammer_cli.notices import Log, Notice
from hammer_cli.results import NO_SUMMARY, Summary, summary_of

UNREACHABLE = "No fishing mortality is high enough, because enough females escape the fishery."
NO_MSY = "Most draws have no maximum sustainable yield."
NO_SHAPE = "In most draws the biomass at MSY is not below the unfished biomass."
NEVER = f"The stock does not rebuild within {projection.LONGEST} years."


class Outcome(NamedTuple):
    summary: Summary = NO_SUMMARY
    p_cannot_grow: float = math.nan
    problem: str = ""
    draws: Array | None = None
    """The value of each draw, which is kept only for a pool."""


Outcomes = dict[str, Outcome]


class Start(NamedTuple):
    """The depletion from which every variant rebuilds."""

    depletion: Joint
    measured_by: Fishery | None
    """The fishery whose selectivity measures biomass, or None if depletion is in pups."""


def failed(names: Iterable[str], error: InputError, p_cannot_grow: float = math.nan) -> Outcomes:
    causes = []
    for notice in error.notices:
        causes.append(f"{notice.key}: {notice.message}".removeprefix(": "))
        if notice.code == "keys-conflict":  # The variant is possible once one key is removed.
            causes.append(notice.advice)
    return dict.fromkeys(names, Outcome(NO_SUMMARY, p_cannot_grow, " ".join(causes)))


def measure_variants(
    stocks: Sequence[Stock], request: CompareRequest, start: Start | None
) -> tuple[list[Outcomes], Log]:
    """Measure stocks that differ only in their fishery."""
    names, first, log = request.quantities, stocks[0], Log()
    rules = [fisheries.fishery_of(stock, request) for stock in stocks]
    parts: list[list[Outcomes]] = []
    with sharing_draws(apart=True):
        if unfished := [name for name in names if name in UNFISHED]:
            parts.append([_unfished(first, unfished, request, log)] * len(stocks))
        if at_equilibrium := [name for name in names if name not in (*UNFISHED, YEARS)]:
            measures = [_equilibrium(first, rule, at_equilibrium, request) for rule in rules]
            parts.append(_fished(first, measures, at_equilibrium, request, log))
        if start:
            depleted = replace(first, parts={**first.parts, "depletion": start.depletion})
            measures = [_years(rule, start, request) for rule in rules]
            parts.append(_fished(depleted, measures, [YEARS], request, log))
            log += _falling_again(depleted, rules, start, request)
    outcomes = [
        {name: outcome for part in own for name, outcome in part.items()}
        for own in zip(*parts, strict=True)
    ]
    return outcomes, log


def _unfished(stock: Stock, names: Sequence[str], request: CompareRequest, log: Log) -> Outcomes:
    try:
        found = MonteCarlo(request).demography(stock)
    except InputError as error:
        return failed(names, error)
    columns, estimates = found.required(), at_estimates(stock)
    log += found.notices + exact_estimators(stock)
    if OF_STEEPNESS & set(names):
        log += survival_counted_twice(stock, columns, estimates)
    outcomes = {}
    for name in names:
        draws = derive(stock, columns, name)
        summary = summary_of(draws, derive(stock, estimates, name))
        problem = "No draw has this quantity." if math.isnan(summary["median"]) else ""
        outcomes[name] = Outcome(
            summary, found.p_cannot_grow, problem, draws if request.pool else None
        )
    return outcomes


def _fished(
    stock: Stock,
    measures: Sequence[Measure],
    names: Sequence[str],
    request: CompareRequest,
    log: Log,
) -> list[Outcomes]:
    run, p_cannot_grow = of_fishing(request), math.nan
    try:
        found = run.start(stock, lambda draws: {"lifespan": draws.values["lifespan"]})
        log += found.notices
        p_cannot_grow = found.p_cannot_grow
        found.required()
    except InputError as error:
        return [failed(names, error, p_cannot_grow)] * len(measures)
    log += exact_estimators(stock)
    measured, estimates = [], estimates_of(stock)
    for measure in measures:
        try:
            columns, at_point = run.simulate(stock, measure).columns, measure(estimates)
        except InputError as error:
            measured.append(failed(names, error, p_cannot_grow))
            continue
        no_msy = fisheries.no_msy(stock, columns) if "f_msy" in columns else None
        if set(fisheries.OF_SHAPE) & set(names):
            log += fisheries.shapeless(stock, columns)
        outcomes = {}
        for name in names:
            summary, problem = summary_of(columns[name], at_point[name]), ""
            if no_msy and name in AT_MSY:
                summary, problem = NO_SUMMARY, f"{NO_MSY} {no_msy.detail}"
            elif name in fisheries.OF_SHAPE and fisheries.lacks_shape(columns):
                summary, problem = NO_SUMMARY, NO_SHAPE
            elif not math.isfinite(summary["median"]):
                problem = NEVER if name == YEARS else UNREACHABLE
            draws = columns[name] if request.pool else None
            outcomes[name] = Outcome(summary, p_cannot_grow, problem, draws)
        measured.append(outcomes)
    return measured


def _depleted(
    draws: Draws, fishery: Fishery, start: Start, request: CompareRequest
) -> projection.Depleted:
    require_measurable(draws.stock, start.measured_by)
    point = projection.starting_point(
        draws, fishery, request.target, True, False, start.measured_by
    )
    return point.state


def _years(fishery: Fishery, start: Start, request: CompareRequest) -> Measure:
    def measure(draws: Draws) -> dict[str, Array]:
        state = _depleted(draws, fishery, start, request)
        return {YEARS: projection.years_to_rebuild(state, request.f or 0.0)}

    return measure


def _falling_again(
    stock: Stock, rules: Sequence[Fishery], start: Start, request: CompareRequest
) -> list[Notice]:
    """Warn if the point estimates reach the target under some rule, and then fall below it."""
    estimates, f = estimates_of(stock), request.f or 0.0
    for rule in rules if estimates.recruitment.CAN_OVERSHOOT else ():
        with contextlib.suppress(InputError):  # The variant's row gives that problem.
            if projection.falls_again(_depleted(estimates, rule, start, request), f)[0]:
                return stated_recruitment.falls_again(stock, [f"F = {f:g}"])
    return []


def require_measurable(stock: Stock, measured_by: Fishery | None) -> None:
    if measured_by and measured_by.selectivity.by == LENGTH and stock.growth_model is None:
        raise stock.origin.error(
            "growth",
            "needs-growth",
            "hammer needs a growth curve to measure biomass with the first variant's selectivity.",
            "Add a `growth` section, or measure depletion in pups.",
        )


def _equilibrium(
    stock: Stock, fishery: Fishery, names: Sequence[str], request: CompareRequest
) -> Measure:
    f = request.f or 0.0

    def measure(draws: Draws) -> dict[str, Array]:
        columns: dict[str, Array] = {}
        if limits := [name for name in names if name in LIMITS_OF_F]:
            columns |= reference_points(stock, draws, vulnerability_of(draws, fishery), limits)
        if R_RARE in names:
            columns[R_RARE] = draws.assessed.r
        if {*AT_MSY, *AT_F} & set(names):
            under = fished(draws, fishery)
        if set(AT_MSY) & set(names):
            columns = msy_points(under) | columns
            has_msy = np.isfinite(columns["f_msy"])
            catch, _ = yield_and_depletion(under, np.where(has_msy, columns["f_msy"], 0))
            columns["yield_msy"] = np.where(has_msy, catch, np.nan)
        if set(AT_F) & set(names):
            columns["yield_at_f"], columns["depletion_at_f"] = yield_and_depletion(under, f)
            columns["r_at_f"] = growth_under(draws.assessed.table, f * under.vulnerability)
        return columns

    return measure
