"""Where the years of a table are, and the year of each cell."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise

from hammer_cli.errors import input_error
from hammer_cli.inputs.numbers import tidy
from hammer_cli.inputs.series.meanings import measure_of, words_in
from hammer_cli.inputs.tables.grid import Grid
from hammer_cli.inputs.tables.reading import Offer, Reading
from hammer_cli.inputs.tables.vocabulary import Role, is_missing, parse_header
from hammer_cli.inputs.text import quote

YEAR_NAMES = ("year", "years", "yr", "año", "ano", "année", "annee", "jahr")
TIME_WORDS = {*YEAR_NAMES, "season", "date", "time", "period"}
WHOLE = re.compile(r"(\d{1,4})(?:[.,]0*)?")
YEAR = r"(1[5-9]\d\d|2[01]\d\d)"
DECIMAL_OR_COMPACT = re.compile(rf"{YEAR}(?:[.,]\d+|(?:0\d|1[0-2])[0-3]\d)")
DATE_PARTS = re.compile(
    r"[t ]\d\d?:\d\d\S*( \S+)?$|\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*|q[1-4]"
    r"|\bto\b|(?<!\d)\d\d?(?!\d)|[-/._,* ]"
)
"""The parts of a date, or of a range of dates, other than its years."""
IN_HEADER = re.compile(r"(?:x|y|yr|year)?[ _.]?(\d{4}\S*)")


def year_of(cell: str) -> int | None:
    """Return a whole year, or the first year of a season, a date or a decimal year."""
    text = tidy(cell).lower()
    if match := WHOLE.fullmatch(text):
        return None if re.fullmatch(r"\d[.,]000", text) else int(match[1])  # 2,000 is not year 2.
    if match := DECIMAL_OR_COMPACT.fullmatch(text):
        return int(match[1])
    rest = DATE_PARTS.sub(" ", text).split()
    if not rest or not all(re.fullmatch(YEAR, part) for part in rest):
        return None
    return int(rest[0]) if int(rest[-1]) - int(rest[0]) in (0, 1) else None


def is_dated(cells: Sequence[str]) -> bool:
    """Return whether a column has calendar years and nothing else."""
    distinct = [cell for cell in set(cells) if not is_missing(cell)]
    return bool(distinct) and all(1500 <= (year_of(cell) or 0) < 2200 for cell in distinct)


def years_across(header: Sequence[str]) -> dict[int, int]:
    """Return the year of each column, if the header runs through the years."""
    dated = {
        i: year
        for i, cell in enumerate(header)
        if (match := IN_HEADER.fullmatch(cell.strip().lower()))
        and 1500 <= (year := year_of(match[1]) or 0) < 2200
    }
    steps = [after - before for before, after in pairwise(dated.values())]
    ordered = all(step >= 0 for step in steps) or all(step <= 0 for step in steps)
    return dated if len(dated) >= 3 and ordered else {}


def columns_of_years(grid: Grid) -> dict[int, int]:
    named = (
        cells for name, cells in zip(grid.header, grid.columns, strict=True) if is_year_name(name)
    )
    return dated if (dated := years_across(grid.header)) and not any(map(is_dated, named)) else {}


def find_header(rows: Sequence[Sequence[str]]) -> int | None:
    """Return the row that has the word year, a row of years, or the row above the first year."""
    filled = [(i, [cell.strip() for cell in row if cell.strip()]) for i, row in enumerate(rows)]
    filled = [(i, cells) for i, cells in filled if cells]
    for i, cells in filled:
        if len(cells) > 1 and any(map(is_year_name, cells)):
            return i
    for position, (i, cells) in enumerate(filled):
        above = filled[position - 1][1] if position else []
        starts_with_year = len(cells) > 1 and year_of(cells[0]) is not None
        if years_across(cells) and not (starts_with_year and len(above) > 1):
            return i
        has_date = any(map(_speaks_of_time, above)) and any(is_dated([cell]) for cell in cells)
        if starts_with_year or (len(cells) > 1 and has_date):
            return filled[position - 1][0] if position else None
    return None


def date_columns(reading: Reading, named: int | None) -> list[int]:
    """Return the column of years, and then every other column of dates."""
    header, columns = reading.grid.header, reading.grid.columns
    dates = [
        i
        for i, name in enumerate(header)
        if is_year_name(name)
        or (_speaks_of_time(name) and not measure_of(name) and is_dated(columns[i]))
    ]
    if named is not None:
        return [named, *(i for i in dates if i != named)]
    # SPiCT gives the times of its catch and its effort these names.
    rivals = [i for i in dates if is_year_name(header[i])] or [
        i for i in dates if parse_header(header[i]).name not in ("timec", "timee")
    ]
    side_by_side = all(b - a > 1 and _are_twins(header[a], header[b]) for a, b in pairwise(rivals))
    if not side_by_side and len({tuple(map(year_of, columns[i])) for i in rivals}) > 1:
        offers = [reading.offer_column(Role.YEAR, i) for i in rivals]
        message = "The table has several columns of years, and their years differ."
        raise reading.ask("ambiguous-year", message, offers, "Use `--column year=HEADER`.")
    return list(dict.fromkeys([*(rivals or [0]), *dates]))


def own_year_columns(
    reading: Reading, dates: Sequence[int], indices: Sequence[int], is_named: bool
) -> dict[int, int]:
    """Return the column of years of each index.

    Where series stand side by side, each series follows its own column of years.
    """
    grid, first = reading.grid, dates[0]
    twins = [i for i in dates if _are_twins(grid.header[i], grid.header[first])]
    own = {index: max((i for i in twins if i < index), default=first) for index in indices}
    for index, i in own.items():
        if is_named and i > first + 1 and grid.columns[i] != grid.columns[first]:
            offers = [
                Offer([("--series", reading.name(k))], reading.describe(k))
                for k in own
                if own[k] == first
            ]
            message = f"The series {grid.label(index)} has its own column of years."
            raise reading.ask(
                "separate-years", message, offers, "Remove the role year from --column."
            )
    return dict.fromkeys(own, first) if is_named else own


def read_years(reading: Reading, position: int) -> list[int]:
    grid = reading.grid
    cells, header = grid.columns[position], grid.header[position]
    known = {cell: year_of(cell) for cell in dict.fromkeys(cells)}
    advice = (
        "Write each year with four digits. If the years are in another column, name it with "
        "`--column year=HEADER`."
    )
    if bad := [cell for cell, year in known.items() if year is None]:
        message = f"{quote(bad[0])} is not a year, a season such as 2001/02, or a date."
        raise input_error(
            grid.place(list(cells).index(bad[0]), header), "not-a-year", message, advice
        )
    years = [year for year in known.values() if year is not None]
    # Other numbers may be counts, or years such as 98, 99 and 00, which would sort wrongly.
    if not years or min(years) < 1000 or max(years) > 2999:
        named = is_year_name(header) or Role.YEAR in reading.selection.columns
        dated = [i for i, column in enumerate(grid.columns) if is_dated(column)]
        if not years or years != sorted(years) or (dated and not named):
            message = (
                f"hammer cannot tell whether the column {grid.label(position)} contains years."
            )
            offers = [reading.offer_column(Role.YEAR, i) for i in dated if not named]
            raise reading.ask("not-a-year", message, offers, advice)
    if part := next((cell for cell in known if not WHOLE.fullmatch(tidy(cell))), None):
        message = (
            f"Each season or date counts as its first year, so {quote(part)} is {known[part]}."
        )
        reading.log.note(grid.file, "dates-as-years", message)
    return [known[cell] or 0 for cell in cells]


def is_year_name(cell: str) -> bool:
    return parse_header(cell).name in YEAR_NAMES


def _are_twins(first: str, second: str) -> bool:
    """Return whether two headers differ only by a number, as R's Year and Year.1 do."""
    return len({re.sub(r"[\W\d_]", "", header.lower()) for header in (first, second)}) == 1


def _speaks_of_time(header: str) -> bool:
    return any(word in TIME_WORDS or word.endswith("year") for word in words_in(header))
