"""A stock: one life history, resolved and immutable."""

from __future__ import annotations

import functools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from hammer_cli.age.fishery import Fishery
from hammer_cli.core.arrays import Array
from hammer_cli.core.joint import Joint
from hammer_cli.origin import Model

Values = Mapping[str, Array]
"""A stock's parameters in cm and kg, with one element for each draw. The estimates are one draw."""

OWN = "user"
"""The name of the user's own M, wherever the name of an estimator can appear."""

DRAW, MEAN, LOWEST = COMBINATIONS = ("draw", "mean", "lowest")
CORTES, ELASMOBRANCH = "cortes", "elasmobranch"
RMAX, LOW_BIOMASS, EQUILIBRIUM = MAPPINGS = ("rmax", "low-biomass", "equilibrium")
"""The ways in which the r of a production model can follow from a life history."""

# Each part of a life history has its own random stream, numbered in this order, so a change to
# one part leaves the draws of the others as they were. Append to it; never reorder it.
PARTS = (
    "growth",
    "weight",
    "maturity",
    "litter",
    "litter_relation",
    "cycle",
    "lifespan",
    "own_m",
    "m_error",
    "maternity",
    "gestation",
    "release",
    "depletion",
    "steepness",
    "beta",
    "hatching",
)


class MortalitySettings(NamedTuple):
    deterministic: str
    stochastic: Mapping[str, float]
    """Each estimator's probability of being drawn, or its weight in the mean."""
    longevity: Mapping[str, str]
    """The age that an estimator takes as longevity, where the file chooses it."""
    left_out: tuple[str, ...] = ()
    """The default estimators for which the stock lacks an input."""
    errors: Mapping[str, float] = {}
    """The log SD of each estimator's own error, for those that have one."""
    viable: bool = False
    """Whether a draw that cannot grow is drawn again."""
    combine: str = DRAW
    """How a draw uses the estimators: one of them, their weighted mean, or their lowest."""

    method: str = CORTES
    """The named set of defaults from which these settings start."""
    is_default: bool = False
    """Whether the file names no method, no estimator and no M of its own."""

    @property
    def sources(self) -> list[str]:
        """Return the sources of M, in the order in which a draw's `estimator` numbers them."""
        return list(self.stochastic) if self.combine == DRAW else [self.combine]


class Line(NamedTuple):
    """A linear conversion from one kind of length to another, in cm."""

    intercept: float = 0.0
    slope: float = 1.0

    def of(self, length: Array) -> Array:
        return length if self == SAME_LENGTH else self.intercept + self.slope * length


SAME_LENGTH = Line()


@dataclass(frozen=True, eq=False, repr=False)
class Stock(Model):
    """The life history of a stock's females."""

    KIND = "stock"
    parts: Mapping[str, Joint]
    growth_model: str | None
    litter_by: str | None
    """What litter size changes with: "length", "age", or None."""
    litter_model: str
    """The form of that change: "linear", "power", "exponential" or "table"."""
    by_age: Mapping[str, Sequence[float]]
    """The file's tables by age from 0, for "maturity", "maternity" or "litter"."""
    weight_length: Line
    litter_length: Line
    """Conversions from the growth curve's length to those of the weight and litter equations."""
    gestation_months: float
    """The months of gestation: 0 if a maternity ogive includes them, or if the stock lays eggs."""
    incubation_months: float
    """The months from laying to hatching, which are 0 for a live-bearer."""
    female_fraction: float
    observed_lifespan: float | None
    tmax: float
    """The longest lifespan that the draws have, at the point estimates of the inputs."""
    lifespan: float
    """The lifespan of the deterministic results."""
    tmax_from_curve: bool
    """Whether the file leaves the theoretical lifespan to the growth curve."""
    plus_group: bool
    """Whether the last age's survival and births go on for ever."""
    mortality: MortalitySettings
    au_ratios: tuple[float, float]
    """Z/M and the rise in fecundity, as the rebound potential assumes them."""
    alpha_is_r0: bool
    """Whether steepness takes R0 itself, and not R0 S0, as the lifetime reproductive rate."""
    fishery: Fishery | None

    @property
    def last_age(self) -> int:
        """Return the last age at the point estimates."""
        return int(floor_age(self.lifespan))

    @property
    def oldest_age(self) -> int:
        """Return the last age of a draw that has the longest lifespan."""
        return int(floor_age(self.tmax))

    @property
    def has_births(self) -> bool:
        """Return whether the file gives the births. Without them, only M can be calculated."""
        return "cycle" in self.parts

    @property
    def lays_eggs(self) -> bool:
        return "hatching" in self.parts

    @property
    def delay(self) -> int:
        """Return the whole years from laying to hatching."""
        return int(ceil_age(self.incubation_months / 12))

    @property
    def states_recruitment(self) -> bool:
        """Return whether the file gives the stock-recruit curve of an assessment."""
        return "steepness" in self.parts

    @functools.cached_property
    def conditioned(self) -> Stock:
        """Return the stock with only the draws that can grow.

        It is cached so that analyses share it.
        """
        if self.mortality.viable:
            return self
        return replace(self, mortality=self.mortality._replace(viable=True))

    def with_mortality(self, name: str) -> Stock:
        """Return the stock with one source of M, in its draws and at its estimates."""
        alone = self.mortality._replace(deterministic=name, stochastic={name: 1.0}, combine=DRAW)
        return replace(self, mortality=alone)

    def unconditioned(self) -> Stock:
        """Return the stock with all its draws, whether or not they can grow."""
        if not self.mortality.viable:
            return self
        return replace(self, mortality=self.mortality._replace(viable=False))

    def estimates(self) -> dict[str, Array]:
        """Return the point estimates, as a single draw."""
        return {name: value.copy() for name, value in self._estimates.items()}

    @functools.cached_property
    def _estimates(self) -> dict[str, Array]:
        """The point estimates, cached because `hammer run` asks for them hundreds of times."""
        values = {
            name: value for part in self.parts.values() for name, value in part.estimates().items()
        }
        return values | {"lifespan": np.array([self.lifespan])}


def take(values: Values, rows: Array | slice) -> dict[str, Array]:
    return {name: column[rows] for name, column in values.items()}


def age_column(last_age: int) -> Array:
    """Return ages 0 to the last, shaped to broadcast against draws."""
    return np.arange(last_age + 1.0)[:, None]


# Ages are rounded first, so that 11.499999999999998 + 0.5 has the floor that 11.5 + 0.5 has.
def floor_age(age: Array | float) -> Array:
    return np.floor(np.round(age, 9))


def ceil_age(age: Array | float) -> Array:
    return np.ceil(np.round(age, 9))
