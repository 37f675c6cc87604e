"""A trend assessment: its regions, their series and their settings.

Years count from 0 here.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.core.distributions import Distribution, OneOf
from hammer_cli.errors import InputError, problem
from hammer_cli.limits import MAX_TREND_YEARS
from hammer_cli.notices import Notice, counted
from hammer_cli.origin import Model
from hammer_cli.trend.categories import EXTINCT

RELATIVE, CENSUS, AVERAGE = MODELS = ("relative", "census", "average")
FULL, JARA = WINDOWS = ("full", "jara")
OVERALL, GLOBAL = "overall", "global"
"""The rows that combine the regions, as the Guidelines do and as the assessment of 2018 did."""
FARTHEST = 100
"""The longest projection that the Guidelines allow, in years."""
FEWEST_OBSERVATIONS = 3
RED_LIST_YEARS = 10
"""The shortest period over which the Red List measures a decline."""


class Window(NamedTuple):
    """The two years between which a change is measured. A year before the data is negative."""

    start: int
    end: int


class Projection(NamedTuple):
    start: int = 0
    """The first of the years whose mean rate is projected. A negative one counts from the end."""
    stochastic: bool = False
    theta: float = 10.0
    peak_share: tuple[float, ...] = (0.25,)
    """The highest fitted abundance as a proportion of the ceiling, for all series or for each."""
    peak_share_sd: float = 0.1
    peak_years: slice = slice(None)
    hard_ceiling: float | None = None


@dataclass(frozen=True, eq=False)
class Survey:
    """One region's series, and how they are to be fitted."""

    first_year: int
    names: tuple[str, ...]
    log_index: Array
    """The log of the index, as years by series, with NaN for a gap."""
    fixed_variance: Array
    """Each observation's squared SE plus the squared fixed error."""
    zeros: Array
    """A mask of the table's zeros, for which `log_index` has a stand-in or a gap."""
    model: str
    generation_length: float
    generation_source: str
    minimum_years: int
    groups: tuple[int, ...] | None
    """The number, from 0, of each series' estimated observation variance. None if there is none."""
    process_sd: float | None
    """The fixed process SD, or None if it is estimated."""
    block: int | None
    """The year out of which the first step of a time block is taken."""
    projection: Projection
    variance_correction: str
    """When a census total gets JARA's variance correction: "always", "never" or "auto"."""
    resample: bool = True
    """Whether the model `average` resamples its series in each draw."""
    present: int | None = None
    """The assessment year, or None where the change is measured as JARA measures it."""

    @property
    def years(self) -> int:
        return len(self.log_index)

    @property
    def observed(self) -> Array:
        return ~np.isnan(self.log_index)

    @property
    def has_own_trends(self) -> bool:
        return self.model != RELATIVE

    @property
    def last_observed(self) -> int:
        return int(np.flatnonzero(self.observed.any(axis=1))[-1])

    @property
    def span(self) -> int:
        """Return the length of the period. JARA's period is a year short of three generations."""
        return max(round(3 * self.generation_length) - (self.present is None), self.minimum_years)

    @property
    def at_minimum(self) -> bool:
        """Return whether three generations are too short, so that the minimum sets the span."""
        return self.minimum_years > round(3 * self.generation_length) - (self.present is None)

    @property
    def total_years(self) -> int:
        """Return the number of fitted and projected years."""
        if self.present is None:
            return max(self.span + 3, self.years + 1)
        return max(self.future.end, self.years) + 1

    @property
    def past(self) -> Window:
        """Return the period of criteria A1 and A2.

        In JARA's window, each end is the middle year of three, whose median is used.
        """
        end = self.total_years - 2 if self.present is None else self.present
        return Window(end - self.span, end)

    @property
    def future(self) -> Window:
        """Return the period of criterion A3."""
        return Window(self.past.end, self.past.end + min(self.span, FARTHEST))

    @property
    def to_date(self) -> Window:
        """Return the period from the first observation to the present."""
        return Window(0, self.last_observed if self.present is None else self.present)

    def moving(self, until: int | None) -> list[Window]:
        """Return the periods of criterion A4, which include both the past and the future."""
        last = self.past.end + min(self.span - 1, FARTHEST)
        last = last if until is None else min(last, until - self.first_year)
        return [Window(end - self.span, end) for end in range(self.past.end + 1, last + 1)]

    def projected_share(self, window: Window) -> float:
        return min(1, max(0, window.end - self.last_observed) / (window.end - window.start))

    def backcast_share(self, window: Window) -> float:
        return max(0, -window.start) / (window.end - window.start)

    def observed_share(self, window: Window) -> float:
        """Return the proportion of the years after the start that have an observation."""
        rows = self.observed[max(window.start, 0) + 1 : window.end + 1]
        return int(rows.any(axis=1).sum()) / (window.end - window.start)

    def assessed_in(self, year: int) -> Survey:
        """Return the survey with an assessment year, and without blank years at its end."""
        rows = slice(self.last_observed + 1)
        return replace(
            self,
            log_index=self.log_index[rows],
            fixed_variance=self.fixed_variance[rows],
            zeros=self.zeros[rows],
            present=year - self.first_year,
        )

    @property
    def group_count(self) -> int:
        return 0 if self.groups is None else max(self.groups) + 1

    @property
    def periods(self) -> Array:
        """Return which mean rate each yearly step uses, as steps by rates.

        A time block adds a second rate.
        """
        if self.block is None:
            return np.ones((self.years - 1, 1))
        after = np.arange(self.years - 1) >= self.block
        return np.column_stack([~after, after]).astype(float)

    def problem(self) -> Notice | None:
        """Return the error of data that cannot determine a trend, or None if they can."""
        counts = self.observed.sum(axis=0)
        own_variance = self.groups is not None and self.group_count > 1
        for i, name in enumerate(self.names):
            alone = (
                own_variance and self.groups is not None and self.groups.count(self.groups[i]) == 1
            )
            least = FEWEST_OBSERVATIONS if alone else 2 if self.has_own_trends else 1
            if counts[i] < least:
                return problem(
                    "",
                    "too-few-observations",
                    f"The series {name!r} has {counted(counts[i], 'observation')}, but it needs "
                    f"at least {least}.",
                    "Add observations, or choose the other series with --series.",
                )
        if counts.max() < FEWEST_OBSERVATIONS:
            return problem(
                "",
                "too-few-observations",
                f"No series has {FEWEST_OBSERVATIONS} observations, which is the minimum for a "
                "trend.",
                "Add more years of data.",
            )
        if max(self.projection.start, self.projection.peak_years.start or 0) >= self.years:
            return problem(
                "",
                "projection-after-data",
                "The data end before the years on which the projection is based.",
                "Give earlier years in projection.rate_from or projection.peak_years.",
            )
        elapsed = np.vstack([np.zeros(self.periods.shape[1]), self.periods.cumsum(axis=0)])
        seen = [elapsed[column] - elapsed[column].mean(axis=0) for column in self.observed.T]
        trends = seen if self.has_own_trends else [np.vstack(seen)]
        if any(np.linalg.matrix_rank(trend) < elapsed.shape[1] for trend in trends):
            return problem(
                "",
                "time-block-too-short",
                "One side of the time block has too few observations to estimate its rate.",
                "Move time_block to another year, or remove it.",
            )
        return None

    def without_last(self, count: int, keep_window: bool) -> Survey:
        """Return the survey as it stood some years earlier: shortened, or with blank years."""
        log_index = self.log_index.copy()
        log_index[max(self.years - count, 0) :] = np.nan
        rows = slice(self.years if keep_window else max(self.years - count, 1))
        keep = np.flatnonzero(~np.isnan(log_index).all(axis=0) | (self.has_own_trends))
        keep = keep if keep.size else np.arange(1)
        groups = self.groups and np.unique(np.array(self.groups)[keep], return_inverse=True)[1]
        earlier = replace(
            self,
            names=tuple(self.names[i] for i in keep),
            log_index=log_index[rows, keep],
            fixed_variance=self.fixed_variance[rows, keep],
            zeros=self.zeros[rows, keep],
            groups=None if groups is None else tuple(map(int, groups)),
        )
        if self.present is None or not earlier.observed.any():
            return earlier
        present = self.present if keep_window else self.years - count - 1
        return earlier.assessed_in(self.first_year + present)


