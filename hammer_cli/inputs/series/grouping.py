"""Which rows of a long table belong to which series."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence

from hammer_cli.errors import input_error
from hammer_cli.inputs.series import names
from hammer_cli.inputs.series.reading import Reading
from hammer_cli.inputs.tables.cells import is_missing
from hammer_cli.inputs.tables.selection import cell_key, listed
from hammer_cli.inputs.text import quote
from hammer_cli.notices import counted


def series_columns(reading: Reading, taken: Collection[int]) -> list[int]:
    """The survey, fleet, site or series columns. Each mix of their values is a series."""
    if "series" in reading.roles:
        return [reading.roles["series"]]
    free = _free(reading, taken)
    candidates = [
        i
        for i in free
        if names.stem(reading.grid.header[i]) in names.SERIES and _names_rows(reading, i)
    ]
    if len(taken) < 2 and all(i in candidates or reading.is_text(i) for i in free):
        candidates = [i for i in candidates if reading.is_text(i)]  # the only numbers are the index
    keys: list[int] = []
    for i in sorted(candidates, key=lambda i: not reading.is_text(i)):  # names before codes
        if _groups(reading, [*keys, i]) > _groups(reading, keys):
            keys.append(i)
    return keys or candidates[:1]


def with_further_columns(
    reading: Reading, keys: list[int], years: Sequence[int], taken: Collection[int]
) -> list[int]:
    """Add a gear, place or identifier where years repeat without it."""
    if "series" in reading.roles:
        return keys
    for i in _free(reading, [*taken, *keys]):
        if (
            names.is_group(reading.grid.header[i])
            and _names_rows(reading, i)
            and _groups(reading, [*keys, i]) <= len(years) / 2
            and _groups(reading, [*keys, i], years) > _groups(reading, keys, years)
        ):
            keys = [*keys, i]
    return keys


def row_names(reading: Reading, dated: Collection[int]) -> list[int]:
    """The column that names each row, in a table with its years across."""
    if "series" in reading.roles:
        return [reading.roles["series"]]
    header = reading.grid.header

    def rank(i: int) -> tuple[bool, ...]:
        stem = names.stem(header[i])
        telling = any(map(_is_no_index, reading.distinct(i)[:50])) and reading.is_text(i)
        return (
            not telling,
            stem not in names.SERIES,
            not names.is_identifier(header[i]),
            not reading.is_text(i),
        )

    unique = [
        i
        for i in _free(reading, dated)
        if len(reading.distinct(i)) == len(reading.grid.lines)
        and names.stem(header[i]).removesuffix("name") not in names.SPECIES
    ]
    return sorted(unique, key=rank)[:1]


def labels(reading: Reading, keys: Sequence[int]) -> list[str]:
    """Each row's series, spelt as it is first written."""
    grid, parts = reading.grid, []
    for i in keys:
        spelt = {cell_key(cell): " ".join(cell.split()) for cell in reading.distinct(i)}
        known = {cell: spelt.get(cell_key(cell)) for cell in set(grid.columns[i])}
        # A code alone would say little in a table of results.
        start = f"{grid.header[i]} " if not reading.is_text(i) else ""
        if blank := [cell for cell, name in known.items() if name is None and not _is_name(cell)]:
            row = min(list(grid.columns[i]).index(cell) for cell in blank)
            raise input_error(
                grid.place(row, grid.header[i]),
                "series-unnamed",
                "This cell is empty, so the series of the row is unknown.",
                "Name the series on every row.",
            )
        parts.append([f"{start}{known[cell] or cell}".strip() for cell in grid.columns[i]])
    return [", ".join(row) for row in zip(*parts, strict=True)]


