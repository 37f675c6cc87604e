"""Words that tables, figures and the report share."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

from hammer_cli.origin import Origin
from hammer_cli.output.sheets import fixed
from hammer_cli.request import SimulationRequest
from hammer_cli.results import Summary

SUMMARY = tuple(Summary.__annotations__)
LIMITS = ("Median", "2.5%", "97.5%")
NO_LIMIT = "no limit"


def capitalised(text: str) -> str:
    """Capitalise the first letter only.

    Unlike str.capitalize, this leaves F_MSY and M unchanged.
    """
    return text[:1].upper() + text[1:]


def words(name: str) -> str:
    """Turn an id such as adult_male into words for reading."""
    return name[:1].upper() + name[1:].replace("_", " ")


def title_of(origin: Origin) -> str:
    return origin.id if origin.name == origin.id else f"{origin.name} ({origin.id})"


def names_of(origins: Sequence[Origin]) -> dict[Origin, str]:
    """Return the name of each input, with its id only where two inputs have the same name."""
    names = [origin.name for origin in origins]
    return {o: o.name if names.count(o.name) == 1 else title_of(o) for o in origins}


def draws_of(request: SimulationRequest) -> str:
    mode = ", as published" if getattr(request, "as_published", False) else ""
    return f"{request.n:,} draws (seed {request.seed}){mode}"


def with_interval(row: Mapping[str, float], decimals: int, unit: str = "", sign: str = "") -> str:
    """Return a median for a sentence, such as "0.061 a year (95% interval 0.005 to 0.121)"."""
    if math.isnan(row["median"]):
        return "undefined"
    median, low, high = (fixed(row[name], decimals, sign) for name in ("median", "lcl", "ucl"))
    if low == high or math.isnan(row["lcl"]):
        return median + unit
    limits = f"{low} or more" if math.isnan(row["ucl"]) else f"{low} to {high}"
    return f"{median}{unit} (95% interval {limits})"
