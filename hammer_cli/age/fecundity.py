"""Daughters per female per year."""

from __future__ import annotations

import numpy as np

from hammer_cli.age.growth import curve_of
from hammer_cli.age.maturity import breeding, lag, median_age, ogive
from hammer_cli.age.stock import Stock, Values
from hammer_cli.core.arrays import Array


def daughters(litter: Array, female_fraction: float, cycle_years: Array) -> Array:
    return litter * (female_fraction / cycle_years)


def hatched(litter: Array, values: Values) -> Array:
    """Return the young that a litter gives, which for eggs are only those that hatch."""
    return litter * values["hatching"] if "hatching" in values else litter


def litter_at_age(stock: Stock, values: Values, age: Array, least: float = 0) -> Array:
    if stock.litter_by is None:
        return values["litter"]
    if stock.litter_model == "table":
        litters = stock.by_age["litter"]
        return np.interp(age, range(len(litters)), litters)
    size = age
    if stock.litter_by == "length":
        size = stock.litter_length.of(curve_of(stock.growth_model, values).length(age))
    if stock.litter_model == "linear":
        return np.maximum(values["litter_intercept"] + values["litter_slope"] * size, least)
    with np.errstate(all="ignore"):
        scale = np.log(np.maximum(size, 1e-300)) if stock.litter_model == "power" else size
        return values["litter_a"] * np.exp(np.minimum(values["litter_b"] * scale, 200))


def litter_span(stock: Stock) -> Array:
    """Return the litter at maturity and at the last age, at the estimates."""
    values = stock.estimates()
    return litter_at_age(stock, values, np.append(median_age(stock, values), stock.last_age))


def fecundity_at_age(stock: Stock, values: Values, age: Array) -> Array:
    """Return the daughters per female, m_x, as ages by draws.

    A female that gives birth at age x was mature one gestation earlier. Eggs have no such lag.
    """
    births = ogive(stock, values, age - lag(stock, values), breeding(stock))
    litter = hatched(litter_at_age(stock, values, age), values)
    births *= daughters(litter, stock.female_fraction, values["cycle_years"])
    births[0] = 0
    return births
