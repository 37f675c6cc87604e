"""Named columns of text, from a CSV file, a workbook or a dict."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from hammer_cli.errors import InputError, input_error
from hammer_cli.inputs.locate import stem
from hammer_cli.inputs.numbers import NUMBER
from hammer_cli.inputs.tables.body import body_of, head_row_names, ragged_row
from hammer_cli.inputs.tables.delimited import HEAD_ROWS, Cells, HeaderFinder, split_text
from hammer_cli.inputs.tables.ranges import TablePart, letters_of, parse_range
from hammer_cli.inputs.tables.upper_headers import has_upper_row, upper_headers
from hammer_cli.inputs.text import Source, decode, fold, quote, read_source
from hammer_cli.limits import MAX_TABLE_BYTES
from hammer_cli.notices import Log
from hammer_cli.origin import Origin, Place

# What R, pandas and readr call a column of row numbers.
ROW_NAME_HEADERS = ("", "x", "x1", "1", "#", "unnamed:_0", "row_names")
CHUNK = 1 << 20


class Layout(NamedTuple):
    """What a reader expects of its table."""

    find_header: HeaderFinder
    expected: str
    max_rows: int
    if_too_long: str = "Split the table, or remove the rows that you do not need."
    prepare: Callable[[str, str], str] | None = None
    """A function that rewrites a text file before it is split, and keeps its line numbers."""
    finish: Callable[[Grid], Grid] | None = None
    """A function that removes the columns which are never data."""


class WholeSheet(NamedTuple):
    """All the cells of a file, from which any range can be read."""

    file: str
    rows: Cells
    layout: Layout

    def grid(self, range: str, log: Log) -> Grid:
        """Return the table in a range, or in the whole sheet if the range is empty."""
        rows = parse_range(range).cut(self.rows, self.file) if range else self.rows
        start = self.layout.find_header(rows.cells[:HEAD_ROWS])
        # A range starts with its header, which may have two rows.
        if range and start not in (0, 1):
            names = [cell.strip() for cell in rows.cells[0] if cell.strip()]
            start = 0 if names and not any(map(NUMBER.fullmatch, names)) else None
        if start is None:
            first = next((", ".join(row) for row in rows.cells if any(row)), None)
            part = f"range {range}" if range else "table"
            message = (
                f"hammer found no header row that it knows. The {part} starts with {quote(first)}."
                if first
                else f"The {part} is empty."
            )
            advice = f"Give a table with {self.layout.expected}."
            raise input_error(self.file, "no-header", message, advice)
        grid = _grid(self.file, rows, start, log)._replace(sheet=self, range=range)
        return self.layout.finish(grid) if self.layout.finish else grid


class Grid(NamedTuple):
    file: str
    header: list[str]
    columns: list[Sequence[str]]
    lines: Sequence[int]
    delimiter: str | None
    """The character between cells: None for a workbook, and "." for a program's own values."""
    numbers: Sequence[int]
    """The positions of the columns in the file, counted from 1, as in `hidden`."""
    hidden: frozenset[int] = frozenset()
    marks: frozenset[str] = frozenset()
    """The decimal mark that the whole file shows, if any."""
    sheet: WholeSheet | None = None
    """All the cells of the file, or None for values that a program handed over."""
    range: str = ""
    top: int = 0
    """The first row of the header, which is the upper header if the table has one."""
    written: Mapping[int, tuple[str, str]] = {}
    """The upper header and the header that the file gives to each of the `numbers`."""
    overflows: bool = False
    """True if a row continues past the header, so that its cells may be in the wrong columns."""
    offers_ranges: bool = True

    def place(self, row: int, key: str = "") -> Place:
        unit = "line" if self.sheet and self.sheet.rows.are_lines else "row"
        if key and self.header.count(key) == 1 and (letter := self.letter(self.header.index(key))):
            key = f"{key} (column {letter})"
        return Place(f"{self.file}, {unit} {self.lines[row]}", key=key)

    def sheet_column(self, position: int) -> int:
        return self.numbers[position] + (self.sheet.rows.margin if self.sheet else 0)

    def letter(self, position: int) -> str:
        """Return the letter of a column, or nothing for a column that is not in a file."""
        return letters_of(self.sheet_column(position)) if self._is_as_written(position) else ""

    def upper(self, position: int) -> str:
        return self.written[self.numbers[position]][0] if self._is_as_written(position) else ""

    def full_name(self, position: int) -> str:
        return f"{self.upper(position)} {self.header[position]}".strip()

    def label(self, position: int) -> str:
        """Return the name of a column for a message."""
        return column_label(self.full_name(position), self.letter(position))

    def _is_as_written(self, position: int) -> bool:
        written = self.written.get(self.numbers[position])
        return written is not None and written[1] == self.header[position]

    def only(self, rows: Sequence[int]) -> Grid:
        if len(rows) == len(self.lines):
            return self
        columns: list[Sequence[str]] = [[cells[row] for row in rows] for cells in self.columns]
        return self._replace(columns=columns, lines=[self.lines[row] for row in rows])

    def without(self, *positions: int) -> Grid:
        keep = [i for i in range(len(self.header)) if i not in positions]
        return self._replace(
            header=[self.header[i] for i in keep],
            columns=[self.columns[i] for i in keep],
            numbers=[self.numbers[i] for i in keep],
        )


