"""A table with one row an animal, as arrays in years, cm and kg."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.errors import InputError
from hammer_cli.inputs.locate import stem
from hammer_cli.inputs.specimens import codes, roles
from hammer_cli.inputs.stock.plausibility import CONDITION, LONGEST
from hammer_cli.inputs.tables.cells import MOST_NAMED, for_document, numbers
from hammer_cli.inputs.tables.grid import Grid, Layout, grid_of, read_grid
from hammer_cli.inputs.tables.selection import Selection, listed
from hammer_cli.inputs.text import STDIN
from hammer_cli.limits import MAX_LIFESPAN, MAX_TABLE_ROWS, SCHEMA_VERSION
from hammer_cli.origin import Origin

MEASURES = ("age", "length", "mature", "weight", "litter")
SHORTEST = 10
"""In cm. A table whose longest animal is shorter is probably in metres."""
LARGEST = {"age": MAX_LIFESPAN, "length": 2500, "weight": 100_000, "litter": 10_000}


class Instructions(NamedTuple):
    """What the user says of a table."""

    selection: Selection
    sex: str
    mature: Sequence[str]
    units: Mapping[str, str | None]


class Specimens(NamedTuple):
    origin: Origin
    columns: dict[str, Array]
    """Each measure that the table has, with NaN where it is missing; and each animal's `row`."""
    headers: dict[str, str]
    """What the table calls each."""


def read_specimens(table: Any, reading: Instructions) -> Specimens:
    """From a path, or from columns."""
    unused = [role for role, header in reading.selection.columns.items() if not header]
    named = {role: header for role, header in reading.selection.columns.items() if header}
    selection = reading.selection._replace(columns=named)
    grid, origin = _grid(table, selection)
    total, found = len(grid.lines), roles.find_roles(grid, selection, unused)
    grid = selection.rows_of(grid, origin.notes)
    if ignored := [name for i, name in enumerate(grid.header) if name and i not in found.values()]:
        message = f"these columns are not fitted: {listed(ignored)}"
        if absent := [role for role in (*MEASURES, "sex") if role not in (*found, *unused)]:
            message += f". If one holds {' or '.join(absent)}, name it with --column ROLE=HEADER"
        origin.notes.append(origin.say("", message))
    species = "species" in found and codes.species_of(grid, found["species"], selection, origin)
    kept = codes.rows_of_sex(grid, found.get("sex"), reading.sex, selection, origin)
    columns = {role: v[kept] for role, v in _measures(grid, found, reading, origin).items()}
    if reading.mature and "mature" not in found:
        raise InputError(f"--mature: {grid.file} has no maturity; name it: --column mature=HEADER")
    if "mature" in found:
        animals = grid.only(np.flatnonzero(kept).tolist())
        columns["mature"] = codes.maturity_of(animals, found["mature"], reading.mature, origin)
    columns["row"] = np.array(grid.lines, dtype=float)[kept]
    headers = {role: grid.header[found[role]] for role in MEASURES if role in found}
    if not isinstance(table, str | os.PathLike) or os.fspath(table) == STDIN:
        name = "a table of specimens"
    else:
        name = origin.id + os.path.splitext(os.fspath(table))[1]
    which = [f"{header} {' or '.join(values)}" for header, values in selection.where.items()]
    which += ["both sexes" if reading.sex == codes.BOTH else f"{reading.sex}s"]
    origin.document = {
        "schema": SCHEMA_VERSION,
        "kind": "specimens",
        **({"species": species} if species else {}),
        "source": f"{name}, {kept.sum():,} of {total:,} rows ({', '.join(which)})",
        "headers": headers,
        "warnings": origin.unplaced_warnings(),
        "columns": {role: for_document(values) for role, values in columns.items()},
    }
    return Specimens(origin, columns, headers)


def recorded_specimens(document: dict[str, Any], id: str) -> Specimens:
    """From a run's record, whose rows are chosen and whose units are settled."""
    columns = {str(role): np.array(cells, float) for role, cells in document["columns"].items()}
    headers = {str(role): str(header) for role, header in document["headers"].items()}
    if {v.shape for v in columns.values()} != {(columns["row"].size,)} or "source" not in document:
        raise ValueError("columns of different lengths")
    if {*headers, "row"} != set(columns) or not set(headers) <= set(MEASURES):
        raise ValueError("columns that are not measures")
    warnings = [f"{id}: {warning}" for warning in document["warnings"]]
    return Specimens(Origin(id, id, document, warnings=warnings), columns, headers)


