"""A comparison with a row for each variant, or as a matrix for a grid of two keys."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

from hammer_cli.analyses.compare import cells
from hammer_cli.analyses.compare.cells import Row, by_variant
from hammer_cli.analyses.compare.footnotes import Settings, by_settings, with_footnotes
from hammer_cli.analyses.compare.request import CompareRequest
from hammer_cli.analyses.draw_notices import STATED
from hammer_cli.inputs.numbers import NUMBER
from hammer_cli.output.labels import draws_of, title_of, words
from hammer_cli.output.sheets import Sheet, count_panels
from hammer_cli.results import Result

TITLES = {
    "compare": "Comparison",
    "compare_variants": "The settings of each variant",
    "compare_wide": "Comparison, with a row for each variant",
}
LABELS = cells.LABELS | {
    f"{name}_{column}": f"{label}, {part}"
    for name, label in cells.LABELS.items()
    for column, part in (("median", "median"), ("lcl", "2.5%"), ("ucl", "97.5%"))
}
WIDTH, MOST_PANELS, MOST_LINES = 80, 2, 24
"""The width at which a table is judged, and the panels and lines of rows that it may fill.

A table that exceeds both limits moves most of its intervals to a second table.
"""

Column = tuple[str, Sequence[str]]
"""A heading and its cells."""


def sheets(result: Result[CompareRequest]) -> list[Sheet]:
    if grid := cells.numeric_grid(result):
        *others, last = (_matrix(result, grid, name) for name in result.request.quantities)
        last = last._replace(notes=_most_that_cannot_grow(result))
        return [*others, with_footnotes(last, result)]
    main, *intervals = _medians_and_intervals(result)
    main = with_footnotes(main._replace(is_brief=True), result)
    return [*(sheet._replace(table="compare") for sheet in (main, *intervals)), *_changes(result)]


def report_sheets(result: Result[CompareRequest]) -> list[Sheet]:
    """Return the tables with the variants of the footnotes named as the table names them."""
    wide, columns = result.tables["compare_wide"], _identity(result)
    settings: dict[str, Settings] = {}
    for i, row in enumerate(wide.rows()):
        own = [(heading, values[i]) for heading, values in columns if values[i]]
        is_alone = len(result.origins) == 1
        settings[row["variant"] if is_alone else f"{row['stock']}, {row['variant']}"] = own
    first = f"median from {next(iter(by_variant(result)))}"
    in_words = "median from the first variant" if result.request.vary else first
    return [
        sheet._replace(
            title=sheet.title.replace(first, in_words),
            definitions=[by_settings(note, settings) for note in sheet.definitions],
        )
        for sheet in sheets(result)
    ]


def _medians_and_intervals(result: Result[CompareRequest]) -> list[Sheet]:
    """Lay out the main table. If it would be long, only the first quantity keeps its interval."""
    first, *others = result.request.quantities
    leading = _columns(result, [first], cells.with_limits)
    changes = [cells.change(row) for row in result.table.where(quantity=first).rows()]
    if any(changes[1:]):
        leading.append(("Change (%)", ["", *changes[1:]]))
    title, last = f"median (95% interval); {draws_of(result.request)}", _cannot_grow(result)
    intervals = _columns(result, others, cells.with_limits)
    whole = _sheet(result, title, [*leading, *intervals, *last])
    panels = count_panels(whole, WIDTH)
    if not others or panels <= MOST_PANELS or panels * len(whole.rows) <= MOST_LINES:
        return [whole]
    short = _sheet(result, title, [*leading, *_columns(result, others, cells.number), *last])
    to_type = ["--table compare gives the 95% interval of every quantity."]
    return [
        short._replace(notes=to_type, to_type=to_type),
        _sheet(result, "the other quantities with their 95% intervals", intervals),
    ]


def _changes(result: Result[CompareRequest]) -> list[Sheet]:
    columns = _columns(result, result.request.quantities[1:], cells.change)
    if not any(cell for _, own in columns for cell in own[1:]):
        return []
    title = f"change (%) in the median from {next(iter(by_variant(result)))}"
    sheet = _sheet(result, title, columns)
    return [sheet._replace(rows=sheet.rows[1:])]


def _columns(
    result: Result[CompareRequest], names: Sequence[str], cell: Callable[[Row], str]
) -> list[Column]:
    return [
        (LABELS[name], list(map(cell, result.table.where(quantity=name).rows()))) for name in names
    ]


def _cannot_grow(result: Result[CompareRequest]) -> list[Column]:
    if not any(proportion > STATED for proportion in result.table["p_cannot_grow"]):
        return []
    column = []
    for own in by_variant(result).values():
        known = [row["p_cannot_grow"] for row in own.values() if row["p_cannot_grow"] >= 0]
        column.append(f"{known[0]:.0%}" if known else "")
    return [("Draws that cannot grow", column)]


def _sheet(result: Result[CompareRequest], title: str, columns: Sequence[Column]) -> Sheet:
    """Put the columns that identify a variant in front of some columns of results."""
    keys = _identity(result)
    header, values = zip(*keys, *columns, strict=True)
    text = [i for i, (_, own) in enumerate(keys) if not _is_numeric(own)]
    rows = list(zip(*values, strict=True))
    return Sheet(f"{_subject(result)}: {title}", header, rows, text=text, keys=len(keys))


def _is_numeric(column: Sequence[str]) -> bool:
    """Return whether the values of a key are numbers. The row of a pool has no value."""
    return all(NUMBER.fullmatch(cell) for cell in column if cell)


def _subject(result: Result[CompareRequest]) -> str:
    return title_of(result.origins[0]) if len(result.origins) == 1 else "Comparison"


def _identity(result: Result[CompareRequest]) -> list[Column]:
    """Return a column for each varied key, and for the stock and the named variant if needed."""
    wide, keys = result.tables["compare_wide"], list(result.request.vary)
    named = [
        row["variant"].removesuffix(", ".join(f"{k}={row[k]}" for k in keys)).removesuffix(", ")
        for row in wide.rows()
    ]
    columns: list[Column] = [("Stock", wide["stock"])] if len(result.origins) > 1 else []
    if len(set(named)) > 1 or not (columns or keys):
        columns.append(("Variant", named))
    return [*columns, *((_heading(key, keys), wide[key]) for key in keys)]


def _heading(key: str, keys: Sequence[str]) -> str:
    """Name a key by its last two parts, or in full where those would not be clear."""
    parts = key.split(".")
    is_unique = sum(other.split(".")[-2:] == parts[-2:] for other in keys) == 1
    return words(" ".join(parts[-2:] if is_unique and parts[-1] not in cells.VAGUE else parts))


def _matrix(result: Result[CompareRequest], grid: Mapping[str, list[str]], name: str) -> Sheet:
    (down, labels), (across, header) = grid.items()
    medians = [cells.number(row) for row in result.table.where(quantity=name).rows()]
    rows = [
        [label, *medians[i * len(header) : (i + 1) * len(header)]] for i, label in enumerate(labels)
    ]
    title = (
        f"{_subject(result)}: median {LABELS[name]}, by {down} (down) and {across} (across); "
        f"{draws_of(result.request)}"
    )
    return Sheet(title, [_heading(down, list(grid)), *header], rows, is_brief=True)


def _most_that_cannot_grow(result: Result[CompareRequest]) -> list[str]:
    rows = (row for row in result.table.rows() if not row["problem"])
    most = max((row["p_cannot_grow"] for row in rows), default=0)
    return (
        [f"In up to {most:.0%} of a variant's draws the stock cannot grow."]
        if most > STATED
        else []
    )