def column_label(name: str, letter: str) -> str:
    return f"{quote(name)} ({letter})" if letter else quote(name)


def split_sheet(path: str) -> tuple[str, str | None]:
    """Return the file and the sheet of a path such as `book.xlsx#Sheet`."""
    named = re.fullmatch(r"(.*\.(?:xls[xm]?|ods))#(.*)", path, re.IGNORECASE)
    return (named[1], named[2]) if named and not os.path.exists(path) else (path, None)


def read_grid(path: str, layout: Layout, origin: Origin, range: str = "") -> Grid:
    """Read a table, or a range of its cells. `book.xlsx#Sheet` names a sheet."""
    path, sheet = split_sheet(path)
    source = read_source(path, MAX_TABLE_BYTES, "a table")
    origin.files.add(source.identity)
    too_long = input_error(
        source.name,
        "too-large",
        f"The table has more than the limit of {layout.max_rows:,} rows.",
        layout.if_too_long,
    )
    rows = _split(source, layout, sheet, too_long, origin)
    head_row_names(rows, layout.find_header)
    grid = WholeSheet(source.name, rows, layout).grid(range, origin.log)
    if len(grid.lines) > layout.max_rows:
        raise too_long
    return grid


def grid_of(columns: Mapping[Any, Any], name: str) -> Grid:
    """Return a table that a program gave as columns: a dict, or a pandas DataFrame."""
    header, cells = [], []
    for key, column in columns.items():
        if isinstance(column, str) or not hasattr(column, "__len__"):
            raise input_error(
                Place(name, key=str(key)),
                "wrong-type",
                "This column is a single value.",
                "Give a list of values.",
            )
        header.append(str(key))
        cells.append(
            [
                ""
                if value is None or (isinstance(value, float) and math.isnan(value))
                else str(value)
                for value in column
            ]
        )
    if len(set(map(len, cells))) != 1 or not cells[0]:
        raise input_error(
            name,
            "ragged-table",
            "The columns are empty or have different lengths.",
            "Give columns of equal length, with at least one row.",
        )
    return Grid(
        name, header, list(cells), range(1, len(cells[0]) + 1), ".", range(1, len(header) + 1)
    )


def open_table(table: Any, layout: Layout) -> tuple[Grid, Origin]:
    """Read a table that is an input by itself, from a path or from a dict of columns."""
    if isinstance(table, str | os.PathLike):
        origin = Origin(stem(os.fspath(table)), os.fspath(table))
        area = table.range if isinstance(table, TablePart) else ""
        grid = read_grid(origin.file, layout, origin, area)
        origin.file = grid.file
        return grid, origin
    if hasattr(table, "items"):
        return grid_of(table, "table"), Origin("table", "table")
    message = f"This function was given a value of the type {type(table).__name__}."
    raise input_error(
        "", "wrong-argument", message, "Give a path, a dict of columns or a DataFrame."
    )


