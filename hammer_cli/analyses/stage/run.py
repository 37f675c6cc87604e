"""Management scenarios from the stage model, corrected or as published."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from hammer_cli.analyses import arguments
from hammer_cli.analyses.selecting import as_settings, named_by_flag, with_settings
from hammer_cli.analyses.settings import naming_unused_settings, usage_of
from hammer_cli.analyses.stage import modes
from hammer_cli.analyses.stage.modes import ModeResults
from hammer_cli.analyses.stage.request import StageRequest
from hammer_cli.analyses.stage.rows import (
    ElasticityRow,
    FilterRow,
    ObservedRow,
    ProjectionRow,
    RateRow,
    ScenarioRow,
)
from hammer_cli.core.arrays import (
    effective_size,
    interval,
    resampled,
    weighted_interval,
    weighted_moments,
)
from hammer_cli.core.work import keep_working_memory
from hammer_cli.inputs.tables.selection import Pairs, Texts
from hammer_cli.limits import DEFAULT_SEED, DEFAULT_STAGE_DRAWS
from hammer_cli.results import Result, Table, limits_of, table_of, with_rows
from hammer_cli.stage.life_cycle import LifeCycle, StageRates
from hammer_cli.stage.sampling import Sample

BUNDLED = "scalloped-etp"
ELASTICITY_DRAWS = 4000


@naming_unused_settings
def run_stage(
    life_cycle: arguments.Given = BUNDLED,
    *,
    n: int = DEFAULT_STAGE_DRAWS,
    seed: int = DEFAULT_SEED,
    jobs: int | None = None,
    as_published: bool = False,
    columns: Pairs = None,
    where: Pairs = None,
    series: Texts = None,
    units: Pairs = None,
    missing: Texts = None,
    range: str | None = None,
) -> Result[StageRequest]:
    """Return the yearly growth factor, lambda, and the probability of increase under each scenario.

    Each is given on the priors alone, and given the observed trend.

    Args:
        life_cycle: A stage file: a model, a path, a bundled name, or a dict laid out like one.
        n: The number of draws.
        seed: Fixes the draws, so that a run can be repeated.
        jobs: The most cores to use; all, up to 8, by default. It never changes a result.
        as_published: Run the authors' script, with its departures from their own model.
        columns: The header of each role in its table of counts, such as {"value": "sharks"}.
            The roles are year, value and series.
        where: Headers, each with the value, or a list of values, of the rows to keep.
        series: Fit only these columns, or these series of a long table.
        units: The unit of a role, such as `{"cv": "percent"}`.
        missing: Codes for a missing value, such as `[-9]`.
        range: The cells to read, such as "B3:E40". The first row is the header.
    """
    settings = as_settings("trend.", columns, where, series, units, missing, range)
    cycle = arguments.model(with_settings(life_cycle, settings), LifeCycle)
    request = StageRequest(
        *arguments.sampling(n, seed, jobs), arguments.flag(as_published, "as_published")
    )
    arguments.require_room(request.n, 12 * len(cycle.stages) + 2 * len(cycle.scenarios))
    result = Result("stage", request, [cycle.origin])
    result.usage = named_by_flag(usage_of(request, [cycle]), cycle)
    keep_working_memory()
    outcome = (modes.as_published if request.as_published else modes.corrected)(cycle, result)
    if cycle.trend and cycle.trend.reconstructed:
        result.log.warn(
            cycle.id,
            "trend-reconstructed",
            "The trend was reconstructed from published results, and not calculated from survey "
            "counts.",
            to_type="If you have the counts, give them as trend.counts.",
        )
    result.draws = {basis: _draws(cycle, basis, drawn) for basis, drawn in outcome.samples.items()}
    result.tables = with_rows(
        scenarios=table_of(ScenarioRow, _scenarios(cycle, outcome)),
        stage_trend=table_of(ObservedRow, outcome.trend),
        stage_mortality=table_of(RateRow, _mortality(cycle, outcome)),
        stage_elasticities=table_of(
            ElasticityRow,
            (
                row
                for basis in outcome.samples
                for row in _elasticities(cycle, basis, outcome, result)
            ),
        ),
        stage_projections=table_of(ProjectionRow, _projections(cycle, outcome)),
        stage_filter=table_of(FilterRow, outcome.filtered),
    )
    return result


def _scenarios(cycle: LifeCycle, outcome: ModeResults) -> Iterator[ScenarioRow]:
    for (name, basis), (growth, weights) in outcome.scenarios.items():
        mean, sd = weighted_moments(growth, weights)
        yield ScenarioRow(
            scenario=name,
            basis=basis,
            lambda_mean=mean,
            lambda_sd=sd,
            p_increase=min(float((growth > 1) @ weights), 1.0),
            **limits_of(weighted_interval(growth, weights)),
            ess=round(effective_size(weights)),
            stock=cycle.id,
        )


def _mortality(cycle: LifeCycle, outcome: ModeResults) -> Iterator[RateRow]:
    for basis, sample in outcome.samples.items():
        m, f, litter = sample.rates
        accepted = resampled(sample.weights, sample.r.size)
        by_stage = [
            (stage.name, rate, values)
            for i, stage in enumerate(cycle.stages)
            for rate, values in (("m", m[i]), ("f", f[i]), ("z", m[i] + f[i]))
        ]
        for name, rate, values in [*by_stage, (None, "litter", litter)]:
            mean, sd = weighted_moments(values, sample.weights)
            yield RateRow(
                stage=name,
                rate=rate,
                basis=basis,
                mean=mean,
                sd=sd,
                stock=cycle.id,
                min=values[accepted].min(),
                max=values[accepted].max(),
            )


def _projections(cycle: LifeCycle, outcome: ModeResults) -> Iterator[ProjectionRow]:
    for run, (growth, numbers) in outcome.projections.items():
        for year, total in enumerate(numbers.sum(axis=1)):
            yield {
                "run": run,
                "lambda": growth,
                "year": year,
                "abundance": total,
                "stock": cycle.id,
            }


def _elasticities(
    cycle: LifeCycle, basis: str, outcome: ModeResults, result: Result
) -> Iterator[ElasticityRow]:
    """Average the elasticities over draws, picked at even steps of cumulative weight."""
    sample = outcome.samples[basis]
    picks = resampled(sample.weights, min(ELASTICITY_DRAWS, sample.r.size))
    by_kind = outcome.elasticities(sample.rates.take(picks), sample.r[picks])
    defined = np.isfinite(by_kind["survival"]).all(axis=0)
    if defined.mean() < 0.99:
        result.log.warn(
            cycle.id,
            "males-scarce",
            "The elasticities leave out the draws in which males are very scarce.",
            "Check the mortality of the males.",
            f"This applies to {1 - defined.mean():.0%} of the `{basis}` draws.",
        )
    for i, stage in enumerate(cycle.stages):
        survival, growth, reproduction, rate = (
            by_kind[kind][i, defined].mean() if defined.any() else math.nan
            for kind in ("survival", "growth", "reproduction", "survival_rate")
        )
        total = interval(
            sum(
                (by_kind[kind][i, defined] for kind in ("growth", "reproduction")),
                by_kind["survival"][i, defined],
            )
        )
        yield ElasticityRow(
            stage=stage.name,
            sex=stage.sex,
            basis=basis,
            survival=survival,
            growth=growth,
            reproduction=reproduction,
            total=survival + growth + reproduction,
            survival_rate=rate,
            total_lcl=total.lcl,
            total_ucl=total.ucl,
            stock=cycle.id,
        )


def _draws(cycle: LifeCycle, basis: str, sample: Sample) -> Table:
    rates: StageRates = sample.rates
    columns = {"basis": np.full(sample.r.size, basis, object), "weight": sample.weights}
    columns |= {"lambda": np.exp(sample.r), "litter": rates.litter}
    for name, values in (("m", rates.m), ("f", rates.f)):
        columns |= {f"{name}_{s.name}": row for s, row in zip(cycle.stages, values, strict=True)}
    return Table(columns)
