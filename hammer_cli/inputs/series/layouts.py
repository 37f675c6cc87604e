"""One form for wide tables, long tables and tables with a column for each year."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.inputs.series import labels, years
from hammer_cli.inputs.series.assessments import known_roles
from hammer_cli.inputs.series.error_columns import error_columns
from hammer_cli.inputs.series.indices import Column, choose_indices
from hammer_cli.inputs.series.meanings import meanings_of, words_in
from hammer_cli.inputs.series.plan import TablePurpose, YearBlock, plan_of
from hammer_cli.inputs.tables.cells import is_percentage, numbers
from hammer_cli.inputs.tables.reading import Offer, Reading
from hammer_cli.inputs.tables.vocabulary import UNITS, Role, parse_header
from hammer_cli.limits import MAX_TREND_SERIES, MAX_TREND_YEARS

SMALLEST_CV = 0.01


class Wide(NamedTuple):
    """Series and their errors, each with one element for each year and NaN for a gap."""

    years: Array
    values: dict[str, Array]
    errors: dict[str, Array]


def read_layout(reading: Reading, purpose: TablePurpose) -> Wide:
    roles = reading.selection.positions(reading.grid)
    if not purpose.takes_errors and {Role.CV, Role.SE} & set(roles):
        message = "hammer cannot use the errors in this table for this analysis."
        raise reading.error("role-conflict", message, "Remove the roles cv and se from --column.")
    rules_out = reading.selection.rules_out
    known = {role: i for role, i in known_roles(reading).items() if not rules_out(role)}
    if Role.SE in roles or not purpose.takes_errors:
        known.pop(Role.CV, None)
    roles = known | roles
    dated = {} if Role.YEAR in roles else years.columns_of_years(reading.grid)
    return _across(reading, dated, roles, purpose) if dated else _down(reading, roles, purpose)


def _down(reading: Reading, roles: Mapping[str, int], purpose: TablePurpose) -> Wide:
    """Read a table that has its years in a column."""
    for role in filter(reading.selection.rules_out, (Role.YEAR, Role.VALUE)):
        message = f"`--column {role}=` names no column, but this table needs a {role} column."
        advice = f"Name the column with `--column {role}=HEADER`, or remove the setting."
        raise reading.error("role-conflict", message, advice)
    plan = plan_of(reading, roles, purpose)
    has_several_indices = sum(len(block.indices) for block in plan.blocks) > 1
    series = {}
    for block in plan.blocks:
        for index in block.indices:
            parts = _observations(reading, block, index, plan.errors.get(index), Role.SE in roles)
            for name, observations in parts.items():
                column = _column_name(reading, index) if has_several_indices or not name else ""
                series[", ".join(filter(None, (name, column)))] = observations
    wide = _on_common_years(reading, series)
    keys = plan.blocks[-1].keys
    if keys and len(series) > 1 and not plan.picks_rows:
        header = reading.grid.header[keys[0]]
        are_series = parse_header(header).stem != Role.SERIES and labels.is_group(header)
        return _choose_rows(reading, wide, purpose, are_series)
    return wide


def _observations(
    reading: Reading, block: YearBlock, index: int, error: int | None, is_se: bool
) -> dict[str, Array]:
    """Return the years, the values and the errors of each series in one column."""
    with reading.only(block.rows):
        values = _numbers(reading, index, Role.VALUE)
        observations = np.array([block.years, values, _errors(reading, error, values, is_se)])
    rows_of: dict[str, list[int]] = {}
    for row, name in enumerate(block.series):
        rows_of.setdefault(name, []).append(row)
    return {name: observations[:, rows] for name, rows in rows_of.items()}


def _column_name(reading: Reading, position: int) -> str:
    grid = reading.grid
    name, header = grid.full_name(position), grid.header[position]
    same = [i for i, other in enumerate(grid.header) if other == header]
    is_unique = name and sum(grid.full_name(i) == name for i in same) == 1
    return name if is_unique else f"{name} col{grid.numbers[position]}".strip()


def _across(
    reading: Reading, dated: Mapping[int, int], roles: Mapping[str, int], purpose: TablePurpose
) -> Wide:
    """Read a table that has a column for each year, and a row for each series."""
    if odd := set(roles) - {Role.SERIES}:
        message = f"This table has a column for each year, so no column can be the {odd.pop()}."
        raise reading.error("role-conflict", message, "Remove that role from --column.")
    when, header = list(dated.values()), reading.grid.header
    if len(set(when)) < len(when):
        message = f"The table has two columns for the year {max(when, key=when.count)}."
        raise reading.error("year-repeated", message, "Give one column for each year.")
    keys = list(roles.values())
    if not keys and not reading.selection.rules_out(Role.SERIES):
        keys = labels.row_name_columns(reading, dated)
    if reading.selection.series:
        labels.keep_series(reading, keys)
    free = [i for i in range(len(header)) if i not in dated and i not in keys]
    reading.require_one_species(free)
    names = labels.labels_of(reading, keys) if keys else [f"line {n}" for n in reading.grid.lines]
    labels.require_one_value_a_year(reading, [when[0]] * len(names), names, free)
    labels.require_one_measure(reading, free)
    reading.used |= dict.fromkeys(keys, (Role.SERIES, ""))
    rows = np.column_stack([_numbers(reading, i, Role.VALUE) for i in dated])
    series = {n: np.array([when, row, row * np.nan]) for n, row in zip(names, rows, strict=True)}
    wide = _on_common_years(reading, series)
    are_series = not keys or labels.is_group(header[keys[0]])
    return wide if reading.selection.series else _choose_rows(reading, wide, purpose, are_series)


def _choose_rows(reading: Reading, wide: Wide, purpose: TablePurpose, are_series: bool) -> Wide:
    """Choose the indices and their errors among series that are given in rows.

    A row can be a catch or a CV just as a column can, so its name is read like a header.
    """
    if purpose.is_errors:
        return wide
    names = list(wide.values)
    flags = [("--series", name) for name in names]
    columns = list(map(Column, names, flags, wide.values.values(), meanings_of(names)))
    picked = choose_indices(reading, columns, purpose.census, are_series)
    pairs = error_columns(reading, columns, picked) if purpose.takes_errors else {}
    errors = dict(wide.errors)
    for index, error in pairs.items():
        errors[names[index]] = columns[error].values / (100 if _in_percent(names[error]) else 1)
        del reading.left_out[names[error]]
    return Wide(wide.years, {names[i]: columns[i].values for i in picked}, errors)


def _numbers(reading: Reading, position: int, role: str, unit: str = "") -> Array:
    reading.apply_missing_codes(role, position)
    reading.used[position] = role, unit
    (values,) = numbers(reading.grid, [position], reading.log, percentages=True)
    reading.require_no_negatives(position, values)
    return values


def _errors(reading: Reading, position: int | None, index: Array, is_se: bool) -> Array:
    """Return the standard errors of an index on the log scale."""
    if position is None:
        return index * np.nan
    header, stated = reading.grid.header[position], reading.selection.units.get(Role.CV)
    unit = "" if is_se else stated or ("percent" if _in_percent(header) else "")
    errors = _numbers(reading, position, Role.SE if is_se else Role.CV, unit)
    errors = np.sqrt(errors) if {"var", "variance"} & set(words_in(header)) else errors
    if is_se:
        return np.divide(errors, index, out=index * np.nan, where=index > 0)
    if unit == "percent":
        errors = errors / [1 if is_percentage(c) else 100 for c in reading.grid.columns[position]]
        if not stated and 0 < np.nan_to_num(errors).max() < SMALLEST_CV:
            column = reading.grid.label(position)
            message = f"As percentages, all CVs in the column {column} are below 1%."
            offers = [
                Offer([("--unit", "cv=proportion")], "0.2 means 20%"),
                Offer([("--unit", "cv=percent")], "0.2 means 0.2%"),
            ]
            raise reading.ask("ambiguous-unit", message, offers, "State the unit with --unit.")
    return errors


def _in_percent(header: str) -> bool:
    return "%" in header or "percent" in map(UNITS.get, words_in(header))


def _on_common_years(reading: Reading, series: Mapping[str, Array]) -> Wide:
    """Align series on the years that any of them has.

    Each series arrives as three rows: its years, its values and its errors.
    """
    when = np.unique(np.concatenate([rows[0] for rows in series.values()])).astype(int)
    if len(series) > MAX_TREND_SERIES or np.ptp(when) >= MAX_TREND_YEARS:
        message = (
            f"The table has {len(series):,} series from {when[0]} to {when[-1]}, but the limit is "
            f"{MAX_TREND_SERIES} series and {MAX_TREND_YEARS} years."
        )
        raise reading.error("too-large", message, "Check the years, or choose rows with --where.")
    table = np.full((2, len(series), when.size), np.nan)
    for i, rows in enumerate(series.values()):
        table[:, i, np.searchsorted(when, rows[0])] = rows[1:]
    return Wide(when, *(dict(zip(series, part, strict=True)) for part in table))
