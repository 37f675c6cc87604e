"""A table of abundance to one series a column, with what was used and left out told to the user."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.errors import input_error
from hammer_cli.inputs.series import layouts, names, synthesis, years
from hammer_cli.inputs.series.format import SELECTION, selection_in
from hammer_cli.inputs.series.reading import TEXT, Reading, TablePurpose
from hammer_cli.inputs.tables.cells import for_document
from hammer_cli.inputs.tables.grid import Grid, Layout, grid_of, is_row_numbers, read_grid
from hammer_cli.inputs.tables.headers import parse_header
from hammer_cli.inputs.tables.selection import Selection, listed
from hammer_cli.inputs.text import STDIN
from hammer_cli.limits import MAX_TABLE_ROWS, MAX_TREND_SERIES, MAX_TREND_YEARS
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
    """Those that have a row, in order."""
    names: list[str]
    values: Array
    """Rows by series, with NaN for a gap."""
    errors: Array | None = None
    """Log-scale SEs in the same shape, where the table has them."""
    read_as: Mapping[str, object] | None = None
    """How it was read, unless it is a plain table of series."""

    def as_document(self) -> dict[str, list[Any]]:
        columns = map(for_document, self.values.T)
        return {"year": self.years.tolist(), **dict(zip(self.names, columns, strict=True))}

    def record_in(self, section: dict[str, Any], key: str) -> None:
        """Put the table into its file's document, so that reading that gives the same series."""
        section[key] = self.as_document()
        if self.read_as is not None:
            for name in SELECTION:
                section.pop(name, None)
            section.setdefault("read_as", dict(self.read_as))
            section["series"] = self.names


def read_series(
    given: Any, key: str, keys: Mapping[str, Any], purpose: TablePurpose, origin: Origin
) -> Series:
    """From a path or from inline columns. `keys` holds any of columns, where and series."""
    from_flags = isinstance(given, str) and origin.file == given
    selection = selection_in(keys, in_file=not from_flags)
    grid = _without_row_numbers(_grid(given, key, selection, purpose, origin))
    if purpose.is_errors:
        selection = _as_far_as_it_applies(selection, grid)
    reading = Reading(selection.rows_of(grid, origin.log), selection, purpose, origin)
    if own := synthesis.roles_of(reading.grid):
        reading.grid = synthesis.without_unused(reading.grid, origin.log)
        if "se" in reading.roles or not purpose.takes_errors:
            del own["cv"]
        reading.roles = own | reading.roles
    elif not purpose.takes_errors and {"cv", "se"} & set(reading.roles):
        raise reading.error(
            "role-conflict",
            "hammer cannot use the errors in this table for this analysis.",
            "Remove the roles cv and se from --column.",
        )
    year = reading.roles.get("year", None)
    year = years.year_column(reading.grid, selection) if year is None else year
    wide = layouts.across(reading) if year is None else layouts.down(reading, year)
    kept = _with_a_trend(reading, wide.values)
    order = np.argsort(wide.years)
    blank = np.full(order.size, np.nan)
    errors = np.column_stack([wide.errors.get(name, blank) for name in kept])[order]
    return Series(
        grid.file,
        np.array(wide.years)[order],
        kept,
        np.column_stack([wide.values[name] for name in kept])[order],
        None if np.isnan(errors).all() else errors,
        None
        if purpose.is_errors
        else _tell(reading, wide.layout, kept, keys, isinstance(given, str)),
    )


def _grid(
    given: Any, key: str, selection: Selection, purpose: TablePurpose, origin: Origin
) -> Grid:
    if not isinstance(given, str):
        return grid_of(given, str(origin.place(key)))
    path = given if given == STDIN else os.path.join(origin.folder, given)
    if key in origin.places and origin.places[key].line and not os.path.exists(path.split("#")[0]):
        raise origin.error(
            key,
            "no-such-file",
            f"There is no file {path}.",
            "Give the path from the folder that contains this YAML file.",
        )
    narrowed = bool(selection.where or selection.series)

    def find_header(rows: Sequence[Sequence[str]]) -> int | None:
        named = selection.header_row(rows)
        return years.find_header(rows) if named is None else named

    def prepare(text: str, file: str) -> str:
        if not narrowed and sum(map(text.count, ",;\t")) > MOST_CELLS:
            raise input_error(
                file,
                "too-large",
                f"The table has more than the limit of {MOST_CELLS:,} cells.",
                SELECT_ROWS,
            )
        return synthesis.as_table(text, file)

    most = MAX_TABLE_ROWS if narrowed else MAX_TREND_YEARS * MAX_TREND_SERIES
    return read_grid(path, Layout(find_header, EXPECTED, most, SELECT_ROWS, prepare), origin)


