"""Management scenarios from the stage model, corrected or as published."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from hammer_cli.analyses import arguments, stage_modes
from hammer_cli.analyses.stage_modes import Outcome
from hammer_cli.core.arrays import (
    effective_size,
    weighted_interval,
    weighted_moments,
)
from hammer_cli.core.work import keep_working_memory
from hammer_cli.limits import DEFAULT_SEED, DEFAULT_STAGE_DRAWS
from hammer_cli.results import Result, Rows, Table, tables_of
from hammer_cli.stage.life_cycle import LifeCycle, Rates
from hammer_cli.stage.sampling import Sample

BUNDLED = "scalloped-etp"
COLUMNS = {
    "scenarios": "scenario basis lambda_mean lambda_sd p_increase median lcl ucl ess",
    "stage_trend": "scale slope se reconstructed p_tail",
    "stage_mortality": "stage rate basis mean sd",
    "stage_elasticities": "stage sex basis survival growth reproduction total survival_rate",
    "stage_projections": "run lambda year abundance",
    "stage_filter": "set count share lambda_mean lambda_sd lambda_min lambda_max p_increase",
}
ELASTICITY_DRAWS = 4000


def run_stage(
    life_cycle: arguments.Given = BUNDLED,
    *,
    n: int = DEFAULT_STAGE_DRAWS,
    seed: int = DEFAULT_SEED,
    as_published: bool = False,
) -> Result:
    """lambda and the chance of increase under each scenario, on the priors and given the trend."""
    cycle: LifeCycle = arguments.model(life_cycle, "stage")
    options = arguments.simulation(n, seed) | arguments.flags(as_published=as_published)
    arguments.require_room(n, 12 * len(cycle.stages) + 2 * len(cycle.scenarios))
    result = Result("stage", options, [cycle.origin])
    rows: Rows = {name: [] for name in COLUMNS}
    keep_working_memory()
    outcome = (stage_modes.as_published if as_published else stage_modes.corrected)(
        cycle, rows, result
    )
    if cycle.trend and cycle.trend.reconstructed:
        result.warnings.append("the trend is reconstructed, not computed from the survey's counts")
    for (name, basis), (growth, weights) in outcome.scenarios.items():
        increase = min(float((growth > 1) @ weights), 1.0)
        spread = (*weighted_moments(growth, weights), increase, *weighted_interval(growth, weights))
        rows["scenarios"].append((name, basis, *spread, round(effective_size(weights))))
    for basis, sample in outcome.samples.items():
        rows["stage_mortality"] += _mortality(cycle, basis, sample)
        rows["stage_elasticities"] += _elasticities(cycle, basis, sample, outcome, result)
        result.draws[basis] = _draws(cycle, basis, sample)
    for name, (growth_rate, numbers) in outcome.projections.items():
        totals = enumerate(numbers.sum(axis=1))
        rows["stage_projections"] += [(name, growth_rate, *total) for total in totals]
    own = len(cycle.origin.warnings)  # those name their file already
    result.warnings[own:] = [f"{cycle.id}: {text}" for text in result.warnings[own:]]
    result.tables = tables_of(COLUMNS, rows, cycle.id)
    return result


def _mortality(cycle: LifeCycle, basis: str, sample: Sample) -> Iterator[tuple]:
    m, f, litter = sample.rates
    for i, stage in enumerate(cycle.stages):
        for name, values in (("m", m[i]), ("f", f[i]), ("z", m[i] + f[i])):
            yield stage.name, name, basis, *weighted_moments(values, sample.weights)
    yield None, "litter", basis, *weighted_moments(litter, sample.weights)


def _elasticities(
    cycle: LifeCycle, basis: str, sample: Sample, outcome: Outcome, result: Result
) -> Iterator[tuple]:
    """Means over draws, taken at even steps of cumulative weight so that all count alike."""
    count = min(ELASTICITY_DRAWS, sample.r.size)
    picks = np.searchsorted(np.cumsum(sample.weights), (np.arange(count) + 0.5) / count)
    found = outcome.elasticities(sample.rates.take(picks), sample.r[picks])
    defined = np.isfinite(found["survival"]).all(axis=0)
    if defined.mean() < 0.99:
        result.warnings.append(
            f"in {1 - defined.mean():.0%} of the `{basis}` draws males are so scarce that lambda "
            "is the females' own survival; the elasticities leave those out"
        )
    for i, stage in enumerate(cycle.stages):
        *parts, rate = (
            found[kind][i, defined].mean() if defined.any() else math.nan
            for kind in ("survival", "growth", "reproduction", "survival_rate")
        )
        yield stage.name, stage.sex, basis, *parts, sum(parts), rate


def _draws(cycle: LifeCycle, basis: str, sample: Sample) -> Table:
    rates: Rates = sample.rates
    columns = {"basis": np.full(sample.r.size, basis, object), "weight": sample.weights}
    columns |= {"lambda": np.exp(sample.r), "litter": rates.litter}
    for name, values in (("m", rates.m), ("f", rates.f)):
        columns |= {f"{name}_{s.name}": row for s, row in zip(cycle.stages, values, strict=True)}
    return Table(columns)
