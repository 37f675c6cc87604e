"""A depleted stock, followed from year to year. Only the present year's ages are ever held."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from hammer_cli.age.equilibrium import (
    HIGHEST_F,
    Fished,
    depletion_at,
    f_leaving,
    f_msy,
    fished,
    lifetime_sums,
    newborns_at,
)
from hammer_cli.age.fishery import EVERY_AGE, Fishery
from hammer_cli.age.life_table import survivorship
from hammer_cli.age.monte_carlo import Draws
from hammer_cli.core.arrays import Array
from hammer_cli.core.roots import rising_root

LONGEST = 300
"""Years. A draw that has not rebuilt by then counts as one that never does."""
REACHED = 1 - 1e-9
"""Of the target, so that rounding cannot move a stock that stays on it to either side."""


class Depleted(NamedTuple):
    """Draws in year 0."""

    stock: Fished
    numbers: Array
    """At each age, for one unfished newborn."""
    depletion: Array
    target: Array
    """Infinite for a draw that cannot grow."""

    def take(self, rows: Array) -> Depleted:
        if rows.size == self.target.size:
            return self
        numbers = self.numbers.take(rows, axis=1)
        return Depleted(self.stock.take(rows), numbers, self.depletion[rows], self.target[rows])


class Outset(NamedTuple):
    state: Depleted
    f_msy: Array
    without_msy: Array
    """The draws whose target and F_MSY are those of a fishery on every age."""
    out_of_reach: Array
    """The draws whose own fishery could not have brought them down to the depletion."""


def outset(
    draws: Draws, fishery: Fishery, target: float | None, from_every_age: bool, needs_msy: bool
) -> Outset:
    stock, depletion = fished(draws, fishery), draws.values["depletion"]
    grows = stock.r0 > 1
    f, targets = np.full((2, grows.size), np.nan)
    without_msy = np.zeros(grows.size, dtype=bool)
    if needs_msy:
        f, targets = _at_msy(stock)
        without_msy = grows & ~np.isfinite(f)
        if without_msy.any():
            rows = np.flatnonzero(without_msy)
            f[rows], targets[rows] = _at_msy(fished(draws, EVERY_AGE).take(rows))
    pups = 1 + depletion * (stock.r0 - 1)
    past = np.full(grows.size, np.inf) if from_every_age else f_leaving(stock, pups)
    every_age = np.isinf(past)
    fishing = stock.deadly * np.where(every_age, 0, past)
    if every_age.any():
        fishing += f_leaving(stock._replace(deadly=np.ones((len(fishing), 1))), pups) * every_age
    survival = stock.survival * np.exp(-fishing)
    numbers = survivorship(survival) * newborns_at(np.maximum(stock.r0, 1), depletion)
    if stock.plus_group:
        numbers[-1] /= 1 - survival[-1]
    targets = np.where(grows, targets if target is None else target, np.inf)
    state = Depleted(stock, numbers, depletion, targets)
    return Outset(state, f, without_msy, every_age & grows & (not from_every_age))


def _at_msy(stock: Fished) -> tuple[Array, Array]:
    f = f_msy(stock, f_leaving(stock, 1.0))
    return f, depletion_at(stock.r0, lifetime_sums(stock, np.where(np.isfinite(f), f, 0)).pups)


def _years(state: Depleted, f: Array | float) -> Iterator[tuple[Array, Array]]:
    """P and the numbers at age, from year 1 on. The numbers are overwritten two years later."""
    stock = state.stock
    survival = stock.survival * np.exp(-np.nan_to_num(f) * stock.deadly)
    # A stock that cannot replace itself has no unfished size, so is followed with no density.
    r0 = np.maximum(stock.r0, 1)
    before, after = state.numbers.copy(), np.empty_like(state.numbers)
    while True:
        np.multiply(before[:-1], survival[:-1], out=after[1:])
        if stock.plus_group:
            after[-1] += before[-1] * survival[-1]
        pups = np.einsum("xd,xd->d", after[1:], stock.fecundity[1:]) / r0
        after[0] = newborns_at(r0, pups)
        yield pups, after
        before, after = after, before


def path(state: Depleted, f: Array | float, years: int) -> Array:
    """P in each year from 0, by draws."""
    return np.array([state.depletion, *(pups for pups, _ in islice(_years(state, f), years))])


def years_to_rebuild(state: Depleted, f: Array | float) -> Array:
    """The first year in which P reaches the target; infinite if there is none."""
    found = np.where(state.depletion >= state.target * REACHED, 0, np.inf)
    rates, year = np.broadcast_to(f, found.shape), 0
    rows = np.arange(found.size)
    waiting = np.isinf(found) & np.isfinite(state.target)
    while waiting.any() and year < LONGEST:  # each round leaves out the draws that have rebuilt
        state, rows = state.take(np.flatnonzero(waiting)), rows[waiting]
        waiting = waiting[waiting]
        for pups, numbers in islice(_years(state, rates[rows]), LONGEST - year):
            year += 1
            rebuilt = waiting & (pups >= state.target * REACHED)
            found[rows[rebuilt]] = year
            waiting &= ~rebuilt
            if waiting.mean() < 0.4:
                state = state._replace(numbers=numbers)
                break
    return found


def highest_f(state: Depleted, year: int) -> Array:
    """The F that leaves P on its target in a year. It is -inf where even 0 does not reach it, and
    +inf where the highest F still does."""

    def shortfall(some: Depleted, f: Array | float) -> Array:
        pups = next(islice(_years(some, f), year - 1, None))[0] if year else some.depletion
        return np.log(some.target * REACHED / np.maximum(pups, 1e-300))

    found = np.where(shortfall(state, 0.0) > 0, -np.inf, np.inf)
    rows = np.flatnonzero((found > 0) & (shortfall(state, HIGHEST_F) > 0))
    if rows.size:
        left = state.take(rows)
        found[rows] = rising_root(
            lambda f, some: shortfall(left.take(some), f) if some.size else f,
            np.zeros(rows.size),
            np.full(rows.size, 0.1),
            1e-8,
        )
    return found
