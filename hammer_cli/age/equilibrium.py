"""A fished stock at equilibrium, and its maximum sustainable yield (MSY).

    Z_x = M_x + F s_x (k_x + (1 - k_x) d)        phi(F) = sum of l_x(F) m_x

s is selectivity, k retention and d release mortality. Density acts on newborns by Beverton-Holt,
with the slope R0 = phi(0) at the origin, so that a rare stock grows at rmax.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from hammer_cli.age.fishery import LENGTH, Fishery
from hammer_cli.age.growth import curve_of, kilograms
from hammer_cli.age.monte_carlo import Draws
from hammer_cli.age.quantities import shape_of
from hammer_cli.age.stock import Stock
from hammer_cli.core.arrays import Array
from hammer_cli.core.roots import Equation, rising_root
from hammer_cli.errors import RunError

HIGHEST_F = 5.0
"""Past this, under 1% of those exposed survive a year, and no reference point is sought."""
UNREACHABLE_F = 1000.0
"""A logistic curve's tail reaches any target in the end, at an F that means nothing."""
GRID = (np.arange(13) / 12) ** 2
"""Shares of the highest useful F. Yield can have two humps, and a grid can miss enough of the
higher to rank it second, so each is climbed."""
MSY_QUANTITIES = (
    "f_msy",
    "spr_msy",
    "depletion_msy",
    "bmsy_b0",
    "harvest_msy",
    "shape_msy",
    "r_msy",
)


class Fished(NamedTuple):
    """Life tables under one fishery. Arrays are ages by draws, or one column for all draws."""

    r0: Array
    survival: Array
    mortality: Array
    fecundity: Array
    deadly: Array
    """The share of F that kills: s (k + (1 - k) d)."""
    exposed: Array
    """W s."""
    landed: Array
    """W s k."""
    plus_group: bool

    def take(self, rows: Array) -> Fished:
        """Some of the draws, by their numbers in rising order."""
        if rows.size == self.r0.size:
            return self
        arrays = (self.survival, self.mortality, self.fecundity, self.deadly)
        s, m, births, deadly, exposed, landed = (
            a if a.shape[1] < self.r0.size else a.take(rows, axis=1)
            for a in (*arrays, self.exposed, self.landed)
        )
        return Fished(self.r0[rows], s, m, births, deadly, exposed, landed, self.plus_group)

    def equation(self, function: Callable[[Fished, Array], Array]) -> Equation:
        """For `rising_root`. Selecting most of the draws would cost more than computing all."""

        def some(f: Array, rows: Array) -> Array:
            if 2 * rows.size < self.r0.size:
                return function(self.take(rows), f) if rows.size else f
            every = np.zeros(self.r0.size)
            every[rows] = f
            return function(self, every)[rows]

        return some


def fished(draws: Draws, fishery: Fishery) -> Fished:
    stock, table = draws.stock, draws.table
    age = np.minimum(table.age, table.last_age) if table.plus_group else table.age
    weight = length = np.ones(age.shape)
    if stock.growth_model is not None:
        length = curve_of(stock.growth_model, draws.values).length(age)
        weight = kilograms(stock, draws.values, length) if "weight" in stock.parts else length**3
    selected, kept = (share.at(length if share.by == LENGTH else age) for share in fishery)
    deadly = selected
    if (kept < 1).any():
        deadly = selected * (kept + (1 - kept) * draws.values["release_mortality"])
    alive = table.survival > 0
    exposed = np.where(alive, weight * selected, 0)
    landed = exposed if (kept == 1).all() else exposed * kept
    mortality = -np.log(np.where(alive, table.survival, 0.5))  # past the last age, any will do
    return Fished(
        table.r0,
        table.survival,
        mortality,
        table.fecundity,
        deadly,
        exposed,
        landed,
        table.plus_group,
    )


def yield_measure(stock: Stock) -> str:
    if stock.growth_model is None:
        return "numbers of animals, since the file has no growth curve"
    return "weight" if "weight" in stock.parts else "length cubed, since the file has no weight"


class Sums(NamedTuple):
    """Over the life of one newborn. Each slope is a derivative in F."""

    pups: Array
    pups_slope: Array
    catch: Array
    """Yield over F."""
    catch_slope: Array
    biomass: Array


def lifetime_sums(
    stock: Fished,
    f: Array | float,
    catch: bool = False,
    slopes: bool = False,
    biomass: bool = False,
) -> Sums:
    """By Horner's rule from the last age, which keeps a draw's arrays in the processor's cache.

    Those that are not asked for are 0.
    """
    sums = Sums(*np.zeros((5, stock.r0.size)))
    last = len(stock.survival) - 1
    for x in range(last, -1, -1):
        deadly = stock.deadly[x]
        fishing = f * deadly
        survival = stock.survival[x] * np.exp(-fishing)
        terms = [(sums.pups, sums.pups_slope, stock.fecundity[x], 0.0)]
        if catch:
            z = stock.mortality[x] + fishing
            dying = (1 - survival) / z
            change = stock.landed[x] * deadly * (survival - dying) / z if slopes else 0.0
            terms.append((sums.catch, sums.catch_slope, stock.landed[x] * dying, change))
        if biomass:
            terms.append((sums.biomass, np.zeros(stock.r0.size), stock.exposed[x], 0.0))
        for total, slope, term, term_slope in terms:
            if x == last and stock.plus_group:
                total += term / (1 - survival)
                slope += (term_slope - deadly * survival * total) / (1 - survival)
                continue
            if slopes:
                slope -= deadly * total
                slope *= survival
                slope += term_slope
            total *= survival
            total += term
    return sums


