"""The row above the header, which can name blocks of columns."""

from __future__ import annotations

from hammer_cli.inputs.numbers import NUMBER
from hammer_cli.inputs.tables.delimited import Cells
from hammer_cli.inputs.tables.vocabulary import words_of


def has_upper_row(rows: Cells, start: int) -> bool:
    """Return whether the row just above the header has more than its first cell."""
    is_adjacent = start > 0 and rows.lines[start - 1] == rows.lines[start] - 1
    return is_adjacent and any(cell.strip() for cell in rows.cells[start - 1][1:])


def upper_headers(rows: Cells, start: int) -> dict[int, str]:
    """Return the upper header of each column that has one, by the position of the column.

    An upper header reaches to the next upper header, or to a column with no header.
    """
    if not has_upper_row(rows, start):
        return {}
    upper, header = (
        [" ".join(cell.split()) for cell in row] for row in rows.cells[start - 1 : start + 1]
    )
    if _is_title(upper, len(header), rows.delimiter):
        return {}
    names, current = {}, ""
    for i, own in enumerate(header):
        above = upper[i] if i < len(upper) else ""
        current = above or (current if own else "")
        is_in_header = set(words_of(current)) <= set(words_of(own))
        if own and not is_in_header:
            names[i] = current
    return names


def _is_title(row: list[str], width: int, delimiter: str | None) -> bool:
    """Return whether a row describes the whole table, and so tells no columns apart."""
    is_split_sentence = delimiter is not None and bool(row[0]) and len(row) != width
    if row[0].startswith("#") or is_split_sentence or delimiter == " ":
        return True
    names = {cell for cell in row[1:] if cell and not NUMBER.fullmatch(cell)}
    return not names or (len(names) == 1 and row[1] in names)