class Region(NamedTuple):
    name: str
    weight: float | None
    survey: Survey | None
    change: Distribution | None = None
    """A stated percentage change over the period, for a region with no survey."""

    @property
    def may_be_extinct(self) -> bool:
        """Return whether -100% is the stated change, or one of the stated choices."""
        if isinstance(self.change, OneOf):
            return self.change.low <= EXTINCT
        return self.change is not None and self.change.value <= EXTINCT


@dataclass(frozen=True, eq=False, repr=False)
class Assessment(Model):
    """A trend file: regions, and the rules by which their changes become a status."""

    KIND = "trend"
    regions: tuple[Region, ...]
    criterion: str
    status_rule: str
    near_threatened: bool
    window: str = FULL
    assessment_year: int | None = None
    until: int | None = None
    weights_are_present: bool = False
    """Whether the weights are sizes in the assessment year, and not at the start."""

    @property
    def present(self) -> int | None:
        """Return the assessment year, which by default is the last year with an observation."""
        if self.window == JARA or self.assessment_year is not None:
            return self.assessment_year
        surveys = (region.survey for region in self.regions if region.survey)
        return max((s.first_year + s.last_observed for s in surveys), default=None)

    def _check_present_weights(self) -> None:
        for number, region in enumerate(self.regions):
            if self.weights_are_present and region.may_be_extinct:
                raise self.origin.error(
                    f"regions.{number}.change",
                    "keys-conflict",
                    f"With a change of -100%, the region {region.name} has no animals left, so a "
                    "present weight cannot give its earlier size.",
                    "Give the weights at the start of the period, with `weights_at: start`.",
                )

    def assessed_regions(self) -> list[Region]:
        """Check the settings of the period, and return the regions with their assessment year."""
        error, year = self.origin.error, self.present
        self._check_present_weights()
        if self.window == JARA:
            if year is not None or self.until is not None or self.criterion not in ("A1", "A2"):
                message = "JARA's window has no assessment year, and no criteria A3 and A4."
                raise error("window", "keys-conflict", message, "Use the default window, full.")
            return list(self.regions)
        if self.until is not None and year is not None and self.until <= year:
            message = f"The year {self.until} is not after the assessment year, {year}."
            raise error("until", "out-of-range", message, "Give a later year.")
        regions = []
        for region in self.regions:
            if region.survey and year is not None:
                first, last = region.survey.first_year, region.survey.first_year + MAX_TREND_YEARS
                if not first <= year <= last:
                    message = (
                        f"The assessment year is {year}, but the data of {region.name} start in "
                        f"{first}."
                    )
                    raise error(
                        "assessment_year",
                        "out-of-range",
                        message,
                        f"Give a year from {first} to {last}.",
                    )
                region = region._replace(survey=region.survey.assessed_in(year))
                if region.survey and (notice := region.survey.problem()):
                    raise InputError(notice.about(self.origin.part(region.name)))
            regions.append(region)
        return regions
