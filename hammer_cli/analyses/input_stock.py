"""The inputs of one stock, including the values that were used although nobody typed them."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from hammer_cli.age.mortality import longevity_of
from hammer_cli.age.stock import ELASMOBRANCH, OWN, Stock
from hammer_cli.analyses.input_choices import SOURCES_OF_M, in_words
from hammer_cli.analyses.input_entries import Entry, leaves, root_of
from hammer_cli.analyses.input_estimates import fitted_text, joint_rows
from hammer_cli.analyses.input_labels import NOT_PARAMETERS, STOCK
from hammer_cli.analyses.input_rounding import decimals_of_errors, was_estimated, years
from hammer_cli.analyses.input_rows import Row
from hammer_cli.analyses.methods_wording import stock_of
from hammer_cli.core.estimators import ESTIMATORS
from hammer_cli.inputs.stock.lifespan import MOST_UNDERAGED
from hammer_cli.inputs.yaml.uncertain import uncertain
from hammer_cli.origin import Origin

NOT_ALWAYS_REPLACED = "not replaced, except where the methods say so"
"""An analysis of fishing replaces the draws that cannot grow, whatever the file says."""


def stock_rows(origin: Origin) -> list[Row]:
    stock, root = stock_of(origin), root_of(origin)
    alpha = "r0" if stock.alpha_is_r0 else "r0-s0"
    rows = [*_lifespan(root.child("lifespan"), stock), *_mortality(root.child("mortality"), stock)]
    for name in origin.document:
        if name not in (*NOT_PARAMETERS, "lifespan", "mortality"):
            rows += _section(root.child(name), stock)
    if stock.has_births and "alpha" not in origin.document.get("steepness", ()):
        rows.append(_choice("steepness.alpha", alpha))
    return rows


def _choice(key: str, choice: str) -> Row:
    return Row(key, in_words(key, choice))


def _section(section: Entry, stock: Stock) -> Iterator[Row]:
    match section.key:
        case "growth" | "weight" | "maturity" | "maternity" if section.key in stock.parts:
            yield from _equation(section, section.key, stock)
        case "fecundity" if stock.has_births:
            yield from _fecundity(section, stock)
        case "conversions":
            yield from map(_conversion, section.items())
        case "variants":
            for name, settings in section.value.items():
                changes = "; ".join(_change(key, value) for key, value in settings.items())
                yield Row(section.key, changes or "no change", name)
        case _:
            yield from (Row(leaf.key, leaf.text()) for leaf in leaves(section) if leaf.key in STOCK)


def _equation(section: Entry, part: str, stock: Stock) -> Iterator[Row]:
    """Yield the form of an equation, its kind of length and its estimates."""
    key, given = section.key, section.value
    if f"{key}.model" in STOCK:
        model = stock.growth_model if part == "growth" else stock.litter_model
        yield _choice(f"{key}.model", str(model))
    kind = given.get("length", stock.origin.document.get("growth", {}).get("length"))
    if kind and (key in ("growth", "weight", "fecundity.at_length") or "l50" in given):
        yield _choice(f"{key}.length", kind)
    if "by_age" in given:
        yield Row(f"{key}.by_age", section.child("by_age").text())
    else:
        yield from joint_rows(section, stock.parts[part], stock.origin)


def _fecundity(section: Entry, stock: Stock) -> Iterator[Row]:
    for name in section.value:
        entry = section.child(name)
        if name in ("at_length", "at_age"):
            yield from _equation(entry, "litter_relation", stock)
        elif name == "litter" and was_estimated(stock.origin, entry.key):
            litter = uncertain(entry.value)
            (decimals,) = decimals_of_errors(np.array([litter.sd]), np.eye(1))
            yield Row(entry.key, fitted_text(entry, litter, decimals))
        elif name == "gestation_months" and "maternity" in stock.parts:
            yield Row(entry.key, f"{entry.text()} (not used)")
        elif name not in ("female_fraction", "sex_ratio"):
            yield Row(entry.key, entry.text())
    fraction = section.child("female_fraction")
    yield Row(fraction.key, fraction.number(stock.female_fraction))


def _conversion(entry: Entry) -> Row:
    target, source = (in_words("length", entry.value[end]) for end in ("to", "from"))
    intercept = f"{entry.child('intercept').text()} + " if "intercept" in entry.value else ""
    equation = f"{intercept}{entry.child('slope').text()} \u00d7 {source}"
    return Row(entry.key, equation, f"{target} from {source}")


def _change(key: str, value: object) -> str:
    """Describe one setting of a variant. A key that is not in the table stays as it was typed."""
    if isinstance(value, dict) and value and all(f"{key}.{part}" in STOCK for part in value):
        return "; ".join(_change(f"{key}.{part}", own) for part, own in value.items())
    name = STOCK[key].name.format("") if key in STOCK else key
    return f"{name}: {'none' if value is None else Entry(key, value).text()}"


def _lifespan(section: Entry, stock: Stock) -> Iterator[Row]:
    observed = section.child("observed") if isinstance(section.value, dict) else section
    if observed.node is None:  # `lifespan: {value, se}` is read as the observed lifespan.
        observed = observed._replace(node=section.node)
    theoretical = section.child("theoretical")
    if observed.value is not None:
        yield Row("lifespan.observed", observed.text())
    if theoretical.value is not None:
        yield Row(theoretical.key, theoretical.text())
    else:
        yield Row(theoretical.key, years(stock.tmax))
        yield Row("lifespan.basis", _basis_of_longest(stock))
    shortest = stock.observed_lifespan or stock.tmax
    drawn = years(shortest)
    if shortest < stock.tmax:
        drawn += f" to {years(stock.tmax)} (uniform)"
    about = "about " if "observed_lifespan" in stock.parts["lifespan"].values else ""
    yield Row("lifespan.drawn", about + drawn)
    yield Row("lifespan.deterministic", years(stock.lifespan))
    if stock.plus_group:
        yield Row("lifespan.plus_group", "yes")


def _basis_of_longest(stock: Stock) -> str:
    observed = stock.observed_lifespan
    if stock.tmax == observed:
        return "the observed lifespan"
    is_capped = stock.mortality.method == ELASMOBRANCH and observed is not None
    if is_capped and stock.tmax == MOST_UNDERAGED * (observed or 0):
        return f"{MOST_UNDERAGED} \u00d7 the observed lifespan"
    return "age at 99% of L∞" if stock.growth_model else "the longest that hammer allows"


def _mortality(section: Entry, stock: Stock) -> Iterator[Row]:
    settings = stock.mortality
    drawn = list(settings.stochastic)
    yield _choice("mortality.method", settings.method)
    yield _choice("mortality.deterministic", settings.deterministic)
    if "own_m" in stock.parts:
        yield Row("mortality.own", section.child("deterministic").text())
    if len(drawn) == 1:
        yield _choice("mortality.stochastic", drawn[0])
    else:
        yield Row("mortality.stochastic", f"{len(drawn)} sources")
        yield _choice("mortality.combine", settings.combine)
        for name in drawn:
            weight = section.child("stochastic").child(name)
            text = f"1/{len(drawn)}" if weight.value is None else weight.text()
            yield Row("mortality.weight", text, SOURCES_OF_M[name])
    for name in dict.fromkeys([settings.deterministic, *drawn]):
        if name != OWN and "tmax" in ESTIMATORS[name].needs:
            row = _choice("mortality.longevity", longevity_of(stock, name))
            yield row._replace(subject=SOURCES_OF_M[name])
    error = section.child("error")
    errors = {name: error.number(settings.errors.get(name, 0)) for name in drawn}
    if len(set(errors.values())) == 1:
        yield Row(error.key, errors[drawn[0]])
    else:
        yield from (Row(error.key, errors[name], f" from {SOURCES_OF_M[name]}") for name in drawn)
    yield Row("mortality.viable", "replaced" if settings.viable else NOT_ALWAYS_REPLACED)
