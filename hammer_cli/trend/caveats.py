"""Features of the data, or of a fit, that make a confident-looking trend untrustworthy."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from hammer_cli.trend.fit import TrendFit
from hammer_cli.trend.model import CENSUS, Survey

LONG_GAP = 10
FAR_MISS = 4


def of_data(survey: Survey) -> Iterator[str]:
    seen = survey.first_year + np.flatnonzero(survey.observed.any(axis=1))
    for before, after in pairwise(seen):
        if after - before > LONG_GAP:
            yield f"nothing is observed between {before} and {after}; check those years"
    for name, column in zip(survey.names, survey.observed.T, strict=True):
        years = survey.first_year + np.flatnonzero(column)
        unseen = max(years[0] - seen[0], seen[-1] - years[-1])
        if years.size == 1:
            yield f"{name} has one observation, which says nothing about the trend"
        elif survey.model == CENSUS and unseen > max(5, survey.years / 3):
            yield (
                f"{name} is counted only from {years[0]} to {years[-1]}, so its part of the total "
                "in other years is the model's guess"
            )
    if survey.model != CENSUS and (apart := _unlinked(survey)):
        yield (
            f"no shared year links {', '.join(apart)} to {survey.names[0]}, so a real change "
            "between their periods would be taken for a difference in catchability"
        )


def _unlinked(survey: Survey) -> list[str]:
    linked = np.arange(len(survey.names)) == 0
    for _ in survey.names:
        linked = survey.observed[survey.observed[:, linked].any(axis=1)].any(axis=0)
    return [name for name, joined in zip(survey.names, linked, strict=True) if not joined]


def of_fit(fit: TrendFit) -> Iterator[str]:
    survey = fit.survey
    if survey.projected_share > 0.5:
        yield f"{survey.projected_share:.0%} of the period compared is projected, not observed"
    if fit.at_ceiling > 0.25 and survey.projected_share > 0:
        yield (
            f"{fit.at_ceiling:.0%} of projections reach their ceiling, so the size of an increase "
            "rests on that assumption more than on the data"
        )
    if fit.distorted_change is not None:
        plain, corrected = (f"{100 * math.expm1(min(v, 600)):+.1f}%" for v in fit.distorted_change)
        used = "is kept, as the file asks" if fit.corrected else "is left out"
        yield (
            f"JARA's variance correction turns a median change of {plain} into {corrected}, only "
            f"because some counts are uncertain; it {used}"
        )
    for name, series in fit.series.items():
        worst = int(np.nanargmax(np.abs(series.residuals)))
        if (factor := math.exp(abs(series.residuals[worst]))) > FAR_MISS:
            yield (
                f"the fit misses {name} in {survey.first_year + worst} by a factor of "
                f"{factor:.0f}, as observation error; a real collapse would be understated"
            )
