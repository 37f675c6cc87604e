"""Several tables of abundance, read as the series of one region."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import Any

import numpy as np

from hammer_cli.inputs.locate import stem
from hammer_cli.inputs.series.error_columns import flags_for_no_errors
from hammer_cli.inputs.series.format import ROLES
from hammer_cli.inputs.series.plan import TablePurpose
from hammer_cli.inputs.series.read import Series, open_series, series_of
from hammer_cli.inputs.tables.grid import Grid, split_sheet
from hammer_cli.inputs.tables.selection import (
    KEYWORDS,
    Selection,
    listed,
    matching_columns,
    selection_of,
)
from hammer_cli.inputs.tables.vocabulary import cell_key
from hammer_cli.inputs.text import quote
from hammer_cli.limits import MAX_TREND_SERIES, MAX_TREND_YEARS
from hammer_cli.origin import Origin


def read_several(
    paths: Sequence[str], key: str, keys: Mapping[str, Any], purpose: TablePurpose, origin: Origin
) -> Series:
    """Read each table with the settings that concern the table, and join the series."""
    if repeated := [path for path, count in Counter(paths).items() if count > 1]:
        message = f"The table {quote(repeated[0])} is given twice."
        raise origin.error(key, "series-repeats", message, "Give each table once.")
    selection = selection_of(ROLES, *(keys.get(name) for name in KEYWORDS))
    # A range that suits one table could cut another table short, so none is offered.
    grids = [
        open_series(path, f"{key}.{i}", selection, origin)._replace(offers_ranges=False)
        for i, path in enumerate(paths)
    ]
    tables = [
        series_of(grid._replace(file=_file(grid, path)), own, purpose, origin, is_file=True)
        for path, grid, own in zip(paths, grids, _selections(selection, grids), strict=True)
    ]
    for (path, table), (other_path, other) in combinations(zip(paths, tables, strict=True), 2):
        if _are_copies(table, other):
            message = f"The tables {quote(path)} and {quote(other_path)} have the same data."
            raise origin.error(key, "series-repeats", message, "Give each table once.")
    years = np.unique(np.concatenate([table.years for table in tables]))
    names = _names(paths, tables)
    if len(names) > MAX_TREND_SERIES or np.ptp(years) >= MAX_TREND_YEARS:
        message = (
            f"The tables have {len(names):,} series from {years[0]} to {years[-1]}, but the limit "
            f"is {MAX_TREND_SERIES} series and {MAX_TREND_YEARS} years."
        )
        raise origin.error(key, "too-large", message, "Check the years, or give fewer tables.")
    if len(set(names)) < len(names):
        message = f"Two series would have the name {quote(max(names, key=names.count))}."
        raise origin.error(key, "name-taken", message, "Rename one of the series.")
    _require_errors_in_all_or_none(paths, tables, selection, key, origin)
    values, errors = np.full((2, years.size, len(names)), np.nan)
    first = 0
    for table in tables:
        cells = np.searchsorted(years, table.years), slice(first, first + len(table.names))
        values[cells] = table.values
        errors[cells] = np.nan if table.errors is None else table.errors
        first += len(table.names)
    summary = " ".join(
        f"{title}: {reading.summary()}"
        for title, reading in zip(_titles(paths), origin.readings[-len(paths) :], strict=True)
    )
    return Series(
        ", ".join(table.file for table in tables),
        years,
        names,
        values,
        None if np.isnan(errors).all() else errors,
        selection.record() | {"summary": summary},
    )


def _require_errors_in_all_or_none(
    paths: Sequence[str], tables: Sequence[Series], selection: Selection, key: str, origin: Origin
) -> None:
    """Ask about tables without errors, which would outweigh the tables with errors."""
    lacking = [path for path, table in zip(paths, tables, strict=True) if table.errors is None]
    if 0 < len(lacking) < len(paths):
        having = [path for path in paths if path not in lacking]
        message = (
            f"hammer reads a CV or a standard error in {listed(having)}, but none in "
            f"{listed(lacking)}. A series without errors would get much more weight."
        )
        flags = flags_for_no_errors(selection.columns)
        advice = f"Give errors in every table, or use `{flags}` to fit all series without errors."
        raise origin.error(key, "errors-in-some-tables", message, advice)


def _are_copies(table: Series, other: Series) -> bool:
    return np.array_equal(table.years, other.years) and np.array_equal(
        table.values, other.values, equal_nan=True
    )


def _file(grid: Grid, path: str) -> str:
    sheet = split_sheet(path)[1]
    return f"{grid.file}#{sheet}" if sheet else grid.file


def _selections(selection: Selection, grids: Sequence[Grid]) -> list[Selection]:
    """Give each table the settings that match it. A setting that matches none goes to all."""

    def applies(name: str, grid: Grid, in_cells: bool = False) -> bool:
        def has(table: Grid) -> bool:
            cells = (cell for column in table.columns for cell in set(column)) if in_cells else ()
            return bool(matching_columns(table, name)) or cell_key(name) in map(cell_key, cells)

        return has(grid) or not any(map(has, grids))

    return [
        selection._replace(
            columns={role: h for role, h in selection.columns.items() if not h or applies(h, grid)},
            where={h: values for h, values in selection.where.items() if applies(h, grid)},
            series=[name for name in selection.series if applies(name, grid, in_cells=True)],
        )
        for grid in grids
    ]


def _titles(paths: Sequence[str]) -> list[str]:
    """Name each table by its sheet or its file, or by its whole path if those names repeat."""
    short = [split_sheet(path)[1] or stem(path) for path in paths]
    return short if len(set(short)) == len(short) else list(paths)


def _names(paths: Sequence[str], tables: Sequence[Series]) -> list[str]:
    counts = Counter(name for table in tables for name in table.names)
    names = []
    for title, table in zip(_titles(paths), tables, strict=True):
        for name in table.names:
            with_title = title if len(table.names) == 1 else f"{title} {name}"
            names.append(with_title if counts[name] > 1 else name)
    return names
