"""The test of whether JARA's variance correction distorts the total of a census.

JARA takes half the posterior variance off each log count before it sums them. That variance grows
through a projection or a gap, so the correction can turn a rising census into a collapse.
"""

from __future__ import annotations

from typing import NamedTuple

from hammer_cli.core.arrays import Array, interval
from hammer_cli.trend.change import log_change, log_change_to_date
from hammer_cli.trend.model import Survey, Window

HARMLESS = 0.05
"""The most that the correction may move a median log change. JARA's examples move by under 0.03."""
HARMLESS_IN_JARA_PERIOD = 0.1
"""The limit for JARA's period, whose purpose is to agree with JARA and with earlier releases."""


class Shift(NamedTuple):
    """The median log change over one period, without and with the correction."""

    window: Window
    plain: float
    corrected: float
    limit: float = HARMLESS

    @property
    def size(self) -> float:
        return abs(self.plain - self.corrected)

    @property
    def distorts(self) -> bool:
        return self.size >= self.limit


def shifts(survey: Survey, plain: Array, corrected: Array) -> list[Shift]:
    """Return the shift in each reported period. A2 comes first, and the change to date last."""
    totals = (plain, corrected)
    if survey.present is None:
        windows, limit = [survey.past], HARMLESS_IN_JARA_PERIOD
    else:
        windows, limit = [survey.past, survey.future, *survey.moving(None)], HARMLESS
    found = []
    for window in windows:
        first, second = (interval(log_change(path, survey, window)).median for path in totals)
        found.append(Shift(window, first, second, limit))
    first, second = (interval(log_change_to_date(path, survey)).median for path in totals)
    return [*found, Shift(survey.to_date, first, second)]
