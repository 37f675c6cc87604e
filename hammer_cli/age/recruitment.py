"""The two stock-recruit curves, behind one interface.

P is the yearly number of pups and N the newborns that recruit, both as proportions of the unfished
stock. A file's own recruitment first scales the litters, so that the life table's R0 becomes the
curve's slope at the origin. Each curve is then a function of that R0, and a stock crashes where
fishing leaves one pup for each newborn.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import ClassVar

import numpy as np

from hammer_cli.age.quantities import slope_of, spr_mer, steepness
from hammer_cli.age.stock import Values
from hammer_cli.core.arrays import Array
from hammer_cli.errors import not_converged

H, ZFRAC, BETA = "assessment_h", "zfrac", "beta"
"""The names of the drawn values that state a curve."""


class Recruitment(ABC):
    """A stock-recruit curve for each draw. `pups` are those of one newborn's life."""

    CAN_OVERSHOOT: ClassVar[bool]
    """Whether fewer pups can give more recruits, so that a stock can pass its unfished size."""

    def __init__(self, r0: Array) -> None:
        self.r0 = r0
        # A stock that cannot replace itself has no unfished size, so it has no density dependence.
        self.slope = np.maximum(r0, 1)

    @abstractmethod
    def take(self, rows: Array) -> Recruitment:
        """Return the curves of some of the draws."""

    @abstractmethod
    def newborns_at(self, depletion: Array) -> Array:
        """Return N at a given P."""

    @abstractmethod
    def depletion_at(self, pups: Array) -> Array:
        """Return P at equilibrium, which is 0 where the stock has crashed."""

    @abstractmethod
    def pups_at(self, depletion: Array) -> Array:
        """Return the lifetime pups that keep the stock at a given P."""

    @abstractmethod
    def newborns_and_slope(self, pups: Array) -> tuple[Array, Array]:
        """Return N at equilibrium and its slope against pups, both times one positive factor."""

    @abstractmethod
    def spr_mer(self) -> Array:
        """Return the spawning potential ratio at maximum excess recruitment."""

    @abstractmethod
    def steepness(self) -> Array:
        """Return N at P = 0.2."""


class BevertonHolt(Recruitment):
    """The curve N = R0 P / (1 + (R0 - 1) P)."""

    CAN_OVERSHOOT = False

    def take(self, rows: Array) -> Recruitment:
        return BevertonHolt(self.r0[rows])

    def newborns_at(self, depletion: Array) -> Array:
        return self.slope * depletion / (1 + (self.slope - 1) * depletion)

    def depletion_at(self, pups: Array) -> Array:
        persists = (pups > 1) & (self.r0 > 1)
        return np.divide(pups - 1, self.r0 - 1, out=np.zeros(self.r0.size), where=persists)

    def pups_at(self, depletion: Array) -> Array:
        return 1 + depletion * (self.r0 - 1)

    def newborns_and_slope(self, pups: Array) -> tuple[Array, Array]:
        return 1 - 1 / pups, 1 / pups**2

    def spr_mer(self) -> Array:
        return spr_mer(self.r0)

    def steepness(self) -> Array:
        return steepness(self.r0)


class SurvivalCurve(Recruitment):
    """The curve N = P exp(c (1 - P^beta)) of Taylor et al. (2013), with c = ln R0."""

    CAN_OVERSHOOT = True

    def __init__(self, r0: Array, beta: Array) -> None:
        super().__init__(r0)
        self.beta, self.c = beta, np.log(self.slope)

    def take(self, rows: Array) -> Recruitment:
        return SurvivalCurve(self.r0[rows], self.beta[rows])

    def newborns_at(self, depletion: Array) -> Array:
        return depletion * np.exp(self.c * (1 - depletion**self.beta))

    def depletion_at(self, pups: Array) -> Array:
        log_pups = np.log(np.maximum(pups, 1))
        power = np.divide(log_pups, self.c, out=np.zeros(self.c.size), where=self.c > 0)
        return power ** (1 / self.beta)

    def pups_at(self, depletion: Array) -> Array:
        return np.exp(self.c * depletion**self.beta)

    def newborns_and_slope(self, pups: Array) -> tuple[Array, Array]:
        # N is proportional to ln(pups)^(1/beta) / pups. This form stays finite at the crash.
        log_pups = np.log(pups)
        return log_pups, (1 / self.beta - log_pups) / pups

    def spr_mer(self) -> Array:
        """Solve beta ln(s) + s = 1 - c beta. It is convex in ln(s), so Newton's steps only fall."""
        log_spr = np.zeros(self.c.size)
        for _ in range(100):
            excess = self.beta * (log_spr + self.c) + np.expm1(log_spr)
            step = excess / (self.beta + np.exp(log_spr))
            log_spr -= step
            if not (step > 1e-12).any():
                return np.exp(log_spr)
        raise not_converged("the maximum excess recruitment")

    def steepness(self) -> Array:
        return self.newborns_at(np.full(self.c.size, 0.2))


def recruitment_of(values: Values, r0: Array) -> Recruitment:
    """Return the curve of some draws, whose life tables have this R0."""
    return SurvivalCurve(r0, values[BETA]) if BETA in values else BevertonHolt(r0)


def stated_slope(values: Values, r0: Array) -> Array:
    """Return the slope at the origin of the curve that a file states."""
    if ZFRAC in values:
        return r0 ** values[ZFRAC]
    if BETA in values:  # from h = 0.2 exp(c (1 - 0.2^beta))
        return (5 * values[H]) ** (1 / (1 - 0.2 ** values[BETA]))
    return slope_of(values[H])
