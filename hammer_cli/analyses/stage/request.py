"""The options of a stage analysis, and the keys of a stage file that it reads."""

from __future__ import annotations

from dataclasses import dataclass

from hammer_cli.analyses.selecting import position_of
from hammer_cli.analyses.unused_columns import why_selection_unread
from hammer_cli.core.estimators import ESTIMATORS
from hammer_cli.inputs.stage.format import TRAIT_KEYS
from hammer_cli.inputs.stage.graph import Stages
from hammer_cli.inputs.text import fold
from hammer_cli.origin import Model
from hammer_cli.request import SimulationRequest, Unused
from hammer_cli.stage.life_cycle import MALE, LifeCycle

MALES_DO_NOT_LIMIT = Unused(
    "the number of males does not limit births in this model",
    "To let a shortage of males limit births, add `--set births.two_sex=true`.",
)


@dataclass(frozen=True)
class StageRequest(SimulationRequest):
    """The checked options of `hammer stage`."""

    as_published: bool

    def why_unread(self, model: Model, key: str) -> Unused | None:
        assert isinstance(model, LifeCycle)
        section, _, rest = key.partition(".")
        judges = {
            "natural_mortality": _in_natural_mortality,
            "groups": _in_groups,
            "stages": self._in_stages,
            "trend": self._in_trend,
            "scenarios": self._in_scenarios,
        }
        return judges[section](model, rest) if section in judges else None

    def _in_stages(self, cycle: LifeCycle, key: str) -> Unused | None:
        step, _, rest = key.partition(".")
        number = position_of(step, [stage.name for stage in cycle.stages])
        name = rest.partition(".")[0]
        if number is None or self.as_published:
            return None
        if name == "initial" and not cycle.projections:
            return Unused(
                "only a projection uses the initial numbers, and the file has no projections",
                "To project the numbers, add the section `projections`.",
            )
        is_idle = name == "breeds" or (name in ("years", "next") and not cycle.projections)
        if is_idle and cycle.stages[number].sex == MALE and not cycle.two_sex:
            return MALES_DO_NOT_LIMIT
        return None

    def _in_trend(self, cycle: LifeCycle, key: str) -> Unused | None:
        if key != "years":
            return why_selection_unread(cycle.origin.readings, key)
        # The years convert a slope to the other scale. The script needs the linear scale.
        is_linear = cycle.origin.document.get("trend", {}).get("scale") == "linear"
        if is_linear and self.as_published:
            return Unused(
                "the published script uses a linear slope as it is given",
                "To change the trend, set trend.slope or trend.se.",
            )
        if not is_linear and not self.as_published:
            return Unused(
                "a slope on the log scale does not depend on the length of the survey",
                "To change the weight of the trend, set trend.se.",
            )
        return None

    def _in_scenarios(self, cycle: LifeCycle, key: str) -> Unused | None:
        scenario, _, target = key.rpartition(".")
        members = Stages(cycle.origin, cycle.female_fraction).sets.get(fold(target))
        if not scenario or not members:
            return None
        stages = [cycle.stages[i] for i in members]
        fished = [stage for stage in stages if stage.f.value or stage.f.varies]
        if not fished:
            return Unused(
                f"a scenario multiplies the fishing mortality, which is 0 for {target}",
                f"To add fishing, set stages.{stages[0].name}.f.",
            )
        males_count = cycle.two_sex or self.as_published
        if not males_count and all(stage.sex == MALE for stage in fished):
            return MALES_DO_NOT_LIMIT
        return None


def _in_natural_mortality(cycle: LifeCycle, key: str) -> Unused | None:
    rates = (stage["m"] for stage in cycle.origin.document["stages"])
    if not any(isinstance(m, dict) and "times_estimate" in m for m in rates):
        return Unused(
            "no stage gives its natural mortality as a multiple of the estimate",
            "To change the natural mortality of a stage, set stages.NAME.m.",
        )
    name = key.partition(".")[0]
    needed = {TRAIT_KEYS[need] for each in cycle.estimates for need in ESTIMATORS[each].needs}
    if name in TRAIT_KEYS.values() and name not in needed:
        return Unused(
            f"none of the chosen estimators uses {name}",
            "To choose other estimators, set natural_mortality.estimators.",
        )
    return None


def _in_groups(cycle: LifeCycle, key: str) -> Unused | None:
    document = cycle.origin.document
    projections = document.get("projections", {})
    by_stage = [
        *document.get("scenarios", {}).values(),
        *projections.get("runs", {}).values(),
        projections.get("m", {}),
    ]
    named = {fold(name) for values in by_stage for name in values}
    groups = [
        name
        for name in document.get("groups", {})
        if not key or f"{key}.".lower().startswith(f"{name}.".lower())
    ]
    if any(fold(name) in named for name in groups):
        return None
    return Unused(
        "no scenario or projection names this group",
        "Name the group in a scenario, such as `--set scenarios.NAME.GROUP=0.5`.",
    )
