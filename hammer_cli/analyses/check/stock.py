"""The values of a stock file, in cm and kg."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from hammer_cli.age.fecundity import litter_span
from hammer_cli.age.growth import Curve, at_birthdays, kilograms
from hammer_cli.age.maturity import (
    MATERNITY,
    OGIVES,
    as_ages,
    first_breeding,
    lag,
    maturing,
    median_age,
)
from hammer_cli.age.mortality import rate_at_estimates
from hammer_cli.age.sampling import LEAST_TRIAL, MostCannotGrow, draw_block
from hammer_cli.age.solvers import METHODS
from hammer_cli.age.stock import DRAW, SAME_LENGTH, Stock, Values
from hammer_cli.analyses.deterministic.run import solve_methods
from hammer_cli.analyses.remedies import most_cannot_grow
from hammer_cli.core.arrays import Z_95
from hammer_cli.errors import InputError
from hammer_cli.inputs.stock.measures import KINDS
from hammer_cli.inputs.stock.parts import litters_alone
from hammer_cli.limits import DEFAULT_DRAWS, DEFAULT_SEED
from hammer_cli.notices import Level

Facts = Iterator[tuple[str, float, str]]
"""Facts, each with a name, a value (NaN if it has only words), and a unit or explanation."""

SCORES = np.array([-Z_95, Z_95])


def stock_facts(stock: Stock) -> Facts:
    try:
        draw_block(stock, DEFAULT_SEED, 0, LEAST_TRIAL)  # raises if most draws are impossible
    except MostCannotGrow as most:
        notice = most_cannot_grow(stock, most.proportion, DEFAULT_DRAWS, DEFAULT_SEED)
        raise InputError(notice._replace(level=Level.ERROR)) from None
    values = stock.estimates()
    for part in (_ages, _sizes, _litters, _mortality, _fishery, _uncertain):
        yield from part(stock, values)
    if stock.mortality.left_out:
        yield "skipped", math.nan, f"{', '.join(stock.mortality.left_out)}: an input is lacking"
    for reason, names in solve_methods(stock, METHODS)[1].items():
        yield "skipped", math.nan, f"{', '.join(names)}: {reason}"


def _ages(stock: Stock, values: Values) -> Facts:
    plus = ", which is a plus group" if stock.plus_group else ""
    yield "lifespan", stock.lifespan, f"years; ages run from 0 to {stock.last_age}{plus}"
    if stock.lifespan < stock.tmax:
        yield "longest_lifespan", stock.tmax, "years; the longest that is drawn"
    if stock.observed_lifespan is not None:
        use = "" if "observed_lifespan" in values else "; the shortest that is drawn"
        yield "observed_lifespan", stock.observed_lifespan, f"years{use}"
    when = "half are mature"
    if f"{maturing(stock)}_age" in values:
        when = "all mature; an age between birthdays is shared between them"
    if maturing(stock) == MATERNITY:
        when = "half give birth, since the file has no maturity ogive"
    is_listed = bool(litters_alone(stock.origin))
    if is_listed:
        when = "the litter first reaches half of its greatest size"
    yield "age_maturity", median_age(stock, values)[0], f"years, when {when}"
    if is_listed:
        how = "by the list of litters"
    elif MATERNITY in stock.parts:
        how = "by the maternity ogive"
    elif stock.lays_eggs:
        how = "females lay eggs as soon as they are mature"
    else:
        how = f"gestation adds {lag(stock, values).item():g}"
    yield "age_first_breeding", first_breeding(stock, values)[0], f"years; {how}"
    for part in OGIVES:
        if pasteable := _ogive_as_ages(stock, part):
            yield "maturity_as_ages", math.nan, pasteable


def _ogive_as_ages(stock: Stock, part: str) -> str | None:
    """Restate an ogive in a and b as the line of a file that gives a50 and a95.

    Return None unless a and b are uncertain and have no bounds.
    """
    ogive = stock.parts.get(part)
    if not (ogive and f"{part}_a" in ogive.values and ogive.varies):
        return None
    a, b = ogive.values.values()
    if a.bounded or b.bounded:
        return None
    ages, covariance = as_ages(a.value, b.value, ogive.covariance)
    se = np.sqrt(np.diag(covariance))
    a50, a95 = (f"{age:.5g} ({error:.3g})" for age, error in zip(ages, se, strict=True))
    return f"{part}: {{a50: {a50}, a95: {a95}, correlation: {covariance[0, 1] / se.prod():.3f}}}"


def _sizes(stock: Stock, values: Values) -> Facts:
    if not stock.growth_model:
        return
    document, curve = stock.origin.document, Curve(stock.growth_model, values)
    kind = KINDS.get(document["growth"].get("length", ""))
    cm = f"cm of {kind}" if kind else "cm"
    birth, mature = curve.length(0), curve.length(median_age(stock, values))
    yield "length_birth", birth[0], f"{cm}, on the {stock.growth_model} curve"
    yield "length_maturity", mature[0], cm
    yield "linf", curve.linf[0], cm
    relations = {
        "weight": (stock.weight_length, document.get("weight", {})),
        "litter": (stock.litter_length, document["fecundity"].get("at_length", {})),
    }
    for name, (line, section) in relations.items():
        if line != SAME_LENGTH:
            detail = f"cm of {KINDS[section['length']]} at maturity, for the {name}"
            yield "length_converted", line.of(mature)[0], detail
    if "weight" in stock.parts:
        yield "weight_birth", kilograms(stock, values, birth)[0], "kg"
        yield "weight_maturity", kilograms(stock, values, mature)[0], "kg"


def _litters(stock: Stock, values: Values) -> Facts:
    young = "eggs" if stock.lays_eggs else "pups"
    if "litter" in values:
        use = "; only for eberhardt, skalski and pardo" if stock.litter_by else ""
        yield "litter", values["litter"][0], f"{young} of both sexes{use}"
    if stock.litter_by:
        form = {"linear": "line", "table": "table"}.get(
            stock.litter_model, f"{stock.litter_model} curve"
        )
        for name, litter in zip(
            ("litter_maturity", "litter_last_age"), litter_span(stock), strict=True
        ):
            yield name, litter, f"{young}, by the {form} in {stock.litter_by}"
    yield "cycle", values["cycle_years"][0], "years between litters"
    if stock.lays_eggs:
        yield "hatching", values["hatching"][0], "of the eggs hatch"
        months = f"{stock.incubation_months:g} months"
        yield "incubation", stock.delay, f"years from laying to hatching: {months}, rounded up"


def _mortality(stock: Stock, values: Values) -> Facts:
    mortality = stock.mortality
    rates = rate_at_estimates(stock, mortality.deterministic, stock.last_age)
    yield "m_birth", rates[0], f"per year, by {mortality.deterministic}"
    yield "m_last_age", rates[-1], "per year"
    if mortality.combine == DRAW:
        yield from (
            ("estimator_chance", chance, name) for name, chance in mortality.stochastic.items()
        )
    else:
        rates = rate_at_estimates(stock, mortality.combine, stock.last_age)
        how = f"the {mortality.combine} of {', '.join(mortality.stochastic)}"
        yield "m_combined", rates[0], f"at age 0, for the draws: {how}"
        yield "m_combined", rates[-1], "at the last age"
    for name, error in mortality.errors.items():
        yield "estimator_error", error, name


def _fishery(stock: Stock, values: Values) -> Facts:
    if stock.fishery is None:
        return
    for name, share in stock.fishery._asdict().items():
        shares = share.at(at_birthdays(stock, share.by))[:, 0]
        ages = np.flatnonzero(shares >= shares.max() / 2)
        span = f"at its highest; half of that or more from age {ages[0]} to {ages[-1]}"
        yield name, shares.max(), span if shares.any() else "at every age"
    if "release_mortality" in values:
        yield "release_mortality", values["release_mortality"][0], "of those released die"


def _uncertain(stock: Stock, values: Values) -> Facts:
    """Yield the distribution and the 95% interval of each uncertain input.

    The other inputs stay at their estimates.
    """
    for name, part in stock.parts.items():
        stated = [key for key in part.values if key != "share"]
        for key, resolved in zip(stated, part.estimates(), strict=False):
            value = part.values[key]
            if value.varies and name != "m_error":
                low, high = np.sort(part.estimates(2, **{key: value.at_scores(SCORES)})[resolved])
                label = resolved.replace("_", " ")
                detail = f"{label}: {value.name}, 95% from {low:.4g} to {high:.4g}"
                yield "uncertain", values[resolved][0], detail
