"""The quantities of Table 8 of Cortés (2022), from a life table and its growth rate."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from hammer_cli.age.life_table import LifeTable
from hammer_cli.age.solvers.euler_lotka import mean_parent_age
from hammer_cli.age.stock import Stock
from hammer_cli.core.arrays import Array, finite_or_nan
from hammer_cli.core.roots import rising_root

TABLE_8 = ("rmax", "generation_time", "r0", "s0", "steepness", "spr_mer", "inflection", "m")
FURTHER = ("lambda", "alpha_hat", "shape", "generation_time_r0", "generation_time_cohort")


def measure(table: LifeTable, r: Array) -> dict[str, Array]:
    """Return the few quantities that need the life table. `derive` gives the rest from these."""
    r0 = table.r0
    return {
        "rmax": r,
        "generation_time": stable_generation_time(table, r),
        "r0": r0,
        "s0": table.survival[0],
        "m": table.mean_mortality,
        "generation_time_cohort": cohort_generation_time(table, r0),
    }


def stable_generation_time(table: LifeTable, r: Array) -> Array:
    """Return the mean age of mothers in the stable population, when their young are born."""
    table = table.from_laying()
    mean_age = mean_parent_age(table.maternity, r)
    if table.plus_group:
        with np.errstate(all="ignore"):
            last, beyond = table.age[-1, 0], table.years_beyond(r)
            tail = table.maternity[-1] * np.exp(-r * last) * beyond * (last + 1 + beyond)
            mean_age += np.where(table.maternity[-1] > 0, tail, 0)
    return mean_age


def cohort_generation_time(table: LifeTable, r0: Array) -> Array:
    """Return the mean age at which one cohort's pups are born."""
    table = table.from_laying()
    with np.errstate(all="ignore"):
        ages = np.einsum("x,xd->d", table.age[:, 0], table.maternity)
        if table.plus_group:
            last, beyond = table.age[-1, 0], table.years_beyond()
            ages += table.maternity[-1] * beyond * (last + 1 + beyond)
        return ages / r0


def derive(stock: Stock, measured: Mapping[str, Array], name: str) -> Array:
    """Return any quantity by name, with NaN where it is undefined."""
    if name in measured:
        return measured[name]
    r, r0 = measured["rmax"], measured["r0"]
    with np.errstate(all="ignore"):
        if name == "lambda":
            return finite_or_nan(np.exp(r))
        if name == "generation_time_r0":
            # ln(R0)/r tends to the mean age of parents as r tends to 0.
            return np.where(np.abs(r) < 1e-9, measured["generation_time"], np.log(r0) / r)
        if name == "inflection":
            return inflection(r, measured["generation_time"])
        if name == "shape":
            return shape_of(derive(stock, measured, "inflection"))
        alpha = alpha_hat(stock, r0, measured["s0"])
        if name == "steepness":
            return steepness(alpha)
        if name == "spr_mer":
            return spr_mer(alpha)
    return {"alpha_hat": alpha}[name]


def alpha_hat(stock: Stock, r0: Array, s0: Array) -> Array:
    """Return the lifetime reproductive rate.

    R0 already holds S0, so the paper's form counts it twice.
    """
    return r0 if stock.alpha_is_r0 else r0 * s0


def steepness(alpha: Array) -> Array:
    """Return the Beverton-Holt steepness, which is 0.2 for a stock that just replaces itself."""
    return alpha / (4 + alpha)


def slope_of(h: Array) -> Array:
    """Return the lifetime reproductive rate that has this steepness."""
    with np.errstate(divide="ignore"):
        return 4 * h / (1 - h)


def spr_mer(alpha: Array) -> Array:
    """Return the spawning potential ratio at maximum excess recruitment; unbounded with no pups."""
    with np.errstate(divide="ignore"):
        return 1 / np.sqrt(alpha)


def inflection(r: Array, generation_time: Array) -> Array:
    """Return R, the proportion of carrying capacity at which production peaks (Fowler 1988).

    R is NaN unless r is positive.
    """
    return 0.633 - 0.187 * np.log(
        np.where((r > 0) & (generation_time > 0), r * generation_time, np.nan)
    )


def inflection_of(shape: Array) -> Array:
    """Return R = n^(-1/(n - 1)), with its limit 1/e at n = 1."""
    log_shape = np.log(shape)
    with np.errstate(invalid="ignore"):
        return np.exp(-np.where(log_shape == 0, 1, log_shape / np.expm1(log_shape)))


def shape_of(inflection: Array) -> Array:
    """Return the production-model shape n with this inflection point, or NaN outside (0, 1)."""
    shape = np.full(inflection.size, np.nan)
    inside = np.flatnonzero((inflection > 0) & (inflection < 1))
    wanted = inflection[inside]
    start = np.ones(inside.size)
    log_shape = rising_root(lambda v, rows: inflection_of(np.exp(v)) - wanted[rows], -start, start)
    shape[inside] = np.exp(log_shape)
    return shape
