"""This module covers the frame of report.html: one page that needs no network and no other file."""

from __future__ import annotations

import base64
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import jinja2

from hammer_cli.core.references import Reference
from hammer_cli.origin import Origin
from hammer_cli.output.labels import title_of
from hammer_cli.output.sheets import Sheet, printable
from hammer_cli.version import __version__

MOST_ROWS = 2000
HEADING_KEYS = ("schema", "kind", "name", "species", "source", "assumptions")
TABLE_KEYS = ("columns", "headers", "warnings")


class Part(NamedTuple):
    """This class describes what one analysis found for one input."""

    heading: str
    sheets: list[Sheet]
    pictures: list[tuple[str, bytes]]
    """`pictures` gives each caption, with its PNG."""
    exports: dict[str, str]
    """`exports` gives text files, by their path in the results folder."""


class Report(NamedTuple):
    chapters: Mapping[Origin, list[Part]]
    overview: list[Sheet]
    warnings: list[str]
    notes: list[str]
    assumptions: list[str]
    citations: Mapping[Reference, Sequence[str]]
    """`citations` gives each work, with the methods and estimators that come from it."""


def render(report: Report) -> str:
    """Render the report, with a chapter of results and inputs for each input."""
    chapters = [
        {
            "title": title_of(origin),
            "document": origin.document,
            "parts": [part._replace(sheets=list(map(_shortened, part.sheets))) for part in parts],
            "inputs": Sheet("", ["Key", "Value"], list(_inputs(origin.document)), text=(0, 1)),
        }
        for origin, parts in report.chapters.items()
    ]
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("hammer_cli"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["printable"] = printable
    environment.filters["base64"] = lambda data: base64.b64encode(data).decode()
    first, *others = report.chapters
    return environment.get_template("report.html").render(
        report._asdict(),
        chapters=chapters,
        title="Demographic analyses" if others else first.name,
        version=__version__,
    )


def _shortened(sheet: Sheet) -> Sheet:
    if len(sheet.rows) <= MOST_ROWS:
        return sheet
    note = f"These are the first {MOST_ROWS:,} of {len(sheet.rows):,} rows; the CSV file has all."
    return sheet._replace(rows=sheet.rows[:MOST_ROWS], notes=[note, *sheet.notes])


def _inputs(document: Mapping[str, object]) -> Iterator[list[str]]:
    """Return one row for each entry of each section."""
    for key, value in document.items():
        if key in ("stages", "regions") and isinstance(value, list):
            value = {item["name"]: {k: v for k, v in item.items() if k != "name"} for item in value}
        if key not in HEADING_KEYS + TABLE_KEYS:
            entries = (
                {f"{key}.{k}": v for k, v in value.items()}
                if isinstance(value, dict)
                else {key: value}
            )
            yield from ([name, _inline(item)] for name, item in entries.items())


def _inline(value: object) -> str:
    if isinstance(value, dict) and isinstance(value.get("year"), list):
        series = ", ".join(name for name in value if name != "year")
        return f"a table for {min(value['year'])} to {max(value['year'])}: {series}"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {_inline(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_inline, value)) + "]"
    return f"{value:.10g}" if isinstance(value, float) else str(value)
