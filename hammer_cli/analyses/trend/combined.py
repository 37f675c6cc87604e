"""The regions combined into the rows `overall` and `global`.

`overall` is the change in the total number of animals, as in section 4.5 of the IUCN's Guidelines.
`global` is the mixture of the regions' distributions, as in Rigby et al. (2018).
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from hammer_cli.analyses.trend.rows import Period, WindowRow
from hammer_cli.analyses.trend.verdicts import (
    NO_JUDGEMENT,
    NO_PERIOD,
    Judgement,
    change_limits,
    judge,
    period_of,
    verdict_of,
)
from hammer_cli.core.arrays import Array, interval, stream
from hammer_cli.notices import Log
from hammer_cli.trend import categories
from hammer_cli.trend.categories import Change
from hammer_cli.trend.change import log_level
from hammer_cli.trend.fit import LOG_RANGE, TrendFit
from hammer_cli.trend.model import FULL, OVERALL, Assessment, Region, Window

OWN_STREAM = 1


def stated_draws(region: Region, number: int, n: int, seed: int) -> Change:
    """Draw the stated change of a region, or return None if the region has no data."""
    return region.change.draw(stream(seed, OWN_STREAM, number), n) if region.change else None


class Total:
    """The summed abundance of the regions at the start and at the end of each period.

    The first period is that of A1 and A2, the second is that of A3, and the others are those of A4.
    """

    def __init__(
        self, assessment: Assessment, regions: Sequence[Region], n: int, seed: int
    ) -> None:
        self.assessment, self.n, self.rng = assessment, n, stream(seed, OWN_STREAM)
        surveys = [region.survey for region in regions if region.survey]
        has_future = assessment.window == FULL and len(surveys) == len(regions)
        count = 2 + min(len(s.moving(assessment.until)) for s in surveys) if has_future else 1
        self.starts, self.ends = np.zeros((2, count, n))
        self.periods: list[list[Period]] = [[] for _ in range(count)]
        self.unknown_ratio = self.rng.random(n)
        self.extrapolated: dict[str, Array] = {}
        """The present size of each rising region whose change is mostly extrapolated."""

    def add_fit(self, region: Region, fit: TrendFit) -> None:
        survey, weight = fit.survey, region.weight or 0.0
        # All regions are fitted with one seed, so their draws are shuffled to be independent.
        order = self.rng.permutation(self.n)
        weighed_in = survey.past.end if self.assessment.weights_are_present else survey.past.start
        reference = log_level(fit.log_abundance, survey, weighed_in)

        def size(year: int) -> Array:
            relative = log_level(fit.log_abundance, survey, year) - reference
            return weight * np.exp(np.clip(relative[order], -LOG_RANGE, LOG_RANGE))

        windows: list[Window] = [survey.past, survey.future, *survey.moving(self.assessment.until)]
        for i, window in enumerate(windows[: len(self.periods)]):
            self.starts[i] += size(window.start)
            self.ends[i] += size(window.end)
            self.periods[i].append(period_of(survey, window))
        unseen = survey.projected_share(survey.past) + survey.backcast_share(survey.past)
        if unseen > 0.5 and np.median(fit.log_change(survey.past)) > 0:
            self.extrapolated[region.name] = size(survey.past.end)

    def add_change(self, region: Region, change: Change) -> None:
        """Add a stated change, or a region with no data. All regions with no data share a draw."""
        ratio = self.unknown_ratio if change is None else np.maximum(1 + change / 100, 1e-100)
        start = (region.weight or 0.0) / (ratio if self.assessment.weights_are_present else 1)
        self.starts[0] += start
        self.ends[0] += start * ratio

    def unsettled_change(self, period: int) -> Array:
        return 100 * (self.ends[period] / self.starts[period] - 1)

    def change(self, period: int) -> Array:
        return categories.settled(self.unsettled_change(period))

    def period(self, number: int) -> Period:
        """Return the years of a period, leaving out a year in which the regions differ."""
        starts = {period["start_year"] for period in self.periods[number]}
        ends = {period["end_year"] for period in self.periods[number]}
        return Period(
            start_year=starts.pop() if len(starts) == 1 else None,
            end_year=ends.pop() if len(ends) == 1 else None,
        )

    def windows(self) -> list[WindowRow]:
        return [
            WindowRow(
                region=OVERALL,
                **self.period(i),
                **change_limits(interval(self.change(i))),
                stock=self.assessment.id,
            )
            for i in range(2, len(self.periods))
        ]

    def judgements(self, worst: int | None) -> dict[str, Judgement]:
        """Judge the total change under each criterion.

        `worst` is the number of the chosen period of A4, or None if there is no A3 or A4.
        """
        numbers = {"A2": 0, "A1": 0} | ({} if worst is None else {"A3": 1, "A4": 2 + worst})
        judged = {
            c: judge(self.assessment, self.change(i), c, self.period(i)) for c, i in numbers.items()
        }
        return dict.fromkeys(categories.THRESHOLDS, NO_JUDGEMENT) | judged

    def warn_of_extrapolation(self, log: Log) -> None:
        for name, size in self.extrapolated.items():
            if (proportion := np.median(size / self.ends[0])) > 0.5:
                log.warn(
                    self.assessment.origin.part(name),
                    "overall-extrapolated",
                    "The overall change depends mostly on an extrapolated rise in one region.",
                    detail=f"This region has {proportion:.0%} of the present total.",
                    to_type="Compare with a run that gives this region a `change` of 0.",
                )


def mixture(
    assessment: Assessment, changes: Sequence[Change], criterion: str, period: Period = NO_PERIOD
) -> Judgement:
    weights = [region.weight or 0.0 for region in assessment.regions]
    own = [categories.probabilities(change, criterion) for change in changes]
    declines = [categories.share_declining(change) for change in changes]
    return Judgement(
        change_limits(categories.mixture_interval(changes, weights)),
        verdict_of(assessment, categories.weighted(own, weights)),
        period,
        categories.weighted_mean(declines, weights),
    )