def keep_series(reading: Reading, keys: Sequence[int], taken: Collection[int]) -> None:
    """Keep the rows of the series that the user has named."""
    grid, wanted = reading.grid, reading.selection.series
    if not keys:
        free = listed(grid.header[i] for i in _free(reading, taken))
        raise reading.error(
            "no-such-column",
            f"--series names {listed(wanted)}, but the table has no such column.",
            f"Choose from {free}.",
        )
    full = labels(reading, keys)
    spellings = [
        {cell_key(label), *(cell_key(grid.columns[i][row]) for i in keys)}
        for row, label in enumerate(full)
    ]
    for name in wanted:
        if not any(cell_key(name) in row for row in spellings):
            known = listed(dict.fromkeys(full))
            raise reading.error(
                "no-such-value",
                f"--series names {quote(name)}, but the table has no such series.",
                f"Choose from {known}.",
            )
    asked = set(map(cell_key, wanted))
    reading.left_out |= {
        name: "not chosen" for name, s in zip(full, spellings, strict=True) if not s & asked
    }
    reading.grid = grid.only(
        [row for row, row_spellings in enumerate(spellings) if row_spellings & asked]
    )


def require_one_value_a_year(
    reading: Reading, year: int, years: Sequence[int], series: Sequence[str], taken: Collection[int]
) -> None:
    grid, advice = reading.grid, reading.selection.advice
    pairs = list(zip(series, years, strict=True))
    counts = Counter(pairs)
    if len(counts) == len(pairs):
        return
    name, repeated = pair = next(pair for pair in pairs if counts[pair] > 1)
    first, second = [row for row, other in enumerate(pairs) if other == pair][:2]
    message = f"The year {repeated} appears more than once" + (
        f" in the series {quote(name)}." if name else "."
    )
    if (more := sum(count > 1 for count in counts.values()) - 1) > 0:
        message += f" The table repeats {counted(more, 'other year')} too."
    remedy = "Give one value for each series and year, such as the mean of the year."
    apart = [i for i in _free(reading, taken) if grid.columns[i][first] != grid.columns[i][second]]
    if apart:
        i = min(apart, key=lambda i: (-_groups(reading, [i], pairs), len(reading.distinct(i))))
        header = grid.header[i]
        message += f" The rows differ in the column {quote(header)}."
        remedy = f"To use only some rows, add {advice('where', header, grid.columns[i][first])}."
        if not name:
            remedy += f" To fit several series, add {advice('column', 'series', header)}."
    raise input_error(grid.place(second, grid.header[year]), "year-repeated", message, remedy)


def require_one_measure(reading: Reading, taken: Collection[int]) -> None:
    """Refuse rows of which a column says that some are a catch, an effort or an error."""
    for i in _free(reading, taken):
        values = reading.distinct(i)
        odd = [cell for cell in values if _is_no_index(cell)]
        if odd and len(odd) < len(values) and reading.is_text(i):
            header, other = reading.grid.header[i], next(c for c in values if c not in odd)
            advice = reading.selection.advice("where", header, other)
            raise reading.error(
                "several-measures",
                f"The column {quote(header)} marks some rows as {quote(odd[0])}, which is not an "
                "index of abundance.",
                f"Choose the rows of the index, such as {advice}.",
            )


def _is_no_index(text: str) -> bool:
    return len(text) < 25 and bool(names.meaning(text, False) or names.spread(text, {}))


def _is_name(cell: str) -> bool:
    """NA is missing as a number, but as a series it may be the North Atlantic."""
    return is_missing(cell) and cell.strip() == "NA"


def _free(reading: Reading, taken: Collection[int]) -> list[int]:
    return [i for i in range(len(reading.grid.header)) if i not in taken]


def _names_rows(reading: Reading, position: int) -> bool:
    return reading.is_text(position) or reading.repeats_whole_numbers(position)


def _groups(reading: Reading, keys: Sequence[int], besides: Sequence[object] = ()) -> int:
    """How many different rows some columns have, with a further one if it is given."""
    columns = [reading.grid.columns[i] for i in keys]
    rows = set(zip(*columns, besides or [None] * len(reading.grid.lines), strict=True))
    return len({(*map(cell_key, row[:-1]), row[-1]) for row in rows})
