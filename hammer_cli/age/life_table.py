"""The life table: survival and births at each age, for one stock or a block of its draws."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from hammer_cli.age.fecundity import fecundity_at_age
from hammer_cli.age.mortality import by_estimator, rate
from hammer_cli.age.stock import Stock, Values, age_column, floor_age
from hammer_cli.core.arrays import Array

# Ages times draws in one life table: a whole block for a hammerhead, less for a longer life.
TABLE_CELLS = 64 * 16_384


class LifeTable(NamedTuple):
    """Arrays of ages by draws, which are zero past a draw's last age.

    With a plus group they instead repeat that age's rates, and the last row goes on for ever.
    """

    age: Array
    last_age: Array
    survival: Array
    """Yearly survival, exp(-M_x)."""
    fecundity: Array
    """Daughters per female, m_x."""
    maternity: Array
    """Survivorship times fecundity, l_x m_x."""
    plus_group: bool = False
    delay: int = 0
    """The whole years from laying to hatching.

    Ages count from hatching, and m_x counts the eggs that will hatch.
    """

    def from_laying(self) -> LifeTable:
        """Return the table whose ages count from laying, which anything that involves time needs.

        The years in the egg are rows on top, with a survival of 1 and no births.
        """
        if not self.delay:
            return self
        on_top = ((self.delay, 0), (0, 0))
        return LifeTable(
            age_column(len(self.age) - 1 + self.delay),
            self.last_age + self.delay,
            np.pad(self.survival, on_top, constant_values=1),
            np.pad(self.fecundity, on_top),
            np.pad(self.maternity, on_top),
            self.plus_group,
        )

    def years_beyond(self, r: Array | float = 0.0) -> Array:
        """Return the plus group's discounted further years, u + u^2 + ... for u = s/exp(r)."""
        with np.errstate(all="ignore"):
            return 1 / np.expm1(np.maximum(r - np.log(self.survival[-1]), 1e-300))

    @property
    def r0(self) -> Array:
        total = self.maternity.sum(axis=0)
        return total + self.maternity[-1] * self.years_beyond() if self.plus_group else total

    @property
    def mean_mortality(self) -> Array:
        """Return M_all: the rate that gives the mean yearly survival over a draw's ages."""
        survival = self.survival * (self.age <= self.last_age) if self.plus_group else self.survival
        with np.errstate(divide="ignore"):
            return -np.log(survival.sum(axis=0) / (self.last_age + 1))


def life_table(stock: Stock, values: Values) -> LifeTable:
    last_age = floor_age(values["lifespan"])
    age = age_column(max(int(last_age.max()), stock.oldest_age if stock.plus_group else 0))
    survival = survival_at_age(stock, values, age)
    return table_from(stock, age, last_age, survival, fecundity_at_age(stock, values, age))


def with_other_mortality(table: LifeTable, stock: Stock, values: Values) -> LifeTable:
    """Return the life table of the same draws under another M, without recomputing the births."""
    survival = survival_at_age(stock, values, table.age)
    return table_from(stock, table.age, table.last_age, survival, table.fecundity)


def table_from(
    stock: Stock, age: Array, last_age: Array, survival: Array, fecundity: Array
) -> LifeTable:
    """Build a life table from survival and births at every age.

    Both arrays are changed in place past each draw's last age.
    """
    shortest = int(last_age.min()) + 1
    within = age[shortest:] <= last_age
    if stock.plus_group:
        for rates in (survival, fecundity):
            at_last = np.take_along_axis(rates, last_age.astype(int)[None], axis=0)
            np.copyto(rates[shortest:], at_last, where=~within)
    else:
        np.fmax(survival[shortest:], 0, out=survival[shortest:])  # M may be NaN past the last age
        survival[shortest:] *= within
        fecundity[shortest:] *= within
    maternity = survivorship(survival)
    maternity *= fecundity
    return LifeTable(age, last_age, survival, fecundity, maternity, stock.plus_group, stock.delay)


def piece_size(stock: Stock, values: Values) -> int:
    """Return how many of these draws one life table may hold."""
    return TABLE_CELLS // (max(stock.oldest_age, int(values["lifespan"].max())) + 1)


def survivorship(survival: Array) -> Array:
    """Return l_x, the running product of survival."""
    alive = np.empty_like(survival)
    alive[0] = 1
    for x in range(1, len(alive)):  # several times faster than cumprod along this axis
        np.multiply(alive[x - 1], survival[x - 1], out=alive[x])
    return alive


def survival_at_age(stock: Stock, values: Values, age: Array) -> Array:
    constant = np.zeros(values["lifespan"].size)
    by_age = []
    for name, rows, drawn in by_estimator(stock, values):
        share = np.exp(-rate(stock, name, drawn, age))
        if share.ndim == 1:
            constant[rows] = share
        else:
            by_age.append((rows, share))
    survival = np.tile(constant, (len(age), 1))
    for rows, share in by_age:
        survival[:, rows] = share
    return survival
