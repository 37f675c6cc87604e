"""A life table under fishing: its growth rate, and the F that leaves a given R0."""

from __future__ import annotations

import functools
from typing import NamedTuple

import numpy as np

from hammer_cli.age.life_table import LifeTable, survivorship
from hammer_cli.age.solvers.euler_lotka import (
    curved_step,
    growth_rate,
    growth_rate_with_tail,
    solve,
)
from hammer_cli.core.arrays import Array
from hammer_cli.errors import not_converged

UNREACHABLE_F = 1000.0
"""The F beyond which a target counts as out of reach.

The tail of a logistic curve reaches any target in the end, but at a meaningless F.
"""
LAST_STEP = 1e-5
"""The relative step that ends Newton's method. The error squares, so F is then good to 1e-10."""
FEW = 300
"""The most draws for which a loop over the ages costs more than an exponential for each age."""


class Capture(NamedTuple):
    """The ages at which F acts fully, with both ends included. No other age is fished."""

    first_age: int
    last_age: int | None = None

    def years_fished(self, ages: int) -> Array:
        """Return the years for which a female has been fished when she reaches each age."""
        end = ages if self.last_age is None else self.last_age + 1
        return np.maximum(np.minimum(np.arange(ages), end) - self.first_age, 0)

    def vulnerability(self, age: Array) -> Array:
        """Return 1 at the ages that are fished, and 0 at the other ages."""
        last = np.inf if self.last_age is None else self.last_age
        return ((age >= self.first_age) & (age <= last)).astype(float)

    def takes_plus_group(self, table: LifeTable) -> bool:
        return table.plus_group and (self.last_age is None or self.last_age >= table.age[-1, 0])


def fished_growth(table: LifeTable, capture: Capture, f: float) -> Array:
    """Return the growth rate r under a fishing mortality."""
    maternity = table.maternity * np.exp(-f * capture.years_fished(len(table.age)))[:, None]
    if table.delay:  # eggs are not fished
        maternity = table._replace(maternity=maternity).from_laying().maternity
    if not table.plus_group:
        return growth_rate(maternity)
    survival = table.survival[-1] * np.exp(-f if capture.takes_plus_group(table) else 0)
    return growth_rate_with_tail(maternity, maternity[-1], survival)


def growth_under(table: LifeTable, fishing: Array) -> Array:
    """Return the growth rate r under a fishing mortality for each age."""
    survival = table.survival * np.exp(-fishing)
    return solve(
        table._replace(survival=survival, maternity=survivorship(survival) * table.fecundity)
    )


