"""How a user points at a table's columns and rows: `--column`, `--where` and `--series`."""

from __future__ import annotations

import json
import re
import shlex
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple, TypeAlias

from hammer_cli.errors import input_error, suggest
from hammer_cli.inputs.numbers import NUMBER
from hammer_cli.inputs.tables.grid import Grid
from hammer_cli.inputs.tables.headers import parse_header, words_of
from hammer_cli.inputs.text import first_few, fold, quote
from hammer_cli.notices import Log

Pairs: TypeAlias = Mapping[str, object] | Iterable[str] | str | None
"""A dict, or text such as "value=cpue" as the flags take it."""

MOST_LISTED = 12


class Selection(NamedTuple):
    columns: Mapping[str, str] = {}
    """The header of each role that the user has named."""
    where: Mapping[str, Sequence[str]] = {}
    """For some headers, the values of the rows to keep. A row must have one of each header's."""
    series: Sequence[str] = ()
    in_file: bool = False
    """Whether advice should be spelt as a file's keys too."""

    def record(self) -> dict[str, object]:
        """Those of the three that were given, as plain data."""
        given = {
            "columns": dict(self.columns),
            "where": {header: list(values) for header, values in self.where.items()},
            "series": list(self.series),
        }
        return {key: value for key, value in given.items() if value}

    def advice(self, flag: str, name: str, value: str = "") -> str:
        """What to type: `advice("column", "value", "cpue")`, or `advice("series", "north")`."""
        typed = f"`--{flag} {shlex.quote(name if flag == 'series' else f'{name}={value}')}`"
        if not self.in_file:
            return typed
        if flag == "series":
            return f"{typed} (in the file, series: [{_as_yaml(name)}])"
        key = "columns" if flag == "column" else flag
        return f"{typed} (in the file, {key}: {{{_as_yaml(name)}: {_as_yaml(value)}}})"

    def header_row(self, rows: Sequence[Sequence[str]]) -> int | None:
        """The first row that has every header that the user has named, if any are named."""
        wanted = {parse_header(name).name for name in (*self.columns.values(), *self.where)}
        if not wanted:
            return None
        for i, row in enumerate(rows):
            filled = [cell for cell in row if cell.strip()]
            if len(filled) > 1 and wanted <= {parse_header(cell).name for cell in filled}:
                return i
        return None

    def positions(self, grid: Grid) -> dict[str, int]:
        """The column of each role that the user has named."""
        positions = {
            role: find_column(grid, header, f"--column {role}")
            for role, header in self.columns.items()
        }
        for role, position in positions.items():
            first = next(other for other in positions if positions[other] == position)
            if first != role:
                raise input_error(
                    grid.file,
                    "role-conflict",
                    f"--column gives the column {quote(grid.header[position])} two roles, {first} "
                    f"and {role}.",
                    "Give each column one role.",
                )
        return positions

    def rows_of(self, grid: Grid, log: Log) -> Grid:
        """The rows that `where` keeps. A note says how many they are."""
        total = len(grid.lines)
        for header, values in self.where.items():
            cells = grid.columns[find_column(grid, header, "--where")]
            keys = {cell: cell_key(cell) for cell in dict.fromkeys(cells)}
            for value in values:
                if cell_key(value) not in keys.values():
                    raise input_error(
                        grid.file,
                        "no-such-value",
                        f"No row has the value {quote(value)} in the column {quote(header)}.",
                        f"Give --where one of these values: {listed(keys)}.",
                    )
            wanted = set(map(cell_key, values))
            grid = grid.only([row for row, cell in enumerate(cells) if keys[cell] in wanted])
        if self.where:
            kept = " and ".join(f"{k} is {' or '.join(v)}" for k, v in self.where.items())
            log.note(
                grid.file,
                "rows-selected",
                f"hammer uses {len(grid.lines):,} of {total:,} rows, in which {kept}.",
            )
        return grid


def selection_of(
    roles: Collection[str],
    columns: Pairs = None,
    where: Pairs = None,
    series: str | Iterable[str] | None = None,
) -> Selection:
    """From flags or keywords, checked against the roles that this kind of table has."""
    named = {}
    for role, headers in _pairs(columns, "--column", "ROLE=HEADER").items():
        if fold(role) not in roles:
            raise input_error(
                "--column",
                "unknown-name",
                f"This kind of table has no role named {quote(role)}.",
                suggest(role, roles),
            )
        if len(headers) > 1 or fold(role) in named:
            raise input_error(
                "--column",
                "role-conflict",
                f"The role {fold(role)} is given twice.",
                "Name one column for each role.",
            )
        named[fold(role)] = headers[0]
    names = [series] if isinstance(series, str) else list(map(str, series or ()))
    return Selection(named, _pairs(where, "--where", "HEADER=VALUE"), names)


def find_column(grid: Grid, header: str, flag: str) -> int:
    """By its exact header; or else by its words; or else by its words without the unit."""
    for key in (str.strip, words_of, lambda text: parse_header(text).name):
        matches = [i for i, name in enumerate(grid.header) if key(name) == key(header)]
        if len(matches) == 1:
            return matches[0]
        if matches:
            names = listed(grid.header[i] for i in matches)
            raise input_error(
                grid.file,
                "ambiguous-header",
                f"{flag} names {quote(header)}, which matches several columns: {names}.",
                "Give the exact header, or rename one of the columns.",
            )
    raise input_error(
        grid.file,
        "no-such-column",
        f"{flag} names {quote(header)}, but the table has no such column.",
        f"Use one of these headers: {listed(grid.header, 40)}.",
    )


def cell_key(cell: str) -> str | float:
    """What makes two cells the same: `2` is `2.0`, and `Fictus_shark` is `fictus shark`."""
    text = cell.strip()
    return (
        float(text) if NUMBER.fullmatch(text) else " ".join(text.lower().replace("_", " ").split())
    )


def listed(names: Iterable[str], most: int = MOST_LISTED) -> str:
    """Users' names for a message, without letting a long list fill the screen."""
    return first_few(list(names), most, quote)


def _pairs(given: Pairs, flag: str, form: str) -> dict[str, list[str]]:
    if isinstance(given, Mapping):
        return {
            str(key): list(map(str, value)) if isinstance(value, list | tuple) else [str(value)]
            for key, value in given.items()
        }
    pairs: dict[str, list[str]] = {}
    for text in [given] if isinstance(given, str) else given or ():
        key, equals, value = str(text).partition("=")
        if not equals or not key.strip():
            raise input_error(
                flag,
                "bad-setting",
                f"hammer cannot read {quote(str(text))}.",
                f"Write it as {form}.",
            )
        pairs.setdefault(key.strip(), []).append(value.strip())
    return pairs


def _as_yaml(text: str) -> str:
    return text if re.fullmatch(r"\w[\w .-]*", text) else json.dumps(text, ensure_ascii=False)
