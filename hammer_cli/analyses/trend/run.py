"""Red List trends: the change over three generations, by region and for all regions together."""

from __future__ import annotations

from hammer_cli.analyses import arguments
from hammer_cli.analyses.selecting import as_settings, named_by_flag, with_settings
from hammer_cli.analyses.settings import naming_unused_settings, usage_of
from hammer_cli.analyses.trend import rows
from hammer_cli.analyses.trend.combined import Total, mixture
from hammer_cli.analyses.trend.region import RegionResult, assess_region, lowest_median
from hammer_cli.analyses.trend.request import TrendRequest, trend_request
from hammer_cli.analyses.trend.verdicts import NO_JUDGEMENT, category_rows, summary_row
from hammer_cli.inputs.tables.selection import Pairs, Texts
from hammer_cli.limits import DEFAULT_SEED, DEFAULT_TREND_DRAWS
from hammer_cli.results import Result, table_of, with_rows
from hammer_cli.trend.model import FULL, GLOBAL, OVERALL, Assessment


@naming_unused_settings
def run_trend(
    assessment: arguments.Given,
    *,
    criterion: str | None = None,
    assessment_year: int | None = None,
    until: int | None = None,
    window: str | None = None,
    retrospective: bool = False,
    peels: int | None = None,
    keep_window: bool = False,
    n: int = DEFAULT_TREND_DRAWS,
    seed: int = DEFAULT_SEED,
    jobs: int | None = None,
    columns: Pairs = None,
    where: Pairs = None,
    series: Texts = None,
    units: Pairs = None,
    missing: Texts = None,
    range: str | None = None,
) -> Result[TrendRequest]:
    """Return the change over three generations and its Red List category, by region and globally.

    Args:
        assessment: A trend file: a model, a path, a bundled name, or a dict laid out like one.
        criterion: "A1", "A2", "A3" or "A4". This and the next three replace the file's keys.
        assessment_year: The present year, for all regions.
        until: The last year to which A4 may project.
        window: "full" for three whole generations, or "jara" for the period that JARA uses.
        retrospective: Adds 5 retrospective fits, unless `peels` gives another number.
        peels: The number of retrospective fits, each without one more of the last years.
        keep_window: Those fits compare the same years as the full one, and do not shorten them.
            This option implies `retrospective`.
        n: The number of draws.
        seed: Fixes the draws, so that a run can be repeated.
        jobs: The most cores to use; all, up to 8, by default. It never changes a result.
        columns: The header of each role in its tables, such as {"value": "cpue"}. The roles are
            year, value, series, cv and se.
        where: Headers, each with the value, or a list of values, of the rows to keep.
        series: Fit only these columns, or these series of a long table.
        units: The unit of a role, such as `{"cv": "percent"}`.
        missing: Codes for a missing value, such as `[-9]`.
        range: The cells to read, such as "B3:E40". The first row is the header.
    """
    settings = as_settings("", columns, where, series, units, missing, range)
    model = arguments.model(with_settings(assessment, settings), Assessment)
    request = trend_request(
        model,
        arguments.sampling(n, seed, jobs),
        criterion=criterion,
        window=window,
        assessment_year=assessment_year,
        until=until,
        retrospective=retrospective,
        peels=peels,
        keep_window=keep_window,
    )
    resolved = request.applied_to(model)
    regions = resolved.assessed_regions()
    for survey in (region.survey for region in regions if region.survey):
        arguments.require_room(request.n, 4 * survey.total_years + 2 * len(survey.names))
    result = Result("trend", request, [resolved.origin])
    result.usage = named_by_flag(usage_of(request, [model]), model)
    total = None if regions[0].weight is None else Total(resolved, regions, request.n, request.seed)
    parts = [assess_region(resolved, i, region, total, result) for i, region in enumerate(regions)]
    details = [part.details for part in parts if part.details]
    if total:
        parts += _combined(resolved, parts, total, result)
    by_criterion = (category_rows(resolved, p.summary["region"], p.judgements) for p in parts)
    result.tables = with_rows(
        trend=table_of(rows.TrendRow, (part.summary for part in parts)),
        trend_categories=table_of(rows.CategoryRow, (row for each in by_criterion for row in each)),
        trend_rates=table_of(rows.AnnualRow, (row for d in details for row in d.annual)),
        trend_parameters=table_of(rows.ParameterRow, (r for d in details for r in d.parameters)),
        trend_trajectory=table_of(rows.TrajectoryRow, (r for d in details for r in d.trajectory)),
        trend_fit=table_of(rows.FittedRow, (row for d in details for row in d.fitted)),
        trend_diagnostics=table_of(rows.DiagnosticRow, (r for d in details for r in d.diagnostics)),
        trend_retrospective=table_of(rows.PeelRow, (row for part in parts for row in part.peels)),
        trend_windows=table_of(rows.WindowRow, (row for part in parts for row in part.windows)),
        trend_to_date=table_of(rows.ToDateRow, (row for d in details for row in d.to_date)),
        trend_series=table_of(rows.SeriesRow, (row for d in details for row in d.series)),
        trend_joint=table_of(rows.JointRow, (row for d in details for row in d.joint)),
    )
    return result


def _combined(
    assessment: Assessment, parts: list[RegionResult], total: Total, result: Result
) -> list[RegionResult]:
    """Return the results `overall` and `global`."""
    windows = total.windows()
    worst = lowest_median(windows) if windows else None
    mixed = {
        name: mixture(assessment, [part.changes.get(name) for part in parts], name)
        for name in ("A2", "A1")
    }
    if worst is not None:
        mixed["A3"] = mixture(assessment, [part.changes["A3"] for part in parts], "A3")
        mixed["A4"] = mixture(
            assessment, [part.moving[worst] for part in parts], "A4", total.period(2 + worst)
        )
    elif assessment.window == FULL:
        mixed |= dict.fromkeys(("A3", "A4"), NO_JUDGEMENT)
    last = RegionResult(summary_row(assessment, GLOBAL, 1.0, mixed), mixed)
    if assessment.window != FULL or OVERALL in (region.name for region in assessment.regions):
        return [last]
    judgements = total.judgements(worst)
    overall = RegionResult(
        summary_row(assessment, OVERALL, 1.0, judgements), judgements, windows=windows
    )
    log, statuses = result.log, (overall.summary["status"], last.summary["status"])
    log.note(
        assessment.id,
        "weights-as-abundance",
        "The row overall treats the weights as the numbers of animals in the regions.",
    )
    total.warn_of_extrapolation(log)
    if statuses[0] != statuses[1]:
        log.warn(
            assessment.id,
            "overall-differs",
            "The rows overall and global give different categories.",
            "Use the row overall, which follows the Red List Guidelines.",
            "The row overall is {}, and the row global is {}.".format(*statuses),
        )
    return [overall, last]
