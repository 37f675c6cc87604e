"""This module reads a table of species in any layout, and gives the range of each trait."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.inputs.species.checks import checked_ranges
from hammer_cli.inputs.species.faults import Faults
from hammer_cli.inputs.species.header_rows import HeaderSearch
from hammer_cli.inputs.species.long import is_long, read_long
from hammer_cli.inputs.species.names import NUMERIC, trait_of
from hammer_cli.inputs.species.roles import ask_for_unit
from hammer_cli.inputs.species.values import read_values
from hammer_cli.inputs.species.wide import OUTPUTS, WideTraits, free_name, read_wide
from hammer_cli.inputs.tables.cells import for_document
from hammer_cli.inputs.tables.grid import Layout, grid_of, is_row_numbers, open_table
from hammer_cli.inputs.tables.reading import Reading, read_or_ask
from hammer_cli.inputs.tables.selection import Selection
from hammer_cli.inputs.tables.vocabulary import PER_YEAR
from hammer_cli.limits import MAX_TABLE_ROWS, SCHEMA_VERSION
from hammer_cli.origin import Origin

EXPECTED = "the columns species, age_maturity, max_age, litter and interval"
USUAL_YEARS = {"age_maturity": (0.5, 60), "max_age": (3, 150), "interval": (0.2, 8)}


class SpeciesTable(NamedTuple):
    origin: Origin
    columns: dict[str, Any]
    """These are all columns of the input, as arrays if they are used and otherwise as text."""
    low: dict[str, Array]
    high: dict[str, Array]
    """The two ends of a range are equal for a single value, and NaN for a missing value."""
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
        _require_plausible_units(reading, wide, columns)
        skips = reading.selection.skip_bad_rows
        low, high = checked_ranges(columns, wide.faults, skips, needs_max_age, reading.log)
        return SpeciesTable(origin, columns, low, high, wide.faults)

    species, reading = read_or_ask(grid, selection, read, origin, lambda t: any(t.faults.usable()))
    origin.note("", "table-read", reading.summary())
    return _with_document(species)


def _require_plausible_units(
    reading: Reading, wide: WideTraits, columns: Mapping[str, Any]
) -> None:
    """Ask for the unit of a column that has none, if its median is implausible in years."""
    for role in (role for role in columns if role in NUMERIC and trait_of(role) in USUAL_YEARS):
        trait, values = trait_of(role), columns[role][columns[role] > 0]
        least, most = USUAL_YEARS[trait]
        has_unit = any(wide.units.get(role, wide.units.get(trait, "")))
        if values.size and not has_unit and (median := np.median(values)) > most:
            units = {
                unit: f"the median is then {median / per_year:.3g} years"
                for unit, per_year in reversed(PER_YEAR.items())
                if least <= median / per_year <= most or unit == "years"
            }
            message = f"The median of {trait} is {median:g}, which is unlikely in years."
            raise ask_for_unit(reading, trait, message, units)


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
