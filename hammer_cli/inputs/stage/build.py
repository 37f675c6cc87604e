"""The building of a `LifeCycle` from a stage file."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from hammer_cli.core.distributions import Distribution
from hammer_cli.core.estimators import ESTIMATORS
from hammer_cli.errors import input_error
from hammer_cli.inputs.series.format import SELECTION
from hammer_cli.inputs.series.layouts import TablePurpose
from hammer_cli.inputs.series.read import read_series
from hammer_cli.inputs.stage.format import LIFE_CYCLE, TRAIT_KEYS
from hammer_cli.inputs.stage.graph import Stages, require_possible
from hammer_cli.inputs.stage.plausibility import warn_of_unlikely_values
from hammer_cli.inputs.yaml.uncertain import uncertain
from hammer_cli.inputs.yaml.values import female_fraction
from hammer_cli.origin import Origin
from hammer_cli.stage import observed
from hammer_cli.stage.life_cycle import BOTH, CURRENT, LifeCycle, Stage, StageRates
from hammer_cli.stage.observed import ObservedTrend, Slope

FORMAT = LIFE_CYCLE
ARTICLE_YEARS = 32


def build(origin: Origin) -> LifeCycle:
    document = origin.document
    births = document["births"]
    graph = Stages(origin, female_fraction(births, "births.", origin))
    estimates = _estimates(origin)
    stages = tuple(_stage(graph, i, estimates) for i in range(len(graph.listed)))
    litter = uncertain(births["litter"])
    cycle = LifeCycle(
        origin=origin,
        stages=stages,
        newborn=graph.destinations(births.get("into", stages[0].name), BOTH, "births.into"),
        litter=litter,
        female_fraction=graph.female_fraction,
        two_sex=births.get("two_sex", False),
        estimates=estimates,
        trend=_trend(origin) if "trend" in document else None,
        scenarios=_scenarios(graph),
        projections=_projections(graph, stages, litter),
        projection_years=document.get("projections", {}).get("years", 35),
    )
    require_possible(cycle)
    warn_of_unlikely_values(cycle)
    return cycle


def _estimates(origin: Origin) -> dict[str, float]:
    section = origin.document.get("natural_mortality", {})
    key, estimates = "natural_mortality.estimators", {}
    for name in section.get("estimators", ()):
        needs = ESTIMATORS[name].needs
        if missing := [TRAIT_KEYS[need] for need in needs if TRAIT_KEYS[need] not in section]:
            raise origin.error(
                key,
                "estimator-lacks-input",
                f"The estimator {name} needs {' and '.join(missing)}.",
                "Add the missing values under `natural_mortality`, or remove the estimator.",
            )
        if name in estimates:
            raise origin.error(
                key, "duplicate-entry", f"The list names {name} twice.", "Remove one of the two."
            )
        traits = {need: np.mean(section[TRAIT_KEYS[need]]) for need in needs}
        estimates[name] = float(ESTIMATORS[name](**traits))
        if math.isnan(estimates[name]):
            raise origin.error(
                key,
                "estimator-fails",
                f"The estimator {name} gives a negative or infinite M for these values.",
                "Check the values, or remove the estimator.",
            )
    return estimates


def _stage(graph: Stages, i: int, estimates: Mapping[str, float]) -> Stage:
    given, key, origin = graph.listed[i], f"stages.{i}", graph.origin
    m = given["m"]
    if isinstance(m, dict) and "times_estimate" in m:
        if not estimates:
            raise origin.error(
                f"{key}.m",
                "missing-key",
                "times_estimate multiplies an estimate of natural mortality, but the file has no "
                "estimators.",
                "Add a `natural_mortality` section, or give m as a number.",
            )
        mean = math.fsum(estimates.values()) / len(estimates)
        m = {"value": m["times_estimate"] * mean, "se": m.get("sd", 0.0)}
    if "next" in given and "years" not in given:
        raise origin.error(
            f"{key}.years",
            "missing-key",
            "This stage has a next stage, but no duration.",
            "Add the number of years that animals spend in the stage.",
        )
    onward = (
        graph.destinations(given["next"], given["sex"], f"{key}.next") if "next" in given else {}
    )
    return Stage(
        name=given["name"],
        sex=given["sex"],
        years=given.get("years", math.inf),
        next=onward,
        breeds=given.get("breeds", 0.0),
        m=uncertain(m),
        f=uncertain(given.get("f", 0.0)),
        initial=given.get("initial"),
    )


def _trend(origin: Origin) -> ObservedTrend:
    given = origin.document["trend"]
    reconstructed = given.get("reconstructed", False)
    if "counts" not in given and (odd := set(given) & set(SELECTION)):
        raise origin.error(
            f"trend.{odd.pop()}",
            "keys-conflict",
            "This setting applies to a table of counts, but the trend has no table.",
            "Remove the setting, or add trend.counts.",
        )
    if set(given) - {"reconstructed", "read_as", *SELECTION} == {"counts"}:
        return ObservedTrend(*_slopes_of_counts(given, origin), reconstructed)
    if "counts" in given or not {"slope", "se"} <= set(given):
        raise origin.error(
            "trend",
            "unknown-form",
            "These keys do not describe a trend.",
            "Give slope together with se, or give counts alone.",
        )
    slope = Slope(given["slope"], given["se"])
    if given.get("scale") != "linear":
        linear = observed.to_linear(slope, given.get("years", ARTICLE_YEARS))
        return ObservedTrend(slope, linear, reconstructed)
    if "years" not in given:
        raise origin.error(
            "trend.years",
            "missing-key",
            "hammer needs the length of the survey to interpret a linear slope.",
            "Add the number of years that the slope covers.",
        )
    log = observed.to_log(slope, given["years"])
    if log is None:
        raise origin.error(
            "trend.slope",
            "slope-impossible",
            f"No constant rate of decline gives a linear slope of {slope.value:g} over "
            f"{given['years']} years.",
            "Check the slope, or give the slope of the logarithm of the index.",
        )
    return ObservedTrend(log, slope, reconstructed)


def _slopes_of_counts(given: dict[str, Any], origin: Origin) -> tuple[Slope, Slope]:
    table = read_series(
        given["counts"], "trend.counts", given, TablePurpose(takes_errors=False), origin
    )
    table.record_in(given, "counts")
    for name, column in zip(table.names, table.values.T, strict=True):
        if (column == 0).any():
            raise input_error(
                table.file,
                "zero-count",
                f"{name} is 0 in {table.years[(column == 0).argmax()]}, and a zero has no "
                "logarithm.",
                "Pool such years with other years, or give a slope from your own model of the "
                "counts.",
            )
        if np.count_nonzero(column > 0) < 3:
            raise input_error(
                table.file,
                "too-few-observations",
                f"The series {name} has fewer than 3 observations.",
                "Add observations, or leave the series out.",
            )
    slopes = observed.from_counts(table.years, table.values)
    if slopes[0].se < 1e-6:
        raise input_error(
            table.file,
            "exact-counts",
            "The counts lie exactly on an exponential curve, so the trend has no standard error.",
            "Give the observed counts and not fitted values, or give slope and se.",
        )
    return slopes


def _scenarios(graph: Stages) -> dict[str, np.ndarray]:
    given = graph.origin.document.get("scenarios", {})
    ones = [1.0] * len(graph.listed)
    scenarios = {
        name: np.array(graph.by_stage(changes, ones, f"scenarios.{name}"))
        for name, changes in ({CURRENT: {}} | given).items()
    }
    if (scenarios[CURRENT] != 1).any():
        raise graph.origin.error(
            f"scenarios.{CURRENT}",
            "name-taken",
            f"The name {CURRENT} is reserved for the unchanged fishing mortality.",
            "Give this scenario another name.",
        )
    return scenarios


def _projections(
    graph: Stages, stages: tuple[Stage, ...], litter: Distribution
) -> dict[str, StageRates]:
    given = graph.origin.document.get("projections")
    if given is None:
        return {}
    for i, stage in enumerate(stages):
        if stage.initial is None:
            raise graph.origin.error(
                f"stages.{i}.initial",
                "missing-key",
                "A projection needs the initial number of animals in every stage.",
                "Add `initial` to this stage, or remove the projections.",
            )
    m = graph.by_stage(given.get("m", {}), [stage.m.value for stage in stages], "projections.m")
    centres = [stage.f.value for stage in stages]
    return {
        name: StageRates(
            np.array(m)[:, None],
            np.array(graph.by_stage(f, centres, f"projections.runs.{name}"))[:, None],
            np.array([given.get("litter", litter.value)]),
        )
        for name, f in given["runs"].items()
    }
