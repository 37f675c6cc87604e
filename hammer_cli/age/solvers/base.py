"""What the rmax methods share: their inputs, and the form of their equations."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from hammer_cli.age.fecundity import daughters, hatched
from hammer_cli.age.life_table import life_table, survivorship
from hammer_cli.age.maturity import first_breeding, median_age
from hammer_cli.age.mortality import rate_at_estimates
from hammer_cli.age.stock import Stock, ceil_age, floor_age
from hammer_cli.core.arrays import Array
from hammer_cli.core.roots import geometric_sum, rising_root
from hammer_cli.errors import not_converged


class Skipped(Exception):
    """A method lacks an input. The message says which."""


class VitalRates:
    """A stock's life table at its estimates, and the summaries of it that Cortés (2022) uses."""

    def __init__(self, stock: Stock) -> None:
        self.stock = stock
        self.values = stock.estimates()
        self.table = life_table(stock, self.values)
        self.a50 = median_age(stock, self.values)
        self.alpha = first_breeding(stock, self.values)
        self.m_all = self.table.mean_mortality
        self.last_age = math.inf if stock.plus_group else stock.last_age

    @property
    def m_adult(self) -> Array:
        """Return the mean M from first breeding to the last age."""
        self._require_adults()
        rate = rate_at_estimates(
            self.stock, self.stock.mortality.deterministic, self.stock.last_age
        )
        return rate[int(ceil_age(self.alpha)[0]) :].mean(keepdims=True)

    @property
    def recruits(self) -> Array:
        """Return m l_a, the yearly daughters that survive to the rounded age of first breeding."""
        if "litter" not in self.values:
            raise Skipped("needs a mean litter size (fecundity.litter)")
        self._require_adults()
        alive = survivorship(self.table.survival)[int(floor_age(self.alpha + 0.5)[0])]
        if alive[0] == 0:
            raise Skipped("needs some females to survive to first breeding")
        litter = hatched(self.values["litter"], self.values)
        return alive * daughters(litter, self.stock.female_fraction, self.values["cycle_years"])

    def _require_adults(self) -> None:
        if ceil_age(self.alpha)[0] > self.stock.last_age:
            raise Skipped("needs first breeding to come within the lifespan")


class Method(NamedTuple):
    label: str
    citation: str
    solve: Callable[[VitalRates], Array]
    allows_delay: bool = False
    """Whether the method can express the years between laying and hatching."""

    def suits(self, stock: Stock) -> bool:
        return self.allows_delay or not stock.delay


def unlimited_life_rate(age: Array, mortality: Array, recruits: Array) -> Array:
    """Return the r of exp(r A) - exp(-M) exp(r (A - 1)) = recruits: adults have no last age.

    With v = ln(exp(r + M) - 1) this is (A - 1) ln(1 + e^v) + v = ln(recruits) + M A, whose slope
    lies between 1 and A and whose curvature has one sign, so Newton's method always converges.
    """
    target = np.log(recruits) + mortality * age
    v = np.where(target > 0, target / age, target)
    moving = np.ones(v.shape, dtype=bool)
    for _ in range(200):
        soft = np.logaddexp(0, v)
        step = ((age - 1) * soft + v - target) / (1 + (age - 1) * np.exp(v - soft))
        v = v - step * moving  # a converged value stays put, whatever is solved beside it
        moving &= np.abs(step) > 1e-9 * (1 + np.abs(v))
        if not moving.any():
            return np.logaddexp(0, v) - mortality
    raise not_converged("rmax")


def limited_life_rate(age: Array, mortality: Array, recruits: Array, last_age: float) -> Array:
    """Solve the equation of `unlimited_life_rate` for adults that have a last age, w.

    The right side gains the factor 1 - exp(-(M + r)(w - A + 1)). Dividing both sides by 1 - exp(-(M
    + r)) removes the false root r = -M.
    """
    if math.isinf(last_age):
        return unlimited_life_rate(age, mortality, recruits)

    def excess(r: Array, rows: Array) -> Array:
        breedings = geometric_sum(-(mortality[rows] + r), last_age - age[rows] + 1)
        return r * age[rows] - np.log(recruits[rows]) - np.log(breedings)

    return rising_root(excess, np.full(age.size, -0.1), np.full(age.size, 0.3))
