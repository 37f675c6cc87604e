"""The names and numbers of a comparison, as its tables, figures and answer write them."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

from hammer_cli.age.projection import LONGEST
from hammer_cli.analyses.compare import measures
from hammer_cli.analyses.compare.pool import POOLED
from hammer_cli.analyses.compare.request import LIMITS_OF_F, YEARS, CompareRequest
from hammer_cli.analyses.fisheries import two_digits_or_more
from hammer_cli.analyses.msy.tables import NAMES
from hammer_cli.analyses.stochastic.tables import QUANTITIES
from hammer_cli.inputs.numbers import NUMBER
from hammer_cli.output.labels import NO_LIMIT
from hammer_cli.output.sheets import UNDEFINED, fixed
from hammer_cli.results import Result

Row = Mapping[str, Any]
LABELS = (
    {name: quantity.label for name, quantity in QUANTITIES.items()}
    | NAMES
    | {
        "steepness": "Life table's steepness",
        "f_crash": "F_crash (per year)",
        "f_mer": "F_MER (per year)",
        "r_rare": "Growth rate when rare (per year)",
        "yield_msy": "Yield at MSY",
        "r_at_f": "Growth rate at F (per year)",
        "depletion_at_f": "Depletion at F (pups)",
        "yield_at_f": "Yield at F",
        "years": "Years to rebuild",
    }
)
MOST_LISTED = 24
IMPOSSIBLE, NO_MSY, TOO_LONG = "x", "no MSY", f">{LONGEST}"
UNBOUNDED = {YEARS: TOO_LONG} | dict.fromkeys(LIMITS_OF_F, NO_LIMIT)
"""The words for a value that is too high to calculate."""
VAGUE = ("value", "mean", "se", "min", "max")
"""The last parts of a key that say nothing by themselves."""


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
            is_clear = lasts.count(last) == 1 and last not in VAGUE
            name = name.replace(f"{key}=", f"{last if is_clear else key} ")
        if len(result.origins) > 1 and row["stock"] != POOLED:
            name = f"{row['stock']}, {name}".removesuffix(", base")
        variants.setdefault(name, {})[row["quantity"]] = row
    return variants


def is_impossible(row: Row) -> bool:
    """Return whether a variant has no result because its stock is invalid or cannot grow."""
    return bool(row["problem"]) and not row["p_cannot_grow"] <= 0.5


def number(row: Row, column: str = "median") -> str:
    value, name = row[column], row["quantity"]
    if math.isnan(value):
        return _in_place_of_number(row, column)
    if name in QUANTITIES:
        return fixed(value, QUANTITIES[name].decimals)
    return f"{value:.3g}" if name.startswith(("yield", "years")) else two_digits_or_more(value)


def _in_place_of_number(row: Row, column: str) -> str:
    problem = row["problem"]
    if is_impossible(row):
        return IMPOSSIBLE
    if problem.startswith(measures.NO_MSY):
        return NO_MSY
    if problem in (measures.NEVER, measures.UNREACHABLE) or (not problem and column == "ucl"):
        return UNBOUNDED.get(row["quantity"], UNDEFINED)
    return UNDEFINED


def with_limits(row: Row) -> str:
    low, high = number(row, "lcl"), number(row, "ucl")
    return number(row) if low == high or row["problem"] else f"{number(row)} ({low}, {high})"


def change(row: Row) -> str:
    return "" if math.isnan(row["change"]) else fixed(row["change"], 0, "+")