def depletion_at(r0: Array, pups: Array) -> Array:
    """P: the yearly pups, as a share of the unfished stock's."""
    return np.divide(pups - 1, r0 - 1, out=np.zeros(r0.size), where=(pups > 1) & (r0 > 1))


def newborns_at(r0: Array, depletion: Array) -> Array:
    """N: the newborns that density leaves, as a share of the unfished stock's."""
    return r0 * depletion / (1 + (r0 - 1) * depletion)


def f_leaving(stock: Fished, pups: Array | float) -> Array:
    """The F that brings phi down to a target: 0 if it is no higher unfished, infinite if none does.

    ln phi is convex in F, so Newton's method climbs to the root from 0.
    """
    f, target = np.zeros(stock.r0.size), np.broadcast_to(pups, stock.r0.shape)
    rows, moving = np.arange(f.size), stock.r0 > target
    for _ in range(500):
        if not moving.any():
            return f
        if moving.mean() < 0.5:
            stock, rows, moving = stock.take(np.flatnonzero(moving)), rows[moving], moving[moving]
        sums = lifetime_sums(stock, np.where(moving, f[rows], 0), slopes=True)
        with np.errstate(all="ignore"):
            step = np.log(sums.pups / target[rows]) * sums.pups / np.abs(sums.pups_slope)
        found = f[rows] + np.where(moving & (step > 0), step, 0)
        f[rows] = np.where(found > UNREACHABLE_F, np.inf, found)
        moving &= (step > 1e-8 * found) & (found <= UNREACHABLE_F)
    raise RunError("a fishing mortality did not converge")


def yield_and_depletion(stock: Fished, f: Array | float) -> tuple[Array, Array]:
    sums = lifetime_sums(stock, f, catch=True)
    depletion = depletion_at(stock.r0, sums.pups)
    return newborns_at(stock.r0, depletion) * f * sums.catch, depletion


def f_msy(stock: Fished, f_crash: Array) -> Array:
    """NaN for a draw that cannot grow or keeps nothing; infinite if its yield never turns."""
    grid = GRID[:, None] * np.minimum(f_crash, HIGHEST_F)
    yields = np.array(
        [np.zeros(f_crash.size), *(yield_and_depletion(stock, f)[0] for f in grid[1:])]
    )
    humps = np.diff(yields, axis=0, prepend=0) > 0
    humps[:-1] &= ~humps[1:]
    several = humps.sum(axis=0) > 1
    found, most = np.full(f_crash.size, np.nan), np.zeros(f_crash.size)
    while (rows := np.flatnonzero(humps.any(axis=0))).size:
        node, some = humps.argmax(axis=0)[rows], stock.take(rows)
        humps[node, rows] = False
        f, height = _summit(some, grid[:, rows], node), np.full(rows.size, np.inf)
        if (rivals := np.flatnonzero(several[rows])).size:
            capped = np.minimum(f[rivals], HIGHEST_F)
            height[rivals] = yield_and_depletion(some.take(rivals), capped)[0]
        higher = height > most[rows]
        found[rows[higher]], most[rows[higher]] = f[higher], height[higher]
    return found


def _summit(stock: Fished, grid: Array, node: Array) -> Array:
    """The top of the hump at each draw's node of the grid; infinite if it lies past the last."""
    found, last = np.full(node.size, np.inf), len(grid) - 1
    turns = node < last
    if (at_top := np.flatnonzero(~turns)).size:
        turns[at_top] = _fall_in_yield(stock.take(at_top), grid[-1, at_top]) > 0
    if (rows := np.flatnonzero(turns)).size:
        low, high = (grid[np.minimum(node[rows] + i, last), rows] for i in (-1, 1))
        found[rows] = _peak(stock.take(rows), low, high)
    return found


def _fall_in_yield(stock: Fished, f: Array) -> Array:
    """Minus the slope of yield in F, over a positive constant."""
    pups, pups_slope, catch, catch_slope, _ = lifetime_sums(stock, f, catch=True, slopes=True)
    return -(pups_slope / pups**2 * f * catch + (1 - 1 / pups) * (catch + f * catch_slope))


def _peak(stock: Fished, low: Array, high: Array) -> Array:
    """Where the slope of yield crosses zero. An end at which it has the wrong sign is a valley."""
    slope = stock.equation(_fall_in_yield)

    def signed(share: Array, rows: Array) -> Array:
        if not ((share > 0) & (share < 1)).any():
            ends = slope(np.where(share > 0, high[rows], low[rows]), rows)
            return np.copysign(np.maximum(np.abs(ends), 1e-300), share - 0.5)
        return slope(low[rows] + share * (high - low)[rows], rows)

    return low + (high - low) * rising_root(signed, np.zeros(low.size), np.ones(low.size), 1e-9)


def msy_points(stock: Fished) -> dict[str, Array]:
    """The reference points, with NaN in those that a draw does not have."""
    crash = f_leaving(stock, 1.0)
    f = f_msy(stock, crash)
    has_msy = np.isfinite(f)
    sums = lifetime_sums(stock, np.where(has_msy, f, 0), catch=True, biomass=True)
    unfished = lifetime_sums(stock, 0.0, biomass=True).biomass
    pups = np.where(has_msy, sums.pups, np.nan)
    depletion = np.where(has_msy, depletion_at(stock.r0, sums.pups), np.nan)
    with np.errstate(all="ignore"):
        share = newborns_at(stock.r0, depletion) * sums.biomass / unfished
        harvest = np.where(has_msy, f * sums.catch / sums.biomass, np.nan)
    shape = shape_of(share)
    points = (f, pups / stock.r0, depletion, share, harvest, shape, harvest * shape)
    return dict(zip(MSY_QUANTITIES, points, strict=True)) | {"f_crash": crash}
