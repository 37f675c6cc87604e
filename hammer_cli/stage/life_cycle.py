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
    """Infinite for a stage that animals leave only by dying."""
    next: Mapping[int, float]
    """Where those who finish it go: stage numbers, with shares that sum to 1 at most."""
    breeds: float
    """The share of its females that give birth each year, or of its males that mate."""
    m: Distribution
    f: Distribution
    initial: float | None


class StageRates(NamedTuple):
    """M and F are stages by draws."""

    m: Array
    f: Array
    litter: Array

    def fished(self, multipliers: Array) -> StageRates:
        return self._replace(f=self.f * multipliers[:, None])

    def take(self, draws: Array | slice) -> StageRates:
        return StageRates(self.m[:, draws], self.f[:, draws], self.litter[draws])


@dataclass(frozen=True, eq=False, repr=False)
class LifeCycle(Model):
    """A stage file."""

    KIND = "stage"
    stages: tuple[Stage, ...]
    newborn: Mapping[int, float]
    """The stages that a litter enters, with its share in each."""
    litter: Distribution
    female_fraction: float
    two_sex: bool
    estimates: Mapping[str, float]
    """M by each estimator that the file names."""
    trend: ObservedTrend | None
    scenarios: Mapping[str, Array]
    """What each multiplies F by, stage by stage."""
    projections: Mapping[str, StageRates]
    projection_years: int

    def breeders(self, sex: str) -> dict[int, float]:
        """The share of each stage's animals that breed as this sex in a year, where any do."""
        mixed = self.female_fraction if sex == FEMALE else 1 - self.female_fraction
        shares = (s.breeds * {sex: 1, BOTH: mixed}.get(s.sex, 0) for s in self.stages)
        return {i: share for i, share in enumerate(shares) if share > 0}

    def leading_to(self, targets: Iterable[int]) -> set[int]:
        """Those stages, and all from which one of them can be reached."""
        found = set(targets)
        while more := {
            i for i, s in enumerate(self.stages) if i not in found and found & set(s.next)
        }:
            found |= more
        return found

    def reached(self) -> set[int]:
        found = set(self.newborn)
        while more := {j for i in found for j in self.stages[i].next} - found:
            found |= more
        return found

    @property
    def growth_stages(self) -> list[int]:
        """The stages on which growth depends. The others have eigenvalues of their own, which can
        be larger than lambda and are not population growth."""
        males = self.breeders(MALE) if self.two_sex else ()
        return sorted(self.leading_to([*self.breeders(FEMALE), *males]))
