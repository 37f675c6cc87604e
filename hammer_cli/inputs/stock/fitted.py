"""The record of which values of a stock file `hammer fit` estimated, and how."""

from __future__ import annotations

import zlib
from collections.abc import Iterator, Mapping
from typing import Any

from hammer_cli.age.growth import MODELS
from hammer_cli.inputs.yaml.shapes import Choice, Field, Flag, Number, Section, Text

ESTIMATED = {
    "growth": None,
    "maturity": None,
    "weight": None,
    "fecundity": ("litter", "at_length"),
    "lifespan": ("observed",),
}
"""The keys of each section that a fit can give, or None if it gives the whole section."""


def _record(meaning: str, **own: Field) -> Field:
    section = Section(
        n=Field(Number(least=1, whole=True), "The sample size.", True),
        **own,
        repeated=Field(Flag(), "If true, n counts measurements, and an animal may have several."),
        checksum=Field(Text(), "The code by which hammer recognises the fitted values.", True),
    )
    return Field(section, meaning)


FITTED = Section(
    growth=_record(
        "The fit of the growth curve.",
        model=Field(Choice(MODELS), "The growth curve.", True),
        error=Field(Choice(("additive", "multiplicative")), "The error in length.", True),
        lowest_aicc=Field(Flag(), "If true, the curve was chosen for its AICc."),
        fixed_l0_cm=Field(Number(above=0), "The length at birth, if it was fixed."),
        linf_prior_cm=Field(
            Section(
                mean=Field(Number(above=0), "The mean of the prior.", True),
                sd=Field(Number(above=0), "The SD of the prior.", True),
            ),
            "The normal prior on the asymptotic length.",
        ),
    ),
    maturity=_record(
        "The fit of the maturity ogive.",
        by=Field(Choice(("age", "length")), "The measure that predicts maturity.", True),
    ),
    weight=_record("The fit of the length-weight relation."),
    fecundity=_record(
        "The fit of litter size.",
        model=Field(Choice(("mean", "linear")), "The mean, or a line in length.", True),
    ),
    lifespan=_record("The sample that gave the oldest age."),
)


def is_fitted(document: Mapping[str, Any], section: str) -> bool:
    """Return whether a section still has the values that `hammer fit` wrote.

    `section` can also be a key inside one, such as "fecundity.cycle_years", which no fit gives.
    """
    name, *inner = section.split(".")
    record = document.get("fitted", {}).get(name)
    if record is None:
        return False
    keys = ESTIMATED[name]
    if inner and keys is not None and inner[0] not in keys:
        return False
    return bool(record["checksum"] == checksum_of(document, name))


def checksum_of(document: Mapping[str, Any], section: str) -> str:
    """Return a code that changes with any estimate of a section, and with the file's units."""
    values, keys = document.get(section), ESTIMATED[section]
    if keys is not None and isinstance(values, Mapping):
        values = {key: values[key] for key in keys if key in values}
    units = {"length": "cm", "weight": "kg", **document.get("units", {})}
    text = " ".join([*sorted(_leaves(values, section)), units["length"], units["weight"]])
    return f"crc-{zlib.crc32(text.encode()):08x}"


def _leaves(value: Any, key: str) -> Iterator[str]:
    """Yield each value with its key, in a spelling that reading the file does not change."""
    if isinstance(value, Mapping):
        for name in value.keys() - {"length"}:  # The kind of length is a label, not an estimate.
            yield from _leaves(value[name], f"{key}.{name}")
        return
    try:
        yield f"{key}={float(value) + 0.0!r}"
    except (TypeError, ValueError):
        yield f"{key}={value}"
