"""The columns of a table of animals that hold codes: species, sex and maturity."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.errors import input_error
from hammer_cli.inputs.tables.cells import is_missing
from hammer_cli.inputs.tables.grid import Grid
from hammer_cli.inputs.tables.selection import MOST_LISTED, Selection, cell_key, find_column
from hammer_cli.inputs.text import first_few, quote
from hammer_cli.notices import Place, counted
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
        raise input_error(
            grid.file,
            "several-species",
            f"The table has several species: {_listed(counts)}.",
            f"Choose one species, such as {choice}.",
        )
    if len(counts) > 1:
        origin.warn(
            "",
            "species-pooled",
            f"Several species are fitted together: {_listed(counts)}.",
            "Check that these names all refer to one stock.",
        )
    elif counts and (unnamed := len(grid.lines) - sum(counts.values())):
        origin.warn(
            "",
            "species-assumed",
            f"hammer found {counted(unnamed, 'row')} with no species, and assumes the same "
            f"species as in the other rows, {_listed(counts)}.",
            "Fill in the species, or choose the rows with --where.",
        )
    return next(iter(counts)) if len(counts) == 1 else None


def rows_of_sex(
    grid: Grid, position: int | None, sex: str, selection: Selection, origin: Origin
) -> Array:
    every = np.ones(len(grid.lines), dtype=bool)
    if sex != FEMALE:
        animals = "males" if sex == MALE else "both sexes together"
        origin.warn(
            "",
            "not-females",
            f"This fit describes {animals}, but a stock file should describe females.",
            "Fit the females alone before you estimate rmax.",
        )
    if sex == BOTH:
        return every
    if position is None:
        origin.warn(
            "",
            "sex-assumed",
            f"hammer found no column for sex, so it assumes that every animal is {sex}.",
            "If the table gives the sex, name that column with `--column sex=HEADER`.",
        )
        return every
    cells, header = grid.columns[position], grid.header[position]
    counts = _counts(cells)
    if any(cell_key(code) not in SEX_CODES for code in counts):
        if len(counts) == 1 and _is_selected(grid, position, selection):
            origin.warn(
                header,
                "sex-assumed",
                f"hammer assumes that the code {_listed(counts)} means {sex}.",
                "Check the meaning of this code.",
            )
            return every
        raise input_error(
            Place(grid.file, key=header),
            "unknown-sex-codes",
            f"hammer knows the codes f, female, m and male, but the column has {_listed(counts)}.",
            f"Choose the {sex}s by their code, with {selection.advice('where', header, 'CODE')}.",
        )
    wanted = {cell for cell in set(cells) if SEX_CODES.get(str(cell_key(cell))) == sex}
    if not wanted:
        present = _listed(counts) or "only blanks"
        raise input_error(
            Place(grid.file, key=header),
            "no-such-value",
            f"No animal is {sex}. The column has {present}.",
            "Choose the animals to fit with --sex.",
        )
    if unsexed := len(cells) - sum(counts.values()):
        origin.note(
            header, "unsexed-left-out", f"hammer leaves out {counted(unsexed, 'row')} with no sex."
        )
    return np.array([cell in wanted for cell in cells])


def maturity_of(grid: Grid, position: int, mature: Sequence[str], origin: Origin) -> Array:
    """1, 0 or NaN. `mature` names the mature codes; every other code is then immature."""
    cells, header = grid.columns[position], grid.header[position]
    counts = _counts(cells)
    keys = set(map(cell_key, counts))
    named = set(map(cell_key, mature)) or set(MATURE)
    if not mature and not keys <= {*MATURE, *IMMATURE}:
        raise input_error(
            Place(grid.file, key=header),
            "unknown-maturity-codes",
            f"hammer cannot tell which of these codes mean mature: {_listed(counts)}.",
            "List the mature codes, such as --mature C,D,E,F. The other codes then count as "
            "immature.",
        )
    if mature and counts and not keys & named:
        raise input_error(
            "--mature",
            "no-such-value",
            f"No animal has the code {' or '.join(map(quote, mature))}.",
            f"Choose from the codes in the column {quote(header)}: {_listed(counts)}.",
        )
    if mature and counts:
        immature = {code: count for code, count in counts.items() if cell_key(code) not in named}
        adult = {code: count for code, count in counts.items() if code not in immature}
        origin.note(
            header,
            "maturity-codes",
            f"The mature codes are {_listed(adult)}. The immature codes are "
            f"{_listed(immature) or 'none'}.",
        )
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
