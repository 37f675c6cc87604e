"""A species table: one row a species, each trait a value or a range."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from hammer_cli.age.species import TRAITS
from hammer_cli.core.arrays import Array
from hammer_cli.errors import InputError, suggest
from hammer_cli.inputs.locate import stem
from hammer_cli.inputs.tables.cells import for_document, is_missing, numbers
from hammer_cli.inputs.tables.grid import Grid, Layout, grid_of, is_row_numbers, read_grid
from hammer_cli.inputs.text import fold
from hammer_cli.limits import MAX_LIFESPAN, MAX_TABLE_ROWS, SCHEMA_VERSION
from hammer_cli.origin import Origin

NUMERIC = [f"{name}{end}" for name in TRAITS for end in ("", "_min", "_max")]
KNOWN = {name.replace("_", ""): name for name in ("species", *NUMERIC)}
KNOWN |= {"ageatmaturity": "age_maturity", "maximumage": "max_age", "littersize": "litter"}
KNOWN |= {"breedinginterval": "interval", "naturalmortality": "m"}
UNIT = re.compile(r"[(\[](pups|(per |1?/)?(years?|yrs?|y)(\^?-1|\u207b\u00b9)?)[)\]]$")
OUTPUTS = ("m_used", "rmax", "rmax_no_juvenile_mortality", "lcl", "ucl")
MOST = {"age_maturity": MAX_LIFESPAN, "max_age": MAX_LIFESPAN, "survival_to_maturity": 1}
# Legal values past these are probably in another unit.
LIKELY = {
    "interval": (5, "years"),
    "age_maturity": (160, "years"),
    "litter": (400, "pups a litter"),
    "m": (3, "deaths per year"),
}
EXPECTED = "the columns species, age_maturity, max_age, litter and interval"


class SpeciesTable(NamedTuple):
    origin: Origin
    grid: Grid
    columns: dict[str, Any]
    """Every column of the input: arrays for those that are read, text for the others."""
    low: dict[str, Array]
    high: dict[str, Array]
    """The ends of each trait's range. They are equal for a single value, and NaN for none."""

    def problems(self, rows: Array, key: str, message: str) -> Iterator[str]:
        for row in np.flatnonzero(rows).tolist():
            yield self.grid.say(row, f"{self.columns['species'][row]}, {key}".lstrip(", "), message)


def read_species(table: Any, id: str = "table") -> SpeciesTable:
    """From a path, or from columns."""
    if isinstance(table, str | os.PathLike):
        origin = Origin(stem(os.fspath(table)), os.fspath(table))
        grid = read_grid(origin.file, Layout(_find_header, EXPECTED, MAX_TABLE_ROWS), origin)
    elif hasattr(table, "items"):
        origin, grid = Origin(id, id), grid_of(table, id)
    else:
        raise InputError(f"expected a path or a mapping of columns, not {type(table).__name__}")
    grid = _with_known_names(grid, origin)
    columns: dict[str, Any] = dict(zip(grid.header, grid.columns, strict=True))
    positions = [i for i, name in enumerate(grid.header) if name in NUMERIC]
    values = numbers(
        grid,
        positions,
        origin.warnings,
        lambda row, i: f"{columns['species'][row]}, {grid.header[i]}",
    )
    columns.update((grid.header[i], column) for i, column in zip(positions, values, strict=True))
    species = SpeciesTable(origin, grid, columns, {}, {})
    if problems := list(_read_ranges(species)) or list(_row_problems(species)):
        raise InputError(*problems)
    for name, (most, unit) in LIKELY.items():
        unlikely = species.problems(species.low[name] > most, name, f"is high for {unit}")
        origin.warnings.extend(list(unlikely)[:5])
    plain = {
        name: for_document(column) if name in NUMERIC else list(column)
        for name, column in columns.items()
    }
    origin.document = {"schema": SCHEMA_VERSION, "kind": "species", "columns": plain}
    return species


def _known(header: str) -> str | None:
    plain = UNIT.sub("", header.lower())
    return KNOWN.get(fold(plain).replace("_", ""))


