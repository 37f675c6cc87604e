"""A fished stock at equilibrium, and its maximum sustainable yield (MSY).

    Z_x = M_x + F s_x (k_x + (1 - k_x) d)        phi(F) = sum of l_x(F) m_x

s is selectivity, k retention and d release mortality. Density acts on newborns through a
stock-recruit curve, whose slope at the origin is R0 = phi(0).
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from hammer_cli.age.fishery import LENGTH, Fishery
from hammer_cli.age.fishing import UNREACHABLE_F, FishedBirths
from hammer_cli.age.growth import curve_of, kilograms
from hammer_cli.age.life_table import survivorship
from hammer_cli.age.monte_carlo import Draws
from hammer_cli.age.quantities import shape_of
from hammer_cli.age.recruitment import Recruitment
from hammer_cli.age.stock import Stock
from hammer_cli.core.arrays import Array
from hammer_cli.core.roots import Equation, rising_root

HIGHEST_F = 5.0
"""The highest F at which MSY is sought. Under 1% of fully exposed animals survive a year of it."""
GRID = (np.arange(13) / 12) ** 2
"""The proportions of the highest useful F at which the search for F_MSY starts.

Yield can have two humps, and a grid can rank them wrongly, so each hump is climbed.
"""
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
    """Life tables under one fishery.

    Arrays are ages by draws, or one column for all draws.
    """

    recruitment: Recruitment
    survival: Array
    mortality: Array
    fecundity: Array
    vulnerability: Array
    """The proportion of F that kills: s (k + (1 - k) d)."""
    exposed: Array
    """Weight times selectivity, with the selectivity scaled to a maximum of 1."""
    landed: Array
    """Weight times selectivity times retention."""
    plus_group: bool

    @property
    def r0(self) -> Array:
        return self.recruitment.r0

    def take(self, rows: Array) -> Fished:
        """Return some of the draws, by their numbers in rising order."""
        if rows.size == self.r0.size:
            return self
        arrays = (self.survival, self.mortality, self.fecundity, self.vulnerability)
        s, m, births, vulnerability, exposed, landed = (
            a if a.shape[1] < self.r0.size else a.take(rows, axis=1)
            for a in (*arrays, self.exposed, self.landed)
        )
        curves = self.recruitment.take(rows)
        return Fished(curves, s, m, births, vulnerability, exposed, landed, self.plus_group)

    def equation(self, function: Callable[[Fished, Array], Array]) -> Equation:
        """Wrap a function of F for `rising_root`.

        The wrapper computes all draws if most are needed, because selecting them costs more.
        """

        def some(f: Array, rows: Array) -> Array:
            if 2 * rows.size < self.r0.size:
                return function(self.take(rows), f) if rows.size else f
            every = np.zeros(self.r0.size)
            every[rows] = f
            return function(self, every)[rows]

        return some


def _age(draws: Draws) -> Array:
    table = draws.table
    return np.minimum(table.age, table.last_age) if table.plus_group else table.age


def _length(draws: Draws) -> Array:
    return curve_of(str(draws.stock.growth_model), draws.values).length(_age(draws))


def _proportions(
    draws: Draws, fishery: Fishery, length: Array | None
) -> tuple[Array, Array, Array]:
    """Return the selectivity, the retention and the proportion of F that kills."""
    if length is None:
        length = _length(draws) if any(part.by == LENGTH for part in fishery) else _age(draws)
    selected, kept = (part.at(length if part.by == LENGTH else _age(draws)) for part in fishery)
    if (kept == 1).all():
        return selected, kept, selected
    return selected, kept, selected * (kept + (1 - kept) * draws.values["release_mortality"])


def vulnerability_of(draws: Draws, fishery: Fishery) -> Array:
    return _proportions(draws, fishery, None)[2]


def fished(draws: Draws, fishery: Fishery, measured_by: Fishery | None = None) -> Fished:
    """Put the draws under a fishery. `measured_by` selects their biomass, if another one does."""
    if measured_by and measured_by.selectivity != fishery.selectivity:
        exposed = fished(draws, Fishery(measured_by.selectivity)).exposed
        return fished(draws, fishery)._replace(exposed=exposed)
    stock, table = draws.stock, draws.assessed.table
    weight = np.ones((1, 1))
    if stock.growth_model is not None:
        length = _length(draws)
        weight = kilograms(stock, draws.values, length) if "weight" in stock.parts else length**3
    selected, kept, vulnerability = _proportions(
        draws, fishery, None if stock.growth_model is None else length
    )
    alive = table.survival > 0
    caught = np.where(alive, weight * selected, 0)
    landed = caught if (kept == 1).all() else caught * kept
    # Halving the selectivity and doubling F is the same fishery, and must have the same biomass.
    peak = np.where(alive, selected, 0).max(axis=0)
    exposed = caught if (peak == 1).all() else caught / np.where(peak > 0, peak, 1)
    mortality = -np.log(np.where(alive, table.survival, 0.5))  # past the last age, any will do
    return Fished(
        draws.recruitment,
        table.survival,
        mortality,
        table.fecundity,
        vulnerability,
        exposed,
        landed,
        table.plus_group,
    )


def yield_unit(stock: Stock) -> str | None:
    """Say what yield is measured in, and why. Return None for the usual measure, weight."""
    if stock.growth_model is None:
        return "numbers of animals, because the file has no growth curve"
    if "weight" not in stock.parts:
        return "length cubed, because the file has no length-weight relation"
    return None


class Sums(NamedTuple):
    """Sums over the life of one newborn. Each slope is a derivative with respect to F."""

    pups: Array
    pups_slope: Array
    catch: Array
    """Yield divided by F."""
    catch_slope: Array
    biomass: Array


def lifetime_sums(
    stock: Fished,
    f: Array | float,
    catch: bool = False,
    slopes: bool = False,
    biomass: bool = False,
) -> Sums:
    """Sum pups over a lifetime, and also the catch, slopes and biomass if they are asked for.

    Horner's rule from the last age keeps the working arrays in the processor's cache.
    """
    sums = Sums(*np.zeros((5, stock.r0.size)))
    last = len(stock.survival) - 1
    for x in range(last, -1, -1):
        vulnerability = stock.vulnerability[x]
        fishing = f * vulnerability
        survival = stock.survival[x] * np.exp(-fishing)
        terms = [(sums.pups, sums.pups_slope, stock.fecundity[x], 0.0)]
        if catch:
            z = stock.mortality[x] + fishing
            dying = (1 - survival) / z
            change = stock.landed[x] * vulnerability * (survival - dying) / z if slopes else 0.0
            terms.append((sums.catch, sums.catch_slope, stock.landed[x] * dying, change))
        if biomass:
            terms.append((sums.biomass, np.zeros(stock.r0.size), stock.exposed[x], 0.0))
        for total, slope, term, term_slope in terms:
            if x == last and stock.plus_group:
                total += term / (1 - survival)
                slope += (term_slope - vulnerability * survival * total) / (1 - survival)
                continue
            if slopes:
                slope -= vulnerability * total
                slope *= survival
                slope += term_slope
            total *= survival
            total += term
    return sums


def newborns_and_depletion(stock: Fished, pups: Array) -> tuple[Array, Array]:
    """Return N and P at the equilibrium in which a newborn has so many pups in its life."""
    depletion = stock.recruitment.depletion_at(pups)
    return stock.recruitment.newborns_at(depletion), depletion


def f_leaving(stock: Fished, r0: Array | float) -> Array:
    """Find the F that reduces R0 to a target. F is infinite where no F reaches the target."""
    maternity = survivorship(stock.survival) * stock.fecundity
    plus_survival = stock.survival[-1] if stock.plus_group else None
    return FishedBirths(maternity, stock.vulnerability, plus_survival).f_leaving(r0)


def relative_biomass(stock: Fished, f: Array | float) -> Array:
    """Return the exploitable biomass at equilibrium, as a proportion of the unfished biomass."""
    sums = lifetime_sums(stock, f, biomass=True)
    newborns, _ = newborns_and_depletion(stock, sums.pups)
    return newborns * sums.biomass / lifetime_sums(stock, 0.0, biomass=True).biomass


def f_leaving_biomass(stock: Fished, proportion: Array) -> Array:
    """Find the F that reduces the exploitable biomass to a proportion, or infinity if none does.

    Where biomass can rise with F, several F may do so. The result is then the highest.
    """
    f = np.where(stock.r0 > 1, np.inf, 0.0)
    rows = np.flatnonzero((f > 0) & (relative_biomass(stock, UNREACHABLE_F) < proportion))
    if rows.size:
        some, wanted = stock.take(rows), proportion[rows]
        biomass = some.equation(relative_biomass)
        start, end = np.zeros(rows.size), np.full(rows.size, 0.1)
        if stock.recruitment.CAN_OVERSHOOT:
            start, end = _last_fall(some, wanted)
        f[rows] = rising_root(
            lambda x, few: wanted[few] - biomass(np.maximum(x, 0), few) + np.minimum(x, 0),
            start,
            end,
            1e-12,
        )
    return np.maximum(f, 0)


def _last_fall(stock: Fished, proportion: Array) -> tuple[Array, Array]:
    """Return two F between which the biomass falls below a proportion for the last time."""
    beyond_crash = np.minimum(1.001 * f_leaving(stock, 1.0), UNREACHABLE_F)
    steps = np.linspace(0, 1, 25)[:, None] * np.minimum(beyond_crash, HIGHEST_F)
    grid = np.vstack([steps, beyond_crash])
    node, columns = np.zeros(proportion.size, int), np.arange(proportion.size)
    for i, f in enumerate(steps):
        node[relative_biomass(stock, f) >= proportion] = i
    return grid[node, columns], grid[node + 1, columns]


def yield_and_depletion(stock: Fished, f: Array | float) -> tuple[Array, Array]:
    sums = lifetime_sums(stock, f, catch=True)
    newborns, depletion = newborns_and_depletion(stock, sums.pups)
    return newborns * f * sums.catch, depletion


def f_msy(stock: Fished, f_crash: Array) -> Array:
    """Find the F of the maximum yield.

    It is NaN for a draw that cannot grow or keeps nothing, and infinite if the yield never falls.
    """
    grid = GRID[:, None] * np.minimum(f_crash, HIGHEST_F)
    yields = np.array(
        [np.zeros(f_crash.size), *(yield_and_depletion(stock, f)[0] for f in grid[1:])]
    )
    humps = np.diff(yields, axis=0, prepend=0) > 0
    humps[:-1] &= ~humps[1:]
    several = humps.sum(axis=0) > 1
    best_f, most = np.full(f_crash.size, np.nan), np.zeros(f_crash.size)
    while (rows := np.flatnonzero(humps.any(axis=0))).size:
        node, some = humps.argmax(axis=0)[rows], stock.take(rows)
        humps[node, rows] = False
        f, height = _summit(some, grid[:, rows], node), np.full(rows.size, np.inf)
        if (rivals := np.flatnonzero(several[rows])).size:
            capped = np.minimum(f[rivals], HIGHEST_F)
            height[rivals] = yield_and_depletion(some.take(rivals), capped)[0]
        higher = height > most[rows]
        best_f[rows[higher]], most[rows[higher]] = f[higher], height[higher]
    return best_f


def _summit(stock: Fished, grid: Array, node: Array) -> Array:
    """Return the F at the top of the hump at each draw's node, or infinity if past the grid."""
    summits, last = np.full(node.size, np.inf), len(grid) - 1
    turns = node < last
    if (at_top := np.flatnonzero(~turns)).size:
        turns[at_top] = _fall_in_yield(stock.take(at_top), grid[-1, at_top]) > 0
    if (rows := np.flatnonzero(turns)).size:
        low, high = (grid[np.minimum(node[rows] + i, last), rows] for i in (-1, 1))
        summits[rows] = _peak(stock.take(rows), low, high)
    return summits


