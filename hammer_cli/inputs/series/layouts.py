"""This module brings wide tables, long tables and tables with a column a year into one form."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.inputs.series import labels, years
from hammer_cli.inputs.series.assessments import known_roles
from hammer_cli.inputs.series.indices import Column, choose_indices, error_columns
from hammer_cli.inputs.series.meanings import meanings_of, words_in
from hammer_cli.inputs.tables.cells import is_percentage, numbers, read_numbers
from hammer_cli.inputs.tables.reading import Offer, Reading
from hammer_cli.inputs.tables.selection import find_column, matching_columns
from hammer_cli.inputs.tables.vocabulary import UNITS, Role, is_missing, parse_header
from hammer_cli.inputs.text import quote
from hammer_cli.limits import MAX_TREND_SERIES, MAX_TREND_YEARS
from hammer_cli.notices import Log

SMALLEST_CV = 0.01


class TablePurpose(NamedTuple):
    census: bool = False
    """In a census, a series that never changes still counts."""
    takes_errors: bool = True
    is_errors: bool = False
    """This is true if the table gives the standard errors of another table."""


class Wide(NamedTuple):
    """Each series and each error has one element for each year, with NaN for a gap."""

    years: Array
    values: dict[str, Array]
    errors: dict[str, Array]


def read_layout(reading: Reading, purpose: TablePurpose) -> Wide:
    roles = reading.selection.positions(reading.grid)
    if not purpose.takes_errors and {Role.CV, Role.SE} & set(roles):
        message = "hammer cannot use the errors in this table for this analysis."
        raise reading.error("role-conflict", message, "Remove the roles cv and se from --column.")
    known = known_roles(reading)
    if Role.SE in roles or not purpose.takes_errors:
        known.pop(Role.CV, None)
    roles = known | roles
    dated = {} if Role.YEAR in roles else years.columns_of_years(reading.grid)
    return _across(reading, dated, roles, purpose) if dated else _down(reading, roles, purpose)


def _down(reading: Reading, roles: Mapping[str, int], purpose: TablePurpose) -> Wide:
    """Read a table that has its years in a column."""
    wanted, header = reading.selection.series, reading.grid.header
    chosen = [roles[Role.VALUE]] if Role.VALUE in roles else []
    if names_columns := wanted and all(matching_columns(reading.grid, name) for name in wanted):
        chosen = chosen or [find_column(reading.grid, name, "--series") for name in wanted]
    dates = years.date_columns(reading, roles.get(Role.YEAR))
    taken = {*dates, *chosen, *roles.values()}
    texts = labels.label_columns(reading, taken)
    keys = [roles[Role.SERIES]] if Role.SERIES in roles else labels.series_columns(reading, texts)
    if picks_rows := bool(wanted) and not names_columns:
        if not keys:
            keys = labels.series_columns(reading, texts, reading.grid.columns[dates[0]])
        labels.keep_series(reading, keys)
    reading.require_one_species(i for i in range(len(header)) if i not in taken)
    is_long = len(set(labels.labels_of(reading, keys))) > 1
    numeric = [i for i in range(len(header)) if i not in (*texts, *taken) or i in chosen]
    columns = _columns(reading, numeric, is_long)
    if chosen or purpose.is_errors:
        picked = [k for k, i in enumerate(numeric) if i in (chosen or numeric)]
    else:
        picked = choose_indices(reading, columns, purpose.census)
    indices = [numeric[k] for k in picked]
    own_years = years.own_year_columns(reading, dates, indices, Role.YEAR in roles)
    if given := [roles[role] for role in (Role.CV, Role.SE) if role in roles]:
        if len(given) > 1:
            raise reading.error("role-conflict", "--column names a cv and an se.", "Name only one.")
        sources = dict.fromkeys(indices, given[0])
    else:
        takes_errors = purpose.takes_errors and not purpose.is_errors
        pairs = error_columns(reading, columns, picked) if takes_errors else {}
        sources = {numeric[index]: numeric[error] for index, error in pairs.items()}
    whole, series = reading.grid, {}
    for year in dict.fromkeys(own_years.values()):
        group = [i for i in indices if own_years[i] == year]
        rows = zip(*(whole.columns[i] for i in (year, *group)), strict=True)
        reading.grid = whole.only(
            [i for i, row in enumerate(rows) if not all(map(is_missing, row))]
        )
        when = years.read_years(reading, year)
        if len(indices) == 1 and Role.SERIES not in roles:
            keys = labels.series_columns(reading, texts, when)
        keys = keys if is_long or len(indices) == 1 else []
        names, free = labels.labels_of(reading, keys), [i for i in texts if i not in keys]
        labels.require_one_measure(reading, free)
        labels.require_one_value_a_year(reading, when, names, free)
        labels.check_spelling(reading, names)
        reading.used |= {year: (Role.YEAR, "")} | dict.fromkeys(keys, (Role.SERIES, ""))
        for i in group:
            if not purpose.is_errors:
                labels.check_unbroken(reading, names, i, free, bool(chosen) or Role.SERIES in roles)
            values = _numbers(reading, i, Role.VALUE)
            errors = _errors(reading, sources.get(i), values, Role.SE in roles)
            own = (
                header[i]
                if header.count(header[i]) == 1 and header[i]
                else f"{header[i]} {reading.name(i)}".strip()
            )
            rows_of: dict[str, list[int]] = {}
            for row, name in enumerate(names):
                rows_of.setdefault(name, []).append(row)
            observations = np.array([when, values, errors])
            for name, own_rows in rows_of.items():
                label = ", ".join(filter(None, (name, own if len(indices) > 1 or not name else "")))
                series[label] = observations[:, own_rows]
    reading.grid = whole
    wide = _on_common_years(reading, series)
    if keys and len(series) > 1 and not picks_rows:
        are_series = parse_header(header[keys[0]]).stem != Role.SERIES and labels.is_group(
            header[keys[0]]
        )
        return _choose_rows(reading, wide, purpose, are_series)
    return wide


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
    keys = list(roles.values()) or labels.row_name_columns(reading, dated)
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


def _columns(reading: Reading, positions: Sequence[int], is_long: bool) -> list[Column]:
    """Return columns to choose from. An unreadable cell matters only if its column is used."""
    headers = [reading.grid.header[i] for i in positions]
    values, _ = read_numbers(reading.grid, positions, Log(), percentages=True)
    names = map(reading.name, positions)
    flags = [("--column", f"value={name}") if is_long else ("--series", name) for name in names]
    return list(map(Column, headers, flags, values, meanings_of(headers)))


def _choose_rows(reading: Reading, wide: Wide, purpose: TablePurpose, are_series: bool) -> Wide:
    """Rows can be a catch or a CV just as columns can, so their names are read like headers."""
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
            message = f"As percentages, all CVs in the column {quote(header)} are below 1%."
            offers = [
                Offer([("--unit", "cv=proportion")], "0.2 means 20%"),
                Offer([("--unit", "cv=percent")], "0.2 means 0.2%"),
            ]
            raise reading.ask("ambiguous-unit", message, offers, "State the unit with --unit.")
    return errors


def _in_percent(header: str) -> bool:
    return "%" in header or "percent" in map(UNITS.get, words_in(header))


def _on_common_years(reading: Reading, series: Mapping[str, Array]) -> Wide:
    """Each series arrives as three rows, which are its years, its values and its errors."""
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
