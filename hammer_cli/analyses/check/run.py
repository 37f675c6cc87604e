"""The values of a file, listed so that a wrong unit or sign shows before any analysis."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import TypedDict

import numpy as np

from hammer_cli.age.stock import Stock
from hammer_cli.analyses import arguments
from hammer_cli.analyses.check.request import CheckRequest, check_request
from hammer_cli.analyses.check.stock import Facts, stock_facts
from hammer_cli.analyses.settings import naming_unused_settings, usage_of
from hammer_cli.analyses.stated_recruitment import impossible_steepness
from hammer_cli.origin import Model
from hammer_cli.results import Result, table_of
from hammer_cli.stage.life_cycle import LifeCycle, StageRates
from hammer_cli.stage.model import growth_rate
from hammer_cli.trend.model import Assessment


class FactRow(TypedDict):
    stock: str
    quantity: str
    value: float
    detail: str


@naming_unused_settings
def run_check(files: arguments.Stocks, request: CheckRequest | None = None) -> Result[CheckRequest]:
    request = request or check_request(None, {})
    models = arguments.models(files, Model)
    result = Result("check", request, [model.origin for model in models])
    result.usage = usage_of(request, models)
    rows = [
        FactRow(stock=model.id, quantity=name, value=float(value), detail=detail)
        for model in models
        for name, value, detail in _facts(model)
    ]
    for model in models:
        if isinstance(model, Stock) and (notice := impossible_steepness(model)):
            result.log.append(notice)
    result.tables["check"] = table_of(FactRow, rows)
    return result


def _facts(model: Model) -> Facts:
    if isinstance(model, Stock):
        return stock_facts(model)
    if isinstance(model, Assessment):
        return _trend(model)
    assert isinstance(model, LifeCycle)
    return _stage(model)


def _trend(assessment: Assessment) -> Facts:
    for name, weight, survey, change in assessment.assessed_regions():
        if change is not None:
            yield "region", math.nan, f"{name}: a stated change of {change.value:g}%"
        elif survey is None:
            yield "region", math.nan, f"{name}: no data"
        else:
            last = survey.first_year + survey.years - 1
            first_centre, last_centre = (survey.first_year + centre for centre in survey.past)
            yield "region", math.nan, f"{name}: {survey.model}, {survey.first_year} to {last}"
            yield "observations", survey.observed.sum(), f"in {', '.join(survey.names)}"
            yield "generation_length", survey.generation_length, f"years {survey.generation_source}"
            yield (
                "projected_share",
                survey.projected_share(survey.past),
                f"of {first_centre} to {last_centre}",
            )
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
