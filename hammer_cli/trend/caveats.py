"""Warnings about data, or a fit, that make a confident-looking trend untrustworthy."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from hammer_cli.notices import Notice, warning
from hammer_cli.trend.fit import TrendFit
from hammer_cli.trend.model import CENSUS, Survey, Window

LONG_GAP = 10
FAR_MISS = 4


def of_data(survey: Survey) -> Iterator[Notice]:
    seen = survey.first_year + np.flatnonzero(survey.observed.any(axis=1))
    for before, after in pairwise(seen):
        if after - before > LONG_GAP:
            yield warning(
                "",
                "long-gap",
                "The data have a long gap.",
                "Check that the years are typed correctly.",
                f"Nothing was observed between {before} and {after}.",
            )
    for name, column in zip(survey.names, survey.observed.T, strict=True):
        years = survey.first_year + np.flatnonzero(column)
        unseen = max(years[0] - seen[0], seen[-1] - years[-1])
        if years.size == 1:
            yield warning(
                "",
                "one-observation",
                "A series with one observation says nothing about the trend.",
                "Check that no values are missing, or leave the series out.",
                f"{name} has one observation.",
            )
        elif survey.model == CENSUS and unseen > max(5, survey.years / 3):
            yield warning(
                "",
                "short-census",
                "Part of the census total is extrapolated far beyond its counts.",
                to_type="Consider limiting the years with first_year and last_year.",
                detail=f"{name} was counted only from {years[0]} to {years[-1]}.",
            )
    if not survey.has_own_trends and (apart := _unlinked(survey)):
        yield warning(
            "",
            "series-unlinked",
            "Some series have no year in common, so a real change looks like a difference in "
            "catchability.",
            "Add an overlapping series, or analyse each period separately.",
            f"No year links {', '.join(apart)} to {survey.names[0]}.",
        )


def _unlinked(survey: Survey) -> list[str]:
    linked = np.arange(len(survey.names)) == 0
    for _ in survey.names:
        linked = survey.observed[survey.observed[:, linked].any(axis=1)].any(axis=0)
    return [name for name, joined in zip(survey.names, linked, strict=True) if not joined]


def of_fit(fit: TrendFit, window: Window) -> Iterator[Notice]:
    """Yield the warnings about a fit. `window` is the period of the user's criterion."""
    survey, projected = fit.survey, fit.survey.projected_share(window)
    last = survey.first_year + survey.last_observed
    if (backcast := survey.backcast_share(window)) > 1 / 3:
        observed = 100 * math.expm1(np.median(fit.log_change(Window(0, survey.last_observed))))
        yield warning(
            "",
            "mostly-backcast",
            "Much of the period lies before the data, where hammer assumes the same trend.",
            "Report the observed change too.",
            f"{backcast:.0%} is back-cast. The observed change from {survey.first_year} to {last} "
            f"is {observed:+.1f}%.",
        )
    if (
        survey.present is not None
        and survey.present - survey.last_observed > survey.generation_length
    ):
        yield warning(
            "",
            "stale-data",
            "The assessment year is more than one generation after the last observation.",
            to_type="Add recent data, or give an earlier assessment_year.",
            detail=f"The data end in {last}, and the assessment year is "
            f"{survey.first_year + survey.present}.",
        )
    if projected > 0.5 and window.end <= survey.past.end:
        yield warning(
            "",
            "mostly-projected",
            "The change depends more on a projection than on observations.",
            "Say this when you report the result, and add a longer series if one exists.",
            f"{projected:.0%} of the period is projected.",
        )
    if fit.at_ceiling > 0.25 and survey.projected_share(survey.past) > 0:
        yield warning(
            "",
            "projection-ceiling",
            "The size of the increase depends mostly on the assumed ceiling of the projection.",
            to_type="Try other values of projection.peak_share.",
            detail=f"{fit.at_ceiling:.0%} of the projections reach the ceiling.",
        )
    if distorted := [shift for shift in fit.shifts if shift.distorts]:
        # The user's own period is quoted if it is distorted, and otherwise the worst period.
        shift = max(distorted, key=lambda each: (each.window == window, each.size))
        start, end = (survey.first_year + year for year in shift.window)
        plain, corrected = (
            f"{100 * math.expm1(min(v, 600)):+.1f}%" for v in (shift.plain, shift.corrected)
        )
        if fit.corrected and fit.plain_to_date is None:
            corrected += " (this run)"
        else:
            plain += " (this run)"
        yield warning(
            "",
            "variance-correction",
            "JARA's variance correction distorts the change in this census.",
            "Use the correction only to match JARA.",
            f"From {start} to {end}, the change is {corrected} in place of {plain}.",
        )
    for name, series in fit.series.items():
        worst = int(np.nanargmax(np.abs(series.residuals)))
        if (factor := math.exp(abs(series.residuals[worst]))) > FAR_MISS:
            yield warning(
                "",
                "far-from-fit",
                "The model treats an extreme value as observation error, which could hide a real "
                "collapse.",
                "Check the value.",
                f"The fit differs from {name} in {survey.first_year + worst} by a factor of "
                f"{factor:.0f}.",
            )
