"""The links between the stages of a file, and the checks that the life cycle is possible."""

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
    """A file's stages and groups, by name."""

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
            raise self.origin.error(
                key, "name-taken", f"The name {name!r} is already in use.", "Choose another name."
            )
        self.sets[fold(name)] = list(dict.fromkeys(members))

    def number(self, name: str, key: str) -> int:
        if fold(name) not in self.numbers:
            raise self.origin.error(
                key,
                "unknown-name",
                f"There is no stage named {name!r}.",
                suggest(name, self.numbers),
            )
        return self.numbers[fold(name)]

    def by_stage(self, given: Mapping[str, float], default: list[float], key: str) -> list[float]:
        """Return a value for each stage. `all` covers the stages that nothing else names."""
        values = [next((v for name, v in given.items() if fold(name) == ALL), d) for d in default]
        set_by: dict[int, str] = {}
        for name, value in given.items():
            if fold(name) not in (*self.sets, ALL):
                hint = suggest(name, [*self.sets, ALL])
                raise self.origin.error(
                    f"{key}.{name}",
                    "unknown-name",
                    f"There is no stage or group named {name!r}.",
                    hint,
                )
            for i in self.sets.get(fold(name), ()):
                if i in set_by:
                    raise self.origin.error(
                        f"{key}.{name}",
                        "duplicate-entry",
                        f"The stage {self.listed[i]['name']} already has a value from {set_by[i]}.",
                        "Give each stage only one value.",
                    )
                values[i], set_by[i] = value, name
        return values

    def destinations(self, given: Any, sex: str, key: str) -> dict[int, float]:
        """Return the proportion of the animals of a sex that enters each stage.

        Animals of both sexes are split by the sex ratio, which is applied only once.
        """
        names = [given] if isinstance(given, str) else list(given)
        targets = [self.number(name, key) for name in names]
        sexes = [self.listed[i]["sex"] for i in targets]
        if sex != BOTH and set(sexes) != {sex}:
            raise self.origin.error(
                key,
                "sex-changes",
                f"This stage is {sex}, but it leads to a stage that is not {sex}.",
                f"Name a {sex} stage.",
            )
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
                "proportions-do-not-sum",
                f"The proportions sum to {total:.4g}, so the model {effect} animals here.",
                "Name each stage once, with proportions that sum to 1.",
            )
        if sex == BOTH and FEMALE not in sexes and BOTH not in sexes:
            raise self.origin.error(
                key,
                "females-lost",
                "The females have no stage to enter, so there could be no births.",
                "Add a stage for the females.",
            )
        if split:
            females, males = (
                math.fsum(share for share, s in zip(shares, sexes, strict=True) if s == wanted)
                for wanted in (FEMALE, MALE)
            )
            if abs(females - ratio[FEMALE] * (females + males)) > 1e-6:
                raise self.origin.error(
                    key,
                    "sex-ratio-differs",
                    "These proportions do not agree with the female_fraction of "
                    f"{ratio[FEMALE]:g}.",
                    "Correct the proportions, or list the stages without proportions.",
                )
        elif sex == BOTH:
            if MALE in sexes:
                raise self.origin.error(
                    key,
                    "females-lost",
                    "The males have their own stage here, but the females do not.",
                    "Name one stage for each sex.",
                )
            # Only the females are followed.
            shares = [share * ratio[target] for share, target in zip(shares, sexes, strict=True)]
        return {i: share for i, share in zip(targets, shares, strict=True) if share > 0}


def require_possible(cycle: LifeCycle) -> None:
    origin, reached = cycle.origin, cycle.reached()
    for i, stage in enumerate(cycle.stages):
        if i not in reached:
            raise origin.error(
                f"stages.{i}",
                "stage-unreachable",
                f"No animal can reach the stage {stage.name}.",
                "Name it as the `next` of another stage.",
            )
    if not cycle.breeders(FEMALE):
        raise origin.error(
            "stages",
            "no-breeders",
            "No females breed in this life cycle.",
            "Add `breeds: true` to a stage with females.",
        )
    if cycle.two_sex and not cycle.breeders(MALE):
        raise origin.error(
            "births.two_sex",
            "no-breeders",
            "Births depend on both sexes, but no males breed.",
            "Add `breeds: true` to a stage with males.",
        )
    fertile = cycle.leading_to(cycle.breeders(FEMALE))
    for i, stage in enumerate(cycle.stages):
        meant = origin.document["stages"][i].get("post_reproductive", False)
        if stage.sex != MALE and i not in fertile and not meant:
            raise origin.error(
                f"stages.{i}",
                "stage-dead-end",
                f"Females in the stage {stage.name} can never reach a breeding stage.",
                "Give the stage a `next`. If its females really never breed again, add "
                "`post_reproductive: true`.",
            )
        if meant and i in fertile:
            raise origin.error(
                f"stages.{i}.post_reproductive",
                "keys-conflict",
                "This stage is marked as post-reproductive, but its females can still breed.",
                "Remove this key, or correct `breeds` and `next`.",
            )
        if (
            stage.sex != MALE
            and stage.breeds
            and stage.years == 1
            and not stage.next
            and len(cycle.breeders(FEMALE)) == 1
        ):
            origin.warn(
                f"stages.{i}",
                "breeds-once",
                f"The stage {stage.name} lasts one year and has no `next`, so females breed once "
                "and then die.",
                to_type="If females breed repeatedly, remove `years` or add a `next`.",
            )
