"""Warnings of values in a stock file that are legal but probably wrong."""

from __future__ import annotations

import functools
import math
import operator
from collections.abc import Iterator

import numpy as np

from hammer_cli.age.fecundity import litter_span
from hammer_cli.age.growth import Curve, kilograms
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
from hammer_cli.age.stock import OWN, Stock, ceil_age, floor_age
from hammer_cli.limits import MAX_LIFESPAN

Warnings = Iterator[tuple[str, str]]

# Each part's key in the file, and the prefix of its parameters' names.
SECTIONS = {
    "growth": ("growth", ""),
    "weight": ("weight", "weight_"),
    "maturity": ("maturity", "maturity_"),
    "maternity": ("maternity", "maternity_"),
    "litter": ("fecundity", ""),
    "cycle": ("fecundity", ""),
    "gestation": ("fecundity", ""),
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
"""In cm. In mm and g the errors cancel in the condition, so only the lengths show them."""
OLDEST = 2.5
"""A lifespan from the growth curve is doubted past this many times the observed one."""
MOST_BREED = 0.9
"""A plus group is doubted if it holds the ogive below this share of its final height."""


def warn_of_unlikely_values(stock: Stock) -> None:
    for check in (_uncertainty, _size, _schedule, _last_age, _litter, _mortality):
        for key, message in check(stock):
            stock.origin.warn(key, message)


def _uncertainty(stock: Stock) -> Warnings:
    document = stock.origin.document
    sections = SECTIONS | {"litter_relation": (litter_key(stock), "litter_")}
    for part, (section, prefix) in sections.items():
        values = stock.parts[part].values if part in stock.parts else {}
        for name, value in values.items():
            if value.sd > abs(value.value) + SE_ALLOWANCE.get(name, 0):
                message = f"its SE ({value.sd:g}) is larger than its estimate ({value.value:g})"
                key = "observed" if part == "lifespan" else name.removeprefix(prefix)
                yield f"{section}.{key}", message
        varying = [value for value in values.values() if value.varies]
        if len(varying) < 2 or part == "lifespan":
            continue
        given = functools.reduce(operator.getitem, section.split("."), document)
        if {"correlation", "covariance"} & set(given):
            continue
        normal = sum(not value.bounded for value in varying)
        if f"{part}_a" not in values and normal > 1:
            yield (
                section,
                "has SEs but no correlation, so its estimates are drawn independently. Those of "
                "one fit are strongly correlated, so the limits are probably wrong; "
                "give the correlation, or 0 if there is none",
            )
        elif f"{part}_a" in values and normal < 2:  # two normals have theirs inferred
            yield (
                section,
                "a and b are drawn independently, because only normal values can be correlated. "
                "That makes the limits too wide; give each as `value (se)`, or give {a50, a95}",
            )
    for part in OGIVES:
        if "a" in document.get(part, {}) and document[part].get("correlation", 0) > 0:
            yield f"{part}.correlation", "is positive; that of a and b is usually near -0.99"


def _size(stock: Stock) -> Warnings:
    values = stock.estimates()
    if stock.growth_model is None:
        if "weight" in stock.parts:
            yield "weight", "is not used, because there is no growth curve"
        return
    linf, birth = values["linf"][0], Curve(stock.growth_model, values).length(0)
    stated = "length" in stock.origin.document.get("units", {})
    if stated and not 5 <= linf <= 2000:
        yield "growth.linf", f"is {linf:g} cm by the file's unit of length; check units.length"
    elif not stated and (linf > LONGEST or birth[0] > LONGEST_PUP):
        yield (
            "growth.linf",
            f"is {linf:g}, with pups of {birth[0]:.0f}: few sharks reach that in cm, which lengths "
            "are taken to be. If they are in mm, add units: {length: mm}; if not, {length: cm}",
        )
    elif not stated and linf < 15:
        yield (
            "growth.linf",
            f"is {linf:g}, which is very small in cm; if it is in m, add units: {{length: m}}",
        )
    if "weight" in stock.parts:
        weight, length = float(kilograms(stock, values, birth)[0]), float(birth[0])
        if not CONDITION[0] * length**3 <= 1e5 * weight <= CONDITION[1] * length**3:
            yield (
                "weight.c",
                f"gives a weight at birth of {weight:.3g} kg at {length:.3g} cm, which suggests "
                "another unit; `units` says what c takes and gives, and is cm and kg by default",
            )


def _schedule(stock: Stock) -> Warnings:
    values = stock.estimates()
    a50, alpha = median_age(stock, values)[0], first_breeding(stock, values)[0]
    observed = stock.observed_lifespan
    if ceil_age(alpha) > stock.last_age:
        last = stock.last_age
        yield (
            breeding(stock),
            f"first breeding, at {alpha:.1f} years, comes after the lifespan of {last}. Check "
            "both; "
            "an ogive's a and b must be in age, and one in length is given as {l50, l95}",
        )
    elif observed is not None and a50 > observed:
        yield (
            maturing(stock),
            f"at {a50:.1f} years, comes after the observed lifespan of {observed:g}",
        )
    if stock.tmax_from_curve and observed is not None and stock.tmax > OLDEST * observed:
        yield (
            "lifespan",
            f"the growth curve reaches 99% of linf at {stock.tmax:.0f} years, "
            f"{stock.tmax / observed:.1f} "
            f"times the oldest age observed, {observed:g}. So long a life lowers M and raises "
            "rmax; "
            "give the longest that you believe as lifespan.theoretical",
        )
    if MATURITY in stock.parts and MATERNITY in stock.parts and alpha < a50:
        yield MATERNITY, f"has its middle at {alpha:.1f} years, before that of maturity, {a50:.1f}"
    changed = {path.partition(".")[0] for path in stock.origin.overridden()}
    if MATERNITY in stock.parts and MATURITY in stock.parts and changed & set(OGIVES) == {MATURITY}:
        yield (
            MATERNITY,
            "gives the births, so the maturity that --set changes acts only on estimators of M and "
            "the methods au and pardo; set maternity too",
        )
    for part in (part for part in OGIVES if part in stock.by_age):
        if (share := stock.by_age[part][-1]) < 0.9:
            yield f"{part}.by_age", f"ends at {share:g}, which then holds at every later age"
    months = stock.gestation_months
    cycle = values["cycle_years"][0]
    if months > 12 * cycle:
        yield "fecundity.gestation_months", f"is longer than the cycle of {cycle:g} years"
    if 0 < months < 3:
        yield "fecundity.gestation_months", f"is {months:g}; it must be in months, not years"
    if cycle > 5 and "cycle_years" in stock.parts["cycle"].values:
        yield "fecundity.cycle_years", f"is {cycle:g}; it must be in years, not months"
    if not 0.25 <= stock.female_fraction <= 0.75:
        share = stock.female_fraction
        yield "fecundity.female_fraction", f"is {share:g}: right only if the litter counts that way"


def _last_age(stock: Stock) -> Warnings:
    """What the last age cuts short."""
    last = stock.last_age
    for name, table in stock.by_age.items():
        if len(set(table[last:])) > 1:
            yield (
                litter_key(stock) if name == "litter" else f"{name}.by_age",
                f"lists values to age {len(table) - 1}; ages past the last, {last}, are not used",
            )
    if not stock.plus_group:
        return
    values = stock.estimates()
    lifespan = next(iter(stock.parts["lifespan"].values.values()))
    shortest = lifespan.low if lifespan.low >= 1 else lifespan.value
    first = min(int(floor_age(shortest)), last)
    ages = np.array([[first], [MAX_LIFESPAN]]) - lag(stock, values)
    share, final = ogive(stock, values, ages, breeding(stock))[:, 0]
    if share < MOST_BREED * final:
        yield (
            "lifespan.plus_group",
            f"can start at age {first}, where only {share:.0%} of females are old enough to give "
            "birth. That share then holds for ever, which lowers rmax; check the lifespan against "
            "the ogive",
        )


def litter_key(stock: Stock) -> str:
    return "fecundity.by_age" if "litter" in stock.by_age else f"fecundity.at_{stock.litter_by}"


def _litter(stock: Stock) -> Warnings:
    if stock.litter_by is None:
        return
    key = litter_key(stock)
    if any(path.startswith("fecundity.litter") for path in stock.origin.overridden()):
        yield (
            key,
            f"replaces the litter that --set changes, in the life table; add --set {key}=null",
        )
    young, old = litter_span(stock)
    found = f"gives litters of {young:.3g} at maturity and {old:.3g} at the last age"
    if "litter" in stock.parts:
        mean = stock.estimates()["litter"][0]
        if not min(young, old) / 1.5 <= mean <= max(young, old) * 1.5:
            yield key, f"{found}, far from the mean of {mean:g}; check its signs and units"
    elif max(young, old) > 400:
        yield key, f"{found}; check its signs and units"


def _mortality(stock: Stock) -> Warnings:
    key, last = "mortality.deterministic", stock.last_age
    given = stock.origin.document.get("mortality", {}).get("deterministic")
    if isinstance(given, list) and len(given) <= last:
        yield key, f"lists M to age {len(given) - 1}; its last value repeats to age {last}"
    elif isinstance(given, list) and len(given) > last + 1:
        yield key, f"lists M to age {len(given) - 1}; ages past the last, {last}, are not used"
    if "own_m" in stock.parts:
        if OWN not in stock.mortality.stochastic:
            yield "mortality.stochastic", f"leaves your own M out of the draws; {OWN!r} names it"
        rates = rate_at_estimates(stock, stock.mortality.deterministic, last)
        m = rates[-1]
        # Over a lifespan, M adds up to about 4 or 5. A survival read as M gives far more.
        if 0.5 < m < 1 and (m * last > 9 or m > rates[0]):
            yield (
                key,
                f"is {m:g} at age {last}, which looks like a yearly survival. It must be a death "
                f"rate, not survival: a survival of {m:g} is an M of {-math.log(m):.3f}",
            )
        elif m >= 1 and m * last > 20:
            yield key, f"is {m:g} at age {last}; it must be a rate per year, not a percentage"
        for value in stock.parts["own_m"].values.values():
            if value.sd > value.value:
                yield key, f"its SE ({value.sd:g}) is larger than its estimate ({value.value:g})"
