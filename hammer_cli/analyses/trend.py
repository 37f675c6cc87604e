"""Red List trends: the change over three generations, by region and globally."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from hammer_cli.analyses import arguments, trend_details
from hammer_cli.analyses.trend_details import percent
from hammer_cli.core.arrays import interval
from hammer_cli.inputs.trend import GLOBAL
from hammer_cli.limits import DEFAULT_SEED, DEFAULT_TREND_DRAWS
from hammer_cli.results import Result, Rows, Table, tables_of
from hammer_cli.trend import categories
from hammer_cli.trend.categories import CATEGORIES, THRESHOLDS, Change
from hammer_cli.trend.fit import fit_survey
from hammer_cli.trend.model import Assessment, Region, Survey

SHARES = "lc nt vu en cr status"
COLUMNS = {
    "trend": f"region median_change lcl ucl {SHARES} criterion p_decline weight generation_length "
    "start_year end_year observed_share projected_share ess converged",
    "trend_categories": f"region criterion {SHARES}",
    **trend_details.COLUMNS,
    "trend_retrospective": f"region peel last_year median_change lcl ucl {SHARES} "
    "retrospective_bias forecast_bias",
}
NO_DATA = "DD"
NO_FIT = (math.nan, None, None, math.nan, math.nan, None, None)
"""The columns from generation_length on, for a row that has no fit of its own."""


def run_trend(
    assessment: arguments.Given,
    *,
    criterion: str | None = None,
    peels: int = 0,
    keep_window: bool = False,
    n: int = DEFAULT_TREND_DRAWS,
    seed: int = DEFAULT_SEED,
) -> Result:
    """Fit each region of a trend file, or of a dict laid out like one, and weight them.

    `peels` asks for that many retrospective fits, which shorten the series unless `keep_window`.
    """
    found: Assessment = arguments.model(assessment, "trend")
    found = replace(
        found, criterion=arguments.choice(criterion or found.criterion, THRESHOLDS, "--criterion")
    )
    options = arguments.simulation(n, seed) | {
        "criterion": found.criterion,
        "peels": arguments.whole(peels, "--peels", 0, 50),
        **arguments.flags(keep_window=keep_window),
    }
    for survey in (region.survey for region in found.regions if region.survey):
        arguments.require_room(n, 4 * survey.total_years + 2 * len(survey.names))
    result = Result("trend", options, [found.origin])
    rows: Rows = {name: [] for name in COLUMNS}
    changes = [_region(found, region, rows, result) for region in found.regions]
    if found.regions[0].weight is not None:
        _global(found, changes, rows)
    result.tables = tables_of(COLUMNS, rows, found.id)
    return result


def _shares(found: Assessment, shares: Mapping[str, float]) -> tuple[Any, ...]:
    if not found.near_threatened:
        shares = {**shares, "lc": shares["lc"] + shares["nt"], "nt": 0}
    shown = (shares[c] if c != "nt" or found.near_threatened else math.nan for c in CATEGORIES)
    return *shown, categories.likely_status(shares, found.status_rule)


def _verdict(found: Assessment, change: Change, criterion: str) -> tuple[Any, ...]:
    return _shares(found, categories.probabilities(change, criterion))


def _region(found: Assessment, region: Region, rows: Rows, result: Result) -> Change:
    name, survey, nan = region.name, region.survey, math.nan
    weight = nan if region.weight is None else region.weight
    if survey is None:
        rows["trend"].append((name, *[nan] * 8, NO_DATA, found.criterion, nan, weight, *NO_FIT))
        return None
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
    details = trend_details.Details(found.origin.part(name), fit, n, result)
    for table, listed in details.rows(rates).items():
        rows[table] += [(name, *row) for row in listed]
    ess, converged = details.convergence()
    summary = (*interval(change), *_verdict(found, change, found.criterion))
    span = (survey.first_year + centre for centre in survey.centres)
    rows["trend"].append(
        (name, *summary, found.criterion,
         np.mean(change < 0), weight, survey.generation_length, *span, survey.observed_share,
         survey.projected_share, ess, converged)
    )  # fmt: skip
    rows["trend_categories"] += [(name, c, *_verdict(found, change, c)) for c in THRESHOLDS]
    if result.options["peels"]:
        last_year = survey.first_year + survey.years - 1
        rows["trend_retrospective"].append((name, 0, last_year, *summary, nan, nan))
        central = trend_details.central_abundance(fit)
        rows["trend_retrospective"] += _peels(found, name, survey, central, result)
    return change


def _peels(
    found: Assessment, name: str, survey: Survey, central: np.ndarray, result: Result
) -> Iterator[tuple]:
    n, seed, peels, keep_window = (result.options[k] for k in ("n", "seed", "peels", "keep_window"))
    for peel in range(1, peels + 1):
        earlier = survey.without_last(peel, keep_window)
        if problem := earlier.problem():
            result.warnings.append(
                f"{found.origin.part(name)}: retrospective fits stop before peel {peel}: {problem}"
            )
            return
        fit = fit_survey(earlier, n, seed, f"{name}, peel {peel}")
        change, last = percent(fit.log_change[:n]), survey.years - peel - 1
        bias = trend_details.central_abundance(fit)[last : last + 2] / central[last : last + 2] - 1
        verdict = _verdict(found, change, found.criterion)
        yield name, peel, survey.first_year + last, *interval(change), *verdict, *bias


def _global(found: Assessment, changes: list[Change], rows: Rows) -> None:
    weights = [region.weight or 0.0 for region in found.regions]
    verdicts = {
        criterion: _shares(
            found,
            categories.weighted([categories.probabilities(c, criterion) for c in changes], weights),
        )
        for criterion in THRESHOLDS
    }
    declines = [categories.share_at_or_below(change, 0) for change in changes]
    summary = (*categories.mixture_interval(changes, weights), *verdicts[found.criterion])
    p_decline = float(np.dot(declines, weights))
    rows["trend"].append((GLOBAL, *summary, found.criterion, p_decline, 1.0, *NO_FIT))
    rows["trend_categories"] += [(GLOBAL, name, *verdict) for name, verdict in verdicts.items()]
