"""One region's fit in detail: its rates, parameters, trajectory and diagnostics."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from hammer_cli.analyses.trend.request import TrendRequest
from hammer_cli.analyses.trend.rows import (
    AnnualRow,
    DiagnosticRow,
    FittedRow,
    JointRow,
    ParameterRow,
    RegionKey,
    SeriesRow,
    ToDateRow,
    TrajectoryRow,
)
from hammer_cli.analyses.trend.verdicts import change_limits, period_of
from hammer_cli.core.arrays import Array, interval
from hammer_cli.results import Result, limits_of
from hammer_cli.trend import caveats
from hammer_cli.trend.categories import settled
from hammer_cli.trend.chains import Mixing
from hammer_cli.trend.change import log_level
from hammer_cli.trend.convergence import Convergence
from hammer_cli.trend.diagnostics import control_limit, rmse, runs_test
from hammer_cli.trend.fit import LOG_RANGE, TrendFit, natural
from hammer_cli.trend.model import CENSUS, Window

ALL_SERIES = "(all)"


def percent(log_ratio: Array) -> Array:
    return settled(100 * np.expm1(np.minimum(log_ratio, 2 * LOG_RANGE)))


def central_abundance(fit: TrendFit) -> Array:
    """Return the abundance by year as JARA plots it.

    A corrected census total uses the mean of the draws, and any other fit uses the median.
    """
    if fit.corrected:
        return natural(fit.log_abundance).mean(axis=1)
    return natural(np.array([interval(year).median for year in fit.log_abundance]))


class Details(NamedTuple):
    annual: list[AnnualRow]
    parameters: list[ParameterRow]
    trajectory: list[TrajectoryRow]
    fitted: list[FittedRow]
    diagnostics: list[DiagnosticRow]
    to_date: list[ToDateRow]
    series: list[SeriesRow]
    joint: list[JointRow]
    ess: int
    """The effective sample size of the change."""
    converged: bool


def describe(
    region: str,
    fit: TrendFit,
    period: Window,
    rates: Mapping[str, Array],
    result: Result[TrendRequest],
) -> Details:
    """Return the rows of a region's tables, and add the notices about its fit to the result."""
    (origin,), n, survey = result.origins, result.request.n, fit.survey
    key, name = RegionKey(region=region, stock=origin.id), origin.part(region)
    log = result.log
    if survey.generation_source:
        log.note(
            name,
            "generation-length",
            f"The generation length is {survey.generation_length:.4g} years "
            f"({survey.generation_source}).",
        )
    if survey.at_minimum:
        log.note(
            name,
            "minimum-period",
            f"The change is measured over {survey.span} years, because the Red List requires this "
            "minimum when three generations are shorter.",
        )
    log += [caveat.about(name) for caveat in caveats.of_fit(fit, period)]
    if fit.rescaled:
        log.note(
            name,
            "catchability-rescaled",
            "Some series have such small units that JARA's prior on catchability would distort "
            "the fit. hammer applies that prior on the scale of each such series.",
            detail=f"This applies to {', '.join(fit.rescaled)}.",
        )
    diagnostics = list(_diagnostics(key, fit))
    if failed := [row["series"] for row in diagnostics if row["runs_p"] < 0.05]:
        log.warn(
            name,
            "residual-runs",
            "Some residuals stay on one side of the fit for too long (runs test, p < 0.05).",
            "Check in the figure of the residuals whether the series conflict.",
            f"This applies to {', '.join(failed)}.",
        )
    logs, convergence = fit.log_parameters(), report_convergence(name, fit, result)
    mixed, trajectory = convergence.parameters, list(_trajectory(key, fit))
    central = [row["abundance"] for row in trajectory if not (row["backcast"] or row["projected"])]
    return Details(
        annual=[
            AnnualRow(
                **key,
                window=window,
                **limits_of(interval(rate)),
                p_decline=float(np.mean(rate < 0)),
            )
            for window, rate in rates.items()
        ],
        parameters=[_parameter(key, p, values[:n], mixed[p]) for p, values in logs.items()],
        trajectory=trajectory,
        to_date=list(_to_date(key, fit)),
        series=list(_series(key, fit)),
        joint=[] if survey.has_own_trends else list(_joint(key, fit, float(np.mean(central)))),
        fitted=list(_fitted(key, fit)),
        diagnostics=diagnostics,
        ess=convergence.ess,
        converged=convergence.reached,
    )


