"""The words for each quantity, shared by tables, figures and the report."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from hammer_cli.origin import Origin
from hammer_cli.results import Result


class Quantity(NamedTuple):
    label: str
    decimals: int = 3


QUANTITIES = {
    "rmax": Quantity("rmax (per year)"),
    "generation_time": Quantity("Generation time (years)", 1),
    "r0": Quantity("Net reproductive rate, R0"),
    "s0": Quantity("Age-0 survival, S0", 2),
    "steepness": Quantity("Steepness, h", 2),
    "spr_mer": Quantity("SPR at MER", 2),
    "inflection": Quantity("Inflection point, R"),
    "m": Quantity("M (per year)"),
    "lambda": Quantity("Finite growth rate, lambda"),
    "alpha_hat": Quantity("Lifetime reproductive rate"),
    "shape": Quantity("Production shape, n"),
    "generation_time_r0": Quantity("Generation time T (years)", 1),
    "generation_time_cohort": Quantity("Generation time mu1 (years)", 1),
}

WINDOWS = {
    "all_years": "All years",
    "1_generation": "Last generation",
    "2_generations": "Last two generations",
    "3_generations": "Last three generations",
}

SUMMARY = ("median", "lcl", "ucl", "deterministic")
LIMITS = ("Median", "2.5%", "97.5%")


def words(name: str) -> str:
    """An id such as adult_male, for reading."""
    return name[:1].upper() + name[1:].replace("_", " ")


def title_of(origin: Origin) -> str:
    return origin.id if origin.name == origin.id else f"{origin.name} ({origin.id})"


def ages_fished(result: Result) -> str:
    first, last = result.options["first_age"], result.options["last_age"]
    return f"from age {first}" if last is None else f"at ages {first} to {last}"


def draws_of(options: Mapping[str, Any]) -> str:
    mode = ", as published" if options.get("as_published") else ""
    return f"{options['n']:,} draws, seed {options['seed']}{mode}"
