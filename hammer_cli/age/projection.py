"""A depleted stock, followed from year to year.

Only the present year's ages are ever held.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from hammer_cli.age.equilibrium import (
    HIGHEST_F,
    Fished,
    f_leaving,
    f_leaving_biomass,
    f_msy,
    fished,
    lifetime_sums,
    relative_biomass,
)
from hammer_cli.age.fishery import EVERY_AGE, Fishery
from hammer_cli.age.life_table import survivorship
from hammer_cli.age.monte_carlo import Draws
from hammer_cli.core.arrays import Array
from hammer_cli.core.roots import rising_root

LONGEST = 300
"""The years after which a draw that has not rebuilt counts as never rebuilding."""
REACHED = 1 - 1e-9
"""The proportion of its target at which a stock is rebuilt, so that rounding cannot decide."""


class Depleted(NamedTuple):
    """The state of the draws at the start of a projection."""

    stock: Fished
    numbers: Array
    """The animals at each age, for one newborn of the unfished stock."""
    depletion: Array
    target: Array
    """The depletion to rebuild to, which is infinite if the stock cannot grow."""
    unfished_biomass: Array | None
    """The exploitable biomass against which depletion is measured, or None to measure in pups."""
    incubating: tuple[Array, ...]
    """The P of each year whose eggs have not hatched yet, oldest first. Live-bearers have none."""

    def take(self, rows: Array) -> Depleted:
        if rows.size == self.target.size:
            return self
        numbers = self.numbers.take(rows, axis=1)
        unfished = None if self.unfished_biomass is None else self.unfished_biomass[rows]
        return Depleted(
            self.stock.take(rows),
            numbers,
            self.depletion[rows],
            self.target[rows],
            unfished,
            tuple(eggs[rows] for eggs in self.incubating),
        )


class StartingPoint(NamedTuple):
    state: Depleted
    f_msy: Array
    without_msy: Array
    """A mask of the draws whose target and F_MSY come from a fishery on every age."""
    out_of_reach: Array
    """A mask of the draws whose own fishery could not have caused the depletion."""


def starting_point(
    draws: Draws,
    fishery: Fishery,
    target: float | None,
    from_every_age: bool,
    needs_msy: bool,
    measured_by: Fishery | None = None,
) -> StartingPoint:
    """Set up the draws at their depletion in year 0.

    Depletion is in the biomass that the fishery `measured_by` selects, or else in pups.
    """
    stock, depletion = fished(draws, fishery, measured_by), draws.values["depletion"]
    of_biomass = measured_by is not None
    unfished = lifetime_sums(stock, 0.0, biomass=True).biomass if of_biomass else None
    if unfished is not None and not unfished.all():
        raise draws.stock.origin.error(
            "fishery",
            "no-exploitable-biomass",
            "The fishery selects no animals, so the stock has no exploitable biomass.",
            "Check the selectivity, or measure depletion in pups.",
        )
    grows = stock.r0 > 1
    f, targets = np.full((2, grows.size), np.nan)
    without_msy = np.zeros(grows.size, dtype=bool)
    if needs_msy:
        f, targets = _at_msy(stock, of_biomass)
        without_msy = grows & ~np.isfinite(f)
        if without_msy.any():
            rows = np.flatnonzero(without_msy)
            every_age = fished(draws, EVERY_AGE, measured_by)
            f[rows], targets[rows] = _at_msy(every_age.take(rows), of_biomass)

    def past_f(under: Fished) -> Array:
        if of_biomass:
            return f_leaving_biomass(under, depletion)
        return f_leaving(under, stock.recruitment.pups_at(depletion))

    past = np.full(grows.size, np.inf) if from_every_age else past_f(stock)
    all_ages = np.isinf(past)
    fishing = stock.vulnerability * np.where(all_ages, 0, past)
    if all_ages.any():
        fishing += past_f(stock._replace(vulnerability=np.ones((len(fishing), 1)))) * all_ages
    survival = stock.survival * np.exp(-fishing)
    numbers = survivorship(survival)
    if stock.plus_group:
        numbers[-1] /= 1 - survival[-1]
    if unfished is None:
        numbers *= stock.recruitment.newborns_at(depletion)
    else:
        numbers *= depletion * unfished / (numbers * stock.exposed).sum(axis=0)
    targets = np.where(grows, targets if target is None else target, np.inf)
    laid = depletion if unfished is None else _pups(stock, numbers)
    state = Depleted(stock, numbers, depletion, targets, unfished, (laid,) * draws.table.delay)
    return StartingPoint(state, f, without_msy, all_ages & (not from_every_age))


def _at_msy(stock: Fished, of_biomass: bool) -> tuple[Array, Array]:
    f = f_msy(stock, f_leaving(stock, 1.0))
    finite = np.where(np.isfinite(f), f, 0)
    if of_biomass:
        return f, relative_biomass(stock, finite)
    return f, stock.recruitment.depletion_at(lifetime_sums(stock, finite).pups)


def _pups(stock: Fished, numbers: Array) -> Array:
    """Return P, the pups or eggs of one year as a proportion of those of the unfished stock."""
    return np.einsum("xd,xd->d", numbers[1:], stock.fecundity[1:]) / stock.recruitment.slope


def _years(state: Depleted, f: Array | float) -> Iterator[tuple[Array, Array, Sequence[Array]]]:
    """Yield the depletion, the numbers at age and the eggs in incubation, from year 1 on.

    The numbers are overwritten two years later.
    """
    stock = state.stock
    survival = stock.survival * np.exp(-np.nan_to_num(f) * stock.vulnerability)
    before, after = state.numbers.copy(), np.empty_like(state.numbers)
    incubating: Sequence[Array] = state.incubating
    while True:
        np.multiply(before[:-1], survival[:-1], out=after[1:])
        if stock.plus_group:
            after[-1] += before[-1] * survival[-1]
        depletion = _pups(stock, after)
        born, *incubating = (*incubating, depletion)
        after[0] = stock.recruitment.newborns_at(born)
        if state.unfished_biomass is not None:
            depletion = np.einsum("xd,xd->d", after, stock.exposed) / state.unfished_biomass
        yield depletion, after, incubating
        before, after = after, before


def path(state: Depleted, f: Array | float, years: int) -> Array:
    """Return the depletion in each year from 0, as years by draws."""
    return np.array([state.depletion, *(pups for pups, *_ in islice(_years(state, f), years))])


def _stays_rebuilt(state: Depleted) -> Array:
    """Mark the draws that count as rebuilt for good once they have reached their target.

    A recovery that overshoots can cycle, and would otherwise be rebuilt in some years only.
    """
    return state.stock.recruitment.CAN_OVERSHOOT & (state.depletion < state.target * REACHED)


def is_rebuilt(state: Depleted, depletion: Array) -> Array:
    """Return whether each draw counts as rebuilt in each year of a path."""
    reached = depletion >= state.target * REACHED
    return np.where(_stays_rebuilt(state), np.logical_or.accumulate(reached), reached)


def falls_again(state: Depleted, f: Array | float) -> Array:
    """Mark the draws that count as rebuilt in a year in which they are below their target."""
    if not _stays_rebuilt(state).any():
        return np.zeros(state.target.size, dtype=bool)
    depletion = path(state, f, LONGEST)
    return (is_rebuilt(state, depletion) & (depletion < state.target * REACHED)).any(axis=0)


def years_to_rebuild(state: Depleted, f: Array | float) -> Array:
    """Return the first year in which the depletion reaches the target, or else infinity."""
    rebuilt_in = np.where(state.depletion >= state.target * REACHED, 0, np.inf)
    rates, year = np.broadcast_to(f, rebuilt_in.shape), 0
    rows = np.arange(rebuilt_in.size)
    waiting = np.isinf(rebuilt_in) & np.isfinite(state.target)
    while waiting.any() and year < LONGEST:  # each round leaves out the draws that have rebuilt
        state, rows = state.take(np.flatnonzero(waiting)), rows[waiting]
        waiting = waiting[waiting]
        for pups, numbers, incubating in islice(_years(state, rates[rows]), LONGEST - year):
            year += 1
            rebuilt = waiting & (pups >= state.target * REACHED)
            rebuilt_in[rows[rebuilt]] = year
            waiting &= ~rebuilt
            if waiting.mean() < 0.4:
                state = state._replace(numbers=numbers, incubating=tuple(incubating))
                break
    return rebuilt_in


def highest_f(state: Depleted, year: int) -> Array:
    """Find the F that leaves the stock on its target in a year.

    The result is -inf if even F = 0 misses the target, and +inf if the highest F still reaches it.
    """

    def shortfall(some: Depleted, f: Array | float) -> Array:
        pups = peak = some.depletion
        stays = _stays_rebuilt(some)
        for pups, *_ in islice(_years(some, f), year):
            peak = np.maximum(peak, pups) if some.stock.recruitment.CAN_OVERSHOOT else pups
        pups = np.where(stays, peak, pups)
        return np.log(some.target * REACHED / np.maximum(pups, 1e-300))

    highest = np.where(shortfall(state, 0.0) > 0, -np.inf, np.inf)
    rows = np.flatnonzero((highest > 0) & (shortfall(state, HIGHEST_F) > 0))
    if rows.size:
        left = state.take(rows)
        highest[rows] = rising_root(
            lambda f, some: shortfall(left.take(some), f) if some.size else f,
            np.zeros(rows.size),
            np.full(rows.size, 0.1),
            1e-8,
        )
    return highest