def _without_row_numbers(grid: Grid) -> Grid:
    """A first column with no name may also be the years themselves."""
    while len(grid.header) > 2 and is_row_numbers(grid) and not years.years_across(grid.header):
        named = any(parse_header(name).name in years.YEAR_NAMES for name in grid.header)
        dated = any(map(years.is_dated, grid.columns[1:]))
        if not (named or (dated and grid.columns[0][0] in ("0", "1"))):
            break
        grid = grid.without(0)
    return grid


def _as_far_as_it_applies(selection: Selection, grid: Grid) -> Selection:
    """What was said of an index, for its table of SEs: its rows, its years and its series."""
    known = {parse_header(header).name for header in grid.header}
    return Selection(
        {
            role: header
            for role, header in selection.columns.items()
            if role in ("year", "series") and parse_header(header).name in known
        },
        {k: v for k, v in selection.where.items() if parse_header(k).name in known},
        in_file=selection.in_file,
    )


def _with_a_trend(reading: Reading, values: Mapping[str, Array]) -> list[str]:
    """The series that are neither empty nor, in a relative fit, constant."""
    if reading.purpose.is_errors:
        return list(values)
    seen = {name: column[~np.isnan(column)] for name, column in values.items()}
    for name, column in seen.items():
        if not column.any():
            reading.left_out[name] = "only zeros" if column.size else "empty"
    kept = [name for name in seen if seen[name].any()]
    varying = [name for name in kept if np.ptp(seen[name]) > 0 or seen[name].size == 1]
    if varying and not (reading.purpose.census or reading.selection.series):
        reading.left_out |= {name: "constant" for name in kept if name not in varying}
        kept = varying
    if not kept:
        raise reading.error(
            "no-index",
            f"The table has no observations above zero. It has only {reading.say_left_out()}.",
            "Check that you chose the right columns and rows.",
        )
    return kept


def _tell(
    reading: Reading, layout: str, kept: list[str], keys: Mapping[str, Any], is_file: bool
) -> dict[str, object] | None:
    """Say what became of each column. Gives the record of that, unless the table is plain."""
    selection, file, log = reading.selection, reading.grid.file, reading.origin.log
    summary = f"{layout}, with {', '.join(reading.used)}; its series are {listed(kept)}"
    unasked = [name for name, kind in reading.left_out.items() if kind != "not chosen"]
    if unasked and not selection.series:
        numbers = [name for name in unasked if reading.left_out[name] not in (TEXT, "not a year")]
        first = selection.advice("series", names.likeliest(kept))
        how = (
            f"To choose what is fitted, name each series, such as {first}."
            if numbers
            else "If one of these columns names the series, add "
            f"{selection.advice('column', 'series', 'HEADER')}."
        )
        log.warn(file, "columns-left-out", f"hammer does not fit {reading.say_left_out()}.", how)
    elif reading.left_out:
        log.note(file, "columns-left-out", f"hammer does not fit {reading.say_left_out()}.")
    if not selection.series and "value" not in selection.columns:
        _warn_of_doubts(reading, kept)
    if "read_as" in keys:
        log.note(
            file, "table-read", f"hammer first read this table as {keys['read_as']['summary']}."
        )
    plain = len(reading.used) == 1 and layout == "a wide table" and not reading.left_out
    if is_file or not plain:
        log.note(file, "table-read", f"hammer reads this file as {summary}.")
    if plain and not selection.record():
        return None
    left_out = f"; left out: {reading.say_left_out()}" if reading.left_out else ""
    return selection.record() | {"summary": re.sub(r"\s+", " ", summary + left_out)}


def _warn_of_doubts(reading: Reading, kept: list[str]) -> None:
    """Of a header with a doubtful word, and of any other column beside one named as an index."""
    named = any(map(names.is_index, kept))
    doubtful = [
        name
        for name in kept
        if (names.is_doubtful(name) and (len(kept) > 1 or names.spread(name, {})))
        or (named and not names.is_index(name))
    ]
    if doubtful:
        sure = names.likeliest([name for name in kept if name not in doubtful] or kept)
        reading.origin.log.warn(
            reading.grid.file,
            "doubtful-series",
            f"hammer fits every column as a series, but {listed(doubtful)} may be an error, a "
            "total, a catch or another measure.",
            f"Name each real series, such as {reading.selection.advice('series', sure)}.",
        )
