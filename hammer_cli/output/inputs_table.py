"""This module lays out the inputs as a paper would: parameter, definition, value and unit.

The definitions are those of the file's format, so a new key appears here without further work.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping

from hammer_cli.inputs.load import KINDS, reader
from hammer_cli.inputs.yaml.shapes import Either, ListOf, Section, Shape
from hammer_cli.origin import Origin
from hammer_cli.output.labels import words
from hammer_cli.output.report import Block, Bullets, Paragraph
from hammer_cli.output.sheets import Sheet

NOT_PARAMETERS = {
    *("schema", "kind", "id", "name", "species", "source", "assumptions"),
    *("warnings", "accept", "units", "read_as"),
}
# A key's unit is that of its last two names, or else that of its last name.
UNITS = {
    "{length}": "linf l0 l50 l95 min_length max_length conversions.intercept",
    "{weight}, with length in {length}": "weight.c weight.ln_c",
    "years": "t0 a50 a95 age first_age last_age cycle_years observed theoretical lifespan years "
    "age_maturity max_age generation_length generation_length.value minimum_years",
    "per year": "k m f deterministic maturity.b maternity.b trend.slope trend.se",
    "months": "gestation_months incubation_months",
    "eggs per year": "eggs_per_year",
    "{young}": "litter fecundity.by_age at_length.intercept at_age.intercept",
    "{young} per {length}": "at_length.slope",
    "{young} per year": "at_age.slope",
    "%": "change",
}
UNIT_OF = {key: unit for unit, keys in UNITS.items() for key in keys.split()}
# The keys of each uncertain value, with its description.
DISTRIBUTIONS = {
    "se value": "{value} (SE {se})",
    "min se value": "{value} (SD {se}; at least {min})",
    "max se value": "{value} (SD {se}; at most {max})",
    "max min se value": "{value} (SD {se}; {min} to {max})",
    "log_sd value": "{value} (log SD {log_sd})",
    "max min": "{min} to {max} (uniform)",
    "max min mode": "{mode} ({min} to {max}; triangular)",
    "max mean min": "{mean} ({min} to {max}; beta)",
    "source value": "{value} ({source})",
    "one_of": "one of {one_of}",
    "sd times_estimate": "{times_estimate} \u00d7 the estimate (SD {sd})",
}
INSTRUCTION = re.compile(
    r"(?<=\.) (?:The default|By default|Give|Write|Leave|Without|It is usually).*"
    r"|, (?:which (?:can )?replaces?|each with keys) [^.]*"
    r"|, such as [^ ]*(?=\.)| \(the default\)|`"
)


def input_blocks(names: Mapping[Origin, str]) -> list[Block]:
    """Return the source, the table and the assumptions of each input."""
    blocks: list[Block] = []
    for origin, name in names.items():
        document = origin.document
        if "source" in document:
            blocks.append(Paragraph(f"Source: {document['source']}"))
        if document.get("kind") in KINDS:
            blocks.append(inputs_sheet(origin)._replace(title=f"The inputs for {name}"))
        if "assumptions" in document:
            blocks.append(Bullets([[text] for text in document["assumptions"]]))
    return blocks


def inputs_sheet(origin: Origin) -> Sheet:
    document = origin.document
    units = {"length": "cm", "weight": "kg"} | document.get("units", {})
    units["young"] = "eggs" if "incubation_months" in document.get("fecundity", ()) else "pups"
    rows = [
        [name, definition, value, unit.format(**units)]
        for name, definition, value, unit in _rows(
            reader(document["kind"]).FORMAT, document, "", ""
        )
    ]
    if origin.basis:
        mortality, lifespan = origin.basis
        rows += [
            ["Lifespan used", "The last age of the life table.", lifespan, "years"],
            [
                "Natural mortality used",
                "The source of natural mortality (M).",
                mortality,
                "per year",
            ],
        ]
    return Sheet("", ["Parameter", "Definition", "Value", "Unit"], rows, text=(0, 1, 2, 3))


def _rows(
    section: Section, values: Mapping[str, object], title: str, parent: str
) -> Iterator[list[str]]:
    for key, value in values.items():
        if key in NOT_PARAMETERS:
            continue
        field = section.fields[key]
        name = f"{title}: {key.replace('_', ' ')}" if title else words(key)
        inner = _section_of(field.shape, value)
        if inner and isinstance(value, dict) and set(value) <= set(inner.fields):
            yield from _rows(inner, value, name.replace(":", ","), key)
        elif inner and isinstance(value, list):
            for item in value:
                yield from _rows(inner, item, words(item.get("name", key)), key)
        else:
            unit = (
                ""
                if isinstance(value, str)
                else UNIT_OF.get(f"{parent}.{key}", UNIT_OF.get(key, ""))
            )
            definition = INSTRUCTION.sub("", field.help)
            if parent == "maternity":
                definition = definition.replace("mature", "old enough to give birth")
            if key == "litter" and "incubation_months" in values:
                definition = definition.replace("pups", "eggs")
            yield [name, definition, _text(value), unit]


def _section_of(shape: Shape, value: object) -> Section | None:
    if isinstance(shape, Either):
        shape = shape.shapes.get(type(value), shape)
    shape = shape.item if isinstance(shape, ListOf) else shape
    return shape if isinstance(shape, Section) else None


def _text(value: object, nested: bool = False) -> str:
    if isinstance(value, dict):
        if isinstance(years := value.get("year"), list):
            series = ", ".join(name for name in value if name != "year")
            return f"{series} ({min(years)} to {max(years)})"
        texts = {key: _text(item, True) for key, item in value.items()}
        if form := DISTRIBUTIONS.get(" ".join(sorted(value))):
            return form.format(**texts)
        text = "; ".join(f"{key.replace('_', ' ')} {item}" for key, item in texts.items())
        return f"({text or 'no change'})" if nested else text
    if isinstance(value, list):
        text = ", ".join(_text(item, True) for item in value)
        return f"({text})" if nested and len(value) > 1 else text
    if isinstance(value, bool):
        return "true" if value else "false"
    return f"{value:.7g}" if isinstance(value, float) else str(value)
