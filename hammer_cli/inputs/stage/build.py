"""A stage file to a LifeCycle."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from hammer_cli.core.distributions import Distribution
from hammer_cli.core.estimators import ESTIMATORS
from hammer_cli.errors import InputError
from hammer_cli.inputs.series.format import SELECTION
from hammer_cli.inputs.series.read import read_series
from hammer_cli.inputs.series.reading import Purpose
from hammer_cli.inputs.stage.format import LIFE_CYCLE, TRAIT_KEYS
from hammer_cli.inputs.stage.graph import Stages, require_possible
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
    return cycle


def _estimates(origin: Origin) -> dict[str, float]:
    section = origin.document.get("natural_mortality", {})
    key, found = "natural_mortality.estimators", {}
    for name in section.get("estimators", ()):
        needs = ESTIMATORS[name].needs
        if missing := [TRAIT_KEYS[need] for need in needs if TRAIT_KEYS[need] not in section]:
            raise origin.error(key, f"{name} needs {' and '.join(missing)}")
        if name in found:
            raise origin.error(key, f"lists {name} twice")
        traits = {need: np.mean(section[TRAIT_KEYS[need]]) for need in needs}
        found[name] = float(ESTIMATORS[name](**traits))
        if math.isnan(found[name]):
            raise origin.error(key, f"{name} gives a negative or infinite M for these values")
    return found


def _stage(graph: Stages, i: int, estimates: Mapping[str, float]) -> Stage:
    given, key, origin = graph.listed[i], f"stages.{i}", graph.origin
    m = given["m"]
    if isinstance(m, dict) and "times_estimate" in m:
        if not estimates:
            raise origin.error(f"{key}.m", "times_estimate needs a natural_mortality section")
        mean = math.fsum(estimates.values()) / len(estimates)
        m = {"value": m["times_estimate"] * mean, "se": m.get("sd", 0.0)}
    if "next" in given and "years" not in given:
        raise origin.error(f"{key}.years", "is missing; a stage with a `next` needs a length")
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
            f"trend.{odd.pop()}", "is for a table of counts, and this trend has none"
        )
    if set(given) - {"reconstructed", "read_as", *SELECTION} == {"counts"}:
        return ObservedTrend(*_slopes_of_counts(given, origin), reconstructed)
    if "counts" in given or not {"slope", "se"} <= set(given):
        raise origin.error("trend", "give a slope with its se, or counts alone")
    slope = Slope(given["slope"], given["se"])
    if given.get("scale") != "linear":
        linear = observed.to_linear(slope, given.get("years", ARTICLE_YEARS))
        return ObservedTrend(slope, linear, reconstructed)
    if "years" not in given:
        raise origin.error(
            "trend.years", "is missing; a linear slope needs the years that it spans"
        )
    log = observed.to_log(slope, given["years"])
    if log is None:
        raise origin.error(
            "trend.slope",
            f"no steady decline gives a linear slope of {slope.value:g} over {given['years']} "
            "years; check it, or give the slope of the log of the index",
        )
    return ObservedTrend(log, slope, reconstructed)


def _slopes_of_counts(given: dict[str, Any], origin: Origin) -> tuple[Slope, Slope]:
    table = read_series(given["counts"], "trend.counts", given, Purpose(takes_errors=False), origin)
    table.record_in(given, "counts")
    for name, column in zip(table.names, table.values.T, strict=True):
        if (column == 0).any():
            raise InputError(
                f"{table.file}: {name} is 0 in {table.years[(column == 0).argmax()]}, which has no "
                "logarithm; pool such years, or give a slope from a model of the counts"
            )
        if np.count_nonzero(column > 0) < 3:
            raise InputError(f"{table.file}: {name} has too few observations; it needs 3")
    slopes = observed.from_counts(table.years, table.values)
    if slopes[0].se < 1e-6:
        raise InputError(f"{table.file}: the counts lie exactly on a curve, so give no SE")
    return slopes


def _scenarios(graph: Stages) -> dict[str, np.ndarray]:
    given = graph.origin.document.get("scenarios", {})
    ones = [1.0] * len(graph.listed)
    scenarios = {
        name: np.array(graph.by_stage(changes, ones, f"scenarios.{name}"))
        for name, changes in ({CURRENT: {}} | given).items()
    }
    if (scenarios[CURRENT] != 1).any():
        raise graph.origin.error(f"scenarios.{CURRENT}", "is F as the stages give it; rename this")
    return scenarios


def _projections(
    graph: Stages, stages: tuple[Stage, ...], litter: Distribution
) -> dict[str, StageRates]:
    given = graph.origin.document.get("projections")
    if given is None:
        return {}
    for i, stage in enumerate(stages):
        if stage.initial is None:
            raise graph.origin.error(f"stages.{i}.initial", "is missing; projections start from it")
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
