"""Animals that have several rows, and rows that count several animals."""

from __future__ import annotations

import re
from collections.abc import Mapping

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.inputs.specimens.columns import PAIRS, is_count, role_of
from hammer_cli.inputs.tables.cells import numbers
from hammer_cli.inputs.tables.reading import Offer, Reading
from hammer_cli.inputs.tables.vocabulary import Role, cell_key, is_missing, parse_header
from hammer_cli.inputs.text import quote
from hammer_cli.limits import MAX_TABLE_ROWS
from hammer_cli.notices import counted

IDENTIFIER = re.compile(
    r".*(id|tag)(no|number)?|(specimen|animal|fish|shark|individual|sample)?(no|number|code)?"
)
FEWEST_REPEATED = 5
FEWEST_CLASSES = 10
RAREST_CLASS = 5
"""The most animals in the rarest class of a tally. Years and depths are seldom so small."""


def by_animal(
    reading: Reading, roles: Mapping[str, int], columns: dict[str, Array]
) -> dict[str, Array]:
    """Return columns in which a counted row is repeated, and a repeated measurement counts once."""
    _ask_about_other_columns(reading, roles, columns)
    rows = np.arange(columns["row"].size)
    if Role.ANIMAL in roles:
        columns = columns | {Role.ANIMAL: _numbered(reading, roles[Role.ANIMAL])}
        keys = [
            np.nan_to_num(columns[r], nan=-1)
            for r in (Role.ANIMAL, Role.AGE, Role.LENGTH)
            if r in columns
        ]
        rows = np.sort(np.unique(np.column_stack(keys), axis=0, return_index=True)[1])
        message = (
            f"The table has {counted(np.unique(columns[Role.ANIMAL]).size, 'animal')}, with "
            f"{rows.size:,} different measurements. The standard errors allow for repeated animals."
        )
        reading.log.note(reading.grid.file, "animals-repeated", message)
    if Role.COUNT in roles:
        (counts,) = numbers(reading.grid, [roles[Role.COUNT]], reading.log)
        if (
            not np.all((counts >= 0) & (counts == np.round(counts)))
            or not 0 < counts.sum() <= MAX_TABLE_ROWS
        ):
            message = (
                "Each count must be a whole number of animals, and their sum at most "
                f"{MAX_TABLE_ROWS:,}."
            )
            raise reading.error("out-of-range", message, "Give a count on every row.")
        rows = np.repeat(rows, counts[rows].astype(int))
    return {role: values[rows] for role, values in columns.items()}


def _ask_about_other_columns(
    reading: Reading, roles: Mapping[str, int], columns: Mapping[str, Array]
) -> None:
    named = reading.selection.columns
    headers = reading.grid.header
    is_tally = Role.COUNT not in named and len(headers) > len(roles) and _is_tally(columns)
    for i, header in sorted(enumerate(headers), key=lambda pair: not is_count(pair[1])):
        if i in roles.values() or not header:
            continue
        may_count = is_count(header) or (is_tally and _could_tally(reading, i))
        if Role.COUNT not in named and may_count and _are_counts(reading, i):
            role, guess, otherwise = (
                Role.COUNT,
                "the number of animals in each row",
                "each row is one animal",
            )
        elif (
            Role.ANIMAL not in named
            and IDENTIFIER.fullmatch(parse_header(header).name)
            and _repeats(reading, i, columns)
        ):
            role, guess, otherwise = (
                Role.ANIMAL,
                "the same animal in several rows",
                "each row is another animal",
            )
        else:
            continue
        offers = [reading.offer_column(role, i), Offer([("--column", f"{role}=")], otherwise)]
        message = f"The column {quote(header)} seems to give {guess}."
        raise reading.ask("rows-are-not-animals", message, offers, f"Use `--column {role}=HEADER`.")


def _is_tally(columns: Mapping[str, Array]) -> bool:
    """Return whether two measures each repeat, although no pair of their values repeats.

    Each row is then a class, such as the mature animals of age 7, and not one animal.
    """
    for pair in (pair for pair in PAIRS[:3] if set(pair) <= set(columns)):
        first, second = (columns[role] for role in pair)
        known = ~np.isnan(first + second)
        first, second, rows = first[known], second[known], known.sum()
        if (
            rows >= FEWEST_CLASSES
            and max(np.unique(first).size, np.unique(second).size) <= 2 * rows / 3
            and np.unique(first + 1j * second).size == rows
        ):
            return True
    return False


def _could_tally(reading: Reading, position: int) -> bool:
    header, cells = reading.grid.header[position], reading.counts(position)
    if role_of(header) or IDENTIFIER.fullmatch(parse_header(header).name):
        return False
    keys = list(map(cell_key, cells))
    whole = [key for key in keys if isinstance(key, float) and key.is_integer()]
    return len(whole) == len(keys) > 2 and 0 <= min(whole) <= RAREST_CLASS


def _are_counts(reading: Reading, position: int) -> bool:
    counts = reading.counts(position)
    is_serial = len(counts) == len(reading.grid.lines) and list(counts) == sorted(
        counts, key=lambda c: c.zfill(12)
    )
    return (
        not (reading.is_text(position) or is_serial) and set(map(cell_key, counts)) - {1.0} != set()
    )


def _numbered(reading: Reading, position: int) -> Array:
    """Give each animal a number. Each row with no identifier is another animal."""
    cells, known = reading.grid.columns[position], dict[object, int]()
    keys = {cell: None if is_missing(cell) else cell_key(cell) for cell in set(cells)}
    rows = ((row,) if keys[cell] is None else keys[cell] for row, cell in enumerate(cells))
    return np.array([known.setdefault(key, len(known) + 1) for key in rows], dtype=float)


def _repeats(reading: Reading, position: int, columns: Mapping[str, Array]) -> bool:
    """Return whether rows with one identifier have the same age and length, or show growth."""
    if Role.AGE not in columns or Role.LENGTH not in columns:
        return False
    table = np.array([_numbered(reading, position), columns[Role.AGE], columns[Role.LENGTH]])
    table = table[:, ~np.isnan(table).any(axis=0)]
    animal, age, length = np.diff(table[:, np.lexsort(table[::-1])])
    age, length = age[animal == 0], length[animal == 0]
    is_same, has_grown = (
        (age == 0) & (length == 0),
        (age > 0) & (length > -0.05 * table[2].mean() if age.size else 0),
    )
    return bool(
        age.size
        and (is_same.all() or (age.size >= FEWEST_REPEATED and np.mean(is_same | has_grown) > 0.9))
    )