def report_convergence(name: str, fit: TrendFit, result: Result[TrendRequest]) -> Convergence:
    """Note chains that were lengthened, and warn of those that have not converged."""
    convergence = fit.convergence(result.request.n)
    result.log += [notice.about(name) for notice in convergence.notices()]
    return convergence


def _parameter(key: RegionKey, name: str, logs: Array, mixed: Mixing) -> ParameterRow:
    ratio = "_sd" in name or name.endswith("start")
    shown = natural(logs) if ratio else percent(logs)
    return ParameterRow(
        **key,
        parameter=name,
        **limits_of(interval(shown)),
        p_positive=math.nan if ratio else float(np.mean(shown > 0)),
        ess=round(min(mixed.ess, logs.size)),
        rhat=mixed.rhat,
    )


def _trajectory(key: RegionKey, fit: TrendFit) -> Iterator[TrajectoryRow]:
    survey, path = fit.survey, fit.log_abundance
    for t in range(min(survey.past.start, 0), len(path)):
        draws = path[t] if t >= 0 else log_level(path, survey, t)
        median, low, high = natural(np.array(interval(draws)))
        yield TrajectoryRow(
            **key,
            year=survey.first_year + t,
            abundance=natural(draws).mean() if fit.corrected else median,
            lcl=low,
            ucl=high,
            projected=t >= survey.years,
            model=survey.model,
            backcast=t < 0,
        )


def _to_date(key: RegionKey, fit: TrendFit) -> Iterator[ToDateRow]:
    """Yield the change from the first observation to the present, also as a depletion."""
    survey = fit.survey
    change = fit.log_change_to_date()
    limits = interval(percent(change))
    yield ToDateRow(
        **key,
        **period_of(survey, survey.to_date),
        **change_limits(limits),
        depletion=1 + limits.median / 100,
        log_sd=float(change.std()),
    )


def _series(key: RegionKey, fit: TrendFit) -> Iterator[SeriesRow]:
    total = sum(natural(trend.present) for trend in fit.trends.values())
    for name, (change, rate, present) in fit.trends.items():
        median, low, high = interval(percent(rate))
        proportion = np.mean(natural(present) / total) if fit.survey.model == CENSUS else math.nan
        yield SeriesRow(
            **key,
            series=name,
            **change_limits(interval(percent(change))),
            rate=median,
            rate_lcl=low,
            rate_ucl=high,
            proportion=float(proportion),
        )


def _joint(key: RegionKey, fit: TrendFit, mean_abundance: float) -> Iterator[JointRow]:
    """Yield one index for each year, from all series that were observed in that year."""
    survey, series = fit.survey, fit.series.values()
    scaled = survey.log_index - [each.log_q for each in series]
    variance = survey.fixed_variance + [each.estimated_variance for each in series]
    for t in np.flatnonzero(survey.observed.any(axis=1)):
        seen = survey.observed[t]
        yield JointRow(
            **key,
            year=survey.first_year + int(t),
            index=math.exp(scaled[t, seen].mean()) / mean_abundance,
            log_se=math.sqrt(variance[t, seen].sum()) / seen.sum(),
            series_count=int(seen.sum()),
        )


def _fitted(key: RegionKey, fit: TrendFit) -> Iterator[FittedRow]:
    counted = np.where(fit.survey.zeros, 0, np.exp(fit.survey.log_index))
    for y, (name, series) in zip(counted.T, fit.series.items(), strict=True):
        columns = np.column_stack([y, natural(series.log_fitted), series.residuals])
        for t, (observed, fitted, low, high, residual) in enumerate(columns.tolist()):
            yield FittedRow(
                **key,
                series=name,
                year=fit.survey.first_year + t,
                observed=observed,
                fitted=fitted,
                lcl=low,
                ucl=high,
                residual=residual,
                q=math.exp(series.log_q),
            )


def _diagnostics(key: RegionKey, fit: TrendFit) -> Iterator[DiagnosticRow]:
    pooled = []
    for name, series in fit.series.items():
        residuals = series.residuals[~np.isnan(series.residuals)]
        pooled.append(residuals)
        yield DiagnosticRow(
            **key,
            series=name,
            observations=residuals.size,
            rmse=rmse(residuals),
            runs_p=runs_test(residuals),
            control_limit=control_limit(residuals),
            predictive_p=series.predictive_p,
        )
    everything = np.concatenate(pooled)
    yield DiagnosticRow(
        **key,
        series=ALL_SERIES,
        observations=everything.size,
        rmse=rmse(everything),
        runs_p=math.nan,
        control_limit=math.nan,
        predictive_p=float(np.mean([series.predictive_p for series in fit.series.values()])),
    )
