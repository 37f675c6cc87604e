"""The corrected stage model: a census just after birth, with each survival used once.

A stage of T years acts as T yearly classes, so the delay to maturity is exact. That is the same
as the usual stage matrix with its transition probabilities evaluated at s/lambda.
"""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.core.roots import geometric_sum
from hammer_cli.stage import renewal
from hammer_cli.stage.life_cycle import FEMALE, MALE, LifeCycle, StageRates
from hammer_cli.stage.renewal import Numbers

Nudge = Mapping[tuple[str, int], complex]
"""Changes to the log of a stage's "growth" or "reproduction", for derivatives."""


def growth_rate(cycle: LifeCycle, rates: StageRates) -> Array:
    """Return r = ln(lambda), for each draw."""
    log_survival = {i: -(rates.m[i] + rates.f[i]) for i in cycle.growth_stages}

    def offspring(r: Array, draws: Array) -> Array:
        log_u = {i: values[draws] - r for i, values in log_survival.items()}
        return _offspring(cycle, log_u, rates.litter[draws], {})

    return renewal.solve(offspring, rates.litter.size)


def births(
    cycle: LifeCycle, numbers: Mapping[int, Numbers], survival: Mapping[int, Numbers]
) -> Numbers:
    """Return litters at the end of a year, from the numbers in the breeding stages at its start."""

    def breeding(sex: str) -> tuple[Numbers, Numbers]:
        counts = {i: share * numbers[i] for i, share in cycle.breeders(sex).items()}
        return sum(counts.values()), sum(count * survival[i] for i, count in counts.items())

    females, mothers = breeding(FEMALE)
    if not cycle.two_sex:
        return mothers
    # The harmonic mean (s_m + s_f) n_m n_f/(n_m + n_f), but no more than one litter a female.
    males, fathers = breeding(MALE)
    pairs = fathers * (females / (males + females)) + mothers * (males / (males + females))
    return np.where(pairs.real < mothers.real, pairs, mothers)


def _offspring(cycle: LifeCycle, log_u: Mapping[int, Array], litter: Array, nudge: Nudge) -> Array:
    """Return newborns from one newborn, where u = survival/lambda."""
    u = {i: np.exp(value) for i, value in log_u.items()}
    flows: dict[tuple[int, int], Array] = {}
    for i in log_u:
        stage = cycle.stages[i]
        onward = {j: share for j, share in stage.next.items() if j in log_u}
        if onward:
            leaving = u[i] if stage.years == 1 else np.exp(stage.years * log_u[i])
            factor = np.exp(nudge.get(("growth", i), 0))
            flows |= {(j, i): leaving * (share * factor) for j, share in onward.items()}
    entering = renewal.arrivals(list(log_u), cycle.newborn, flows)
    numbers = {
        i: entering[i]
        * _years_spent(cycle.stages[i].years, log_u[i], u[i])
        * np.exp(nudge.get(("reproduction", i), 0))
        for i in log_u
        if cycle.stages[i].breeds
    }
    # Where males are so scarce that births fall faster than the females die, the population is
    # soon all old females, and lambda is their survival. The harmonic mean would hide that.
    females = np.real(sum(numbers[i] for i in cycle.breeders(FEMALE)))
    return np.where(females < renewal.ENDLESS**0.7, litter * births(cycle, numbers, u), np.inf)


def _years_spent(years: float, log_u: Array, u: Array) -> Numbers:
    if years == 1:
        return 1.0
    return renewal.total_of_loop(u) if math.isinf(years) else geometric_sum(log_u, years)


def elasticities(cycle: LifeCycle, rates: StageRates, r: Array) -> dict[str, Array]:
    """Return lambda's elasticities to staying in, leaving and breeding from each stage, by draw.

    Each survival enters once, so the three add up to the elasticity to that stage's survival rate.
    Derivatives are taken by a complex step, which has no rounding error. A draw is NaN where
    lambda is set by the females' survival alone, for want of males.
    """
    step = 1e-20j
    log_u = {i: -(rates.m[i] + rates.f[i]) - r for i in cycle.growth_stages}
    slopes = {kind: np.zeros(rates.m.shape) for kind in ("survival_rate", "growth", "reproduction")}
    with np.errstate(all="ignore"):
        for i in log_u:
            for kind, slope in slopes.items():
                moved = log_u | {i: log_u[i] + step} if kind == "survival_rate" else log_u
                if kind != "reproduction" or cycle.stages[i].breeds:
                    slope[i] = np.imag(_offspring(cycle, moved, rates.litter, {(kind, i): step}))
        total = slopes["survival_rate"].sum(axis=0)
        if cycle.two_sex:
            total[~(np.abs(_offspring(cycle, log_u, rates.litter, {}) - 1) < 0.01)] = np.nan
        by_kind = {kind: slope / total for kind, slope in slopes.items()}
    staying = np.round(by_kind["survival_rate"] - by_kind["growth"] - by_kind["reproduction"], 13)
    return by_kind | {"survival": staying + 0.0}


def project(cycle: LifeCycle, rates: StageRates, r: float, years: int) -> Array:
    """Return numbers by year and stage, for one set of rates, with each stage as yearly classes."""
    survival = np.exp(-(rates.m + rates.f)[:, 0])
    classes, last_share = [], []
    for stage, u in zip(cycle.stages, survival * math.exp(-r), strict=True):
        count = 1 if math.isinf(stage.years) else math.ceil(stage.years)
        # Some animals spend a part year in a last class: so many that the stage lasts its length.
        part = 1 if math.isinf(stage.years) else stage.years - count + 1
        last_share.append(float(geometric_sum(np.log(u), part)))
        log_stable = np.arange(count) * np.log(u)
        stable = np.exp(log_stable - log_stable.max())
        stable[-1] *= last_share[-1]
        classes.append((stage.initial or 0) * stable / stable.sum())
    totals = np.empty((years + 1, len(classes)))
    with np.errstate(over="ignore", invalid="ignore"):
        for year in totals:
            year[:] = [counts.sum() for counts in classes]
            litters = births(cycle, dict(enumerate(year)), dict(enumerate(survival)))
            entering = np.zeros(len(classes))
            for i, share in cycle.newborn.items():
                entering[i] += share * rates.litter[0] * litters
            for i, stage in enumerate(cycle.stages):
                alive = classes[i] * survival[i]
                if math.isinf(stage.years):
                    classes[i] = alive
                    continue
                classes[i] = np.append(0, alive[:-1])
                leaving = alive[-1] + classes[i][-1] * (1 - last_share[i])
                classes[i][-1] *= last_share[i]
                for j, share in stage.next.items():
                    entering[j] += share * leaving
            for counts, arrived in zip(classes, entering, strict=True):
                counts[0] += arrived
    return totals
