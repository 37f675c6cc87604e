"""How a stage file's stages connect, and the life cycles that cannot be."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

from hammer_cli.errors import suggest
from hammer_cli.inputs.text import fold
from hammer_cli.origin import Origin
from hammer_cli.stage.life_cycle import BOTH, FEMALE, MALE, LifeCycle

ALL = "all"
ROUNDING = 1e-9


class Stages:
    """The file's stages and groups, by name."""

    def __init__(self, origin: Origin, female_fraction: float) -> None:
        self.origin, self.female_fraction = origin, female_fraction
        self.listed = origin.document["stages"]
        self.numbers: dict[str, int] = {}
        self.sets: dict[str, list[int]] = {}
        for i, stage in enumerate(self.listed):
            self._claim(stage["name"], f"stages.{i}.name", [i])
            self.numbers[fold(stage["name"])] = i
        for name, members in origin.document.get("groups", {}).items():
            key = f"groups.{name}"
            self._claim(name, key, [self.number(member, key) for member in members])

    def _claim(self, name: str, key: str, members: list[int]) -> None:
        if fold(name) in (*self.sets, ALL):
            raise self.origin.error(key, f"the name {name!r} is taken; choose another")
        self.sets[fold(name)] = list(dict.fromkeys(members))

    def number(self, name: str, key: str) -> int:
        if fold(name) not in self.numbers:
            raise self.origin.error(key, f"{name!r} is not a stage; {suggest(name, self.numbers)}")
        return self.numbers[fold(name)]

    def by_stage(self, given: Mapping[str, float], default: list[float], key: str) -> list[float]:
        """A value for each stage. `all` covers the stages that nothing else names."""
        values = [next((v for name, v in given.items() if fold(name) == ALL), d) for d in default]
        set_by: dict[int, str] = {}
        for name, value in given.items():
            if fold(name) not in (*self.sets, ALL):
                hint = suggest(name, [*self.sets, ALL])
                raise self.origin.error(f"{key}.{name}", f"is not a stage or a group; {hint}")
            for i in self.sets.get(fold(name), ()):
                if i in set_by:
                    twice = f"{self.listed[i]['name']} is also set by {set_by[i]}; name it once"
                    raise self.origin.error(f"{key}.{name}", twice)
                values[i], set_by[i] = value, name
        return values

    def destinations(self, given: Any, sex: str, key: str) -> dict[int, float]:
        """Where animals of a sex go. Mixed animals split by the sex ratio, applied just once."""
        names = [given] if isinstance(given, str) else list(given)
        targets = [self.number(name, key) for name in names]
        sexes = [self.listed[i]["sex"] for i in targets]
        if sex != BOTH and set(sexes) != {sex}:
            raise self.origin.error(key, f"{sex} animals can only move to a {sex} stage")
        ratio = {FEMALE: self.female_fraction, MALE: 1 - self.female_fraction, BOTH: 1.0}
        split = {FEMALE, MALE} <= set(sexes)
        shares = list(given.values()) if isinstance(given, dict) else [1.0] * len(names)
        if split and not isinstance(given, dict):
            shares = [ratio[target] for target in sexes]
        total = math.fsum(shares)
        if abs(total - 1) > ROUNDING or len(set(targets)) < len(targets):
            effect = "loses" if total < 1 else "creates"
            raise self.origin.error(
                key,
                f"sends on {total:.4g} animals for each that leaves, so it {effect} animals; "
                "give each stage once, with shares that sum to 1",
            )
        if sex == BOTH and FEMALE not in sexes and BOTH not in sexes:
            raise self.origin.error(key, "sends the females nowhere: no births without females")
        if split:
            females, males = (
                math.fsum(share for share, s in zip(shares, sexes, strict=True) if s == wanted)
                for wanted in (FEMALE, MALE)
            )
            if abs(females - ratio[FEMALE] * (females + males)) > 1e-6:
                message = f"must split the sexes as female_fraction does ({ratio[FEMALE]:g})"
                raise self.origin.error(key, message)
        elif sex == BOTH:
            if MALE in sexes:
                raise self.origin.error(key, "sends on males but no females; name a stage for each")
            # Only the females are followed.
            shares = [share * ratio[target] for share, target in zip(shares, sexes, strict=True)]
        return {i: share for i, share in zip(targets, shares, strict=True) if share > 0}


def require_possible(cycle: LifeCycle) -> None:
    origin, reached = cycle.origin, cycle.reached()
    for i, stage in enumerate(cycle.stages):
        if i not in reached:
            message = (
                f"{stage.name} cannot be reached from birth; name it in another stage's `next`"
            )
            raise origin.error(f"stages.{i}", message)
    if not cycle.breeders(FEMALE):
        raise origin.error(
            "stages", "there is no path back to birth: no stage with females has `breeds: true`"
        )
    if cycle.two_sex and not cycle.breeders(MALE):
        raise origin.error("births.two_sex", "needs a stage with males that has `breeds: true`")
    fertile = cycle.leading_to(cycle.breeders(FEMALE))
    for i, stage in enumerate(cycle.stages):
        meant = origin.document["stages"][i].get("post_reproductive", False)
        if stage.sex != MALE and i not in fertile and not meant:
            raise origin.error(
                f"stages.{i}",
                f"{stage.name} has no path back to birth; give it a `next`, or "
                "`post_reproductive: true` if its females never breed again",
            )
        if meant and i in fertile:
            raise origin.error(
                f"stages.{i}.post_reproductive", "is true, but its females can breed"
            )
        if (
            stage.sex != MALE
            and stage.breeds
            and stage.years == 1
            and not stage.next
            and len(cycle.breeders(FEMALE)) == 1
        ):
            origin.warn(f"stages.{i}", f"{stage.name} has no `next`, so females breed once and die")
