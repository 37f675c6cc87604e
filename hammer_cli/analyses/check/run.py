"""What a file resolves to, so that a wrong unit or sign shows before any analysis."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from typing import TypedDict

import numpy as np

from hammer_cli.age.fecundity import litter_span
from hammer_cli.age.growth import Curve, kilograms
from hammer_cli.age.maturity import as_ages, median_age
from hammer_cli.age.mortality import rate_at_estimates
from hammer_cli.age.sampling import LEAST_TRIAL, draw_block
from hammer_cli.age.solvers import METHODS
from hammer_cli.age.stock import Stock
from hammer_cli.analyses import arguments
from hammer_cli.analyses.deterministic.run import solve_methods
from hammer_cli.limits import DEFAULT_SEED
from hammer_cli.origin import Model
from hammer_cli.results import Result, table_of
from hammer_cli.stage.life_cycle import LifeCycle, StageRates
from hammer_cli.stage.model import growth_rate
from hammer_cli.trend.model import Assessment

Facts = Iterator[tuple[str, float, str]]
"""Each has a name, a value (NaN if it has only words), and its unit or explanation."""


class FactRow(TypedDict):
    stock: str
    quantity: str
    value: float
    detail: str


def run_check(files: arguments.Stocks) -> Result:
    found = arguments.models(files, Model)
    result = Result("check", {}, [model.origin for model in found])
    rows = [
        FactRow(stock=model.id, quantity=name, value=float(value), detail=detail)
        for model in found
        for name, value, detail in _facts(model)
    ]
    result.tables["check"] = table_of(FactRow, rows)
    return result


def _facts(model: Model) -> Facts:
    if isinstance(model, Stock):
        return _stock(model)
    if isinstance(model, Assessment):
        return _trend(model)
    assert isinstance(model, LifeCycle)
    return _stage(model)


def _stock(stock: Stock) -> Facts:
    draw_block(stock, DEFAULT_SEED, 0, LEAST_TRIAL)  # raises if most draws are impossible
    values = stock.estimates()
    a50 = median_age(stock, values)[0]
    yield "lifespan", stock.tmax, f"years; ages run from 0 to {stock.last_age}"
    if stock.observed_lifespan is not None:
        yield "observed_lifespan", stock.observed_lifespan, "years; the shortest that is drawn"
    edge = "years, when all mature; between birthdays, it is shared between them"
    yield "age_maturity", a50, edge if "maturity_age" in values else "years, when half are mature"
    yield "age_first_breeding", a50 + stock.lag, f"years; gestation adds {stock.lag}"
    if pasteable := _ogive_as_ages(stock):
        yield "maturity_as_ages", math.nan, pasteable
    if stock.growth_model:
        curve = Curve(stock.growth_model, values)
        yield "length_birth", curve.length(0)[0], f"cm, on the {stock.growth_model} curve"
        yield "length_maturity", curve.length(a50)[0], "cm"
        if "weight" in stock.parts:
            yield "weight_birth", kilograms(values, curve.length(0))[0], "kg"
            yield "weight_maturity", kilograms(values, curve.length(a50))[0], "kg"
    if "litter" in values:
        use = "; only for eberhardt, skalski and pardo" if stock.litter_by else ""
        yield "litter", values["litter"][0], f"pups of both sexes{use}"
    if stock.litter_by:
        for name, litter in zip(
            ("litter_maturity", "litter_last_age"), litter_span(stock), strict=True
        ):
            yield name, litter, f"pups, by the line in {stock.litter_by}"
    rates = rate_at_estimates(stock, stock.mortality.deterministic, stock.last_age)
    yield "m_birth", rates[0], f"per year, by {stock.mortality.deterministic}"
    yield "m_last_age", rates[-1], "per year"
    for name, chance in stock.mortality.stochastic.items():
        yield "estimator_chance", chance, name
    for name, error in stock.mortality.errors.items():
        yield "estimator_error", error, name
    if stock.mortality.left_out:
        yield "skipped", math.nan, f"{', '.join(stock.mortality.left_out)}: an input is lacking"
    for reason, names in solve_methods(stock, METHODS)[1].items():
        yield "skipped", math.nan, f"{', '.join(names)}: {reason}"


def _ogive_as_ages(stock: Stock) -> str | None:
    """An ogive in a and b with normal errors, as the line of a file that gives a50 and a95."""
    ogive = stock.parts["maturity"]
    if (
        "maturity_a" not in ogive.values
        or any(v.bounded for v in ogive.values.values())
        or not ogive.varies
    ):
        return None
    a, b = (value.value for value in ogive.values.values())
    ages, covariance = as_ages(a, b, ogive.covariance)
    se = np.sqrt(np.diag(covariance))
    a50, a95 = (f"{age:.5g} ({error:.3g})" for age, error in zip(ages, se, strict=True))
    return f"maturity: {{a50: {a50}, a95: {a95}, correlation: {covariance[0, 1] / se.prod():.3f}}}"


def _trend(assessment: Assessment) -> Facts:
    for name, weight, survey in assessment.regions:
        if survey is None:
            yield "region", math.nan, f"{name}: no data"
        else:
            last = survey.first_year + survey.years - 1
            first_centre, last_centre = (survey.first_year + centre for centre in survey.centres)
            yield "region", math.nan, f"{name}: {survey.model}, {survey.first_year} to {last}"
            yield "observations", survey.observed.sum(), f"in {', '.join(survey.names)}"
            yield "generation_length", survey.generation_length, f"years {survey.generation_source}"
            yield "projected_share", survey.projected_share, f"of {first_centre} to {last_centre}"
        if weight is not None:
            yield "weight", weight, "of the range"


def _stage(cycle: LifeCycle) -> Facts:
    stages = cycle.stages

    def shares(targets: Mapping[int, float]) -> str:
        return ", ".join(
            f"{stages[i].name} ({share:.0%})".removesuffix(" (100%)")
            for i, share in targets.items()
        )

    yield "litter", cycle.litter.value, f"pups, which enter {shares(cycle.newborn)}"
    for stage in stages:
        end = f"then {shares(stage.next)}" if stage.next else "until death"
        end = "then dies" if math.isfinite(stage.years) and not stage.next else end
        breeds = f"; {stage.breeds:.0%} breed" if stage.breeds else ""
        yield "stage_years", stage.years, f"{stage.name} ({stage.sex}), {end}{breeds}"
    for name, estimate in cycle.estimates.items():
        yield "estimated_m", estimate, name
    m, f = (np.array([[getattr(stage, rate).value] for stage in stages]) for rate in "mf")
    centre = StageRates(m, f, np.array([cycle.litter.value]))
    for name, rates in (("as fished", centre), ("unfished", centre._replace(f=0 * f))):
        yield "lambda", math.exp(growth_rate(cycle, rates)[0]), f"{name}, at the priors' centres"
    if cycle.trend:
        source = "reconstructed" if cycle.trend.reconstructed else "observed"
        yield "trend", cycle.trend.log.value, f"log scale, SE {cycle.trend.log.se:.3g}; {source}"
    yield "scenarios", len(cycle.scenarios), ", ".join(cycle.scenarios)
