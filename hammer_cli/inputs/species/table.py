"""The reader of a table of species in any layout, which gives the range of each trait."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.inputs.species.checks import checked_ranges
from hammer_cli.inputs.species.faults import Faults
from hammer_cli.inputs.species.header_rows import HeaderSearch
from hammer_cli.inputs.species.long import is_long, read_long
from hammer_cli.inputs.species.names import NUMERIC
from hammer_cli.inputs.species.units import require_plausible_units
from hammer_cli.inputs.species.values import read_values
from hammer_cli.inputs.species.wide import OUTPUTS, free_name, read_wide
from hammer_cli.inputs.tables.cells import for_document
from hammer_cli.inputs.tables.grid import Layout, grid_of, is_row_numbers, open_table
from hammer_cli.inputs.tables.reading import Reading, read_or_ask
from hammer_cli.inputs.tables.selection import Selection
from hammer_cli.limits import MAX_TABLE_ROWS, SCHEMA_VERSION
from hammer_cli.origin import Origin

EXPECTED = "the columns species, age_maturity, max_age, litter and interval"


class SpeciesTable(NamedTuple):
    origin: Origin
    columns: dict[str, Any]
    """All columns of the input, as arrays if they are used and otherwise as text."""
    low: dict[str, Array]
    high: dict[str, Array]
    """The high end of each trait: equal to `low` for a single value, and NaN for a missing one."""
    faults: Faults


def read_species(table: Any, selection: Selection, needs_max_age: bool) -> SpeciesTable:
    """Read a path, or a dict of columns."""
    search = HeaderSearch(selection)
    grid, origin = open_table(table, Layout(search, EXPECTED, MAX_TABLE_ROWS))
    if joined := [name for name in grid.header if name] in search.joined:
        origin.note(
            "", "header-rows-joined", "The table has two header rows, which hammer has joined."
        )
    while len(grid.header) > 1 and is_row_numbers(grid):
        grid = grid.without(0)

    def read(reading: Reading) -> SpeciesTable:
        if is_long(reading.grid, reading.selection):
            wide = read_long(reading, needs_max_age)
        else:
            wide = read_wide(reading, needs_max_age, joined)
        columns: dict[str, Any] = read_values(wide.grid, wide.units, wide.faults, reading.log)
        require_plausible_units(reading, wide.units, columns)
        skips = reading.selection.skip_bad_rows
        low, high = checked_ranges(columns, wide.faults, skips, needs_max_age, reading.log)
        return SpeciesTable(origin, columns, low, high, wide.faults)

    species, reading = read_or_ask(grid, selection, read, origin, lambda t: any(t.faults.usable()))
    origin.note("", "table-read", reading.summary())
    return _with_document(species)


def recorded_species(document: Mapping[str, Any], id: str) -> SpeciesTable:
    """Read the record of a run, whose columns already have their roles and are in years."""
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
    origin = Origin(id, id)
    low, high = checked_ranges(columns, faults, False, False, origin.log)
    return _with_document(SpeciesTable(origin, columns, low, high, faults))


def _with_document(table: SpeciesTable) -> SpeciesTable:
    plain = {n: for_document(c) if n in NUMERIC else list(c) for n, c in table.columns.items()}
    table.origin.document = {"schema": SCHEMA_VERSION, "kind": "species", "columns": plain}
    if problems := sorted(table.faults.problems.items()):
        table.origin.document["problems"] = {str(row): text for row, text in problems}
    return table
