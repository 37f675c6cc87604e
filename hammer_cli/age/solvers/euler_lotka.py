"""The Euler-Lotka equation, sum of l_x m_x exp(-r x) = 1, for many draws at once.

The logarithm of the sum is convex and falls with r. A Newton step from anywhere therefore lands
at or below the root, and every later step climbs towards it.
"""

import numpy as np

from hammer_cli.age.life_table import LifeTable
from hammer_cli.age.solvers.base import Method, unlimited_life_rate
from hammer_cli.core.arrays import Array
from hammer_cli.errors import not_converged

# Newton's method squares its error, so the point after a step this small is good to 1e-13.
LAST_STEP = 3e-7


def growth_rate(maternity: Array) -> Array:
    """Return r for each column of l_x m_x, whose row 0 is zero. NaN for a column with no births."""
    left, columns = np.arange(maternity.shape[1]), maternity
    with np.errstate(all="ignore"):
        r, spread = _first_guess(maternity)
        for number in range(12):
            total, moment = discounted(columns, r[left])
            step = np.log(total) * (total / moment)
            if number == 0:
                step = curved_step(step, r, spread)
            r[left] += np.where(np.isfinite(moment), step, np.nan)
            moving = np.abs(step) > LAST_STEP
            if not moving.any():
                break
            if moving.mean() < 0.3:  # gathering columns costs about as much as a step
                left, columns = left[moving], columns.compress(moving, axis=1)
        else:
            r[left] = np.nan
    failed = np.flatnonzero(~np.isfinite(r))
    if failed.size:
        r[failed] = _in_logarithms(maternity[:, failed])
    return r


def discounted(maternity: Array, r: Array) -> tuple[Array, Array]:
    """Return the sums of l_x m_x exp(-r x) and of x l_x m_x exp(-r x), by Horner's rule."""
    discount = np.exp(-r)
    total, slope = np.zeros_like(r), np.zeros_like(r)
    for row in maternity[::-1]:
        slope *= discount
        slope += total
        total *= discount
        total += row
    return total, slope * discount


def mean_parent_age(maternity: Array, r: Array) -> Array:
    """Return Abar, the sum of x l_x m_x exp(-r x)."""
    with np.errstate(all="ignore"):
        mean = discounted(maternity, r)[1]
    far = np.flatnonzero(np.isfinite(r) & ~np.isfinite(mean))
    mean[far] = np.arange(len(maternity)) @ parent_shares(maternity[:, far], r[far])
    return mean


def parent_shares(maternity: Array, r: Array) -> Array:
    """Return l_x m_x exp(-r x): each age's share of the births in the stable population."""
    with np.errstate(divide="ignore"):
        return np.exp(np.log(maternity) - np.arange(len(maternity))[:, None] * r)


def largest_term_rate(maternity: Array) -> Array:
    """Return the r at which the largest single term is 1. The root lies above it, by under ln 2."""
    with np.errstate(divide="ignore"):
        return (np.log(maternity[1:]) / np.arange(1, len(maternity))[:, None]).max(axis=0)


def curved_step(step: Array, rate: Array, spread: Array) -> Array:
    """Correct a Newton step for the curvature of a gamma curve, which usually saves one step."""
    return step * (1 + np.clip(step * spread / (2 + 2 * rate * spread), -0.5, 0.5))


def _first_guess(maternity: Array) -> tuple[Array, Array]:
    """Return the r and the scale of a gamma curve with the same R0, mean and variance."""
    age = np.arange(float(len(maternity)))
    r0, first, second = (np.einsum("x,xd->d", age**power, maternity) for power in range(3))
    mean = first / r0
    spread = np.maximum(second / first - mean, 1e-6)  # variance over mean
    return np.expm1(np.log(r0) * spread / mean) / spread, spread


def _in_logarithms(maternity: Array) -> Array:
    """Solve for r in logarithms, which is slower but works where Horner's rule overflows."""
    r = np.full(maternity.shape[1], np.nan)
    if len(maternity) < 2:
        return r
    start = largest_term_rate(maternity)
    left = np.flatnonzero(np.isfinite(start))
    r[left] = start[left]
    age = np.arange(len(maternity))[:, None]
    for _ in range(200):
        shares = parent_shares(maternity[:, left], r[left])
        total = shares.sum(axis=0)
        step = np.log(total) * total / (age * shares).sum(axis=0)
        r[left] += step
        left = left[np.abs(step) > LAST_STEP]
        if left.size == 0:
            return r
    raise not_converged("rmax by the Euler-Lotka equation")


def growth_rate_with_tail(maternity: Array, births: Array, survival: Array) -> Array:
    """Return r where `births`, a part of the last row, go on for ever at a yearly survival."""
    r, last = growth_rate(maternity), len(maternity) - 1
    rows = np.flatnonzero((births > 0) & (survival > 0))
    maternity, births, mortality = maternity[:, rows], births[rows], -np.log(survival[rows])
    # The ages up to the last alone, and the tail alone, each give an r below the root.
    below = np.fmax(
        r[rows],
        unlimited_life_rate(np.full(rows.size, last + 1.0), mortality, births * survival[rows]),
    )
    with np.errstate(all="ignore"):
        for _ in range(200):
            total, moment = discounted(maternity, below)
            beyond = 1 / np.expm1(below + mortality)
            tail = births * np.exp(-below * last) * beyond
            step = np.log(total + tail) * (total + tail) / (moment + tail * (last + 1 + beyond))
            # Only rounding can make a step negative or undefined, right beside the pole at -M.
            step = np.where(np.isfinite(step), np.maximum(step, 0), 0)
            below += step
            if not (step > np.maximum(LAST_STEP / (1 + np.abs(beyond)), 1e-14)).any():
                r[rows] = below
                return r
    raise not_converged("rmax by the Euler-Lotka equation")


def solve(table: LifeTable) -> Array:
    table = table.from_laying()
    if table.plus_group:
        return growth_rate_with_tail(table.maternity, table.maternity[-1], table.survival[-1])
    return growth_rate(table.maternity)


METHOD = Method("Euler-Lotka", "Lotka 1907", lambda rates: solve(rates.table), allows_delay=True)
