"""The columns of a table of animals that hold codes: species, sex and maturity."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.errors import InputError
from hammer_cli.inputs.tables.cells import is_missing
from hammer_cli.inputs.tables.grid import Grid
from hammer_cli.inputs.tables.selection import MOST_LISTED, Selection, cell_key, find_column
from hammer_cli.inputs.text import first_few, quote
from hammer_cli.origin import Origin

FEMALE, MALE, BOTH = SEXES = ("female", "male", "both")
SEX_CODES = {"f": FEMALE, "female": FEMALE, "m": MALE, "male": MALE}
MATURE = (1.0, "y", "yes", "true", "mature")
IMMATURE = (0.0, "n", "no", "false", "immature")


def is_unknown(cell: str) -> bool:
    return is_missing(cell) or cell.strip().lower() in ("?", "unknown")


def species_of(grid: Grid, position: int, selection: Selection, origin: Origin) -> str | None:
    """The table's one species. Several are pooled only where --where names them."""
    counts = _counts(grid.columns[position])
    if len(counts) > 1 and not _is_selected(grid, position, selection):
        choice = selection.advice("where", grid.header[position], next(iter(counts)))
        raise InputError(
            f"{grid.file}: has several species: {_listed(counts)}. Choose one, as in {choice}"
        )
    if len(counts) > 1:
        origin.warn("", f"several species are fitted as one: {_listed(counts)}")
    elif counts and (unnamed := len(grid.lines) - sum(counts.values())):
        origin.warn(
            "", f"rows that name no species ({unnamed:,}) are taken to be {_listed(counts)}"
        )
    return next(iter(counts)) if len(counts) == 1 else None


def rows_of_sex(
    grid: Grid, position: int | None, sex: str, selection: Selection, origin: Origin
) -> Array:
    every = np.ones(len(grid.lines), dtype=bool)
    if sex != FEMALE:
        animals = "males" if sex == MALE else "both sexes together"
        origin.warn("", f"this is a fit to {animals}, but a stock file describes females")
    if sex == BOTH:
        return every
    if position is None:
        origin.warn("", f"has no sex column, so every row is used, and taken to be {sex}")
        return every
    cells, header = grid.columns[position], grid.header[position]
    counts = _counts(cells)
    if any(cell_key(code) not in SEX_CODES for code in counts):
        if len(counts) == 1 and _is_selected(grid, position, selection):
            origin.warn(header, f"{_listed(counts)} is taken to be {sex}")
            return every
        raise InputError(
            f"{grid.file}, {header}: must be f, female, m or male, and has {_listed(counts)}. Keep "
            f"the {sex}s by their code, with {selection.advice('where', header, 'CODE')}"
        )
    wanted = {cell for cell in set(cells) if SEX_CODES.get(str(cell_key(cell))) == sex}
    if not wanted:
        found = _listed(counts) or "only blanks"
        raise InputError(f"{grid.file}, {header}: has no {sex}, but {found}; see --sex")
    if unsexed := len(cells) - sum(counts.values()):
        origin.notes.append(origin.say(header, f"rows with no sex ({unsexed:,}) are left out"))
    return np.array([cell in wanted for cell in cells])


def maturity_of(grid: Grid, position: int, mature: Sequence[str], origin: Origin) -> Array:
    """1, 0 or NaN. `mature` names the mature codes; every other code is then immature."""
    cells, header = grid.columns[position], grid.header[position]
    counts = _counts(cells)
    keys = set(map(cell_key, counts))
    named = set(map(cell_key, mature)) or set(MATURE)
    if not mature and not keys <= {*MATURE, *IMMATURE}:
        raise InputError(
            f"{grid.file}, {header}: has the codes {_listed(counts)}. Name the mature ones, as in "
            "--mature C,D,E,F; the others are then immature"
        )
    if mature and counts and not keys & named:
        raise InputError(
            f"--mature: no animal has {' or '.join(map(quote, mature))}; "
            f"{header} has {_listed(counts)}"
        )
    if mature and counts:
        immature = {code: count for code, count in counts.items() if cell_key(code) not in named}
        adult = {code: count for code, count in counts.items() if code not in immature}
        read = f"mature are {_listed(adult)}; immature are {_listed(immature) or 'none'}"
        origin.notes.append(origin.say(header, read))
    values = {c: np.nan if is_unknown(c) else float(cell_key(c) in named) for c in set(cells)}
    return np.array([values[cell] for cell in cells])


def _counts(cells: Sequence[str]) -> dict[str, int]:
    """Of each code that is not missing, under its first spelling."""
    spellings: dict[str | float, str] = {}
    counts: Counter[str] = Counter()
    for cell, count in Counter(cells).items():
        if not is_unknown(cell):
            counts[spellings.setdefault(cell_key(cell), str(cell))] += count
    return dict(sorted(counts.items()))


def _listed(counts: Mapping[str, int]) -> str:
    return first_few(list(counts), MOST_LISTED, lambda code: f"{quote(code)} ({counts[code]:,})")


def _is_selected(grid: Grid, position: int, selection: Selection) -> bool:
    return any(find_column(grid, header, "--where") == position for header in selection.where)
