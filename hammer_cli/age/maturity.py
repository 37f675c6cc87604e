"""The proportion of females that are mature at each age."""

from __future__ import annotations

import math

import numpy as np

from hammer_cli.age.growth import curve_of
from hammer_cli.age.stock import Stock, Values, ceil_age
from hammer_cli.core.arrays import Array
from hammer_cli.core.logistic import LOGIT_95, logistic

MATURITY, MATERNITY = OGIVES = ("maturity", "maternity")


def maturing(stock: Stock) -> str:
    """Return the ogive that gives the age at maturity."""
    return MATURITY if MATURITY in stock.parts else MATERNITY


def breeding(stock: Stock) -> str:
    """Return the ogive that gives the births."""
    return MATERNITY if MATERNITY in stock.parts else MATURITY


def median_age(stock: Stock, values: Values, part: str | None = None) -> Array:
    """Return a50, the age at which half of the females are mature, or are on another ogive."""
    part = part or maturing(stock)
    if f"{part}_a" in values:
        return -values[f"{part}_a"] / values[f"{part}_b"]
    if f"{part}_l50" in values:
        curve = curve_of(stock.growth_model, values)
        return curve.age_at_share(values[f"{part}_l50"] / curve.linf)
    return values[f"{part}_a50" if f"{part}_a50" in values else f"{part}_age"]


def gestation_years(stock: Stock, values: Values) -> Array | float:
    return values.get("gestation_months", stock.gestation_months) / 12


def lag(stock: Stock, values: Values) -> Array:
    """Return whole years from maturity to the first birth."""
    return ceil_age(gestation_years(stock, values))


def first_breeding(stock: Stock, values: Values) -> Array:
    """Return alpha: a50 and the years of gestation, or the a50 of a maternity ogive."""
    return median_age(stock, values, breeding(stock)) + lag(stock, values)


def ogive(stock: Stock, values: Values, age: Array, part: str | None = None) -> Array:
    """Return the proportion mature at consecutive ages, which a lag can make start below 0."""
    part = part or maturing(stock)
    if part in stock.by_age:
        shares = stock.by_age[part]
        return np.interp(age, range(len(shares)), shares, left=0) * np.ones(values["lifespan"].size)
    if f"{part}_age" in values:
        # An age between birthdays is shared between them, so 5.01 is nearly 5 and not 6.
        return np.clip(age - np.round(values[f"{part}_age"], 9) + 1, 0, 1)
    with np.errstate(over="ignore"):
        if f"{part}_l95" in values:
            l50, l95 = values[f"{part}_l50"], values[f"{part}_l95"]
            length = curve_of(stock.growth_model, values).length(np.maximum(age, 0))
            return (age >= 0) * logistic(l50, l95, length)
        a50 = median_age(stock, values, part)
        if f"{part}_b" in values:
            odds = _odds_against(a50, values[f"{part}_b"], age)
        elif f"{part}_a95" in values:
            odds = _odds_against(a50, LOGIT_95 / (values[f"{part}_a95"] - a50), age)
        else:  # only the middle is known
            return np.clip(age - a50 + 0.5, 0, 1)
    odds += 1
    return np.divide(1, odds, out=odds)


def mature_at_birth(stock: Stock, values: Values) -> Array:
    """Return the proportion of newborns that an ogive's tail makes mature.

    Only a logistic one has a tail.
    """
    part = breeding(stock)
    if not any(f"{part}_{name}" in values for name in ("b", "a95", "l95")):
        return np.zeros(values["lifespan"].size)
    return ogive(stock, values, np.zeros((1, 1)), part)[0]


def inferred_correlation(a: float) -> float:
    """Return the correlation of a logistic fit's a and b, if ages are spread evenly about a50."""
    return a / math.sqrt(a**2 + math.pi**2 / 3)


def as_ages(a: float, b: float, covariance: Array) -> tuple[Array, Array]:
    """Return an ogive's a50 and a95, and their covariance by the delta method."""
    ages = np.array([-a, LOGIT_95 - a]) / b
    slopes = -np.column_stack([np.ones(2), ages]) / b
    return ages, slopes @ covariance @ slopes.T


def _odds_against(a50: Array, slope: Array, age: Array) -> Array:
    """Return exp(slope (a50 - age)), for consecutive ages.

    An exponential for each age would be the largest cost of a draw. One for every eighth age, times
    the seven steps between, is the same unless the ogive is so steep that those steps underflow.
    """
    if len(age) < 16 or np.abs(slope).max(initial=0) > 20:
        return np.exp(slope * (a50 - age))
    steps = np.exp(-slope * np.arange(8.0)[:, None])
    return (np.exp(slope * (a50 - age[::8]))[:, None] * steps).reshape(8 * len(age[::8]), a50.size)[
        : len(age)
    ]
