"""This module covers Red List trends: the change over three generations, by region and globally."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from math import nan
from typing import NamedTuple

import numpy as np

from hammer_cli.analyses import arguments
from hammer_cli.analyses.selecting import as_settings, with_settings
from hammer_cli.analyses.trend import rows
from hammer_cli.analyses.trend.details import (
    Details,
    central_abundance,
    describe,
    percent,
    report_convergence,
)
from hammer_cli.analyses.trend.rows import (
    CategoryRow,
    ChangeLimits,
    Coverage,
    PeelRow,
    TrendRow,
    Verdict,
)
from hammer_cli.core.arrays import Array, Interval, interval
from hammer_cli.inputs.tables.selection import Pairs, Texts
from hammer_cli.limits import DEFAULT_SEED, DEFAULT_TREND_DRAWS
from hammer_cli.results import Result, Table, table_of, with_rows
from hammer_cli.trend import categories
from hammer_cli.trend.categories import THRESHOLDS, Change
from hammer_cli.trend.fit import fit_survey
from hammer_cli.trend.model import GLOBAL, Assessment, Region, Survey

NO_CHANGE = ChangeLimits(median_change=nan, lcl=nan, ucl=nan)
NO_DATA = Verdict(lc=nan, nt=nan, vu=nan, en=nan, cr=nan, status="DD")
NO_FIT = Coverage(
    generation_length=nan,
    start_year=None,
    end_year=None,
    observed_share=nan,
    projected_share=nan,
    ess=None,
    converged=None,
)


class RegionResult(NamedTuple):
    change: Change
    summary: TrendRow
    details: Details | None
    peels: list[PeelRow]


def run_trend(
    assessment: arguments.Given,
    *,
    criterion: str | None = None,
    peels: int = 0,
    keep_window: bool = False,
    n: int = DEFAULT_TREND_DRAWS,
    seed: int = DEFAULT_SEED,
    columns: Pairs = None,
    where: Pairs = None,
    series: Texts = None,
    units: Pairs = None,
    missing: Texts = None,
) -> Result:
    """Return the change over three generations and its Red List category, by region and globally.

    Args:
        assessment: A trend file: a model, a path, a bundled name, or a dict laid out like one.
        criterion: "A2" or "A1", in place of the file's.
        peels: The number of retrospective fits, each without one more of the last years.
        keep_window: Those fits compare the same years as the full one, and do not shorten them.
        n: The number of draws.
        seed: Fixes the draws, so that a run can be repeated.
        columns: The header of each role in its tables, such as {"value": "cpue"}. The roles are
            year, value, series, cv and se.
        where: Headers, each with the value, or a list of values, of the rows to keep.
        series: Fit only these columns, or these series of a long table.
        units: The unit of a role, such as `{"cv": "percent"}`.
        missing: Codes for a missing value, such as `[-9]`.
    """
    settings = as_settings("", columns, where, series, units, missing)
    resolved = arguments.model(with_settings(assessment, settings), Assessment)
    resolved = replace(
        resolved,
        criterion=arguments.choice(criterion or resolved.criterion, THRESHOLDS, "--criterion"),
    )
    options = arguments.simulation(n, seed) | {
        "criterion": resolved.criterion,
        "peels": arguments.whole(peels, "--peels", 0, 50),
        **arguments.flags(keep_window=keep_window),
    }
    for survey in (region.survey for region in resolved.regions if region.survey):
        arguments.require_room(n, 4 * survey.total_years + 2 * len(survey.names))
    result = Result("trend", options, [resolved.origin])
    regions = [_region(resolved, region, result) for region in resolved.regions]
    summaries = [region.summary for region in regions]
    details = [region.details for region in regions if region.details]
    by_criterion = [
        CategoryRow(
            region=region.summary["region"],
            criterion=name,
            **_verdict(resolved, region.change, name),
            stock=resolved.id,
        )
        for region in regions
        if region.details
        for name in THRESHOLDS
    ]
    if resolved.regions[0].weight is not None:
        summary, verdicts = _global(resolved, [region.change for region in regions])
        summaries.append(summary)
        by_criterion += verdicts
    result.tables = with_rows(
        trend=table_of(TrendRow, summaries),
        trend_categories=table_of(CategoryRow, by_criterion),
        trend_rates=table_of(rows.AnnualRow, (row for d in details for row in d.annual)),
        trend_parameters=table_of(rows.ParameterRow, (r for d in details for r in d.parameters)),
        trend_trajectory=table_of(rows.TrajectoryRow, (r for d in details for r in d.trajectory)),
        trend_fit=table_of(rows.FittedRow, (row for d in details for row in d.fitted)),
        trend_diagnostics=table_of(rows.DiagnosticRow, (r for d in details for r in d.diagnostics)),
        trend_retrospective=table_of(PeelRow, (row for each in regions for row in each.peels)),
    )
    return result


def _shares(assessment: Assessment, shares: Mapping[str, float]) -> Verdict:
    if not assessment.near_threatened:
        shares = {**shares, "lc": shares["lc"] + shares["nt"], "nt": 0}
    return Verdict(
        lc=shares["lc"],
        nt=shares["nt"] if assessment.near_threatened else nan,
        vu=shares["vu"],
        en=shares["en"],
        cr=shares["cr"],
        status=categories.likely_status(shares, assessment.status_rule),
    )


def _verdict(assessment: Assessment, change: Change, criterion: str) -> Verdict:
    return _shares(assessment, categories.probabilities(change, criterion))


def _limits(change: Interval) -> ChangeLimits:
    return ChangeLimits(median_change=change.median, lcl=change.lcl, ucl=change.ucl)


def _region(assessment: Assessment, region: Region, result: Result) -> RegionResult:
    name, survey = region.name, region.survey
    weight = nan if region.weight is None else region.weight
    if survey is None:
        summary = TrendRow(
            region=name,
            **NO_CHANGE,
            **NO_DATA,
            criterion=assessment.criterion,
            p_decline=nan,
            weight=weight,
            **NO_FIT,
            stock=assessment.id,
        )
        return RegionResult(None, summary, None, [])
    n = result.options["n"]
    fit = fit_survey(survey, n, result.options["seed"], name)
    change = percent(fit.log_change[:n])
    rates = {window: percent(rate[:n]) for window, rate in fit.annual_rates().items()}
    result.draws[name] = Table(
        region=np.full(n, name, object),
        change=change,
        **{f"rate_{window}": rate for window, rate in rates.items()},
        process_sd=np.exp(fit.phi[0, :n] / 2),
    )
    details = describe(name, fit, rates, result)
    limits, verdict = _limits(interval(change)), _verdict(assessment, change, assessment.criterion)
    summary = TrendRow(
        region=name,
        **limits,
        **verdict,
        criterion=assessment.criterion,
        p_decline=float(np.mean(change < 0)),
        weight=weight,
        generation_length=survey.generation_length,
        start_year=survey.first_year + survey.centres[0],
        end_year=survey.first_year + survey.centres[1],
        observed_share=survey.observed_share,
        projected_share=survey.projected_share,
        ess=details.ess,
        converged=details.converged,
        stock=assessment.id,
    )
    peels = []
    if result.options["peels"]:
        whole = PeelRow(
            region=name,
            peel=0,
            last_year=survey.first_year + survey.years - 1,
            **limits,
            **verdict,
            retrospective_bias=nan,
            forecast_bias=nan,
            stock=assessment.id,
        )
        peels = [whole, *_peels(assessment, name, survey, central_abundance(fit), result)]
    return RegionResult(change, summary, details, peels)


def _peels(
    assessment: Assessment, name: str, survey: Survey, central: Array, result: Result
) -> Iterator[PeelRow]:
    n, seed, peels, keep_window = (result.options[k] for k in ("n", "seed", "peels", "keep_window"))
    for peel in range(1, peels + 1):
        earlier = survey.without_last(peel, keep_window)
        if reason := earlier.problem():
            result.log.warn(
                assessment.origin.part(name),
                "peels-stopped",
                f"The retrospective fits stop before peel {peel}, because too few data would "
                "remain.",
                "Ask for fewer fits with --peels.",
                reason.message,
            )
            return
        fit = fit_survey(earlier, n, seed, f"{name}, peel {peel}")
        report_convergence(f"{assessment.origin.part(name)}, peel {peel}", fit, result)
        change, last = percent(fit.log_change[:n]), survey.years - peel - 1
        bias = central_abundance(fit)[last : last + 2] / central[last : last + 2] - 1
        yield PeelRow(
            region=name,
            peel=peel,
            last_year=survey.first_year + last,
            **_limits(interval(change)),
            **_verdict(assessment, change, assessment.criterion),
            retrospective_bias=bias[0],
            forecast_bias=bias[1],
            stock=assessment.id,
        )


def _global(assessment: Assessment, changes: list[Change]) -> tuple[TrendRow, list[CategoryRow]]:
    weights = [region.weight or 0.0 for region in assessment.regions]
    verdicts = {
        criterion: _shares(
            assessment,
            categories.weighted([categories.probabilities(c, criterion) for c in changes], weights),
        )
        for criterion in THRESHOLDS
    }
    declines = [categories.share_at_or_below(change, 0) for change in changes]
    summary = TrendRow(
        region=GLOBAL,
        **_limits(categories.mixture_interval(changes, weights)),
        **verdicts[assessment.criterion],
        criterion=assessment.criterion,
        p_decline=float(np.dot(declines, weights)),
        weight=1.0,
        **NO_FIT,
        stock=assessment.id,
    )
    return summary, [
        CategoryRow(region=GLOBAL, criterion=name, **verdict, stock=assessment.id)
        for name, verdict in verdicts.items()
    ]
