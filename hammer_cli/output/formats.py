"""Tidy tables as CSV, TSV and JSON, at full precision."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Iterator, Sequence

from hammer_cli.inputs.numbers import NUMBER
from hammer_cli.results import Table

ROWS_AT_ONCE = 20_000
FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def csv_chunks(*tables: Table) -> Iterator[str]:
    """Return one CSV of one or more tables. A column that a table lacks is empty in its rows."""
    return _delimited(tables, ",", re.compile('[,;"\n\r\t]'))


def tsv_chunks(*tables: Table) -> Iterator[str]:
    """Return the same rows as `csv_chunks`, with tabs between the cells."""
    return _delimited(tables, "\t", re.compile('["\n\r\t]'))


def json_chunks(*tables: Table) -> Iterator[str]:
    """Return a JSON array with one object a row, and null for an undefined value."""
    encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode
    names, separator = _column_names(tables), "\n  "
    yield "["
    for table in tables:
        for piece in _pieces(table):
            rows = ({name: _or_none(row.get(name)) for name in names} for row in piece.rows())
            yield separator + ",\n  ".join(map(encode, rows))
            separator = ",\n  "
    yield "\n]\n"


def _delimited(
    tables: Sequence[Table], delimiter: str, needs_quotes: re.Pattern[str]
) -> Iterator[str]:
    def cells(values: Sequence[object]) -> list[str]:
        return [_cell(value, needs_quotes) for value in values]

    names = _column_names(tables)
    yield delimiter.join(cells(names)) + "\n"
    for table in tables:
        for piece in _pieces(table):
            blank = [""] * len(next(iter(piece.values())))
            columns = [cells(piece[name]) if name in piece else blank for name in names]
            yield "\n".join(map(delimiter.join, zip(*columns, strict=True))) + "\n"


def _column_names(tables: Sequence[Table]) -> list[str]:
    return list(dict.fromkeys(name for table in tables for name in table))


def _pieces(table: Table) -> Iterator[Table]:
    """Return runs of rows, as plain Python values."""
    for start in range(0, len(next(iter(table.values()))), ROWS_AT_ONCE):
        yield Table(
            {name: _as_list(col[start : start + ROWS_AT_ONCE]) for name, col in table.items()}
        )


def _as_list(column: Sequence[object]) -> Sequence[object]:
    return column.tolist() if hasattr(column, "tolist") else column


def _or_none(value: object) -> object:
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _cell(value: object, needs_quotes: re.Pattern[str]) -> str:
    if isinstance(value, float):
        return float.__repr__(value) if math.isfinite(value) else ""
    if not isinstance(value, str):
        return "" if value is None else str(value).lower()
    if value.lstrip(" ").startswith(FORMULA_STARTS) and not NUMBER.fullmatch(value):
        value = "'" + value  # or a spreadsheet would run it
    if needs_quotes.search(value):
        return '"' + value.replace('"', '""') + '"'
    return value
