"""A table with one row an animal, as arrays in years, cm and kg."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.errors import InputError, input_error, problem
from hammer_cli.inputs.locate import stem
from hammer_cli.inputs.specimens import codes, roles
from hammer_cli.inputs.stock.plausibility import CONDITION, LONGEST
from hammer_cli.inputs.tables.cells import MOST_NAMED, for_document, numbers
from hammer_cli.inputs.tables.grid import Grid, Layout, grid_of, not_a_table, read_grid
from hammer_cli.inputs.tables.selection import Selection, listed
from hammer_cli.inputs.text import STDIN
from hammer_cli.limits import MAX_LIFESPAN, MAX_TABLE_ROWS, SCHEMA_VERSION
from hammer_cli.notices import Level, Notice, counted, texts_at
from hammer_cli.origin import Origin

MEASURES = ("age", "length", "mature", "weight", "litter")
SHORTEST = 10
"""In cm. A table whose longest animal is shorter is probably in metres."""
LARGEST = {"age": MAX_LIFESPAN, "length": 2500, "weight": 100_000, "litter": 10_000}


class ReadingOptions(NamedTuple):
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


def read_specimens(table: Any, reading: ReadingOptions) -> Specimens:
    """From a path, or from columns."""
    unused = [role for role, header in reading.selection.columns.items() if not header]
    named = {role: header for role, header in reading.selection.columns.items() if header}
    selection = reading.selection._replace(columns=named)
    grid, origin = _grid(table, selection)
    total, role_positions = len(grid.lines), roles.find_roles(grid, selection, unused)
    grid = selection.rows_of(grid, origin.log)
    if ignored := [
        name for i, name in enumerate(grid.header) if name and i not in role_positions.values()
    ]:
        advice = ""
        if absent := [
            role for role in (*MEASURES, "sex") if role not in (*role_positions, *unused)
        ]:
            advice = (
                f"If one of them gives {' or '.join(absent)}, name it with `--column ROLE=HEADER`."
            )
        origin.note(
            "", "columns-left-out", f"hammer does not use these columns: {listed(ignored)}.", advice
        )
    species = "species" in role_positions and codes.species_of(
        grid, role_positions["species"], selection, origin
    )
    kept = codes.rows_of_sex(grid, role_positions.get("sex"), reading.sex, selection, origin)
    columns = {
        role: v[kept] for role, v in _measures(grid, role_positions, reading, origin).items()
    }
    if reading.mature and "mature" not in role_positions:
        raise input_error(
            "--mature",
            "missing-column",
            f"hammer found no column for maturity in {grid.file}.",
            "Name the column with `--column mature=HEADER`.",
        )
    if "mature" in role_positions:
        animals = grid.only(np.flatnonzero(kept).tolist())
        columns["mature"] = codes.maturity_of(
            animals, role_positions["mature"], reading.mature, origin
        )
    columns["row"] = np.array(grid.lines, dtype=float)[kept]
    headers = {
        role: grid.header[role_positions[role]] for role in MEASURES if role in role_positions
    }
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
        "warnings": texts_at(Level.WARNING, (notice.about("") for notice in origin.log)),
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
    origin = Origin(id, id, document)
    for text in document["warnings"]:
        origin.warn(
            "",
            "recorded-warning",
            "The table earned a warning when hammer first read it.",
            "Check the original table.",
            str(text),
        )
    return Specimens(origin, columns, headers)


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
    raise not_a_table(table)


def _measures(
    grid: Grid, role_positions: Mapping[str, int], reading: ReadingOptions, origin: Origin
) -> dict[str, Array]:
    positions = {role: role_positions[role] for role in LARGEST if role in role_positions}
    cells = list(grid.columns)
    for position in positions.values():
        if unknown := {c for c in set(cells[position]) if c and codes.is_unknown(c)}:
            cells[position] = ["" if cell in unknown else cell for cell in cells[position]]
    read = numbers(grid._replace(columns=cells), list(positions.values()), origin.log)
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
            f"is not allowed, because it must be {'at least' if may_be_0 else 'above'} 0",
        )
        values *= roles.UNITS[role][unit] if unit else 1
        if unit or role not in ("length", "weight"):  # those get advice on their unit
            too_large = "is too large for any shark"
            problems += _faults(grid, positions[role], values > LARGEST[role], too_large)
    if problems:
        raise InputError(*problems)
    if "litter" in columns:
        columns["litter"][columns["litter"] == 0] = np.nan  # not pregnant
    _check_unstated_units(grid, positions, columns, units, origin)
    return columns


def _faults(grid: Grid, position: int, bad: Array, clause: str) -> list[Notice]:
    rows = np.flatnonzero(bad).tolist()
    header, cells = grid.header[position], grid.columns[position]
    advice = "Check the value and its unit. Leave the cell empty if the value is missing."
    problems = [
        problem(
            grid.place(row, header), "out-of-range", f"The value {cells[row]} {clause}.", advice
        )
        for row in rows[:MOST_NAMED]
    ]
    if len(rows) > MOST_NAMED:
        problems[-1] = problems[-1]._replace(
            detail=f"The same applies to {counted(len(rows) - MOST_NAMED, 'more row')}."
        )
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
            place, rest = (
                grid.place(row, grid.header[positions["length"]]),
                length[length < length[row] / 2],
            )
            if rest.size > 0.9 * (length > 0).sum() and SHORTEST <= rest.max() <= LONGEST:
                raise input_error(
                    place,
                    "length-outlier",
                    f"A length of {length[row]:g} cm is unlikely, because most animals are at "
                    f"most {rest.max():g} cm long.",
                    "Check this value for a typing error. If it is right, state the unit with "
                    "--length-unit.",
                )
            raise input_error(
                place,
                "length-unit",
                f"The table gives no unit of length, and the longest animal is {length[row]:g}, "
                "which is unlikely in cm.",
                f"Add `--length-unit {likely}`. If the lengths really are in cm, add "
                "`--length-unit cm`.",
            )
    condition = 1e5 * columns.get("weight", np.nan) / length**3
    assumed = not np.isnan(condition).all() and not (units["length"] and units["weight"])
    if assumed and not CONDITION[0] <= np.nanmedian(condition) <= CONDITION[1]:
        raise input_error(
            grid.file,
            "weight-unit",
            "The weights are implausible for these lengths if the units are "
            f"{units['weight'] or 'kg'} and {units['length'] or 'cm'}.",
            "State both units with --length-unit and --weight-unit.",
        )
    for role, usual in (("length", "cm"), ("weight", "kg")):
        if role in units and not units[role]:
            origin.note(
                grid.header[positions[role]],
                "unit-assumed",
                f"The header gives no unit, so hammer assumes {usual}.",
                f"To state another unit, add --{role}-unit.",
            )
