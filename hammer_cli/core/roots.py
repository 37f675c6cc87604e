"""Roots of many one-dimensional equations at once."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.errors import not_converged

Equation = Callable[[Array, Array], Array]
"""A function f(x, rows) that gives the values at x of the equations numbered `rows`."""


def rising_root(f: Equation, low: Array, high: Array, tolerance: float = 1e-14) -> Array:
    """Return where each function crosses zero from below, searching outwards from [low, high].

    The method is that of Chandrupatla (1997): inverse quadratic interpolation where it is safe,
    else bisection. Each root is independent of the others. NaN marks a function with no crossing.
    """
    x1, f1, x2, f2 = _bracket(f, low.astype(float), high.astype(float))
    roots = np.where(f1 == 0, x1, np.nan)
    rows = np.flatnonzero((f1 < 0) & (f2 >= 0))
    x1, f1, x2, f2 = x1[rows], f1[rows], x2[rows], f2[rows]
    step = np.full(rows.size, 0.5)
    for _ in range(300):
        if rows.size == 0:
            return roots
        x = x1 + step * (x2 - x1)
        fx = f(x, rows)
        same = (fx < 0) == (f1 < 0)
        x3, f3 = np.where(same, x1, x2), np.where(same, f1, f2)
        x2, f2 = np.where(same, x2, x1), np.where(same, f2, f1)
        x1, f1 = x, fx
        with np.errstate(all="ignore"):
            least = tolerance * (1 + np.abs(x1)) / np.abs(x2 - x1)
            step = np.clip(_interpolate(x1, f1, x2, f2, x3, f3), least, 1 - least)
        done = (least > 0.5) | (f1 == 0)
        if done.any():
            roots[rows[done]] = np.where(np.abs(f1) < np.abs(f2), x1, x2)[done]
            left = np.flatnonzero(~done)
            rows, x1, f1, x2, f2, step = (a[left] for a in (rows, x1, f1, x2, f2, step))
    raise not_converged("the root of an equation")


def _interpolate(x1: Array, f1: Array, x2: Array, f2: Array, x3: Array, f3: Array) -> Array:
    """Return the next point, as a proportion of the way from x1 to x2."""
    position, height = (x1 - x2) / (x3 - x2), (f1 - f2) / (f3 - f2)
    safe = (height**2 < position) & ((1 - height) ** 2 < 1 - position)
    step = f1 / (f2 - f3) * (f3 / (f2 - f1) - (x3 - x1) / (x2 - x1) * f2 / (f3 - f1))
    return np.where(safe, step, 0.5)


def _bracket(f: Equation, low: Array, high: Array) -> tuple[Array, Array, Array, Array]:
    everything = np.arange(low.size)
    f_low, f_high = f(low, everything), f(high, everything)
    for _ in range(40):
        down, up = np.flatnonzero(f_low > 0), np.flatnonzero(f_high < 0)
        if down.size == 0 and up.size == 0:
            break
        width = 2 * (high - low)
        high[down], f_high[down] = low[down], f_low[down]
        low[up], f_low[up] = high[up], f_high[up]
        low[down] -= width[down]
        high[up] += width[up]
        f_low[down], f_high[up] = f(low[down], down), f(high[up], up)
    return low, f_low, high, f_high


def geometric_sum(log_ratio: Array, terms: Array | float) -> Array:
    """Return (1 - u^terms)/(1 - u) for u = exp(log_ratio), with its limit `terms` at u = 1."""
    with np.errstate(all="ignore"):
        return np.where(log_ratio == 0, terms, np.expm1(terms * log_ratio) / np.expm1(log_ratio))
