"""The years of a table: where they stand, and what each cell's year is."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise

from hammer_cli.errors import input_error
from hammer_cli.inputs.numbers import tidy
from hammer_cli.inputs.series import names
from hammer_cli.inputs.tables.cells import is_missing
from hammer_cli.inputs.tables.grid import Grid
from hammer_cli.inputs.tables.headers import parse_header
from hammer_cli.inputs.tables.selection import Selection, listed
from hammer_cli.inputs.text import quote
from hammer_cli.notices import Log

YEAR_NAMES = ("year", "years", "yr", "año", "ano", "année", "annee", "jahr")
TIME_WORDS = {*YEAR_NAMES, "season", "date", "time", "period"}
WHOLE = re.compile(r"(\d{1,4})(?:[.,]0*)?")
FULL = r"(1[5-9]\d\d|2[01]\d\d)"
MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
CLOCK = r"(?:[ t]\d\d?:\d\d\S*(?: \S+)?)?"
SEASON = re.compile(rf"{FULL} ?[-/_] ?{FULL}")
WITHIN_YEAR = [
    re.compile(pattern)
    for pattern in (
        rf"{FULL}[.,]\d+",
        rf"{FULL}(?:[-/._]\d\d?){{1,2}}{CLOCK}",
        rf"{FULL}(?:0\d|1[0-2])[0-3]\d",
        rf"(?:\d\d?[-/.]){{1,2}}{FULL}{CLOCK}",
        rf"(?:\d\d?[- ])?{MONTH}[- ](?:\d\d?,? )?{FULL}",
        rf"{FULL}[- ]?(?:q[1-4]|{MONTH})",
    )
]
IN_HEADER = re.compile(r"(?:x|y|yr|year)?[ _.]?(\d{4}\S*)")


def year_of(cell: str) -> int | None:
    """A whole year, or the first year of a season, a date or a decimal year."""
    text = tidy(cell).lower()
    if match := WHOLE.fullmatch(text):
        return None if re.fullmatch(r"\d[.,]000", text) else int(match[1])  # 2,000 is no year 2
    if match := SEASON.fullmatch(text):
        return int(match[1]) if int(match[2]) - int(match[1]) in (0, 1) else None
    match = next(filter(None, (pattern.fullmatch(text) for pattern in WITHIN_YEAR)), None)
    return int(match[1]) if match else None


def is_dated(cells: Sequence[str]) -> bool:
    """Whether a column holds calendar years, and nothing else."""
    distinct = [cell for cell in set(cells) if not is_missing(cell)]
    return bool(distinct) and all(1500 <= (year_of(cell) or 0) < 2200 for cell in distinct)


def years_across(header: Sequence[str]) -> dict[int, int]:
    """The year of each column, for a header that runs through the years."""
    dated = {
        i: year
        for i, cell in enumerate(header)
        if (match := IN_HEADER.fullmatch(cell.strip().lower()))
        and 1500 <= (year := year_of(match[1]) or 0) < 2200
    }
    steps = [after - before for before, after in pairwise(dated.values())]
    ordered = all(step >= 0 for step in steps) or all(step <= 0 for step in steps)
    return dated if len(dated) >= 3 and ordered else {}


def find_header(rows: Sequence[Sequence[str]]) -> int | None:
    """The row with a cell called year; else one of years, or that above the first with a year."""
    filled = [(i, [cell.strip() for cell in row if cell.strip()]) for i, row in enumerate(rows)]
    filled = [(i, cells) for i, cells in filled if cells]
    for i, cells in filled:
        if len(cells) > 1 and any(_is_year_name(cell) for cell in cells):
            return i
    for position, (i, cells) in enumerate(filled):
        above = filled[position - 1][1] if position else []
        starts_with_year = len(cells) > 1 and year_of(cells[0]) is not None
        if years_across(cells) and not (starts_with_year and len(above) > 1):
            return i
        if starts_with_year:
            return filled[position - 1][0] if position else None
        if (
            len(cells) > 1
            and any(map(_speaks_of_time, above))
            and any(is_dated([c]) for c in cells)
        ):
            return filled[position - 1][0]
    return None


def year_column(grid: Grid, selection: Selection) -> int | None:
    """The column of years, or None for a table that has them across its header."""
    named = [i for i, name in enumerate(grid.header) if _is_year_name(name)]
    if years_across(grid.header) and not any(is_dated(grid.columns[i]) for i in named):
        return None
    named = named or [
        i
        for i, name in enumerate(grid.header)
        if _speaks_of_time(name)
        and parse_header(name).name not in ("timec", "timee")  # SPiCT's catch and effort
        and is_dated(grid.columns[i])
    ]
    if len({tuple(map(year_of, grid.columns[i])) for i in named if len(named) > 1}) > 1:
        advice = selection.advice("column", "year", grid.header[named[0]])
        if named[0] + 1 < named[1] and names.is_index(after := grid.header[named[0] + 1]):
            advice += f" {selection.advice('series', after)}"
        raise input_error(
            grid.file,
            "ambiguous-year",
            f"The table has several columns of years: {listed(grid.header[i] for i in named)}.",
            f"Name the column to use, such as {advice}.",
        )
    return named[0] if named else 0


def is_other_time(header: str, cells: Sequence[str]) -> bool:
    """Whether a column is a second date, such as the year of publication."""
    return _speaks_of_time(header) and not names.is_index(header) and is_dated(cells)


def require_shared_years(
    grid: Grid, year: int, indices: Sequence[int], selection: Selection
) -> None:
    """Refuse series that stand side by side, each after its own column of years."""
    dated = [
        i
        for i, (header, cells) in enumerate(zip(grid.header, grid.columns, strict=True))
        if i == year or (is_other_time(header, cells) and len(set(map(year_of, cells))) > 1)
    ]
    own = {index: max((i for i in dated if i < index), default=year) for index in indices}
    for index, i in own.items():
        # R calls a second Year column Year.1. Any other date may only describe the rows.
        twin = len({re.sub(r"[\W\d_]", "", grid.header[k].lower()) for k in (i, year)}) == 1
        doubt = len(set(own.values())) > 1 or (twin and "year" not in selection.columns)
        if i == year or not doubt:
            continue
        rows = zip(grid.columns[index], grid.columns[i], grid.columns[year], strict=True)
        if any(year_of(a) != year_of(b) for value, a, b in rows if not is_missing(value)):
            name, header = grid.header[index], grid.header[i]
            raise input_error(
                grid.file,
                "separate-years",
                f"The series {quote(name)} has its own years in the column {quote(header)}, and "
                f"they differ from the years in {quote(grid.header[year])}.",
                f"To fit this series alone, add {selection.advice('column', 'year', header)} "
                f"{selection.advice('series', name)}. To fit all series, give them one column of "
                "years.",
            )


def read_years(grid: Grid, position: int, selection: Selection, log: Log) -> list[int]:
    cells, header = grid.columns[position], grid.header[position]
    known = {cell: year_of(cell) for cell in dict.fromkeys(cells)}
    advice = (
        "Write each year with four digits. If the years are in another column, name it with "
        f"{selection.advice('column', 'year', 'HEADER')}."
    )
    if bad := [cell for cell, year in known.items() if year is None]:
        more = f" The column has {len(bad):,} such values." if len(bad) > 1 else ""
        raise input_error(
            grid.place(list(cells).index(bad[0]), header),
            "not-a-year",
            f"{quote(bad[0])} is not a year, a season such as 2001/02, or a date.{more}",
            advice,
        )
    years = [year for year in known.values() if year is not None]
    if min(years) < 1000 or max(years) > 2999:
        # Such numbers may be counts, or years such as 98, 99, 00 that would sort wrongly.
        named = _is_year_name(header) or "year" in selection.columns
        if years != sorted(years) or (not named and any(map(is_dated, grid.columns))):
            raise input_error(
                grid.file,
                "not-a-year",
                f"hammer cannot tell whether the column {quote(header)} contains years.",
                advice,
            )
    if part := next((cell for cell in known if not WHOLE.fullmatch(tidy(cell))), None):
        log.note(
            grid.file,
            "dates-as-years",
            f"Each season or date counts as its first year. For example, {quote(part)} counts as "
            f"{known[part]}.",
        )
    return [known[cell] or 0 for cell in cells]


def _is_year_name(cell: str) -> bool:
    return parse_header(cell).name in YEAR_NAMES


def _speaks_of_time(header: str) -> bool:
    return not TIME_WORDS.isdisjoint(w.rstrip("0123456789") for w in parse_header(header).words)
