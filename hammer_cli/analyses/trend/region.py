"""The fit of one region, and its change judged under each criterion."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from math import nan
from typing import NamedTuple

import numpy as np

from hammer_cli.analyses.trend.combined import Total, stated_draws
from hammer_cli.analyses.trend.details import (
    Details,
    central_abundance,
    describe,
    percent,
    report_convergence,
)
from hammer_cli.analyses.trend.request import TrendRequest
from hammer_cli.analyses.trend.rows import Coverage, PeelRow, TrendRow, WindowRow
from hammer_cli.analyses.trend.verdicts import (
    NO_JUDGEMENT,
    NO_PERIOD,
    NO_VERDICT,
    Judgement,
    change_limits,
    judge,
    period_of,
    summary_row,
)
from hammer_cli.core.arrays import Array, Interval, interval
from hammer_cli.results import Result, Table
from hammer_cli.trend.fit import TrendFit, fit_survey
from hammer_cli.trend.model import AVERAGE, Assessment, Region, Survey, Window

SKETCH = 2000
"""The number of evenly ranked draws kept for each period of A4, which limits the memory used."""


class RegionResult(NamedTuple):
    summary: TrendRow
    judgements: Mapping[str, Judgement] = {}
    changes: Mapping[str, Array] = {}
    """The draws of the percentage change under A1, A2 and A3."""
    moving: Sequence[Array] = ()
    windows: Sequence[WindowRow] = ()
    details: Details | None = None
    peels: Sequence[PeelRow] = ()


def lowest_median(windows: list[WindowRow]) -> int:
    """Return the number of the period that A4 reports. The earliest period wins a tie."""
    return min(range(len(windows)), key=lambda i: windows[i]["median_change"])


def assess_region(
    assessment: Assessment,
    number: int,
    region: Region,
    total: Total | None,
    result: Result[TrendRequest],
) -> RegionResult:
    if assessment.weights_are_present and region.weight == 0:
        result.log.warn(
            assessment.origin.part(region.name),
            "present-weight-zero",
            "The combined result leaves out the losses of a region with a present weight of 0.",
            to_type="Give the weights at the start of the period, with `weights_at: start`.",
        )
    if region.survey:
        fit = fit_survey(region.survey, result.request.n, result.request.seed, region.name)
        if total:
            total.add_fit(region, fit)
        return _fitted(assessment, region, fit, result)
    change = stated_draws(region, number, result.request.n, result.request.seed)
    if total:
        total.add_change(region, change)
    if change is None:
        unknown = NO_JUDGEMENT._replace(verdict={**NO_VERDICT, "status": "DD"})
        return RegionResult(
            summary_row(assessment, region.name, region.weight, {assessment.criterion: unknown})
        )
    changes = dict.fromkeys(("A2", "A1"), change)
    judgements = {name: judge(assessment, change, name, NO_PERIOD) for name in changes}
    return RegionResult(
        summary_row(assessment, region.name, region.weight, judgements), judgements, changes
    )


def _moving(
    assessment: Assessment, name: str, fit: TrendFit, n: int
) -> Iterator[tuple[WindowRow, Array]]:
    ranks = ((np.arange(min(SKETCH, n)) + 0.5) * n / min(SKETCH, n)).astype(int)
    is_mixed = all(region.survey and region.weight is not None for region in assessment.regions)
    for window in fit.survey.moving(assessment.until):
        change = fit.log_change(window)[:n]
        limits = change_limits(Interval(*percent(np.array(interval(change)))))
        row = WindowRow(region=name, **period_of(fit.survey, window), **limits, stock=assessment.id)
        yield row, percent(np.sort(change)[ranks] if is_mixed else np.empty(0))


def _periods(survey: Survey, until: int | None, windows: list[WindowRow]) -> dict[str, Window]:
    periods = dict.fromkeys(("A2", "A1"), survey.past)
    if survey.present is None:
        return periods
    return periods | {"A3": survey.future, "A4": survey.moving(until)[lowest_median(windows)]}


def _judge(
    assessment: Assessment, survey: Survey, change: Array, criterion: str, window: Window
) -> Judgement:
    judgement = judge(assessment, change, criterion, period_of(survey, window))
    return judgement._replace(verdict=NO_VERDICT) if survey.model == AVERAGE else judgement


def _fitted(
    assessment: Assessment, region: Region, fit: TrendFit, result: Result[TrendRequest]
) -> RegionResult:
    name, survey, n, criterion = region.name, fit.survey, result.request.n, assessment.criterion
    moving = [] if survey.present is None else list(_moving(assessment, name, fit, n))
    windows = [row for row, _ in moving]
    periods = _periods(survey, assessment.until, windows)
    changes = {c: percent(fit.log_change(window)[:n]) for c, window in periods.items()}
    judgements = {c: _judge(assessment, survey, changes[c], c, periods[c]) for c in periods}
    rates = {window: percent(rate[:n]) for window, rate in fit.annual_rates().items()}
    result.draws[name] = Table(
        region=np.full(n, name, object),
        change=changes[criterion],
        **{f"rate_{window}": rate for window, rate in rates.items()},
        process_sd=np.exp(fit.phi[0, :n] / 2),
    )
    window = periods[criterion]
    details = describe(name, fit, window, rates, result)
    coverage = Coverage(
        generation_length=survey.generation_length,
        observed_share=survey.observed_share(window),
        projected_share=survey.projected_share(window),
        backcast_share=survey.backcast_share(window),
        ess=details.ess,
        converged=details.converged,
    )
    peels = []
    if result.request.peels:
        whole = _peel_row(
            assessment,
            name,
            0,
            survey.first_year + survey.years - 1,
            judgements[criterion],
            np.full(2, nan),
        )
        peels = [whole, *_peels(assessment, name, fit, window, result)]
    summary = summary_row(assessment, name, region.weight, judgements, coverage)
    return RegionResult(
        summary, judgements, changes, [draws for _, draws in moving], windows, details, peels
    )


def _peel_row(
    assessment: Assessment, name: str, peel: int, last_year: int, judgement: Judgement, bias: Array
) -> PeelRow:
    return PeelRow(
        region=name,
        peel=peel,
        last_year=last_year,
        **judgement.limits,
        **judgement.verdict,
        retrospective_bias=bias[0],
        forecast_bias=bias[1],
        stock=assessment.id,
    )


def _peels(
    assessment: Assessment, name: str, whole: TrendFit, window: Window, result: Result[TrendRequest]
) -> Iterator[PeelRow]:
    request = result.request
    n, seed, peels, keep_window = request.n, request.seed, request.peels, request.keep_window
    survey, central, criterion = whole.survey, central_abundance(whole), assessment.criterion
    for peel in range(1, peels + 1):
        earlier = survey.without_last(peel, keep_window)
        if reason := earlier.problem():
            result.log.warn(
                assessment.origin.part(name),
                "peels-stopped",
                f"The retrospective fits stop before peel {peel}, because too few data would "
                "remain.",
                detail=reason.message,
                to_type="Ask for fewer fits with --peels.",
            )
            return
        fit = fit_survey(earlier, n, seed, f"{name}, peel {peel}")
        report_convergence(f"{assessment.origin.part(name)}, peel {peel}", fit, result)
        if not keep_window and criterion == "A4":
            periods = earlier.moving(assessment.until) or earlier.moving(None)
            window = min(periods, key=lambda each: np.median(fit.log_change(each)[:n]))
        elif not keep_window:
            window = earlier.future if criterion == "A3" else earlier.past
        judgement = _judge(
            assessment, earlier, percent(fit.log_change(window)[:n]), criterion, window
        )
        last = survey.years - peel - 1
        own = np.append(central_abundance(fit), [nan] * survey.years)[last : last + 2]
        yield _peel_row(
            assessment,
            name,
            peel,
            survey.first_year + last,
            judgement,
            own / central[last : last + 2] - 1,
        )
