"""A species table, in any of its layouts, as one row a species with each trait's range."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.errors import input_error
from hammer_cli.inputs.locate import stem
from hammer_cli.inputs.species.checks import checked_ranges
from hammer_cli.inputs.species.faults import Faults
from hammer_cli.inputs.species.header_rows import HeaderSearch
from hammer_cli.inputs.species.long import is_long, read_long
from hammer_cli.inputs.species.names import NUMERIC
from hammer_cli.inputs.species.roles import EXPECTED
from hammer_cli.inputs.species.values import read_values
from hammer_cli.inputs.species.wide import OUTPUTS, free_name, read_wide
from hammer_cli.inputs.tables.cells import for_document
from hammer_cli.inputs.tables.grid import (
    Grid,
    Layout,
    NoHeader,
    grid_of,
    is_row_numbers,
    not_a_table,
    read_grid,
)
from hammer_cli.inputs.tables.selection import Selection, listed
from hammer_cli.limits import MAX_TABLE_ROWS, SCHEMA_VERSION
from hammer_cli.origin import Origin


class SpeciesTable(NamedTuple):
    origin: Origin
    columns: dict[str, Any]
    """Every column of the input: arrays for those that are read, text for the others."""
    low: dict[str, Array]
    high: dict[str, Array]
    """The ends of each trait's range. They are equal for a single value, and NaN for none."""
    faults: Faults


def read_species(
    table: Any, selection: Selection, *, skip_bad_rows: bool, needs_max_age: bool
) -> SpeciesTable:
    """From a path, or from columns."""
    search = HeaderSearch(selection)
    if isinstance(table, str | os.PathLike):
        origin = Origin(stem(os.fspath(table)), os.fspath(table))
        grid = _read_file(search, origin)
    elif hasattr(table, "items"):
        origin, grid = Origin("table", "table"), grid_of(table, "table")
    else:
        raise not_a_table(table)
    joined = [name for name in grid.header if name] in search.joined
    if joined:
        origin.log.note(
            grid.file,
            "header-rows-joined",
            "The table has two header rows, which hammer has joined.",
        )
    while len(grid.header) > 1 and is_row_numbers(grid):
        grid = grid.without(0)
    grid = selection.rows_of(grid, origin.log)
    if is_long(grid, selection):
        wide = read_long(grid, selection, needs_max_age, origin)
    else:
        wide = read_wide(grid, selection, needs_max_age, joined, origin)
    columns = read_values(wide.grid, wide.units, wide.faults, origin)
    return _checked(columns, wide.faults, skip_bad_rows, needs_max_age, origin)


def recorded_species(document: Mapping[str, Any], id: str) -> SpeciesTable:
    """From a run's record, whose columns already have their roles and are in years."""
    grid = grid_of(document["columns"], id)
    columns: dict[str, Any] = {}
    for name, cells in zip(grid.header, grid.columns, strict=True):
        # An older record may have a column whose name the results have since taken.
        key = free_name(name, grid.header) if name in OUTPUTS else name
        columns[key] = np.array(document["columns"][name], float) if name in NUMERIC else cells
    faults = Faults(grid, columns["species"])
    faults.problems = {int(row): str(text) for row, text in document.get("problems", {}).items()}
    if not all(0 <= row < len(grid.lines) for row in faults.problems):
        raise ValueError("a problem of a row that the table does not have")
    return _checked(
        columns, faults, skip_bad_rows=False, needs_max_age=False, origin=Origin(id, id)
    )


def _read_file(search: HeaderSearch, origin: Origin) -> Grid:
    try:
        return read_grid(origin.file, Layout(search, EXPECTED, MAX_TABLE_ROWS), origin)
    except NoHeader:
        if len(search.widest) < 2:
            raise
        raise input_error(
            origin.file,
            "no-header",
            f"hammer does not know the headers {listed(search.widest, 40)}. It needs {EXPECTED}.",
            "Name each column with `--column ROLE=HEADER`. For a long table, name the roles "
            "species, trait and value.",
        ) from None


def _checked(
    columns: dict[str, Any],
    faults: Faults,
    skip_bad_rows: bool,
    needs_max_age: bool,
    origin: Origin,
) -> SpeciesTable:
    low, high = checked_ranges(columns, faults, skip_bad_rows, needs_max_age, origin)
    plain = {
        name: for_document(column) if name in NUMERIC else list(column)
        for name, column in columns.items()
    }
    origin.document = {"schema": SCHEMA_VERSION, "kind": "species", "columns": plain}
    if faults.problems:
        origin.document["problems"] = {
            str(row): text for row, text in sorted(faults.problems.items())
        }
    return SpeciesTable(origin, columns, low, high, faults)
