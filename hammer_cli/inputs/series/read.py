"""The reader of a table of abundance, from a file or from the columns of a YAML file."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.errors import input_error
from hammer_cli.inputs.series import years
from hammer_cli.inputs.series.assessments import index_block
from hammer_cli.inputs.series.format import ROLES
from hammer_cli.inputs.series.layouts import Wide, read_layout
from hammer_cli.inputs.series.plan import TablePurpose
from hammer_cli.inputs.tables.cells import for_document
from hammer_cli.inputs.tables.grid import Grid, Layout, grid_of, is_row_numbers, read_grid
from hammer_cli.inputs.tables.ranges import not_a_file
from hammer_cli.inputs.tables.reading import Reading, read_or_ask
from hammer_cli.inputs.tables.selection import (
    KEYWORDS,
    Selection,
    listed,
    matching_columns,
    selection_of,
)
from hammer_cli.inputs.tables.vocabulary import Role
from hammer_cli.inputs.text import STDIN
from hammer_cli.limits import MAX_TABLE_ROWS, MAX_TREND_SERIES, MAX_TREND_YEARS
from hammer_cli.notices import Log
from hammer_cli.origin import Origin

EXPECTED = (
    "a column named year and a column for each series, a long table, or a column for each year. "
    "If the column of years has another header, add --column year=HEADER"
)
# More than the largest trend can use, with ten further columns.
MOST_CELLS = 15 * MAX_TREND_YEARS * MAX_TREND_SERIES
SELECT_ROWS = (
    f"A trend can have {MAX_TREND_YEARS} years and {MAX_TREND_SERIES} series. Choose the rows "
    "that you need with `--where HEADER=VALUE`."
)


class Series(NamedTuple):
    file: str
    years: Array
    names: list[str]
    values: Array
    """Abundance, with a row for each year, a column for each series, and NaN for a gap."""
    errors: Array | None = None
    """Standard errors on the log scale, in the same shape as the values."""
    read_as: Mapping[str, object] | None = None
    """The record of how the table was read, or None for a plain table of series."""

    def as_document(self) -> dict[str, list[Any]]:
        columns = map(for_document, self.values.T)
        return {"year": self.years.tolist(), **dict(zip(self.names, columns, strict=True))}

    def record_in(self, section: dict[str, Any], key: str) -> None:
        """Put the table into its file's document, so that the document gives the same series."""
        section[key] = self.as_document()
        if self.read_as is not None:
            for name in KEYWORDS:
                section.pop(name, None)
            section.setdefault("read_as", dict(self.read_as))
            section["series"] = self.names


def read_series(
    given: Any, key: str, keys: Mapping[str, Any], purpose: TablePurpose, origin: Origin
) -> Series:
    """Read a path or a dict of columns. `keys` has the user's selection, under its keywords."""
    selection = selection_of(ROLES, *(keys.get(name) for name in KEYWORDS))
    if selection.range and not isinstance(given, str) and not purpose.is_errors:
        raise not_a_file(str(origin.place(key)))
    grid = open_series(given, key, selection, origin)
    if purpose.is_errors:
        selection = _for_errors(selection, grid)
    earlier = keys["read_as"]["summary"] if "read_as" in keys else None
    return series_of(grid, selection, purpose, origin, isinstance(given, str), earlier)


def series_of(
    grid: Grid,
    selection: Selection,
    purpose: TablePurpose,
    origin: Origin,
    is_file: bool,
    earlier: str | None = None,
) -> Series:
    """Read the series of a grid. `earlier` is the summary of a reading in an earlier run."""

    def read(reading: Reading) -> Wide:
        wide = read_layout(reading, purpose)
        empty = [name for name, values in wide.values.items() if not np.nansum(values)]
        if empty and not purpose.is_errors:
            message = f"{listed(empty)} has no observations above zero."
            raise reading.error("no-index", message, "Check that you chose the right series.")
        return wide

    def is_usable(wide: Wide) -> bool:
        return max(int(np.sum(values >= 0)) for values in wide.values.values()) > 2

    wide, reading = read_or_ask(grid, selection, read, origin, is_usable)
    names = list(wide.values)
    values, errors = (np.column_stack([part[name] for name in names]) for part in wide[1:])
    table = Series(grid.file, wide.years, names, values, None if np.isnan(errors).all() else errors)
    is_wide = set(names) <= set(grid.header)
    is_plain = is_wide and len(grid.header) == len(names) + 1 and not selection.record()
    summary = reading.summary() + ("" if is_wide else f" The series are {listed(names)}.")
    if purpose.is_errors:
        return table
    if earlier is not None:
        origin.log.note(
            grid.file,
            "table-read",
            "This table was first read in an earlier run.",
            "",
            earlier,
        )
    elif is_file or not is_plain:
        origin.log.note(grid.file, "table-read", summary)
    return table._replace(read_as=None if is_plain else selection.record() | {"summary": summary})


def open_series(given: Any, key: str, selection: Selection, origin: Origin) -> Grid:
    if not isinstance(given, str):
        return _without_row_numbers(grid_of(given, str(origin.place(key))))
    path = given if given == STDIN else os.path.join(origin.folder, given)
    if key in origin.places and origin.places[key].line and not os.path.exists(path.split("#")[0]):
        raise origin.error(
            key,
            "no-such-file",
            f"There is no file {path}.",
            "Give the path from the folder that contains this YAML file.",
        )
    narrowed = bool(selection.where or selection.series or selection.range)
    most = MAX_TABLE_ROWS if narrowed else MAX_TREND_YEARS * MAX_TREND_SERIES
    # A model keeps its layout and can be pickled, so these functions cannot be local.
    find_header = partial(_find_header, selection)
    prepare = partial(_prepare, narrowed, origin.log)
    layout = Layout(find_header, EXPECTED, most, SELECT_ROWS, prepare, _without_row_numbers)
    return read_grid(path, layout, origin, selection.range)


def _find_header(selection: Selection, rows: Sequence[Sequence[str]]) -> int | None:
    named = selection.header_row(rows)
    return years.find_header(rows) if named is None else named


def _prepare(is_narrowed: bool, log: Log, text: str, file: str) -> str:
    if not is_narrowed and sum(map(text.count, ",;\t")) > MOST_CELLS:
        raise input_error(
            file,
            "too-large",
            f"The table has more than the limit of {MOST_CELLS:,} cells.",
            SELECT_ROWS,
        )
    return index_block(text, file, log)


def _without_row_numbers(grid: Grid) -> Grid:
    """Remove a column of row numbers. A first column with no name may also be the years."""
    while len(grid.header) > 2 and is_row_numbers(grid) and not years.years_across(grid.header):
        named = any(map(years.is_year_name, grid.header))
        dated = any(map(years.is_dated, grid.columns[1:]))
        if not (named or (dated and grid.columns[0][0] in ("0", "1"))):
            break
        grid = grid.without(0)
    return grid


def _for_errors(selection: Selection, grid: Grid) -> Selection:
    """Return the part of an index's selection that also applies to its table of errors."""
    columns = {r: h for r, h in selection.columns.items() if r in (Role.YEAR, Role.SERIES)}
    return Selection(
        {role: h for role, h in columns.items() if not h or matching_columns(grid, h)},
        {header: v for header, v in selection.where.items() if matching_columns(grid, header)},
        missing=selection.missing,
        range=selection.range,
    )
