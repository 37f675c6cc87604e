"""Warnings of values in a stage file that are legal but probably wrong."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from hammer_cli.inputs.guards import LARGEST_LITTER, large_standard_error, uneven_sexes
from hammer_cli.notices import Notice, warning
from hammer_cli.stage.life_cycle import LifeCycle, Stage, StageRates
from hammer_cli.stage.model import growth_rate

Warnings = Iterator[Notice]
"""Warnings that have a key as their subject, until they are given their place in the file."""

HIGHEST_ADULT_M = 0.6
"""The M from which a last stage is doubted. Adults then live under two years on average."""
HIGHEST_RATE = 3.0
"""The rate above which a value may be a percentage. Only 5% of animals survive a year at it."""


def warn_of_unlikely_values(cycle: LifeCycle) -> None:
    origin = cycle.origin
    of_mortality = list(_mortality(cycle))
    notices = [*of_mortality, *_fishing(cycle), *_uncertainty(cycle), *_births(cycle)]
    if not of_mortality and (growth := _unfished_lambda(cycle)) <= 1:
        notices.append(
            warning(
                "stages",
                "estimates-cannot-grow",
                "At the point estimates, the stock cannot grow even without fishing.",
                "Check the litter size, the years of each stage and natural mortality.",
                f"Lambda is {growth:.3f}.",
            )
        )
    origin.log += [notice.about(origin.place(notice.subject)) for notice in notices]


def _unfished_lambda(cycle: LifeCycle) -> float:
    m = np.array([[stage.m.value] for stage in cycle.stages])
    rates = StageRates(m, np.zeros_like(m), np.array([cycle.litter.value]))
    with np.errstate(all="ignore"):
        return math.exp(growth_rate(cycle, rates)[0])


def _is_last(cycle: LifeCycle, i: int) -> bool:
    """Return whether animals stay in a stage, or keep returning to it, until they die."""
    onward = cycle.stages[i].next
    return not onward or bool(cycle.leading_to([i]) & set(onward))


def _mortality(cycle: LifeCycle) -> Warnings:
    """Check the stages that last or recur. The young of one year can have a very high mortality."""
    youngest = max(cycle.stages[i].m.value for i in cycle.newborn)
    for i, stage in enumerate(cycle.stages):
        key, m, is_last = f"stages.{i}.m", stage.m.value, _is_last(cycle, i)
        is_too_high = is_last and m >= HIGHEST_ADULT_M
        if m == 0:
            yield warning(
                key,
                "no-natural-mortality",
                "The animals of a stage have no natural mortality, which raises lambda.",
                "Give the natural mortality per year as m.",
                f"The stage is {stage.name}.",
            )
        elif m > 0.5 and (stage.years > 1 or is_last):
            yield from _high_mortality(cycle, stage, key, m > youngest or is_too_high)


def _high_mortality(cycle: LifeCycle, stage: Stage, key: str, is_unlikely: bool) -> Warnings:
    """Doubt a high M that is unlikely for its stage, or with which the stock could not persist."""
    m = stage.m.value
    if not (is_unlikely or m > HIGHEST_RATE or _unfished_lambda(cycle) <= 1):
        return
    if m <= 1:
        yield warning(
            key,
            "mortality-is-survival",
            "Natural mortality looks like a yearly survival.",
            "Give an instantaneous rate.",
            f"A survival of {m:g} equals an M of {abs(math.log(m)):.3f}.",
        )
    elif m > HIGHEST_RATE:
        yield _percentage(key, m)


def _fishing(cycle: LifeCycle) -> Warnings:
    for i, stage in enumerate(cycle.stages):
        if stage.f.value > HIGHEST_RATE:
            yield _percentage(f"stages.{i}.f", stage.f.value)


def _percentage(key: str, rate: float) -> Notice:
    return warning(
        key,
        "mortality-is-percentage",
        "This mortality looks like a percentage.",
        "Give an instantaneous rate per year, such as 0.15.",
        f"It is {rate:g}.",
    )


def _uncertainty(cycle: LifeCycle) -> Warnings:
    """Check M and the litter. A fishing mortality may well be smaller than its standard error."""
    values = {f"stages.{i}.m": stage.m for i, stage in enumerate(cycle.stages)}
    for key, value in (values | {"births.litter": cycle.litter}).items():
        if value.sd > value.value:
            yield large_standard_error(key, value)


def _births(cycle: LifeCycle) -> Warnings:
    yield from uneven_sexes("births.female_fraction", cycle.female_fraction)
    if cycle.litter.value > LARGEST_LITTER:
        yield warning(
            "births.litter",
            "litter-implausible",
            f"A litter of {cycle.litter.value:g} pups is very large.",
            "Give the pups of one female in one litter.",
        )
