"""The years that each depleted stock needs to rebuild, and the fishing that still allows it."""

from __future__ import annotations

import json
import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from hammer_cli.age.monte_carlo import sharing_draws
from hammer_cli.age.projection import LONGEST
from hammer_cli.age.stock import Stock, Values
from hammer_cli.analyses import arguments, fisheries, stated_recruitment
from hammer_cli.analyses.draw_notices import exact_estimators, fewer_draws
from hammer_cli.analyses.draws import Findings, of_fishing
from hammer_cli.analyses.rebuild import request as options
from hammer_cli.analyses.rebuild.explanations import explain
from hammer_cli.analyses.rebuild.recovery import (
    F_REBUILD,
    NO_FISHING,
    PATH_DRAWS,
    Recovery,
    Scenario,
)
from hammer_cli.analyses.rebuild.request import ALL_AGES, FISHERY, PUPS, RebuildRequest
from hammer_cli.analyses.rebuild.rows import PathRow, RebuildRow
from hammer_cli.analyses.settings import naming_unused_settings, usage_of
from hammer_cli.core.arrays import interval
from hammer_cli.limits import DEFAULT_DRAWS, DEFAULT_SEED
from hammer_cli.notices import Log
from hammer_cli.results import NO_SUMMARY, QuantityRow, Result, Summary, summary_of, table_of


def is_wanted(stock: Stock, options: Mapping[str, object]) -> bool:
    """Return whether the user gave a depletion, without which `hammer run` skips rebuilding."""
    return "depletion" in options


@naming_unused_settings
def run_rebuild(
    stocks: arguments.Stocks,
    *,
    depletion: float | str | Mapping[str, object],
    depletion_of: str = PUPS,
    f: float | Iterable[float] | None = None,
    target: float | str | None = None,
    start: str = FISHERY,
    probability: float | str = 0.7,
    within: int | None = None,
    first_age: int | None = None,
    last_age: int | None = None,
    n: int = DEFAULT_DRAWS,
    seed: int = DEFAULT_SEED,
    jobs: int | None = None,
) -> Result:
    """Return the years to rebuild, the planning horizon, and the highest fishing mortality that
    meets it.

    Args:
        stocks: A model, a path, a folder, a bundled name, a dict laid out like a file, or a list
            of these.
        depletion: The stock today, as a proportion of the unfished stock. It may be uncertain, in
            any form that a file accepts, such as "0.15 (0.03)".
        depletion_of: The depletion and the target are in yearly "pups", or in exploitable
            "biomass", which JABBA and SPiCT report.
        f: Fishing mortalities to try. By default, a half and three quarters of each draw's F_MSY.
        target: The depletion at which the stock is rebuilt; by default each draw's at MSY.
        start: The fishing that left today's ages: the file's "fishery", or F on "all-ages".
        probability: The share of draws that must rebuild, for the horizon and the highest F.
        within: The years that the highest F is allowed, in place of the horizon.
        first_age: The first age that is fished, in place of the file's selectivity.
        last_age: The last age that is fished, likewise.
        n: The number of draws.
        seed: Fixes the draws, so that a run can be repeated.
        jobs: The most cores to use; all, up to 8, by default. It never changes a result.
    """
    models, log = arguments.models(stocks, Stock), Log()
    request = RebuildRequest(
        *arguments.sampling(n, seed, jobs),
        *fisheries.ages_given(models, first_age, last_age),
        options.depletion_given(depletion, log),
        options.rates_given(f),
        options.target_given(target),
        arguments.choice(start, options.STARTS, "--start"),
        options.proportion_given(probability, "--probability"),
        options.years_given(within),
        arguments.choice(depletion_of, options.MEASURES, "--depletion-of"),
    )
    result = Result("rebuild", request, [stock.origin for stock in models])
    result.usage = usage_of(request, models)
    result.log += log
    rules = {json.dumps(stock.origin.document.get("fishery"), sort_keys=True) for stock in models}
    if len(rules) > 1 and not (request.target and request.start == ALL_AGES):
        result.log.warn(
            "",
            "rules-not-comparable",
            "The files have different fisheries, so their years to rebuild cannot be compared.",
            to_type="To compare fishing rules, use `hammer compare` with --depletion.",
        )
    run, today = of_fishing(request), options.drawn_depletion(request.depletion, result.log)
    rows: list[RebuildRow] = []
    paths: list[PathRow] = []
    basis: list[QuantityRow] = []
    for stock in models:
        fishery = fisheries.fishery_of(stock, request)
        depleted = replace(stock, parts={**stock.parts, "depletion": today})
        recovery = Recovery(run, depleted, fishery, request)
        with sharing_draws():
            found, estimates = recovery.times()
            result.log += fisheries.selectivity_replaced(stock, request) + found.notices
            columns, own = found.columns, list(_summaries(recovery, found, estimates))
            if columns:
                result.log += exact_estimators(stock)
                explain(recovery, columns, estimates, own, result)
                scenarios, years = _to_follow(recovery, own)
                paths += recovery.paths(scenarios, years)
                result.log += stated_recruitment.falls_again(stock, recovery.falling(scenarios))
        rows += own
        for name in ("depletion", "target", "generation_time_cohort"):
            summary = summary_of(columns[name], estimates[name]) if columns else NO_SUMMARY
            basis.append(found.row(name, summary))
    result.log += fewer_draws(n, PATH_DRAWS, "the results by year")
    result.log.append(fisheries.CAVEAT)
    result.tables["rebuild"] = table_of(RebuildRow, rows)
    result.tables["rebuild_by_year"] = table_of(PathRow, paths)
    result.tables["rebuild_basis"] = table_of(QuantityRow, basis)
    return result


def _summaries(recovery: Recovery, found: Findings, estimates: Values) -> Iterator[RebuildRow]:
    def row(quantity: str, f: float, summary: Summary) -> RebuildRow:
        return RebuildRow(f=f, **found.row(quantity, summary))

    columns = found.columns
    for scenario in recovery.scenarios:
        quantity = "years_no_fishing" if scenario.name == NO_FISHING else "years"
        if not columns:
            yield row(quantity, math.nan if scenario.of_msy else scenario.f, NO_SUMMARY)
        else:
            f = interval(scenario.rates(columns["f_msy"])).median
            yield row(quantity, f, summary_of(columns[scenario.name], estimates[scenario.name]))
    horizons = highest = (math.nan, math.nan)
    if columns:
        horizon, at_estimates = horizons = recovery.horizon(columns), recovery.horizon(estimates)
        highest = (
            recovery.f_rebuild(recovery.deadline(horizon)),
            recovery.f_rebuild(recovery.deadline(at_estimates), at_estimates=True),
        )
    for name, (value, estimate) in (("horizon", horizons), ("f_rebuild", highest)):
        estimate = estimate if math.isfinite(value) else math.nan
        yield row(
            name,
            math.nan,
            Summary(median=value, lcl=math.nan, ucl=math.nan, deterministic=estimate),
        )


def _to_follow(recovery: Recovery, rows: list[RebuildRow]) -> tuple[list[Scenario], int]:
    """Return the scenarios whose paths are shown, and their last year, well past the horizon."""
    *times, horizon, highest = (row["median"] for row in rows)
    extra = [Scenario(F_REBUILD, highest)] if math.isfinite(highest) else []
    deadline = recovery.deadline(horizon) or 100
    last = max(1.25 * deadline, 50, *(1.25 * years for years in times if years < math.inf))
    return recovery.scenarios + extra, max(min(10 * math.ceil(last / 10), LONGEST), deadline)
