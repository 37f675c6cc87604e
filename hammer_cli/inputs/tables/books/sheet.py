"""The worksheet that every reader of workbooks returns, and the limits that they share."""

from __future__ import annotations

import datetime
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import IO, NamedTuple, Protocol
from xml.parsers import expat

from python_calamine import CalamineSheet, CalamineWorkbook

from hammer_cli.errors import InputError, input_error
from hammer_cli.inputs.tables.delimited import HEAD_ROWS, Percentage, Typed
from hammer_cli.inputs.text import unpaste
from hammer_cli.limits import MAX_TABLE_COLUMNS, MAX_TABLE_ROWS, MAX_TREND_SERIES

LAST_ROW = MAX_TABLE_ROWS + HEAD_ROWS
MAX_EMPTY_CELLS = 8_000_000
"""The most empty cells in a sheet.

calamine sets aside 32 bytes for each cell up to the farthest, and aborts if it cannot.
"""
CHUNK = 1 << 20

Rows = dict[int, list[str]]
"""The rows that have a value, from column A. Rows and columns count from 0."""


class Merge(NamedTuple):
    rows: range
    columns: range


@dataclass
class Worksheet:
    rows: Rows = field(default_factory=dict)
    merges: list[Merge] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    unsaved: list[tuple[int, int]] = field(default_factory=list)
    """The row and column of each formula that has no saved value."""


class Book(Protocol):
    visible: dict[str, bool]
    """Whether each sheet is visible, in the order of the workbook."""

    def heads(self, names: Sequence[str]) -> list[Rows]:
        """Return the first rows of the named sheets, where a header can be."""

    def has_more_rows(self, name: str, limit: int) -> bool:
        """Return whether a quick count, with nothing parsed, shows more than `limit` rows."""

    def read(self, name: str) -> Worksheet: ...


def cell_name(row: int, column: int) -> str:
    letters, rest = "", column + 1
    while rest:
        rest, letter = divmod(rest - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return f"{letters}{row + 1}"


def encrypted(file: str) -> InputError:
    return input_error(
        file,
        "password",
        "The workbook is protected by a password.",
        "Save a copy without a password.",
    )


def too_large(file: str, message: str) -> InputError:
    return input_error(
        file, "too-large", message, "Delete everything that is not part of the table."
    )


def require_within_limits(file: str, row: int, column: int) -> None:
    if column >= MAX_TABLE_COLUMNS:
        limit = f"{MAX_TABLE_COLUMNS:,} columns ({MAX_TREND_SERIES} series for a trend)"
    elif row >= LAST_ROW:
        limit = f"{MAX_TABLE_ROWS:,} rows"
    else:
        return
    raise too_large(
        file,
        f"The sheet has a value in cell {cell_name(row, column)}, which is beyond the limit of "
        f"{limit}.",
    )


def require_compact(file: str, height: int, width: int, filled: int) -> None:
    if height * width > MAX_EMPTY_CELLS + 4 * filled:
        raise too_large(
            file,
            f"The sheet has values as far away as cell {cell_name(height - 1, width - 1)}, with "
            f"more than the limit of {MAX_EMPTY_CELLS:,} empty cells between them.",
        )


def as_percentage(cell: str) -> str:
    return Percentage(cell) if isinstance(cell, Typed) else cell


def shows_percentage(number_format: str) -> bool:
    """Return whether a format multiplies by 100. A quoted percent sign is only a label."""
    return "%" in re.sub(r'"[^"]*"|\\.', "", number_format)


def open_with_calamine(data: bytes) -> CalamineWorkbook:
    return CalamineWorkbook.from_filelike(io.BytesIO(data))


def rows_of(sheet: CalamineSheet) -> Rows:
    if sheet.start is None:
        return {}
    top, left = sheet.start
    margin = [""] * left
    return {
        number: margin + list(map(text_of, row))
        for number, row in enumerate(sheet.to_python(), top)
        if row.count("") < len(row)
    }


def text_of(value: object) -> str:
    if isinstance(value, str):
        return unpaste(value)
    if isinstance(value, float):
        return Typed(repr(value).removesuffix(".0"))
    if isinstance(value, int) and not isinstance(value, bool):
        return Typed(value)
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return str(value.date())
    return str(value)


def pieces(part: IO[bytes]) -> Iterator[bytes]:
    """Yield XML a megabyte at a time, without cutting a tag."""
    with part:
        held: list[bytes] = []
        while chunk := part.read(CHUNK):
            cut = chunk.rfind(b"<")
            if cut >= 0:
                yield b"".join([*held, chunk[:cut]])
                held.clear()
            held.append(chunk[max(cut, 0) :])
        yield b"".join(held)


def counts_more_rows(
    xml: Iterable[bytes], end: bytes, marks: tuple[bytes, bytes], limit: int
) -> bool:
    """Return whether over `limit` rows, each closed by `end`, hold one of the marks of a value."""
    value, text = marks
    count, counted = 0, False
    for piece in xml:
        filled = [value in row or text in row for row in piece.split(end)]
        count += sum(filled) - (counted and filled[0])  # a row can lie in two pieces
        counted = filled[-1] or (counted and end not in piece)
        if count > limit:
            return True
    return False


class LocalNames(dict[str, str]):
    """The name of each tag without its prefix, which each program chooses for itself."""

    def __missing__(self, tag: str) -> str:
        self[tag] = tag.rpartition(":")[2]
        return self[tag]


def xml_parser(namespaces: bool = False) -> expat.XMLParserType:
    def refuse(*_: object) -> None:
        raise ValueError("it declares a document type")  # whose entities could hide cells

    parser = expat.ParserCreate(namespace_separator=":" if namespaces else None)
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = refuse
    return parser
