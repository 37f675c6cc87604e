"""A life cycle of stages, with its priors, its observed trend and its scenarios."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from hammer_cli.core.arrays import Array
from hammer_cli.core.distributions import Distribution
from hammer_cli.origin import Model
from hammer_cli.stage.observed import ObservedTrend

FEMALE, MALE, BOTH = "female", "male", "both"
CURRENT = "current"


class Stage(NamedTuple):
    name: str
    sex: str
    years: float
    """The duration, which is infinite for a stage that animals leave only by dying."""
    next: Mapping[int, float]
    """The proportion of survivors that enters each later stage. The sum is at most 1."""
    breeds: float
    """The proportion of the females that give birth each year, or of the males that mate."""
    m: Distribution
    f: Distribution
    initial: float | None


class StageRates(NamedTuple):
    """M and F as stages by draws, and the litter size of each draw."""

    m: Array
    f: Array
    litter: Array

    def fished(self, multipliers: Array) -> StageRates:
        return self._replace(f=self.f * multipliers[:, None])

    def take(self, draws: Array | slice) -> StageRates:
        return StageRates(self.m[:, draws], self.f[:, draws], self.litter[draws])


@dataclass(frozen=True, eq=False, repr=False)
class LifeCycle(Model):
    """The resolved content of a stage file."""

    KIND = "stage"
    stages: tuple[Stage, ...]
    newborn: Mapping[int, float]
    """The stages that a litter enters, with its proportion in each."""
    litter: Distribution
    female_fraction: float
    two_sex: bool
    estimates: Mapping[str, float]
    """M by each estimator that the file names."""
    trend: ObservedTrend | None
    scenarios: Mapping[str, Array]
    """Each scenario's multipliers of F, by stage."""
    projections: Mapping[str, StageRates]
    projection_years: int

    def breeders(self, sex: str) -> dict[int, float]:
        """Return the proportion that breeds as this sex in a year, for each stage with any."""
        mixed = self.female_fraction if sex == FEMALE else 1 - self.female_fraction
        shares = (s.breeds * {sex: 1, BOTH: mixed}.get(s.sex, 0) for s in self.stages)
        return {i: share for i, share in enumerate(shares) if share > 0}

    def leading_to(self, targets: Iterable[int]) -> set[int]:
        """Return the target stages, and all stages from which a target can be reached."""
        leading = set(targets)
        while more := {
            i for i, s in enumerate(self.stages) if i not in leading and leading & set(s.next)
        }:
            leading |= more
        return leading

    def reached(self) -> set[int]:
        reachable = set(self.newborn)
        while more := {j for i in reachable for j in self.stages[i].next} - reachable:
            reachable |= more
        return reachable

    @property
    def growth_stages(self) -> list[int]:
        """Return the stages on which growth depends.

        The others have eigenvalues of their own, which can be larger than lambda and are not
        population growth.
        """
        males = self.breeders(MALE) if self.two_sex else ()
        return sorted(self.leading_to([*self.breeders(FEMALE), *males]))