def _find_header(rows: Sequence[Sequence[str]]) -> int | None:
    counts = [sum(_known(cell.strip()) is not None for cell in row[:1000]) for row in rows]
    return counts.index(max(counts)) if max(counts, default=0) > 1 else None


def _with_known_names(grid: Grid, origin: Origin) -> Grid:
    while len(grid.header) > 1 and is_row_numbers(grid):
        grid = grid.without(0)
    header = [_known(name) or name for name in grid.header]
    if "species" not in header and not header[0]:
        header[0] = "species"  # as row names
    others = [name for name in header if name not in KNOWN.values()]
    _require_columns(("species", "age_maturity"), header, grid.file)
    if not {"alpha_hat", "alpha_hat_min"} & set(header):
        _require_columns(("litter", "interval"), header, grid.file)
    for i, name in enumerate(header):
        if not name or header.count(name) > 1:
            problem = f"two columns named {name}" if name else f"no name for column {i + 1}"
            raise InputError(f"{grid.file}: has {problem}")
        if name in OUTPUTS:
            while header[i] in header[:i] + header[i + 1 :] or header[i] in OUTPUTS:
                header[i] += "_input"
            origin.warn(name, f"is also a column of the results, so is kept as {header[i]}")
        elif name in others:
            absent = [known for known in NUMERIC if known not in header]
            starts = [known for known in absent if fold(name).startswith(f"{known}_")]
            hint = suggest(name, absent) if not starts else f"did you mean {starts[-1]!r}?"
            hint = f"; {hint}" if hint.startswith("did") else ""
            tell = origin.warnings if hint else origin.notes
            tell.append(f"{grid.file}: the column {name!r} is copied but not used{hint}")
    return grid._replace(header=header)


def _require_columns(names: Sequence[str], header: list[str], file: str) -> None:
    others = ", ".join(name for name in header if name not in KNOWN.values())
    for name in names:
        if name not in header and f"{name}_min" not in header:
            found = f"; it has {others}" if others else ""
            raise InputError(f"{file}: has no column {name}{found}; expected {EXPECTED}")


def _read_ranges(table: SpeciesTable) -> Iterator[str]:
    blank = np.full(len(table.grid.lines), np.nan)
    for name in TRAITS:
        ends = (name, f"{name}_min", f"{name}_max")
        value, low, high = (table.columns.get(end, blank) for end in ends)
        ranged = ~np.isnan(low)
        yield from table.problems(ranged == np.isnan(high), name, "a range needs both of its ends")
        both = ranged & ~np.isnan(value)
        yield from table.problems(both, name, "has both a value and a range; leave one empty")
        yield from table.problems(low > high, name, "its minimum is above its maximum")
        table.low[name], table.high[name] = np.where(ranged, (low, high), value)
        yield from table.problems(table.low[name] <= 0, name, "must be above 0")
        most = MOST.get(name, 1e9)
        yield from table.problems(table.high[name] > most, name, f"is past the limit of {most:,g}")


def _row_problems(table: SpeciesTable) -> Iterator[str]:
    has = {name: ~np.isnan(low) for name, low in table.low.items()}
    for row, name in enumerate(table.columns["species"]):
        if name.lower() in ("total", "sum", "mean", "average", "median"):
            yield table.grid.say(row, "species", f"{name!r} is a summary row; remove it")
        elif len(name) < 5 and is_missing(name):
            yield table.grid.say(row, "species", "is missing")
    yield from table.problems(~has["age_maturity"], "age_maturity", "is missing")
    for name in ("litter", "interval"):
        message = "is missing; give litter and interval, or alpha_hat"
        yield from table.problems(~has[name] & ~has["alpha_hat"], name, message)
    message = "takes the place of litter; leave one of them empty"
    yield from table.problems(has["litter"] & has["alpha_hat"], "alpha_hat", message)
    maturity, oldest = (table.low[name] + table.high[name] for name in ("age_maturity", "max_age"))
    yield from table.problems(oldest < maturity, "max_age", "is below age_maturity")
