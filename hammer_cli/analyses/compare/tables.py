"""This module lays out a comparison with a row for each variant, or as a matrix for a grid."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

from hammer_cli.analyses.captions import by_stock
from hammer_cli.analyses.compare.request import CompareRequest
from hammer_cli.analyses.draw_notices import STATED
from hammer_cli.analyses.fisheries import ages_fished, two_digits_or_more
from hammer_cli.analyses.msy.tables import NAMES
from hammer_cli.analyses.rebuild.request import BIOMASS
from hammer_cli.analyses.stochastic.tables import QUANTITIES
from hammer_cli.inputs.numbers import NUMBER
from hammer_cli.inputs.text import first_few
from hammer_cli.notices import merged
from hammer_cli.output.labels import draws_of, title_of
from hammer_cli.output.sheets import Sheet, fixed
from hammer_cli.results import Result

Row = Mapping[str, Any]
LABELS = (
    {name: quantity.label for name, quantity in QUANTITIES.items()}
    | NAMES
    | {
        "steepness": "Life table's steepness",
        "f_crash": "F_crash (per year)",
        "f_mer": "F_MER (per year)",
        "yield_msy": "Yield at MSY",
        "r_at_f": "Growth rate at F (per year)",
        "depletion_at_f": "Depletion at F (pups)",
        "yield_at_f": "Yield at F",
        "years": "Years to rebuild",
    }
)
TITLES = {"compare": "Comparison", "compare_variants": "The settings of each variant"}
MOST_LISTED = 24
IMPOSSIBLE, UNREACHABLE = "x", "none"


def numeric_grid(result: Result[CompareRequest]) -> Mapping[str, list[str]] | None:
    """Return the two varied keys with their values, if the comparison is a large numeric grid."""
    vary = result.request.vary
    count = math.prod(map(len, vary.values()))
    is_numeric = all(NUMBER.fullmatch(value) for values in vary.values() for value in values)
    return (
        vary
        if len(vary) == 2 and is_numeric and MOST_LISTED < count == len(by_variant(result))
        else None
    )


def by_variant(result: Result[CompareRequest]) -> dict[str, dict[str, Row]]:
    """Return the rows of each variant by quantity, under a name for reading."""
    lasts = [key.rpartition(".")[2] for key in result.request.vary]
    variants: dict[str, dict[str, Row]] = {}
    for row in result.table.rows():
        name = row["variant"]
        for key, last in zip(result.request.vary, lasts, strict=True):
            is_clear = lasts.count(last) == 1 and last not in ("value", "mean", "se", "min", "max")
            name = name.replace(f"{key}=", f"{last if is_clear else key} ")
        if len(result.origins) > 1:
            name = f"{row['stock']}, {name}".removesuffix(", base")
        variants.setdefault(name, {})[row["quantity"]] = row
    return variants


def is_impossible(row: Row) -> bool:
    """Return whether a variant has no result because its stock is invalid or cannot grow."""
    return bool(row["problem"]) and not row["p_cannot_grow"] <= 0.5


def number(row: Row, column: str = "median") -> str:
    value, name = row[column], row["quantity"]
    if math.isnan(value):
        return IMPOSSIBLE if is_impossible(row) else UNREACHABLE
    if name in QUANTITIES:
        return fixed(value, QUANTITIES[name].decimals)
    return f"{value:.3g}" if name.startswith(("yield", "years")) else two_digits_or_more(value)


def _cell(row: Row) -> str:
    low, high = number(row, "lcl"), number(row, "ucl")
    return number(row) if low == high or row["problem"] else f"{number(row)} ({low}, {high})"


def sheets(result: Result[CompareRequest]) -> list[Sheet]:
    request, variants = result.request, by_variant(result)
    names, rows = request.quantities, list(result.table.rows())
    subject = title_of(result.origins[0]) if len(result.origins) == 1 else "Comparison"
    notes = [
        f"For the file itself: {text}" if len(result.origins) == 1 else text
        for text in by_stock(
            result.origins, lambda facts: f"{facts.m_of_draws} {facts.lifespan_of_draws}"
        )
    ]
    if request.f is not None:
        notes.append(f"The fishing mortality F is {request.f:g} a year.")
    elif "years" in names:
        notes.append("The years to rebuild assume no fishing, so fishing rules do not affect them.")
    if any(row["p_cannot_grow"] > STATED for row in rows) and set(names) - set(QUANTITIES):
        notes.append(
            "The quantities that involve fishing leave out the draws that cannot grow. The other "
            "quantities include those draws, unless the stock's settings replace them."
        )
    if "years" in names:
        notes.append(
            "Every variant starts from fishing on all ages, and is rebuilt at a depletion of "
            f"{request.target:.3g} in {request.depletion_of}."
        )
        if request.depletion_of == BIOMASS:
            notes.append("The selectivity of the first variant measures the biomass of all.")
    if request.has_ages and request.depends_on_fishery:
        notes.append(f"Every variant is fished {ages_fished(request)}.")
    notes += [str(n.about("")) for n in merged(n for n in result.log if n.under_table)]
    if {"yield_msy", "yield_at_f"} & set(names):
        notes.append(
            "Yield is given for each newborn female of the unfished stock, in kg if the file has "
            "a length-weight relation. Without that relation, compare only the changes."
        )
    causes: dict[str, list[str]] = {}
    for name, own in variants.items():
        for problem in dict.fromkeys(row["problem"] for row in own.values() if row["problem"]):
            causes.setdefault(problem, []).append(name)
    if causes:
        notes.append(
            f"`{IMPOSSIBLE}` marks an impossible variant, and `{UNREACHABLE}` a quantity that has "
            "no value."
        )
    notes += [
        f"{first_few(affected, 1)}: {problem}" for problem, affected in list(causes.items())[:6]
    ]
    if grid := numeric_grid(result):
        (down, labels), (across, header) = grid.items()
        shown = []
        for name in names:
            cells = [number(row) for row in rows if row["quantity"] == name]
            body = [
                [label, *cells[i * len(header) : (i + 1) * len(header)]]
                for i, label in enumerate(labels)
            ]
            title = (
                f"{subject}: median {LABELS[name]}, by {down} (down) and {across} (across); "
                f"{draws_of(request)}"
            )
            shown.append(Sheet(title, [down.rpartition(".")[2], *header], body))
        return [*shown[:-1], shown[-1]._replace(notes=notes)]
    header = ["Variant", *(LABELS[name] for name in names)]
    body = [[name, *map(_cell, own.values())] for name, own in variants.items()]
    if any(row["p_cannot_grow"] > STATED for row in rows):
        header.append("Draws that cannot grow")
        for cells, own in zip(body, variants.values(), strict=True):
            known = [row["p_cannot_grow"] for row in own.values() if row["p_cannot_grow"] >= 0]
            cells.append(f"{known[0]:.0%}" if known else "")
    changes = [
        [
            name,
            *(
                "" if math.isnan(row["change"]) else fixed(row["change"], 0, "+")
                for row in own.values()
            ),
        ]
        for name, own in list(variants.items())[1:]
    ]
    main = Sheet(f"{subject}: median (95% interval); {draws_of(request)}", header, body, notes)
    title = f"The change (%) in the median from {next(iter(variants))}"
    return [main, Sheet(title, header[: len(names) + 1], changes)] if changes else [main]
