"""The three layouts of a table of abundance, each brought to one series a column."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.errors import InputError
from hammer_cli.inputs.series import breaks, grouping, names
from hammer_cli.inputs.series.indices import errors_of, sort_columns
from hammer_cli.inputs.series.reading import TEXT, Reading
from hammer_cli.inputs.series.years import (
    is_other_time,
    read_years,
    require_shared_years,
    years_across,
)
from hammer_cli.inputs.tables.cells import is_missing
from hammer_cli.inputs.tables.headers import parse_header
from hammer_cli.inputs.tables.selection import cell_key, find_column, listed
from hammer_cli.inputs.text import quote
from hammer_cli.limits import MAX_TREND_SERIES, MAX_TREND_YEARS


class Wide(NamedTuple):
    layout: str
    """In words."""
    years: list[int]
    values: dict[str, Array]
    """Each series, with one element for each of `years`."""
    errors: dict[str, Array]


def down(reading: Reading, year: int) -> Wide:
    """A table with its years in a column: wide, with a column a series, or long."""
    grid, selection = reading.grid, reading.selection
    chosen = _chosen_columns(reading)
    taken = {year, *chosen, *(i for role, i in reading.roles.items() if role != "series")}
    keys = grouping.series_columns(reading, taken)
    picked = bool(selection.series) and not (chosen and "value" not in reading.roles)
    if picked:
        grouping.keep_series(reading, keys, taken)
    reading.require_one_species([*taken, *keys])
    headers = _numeric(reading, {year, *keys}, taken)
    kinds = sort_columns(
        reading, {i: h for i, h in headers.items() if i not in taken or i in chosen}, chosen
    )
    several = bool(keys) and len(set(grouping.labels(reading, keys))) > 1
    if several and len(kinds.indices) > 1:
        kinds = kinds._replace(indices=[_value_column(reading, kinds.indices)])
    _require_names(reading, [headers[i] for i in kinds.indices])
    require_shared_years(reading.grid, year, kinds.indices, selection)
    _drop_blank_rows(reading, year, kinds.indices)
    grid = reading.grid
    years = read_years(grid, year, selection, reading.origin.log)
    _require_span(reading, years)
    if len(kinds.indices) == 1:
        keys = grouping.with_further_columns(reading, keys, years, taken | set(kinds.indices))
    long = bool(keys) and len(kinds.indices) == 1
    labels = grouping.labels(reading, keys) if long else [""] * len(years)
    reading.used.append(f"{quote(grid.header[year])} as the year")
    if long:
        reading.used.append(f"{listed(grid.header[i] for i in keys)} as the series")
        reading.used.append(f"{quote(headers[kinds.indices[0]])} as the value")
    for i in keys:
        reading.left_out.pop(grid.header[i], None)
        if not long:
            reading.left_out[grid.header[i]] = TEXT
    columns = dict(zip(kinds.indices, reading.numbers(kinds.indices), strict=True))
    errors = errors_of(reading, headers, kinds, reading.numbers)
    grouping.require_one_value_a_year(reading, year, years, labels, taken | set(kinds.indices))
    breaks.check_spelling(reading, labels)
    breaks.check_unbroken(reading, labels, kinds.indices, {*taken, *keys, *kinds.spreads})
    if not long:
        named = [{headers[i]: part[i] for i in part} for part in (columns, errors)]
        return Wide("a wide table", years, *named)
    ordered = sorted(set(years))
    rows = np.searchsorted(ordered, years)
    values, spreads = (
        _spread_out(reading, labels, rows, len(ordered), part) for part in (columns, errors)
    )
    return _named_series(
        reading, Wide("a long table", ordered, values, spreads), picked or not several
    )


def across(reading: Reading) -> Wide:
    """A table with its years across the header, and a row for each series."""
    dated = years_across(reading.grid.header)
    if odd := set(reading.roles) - {"series"}:
        raise reading.error(
            "role-conflict",
            f"This table has a column for each year, so no column can have the role {odd.pop()}.",
            "Remove that role from --column.",
        )
    years = list(dated.values())
    if len(set(years)) < len(years):
        twice = next(year for year in years if years.count(year) > 1)
        raise reading.error(
            "year-repeated",
            f"The table has two columns for the year {twice}.",
            "Give one column for each year.",
        )
    _require_span(reading, years)
    keys = grouping.row_names(reading, set(dated))
    if reading.selection.series:
        grouping.keep_series(reading, keys, set(dated))
    reading.require_one_species([*dated, *reading.roles.values()])
    grid = reading.grid
    _require_few(reading, len(grid.lines))
    labels = grouping.labels(reading, keys) if keys else [f"line {n}" for n in grid.lines]
    if len(set(labels)) < len(labels):
        raise reading.error(
            "series-repeated",
            f"The table has several rows for the series {quote(max(labels, key=labels.count))}.",
            f"Choose one row with {reading.selection.advice('where', 'HEADER', 'VALUE')}.",
        )
    grouping.require_one_measure(reading, {*dated, *keys})
    reading.used += [f"{listed(grid.header[i] for i in keys)} as the series"] if keys else []
    for i, header in enumerate(grid.header):
        if i not in dated and i not in keys:
            reading.left_out[header] = "not a year"
    rows = np.column_stack(reading.numbers(list(dated)))
    wide = Wide("a table with its years across", years, dict(zip(labels, rows, strict=True)), {})
    return _named_series(reading, wide, bool(reading.selection.series))


def _chosen_columns(reading: Reading) -> list[int]:
    """The indices, where the user has named them by their headers."""
    grid, wanted = reading.grid, reading.selection.series
    if "value" in reading.roles:
        return [reading.roles["value"]]
    known = {parse_header(header).name for header in grid.header}
    if not all(name in grid.header or parse_header(name).name in known for name in wanted):
        return []
    return [find_column(grid, name, "--series") for name in wanted]


def _numeric(reading: Reading, skipped: set[int], taken: set[int]) -> dict[int, str]:
    """The headers of the columns that could be an index or its error."""
    headers = {}
    for i, header in enumerate(reading.grid.header):
        if i in skipped:
            continue
        if i not in taken and reading.is_text(i):
            reading.left_out[header] = TEXT
        elif i not in taken and is_other_time(header, reading.grid.columns[i]):
            reading.left_out[header] = "another date"
        else:
            headers[i] = header
    return headers


def _value_column(reading: Reading, candidates: list[int]) -> int:
    """A long table has one column of values: the only one that is named as an index."""
    headers = reading.grid.header
    filled = [i for i in candidates if reading.distinct(i)]
    named = filled if len(filled) == 1 else [i for i in filled if names.is_index(headers[i])]
    if len(named) != 1:
        best = names.likeliest(headers[i] for i in named or candidates)
        advice = reading.selection.advice("column", "value", best)
        raise reading.error(
            "ambiguous-index",
            "Any of these columns could be the index of abundance: "
            f"{listed(headers[i] for i in candidates)}.",
            f"Name the column to fit, such as {advice}.",
        )
    reading.left_out |= {headers[i]: "not the value" for i in candidates if i != named[0]}
    return named[0]


def _drop_blank_rows(reading: Reading, year: int, indices: list[int]) -> None:
    """Rows with neither a year nor a value, as where another column of the sheet is longer."""
    grid = reading.grid
    blanks = {cell for cell in set(grid.columns[year]) if is_missing(cell)}
    kept = [
        row
        for row, cell in enumerate(grid.columns[year])
        if cell not in blanks or not all(is_missing(grid.columns[i][row]) for i in indices)
    ]
    if 0 < len(kept) < len(grid.lines):
        reading.grid = grid.only(kept)


def _spread_out(
    reading: Reading, labels: Sequence[str], rows: Array, years: int, column: Mapping[int, Array]
) -> dict[str, Array]:
    """A long table's one column, if it has it, as a column for each series."""
    numbers = {label: number for number, label in enumerate(dict.fromkeys(labels))}
    _require_few(reading, len(numbers))
    table = np.full((len(numbers), years), np.nan)
    for values in column.values():
        table[[numbers[label] for label in labels], rows] = values
    return dict(zip(numbers, table, strict=True)) if column else {}


