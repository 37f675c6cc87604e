"""Daughters per female per year."""

from __future__ import annotations

import numpy as np

from hammer_cli.age.growth import curve_of
from hammer_cli.age.maturity import median_age, ogive
from hammer_cli.age.stock import Stock, Values
from hammer_cli.core.arrays import Array


def daughters(litter: Array, female_fraction: float, cycle_years: Array) -> Array:
    return litter * (female_fraction / cycle_years)


def litter_at_age(stock: Stock, values: Values, age: Array, least: float = 0) -> Array:
    if stock.litter_by is None:
        return values["litter"]
    size = age if stock.litter_by == "age" else curve_of(stock.growth_model, values).length(age)
    return np.maximum(values["litter_intercept"] + values["litter_slope"] * size, least)


def litter_span(stock: Stock) -> Array:
    """The litter at maturity and at the last age, at the estimates."""
    values = stock.estimates()
    return litter_at_age(stock, values, np.append(median_age(stock, values), stock.last_age))


def fecundity_at_age(stock: Stock, values: Values, age: Array) -> Array:
    """m_x, ages by draws. Those that give birth at x were mature a gestation earlier."""
    births = ogive(stock, values, age - stock.lag)
    litter = litter_at_age(stock, values, age)
    births *= daughters(litter, stock.female_fraction, values["cycle_years"])
    births[0] = 0
    return births
