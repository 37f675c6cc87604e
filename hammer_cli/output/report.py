"""report.html: one page that needs no network and no other file."""

from __future__ import annotations

import base64
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import jinja2

from hammer_cli.origin import Origin
from hammer_cli.output.labels import title_of
from hammer_cli.output.layouts import sheets_of
from hammer_cli.output.methods import assumptions, citations
from hammer_cli.output.sheets import Sheet, printable
from hammer_cli.results import Result
from hammer_cli.version import __version__

if TYPE_CHECKING:
    from hammer_cli.output.figures import Picture

HEADINGS = {
    "stochastic": "Productivity, with uncertainty",
    "priors": "Priors",
    "deterministic": "rmax by seven methods",
    "sensitivity": "Sensitivity",
    "fishing": "Fishing",
    "mortality": "Natural mortality",
    "batch": "Species",
    "trend": "Red List trend",
    "stage": "Scenarios",
}
MOST_ROWS = 2000
HEADING_KEYS = ("schema", "kind", "name", "species", "source", "assumptions", "columns")


class Part(NamedTuple):
    heading: str
    sheets: list[Sheet]
    pictures: list[tuple[str, str]]
    exports: dict[str, str]


def report(results: Sequence[Result], pictures: Sequence[Picture]) -> str:
    """A chapter for each input: its results, then what they were computed from."""
    origins = list({origin.id: origin for result in results for origin in result.origins}.values())
    ordered = sorted(results, key=lambda result: list(HEADINGS).index(result.command))
    chapters = [
        {
            "title": title_of(origin),
            "document": origin.document,
            "parts": [_part(r, origin, pictures) for r in ordered if origin in r.origins],
            "inputs": Sheet("", ["Key", "Value"], list(_inputs(origin.document)), text=(0, 1)),
        }
        for origin in origins
    ]
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("hammer_cli"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["printable"] = printable
    return environment.get_template("report.html").render(
        title=origins[0].name if len(origins) == 1 else "Demographic analyses",
        version=__version__,
        warnings=list(dict.fromkeys(text for result in results for text in result.warnings)),
        notes=list(dict.fromkeys(text for result in results for text in result.notes)),
        overview=[sheet for r in ordered for sheet in _overview(r)],
        chapters=chapters,
        assumptions=assumptions(ordered),
        citations=citations(ordered),
    )


def _overview(result: Result) -> list[Sheet]:
    several = result.command == "deterministic" and len(result.origins) > 1
    return sheets_of(result) if several else []


def _part(result: Result, origin: Origin, pictures: Sequence[Picture]) -> Part:
    alone = result
    if len(result.origins) > 1:
        tables = {name: table.where(stock=origin.id) for name, table in result.tables.items()}
        alone = Result(result.command, result.options, [origin], tables)
    shown = [
        (picture.caption, base64.b64encode(picture.files["png"]).decode())
        for picture in pictures
        if picture.command == result.command and picture.subject in (None, origin.id)
    ]
    exports = {
        name: text for name, text in result.exports.items() if name.rpartition("-")[0] == origin.id
    }
    sheets = [_shortened(sheet) for sheet in sheets_of(alone)]
    if result.command == "mortality":
        sheets = [_folded(sheet) for sheet in sheets]
    return Part(HEADINGS[result.command], sheets, shown, exports)


def _shortened(sheet: Sheet) -> Sheet:
    if len(sheet.rows) <= MOST_ROWS:
        return sheet
    note = f"These are the first {MOST_ROWS:,} of {len(sheet.rows):,} rows; the CSV file has all."
    return sheet._replace(rows=sheet.rows[:MOST_ROWS], notes=[note, *sheet.notes])


def _folded(sheet: Sheet, across: int = 5) -> Sheet:
    """A long table of age and M, set in several columns to fit a page."""
    height = -(-len(sheet.rows) // across)
    cells = [*sheet.rows, *[["", ""]] * (height * across - len(sheet.rows))]
    rows = [[cell for pair in cells[i::height] for cell in pair] for i in range(height)]
    return sheet._replace(header=["Age", "M"] * across, rows=rows)


def _inputs(document: dict[str, Any]) -> Iterator[list[str]]:
    """One row for each entry of each section."""
    for key, value in document.items():
        if key in ("stages", "regions"):
            value = {item["name"]: {k: v for k, v in item.items() if k != "name"} for item in value}
        if key not in HEADING_KEYS:
            entries = (
                {f"{key}.{k}": v for k, v in value.items()}
                if isinstance(value, dict)
                else {key: value}
            )
            yield from ([name, _inline(item)] for name, item in entries.items())


def _inline(value: Any) -> str:
    if isinstance(value, dict) and isinstance(value.get("year"), list):
        series = ", ".join(name for name in value if name != "year")
        return f"a table for {min(value['year'])} to {max(value['year'])}: {series}"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {_inline(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_inline, value)) + "]"
    return f"{value:.10g}" if isinstance(value, float) else str(value)
