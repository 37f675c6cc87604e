"""Cells read as numbers.

The decimal mark comes from the other cells. Where they show none, it is a comma in a file with
semicolons, and otherwise a point.
"""

from __future__ import annotations

import contextlib
import math
import re
from collections.abc import Sequence
from itertools import islice

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.errors import InputError, input_error
from hammer_cli.inputs.numbers import NUMBER, parse_number, tidy
from hammer_cli.inputs.tables.delimited import Percentage
from hammer_cli.inputs.tables.grid import Grid
from hammer_cli.inputs.tables.vocabulary import is_missing
from hammer_cli.inputs.text import first_few, quote
from hammer_cli.notices import Log, Notice

MOST_NAMED = 3
NAMES = {".": "point", ",": "comma"}
# 1,234 and 1.234 could each be a thousand and more, or just over one.
GROUPED = {mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}(?:[{mark}]\d{{3}})+") for mark in NAMES}
LONE_MARK = re.compile(r"\d{1,3}[.,]\d{3}")
SPACED = re.compile(r"[+-]?[1-9]\d{0,2}(?:[ '\u2019]\d{3})+(?:[.,]\d*)?")


def is_percentage(cell: str) -> bool:
    return isinstance(cell, Percentage) or cell.endswith("%")


def with_decimal_marks(grid: Grid) -> Grid:
    """Record the whole file's decimal mark, so that choosing rows or columns cannot hide it."""
    numeric = [
        i
        for i, cells in enumerate(grid.columns)
        if not any(c[:1].isalpha() and not is_missing(c) for c in cells[:50])
    ]
    marks = _decimal_marks(grid, numeric, 2000)
    return grid._replace(marks=frozenset(marks if len(marks) == 1 else ()))


def numbers(
    grid: Grid, positions: Sequence[int], log: Log, percentages: bool = False
) -> list[Array]:
    """Return some columns as numbers, with NaN for a blank. An unreadable cell is an error."""
    columns, unread = read_numbers(grid, positions, log, percentages)
    problems = []
    for position in positions:
        if bad := [(row, notice) for i, row, notice in unread if i == position]:
            (row, notice), *others = bad
            lines = first_few([grid.lines[other] for other, _ in others], MOST_NAMED)
            detail = f"The column is also unreadable in these rows: {lines}." if others else ""
            problems.append(
                notice._replace(detail=detail).about(grid.place(row, grid.header[position]))
            )
    if problems:
        raise InputError(*problems)
    return columns


def read_numbers(
    grid: Grid, positions: Sequence[int], log: Log, percentages: bool = False
) -> tuple[list[Array], list[tuple[int, int, Notice]]]:
    """Return columns with NaN for a bad cell, and the column, row and fault of each bad cell."""
    marks = _decimal_marks(grid, positions) or set(grid.marks)
    columns, unread = [], []
    for position in positions:
        cells = grid.columns[position]
        values = _plain(cells) if grid.delimiter != ";" and "," not in marks else None
        if values is None:
            values = np.full(len(cells), math.nan)
            for row, cell in enumerate(cells):
                try:
                    is_percent = percentages and cell.endswith("%")
                    number = _number(cell[:-1] if is_percent else cell, marks, grid.delimiter)
                    values[row] = number / 100 if is_percent else number
                except InputError as error:
                    unread.append((position, row, error.notices[0]))
            # Say so wherever a lone mark was taken to group thousands.
            grouped = [
                row
                for row in np.flatnonzero(values >= 1000).tolist()
                if LONE_MARK.fullmatch(cells[row])
            ]
            if grouped:
                row = grouped[0]
                message = (
                    f"hammer reads {quote(cells[row])} as {values[row]:g}, because other cells "
                    "use the other mark for decimals."
                )
                log.note(grid.place(row, grid.header[position]), "thousands-assumed", message)
        columns.append(values)
    return columns, unread


def _plain(cells: Sequence[str]) -> Array | None:
    """Read a column of plain numbers and blanks quickly, or return None for any other column."""
    if re.fullmatch(r"[0-9.]*", "".join(cells)) and max(map(len, cells)) < 100:
        with contextlib.suppress(ValueError):
            return np.array([float(cell) if cell else math.nan for cell in cells])
    return None


def _decimal_marks(grid: Grid, positions: Sequence[int], most: int | None = None) -> set[str]:
    """Return the marks that some cell uses in a way that only a decimal mark can be used."""
    marks = set()
    for mark, other in (".,", ",."):
        typed = (
            c
            for i in positions
            for c in islice(grid.columns[i], most)
            if mark in c and type(c) is str
        )
        for cell in map(tidy, typed):
            bare = re.sub(f"[{other} '\u2019]", "", cell).replace(",", ".")
            last = cell.rfind(mark) > cell.rfind(other)
            if last and NUMBER.fullmatch(bare) and not GROUPED[mark].fullmatch(cell):
                marks.add(mark)
                break
    return marks


def _number(cell: str, marks: set[str], delimiter: str | None) -> float:
    if type(cell) is not str:  # stored as a number
        return parse_number(cell)
    text = tidy(cell)
    if is_missing(text):
        return math.nan
    if SPACED.fullmatch(text):
        return parse_number(re.sub("[ '\u2019]", "", text).replace(",", "."))
    for mark, other in (".,", ",."):
        whole, point, fraction = text.partition(other)
        if GROUPED[mark].fullmatch(whole):
            if point or whole.count(mark) > 1:
                return parse_number(f"{whole.replace(mark, '')}.{fraction}")
            return _one_mark(text, mark, marks, delimiter)
    try:
        return parse_number(text.replace(",", "."))
    except ValueError:
        raise input_error(
            "",
            "not-a-number",
            f"{quote(cell)} is not a number.",
            "Write a plain number, or leave the cell empty if the value is missing.",
        ) from None


def _one_mark(text: str, mark: str, marks: set[str], delimiter: str | None) -> float:
    """Read a number such as 1,234 or 1.234, which only the rest of the file can settle."""
    usual = "," if delimiter == ";" else "."
    if marks == {mark} or (not marks and mark == usual):
        return parse_number(text.replace(",", "."))
    if len(marks) == 1 and delimiter is not None and mark != usual:
        return parse_number(text.replace(mark, ""))
    raise input_error(
        "",
        "ambiguous-number",
        f"In {quote(text)}, the {NAMES[mark]} could mark decimals or thousands.",
        f"Write {text.replace(mark, '')} or {text.replace(',', '.')}0.",
    )


def for_document(values: Array) -> list[float | None]:
    """Return a column in a form for JSON, with None for a blank."""
    return [None if math.isnan(value) else value for value in values.tolist()]
