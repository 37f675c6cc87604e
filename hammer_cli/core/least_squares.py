"""Least squares within bounds, for a few parameters (Levenberg-Marquardt).

scipy's would do, but importing it takes several times as long as the whole of `hammer fit`.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from hammer_cli.core.arrays import Array

TOLERANCE = 1e-14
MOST_STEPS = 5000


def bounded_least_squares(
    residuals: Callable[[Array], Array],
    jacobian: Callable[[Array], Array],
    start: Array,
    low: Array,
    high: Array,
) -> Array | None:
    """Minimise the sum of squares, or return None if the search fails.

    The parameters should have one scale.
    """
    point, errors, damping = start, residuals(start), 1e-6
    for _ in range(MOST_STEPS):
        slopes = jacobian(point)
        gradient, curvature = slopes.T @ errors, slopes.T @ slopes
        free = ~(((point <= low) & (gradient > 0)) | ((point >= high) & (gradient < 0)))
        if not gradient[free].any():
            return point
        ridge = np.eye(free.sum()) * curvature.trace()
        cost = errors @ errors
        while True:
            step = np.zeros(point.size)
            damped = curvature[np.ix_(free, free)] + damping * ridge
            step[free] = np.linalg.solve(damped, -gradient[free])
            if np.abs(step).max() < TOLERANCE:
                return point
            trial = np.clip(point + step, low, high)
            step, trial_errors = trial - point, residuals(trial)
            if (gain := cost - trial_errors @ trial_errors) > 0:
                break
            damping *= 10
        if gain < TOLERANCE * cost and damping < 1e-12:
            return trial
        # A step that gains far less than a linear model would has overshot.
        trusted = gain > -0.25 * step @ (2 * gradient + curvature @ step)
        damping = max(damping / 5 if trusted else damping * 3, 1e-15)
        point, errors = trial, trial_errors
    return None
