"""What each column is, in a table that has its years in a column."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from hammer_cli.inputs.series import labels, years
from hammer_cli.inputs.series.error_columns import error_columns
from hammer_cli.inputs.series.indices import Column, choose_indices
from hammer_cli.inputs.series.meanings import meanings_of
from hammer_cli.inputs.tables.cells import read_numbers
from hammer_cli.inputs.tables.reading import Reading
from hammer_cli.inputs.tables.selection import find_column, matching_columns
from hammer_cli.inputs.tables.vocabulary import Role, is_missing
from hammer_cli.notices import Log


class TablePurpose(NamedTuple):
    census: bool = False
    """Whether the table is a census, in which a series that never changes still counts."""
    takes_errors: bool = True
    is_errors: bool = False
    """True if the table gives the standard errors of another table."""


class YearBlock(NamedTuple):
    """The indices that share a column of years."""

    indices: list[int]
    rows: list[int]
    """The rows that have a year or a value."""
    years: list[int]
    """The year of each of those rows."""
    series: list[str]
    """The series of each of those rows, which is empty in a wide table."""
    keys: list[int]
    """The columns that name the series."""


class Plan(NamedTuple):
    """The use of the columns, which are given by their positions."""

    blocks: list[YearBlock]
    errors: dict[int, int]
    """The column of errors of each index that has one."""
    picks_rows: bool
    """True if the user has named the series of a long table."""


def plan_of(reading: Reading, roles: Mapping[str, int], purpose: TablePurpose) -> Plan:
    """Decide what every column is, or ask."""
    chosen, picks_rows = _named_indices(reading, roles)
    dates = years.date_columns(reading, roles.get(Role.YEAR))
    taken = {*dates, *chosen, *roles.values()}
    texts = labels.label_columns(reading, taken)
    keys = [roles[Role.SERIES]] if Role.SERIES in roles else labels.series_columns(reading, texts)
    if picks_rows:
        keys = keys or labels.series_columns(reading, texts, reading.grid.columns[dates[0]])
        labels.keep_series(reading, keys)
    free = [i for i in range(len(reading.grid.header)) if i not in taken]
    reading.require_one_species(free)

    is_long = len(set(labels.labels_of(reading, keys))) > 1
    numeric = sorted({*free, *chosen} - set(texts))
    columns = _columns(reading, numeric, is_long)
    if chosen or purpose.is_errors:
        picked = [k for k, i in enumerate(numeric) if i in (chosen or numeric)]
    else:
        picked = choose_indices(reading, columns, purpose.census)
    indices = [numeric[k] for k in picked]
    own_years = years.own_year_columns(reading, dates, indices, Role.YEAR in roles)
    errors = _named_errors(reading, roles, indices)
    if not errors and purpose.takes_errors and not purpose.is_errors:
        pairs = error_columns(reading, columns, picked)
        errors = {numeric[index]: numeric[error] for index, error in pairs.items()}

    blocks, whole = [], reading.grid
    for year in dict.fromkeys(own_years.values()):
        group = [i for i in indices if own_years[i] == year]
        cells = zip(*(whole.columns[i] for i in (year, *group)), strict=True)
        rows = [i for i, row in enumerate(cells) if not all(map(is_missing, row))]
        with reading.only(rows):
            when = years.read_years(reading, year)
            if len(indices) == 1:
                keys = _keys_of_one_index(reading, roles.get(Role.SERIES), texts, when)
            elif not is_long:
                keys = []
            names, others = labels.checked_labels(reading, keys, texts, when)
            for i in () if purpose.is_errors else group:
                is_chosen = bool(chosen) or Role.SERIES in {*roles, *reading.selection.columns}
                labels.check_unbroken(reading, names, i, others, is_chosen)
        reading.used |= {year: (Role.YEAR, "")} | dict.fromkeys(keys, (Role.SERIES, ""))
        blocks.append(YearBlock(group, rows, when, names, keys))
    return Plan(blocks, errors, picks_rows)


def _named_indices(reading: Reading, roles: Mapping[str, int]) -> tuple[list[int], bool]:
    """Return the indices that the user has named, and whether --series names rows instead."""
    wanted = reading.selection.series
    names_columns = all(matching_columns(reading.grid, name) for name in wanted)
    if Role.VALUE in roles:
        return [roles[Role.VALUE]], not names_columns
    if names_columns:
        return [find_column(reading.grid, name, "--series") for name in wanted], False
    return [], True


def _named_errors(
    reading: Reading, roles: Mapping[str, int], indices: Sequence[int]
) -> dict[int, int]:
    given = [roles[role] for role in (Role.CV, Role.SE) if role in roles]
    if len(given) > 1:
        raise reading.error("role-conflict", "--column names a cv and an se.", "Name only one.")
    return dict.fromkeys(indices, given[0]) if given else {}


def _keys_of_one_index(
    reading: Reading, named: int | None, texts: Sequence[int], when: Sequence[int]
) -> list[int]:
    """Return the columns that name the series. A named unit divides the series of the others."""
    if named is None:
        return labels.series_columns(reading, texts, when)
    if labels.is_unit(reading.grid.header[named]):
        return [*labels.series_columns(reading, texts, when), named]
    return [named]


def _columns(reading: Reading, positions: Sequence[int], is_long: bool) -> list[Column]:
    """Return columns to choose from. An unreadable cell matters only if its column is used."""
    grid = reading.grid
    meanings = meanings_of([grid.header[i] for i in positions])
    numbers, _ = read_numbers(grid, positions, Log(), percentages=True)
    columns = []
    for i, values, meaning in zip(positions, numbers, meanings, strict=True):
        name = reading.name(i)
        flag = ("--column", f"value={name}") if is_long else ("--series", name)
        columns.append(Column(grid.header[i], flag, values, meaning, grid.upper(i), grid.letter(i)))
    return columns
