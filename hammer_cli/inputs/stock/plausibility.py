"""Warnings of values in a stock file that are legal but probably wrong."""

from __future__ import annotations

import functools
import math
import operator
from collections.abc import Iterator

import numpy as np

from hammer_cli.age.fecundity import fecundity_at_age, litter_span
from hammer_cli.age.growth import Curve, kilograms
from hammer_cli.age.life_table import life_table
from hammer_cli.age.maturity import (
    MATERNITY,
    MATURITY,
    OGIVES,
    breeding,
    first_breeding,
    lag,
    maturing,
    median_age,
    ogive,
)
from hammer_cli.age.mortality import rate_at_estimates
from hammer_cli.age.rules import mean_litter_key
from hammer_cli.age.stock import OWN, Stock, age_column, ceil_age, floor_age
from hammer_cli.inputs.guards import LARGEST_LITTER, large_standard_error, uneven_sexes
from hammer_cli.limits import MAX_LIFESPAN
from hammer_cli.notices import Notice, warning

Warnings = Iterator[Notice]
"""Warnings that have a key as their subject, until they are given their place in the file."""

# Each part's key in the file, and the prefix of its parameters' names.
SECTIONS = {
    "growth": ("growth", ""),
    "weight": ("weight", "weight_"),
    "maturity": ("maturity", "maturity_"),
    "maternity": ("maternity", "maternity_"),
    "litter": ("fecundity", ""),
    "cycle": ("fecundity", ""),
    "gestation": ("fecundity", ""),
    "hatching": ("fecundity", ""),
    "lifespan": ("lifespan", ""),
}
# How far an SE may pass the size of an estimate that can lie near 0.
SE_ALLOWANCE = {"t0": 5.0} | dict.fromkeys(
    ("litter_intercept", "litter_slope", "litter_b"), math.inf
)
# Weight in g over the cube of length in cm, times 100. Sharks are near 0.5, and rays measured
# across the disc reach 5; a wrong unit moves it by a factor of 1,000.
CONDITION = (0.03, 20.0)
LONGEST, LONGEST_PUP = 600, 180
"""The greatest plausible lengths of an adult and of a pup, in cm.

Errors of mm and g cancel in the condition factor, so only lengths reveal them.
"""
OLDEST = 2.5
"""The greatest plausible lifespan from the growth curve, as a multiple of the observed one."""
NEAR_LINF = 0.8
"""The greatest plausible l50 of an ogive, as a proportion of Linf."""
MOST_BREED = 0.9
"""The proportion of its final height that the ogive should reach before a plus group starts."""
R0_MOVED = 0.05
"""The proportion by which a plus group's fixed litter size may change R0 without a warning."""


def warn_of_unlikely_values(stock: Stock) -> None:
    checks = [_uncertainty, _size]
    if stock.has_births:
        checks += [_schedule, _ogive_by_length, _last_age, _plus_group, _litter]
    for check in (*checks, _mortality):
        stock.origin.log += [
            notice.about(stock.origin.place(notice.subject)) for notice in check(stock)
        ]


def _uncertainty(stock: Stock) -> Warnings:
    document = stock.origin.document
    sections = SECTIONS | {"litter_relation": (litter_key(stock), "litter_")}
    for part, (section, prefix) in sections.items():
        values = stock.parts[part].values if part in stock.parts else {}
        for name, value in values.items():
            if value.sd > abs(value.value) + SE_ALLOWANCE.get(name, 0):
                key = "observed" if part == "lifespan" else name.removeprefix(prefix)
                key = mean_litter_key(stock) if part == "litter" else f"{section}.{key}"
                yield large_standard_error(key, value)
        varying = [value for value in values.values() if value.varies]
        if len(varying) < 2 or part == "lifespan":
            continue
        given = functools.reduce(operator.getitem, section.split("."), document)
        if {"correlation", "covariance"} & set(given):
            continue
        normal = sum(not value.bounded for value in varying)
        if f"{part}_a" not in values and normal > 1:
            yield warning(
                section,
                "no-correlation",
                "These estimates have no correlation, so the 95% intervals are probably wrong.",
                to_type="Add `correlation:` to this section. Give 0 if the estimates are "
                "independent.",
            )
        elif f"{part}_a" in values and normal < 2:  # two normals have theirs inferred
            yield warning(
                section,
                "ogive-uncorrelated",
                "a and b are drawn independently, so the 95% intervals are too wide.",
                to_type="Give each parameter as `value (se)`, or give the ogive as {a50, a95}.",
            )
    for part in OGIVES:
        if "a" in document.get(part, {}) and document[part].get("correlation", 0) > 0:
            yield warning(
                f"{part}.correlation",
                "correlation-sign",
                "The correlation between a and b is positive, but it is usually close to -0.99.",
                "Check its sign.",
            )


