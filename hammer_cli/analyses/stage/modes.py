"""The stage model's two modes, corrected and as published, with their results in one form."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from hammer_cli.analyses.arguments import FEW_DRAWS
from hammer_cli.analyses.stage.request import StageRequest
from hammer_cli.analyses.stage.rows import FilterRow, ObservedRow
from hammer_cli.core.arrays import (
    Array,
    effective_size,
)
from hammer_cli.core.work import run_tasks
from hammer_cli.results import Result
from hammer_cli.stage import model, published, sampling
from hammer_cli.stage.life_cycle import CURRENT, LifeCycle, StageRates
from hammer_cli.stage.observed import Slope
from hammer_cli.stage.sampling import Sample

CONFLICT = 0.025
UNREACHED = 10
"""The distance from the weighted draws, in SEs of the trend, at which a trend is refused."""


class ModeResults(NamedTuple):
    """The results of either mode."""

    samples: dict[str, Sample]
    """The draws of each basis, "prior" or "trend"."""
    scenarios: dict[tuple[str, str], tuple[Array, Array]]
    """The draws of lambda and their weights, by scenario and basis."""
    elasticities: Callable[[StageRates, Array], Mapping[str, Array]]
    """A function that returns the elasticities of some rates, given their r."""
    projections: dict[str, tuple[float, Array]]
    trend: list[ObservedRow]
    filtered: list[FilterRow]


def corrected(cycle: LifeCycle, result: Result[StageRequest]) -> ModeResults:
    n, seed = result.request.n, result.request.seed
    samples = {"prior": sampling.from_priors(cycle, n, seed)}
    trend = []
    if cycle.trend is None:
        result.log.note(
            cycle.id,
            "no-trend",
            "The file has no observed trend, so all results come from the priors alone.",
        )
    else:
        samples["trend"] = sampling.given_trend(cycle, samples["prior"], cycle.trend.log, seed)
        weights = samples["trend"].weights
        short = (
            abs(samples["trend"].r @ weights - cycle.trend.log.value)
            > UNREACHED * cycle.trend.log.se
        )
        if short or effective_size(weights) < min(n / 500, 30):
            low, high = np.exp([samples["prior"].r.min(), samples["prior"].r.max()])
            raise cycle.origin.error(
                "trend",
                "trend-unreachable",
                f"The trend implies a lambda of {math.exp(cycle.trend.log.value):.3f}. The priors "
                f"give {low:.3f} to {high:.3f}, and cannot match the trend within its standard "
                "error.",
                "Check the slope, its standard error and the priors.",
            )
        tail = sampling.tail_probability(samples["prior"], cycle.trend.log)
        trend.append(_observed(cycle, "log", cycle.trend.log, tail))
        if tail < CONFLICT:
            chance = f"{tail:.2%}" if tail >= 1e-4 else "under 0.01%"
            result.log.warn(
                cycle.id,
                "trend-conflict",
                "The priors and the observed trend conflict.",
                "Revise the priors or the trend.",
                f"The priors give a lambda of {np.exp(samples['prior'].r).mean():.3f}, and the "
                f"trend gives {math.exp(cycle.trend.log.value):.3f} (probability {chance}).",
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
    return ModeResults(
        samples,
        _for_each(keys, growth, result.request.jobs),
        lambda rates, r: model.elasticities(cycle, rates, r),
        projections,
        trend,
        [],
    )


def _observed(cycle: LifeCycle, scale: str, slope: Slope, tail: float) -> ObservedRow:
    reconstructed = cycle.trend is not None and cycle.trend.reconstructed
    return ObservedRow(
        scale=scale,
        slope=slope.value,
        se=slope.se,
        reconstructed=reconstructed,
        p_tail=tail,
        stock=cycle.id,
    )


def _warn_of_draws(
    cycle: LifeCycle, samples: Mapping[str, Sample], result: Result[StageRequest]
) -> None:
    for basis, sample in samples.items():
        if (size := effective_size(sample.weights)) < FEW_DRAWS - 0.5:
            result.log.warn(
                cycle.id,
                "few-effective-draws",
                "The results will change noticeably with the random seed.",
                detail=f"The `{basis}` results have an effective sample size of only {size:,.0f}.",
                to_type="Raise --n.",
            )
    names = [f"{rate} of {stage.name}" for rate in "mf" for stage in cycle.stages] + ["litter"]
    for name, prior in zip(names, sampling.priors_of(cycle), strict=True):
        if (share := sampling.negative_share(prior)) > 0.01:
            result.log.warn(
                cycle.id,
                "prior-cut-at-zero",
                "The negative part of a prior is removed, which raises its mean.",
                to_type="Give a smaller SD, or use {min, max} or {value, log_sd}.",
                detail=f"{share:.1%} of the prior for {name} is negative.",
            )


def as_published(cycle: LifeCycle, result: Result[StageRequest]) -> ModeResults:
    if (reason := published.script_problem(cycle)) or cycle.trend is None:
        raise cycle.origin.error(
            "", "not-the-published-model", str(reason), "Remove --as-published."
        )
    n, seed = result.request.n, result.request.seed
    result.log.append(published.NOTICE)
    rates, growth, accepted = published.filter_draws(cycle, cycle.trend.linear, n, seed)
    if accepted.sum() < 2:
        raise cycle.origin.error(
            "trend",
            "no-draws-accepted",
            f"Fewer than 2 of the {n:,} draws pass the trend filter.",
            "Raise --n, or check the trend.",
        )
    if accepted.sum() < FEW_DRAWS:
        result.log.warn(
            cycle.id,
            "few-effective-draws",
            "The results will change noticeably with the random seed.",
            detail=f"Only {accepted.sum():,} draws pass the trend filter.",
            to_type="Raise --n.",
        )
    filtered = []
    stable = (growth > published.NEAR_STABLE[0]) & (growth < published.NEAR_STABLE[1])
    sets = {"prior": growth > 0, "accepted": accepted, "near_stable": stable}
    for name, members in (sets | {"accepted_near_stable": accepted & stable}).items():
        part = growth[members] if members.any() else np.array([math.nan])
        filtered.append(
            FilterRow(
                set=name,
                count=int(members.sum()),
                share=float(members.mean()),
                lambda_mean=part.mean(),
                lambda_sd=part.std(),
                lambda_min=part.min(),
                lambda_max=part.max(),
                p_increase=float(np.mean(part > 1)),
                stock=cycle.id,
            )
        )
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

    return ModeResults(
        samples,
        _for_each(
            [(CURRENT, "prior"), *((name, "trend") for name in cycle.scenarios)],
            scenario,
            result.request.jobs,
        ),
        lambda rates, _: published.elasticities(cycle, rates),
        {name: published.fixed_run(cycle, rates) for name, rates in cycle.projections.items()},
        [_observed(cycle, "linear", cycle.trend.linear, math.nan)],
        filtered,
    )


def _for_each(
    keys: list[tuple[str, str]],
    compute: Callable[[str, str], tuple[Array, Array]],
    jobs: int | None,
) -> dict[tuple[str, str], tuple[Array, Array]]:
    computed = {}

    def task(number: int) -> None:
        computed[number] = compute(*keys[number])

    run_tasks(task, len(keys), jobs, "scenarios")
    return {key: computed[number] for number, key in enumerate(keys)}
