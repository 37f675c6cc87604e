"""Management scenarios from the stage model, corrected or as published."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from hammer_cli.analyses import arguments
from hammer_cli.core.arrays import (
    Array,
    effective_size,
    weighted_interval,
    weighted_moments,
)
from hammer_cli.core.work import keep_working_memory, run_tasks
from hammer_cli.limits import DEFAULT_SEED, DEFAULT_STAGE_DRAWS
from hammer_cli.results import Result, Table, table_of
from hammer_cli.stage import model, published, sampling
from hammer_cli.stage.life_cycle import CURRENT, LifeCycle, Rates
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
CONFLICT = 0.025
FEW_EFFECTIVE = 1000
UNREACHED = 10
"""A trend is refused if even the weighted draws stay this many of its SEs away."""
Rows = dict[str, list[tuple]]


class Outcome(NamedTuple):
    """What either mode finds."""

    samples: dict[str, Sample]
    """By basis."""
    scenarios: dict[tuple[str, str], tuple[Array, Array]]
    """lambda and its weights, by scenario and basis."""
    elasticities: Callable[[Sample], Mapping[str, Array]]
    projections: dict[str, tuple[float, Array]]


def run_stage(
    life_cycle: arguments.Given = BUNDLED,
    *,
    n: int = DEFAULT_STAGE_DRAWS,
    seed: int = DEFAULT_SEED,
    as_published: bool = False,
) -> Result:
    """lambda and the chance of increase under each scenario, on the priors and given the trend."""
    cycle: LifeCycle = arguments.model(life_cycle, "stage")
    options = arguments.simulation(n, seed) | {"as_published": as_published}
    arguments.require_room(n, 12 * len(cycle.stages) + 2 * len(cycle.scenarios))
    result = Result("stage", options, [cycle.origin])
    rows: Rows = {name: [] for name in COLUMNS}
    keep_working_memory()
    outcome = (_as_published if as_published else _corrected)(cycle, rows, result)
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
    for name, listed in rows.items():
        if listed:
            # The last column tells two files apart when `hammer run` stacks their tables.
            named = [(*row, cycle.origin.id) for row in listed]
            result.tables[name] = table_of(f"{COLUMNS[name]} stock", named)
    return result


def _corrected(cycle: LifeCycle, rows: Rows, result: Result) -> Outcome:
    n, seed = result.options["n"], result.options["seed"]
    samples = {"prior": sampling.from_priors(cycle, n, seed)}
    if cycle.trend is None:
        result.notes.append("The file gives no trend, so all results rest on the priors alone")
    else:
        samples["trend"] = sampling.given_trend(cycle, samples["prior"], cycle.trend.log, seed)
        _, r, weights = samples["trend"]
        short = abs(r @ weights - cycle.trend.log.value) > UNREACHED * cycle.trend.log.se
        if short or effective_size(weights) < min(n / 500, 30):
            low, high = np.exp([samples["prior"].r.min(), samples["prior"].r.max()])
            raise cycle.origin.error(
                "trend",
                f"implies a lambda of {math.exp(cycle.trend.log.value):.3f}, which the priors "
                f"({low:.3f} to {high:.3f}) cannot reach or match so closely; check it and its SE",
            )
        tail = sampling.tail_probability(samples["prior"], cycle.trend.log)
        rows["stage_trend"].append(("log", *cycle.trend.log, cycle.trend.reconstructed, tail))
        if tail < CONFLICT:
            chance = f"{tail:.2%}" if tail >= 1e-4 else "under 0.01%"
            result.warnings.append(
                f"the priors and the trend conflict: the priors give lambda "
                f"{np.exp(samples['prior'].r).mean():.3f}, the trend "
                f"{math.exp(cycle.trend.log.value):.3f}, and the chance of so large a gap is "
                f"{chance}. The `trend` results rest on rates from the priors' far tail, so "
                "neither basis can be trusted until one of the two is revised"
            )
    _warn_of_draws(cycle, samples, result)
    keys = [(name, basis) for name in cycle.scenarios for basis in samples]

    def growth(name: str, basis: str) -> tuple[Array, Array]:
        rates, r, weights = samples[basis]
        r = r if name == CURRENT else model.growth_rate(cycle, rates.fished(cycle.scenarios[name]))
        return np.exp(r), weights

    projections = {}
    for name, rates in cycle.projections.items():
        r = float(model.growth_rate(cycle, rates)[0])
        projections[name] = math.exp(r), model.project(cycle, rates, r, cycle.projection_years)
    return Outcome(
        samples,
        _for_each(keys, growth),
        lambda sample: model.elasticities(cycle, sample.rates, sample.r),
        projections,
    )


def _warn_of_draws(cycle: LifeCycle, samples: Mapping[str, Sample], result: Result) -> None:
    for basis, sample in samples.items():
        if (size := effective_size(sample.weights)) < FEW_EFFECTIVE - 0.5:
            result.warnings.append(
                f"the `{basis}` results rest on {size:,.0f} effective draws, so they will differ "
                "from seed to seed; raise --n"
            )
    names = [f"{rate} of {stage.name}" for rate in "mf" for stage in cycle.stages] + ["litter"]
    for name, prior in zip(names, sampling.priors_of(cycle), strict=True):
        if (share := sampling.negative_share(prior)) > 0.01:
            message = f"{share:.1%} of the prior for {name} is negative; it is cut off at 0"
            result.warnings.append(f"{message}, which raises its mean")


def _as_published(cycle: LifeCycle, rows: Rows, result: Result) -> Outcome:
    if (reason := published.objection(cycle)) or cycle.trend is None:
        raise cycle.origin.error("", f"--as-published cannot run: {reason}")
    n, seed = result.options["n"], result.options["seed"]
    result.warnings.append(published.NOTICE)
    rates, growth, accepted = published.filter_draws(cycle, cycle.trend.linear, n, seed)
    if accepted.sum() < 2:
        raise cycle.origin.error("trend", f"under 2 of {n:,} draws pass the filter; raise --n")
    if accepted.sum() < FEW_EFFECTIVE:
        result.warnings.append(f"only {accepted.sum():,} draws pass the trend filter; raise --n")
    rows["stage_trend"].append(("linear", *cycle.trend.linear, cycle.trend.reconstructed, math.nan))
    stable = (growth > published.NEAR_STABLE[0]) & (growth < published.NEAR_STABLE[1])
    sets = {"prior": growth > 0, "accepted": accepted, "near_stable": stable}
    for name, members in (sets | {"accepted_near_stable": accepted & stable}).items():
        part = growth[members] if members.any() else np.array([math.nan])
        summary = part.mean(), part.std(), part.min(), part.max(), np.mean(part > 1)
        rows["stage_filter"].append((name, members.sum(), members.mean(), *summary))
    samples = {
        basis: Sample(rates.take(kept), np.log(growth[kept]), np.full(kept.sum(), 1 / kept.sum()))
        for basis, kept in (("prior", sets["prior"]), ("trend", accepted))
    }

    def scenario(name: str, basis: str) -> tuple[Array, Array]:
        if basis == "prior":
            return growth, samples["prior"].weights
        fresh = published.scenario_rates(
            cycle, samples["trend"].rates, cycle.scenarios[name], n, seed
        )
        return published.growth(published.entries(cycle, fresh)), samples["prior"].weights

    return Outcome(
        samples,
        _for_each([(CURRENT, "prior"), *((name, "trend") for name in cycle.scenarios)], scenario),
        lambda sample: published.elasticities(cycle, sample.rates),
        {name: published.fixed_run(cycle, rates) for name, rates in cycle.projections.items()},
    )


def _for_each(
    keys: list[tuple[str, str]], compute: Callable[[str, str], tuple[Array, Array]]
) -> dict[tuple[str, str], tuple[Array, Array]]:
    found = {}

    def task(number: int) -> None:
        found[number] = compute(*keys[number])

    run_tasks(task, len(keys), None, "scenarios")
    return {key: found[number] for number, key in enumerate(keys)}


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
    found = outcome.elasticities(Sample(sample.rates.take(picks), sample.r[picks], picks))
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