def _size(stock: Stock) -> Warnings:
    values = stock.estimates()
    if stock.growth_model is None:
        if "weight" in stock.parts:
            yield warning(
                "weight",
                "weight-unused",
                "This section is not used, because the file has no growth curve.",
                to_type="Add a `growth` section, or remove this section.",
            )
        return
    linf, birth = values["linf"][0], Curve(stock.growth_model, values).length(0)
    stated = "length" in stock.origin.document.get("units", {})
    if stated and not 5 <= linf <= 2000:
        yield warning(
            "growth.linf",
            "length-unit",
            f"In the file's unit of length, linf equals {linf:g} cm, which is implausible.",
            to_type="Check units.length.",
        )
    elif not stated and (linf > LONGEST or birth[0] > LONGEST_PUP):
        yield warning(
            "growth.linf",
            "length-unit",
            f"hammer assumes cm, but few sharks are born at {birth[0]:.0f} cm and grow to "
            f"{linf:g} cm.",
            to_type="State the unit with `units: {length: mm}` or `units: {length: cm}`.",
        )
    elif not stated and linf < 15:
        yield warning(
            "growth.linf",
            "length-unit",
            f"hammer assumes that lengths are in cm, but a linf of {linf:g} cm is very small.",
            to_type="If the lengths are in metres, add `units: {length: m}`.",
        )
    if "weight" in stock.parts:
        weight, length = float(kilograms(stock, values, birth)[0]), float(birth[0])
        if not CONDITION[0] * length**3 <= 1e5 * weight <= CONDITION[1] * length**3:
            yield warning(
                "weight.c",
                "weight-unit",
                f"A newborn of {length:.3g} cm would weigh {weight:.3g} kg, which suggests a "
                "wrong unit.",
                to_type="State the units of the length-weight relation under `units`. The "
                "defaults are cm and kg.",
            )