class FishedBirths:
    """A cohort's births, which fishing mortality F reduces by the factor exp(-F exposure).

    Arrays are ages by draws. `vulnerability` is the proportion of F that kills at each age, and
    may have one column for all draws. The exposure at an age is its sum over the younger ages.
    """

    def __init__(self, maternity: Array, vulnerability: Array, plus_survival: Array | None) -> None:
        exposure = np.cumsum(vulnerability, axis=0) - vulnerability
        self.first = int((exposure > 0).any(axis=1).argmax())
        self.vulnerability, self.exposure = vulnerability, exposure[self.first :]
        is_exposed = self.exposure > 0
        self.exposed = maternity[self.first :]
        self.safe = maternity[: self.first].sum(axis=0)
        """The births that no fishing mortality can prevent."""
        if not is_exposed.all():
            self.safe += (self.exposed * ~is_exposed).sum(axis=0)
            self.exposed = self.exposed * is_exposed
        self.r0 = self.safe + self._moments[0]
        self.plus_group = None
        if plus_survival is not None:
            later_births = maternity[-1] * plus_survival / (1 - plus_survival)
            is_fished = exposure[-1] + vulnerability[-1] > 0
            self.r0 += later_births
            self.safe += later_births * ~is_fished
            self.plus_group = (maternity[-1] * is_fished, plus_survival)

    def f_leaving(self, r0: Array | float) -> Array:
        """Find the F that reduces R0 to a target.

        F is 0 where the unfished R0 is no higher than the target, and infinite where no F reaches
        the target. The logarithm of the exposed births is convex in F, so every plain Newton step
        lands below the root, and the later steps climb towards it.
        """
        needed, is_above = r0 - self.safe, self.r0 > r0
        moving = is_above & (needed > 0)
        unreachable = is_above & ~moving
        with np.errstate(all="ignore"):
            guess, spread = self._first_guess(needed)
            f = np.where(moving, guess, 0)
            for number in range(500):
                if not moving.any():
                    return np.where(unreachable | (f > UNREACHABLE_F), np.inf, f)
                # Selecting draws costs about as much as a step, so it pays only when few remain.
                draws = np.flatnonzero(moving) if moving.mean() < 0.25 else slice(None)
                births, decline = self._exposed_births(f[draws], draws)
                step = np.log(births / needed[draws]) * births / decline
                if number == 0:
                    step = curved_step(step, f[draws], spread[draws])
                step = np.where(moving[draws], step, 0)
                f[draws] = np.fmax(f[draws] + step, 0)
                size = np.abs(step) if number < 2 else step
                moving[draws] &= ~(size <= LAST_STEP * f[draws]) & (f[draws] <= UNREACHABLE_F)
        raise not_converged("a fishing mortality")

    @functools.cached_property
    def _moments(self) -> list[Array]:
        """The exposed births, and their sums times the exposure and times its square."""
        return [np.einsum("x...,x...->...", self.exposure**i, self.exposed) for i in range(3)]

    def _first_guess(self, needed: Array) -> tuple[Array, Array]:
        """Solve for a gamma curve with the same moments of exposure, which halves the steps."""
        total, first, second = self._moments
        mean = first / total
        spread = np.maximum(second / first - mean, 1e-6 * mean)  # the variance over the mean
        guess = np.expm1(np.log(total / needed) * spread / mean) / spread
        return np.nan_to_num(np.clip(guess, 0, 20 / mean)), np.nan_to_num(spread)

    def _exposed_births(self, f: Array, draws: Array | slice) -> tuple[Array, Array]:
        """Return the exposed births under F, and how fast they fall with F."""
        exposed, is_shared = self.exposed[:, draws], self.vulnerability.shape[1] == 1
        vulnerability = self.vulnerability[:, 0] if is_shared else self.vulnerability[:, draws]
        if is_shared and f.size > FEW and set(vulnerability.tolist()) <= {0, 1}:
            births, decline = self._by_horner(exposed, vulnerability, np.exp(-f))
        else:
            exposure = self.exposure if is_shared else self.exposure[:, draws]
            terms = exposed * np.exp(-f * exposure)
            births, decline = terms.sum(axis=0), np.einsum("x...,x...->...", exposure, terms)
        if self.plus_group is not None:
            last_births, survival = (values[draws] for values in self.plus_group)
            exposure = self.exposure[-1, 0] if is_shared else self.exposure[-1, draws]
            survival = survival * np.exp(-f * vulnerability[-1])
            later_births = last_births * np.exp(-f * exposure) * survival / (1 - survival)
            births += later_births
            decline += later_births * (exposure + vulnerability[-1] / (1 - survival))
        return births, decline

    def _by_horner(self, exposed: Array, is_fished: Array, escaping: Array) -> tuple[Array, Array]:
        """Sum the births for knife-edge fishing, with one exponential in place of one an age."""
        births, decline = exposed[-1].copy(), np.zeros(escaping.size)
        for age in range(len(is_fished) - 2, max(self.first - 2, -1), -1):
            if is_fished[age]:
                decline += births
                decline *= escaping
                births *= escaping
            if age >= self.first:
                births += exposed[age - self.first]
        return births, decline


def births_under(table: LifeTable, vulnerability: Array) -> FishedBirths:
    plus_survival = table.survival[-1] if table.plus_group else None
    return FishedBirths(table.maternity, vulnerability, plus_survival)
