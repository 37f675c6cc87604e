"""The trend results that release 1.3.0 corrected, and whether a repeated run has any of them.

A table does not show what an earlier rule would have done, so the draws are made again.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from hammer_cli.analyses.trend.combined import Total, stated_draws
from hammer_cli.analyses.trend.details import percent
from hammer_cli.analyses.trend.request import TrendRequest
from hammer_cli.notices import Notice, warning
from hammer_cli.results import Result
from hammer_cli.trend import categories
from hammer_cli.trend.categories import CATEGORIES, Change
from hammer_cli.trend.fit import TrendFit, fit_survey
from hammer_cli.trend.model import CENSUS, FULL, GLOBAL, OVERALL, Assessment, Region, Survey

EARLIER_HARMLESS = 0.1
"""The shift in the log change of A2 below which release 1.2.0 kept the variance correction."""
USE_NEW = "Use the new results."


def corrected_in_1_3(model: Assessment, result: Result[TrendRequest]) -> Iterator[Notice]:
    """Yield a warning for each correction that changes this result."""
    request = result.request
    assessment = request.applied_to(model)
    regions = assessment.assessed_regions()
    for name, _, survey, _ in regions:
        if survey and _rates_changed(survey):
            yield warning(
                model.origin.part(name),
                "corrected-rates",
                "Since hammer 1.3.0, the annual rates of the last generations end in the "
                "assessment year.",
                USE_NEW,
            )
        if survey and any(map(_census_changed, _census_fits(survey, request))):
            yield warning(
                model.origin.part(name),
                "corrected-census",
                "Since hammer 1.3.0, the variance correction of a census is constant after the "
                "assessment year, and is left out if it distorts any reported change.",
                USE_NEW,
            )
    if regions[0].weight is None:
        return
    if _overall_changed(assessment, regions, request):
        yield warning(
            model.id,
            "corrected-threshold",
            "Since hammer 1.3.0, an overall change that is exactly on a threshold has the more "
            "threatened category, and an overall change of 0 is not a decline.",
            USE_NEW,
        )
    if _global_status_changed(assessment, result) or _global_values_changed(regions, result):
        yield warning(
            model.id,
            "corrected-global",
            "Since hammer 1.3.0, the row global is exact for a change of 0 or -100%, and for "
            "equal probabilities.",
            USE_NEW,
        )


def _rates_changed(survey: Survey) -> bool:
    """Say whether a rate of the last generations is reported now, or was reported before."""
    if survey.present is None:
        return False
    length = survey.generation_length
    was_reported = survey.years > (round(length) if survey.has_own_trends else length)
    is_reported = survey.present >= max(round(length), 1)
    # The earlier periods ended a year after the data, and only a census had whole generations.
    is_same = survey.present == survey.years and survey.has_own_trends
    return was_reported != is_reported or (is_reported and not is_same)


def _census_fits(survey: Survey, request: TrendRequest) -> Iterator[TrendFit]:
    if survey.model != CENSUS or survey.variance_correction == "never":
        return
    yield fit_survey(survey, request.n, request.seed)
    for peel in range(1, request.peels + 1):
        earlier = survey.without_last(peel, request.keep_window)
        if earlier.problem():
            return
        yield fit_survey(earlier, request.n, request.seed)


def _census_changed(fit: TrendFit) -> bool:
    survey = fit.survey
    if survey.variance_correction == "always":
        return survey.present is not None
    if fit.shifts[0].size >= EARLIER_HARMLESS:
        return False
    has_later_data = survey.present is not None and survey.present < survey.years - 1
    return has_later_data or any(shift.distorts for shift in fit.shifts)


def _overall_changed(
    assessment: Assessment, regions: Sequence[Region], request: TrendRequest
) -> bool:
    has_row = assessment.window == FULL and OVERALL not in (region.name for region in regions)
    if not has_row or any(region.survey and region.weight for region in regions):
        return False  # Only stated changes can sum exactly to a threshold.
    total = Total(assessment, regions, request.n, request.seed)
    for number, region in enumerate(regions):
        total.add_change(region, stated_draws(region, number, request.n, request.seed))
    then, now = total.unsettled_change(0), total.change(0)
    thresholds = categories.BOUNDARIES[1:-1]
    crossed = ((then <= threshold) != (now <= threshold) for threshold in thresholds)
    return any(map(np.any, crossed)) or bool(np.any((then < 0) != (now < 0)))


def _global_status_changed(assessment: Assessment, result: Result[TrendRequest]) -> bool:
    """Say whether floating-point error in the sum of probabilities decided a status."""
    table = result.tables["trend_categories"]
    for row in table.where(region=GLOBAL).rows():
        if not row["status"]:
            continue
        shares = dict.fromkeys(CATEGORIES, 0.0)
        for region in assessment.regions:
            own = table.where(region=region.name, criterion=row["criterion"]).rows()
            known = next(own, categories.probabilities(None, row["criterion"]))
            for name in CATEGORIES:
                counted_as = "lc" if name == "nt" and not assessment.near_threatened else name
                shares[counted_as] += np.nan_to_num(known[name]) * (region.weight or 0.0)
        best = max(reversed(CATEGORIES), key=shares.__getitem__)
        by_rule = categories.STATUS_RULES[assessment.status_rule]
        if row["status"] != (by_rule if best == "lc" and shares["lc"] < 50 else best.upper()):
            return True
    return False


def _global_values_changed(regions: Sequence[Region], result: Result[TrendRequest]) -> bool:
    """Say whether a change of 0 counted as a decline, or a search missed a limit."""
    request, weights = result.request, [region.weight or 0.0 for region in regions]
    has_stated = any(region.change for region in regions)

    def draws(number: int, region: Region) -> Change:
        if region.survey is None:
            return stated_draws(region, number, request.n, request.seed)
        if has_stated and request.criterion not in ("A1", "A2"):
            fit = fit_survey(region.survey, request.n, request.seed)
            return percent(fit.log_change(region.survey.past)[: request.n])
        return result.draws[region.name]["change"]

    changes = [draws(number, region) for number, region in enumerate(regions)]
    pairs = zip(changes, weights, strict=True)
    if any(weight and change is not None and (change == 0).any() for change, weight in pairs):
        return True
    then = categories.searched_interval(changes, weights)
    return not np.allclose(then, categories.mixture_interval(changes, weights), atol=1e-6)
