"""The rules that a possible life history meets.

A broken rule is an error at the estimates, and causes a redraw in the Monte Carlo.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hammer_cli.age.growth import VON_BERTALANFFY, curve_of
from hammer_cli.age.maturity import OGIVES, median_age
from hammer_cli.age.mortality import by_estimator, longevity_of, rate
from hammer_cli.age.stock import (
    LOWEST,
    MEAN,
    OWN,
    SAME_LENGTH,
    Stock,
    Values,
    age_column,
    floor_age,
)
from hammer_cli.core.arrays import Array
from hammer_cli.core.estimators import ESTIMATORS
from hammer_cli.limits import MAX_LIFESPAN

POSITIVE = {
    "linf": "growth.linf",
    "k": "growth.k",
    "l0": "growth.l0",
    "weight_c": "weight.c",
    "weight_d": "weight.d",
    **{f"{part}_{name}": f"{part}.{name}" for part in OGIVES for name in ("b", "a50", "age")},
    "cycle_years": "fecundity.cycle_years",
    "litter_a": "fecundity",
    "hatching": "fecundity.hatching",
}


class Rule(NamedTuple):
    key: str
    demand: str
    """A sentence that states what the rule requires."""
    holds: Array


def mean_litter_key(stock: Stock) -> str:
    is_yearly = "eggs_per_year" in stock.origin.document.get("fecundity", ())
    return "fecundity.eggs_per_year" if is_yearly else "fecundity.litter"


def life_history_rules(stock: Stock, values: Values) -> list[Rule]:
    """Return each rule, with the draws that meet it. A rule may rely on those before it."""
    with np.errstate(all="ignore"):
        return list(_life_history_rules(stock, values))


def draw_rules(stock: Stock, values: Values) -> list[Rule]:
    """Return the rules for draws, which add a floor on maturity and a possible M."""
    rules = life_history_rules(stock, values)
    with np.errstate(all="ignore"):
        # 1.65/a50 has no bound, so one draw near zero would give an r far below any other.
        # A range that the user states is taken at its word.
        for part in (part for part in OGIVES if part in stock.parts):
            first = next(iter(stock.parts[part].values.values()))
            early = median_age(stock, values, part) < median_age(stock, stock.estimates(), part) / 4
            early &= not first.low > 0
            rules.append(
                Rule(
                    part,
                    "The age at maturity in a draw must be at least a quarter of its estimate.",
                    ~early,
                )
            )
        if any(can_fail(stock, name) for name in stock.mortality.sources):
            rules.extend(_mortality_rules(stock, values))
    return rules


def _life_history_rules(stock: Stock, values: Values) -> Iterator[Rule]:
    for name, key in POSITIVE.items():
        if name in values:
            yield Rule(key, "The value must be above 0.", values[name] > 0)
    if stock.has_births and stock.litter_by is None:
        yield Rule(mean_litter_key(stock), "The value must be above 0.", values["litter"] > 0)
    if "own_m" in stock.parts:
        least = np.min([values[name] for name in stock.parts["own_m"].values], axis=0)
        yield Rule("mortality.deterministic", "The value must be above 0.", least > 0)
    if "l0" in values:
        yield Rule(
            "growth.l0",
            "The length at birth must be less than linf.",
            values["l0"] < values["linf"],
        )
    elif stock.growth_model == VON_BERTALANFFY:
        demand = (
            "t0 must be below 0, or newborns would have no length. You can give the length at "
            "birth, l0, in place of t0."
        )
        yield Rule("growth.t0", demand, values["t0"] < 0)
    for part in OGIVES:
        yield from _ogive_rules(stock, values, part)
    for key, line in (
        ("weight", stock.weight_length),
        ("fecundity.at_length", stock.litter_length),
    ):
        if line != SAME_LENGTH:
            birth = line.of(curve_of(stock.growth_model, values).length(0))
            yield Rule(f"{key}.length", "The converted length at birth must be above 0.", birth > 0)
    if stock.has_births and "share_pregnant" in stock.origin.document["fecundity"]:
        yield Rule(
            "fecundity.share_pregnant",
            "The proportion must be at most 1.",
            values["cycle_years"] >= 1,
        )
    if "gestation_months" in values:
        holds = values["gestation_months"] >= 0
        yield Rule("fecundity.gestation_months", "The gestation must be at least 0 months.", holds)
    if "observed_lifespan" in values:
        holds = (values["observed_lifespan"] >= 1) & (values["observed_lifespan"] <= MAX_LIFESPAN)
        yield Rule(
            "lifespan.observed", f"The lifespan must be from 1 to {MAX_LIFESPAN:,} years.", holds
        )


def _ogive_rules(stock: Stock, values: Values, part: str) -> Iterator[Rule]:
    if f"{part}_a" in values:
        demand = (
            "The intercept a must be below 0, because the proportion mature is 1/(1 + exp(-(a + "
            "b age)))."
        )
        yield Rule(f"{part}.a", demand, values[f"{part}_a"] < 0)
    for middle, end in (("a50", "a95"), ("l50", "l95")):
        if f"{part}_{end}" in values:
            ordered = values[f"{part}_{end}"] > values[f"{part}_{middle}"]
            yield Rule(f"{part}.{end}", f"{end} must be greater than {middle}.", ordered)
    if f"{part}_l50" in values:
        l50, curve = values[f"{part}_l50"], curve_of(stock.growth_model, values)
        reached = (curve.length(0) < l50) & (l50 < curve.linf)
        yield Rule(f"{part}.l50", "l50 must lie between the length at birth and linf.", reached)


def can_fail(stock: Stock, name: str) -> bool:
    if name in (MEAN, LOWEST):
        return any(can_fail(stock, each) for each in stock.mortality.stochastic)
    return name != OWN and (
        ESTIMATORS[name].can_fail
        or longevity_of(stock, name) == "linf95"
        or (ESTIMATORS[name].by_age and stock.growth_model != VON_BERTALANFFY)
    )


def _mortality_rules(stock: Stock, values: Values) -> Iterator[Rule]:
    age = age_column(int(np.clip(np.nanmax(values["lifespan"]), stock.last_age, MAX_LIFESPAN)))
    for name, rows, drawn in by_estimator(stock, values):
        if can_fail(stock, name):
            failed = np.isnan(rate(stock, name, drawn, age))
            if failed.ndim == 2:
                failed = (failed & (age <= floor_age(drawn["lifespan"]))).any(axis=0)
            holds = np.ones(values["lifespan"].size, dtype=bool)
            holds[rows] = ~failed
            yield Rule(
                "mortality.stochastic",
                f"The estimator {name} must give a positive, finite M.",
                holds,
            )