def _grid(table: Any, selection: Selection) -> tuple[Grid, Origin]:
    if isinstance(table, str | os.PathLike):
        path = os.fspath(table)
        origin = Origin(stem(path), path)
        expected = f"{roles.EXPECTED}, or their headers as --column ROLE=HEADER"
        layout = Layout(partial(roles.header_row, selection=selection), expected, MAX_TABLE_ROWS)
        grid = read_grid(path, layout, origin)
        origin.file = grid.file
        return grid, origin
    if hasattr(table, "items"):
        return grid_of(table, "table"), Origin("table", "table")
    raise InputError(f"expected a path or a mapping of columns, not {type(table).__name__}")


def _measures(
    grid: Grid, found: Mapping[str, int], reading: Instructions, origin: Origin
) -> dict[str, Array]:
    positions = {role: found[role] for role in LARGEST if role in found}
    cells = list(grid.columns)
    for position in positions.values():
        if unknown := {c for c in set(cells[position]) if c and codes.is_unknown(c)}:
            cells[position] = ["" if cell in unknown else cell for cell in cells[position]]
    read = numbers(grid._replace(columns=cells), list(positions.values()), origin.warnings)
    columns, problems = dict(zip(positions, read, strict=True)), []
    units = {
        role: roles.unit_of(grid, role, positions[role], reading.units.get(role))
        for role in roles.UNITS
        if role in positions
    }
    for role, values in columns.items():
        unit = units.get(role)
        may_be_0 = role in ("age", "litter")
        problems += _faults(
            grid,
            positions[role],
            values < 0 if may_be_0 else values <= 0,
            f"must be {'at least' if may_be_0 else 'above'} 0; leave a missing value blank",
        )
        values *= roles.UNITS[role][unit] if unit else 1
        if unit or role not in ("length", "weight"):  # those get advice on their unit
            too_large = "is too large for any shark; check the unit, or leave it blank if missing"
            problems += _faults(grid, positions[role], values > LARGEST[role], too_large)
    if problems:
        raise InputError(*problems)
    if "litter" in columns:
        columns["litter"][columns["litter"] == 0] = np.nan  # not pregnant
    _check_unstated_units(grid, positions, columns, units, origin)
    return columns


def _faults(grid: Grid, position: int, bad: Array, message: str) -> list[str]:
    rows = np.flatnonzero(bad).tolist()
    header, cells = grid.header[position], grid.columns[position]
    problems = [grid.say(row, header, f"{cells[row]} {message}") for row in rows[:MOST_NAMED]]
    if len(rows) > MOST_NAMED:
        problems[-1] += f". So it is on {len(rows) - MOST_NAMED:,} more rows"
    return problems


def _check_unstated_units(
    grid: Grid,
    positions: Mapping[str, int],
    columns: Mapping[str, Array],
    units: Mapping[str, str | None],
    origin: Origin,
) -> None:
    """cm and kg are assumed, unless the values could not be a shark's in those."""
    length = columns.get("length", np.array([np.nan]))
    if not np.isnan(length).all() and not units["length"]:
        row = int(np.nanargmax(length))
        if not SHORTEST <= length[row] <= LONGEST:
            likely = "mm" if length[row] > LONGEST else "m"
            message = (
                f"the longest animal is {length[row]:g}, which is unlikely in cm, and no unit is "
                f"given; add --length-unit {likely}, or --length-unit cm if that is right"
            )
            rest = length[length < length[row] / 2]
            if rest.size > 0.9 * (length > 0).sum() and SHORTEST <= rest.max() <= LONGEST:
                message = (
                    f"{length[row]:g} is unlikely in cm, and most animals are {rest.max():g} "
                    "or less; check for a slip, and if there is none give --length-unit"
                )
            raise InputError(grid.say(row, grid.header[positions["length"]], message))
    condition = 1e5 * columns.get("weight", np.nan) / length**3
    assumed = not np.isnan(condition).all() and not (units["length"] and units["weight"])
    if assumed and not CONDITION[0] <= np.nanmedian(condition) <= CONDITION[1]:
        raise InputError(
            f"{grid.file}: the weights do not suit the lengths as {units['weight'] or 'kg'} "
            f"and {units['length'] or 'cm'}; give both --length-unit and --weight-unit"
        )
    for role, usual in (("length", "cm"), ("weight", "kg")):
        if role in units and not units[role]:
            message = f"has no unit, so is taken to be in {usual}; --{role}-unit gives another"
            origin.notes.append(origin.say(grid.header[positions[role]], message))
