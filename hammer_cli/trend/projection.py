"""A fitted trend, carried forward beyond its last observation."""

from __future__ import annotations

import math

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.core.distributions import draw_truncated_normal
from hammer_cli.trend.gaussian import State
from hammer_cli.trend.model import Survey
from hammer_cli.trend.relative import BOUND

LAST_STEP_SD = 0.01
NEAR_CEILING = 0.2
"""The log distance from its ceiling within which a draw counts as held back."""


def project(
    survey: Survey, state: State, sigma: Array, series: int, rng: np.random.Generator
) -> tuple[Array, Array]:
    """Return mu for fitted and projected years, and the projections that the ceiling holds back."""
    settings, years, trend = survey.projection, survey.years, state.trend

    def noise() -> Array:
        if survey.has_own_trends:
            return sigma * rng.standard_normal(sigma.size)
        return draw_truncated_normal(rng, np.zeros(sigma.size), sigma, -BOUND, BOUND)

    # The mean of the fitted steps already holds -sigma^2/2, so the noise adds none.
    wobble = noise() if settings.stochastic else rng.normal(0, LAST_STEP_SD, sigma.size)
    window = trend[settings.start :]
    rate = (window[-1] - window[0] + state.rates[-1] + wobble) / len(window)
    if settings.hard_ceiling is None:
        share = settings.peak_share[series % len(settings.peak_share)]
        log_share = rng.normal(math.log(share), settings.peak_share_sd, sigma.size)
        ceiling = trend[settings.peak_years].max(axis=0) - log_share
    else:
        ceiling = trend[:-1].max(axis=0) + math.log(settings.hard_ceiling)

    path = np.empty((survey.total_years, sigma.size))
    path[:years] = trend
    hard = settings.hard_ceiling is not None
    for t in range(years, len(path)):
        room = ceiling - path[t - 1]
        path[t] = path[t - 1] + (rate * (room >= 0) if hard else _step(rate, room, settings.theta))
        if settings.stochastic:
            path[t] += noise()
    return path, (rate > 0) & (ceiling - path[last_judged(survey)] < NEAR_CEILING)


def last_judged(survey: Survey) -> int:
    """Return the year in which the effect of the ceiling is judged."""
    return survey.total_years - 1 if survey.present is None else survey.present


def _step(rate: Array, room: Array, theta: float) -> Array:
    """Return a step of theta-logistic growth that never crosses the ceiling.

    Left to itself the equation overshoots once rate times theta passes 1, and a fast-growing draw
    then crashes to nothing. A declining draw above the ceiling would likewise explode.
    """
    step = -rate * np.expm1(np.minimum(-theta * room, 50))
    if room.min() >= 0:  # A shortcut for the usual case, which halves the time.
        return np.minimum(step, room)
    growing = np.where(room >= 0, np.minimum(step, room), np.maximum(step, room))
    return np.where(rate > 0, growing, np.where(room >= 0, step, rate))
