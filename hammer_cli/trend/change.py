"""Changes in abundance, read from trajectories that have a row for each year."""

from __future__ import annotations

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.trend.model import Survey, Window


def mean_rate(path: Array, survey: Survey) -> Array:
    """Return the mean yearly change in log abundance over the observed years."""
    return (path[survey.last_observed] - path[0]) / survey.last_observed


def log_level(path: Array, survey: Survey, year: int) -> Array:
    """Return log abundance in a year. A year before the data is back-cast at the mean rate."""
    if survey.present is None:  # JARA uses the median of three years.
        return np.sort(path[year - 1 : year + 2], axis=0)[1]
    return path[year] if year >= 0 else path[0] + year * mean_rate(path, survey)


def log_change_to_date(path: Array, survey: Survey) -> Array:
    """Return the change since the first observation. It uses single years under either window."""
    return path[survey.to_date.end] - path[0]


def log_change(path: Array, survey: Survey, window: Window) -> Array:
    return log_level(path, survey, window.end) - log_level(path, survey, window.start)