def _schedule(stock: Stock) -> Warnings:
    values = stock.estimates()
    a50, alpha = median_age(stock, values)[0], first_breeding(stock, values)[0]
    observed = stock.observed_lifespan
    if ceil_age(alpha) > stock.last_age:
        last = stock.last_age
        yield warning(
            breeding(stock),
            "breeds-after-lifespan",
            f"Females first breed at {alpha:.1f} years, but the lifespan is {last} years.",
            "Check both values. Give an ogive by length as {l50, l95}, and not as a and b.",
        )
    elif observed is not None and a50 > observed:
        yield warning(
            maturing(stock),
            "matures-after-observed",
            f"The age at maturity, {a50:.1f} years, is greater than the observed lifespan of "
            f"{observed:g} years.",
            "Check both values.",
        )
    if stock.tmax_from_curve and observed is not None and stock.tmax > OLDEST * observed:
        yield warning(
            "lifespan",
            "long-theoretical-lifespan",
            "The growth curve implies a very long lifespan, which raises rmax.",
            to_type="Set lifespan.theoretical.",
            detail=f"The curve gives {stock.tmax:.0f} years, or {stock.tmax / observed:.1f} "
            "times the observed age.",
        )
    if MATURITY in stock.parts and MATERNITY in stock.parts and alpha < a50:
        yield warning(
            MATERNITY,
            "maternity-before-maturity",
            f"Half of the females give birth at {alpha:.1f} years, but half are mature only at "
            f"{a50:.1f} years.",
            "Check whether the two ogives are swapped.",
        )
    changed = {path.partition(".")[0] for path in stock.origin.overridden()}
    if MATERNITY in stock.parts and MATURITY in stock.parts and changed & set(OGIVES) == {MATURITY}:
        yield warning(
            MATERNITY,
            "maturity-overridden-alone",
            "This run changes maturity, but the births follow the maternity ogive, which "
            "has not changed.",
            to_type="Change maternity too.",
        )
    for part in (part for part in OGIVES if part in stock.by_age):
        if (share := stock.by_age[part][-1]) < 0.9:
            yield warning(
                f"{part}.by_age",
                "ogive-ends-low",
                f"The list ends at {share:g}, and hammer uses that proportion at all older ages.",
                "Extend the list until it reaches 1.",
            )
    months = stock.gestation_months
    cycle = values["cycle_years"][0]
    if months > 12 * cycle:
        yield warning(
            "fecundity.gestation_months",
            "gestation-exceeds-cycle",
            f"The gestation of {months:g} months is longer than the {cycle:g} years between "
            "litters.",
            "Check both values.",
        )
    if 0 < months < 3:
        yield warning(
            "fecundity.gestation_months",
            "gestation-unit",
            f"A gestation of {months:g} months is very short.",
            "Check that the value is in months and not in years.",
        )
    if 0 < stock.incubation_months <= 2:
        yield warning(
            "fecundity.incubation_months",
            "incubation-unit",
            "The incubation is very short.",
            "Check that the value is in months and not in years.",
            f"The file gives {stock.incubation_months:g} months.",
        )
    if cycle > 5 and "cycle_years" in stock.parts["cycle"].values:
        yield warning(
            "fecundity.cycle_years",
            "cycle-unit",
            f"An interval of {cycle:g} years between litters is very long.",
            "Check that the value is in years and not in months.",
        )
    yield from uneven_sexes("fecundity.female_fraction", stock.female_fraction)


def _ogive_by_length(stock: Stock) -> Warnings:
    values = stock.estimates()
    for part in (part for part in OGIVES if f"{part}_l50" in values):
        if (ratio := (values[f"{part}_l50"] / values["linf"])[0]) > NEAR_LINF:
            yield warning(
                f"{part}.l50",
                "matures-near-linf",
                "Females mature close to their maximum length, so R0 may be much too low.",
                "Give the ogive by age, as {a50, a95}, if you can.",
                f"l50 is {ratio:.0%} of linf.",
            )


def _last_age(stock: Stock) -> Warnings:
    """Warn of lists by age whose values still change after the last age."""
    last = stock.oldest_age
    for name, table in stock.by_age.items():
        if len(set(table[last:])) > 1:
            key = litter_key(stock) if name == "litter" else f"{name}.by_age"
            yield _list_too_long(key, len(table) - 1, last)


def _plus_group(stock: Stock) -> Warnings:
    """Warn of a plus group that holds the births at a level which they would not keep."""
    if not stock.plus_group:
        return
    values = stock.estimates()
    lifespan = next(iter(stock.parts["lifespan"].values.values()))
    shortest = lifespan.low if lifespan.low >= 1 else lifespan.value
    first = min(int(floor_age(shortest)), stock.oldest_age)
    ages = np.array([[first], [MAX_LIFESPAN]]) - lag(stock, values)
    share, final = ogive(stock, values, ages, breeding(stock))[:, 0]
    detail = ""
    if share < MOST_BREED * final:
        detail = f"At age {first}, only {share:.0%} of females breed."
    elif stock.litter_by:
        held, free = _r0_with_births_held_and_free(stock, first)
        if abs(held - free) > R0_MOVED * free:
            detail = f"R0 is {held:.4g} with the births of age {first}, and otherwise {free:.4g}."
    if detail:
        yield warning(
            "lifespan.plus_group",
            "early-plus-group",
            "The plus group can start while the births still change with age, which biases rmax.",
            "Give a longer lifespan.",
            detail,
        )


