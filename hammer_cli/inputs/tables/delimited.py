"""The splitting of CSV, TSV and similar text into rows."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Callable, Sequence
from itertools import islice
from typing import Any, NamedTuple

from hammer_cli.errors import input_error
from hammer_cli.inputs.numbers import NUMBER
from hammer_cli.limits import MAX_TABLE_COLUMNS, MAX_TREND_SERIES
from hammer_cli.origin import Place

DELIMITERS = ("\t", ";", ",", "|", " ")
HEAD_ROWS = 100
"""The number of first rows that are searched for the header."""


class Typed(str):
    """The text of a cell that is stored as a number, so that its decimal mark is known."""

    __slots__ = ()


class Percentage(Typed):
    """A proportion that a workbook shows as a percentage."""

    __slots__ = ()


class Cells(NamedTuple):
    cells: list[list[str]]
    lines: Sequence[int]
    delimiter: str | None
    """The character between cells, or None for a workbook, whose rows cannot be ragged."""
    hidden: frozenset[int] = frozenset()
    margin: int = 0
    """The number of empty columns of the sheet, at its left, that are not in `cells`."""
    skipped: int = 0
    """The number of further columns that a range leaves out at the left."""
    are_lines: bool = False
    """True if `lines`, which are the rows that Excel shows, are also the lines of a text file."""


HeaderFinder = Callable[[Sequence[Sequence[str]]], int | None]
"""A function that returns the position of the header among the first rows of a table."""


def first_row_of_names(rows: Sequence[Sequence[str]]) -> int | None:
    """Return the likeliest header of a table whose names hammer does not know."""
    counts = [
        0 if any(NUMBER.fullmatch(cell.strip()) for cell in row) else sum(map(bool, row))
        for row in rows[:10]
    ]
    return counts.index(max(counts)) if max(counts, default=0) > 1 else None


def split_text(text: str, file: str, find_header: HeaderFinder) -> Cells:
    if declared := re.match(r'"?sep=(.)"?[,;\t]*\n', text):  # Excel's own marker
        delimiter, text = declared[1], text[declared.end() - 1 :]
    else:
        delimiter = max(DELIMITERS, key=lambda mark: _fit(text[:200_000], mark, find_header))
    if delimiter == " ":
        text = re.sub(r" +$", "", text, flags=re.MULTILINE)
    # A quote in a comment would otherwise swallow the lines after it.
    if "# " in text:
        text = re.sub(r'^(# [^,;\t\n"]*)".*', r"\1", text, flags=re.MULTILINE)
    split = (line[0] for line in re.finditer(r"[^\n]*\n|[^\n]+", text))  # with no second copy
    reader = csv.reader(split, delimiter=delimiter, skipinitialspace=True)
    cells, lines, line, are_lines = [], [], 1, True
    try:
        for number, row in enumerate(reader, 0 if declared else 1):
            if reader.line_num > line:
                _require_closed_quotes(row, delimiter, Place(file, line))
            if len(row) > MAX_TABLE_COLUMNS:
                row = within_width(row, file)
            if row:
                cells.append(row)
                lines.append(number)
                are_lines = number == line
            line = reader.line_num + 1
    except csv.Error as error:
        raise input_error(
            Place(file, line),
            "open-quote",
            f"This line cannot be split into cells ({error}).",
            "Look for a quotation mark that is not closed.",
        ) from None
    return Cells(cells, lines, delimiter, are_lines=are_lines)


def within_width(row: Sequence[Any], file: str) -> list[Any]:
    """Return a row without the blank cells that a spreadsheet can add up to its last column."""
    if any(cell not in (None, "") for cell in row[MAX_TABLE_COLUMNS:]):
        raise input_error(
            file,
            "too-large",
            f"The table has more than the limit of {MAX_TABLE_COLUMNS:,} columns.",
            f"Remove the columns that you do not need. A trend can have {MAX_TREND_SERIES} series.",
        )
    return list(row[:MAX_TABLE_COLUMNS])


def _require_closed_quotes(row: list[str], delimiter: str, place: Place) -> None:
    """Refuse a cell whose further lines look like whole rows, as after an unclosed quote."""
    swallowed = (line for cell in row for line in cell.split("\n")[1:])
    if any(line.count(delimiter) >= max(len(row) - 1, 1) for line in swallowed):
        raise input_error(
            place,
            "open-quote",
            "A quotation mark on this line is not closed, so the next rows would become part of "
            "one cell.",
            "Close or remove the quotation mark.",
        )


def _fit(head: str, delimiter: str, find_header: HeaderFinder) -> tuple[bool, bool, int]:
    """Return a score by which to rank a delimiter.

    The score says whether the delimiter gives a header, whether it is preferred in a tie, and how
    many rows have the header's length.
    """
    reader = csv.reader(io.StringIO(head), delimiter=delimiter, skipinitialspace=True)
    try:
        rows = list(islice(filter(None, reader), HEAD_ROWS))
    except csv.Error:
        rows = []
    start = find_header(rows)
    if start is None:
        return False, delimiter == ",", 0
    return True, delimiter != " ", sum(len(row) == len(rows[start]) for row in rows[start:])