def is_row_numbers(grid: Grid) -> bool:
    """Return whether the first column only numbers the rows, as R's and pandas' do."""
    cells = grid.columns[0]
    numbered = all(cell.isdigit() for cell in cells) and len(set(cells)) == len(cells)
    return numbered and fold(grid.header[0]) in ROW_NAME_HEADERS


def _split(
    source: Source, layout: Layout, sheet: str | None, too_long: InputError, origin: Origin
) -> Cells:
    if source.data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        from hammer_cli.inputs.tables.workbook import split_workbook

        return split_workbook(source, layout.find_header, sheet, layout.max_rows, too_long, origin)
    if sheet is not None:
        raise input_error(
            source.name,
            "no-such-sheet",
            "This file is not a workbook, so it has no sheets.",
            f"Remove '#{sheet}' from the name.",
        )
    # A long table is refused before it is split. The lines down to the header do not count.
    filled = _count_filled_lines(source.data, stop=layout.max_rows + HEAD_ROWS)
    if filled > layout.max_rows + HEAD_ROWS:
        raise too_long
    text = decode(source, origin.log)
    text = layout.prepare(text, source.name) if layout.prepare else text
    if filled > max(layout.max_rows, 10_000):
        head = split_text(text[: text.rfind("\n", 0, 100_000) + 1], source.name, layout.find_header)
        start = layout.find_header(head.cells[:HEAD_ROWS]) or 0
        if filled > layout.max_rows + sum(map(any, head.cells[: start + 1])):
            raise too_long
    return split_text(text, source.name, layout.find_header)


def _count_filled_lines(data: bytes, stop: int) -> int:
    """Count the lines that have more than delimiters, in any encoding, until `stop` is passed."""
    count, joined = 0, False
    for start in range(0, len(data), CHUNK):
        piece = data[start : start + CHUNK].translate(None, b'\0\t\v\f ,;"')
        if piece:
            count += len(piece.split()) - (joined and not piece[:1].isspace())
            joined = not piece[-1:].isspace()
        if count > stop:
            break
    return count


def _grid(file: str, rows: Cells, start: int, log: Log) -> Grid:
    header = [" ".join(cell.split()) for cell in rows.cells[start]]
    body, lines = body_of(file, rows, start, log)
    width = max((i for i, name in enumerate(header) if name), default=0) + 1
    lengths = set(map(len, body))
    # A stray cell that stands apart from the table cannot come from a decimal comma.
    if lengths == {len(header)} and not any(row[width].strip() for row in body if row[width:]):
        width = len(header)
    # Blank cells past the header are padding, unless a decimal comma has pushed them there.
    padded = rows.delimiter != "," or len(lengths) == 1
    longest = math.inf if padded else len(header)
    widest = max(lengths)
    # Other cells past the header get columns with no header, about which hammer asks.
    allowed = len(header) if rows.delimiter == "," else widest
    problems = []
    for row, line in zip(body, lines, strict=True):
        if len(row) != width and (
            notice := ragged_row(row, width, allowed, longest, rows.delimiter)
        ):
            problems.append(notice.about(f"{file}, {'line' if rows.are_lines else 'row'} {line}"))
    if problems:
        raise InputError(*problems)
    size = max(width, widest)
    filled = (row if len(row) == size else row + [""] * (size - len(row)) for row in body)
    columns: list[Sequence[str]] = [
        [cell if type(cell) is not str else cell.strip() for cell in column]
        for column in zip(*filled, strict=True)
    ]
    header = (header + [""] * size)[:size]
    numbers = range(rows.skipped + 1, rows.skipped + size + 1)
    upper = upper_headers(rows, start)
    grid = Grid(
        file,
        header,
        columns,
        lines,
        rows.delimiter,
        numbers,
        rows.hidden,
        top=rows.lines[start - 1 if has_upper_row(rows, start) else start],
        written={number: (upper.get(i, ""), header[i]) for i, number in enumerate(numbers)},
        overflows=any(map(any, columns[width:])),
    )
    return grid.without(*(i for i in range(size) if not header[i] and not any(columns[i])))
