"""This module measures variants that share one life history, and so share their draws."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from hammer_cli.age import projection
from hammer_cli.age.equilibrium import (
    MSY_QUANTITIES,
    fished,
    msy_points,
    vulnerability_of,
    yield_and_depletion,
)
from hammer_cli.age.fishery import EVERY_AGE, Fishery
from hammer_cli.age.fishing import growth_under
from hammer_cli.age.monte_carlo import Draws, Measure, at_estimates, estimates_of, sharing_draws
from hammer_cli.age.quantities import FURTHER, TABLE_8, derive
from hammer_cli.age.stock import Stock
from hammer_cli.analyses import fisheries
from hammer_cli.analyses.draws import MonteCarlo, survival_counted_twice
from hammer_cli.analyses.fishing.run import reference_points
from hammer_cli.analyses.rebuild.options import BIOMASS
from hammer_cli.core.arrays import Array
from hammer_cli.core.joint import Joint
from hammer_cli.errors import InputError
from hammer_cli.notices import Log
from hammer_cli.results import NO_SUMMARY, Summary, summary_of

UNFISHED = (*TABLE_8, *FURTHER)
LIMITS_OF_F = ("f_crash", "f_mer")
AT_MSY = (*MSY_QUANTITIES, "yield_msy")
AT_F = ("r_at_f", "depletion_at_f", "yield_at_f")
YEARS = "years"
QUANTITIES = (*UNFISHED, *LIMITS_OF_F, *AT_MSY, *AT_F, YEARS)
UNREACHABLE = "No fishing mortality is high enough, because enough females escape the fishery."
NEVER = f"The stock does not rebuild within {projection.LONGEST} years."


class Outcome(NamedTuple):
    summary: Summary = NO_SUMMARY
    p_cannot_grow: float = math.nan
    problem: str = ""


Outcomes = dict[str, Outcome]


def failed(names: Iterable[str], error: InputError, p_cannot_grow: float = math.nan) -> Outcomes:
    causes = (f"{n.key}: {n.message}".removeprefix(": ") for n in error.notices)
    return dict.fromkeys(names, Outcome(NO_SUMMARY, p_cannot_grow, " ".join(causes)))


def measure_variants(
    stocks: Sequence[Stock], options: Mapping[str, Any], today: Joint | None, jobs: int | None
) -> tuple[list[Outcomes], Log]:
    """Measure stocks that differ only in their fishery.

    `today` is the depletion, if it is needed.
    """
    names, first, log = options["quantities"], stocks[0], Log()
    outcomes: list[Outcomes] = [{} for _ in stocks]
    parts: list[tuple[list[str], Callable[..., list[Outcomes]], Stock]] = [
        ([name for name in names if name in UNFISHED], _unfished, first),
        ([name for name in names if name not in (*UNFISHED, YEARS)], _fished, first),
    ]
    if today and YEARS in names:
        parts.append(([YEARS], _fished, replace(first, parts={**first.parts, "depletion": today})))
    with sharing_draws(apart=True):
        for wanted, function, stock in (part for part in parts if part[0]):
            run = MonteCarlo(
                "compare", stock, options["n"], options["seed"], jobs, function is _fished
            )
            try:
                measured = function(run, stock, [each.fishery for each in stocks], wanted, options)
                run.warn_of_exact_estimators(stock)
            except InputError as error:
                measured = [failed(wanted, error, run.p_cannot_grow.get(stock.id, math.nan))] * len(
                    stocks
                )
            outcomes = [earlier | own for earlier, own in zip(outcomes, measured, strict=True)]
            log += run.finish().log
    return outcomes, log


def _unfished(
    run: MonteCarlo, stock: Stock, rules: Sequence[Fishery | None], names: Sequence[str], _: object
) -> list[Outcomes]:
    columns, estimates = run.demography(stock), at_estimates(stock)
    assert columns is not None, "a file that asks for `viable` is refused"
    if {"steepness", "spr_mer", "alpha_hat"} & set(names):
        run.result.log += survival_counted_twice(stock, columns, estimates)
    outcomes = {}
    for name in names:
        summary = summary_of(derive(stock, columns, name), derive(stock, estimates, name))
        problem = "No draw has this quantity." if math.isnan(summary["median"]) else ""
        outcomes[name] = Outcome(summary, run.p_cannot_grow[stock.id], problem)
    return [outcomes] * len(rules)


def _fished(
    run: MonteCarlo,
    stock: Stock,
    rules: Sequence[Fishery | None],
    names: Sequence[str],
    options: Mapping[str, Any],
) -> list[Outcomes]:
    if run.start(stock, lambda draws: {"lifespan": draws.values["lifespan"]}) is None:
        raise InputError(*(n for n in run.result.log if n.code == "most-cannot-grow"))
    measured, estimates, p_cannot_grow = [], estimates_of(stock), run.p_cannot_grow[stock.id]
    for fishery in rules:
        measure = _measure(stock, fishery, names, options)
        try:
            columns, at_point = run.simulate(stock, measure).columns, measure(estimates)
        except InputError as error:
            measured.append(failed(names, error, p_cannot_grow))
            continue
        no_msy = fisheries.no_msy(stock, columns) if "f_msy" in columns else None
        outcomes = {}
        for name in names:
            summary, problem = summary_of(columns[name], at_point[name]), ""
            if no_msy and name in AT_MSY:
                summary, problem = NO_SUMMARY, f"{no_msy.message} {no_msy.detail}"
            elif not math.isfinite(summary["median"]):
                problem = NEVER if name == YEARS else UNREACHABLE
            outcomes[name] = Outcome(summary, p_cannot_grow, problem)
        measured.append(outcomes)
    return measured


def _measure(
    stock: Stock, own: Fishery | None, names: Sequence[str], options: Mapping[str, Any]
) -> Measure:
    fishery, f = own or EVERY_AGE, options["f"] or 0.0

    def measure(draws: Draws) -> dict[str, Array]:
        if YEARS in names:
            of_biomass = options["depletion_of"] == BIOMASS
            start = projection.starting_point(
                draws, fishery, options["target"], True, False, of_biomass
            )
            return {YEARS: projection.years_to_rebuild(start.state, f)}
        columns: dict[str, Array] = {}
        if limits := [name for name in names if name in LIMITS_OF_F]:
            columns |= reference_points(stock, draws, vulnerability_of(draws, fishery), limits)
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
