"""The share of females that are mature at each age."""

from __future__ import annotations

import math

import numpy as np

from hammer_cli.age.growth import curve_of
from hammer_cli.age.stock import Stock, Values
from hammer_cli.core.arrays import Array

LOGIT_95 = math.log(19)


def median_age(stock: Stock, values: Values) -> Array:
    """a50, the age at which half of the females are mature."""
    if "maturity_a" in values:
        return -values["maturity_a"] / values["maturity_b"]
    if "maturity_l50" in values:
        curve = curve_of(stock.growth_model, values)
        return curve.age_at_share(values["maturity_l50"] / curve.linf)
    return values["maturity_a50" if "maturity_a50" in values else "maturity_age"]


def first_breeding(stock: Stock, values: Values) -> Array:
    """alpha: a50 and the years of gestation."""
    return median_age(stock, values) + stock.lag


def ogive(stock: Stock, values: Values, age: Array) -> Array:
    """The share mature at consecutive ages, which start below 0 if gestation lags them."""
    if "maturity_age" in values:
        # An age between birthdays is shared between them, so 5.01 is nearly 5 and not 6.
        return np.clip(age - np.round(values["maturity_age"], 9) + 1, 0, 1)
    with np.errstate(over="ignore"):
        if "maturity_l50" in values:
            l50, l95 = values["maturity_l50"], values["maturity_l95"]
            length = curve_of(stock.growth_model, values).length(np.maximum(age, 0))
            return (age >= 0) / (1 + np.exp(LOGIT_95 * (l50 - length) / (l95 - l50)))
        a50 = median_age(stock, values)
        if "maturity_b" in values:
            odds = _odds_against(a50, values["maturity_b"], age)
        else:
            odds = _odds_against(a50, LOGIT_95 / (values["maturity_a95"] - a50), age)
    odds += 1
    return np.divide(1, odds, out=odds)


def mature_at_birth(stock: Stock, values: Values) -> Array:
    """The share of newborns that an ogive's tail makes mature. A knife edge has no tail."""
    if "maturity_age" in values:
        return np.zeros(values["maturity_age"].size)
    return ogive(stock, values, np.zeros((1, 1)))[0]


def inferred_correlation(a: float) -> float:
    """Of a logistic fit's a and b, where ages are spread evenly about a50."""
    return a / math.sqrt(a**2 + math.pi**2 / 3)


def as_ages(a: float, b: float, covariance: Array) -> tuple[Array, Array]:
    """An ogive's a50 and a95, and their covariance by the delta method."""
    ages = np.array([-a, LOGIT_95 - a]) / b
    slopes = -np.column_stack([np.ones(2), ages]) / b
    return ages, slopes @ covariance @ slopes.T


def _odds_against(a50: Array, slope: Array, age: Array) -> Array:
    """exp(slope (a50 - age)), for consecutive ages.

    An exponential for each age was the largest cost of a draw. One for every eighth age, times
    the seven steps between, is the same unless the ogive is so steep that those steps underflow.
    """
    if len(age) < 16 or np.abs(slope).max(initial=0) > 20:
        return np.exp(slope * (a50 - age))
    steps = np.exp(-slope * np.arange(8.0)[:, None])
    return (np.exp(slope * (a50 - age[::8]))[:, None] * steps).reshape(8 * len(age[::8]), a50.size)[
        : len(age)
    ]
