"""Rectangles of cells, named as a spreadsheet names them."""

from __future__ import annotations

import os
import re
from dataclasses import dataclass
from typing import NamedTuple

from hammer_cli.errors import InputError, input_error
from hammer_cli.inputs.tables.delimited import Cells
from hammer_cli.inputs.text import quote

RANGE = re.compile(r"([A-Z]{1,3})([1-9]\d{0,8}):([A-Z]{1,3})([1-9]\d{0,8})?")


class CellRange(NamedTuple):
    """A rectangle that includes its edges. Rows and columns count from 1."""

    left: int
    top: int
    right: int
    bottom: int | None
    """The last row, or None for a range that runs to the end of the sheet."""

    def __str__(self) -> str:
        return f"{letters_of(self.left)}{self.top}:{letters_of(self.right)}{self.bottom or ''}"

    def cut(self, rows: Cells, file: str) -> Cells:
        """Return the cells of a file that are in this rectangle."""
        first, stop = (max(n - rows.margin, 0) for n in (self.left - 1, self.right))
        inside = {
            line: row[first:stop] or [""]
            for row, line in zip(rows.cells, rows.lines, strict=True)
            if self.top <= line <= (self.bottom or line)
        }
        if self.top not in inside:
            message = f"The first row of the range {self} is empty."
            raise input_error(file, "no-header", message, "Start the range at the header.")
        return rows._replace(cells=list(inside.values()), lines=list(inside), skipped=first)


@dataclass(frozen=True)
class TablePart:
    """The path of a table, with the range to read."""

    path: str
    range: str

    def __fspath__(self) -> str:
        return self.path


def within(table: object, range: str) -> object:
    """Return a table for a reader, which then reads only the range, if there is one."""
    if not range:
        return table
    if not isinstance(table, str | os.PathLike):
        raise not_a_file("--range")
    return TablePart(os.fspath(table), range)


def not_a_file(subject: str) -> InputError:
    return input_error(
        subject,
        "bad-setting",
        "A range names the cells of a file, but this table is given as columns.",
        "Remove the range.",
    )


def parse_range(text: str) -> CellRange:
    if match := RANGE.fullmatch(text.strip().upper().replace("$", "")):
        left, top, right, bottom = match.groups()
        area = CellRange(_number(left), int(top), _number(right), int(bottom) if bottom else None)
        if area.left <= area.right and (area.bottom is None or area.top < area.bottom):
            return area
    raise input_error(
        "--range",
        "bad-setting",
        f"{quote(text)} is not a range with a header and rows below the header.",
        "Give the top left and bottom right cells, such as B3:E40. B3:E runs to the last row.",
    )


def letters_of(column: int) -> str:
    letters = ""
    while column:
        column, last = divmod(column - 1, 26)
        letters = chr(ord("A") + last) + letters
    return letters


def _number(letters: str) -> int:
    return sum(26**i * (ord(letter) - ord("A") + 1) for i, letter in enumerate(letters[::-1]))
