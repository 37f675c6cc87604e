"""This module covers a trend assessment: its regions, their series and their settings.

Years count from 0 here.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.errors import problem
from hammer_cli.notices import Notice, counted
from hammer_cli.origin import Model

RELATIVE, CENSUS = "relative", "census"
GLOBAL = "global"
"""`GLOBAL` gives the name of the row that weights all regions."""
FEWEST_OBSERVATIONS = 3
RED_LIST_YEARS = 10
"""The Red List measures a decline over the longer of this and three generations."""


class Projection(NamedTuple):
    start: int = 0
    """`start` gives the first of the years whose mean rate is projected; if negative, counted from
    the end.
    """
    stochastic: bool = False
    theta: float = 10.0
    peak_share: tuple[float, ...] = (0.25,)
    """`peak_share` gives the highest fitted abundance as a proportion of the ceiling: one value, or
    one a series.
    """
    peak_share_sd: float = 0.1
    peak_years: slice = slice(None)
    hard_ceiling: float | None = None


@dataclass(frozen=True, eq=False)
class Survey:
    """This class describes one region's series, and how they are to be fitted."""

    first_year: int
    names: tuple[str, ...]
    log_index: Array
    """The log index is years by series, with NaN for a gap."""
    fixed_variance: Array
    """The fixed variance of each observation is its squared SE plus the squared fixed error."""
    zeros: Array
    """`zeros` says where the table has a zero, for which `log_index` has a stand-in or a gap."""
    model: str
    generation_length: float
    generation_source: str
    minimum_years: int
    groups: tuple[int, ...] | None
    """`groups` gives each series' estimated observation variance, numbered from 0; None if none is
    estimated.
    """
    process_sd: float | None
    """The process SD is None if it is estimated."""
    block: int | None
    """`block` gives the year out of which the first step of a time block is taken."""
    projection: Projection
    variance_correction: str
    """A census total gets JARA's variance correction "always", "never" or by the rule "auto"."""

    @property
    def years(self) -> int:
        return len(self.log_index)

    @property
    def observed(self) -> Array:
        return ~np.isnan(self.log_index)

    @property
    def span(self) -> int:
        """Return the years between the windows' centres.

        As in JARA, one less than three generations.
        """
        return max(round(3 * self.generation_length) - 1, self.minimum_years)

    @property
    def at_minimum(self) -> bool:
        """Return whether three generations are too short, so that the minimum sets the span."""
        return self.span >= round(3 * self.generation_length)

    @property
    def total_years(self) -> int:
        """Return the number of fitted and projected years."""
        return max(self.span + 3, self.years + 1)

    @property
    def centres(self) -> tuple[int, int]:
        """Return the centres of the two three-year windows that are compared."""
        return self.total_years - self.span - 2, self.total_years - 2

    @property
    def projected_share(self) -> float:
        """Return how much of the time between the centres lies after the last observation."""
        first, last = self.centres
        return min(
            1, max(0, last - int(np.flatnonzero(self.observed.any(axis=1))[-1])) / (last - first)
        )

    @property
    def observed_share(self) -> float:
        """Return how many of the years after the first centre, up to the last, have an
        observation.
        """
        first, last = self.centres
        return int(self.observed[first + 1 : last + 1].any(axis=1).sum()) / (last - first)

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
            least = FEWEST_OBSERVATIONS if alone else 2 if self.model == CENSUS else 1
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
        trends = seen if self.model == CENSUS else [np.vstack(seen)]
        if any(np.linalg.matrix_rank(trend) < elapsed.shape[1] for trend in trends):
            return problem(
                "",
                "time-block-too-short",
                "One side of the time block has too few observations to estimate its rate.",
                "Move time_block to another year, or remove it.",
            )
        return None

    def without_last(self, count: int, keep_window: bool) -> Survey:
        """Return the survey as it stood some years earlier: shortened, or with those years
        blank.
        """
        log_index = self.log_index.copy()
        log_index[max(self.years - count, 0) :] = np.nan
        rows = slice(self.years if keep_window else max(self.years - count, 1))
        keep = np.flatnonzero(~np.isnan(log_index).all(axis=0) | (self.model == CENSUS))
        keep = keep if keep.size else np.arange(1)
        groups = self.groups and np.unique(np.array(self.groups)[keep], return_inverse=True)[1]
        return replace(
            self,
            names=tuple(self.names[i] for i in keep),
            log_index=log_index[rows, keep],
            fixed_variance=self.fixed_variance[rows, keep],
            zeros=self.zeros[rows, keep],
            groups=None if groups is None else tuple(map(int, groups)),
        )


class Region(NamedTuple):
    name: str
    weight: float | None
    survey: Survey | None


@dataclass(frozen=True, eq=False, repr=False)
class Assessment(Model):
    """This class describes a trend file: regions, and the rules by which their changes become a
    status.
    """

    KIND = "trend"
    regions: tuple[Region, ...]
    criterion: str
    status_rule: str
    near_threatened: bool
