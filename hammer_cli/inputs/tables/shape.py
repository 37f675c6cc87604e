"""The ways in which the data of a sheet are not one rectangle, and the rectangles in the sheet."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from hammer_cli.inputs.numbers import NUMBER
from hammer_cli.inputs.tables.grid import Grid
from hammer_cli.inputs.tables.ranges import CellRange
from hammer_cli.inputs.tables.selection import listed
from hammer_cli.inputs.tables.vocabulary import is_missing
from hammer_cli.inputs.text import quote
from hammer_cli.notices import counted

TOTAL = re.compile(r"(.* )?(sub)?totals?( .*)?:?|(sum|mean|average):?", re.IGNORECASE)
YEAR = re.compile(r"(19|20)\d\d")
LABEL_COLUMNS = 3
"""The number of first columns that are searched for the label of a row of totals."""


class SheetShape(NamedTuple):
    """What stands outside the first rectangle of a grid, as positions in the grid."""

    grid: Grid
    headers: list[int]
    """The rows that start further blocks."""
    last_rows: range
    """The totals and stray cells below the data."""
    strays: list[int]
    """The columns that have cells but no header."""
    totals: list[int]
    """The last column, if it is the sum of the columns before it."""

    @property
    def is_rectangle(self) -> bool:
        return not (self.headers or self.last_rows or self.strays or self.totals)

    def describe(self) -> tuple[str, str]:
        """Return the code and the message of a question about the shape."""
        grid = self.grid
        if self.headers:
            line = grid.lines[self.headers[0]]
            return "several-blocks", f"The table has another header in row {line}."
        if self.strays:
            cells = grid.columns[self.strays[0]]
            row = next(row for row, cell in enumerate(cells) if cell)
            name = f"{grid.letter(self.strays[0])}{grid.lines[row]}"
            return (
                "ragged-table",
                f"The cell {name} contains {quote(cells[row])}, but has no header.",
            )
        if self.last_rows:
            row = self.last_rows[0]
            start = listed(filter(None, _row(grid, row)), 2)
            return "totals", f"Row {grid.lines[row]} ({start}) seems to be a total or a remark."
        return "totals", f"The column {grid.label(self.totals[0])} is a total of other columns."

    def rectangles(self) -> Iterator[tuple[CellRange, str]]:
        """Yield the range of the data of each block, with a description."""
        grid = self.grid
        for above, end in pairwise([-1, *self.headers, len(grid.lines)]):
            block = grid.only(range(above + 1, end))
            if above >= 0:
                block = block._replace(header=_row(grid, above), top=_top(grid, above))
            yield from _rectangles(block, _title(grid, above))


def shape_of(grid: Grid) -> SheetShape:
    if grid.sheet is None:
        return SheetShape(grid, [], range(0), [], [])
    below = range(_end_of_data(grid), len(grid.lines))
    return SheetShape(grid, _further_headers(grid), below, _strays(grid), _total_columns(grid))


def _rectangles(block: Grid, title: str) -> Iterator[tuple[CellRange, str]]:
    end = _end_of_data(block)
    while end and _is_title(block, end - 1):  # It belongs to the next block.
        end -= 1
    if not end:
        return
    block = block.only(range(end))
    outside = [*_strays(block), *_total_columns(block)]
    for before, after in pairwise([-1, *sorted(outside), len(block.header)]):
        if named := [i for i in range(before + 1, after) if block.header[i]]:
            first = next(i for i in range(before + 1, after) if i in named or any(block.columns[i]))
            left, right = block.sheet_column(first), block.sheet_column(named[-1])
            names = listed(filter(None, [title, *(block.header[i] for i in named)]), 4)
            area = CellRange(left, block.top, right, block.lines[-1])
            yield area, f"{names}, in {counted(end, 'row')}"


def _row(grid: Grid, row: int) -> list[str]:
    return [cells[row] for cells in grid.columns]


def _is_title(grid: Grid, row: int) -> bool:
    first, *others = _row(grid, row)
    return bool(first) and not any(others) and not NUMBER.match(first)


def _title(grid: Grid, header: int) -> str:
    """Return the title just above a header. The position of the first header is -1."""
    if header < 0 and grid.sheet and not grid.range:
        rows = grid.sheet.rows
        above = rows.cells[rows.lines.index(grid.top - 1)] if grid.top - 1 in rows.lines else []
        filled = [cell.strip() for cell in above if cell.strip()]
        return filled[0] if len(filled) == 1 else ""
    return grid.columns[0][header - 1] if header > 0 and _is_title(grid, header - 1) else ""


def _top(grid: Grid, header: int) -> int:
    """Return the first row of a further block, which may be an upper header."""
    above = _row(grid, header - 1) if header > 0 and not _follows_gap(grid, header) else []
    is_upper = any(above[1:]) and not any(map(NUMBER.match, above))
    return grid.lines[header - 1 if is_upper else header]


def _follows_gap(grid: Grid, row: int) -> bool:
    return row > 0 and grid.lines[row] > grid.lines[row - 1] + 1


def _further_headers(grid: Grid) -> list[int]:
    """Return the rows that repeat most of the header, or part of the header after a break."""
    names = set(grid.header) - {""}
    candidates = {
        row
        for cells in grid.columns[:10]
        if not names.isdisjoint(cells)
        for row, cell in enumerate(cells)
        if cell in names
    }
    headers = []
    for row in sorted(candidates):
        cells = _row(grid, row)
        if all(YEAR.fullmatch(c) or c in names or not NUMBER.fullmatch(c) for c in cells):
            same = sum(c == name != "" for c, name in zip(cells, grid.header, strict=True))
            is_apart = _follows_gap(grid, row) or bool(_title(grid, row))
            if same > max(len(names) / 2, 1) or (is_apart and sum(map(bool, cells)) > 1):
                headers.append(row)
    return headers


def _end_of_data(grid: Grid) -> int:
    """Return the number of rows above any final totals, and above any cells that stand apart."""
    end = row = len(grid.lines)
    # A word such as "mean" that is in every row sets no row apart.
    varied = [cells for cells in grid.columns[:LABEL_COLUMNS] if len(set(cells)) > 1]
    while row > 1:
        row -= 1
        labels = [cells[row] for cells in varied]
        is_unlabelled = not grid.columns[0][row] and bool(grid.columns[0][0])
        is_total = any(map(TOTAL.fullmatch, labels)) or _sums_rows_above(grid, row)
        if is_total or (is_unlabelled and _follows_gap(grid, row)):
            end = row
        elif not (is_unlabelled or _is_title(grid, row)) or end - row > 20:
            break
    return end


def _sums_rows_above(grid: Grid, row: int) -> bool:
    """Return whether a row is labelled by no number, and each of its numbers is a sum."""
    if row < 3 or NUMBER.match(grid.columns[0][row]):
        return False
    headed = (cells for cells, name in zip(grid.columns, grid.header, strict=True) if name)
    filled = [cells for cells in headed if NUMBER.fullmatch(cells[row]) and float(cells[row])]
    return bool(filled) and all(_is_sum(cells[row], cells[:row]) for cells in filled)


def _is_sum(total: str, parts: Sequence[str]) -> bool:
    values = [float(part) for part in parts if NUMBER.fullmatch(part)]
    return bool(NUMBER.fullmatch(total)) and math.isclose(float(total), sum(values), rel_tol=0.005)


def _strays(grid: Grid) -> list[int]:
    """Return the filled columns with no header, apart from those that label the rows."""
    last = max((i for i, name in enumerate(grid.header) if name), default=0)
    strays = []
    for i, cells in enumerate(grid.columns):
        if grid.header[i] or grid.numbers[i] in grid.hidden or not any(cells):
            continue
        filled = [cell for cell in cells if not is_missing(cell)]
        is_sparse = 2 * len(filled) < len(cells)
        is_numeric = all(map(NUMBER.fullmatch, filled))
        if i > last or (is_numeric and (is_sparse or i > 0)):
            strays.append(i)
    return strays


def _total_columns(grid: Grid) -> list[int]:
    last = max((i for i, name in enumerate(grid.header) if name), default=0)
    if last < 3 or not TOTAL.fullmatch(grid.header[last]):
        return []
    rows = [_row(grid, row) for row in range(min(len(grid.lines), 50))]
    rows = [row for row in rows if not is_missing(row[last])]
    firsts = range(1, min(last - 1, 10))
    is_total = any(all(_is_sum(row[last], row[first:last]) for row in rows) for first in firsts)
    return [last] if rows and is_total else []
