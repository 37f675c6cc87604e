"""Merged cells, whose value is copied to each cell unless the merge only lays out the page."""

from __future__ import annotations

from collections import Counter
from itertools import islice

from hammer_cli.errors import input_error
from hammer_cli.inputs.tables.books.sheet import LAST_ROW, MAX_EMPTY_CELLS, Merge, Rows, cell_name
from hammer_cli.inputs.tables.delimited import HEAD_ROWS, HeaderFinder


def header_row(rows: Rows, find_header: HeaderFinder) -> int | None:
    numbers = list(islice(rows, HEAD_ROWS))
    position = find_header([rows[number] for number in numbers])
    return None if position is None else numbers[position]


def spread(file: str, rows: Rows, merges: list[Merge], find_header: HeaderFinder) -> list[str]:
    """Fill in the merged cells, and name those that hid another value."""
    _require_small(file, merges)
    merges = [merge for merge in merges if _cell(rows, merge.rows.start, merge.columns.start)]
    if not merges:
        return []
    header = header_row(rows, find_header)
    top = header or 0
    # A row or column with no value of its own only makes its neighbour larger. Filling it would
    # count a species or a series twice.
    used = {i for row in rows if row >= top for i, cell in enumerate(rows[row]) if cell}
    first = min(used, default=0)
    crossed = Counter(row for merge in merges for row in merge.rows[1:] if row in rows)
    covered, above = [], []
    for merge in merges:
        row = merge.rows.start
        alone = not crossed[row] and sum(map(bool, rows[row])) == 1
        banner = alone and len(merge.columns) > 1
        if banner and merge.columns.start <= first:  # a title, a subheading or a footnote
            continue
        if merge.rows.stop <= top:
            # Just above the header, it may name a group of columns. Anything else is a title.
            if merge.rows.stop == top:
                above.append(merge)
        elif not banner or row == header:
            covered += _fill(rows, merge, used)
    head = {row: rows[row].copy() for row in islice(rows, HEAD_ROWS)}
    hidden = [name for merge in above for name in _fill(head, merge, used)]
    if above and header_row(head, find_header) == header_row(rows, find_header):
        rows.update(head)
        covered += hidden
    return covered


def _require_small(file: str, merges: list[Merge]) -> None:
    area = 0
    for rows, columns in merges:
        area += len(rows) * len(columns)
        if area > MAX_EMPTY_CELLS or rows.stop > LAST_ROW:
            cells = f"{cell_name(rows.start, columns.start)}:{cell_name(rows[-1], columns[-1])}"
            raise input_error(
                file,
                "too-large",
                f"The merged cells {cells} are larger than the limit for a table.",
                "Unmerge these cells.",
            )


def _cell(rows: Rows, row: int, column: int) -> str:
    cells = rows.get(row, [])
    return cells[column] if column < len(cells) else ""


def _fill(rows: Rows, merge: Merge, used: set[int]) -> list[str]:
    value, covered = _cell(rows, merge.rows.start, merge.columns.start), []
    columns = [column for column in merge.columns if column in used]
    for row in merge.rows:
        if columns and (cells := rows.get(row)):
            cells += [""] * (columns[-1] + 1 - len(cells))
            for column in columns:
                if cells[column] not in ("", value):
                    covered.append(cell_name(row, column))
                cells[column] = value
    return covered