def _named_series(reading: Reading, wide: Wide, picked: bool) -> Wide:
    """Rows can be a catch or a CV as columns can, so their names are read as headers are."""
    headers, columns = dict(enumerate(wide.values)), list(wide.values.values())
    reading.roles = {}
    kinds = sort_columns(reading, headers, list(headers) if picked else [])
    errors = errors_of(reading, headers, kinds, lambda wanted: [columns[i] for i in wanted])
    _require_names(reading, [headers[i] for i in kinds.indices])
    return wide._replace(
        values={headers[i]: columns[i] for i in kinds.indices},
        errors=wide.errors | {headers[i]: error for i, error in errors.items()},
    )


def _require_span(reading: Reading, years: Sequence[int]) -> None:
    if max(years) - min(years) >= MAX_TREND_YEARS:
        raise reading.error(
            "too-large",
            f"The table runs from {min(years)} to {max(years)}, which is longer than the limit of "
            f"{MAX_TREND_YEARS} years.",
            "Check the years for typing errors.",
        )


def _require_few(reading: Reading, count: int) -> None:
    if count > MAX_TREND_SERIES:
        raise reading.error(
            "too-large",
            f"The table has more than the limit of {MAX_TREND_SERIES} series.",
            "Choose some series with --where or --series.",
        )


def no_series(reading: Reading) -> InputError:
    numeric = [name for name, kind in reading.left_out.items() if kind not in (TEXT, "empty")]
    advice = "Add a column with the index of abundance."
    if numeric:
        advice = (
            "To fit one of these columns, name it, such as "
            f"{reading.selection.advice('series', numeric[0])}."
        )
    others = f" It has only {reading.say_left_out()}." if reading.left_out else ""
    return reading.error("no-index", f"The table has no index of abundance.{others}", advice)


def _require_names(reading: Reading, series: Sequence[str]) -> None:
    _require_few(reading, len(series))
    if not series:
        raise no_series(reading)
    for name in series:
        if not name or series.count(name) > 1 or cell_key(name) == "year":
            fault = f"two columns named {quote(name)}" if name else "a series with no name"
            raise reading.error(
                "ambiguous-header", f"The table has {fault}.", "Give each series its own header."
            )