def _r0_with_births_held_and_free(stock: Stock, first: int) -> tuple[float, float]:
    """Return R0 with a plus group from one age, and R0 if the births go on changing after it."""
    values, in_group = stock.estimates(), np.minimum(np.arange(MAX_LIFESPAN + 1), first)
    survival = life_table(stock, values).survival[in_group, 0]
    alive = np.append(1, np.cumprod(survival[:-1]))
    births = fecundity_at_age(stock, values, age_column(MAX_LIFESPAN))[:, 0]
    return float(alive @ births[in_group]), float(alive @ births)


def _list_too_long(key: str, listed_age: int, last_age: int) -> Notice:
    return warning(
        key,
        "list-too-long",
        f"The list continues to age {listed_age}, but the values after the last age, {last_age}, "
        "are not used.",
        "Check the lifespan, and check that the list starts at age 0.",
    )


def litter_key(stock: Stock) -> str:
    return "fecundity.by_age" if "litter" in stock.by_age else f"fecundity.at_{stock.litter_by}"


def _litter(stock: Stock) -> Warnings:
    if stock.litter_by is None:
        return
    key = litter_key(stock)
    if any(path.startswith("fecundity.litter") for path in stock.origin.overridden()):
        yield warning(
            key,
            "litter-overridden-alone",
            "This run changes fecundity.litter, but the life table gets its litter sizes "
            "from this key.",
            to_type=f"To use your litter size, add `--set {key}=null`.",
        )
    young, old = litter_span(stock)
    if young == 0:
        yield warning(
            key,
            "no-litter-at-maturity",
            "The litter size is 0 at maturity, so methods that use the age at maturity can give "
            "too high an rmax.",
            "Check the ogive. A list of litters needs no ogive.",
            f"Maturity is at {median_age(stock, stock.estimates())[0]:.1f} years.",
        )
    litters = f"The litter size is {young:.3g} at maturity and {old:.3g} at the last age"
    if "litter" in stock.parts:
        mean = stock.estimates()["litter"][0]
        if not min(young, old) / 1.5 <= mean <= max(young, old) * 1.5:
            yield warning(
                key,
                "litter-implausible",
                f"{litters}, which is far from the mean litter of {mean:g}.",
                "Check the signs and the units.",
            )
    elif max(young, old) > LARGEST_LITTER:
        yield warning(
            key,
            "litter-implausible",
            f"{litters}, which is very high.",
            "Check the signs and the units.",
        )


def _mortality(stock: Stock) -> Warnings:
    key, last = "mortality.deterministic", stock.oldest_age
    given = stock.origin.document.get("mortality", {}).get("deterministic")
    if isinstance(given, list) and len(given) <= last:
        yield warning(
            key,
            "list-too-short",
            f"The list of natural mortality ends at age {len(given) - 1}, so hammer repeats its "
            f"last value up to age {last}.",
            "Extend the list to the last age.",
        )
    elif isinstance(given, list) and len(given) > last + 1:
        yield _list_too_long(key, len(given) - 1, last)
    if "own_m" in stock.parts:
        if OWN not in stock.mortality.stochastic:
            yield warning(
                "mortality.stochastic",
                "own-mortality-unused",
                "The draws do not use your own value of natural mortality.",
                to_type=f"To use it, add `{OWN}` to this list.",
            )
        rates = rate_at_estimates(stock, stock.mortality.deterministic, last)
        m = rates[-1]
        # Over a lifespan, M adds up to about 4 or 5. A survival read as M gives far more.
        if 0.5 < m < 1 and (m * last > 9 or m > rates[0]):
            yield warning(
                key,
                "mortality-is-survival",
                f"Natural mortality is {m:g} at age {last}, which looks like a yearly survival.",
                f"Give an instantaneous mortality rate. A survival of {m:g} equals an M of "
                f"{-math.log(m):.3f}.",
            )
        elif m >= 1 and m * last > 20:
            yield warning(
                key,
                "mortality-is-percentage",
                f"Natural mortality is {m:g} at age {last}, which looks like a percentage.",
                "Give an instantaneous rate per year, such as 0.15.",
            )
        for value in stock.parts["own_m"].values.values():
            if value.sd > value.value:
                yield large_standard_error(key, value)