def _fall_in_yield(stock: Fished, f: Array) -> Array:
    """Return a value that is proportional to minus the slope of yield against F."""
    pups, pups_slope, catch, catch_slope, _ = lifetime_sums(stock, f, catch=True, slopes=True)
    newborns, slope = stock.recruitment.newborns_and_slope(pups)
    return -(slope * pups_slope * f * catch + newborns * (catch + f * catch_slope))


def _peak(stock: Fished, low: Array, high: Array) -> Array:
    """Find the F at which the slope of yield crosses zero.

    An end with the wrong sign is a valley.
    """
    slope = stock.equation(_fall_in_yield)

    def signed(share: Array, rows: Array) -> Array:
        if not ((share > 0) & (share < 1)).any():
            ends = slope(np.where(share > 0, high[rows], low[rows]), rows)
            return np.copysign(np.maximum(np.abs(ends), 1e-300), share - 0.5)
        return slope(low[rows] + share * (high - low)[rows], rows)

    return low + (high - low) * rising_root(signed, np.zeros(low.size), np.ones(low.size), 1e-9)


def msy_points(stock: Fished) -> dict[str, Array]:
    """Return the reference points, with NaN in those that a draw does not have."""
    crash = f_leaving(stock, 1.0)
    f = f_msy(stock, crash)
    has_msy = np.isfinite(f)
    sums = lifetime_sums(stock, np.where(has_msy, f, 0), catch=True, biomass=True)
    unfished = lifetime_sums(stock, 0.0, biomass=True).biomass
    pups = np.where(has_msy, sums.pups, np.nan)
    depletion = np.where(has_msy, stock.recruitment.depletion_at(sums.pups), np.nan)
    with np.errstate(all="ignore"):
        share = stock.recruitment.newborns_at(depletion) * sums.biomass / unfished
        harvest = np.where(has_msy, f * sums.catch / sums.biomass, np.nan)
    shape = shape_of(share)
    points = (f, pups / stock.r0, depletion, share, harvest, shape, harvest * shape)
    return dict(zip(MSY_QUANTITIES, points, strict=True)) | {"f_crash": crash}
