"""How well the trend fits each series."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from hammer_cli.core.arrays import Array, interval
from hammer_cli.trend.model import Survey

MOST_DRAWS = 4000
"""The most draws, evenly spaced, that a summary of one series uses."""


class SeriesFit(NamedTuple):
    log_fitted: Array
    """Each year's median and 95% limits, on the log scale of the series."""
    log_q: float
    residuals: Array
    """The log residuals by year, with NaN for a gap."""
    predictive_p: float
    estimated_variance: float
    """The median of the estimated part of the observation variance."""


def series_fit(
    survey: Survey, i: int, trend: Array, log_q: Array, estimated: Array, rng: np.random.Generator
) -> SeriesFit:
    some = slice(None, None, -(-log_q.size // MOST_DRAWS))
    median_q = interval(log_q).median
    trend, seen, y = trend[:, some], survey.observed[:, i], survey.log_index[:, i]
    fitted = np.array([interval(year) for year in trend]) + median_q
    # JARA's discrepancy divides by the SD, not by the variance.
    sd = np.sqrt(survey.fixed_variance[seen, i, None] + estimated[some])
    simulated = log_q[some] - median_q + sd * rng.standard_normal(sd.shape)
    actual = y[seen, None] - trend[seen] - median_q
    worse = ((simulated**2 - actual**2) / sd).sum(axis=0) > 0
    return SeriesFit(
        fitted, median_q, y - fitted[:, 0], float(worse.mean()), interval(estimated[some]).median
    )


def rmse(residuals: Array) -> float:
    """Return the root mean square error of the log residuals, in percent."""
    return (
        100 * math.sqrt((residuals**2).sum() / (len(residuals) - 1))
        if len(residuals) > 1
        else math.nan
    )


def runs_test(residuals: Array) -> float:
    """Return the one-sided p of so few runs of one sign, by the normal approximation."""
    signs = residuals[residuals != 0] > 0
    count, product = signs.size, 2 * int(signs.sum()) * int((~signs).sum())
    if count < 3:
        return math.nan
    if product == 0:
        return 0.001  # JARA's value where all signs agree
    runs = 1 + np.count_nonzero(np.diff(signs))
    variance = product * (product - count) / (count**2 * (count - 1))
    return math.erfc(-(runs - 1 - product / count) / math.sqrt(2 * variance)) / 2


def control_limit(residuals: Array) -> float:
    """Return three sigma, from the moving range without its outliers."""
    ranges = np.abs(np.diff(residuals))
    if not ranges.any():
        return math.nan
    return 3 * float(ranges[ranges < 3.267 * ranges.mean()].mean()) / 1.128
