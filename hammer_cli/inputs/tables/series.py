"""A table with a year in one column and a series in each other."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.errors import InputError
from hammer_cli.inputs.tables.cells import for_document, is_missing, numbers
from hammer_cli.inputs.tables.grid import Grid, Layout, grid_of, is_row_numbers, read_grid
from hammer_cli.inputs.text import STDIN, fold, quote
from hammer_cli.inputs.yaml.nodes import Node
from hammer_cli.inputs.yaml.shapes import Either, ListOf, MapOf, Schema, Shape
from hammer_cli.limits import MAX_TREND_SERIES, MAX_TREND_YEARS
from hammer_cli.origin import Origin

YEAR_HEADERS = ("year", "years", "yr", "año", "ano", "année", "annee", "jahr")
YEAR = re.compile(r"\d{1,4}(?:[.,]0*)?")
# A column with such a word in its name would be fitted as if it were one more index.
ERROR_WORD = re.compile(
    r"\b(?:se|sd|cv|std ?err(?:or)?|standard (?:error|deviation)|[lu]c[il])\d*\b"
)
OTHER_WORD = re.compile(r"\b(?:error|lower|upper|total|sum|effort|hooks|sets|samples?)\d*\b|^n$")


class Raw(Shape):
    """Text exactly as typed; a blank stays blank."""

    expected = "text or a number"

    def read(self, node: Node, key: str, origin: Origin) -> Any:
        return None if node.value is None else self.content(node, key, str)

    def schema(self) -> Schema:
        return {"type": ["number", "string", "null"]}


TABLE = Either("a file's path, or columns as lists", text=Raw(), mapping=MapOf(ListOf(Raw())))


class Series(NamedTuple):
    file: str
    years: Array
    """Those that have a row, in order."""
    names: list[str]
    values: Array
    """Rows by series, with NaN for a gap."""

    def as_document(self) -> dict[str, list[Any]]:
        columns = map(for_document, self.values.T)
        return {"year": self.years.tolist(), **dict(zip(self.names, columns, strict=True))}


def read_series(given: Any, key: str, origin: Origin, errors: bool = False) -> Series:
    """From a path or from inline columns. `errors` says that it is a table of SEs."""
    if isinstance(given, str):
        path = given if given == STDIN else os.path.join(origin.folder, given)
        if (
            key in origin.places
            and origin.places[key].line
            and not os.path.exists(path.split("#")[0])
        ):
            raise origin.error(key, f"no such file: {path}; a path is relative to this file")
        layout = Layout(
            _find_header, "year, then the name of each series", MAX_TREND_YEARS, "years"
        )
        grid = read_grid(path, layout, origin)
    else:
        grid = grid_of(given, origin.say(key, "").removesuffix(": "))
    grid, years = _take_years(grid)
    grid = _without_remarks(grid, origin)
    _check_names(grid)
    if not errors:
        _check_abundance(grid, origin)
    values = np.column_stack(numbers(grid, range(len(grid.header)), origin.warnings))
    problems = [
        grid.say(row, grid.header[i], f"{values[row, i]:g} is negative; leave a gap empty")
        for row, i in np.argwhere(values < 0).tolist()
    ]
    if problems:
        raise InputError(*problems)
    order = np.argsort(years)
    return Series(grid.file, years[order], grid.header, values[order])


def _is_year_header(cell: str) -> bool:
    return fold(cell) in YEAR_HEADERS


def _find_header(rows: Sequence[Sequence[str]]) -> int | None:
    """The row with a cell called year, or else the row above the first that starts with one."""
    filled = [(i, [cell.strip() for cell in row if cell.strip()]) for i, row in enumerate(rows)]
    filled = [(i, cells) for i, cells in filled if cells]
    for i, cells in filled:
        if len(cells) > 1 and any(map(_is_year_header, cells)):
            return i
    for position, (_, cells) in enumerate(filled):
        if len(cells) > 1 and YEAR.fullmatch(cells[0]):
            return filled[position - 1][0] if position else None
    return None


def _take_years(grid: Grid) -> tuple[Grid, Array]:
    named = [i for i, name in enumerate(grid.header) if _is_year_header(name)]
    if len(grid.header) > 2 and is_row_numbers(grid):
        years_follow = all(re.fullmatch(r"[12]\d{3}", cell) for cell in grid.columns[1])
        if named or (years_follow and grid.columns[0][0] in ("0", "1")):
            return _take_years(grid.without(0))
    if len(named) > 1:
        raise InputError(f"{grid.file}: has two columns of years; give one table a file")
    position = named[0] if named else 0
    seen: dict[int, int] = {}
    problems = []
    for row, cell in enumerate(grid.columns[position]):
        if not YEAR.fullmatch(cell) or re.fullmatch(r"\d[.,]000", cell):
            problems.append(grid.say(row, "year", f"must be a whole year, not {quote(cell)}"))
        elif (year := int(re.split("[.,]", cell)[0])) in seen:
            message = f"{year} is repeated; give one row a year, and one column a series"
            problems.append(grid.say(row, "year", message))
        else:
            seen[year] = row
    if problems:
        raise InputError(*problems)
    listed = list(seen)
    if min(listed) < 1000:
        # Such numbers may be counts, or years such as 98, 99, 00 that would sort wrongly.
        dated = any(all(re.fullmatch(r"(19|20)\d\d", c) for c in cells) for cells in grid.columns)
        if listed != sorted(listed) or (dated and not named):
            message = "write years with four digits, in a column named year"
            raise InputError(
                f"{grid.file}: the column {grid.header[position]!r} is unclear; {message}"
            )
    if max(seen) - min(seen) >= MAX_TREND_YEARS:
        span = f"runs from {min(seen)} to {max(seen)}"
        raise InputError(f"{grid.file}: {span}, past the limit of {MAX_TREND_YEARS} years")
    return grid.without(position), np.array(listed)


def _without_remarks(grid: Grid, origin: Origin) -> Grid:
    """Leave out a column of words with not one digit in it."""
    remarks = [
        i
        for i, cells in enumerate(grid.columns)
        if any(c[:1].isalpha() and not is_missing(c) for c in cells)
        and not re.search(r"\d", "".join(cells))
    ]
    for i in remarks:
        origin.warnings.append(
            f"{grid.file}: the column {grid.header[i]!r} is text, so is not used"
        )
    return grid.without(*remarks)


def _check_names(grid: Grid) -> None:
    if len(grid.header) > MAX_TREND_SERIES:
        raise InputError(f"{grid.file}: has more than the limit of {MAX_TREND_SERIES} series")
    if not grid.header:
        raise InputError(f"{grid.file}: has years but no series")
    for name in grid.header:
        if not name or grid.header.count(name) > 1:
            problem = f"two series named {name!r}" if name else "a series with no name"
            raise InputError(f"{grid.file}: has {problem}")


def _check_abundance(grid: Grid, origin: Origin) -> None:
    """Refuse a column that is plainly an error, and warn of one that may be no index."""
    spelt = [" ".join(re.findall(r"[^\W_]+", name.lower())) for name in grid.header]
    for name, words in zip(grid.header, spelt, strict=True):
        rest = " ".join(ERROR_WORD.sub("", words).split())
        message = f"{grid.file}: each column is fitted as a series, but {name!r} looks like"
        if rest != words and rest in ("", *spelt):  # US_SE alone may be the south-east
            raise InputError(f"{message} an error. SEs go in a table of their own")
        if rest != words or (len(spelt) > 1 and OTHER_WORD.search(words)):
            origin.warnings.append(f"{message} an error, a total or an effort; if so, remove it")
