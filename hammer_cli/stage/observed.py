"""The observed trend, as a rate on the log scale and as the article's linear slope."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.core.roots import rising_root


class Slope(NamedTuple):
    value: float
    se: float


class ObservedTrend(NamedTuple):
    log: Slope
    """The slope of the log of the index, which is compared with ln(lambda)."""
    linear: Slope
    """The slope of the index divided by its first value, which the article's filter uses."""
    reconstructed: bool


def regression(x: Array, y: Array, intercepts: int = 1) -> tuple[Array, Array]:
    """Return the least-squares slope and its SE, for each column of y."""
    x, y = x - x.mean(), y - y.mean(axis=0)
    slope = x @ y / (x @ x)
    misfit = ((y - np.multiply.outer(x, slope)) ** 2).sum(axis=0)
    return slope, np.sqrt(misfit / (x.size - 1 - intercepts) / (x @ x))


def from_counts(years: Array, counts: Array) -> tuple[Slope, Slope]:
    """Fit a log slope with an intercept for each series, and the article's slope of their mean."""
    seen = ~np.isnan(counts)
    x = np.concatenate([years[rows] - years[rows].mean() for rows in seen.T])
    logs = np.log(counts)
    y = (logs - np.nanmean(logs, axis=0)).T[seen.T]
    some = seen.any(axis=1)
    mean = np.nanmean(counts[some], axis=1)
    slopes = regression(x, y, counts.shape[1]), regression(years[some] * 1.0, mean / mean[0] - 1)
    return Slope(*map(float, slopes[0])), Slope(*map(float, slopes[1]))


def to_linear(log: Slope, years: int) -> Slope:
    """Return the line through an exponential that starts at 1, with a delta-method SE."""
    slope, derivative = _line_through(np.array([log.value]), years)
    return Slope(float(slope[0]), log.se * abs(float(derivative[0])))


def to_log(linear: Slope, years: int) -> Slope | None:
    """Convert a linear slope to a log slope, or return None if no exponential falls so steeply.

    A collapse is flat too, so most negative slopes have two rates. This is the slower.
    """
    grid = np.linspace(-12 / years, 0, 2001)
    steepest = grid[_line_through(grid, years)[0].argmin()]
    if linear.value <= _line_through(np.array([steepest]), years)[0][0]:
        return None
    start, end = np.array([steepest]), np.array([1 / years])
    rate = rising_root(lambda r, _: _line_through(r, years)[0] - linear.value, start, end)
    log_slope = Slope(float(rate[0]), linear.se / abs(float(_line_through(rate, years)[1][0])))
    return log_slope if math.isfinite(log_slope.se) else None


def _line_through(rates: Array, years: int) -> tuple[Array, Array]:
    """Return the slope of exp(r t) over that many years, and its derivative in r."""
    t = np.arange(float(years))
    curve = np.exp(np.minimum(np.outer(t, rates), 300))
    return regression(t, curve)[0], regression(t, t[:, None] * curve)[0]
