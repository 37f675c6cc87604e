"""A trend assessment: its regions, their series and their settings. Years count from 0 here."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.origin import Model

RELATIVE, CENSUS = "relative", "census"
GLOBAL = "global"
"""The name of the row that weights all regions."""
FEWEST_OBSERVATIONS = 3
RED_LIST_YEARS = 10
"""The Red List measures a decline over the longer of this and three generations."""


class Projection(NamedTuple):
    start: int = 0
    """The first of the years whose mean rate is projected; if negative, counted from the end."""
    stochastic: bool = False
    theta: float = 10.0
    peak_share: tuple[float, ...] = (0.25,)
    """The highest fitted abundance as a share of the ceiling: one value, or one a series."""
    peak_share_sd: float = 0.1
    peak_years: slice = slice(None)
    hard_ceiling: float | None = None


@dataclass(frozen=True, eq=False)
class Survey:
    """One region's series, and how they are to be fitted."""

    first_year: int
    names: tuple[str, ...]
    log_index: Array
    """Years by series, with NaN for a gap."""
    fixed_variance: Array
    """SE^2 + f^2, in the same shape."""
    zeros: Array
    """Where the table has a zero, for which `log_index` has a stand-in or a gap."""
    model: str
    generation_length: float
    generation_source: str
    minimum_years: int
    groups: tuple[int, ...] | None
    """Each series' estimated observation variance, numbered from 0; None if none is estimated."""
    process_sd: float | None
    """None if it is estimated."""
    block: int | None
    """The year out of which the first step of a time block is taken."""
    projection: Projection
    variance_correction: str
    """Of a census total: "auto", "always" or "never"."""

    @property
    def years(self) -> int:
        return len(self.log_index)

    @property
    def observed(self) -> Array:
        return ~np.isnan(self.log_index)

    @property
    def span(self) -> int:
        """The years between the windows' centres. As in JARA, one less than three generations."""
        return max(round(3 * self.generation_length) - 1, self.minimum_years)

    @property
    def at_minimum(self) -> bool:
        """Whether three generations are too short, so that the minimum sets the span."""
        return self.span >= round(3 * self.generation_length)

    @property
    def total_years(self) -> int:
        """Fitted and projected."""
        return max(self.span + 3, self.years + 1)

    @property
    def centres(self) -> tuple[int, int]:
        """Of the two three-year windows that are compared."""
        return self.total_years - self.span - 2, self.total_years - 2

    @property
    def projected_share(self) -> float:
        """How much of the time between the centres lies after the last observation."""
        first, last = self.centres
        return min(
            1, max(0, last - int(np.flatnonzero(self.observed.any(axis=1))[-1])) / (last - first)
        )

    @property
    def observed_share(self) -> float:
        """How many of the years after the first centre, up to the last, have an observation."""
        first, last = self.centres
        return int(self.observed[first + 1 : last + 1].any(axis=1).sum()) / (last - first)

    @property
    def group_count(self) -> int:
        return 0 if self.groups is None else max(self.groups) + 1

    @property
    def periods(self) -> Array:
        """Steps by mean rates: which rate each yearly step takes. A time block gives a second."""
        if self.block is None:
            return np.ones((self.years - 1, 1))
        after = np.arange(self.years - 1) >= self.block
        return np.column_stack([~after, after]).astype(float)

    def problem(self) -> str | None:
        """Why the data cannot determine a trend, or None if they can."""
        counts = self.observed.sum(axis=0)
        own_variance = self.groups is not None and self.group_count > 1
        for i, name in enumerate(self.names):
            alone = (
                own_variance and self.groups is not None and self.groups.count(self.groups[i]) == 1
            )
            least = FEWEST_OBSERVATIONS if alone else 2 if self.model == CENSUS else 1
            if counts[i] < least:
                has = f"too few observations ({counts[i]}; it needs {least})"
                return f"the series {name!r} has {has if counts[i] else 'no observations'}"
        if counts.max() < FEWEST_OBSERVATIONS:
            return f"has too few observations: some series needs at least {FEWEST_OBSERVATIONS}"
        if max(self.projection.start, self.projection.peak_years.start or 0) >= self.years:
            return "ends before the years that its projection is to be taken from"
        elapsed = np.vstack([np.zeros(self.periods.shape[1]), self.periods.cumsum(axis=0)])
        seen = [elapsed[column] - elapsed[column].mean(axis=0) for column in self.observed.T]
        trends = seen if self.model == CENSUS else [np.vstack(seen)]
        if any(np.linalg.matrix_rank(trend) < elapsed.shape[1] for trend in trends):
            return "has too few observations on one side of the time block to give it a rate"
        return None

    def without_last(self, count: int, keep_window: bool) -> Survey:
        """The survey as it stood some years earlier: shortened, or with those years blank."""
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
    """A trend file: regions, and the rules by which their changes become a status."""

    KIND = "trend"
    regions: tuple[Region, ...]
    criterion: str
    status_rule: str
    near_threatened: bool
