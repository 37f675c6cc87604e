"""Fits of weight at length, and of litter size."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.specimens.estimates import Fit, Fitted, Refusal, clustered_covariance

FEWEST = 5


def fit_line(length: Array, y: Array, animal: Array | None = None) -> Fit:
    """Fit a line by least squares. The covariance is classical, or clustered by `animal`."""
    n = length.size
    if n < FEWEST:
        return Refusal(
            "too-few",
            f"The fit needs {FEWEST} animals that also have a length, but the table has {n}.",
        )
    if length.min() == length.max():
        return Refusal("lengths", "Every animal has the same length.")
    centre = length.mean()
    x = length - centre
    slope = x @ (y - y.mean()) / (x @ x)
    residuals = y - y.mean() - slope * x
    variance = residuals @ residuals / (n - 2)
    covariance = np.array([[x @ x / n + centre**2, -centre], [-centre, 1]]) * variance / (x @ x)
    if animal is not None:
        covariance = clustered_covariance(np.column_stack([np.ones(n), length]), residuals, animal)
    values = np.array([y.mean() - slope * centre, slope])
    return Fitted(("intercept", "slope"), values, covariance, math.sqrt(variance))


def fit_weight(length: Array, weight: Array, animal: Array | None = None) -> Fit:
    """Fit W = c L^d in logarithms. The coefficient c gives the mean weight and not the median."""
    line = fit_line(np.log(length), np.log(weight), animal)
    if isinstance(line, Refusal):
        return line
    intercept, d = line.values
    if not 1 < d < 6:
        return Refusal("runaway", f"The exponent d is {d:.3g}, but it should be close to 3.")
    values = np.array([math.exp(intercept + line.sigma**2 / 2), d])
    # c is far from normal: drawn as one, it puts a shark's weight at 0.5 to 1 of the truth.
    covariance = np.array([[np.nan, np.nan], [np.nan, line.covariance[1, 1]]])
    return replace(line, names=("c", "d"), values=values, covariance=covariance)


def fit_mean_litter(litter: Array, animal: Array | None = None) -> Fit:
    if litter.size < 2:
        return Refusal("too-few", f"The fit needs 2 litters, but the table has {litter.size}.")
    sd = float(litter.std(ddof=1))
    variance = np.array([[sd**2 / litter.size]])
    if animal is not None:
        variance = clustered_covariance(np.ones((litter.size, 1)), litter - litter.mean(), animal)
    return Fitted(("litter",), np.array([litter.mean()]), variance, sd)
