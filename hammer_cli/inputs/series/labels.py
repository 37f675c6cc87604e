"""The series to which each row of a table belongs."""

from __future__ import annotations

import unicodedata
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from itertools import islice

from hammer_cli.errors import input_error
from hammer_cli.inputs.series.meanings import meanings_of
from hammer_cli.inputs.tables.reading import Offer, Reading
from hammer_cli.inputs.tables.selection import listed
from hammer_cli.inputs.tables.spelling import resembled_word
from hammer_cli.inputs.tables.vocabulary import (
    Role,
    cell_key,
    is_missing,
    names_identifier,
    names_species,
    parse_header,
    words_of,
)
from hammer_cli.inputs.text import quote

SERIES = words_of("series survey fleet site timeseries")
GROUPS = words_of(
    "gear method samplingmethod area region location locality station colony subpopulation "
    "population country vessel unit units index dataset trend study"
)
"""The names of columns that may tell series apart, or may only describe one series."""


def is_group(header: str) -> bool:
    is_known = parse_header(header).stem in (*SERIES, *GROUPS)
    return is_known or names_identifier(header) or is_unit(header)


def is_unit(header: str) -> bool:
    return parse_header(header).words[-1:] in (("unit",), ("units",))


def label_columns(reading: Reading, taken: Collection[int]) -> list[int]:
    """Return the columns of text or codes. A measurement is never among these columns."""
    free = [i for i in range(len(reading.grid.header)) if i not in taken]
    texts = [i for i in free if reading.is_text(i)]
    numeric = [i for i in free if i not in texts]
    headers = [reading.grid.header[i] for i in numeric]
    codes = [
        i
        for i, header, (role, _) in zip(numeric, headers, meanings_of(headers), strict=True)
        if (role == Role.DESCRIPTION or (role is None and is_group(header))) and reading.is_label(i)
    ]
    is_only_number = len(numeric) == 1 and len(taken) < 2
    return texts + ([] if is_only_number else codes)


def series_columns(
    reading: Reading, labels: Sequence[int], years: Sequence[object] = ()
) -> list[int]:
    """Return the columns that name the series.

    A gear or place counts if years repeat without it.
    """
    if reading.selection.rules_out(Role.SERIES):
        return []
    keys: list[int] = []
    named = [i for i in labels if parse_header(reading.grid.header[i]).stem in SERIES]
    for i in named:
        if not keys or _groups(reading, [*keys, i]) > _groups(reading, keys):
            keys.append(i)
    for i in (i for i in labels if years and is_group(reading.grid.header[i])):
        separates = _groups(reading, [*keys, i], years) > _groups(reading, keys, years)
        if separates and _groups(reading, [*keys, i]) <= len(years) / 2:
            keys.append(i)
    return keys


def names_measures(reading: Reading, position: int) -> bool:
    """Return whether a column of short names marks some rows as a catch, an effort or an error."""
    names = list(reading.counts(position))[:50]
    roles = {role for role, _ in meanings_of(names)} if all(len(n) < 25 for n in names) else set()
    return len(roles) > 1 and bool(roles & {Role.CATCH, Role.EFFORT, Role.CV, Role.SE})


def require_one_measure(reading: Reading, free: Sequence[int]) -> None:
    for i in (i for i in free if names_measures(reading, i) and not reading.is_selected(i)):
        message = f"The column {reading.grid.label(i)} marks rows that are not an index."
        raise reading.ask("several-measures", message, reading.offer_rows(i), "Use --where.")


def row_name_columns(reading: Reading, dated: Collection[int]) -> list[int]:
    """Return the column that names each row, in a table with a column for each year."""
    header = reading.grid.header

    def rank(i: int) -> tuple[bool, ...]:
        is_series = parse_header(header[i]).stem in SERIES
        return (
            names_measures(reading, i),
            is_series,
            names_identifier(header[i]),
            reading.is_text(i),
        )

    free = (i for i in range(len(header)) if i not in dated and not names_species(header[i]))
    unique = [i for i in free if len(reading.counts(i)) == len(reading.grid.lines)]
    return [max(unique, key=rank)] if unique else []


def labels_of(reading: Reading, keys: Sequence[int]) -> list[str]:
    """Return the series of each row, spelt as it is first written."""
    grid, parts = reading.grid, []
    for i in keys:
        cells = dict.fromkeys(grid.columns[i])
        if "" in cells:
            place = grid.place(list(grid.columns[i]).index(""), grid.header[i])
            message = "This cell is empty, so the series of the row is unknown."
            raise input_error(place, "series-unnamed", message, "Name the series on every row.")
        spelt = {cell_key(cell): " ".join(cell.split()) for cell in reversed(cells)}
        start = "" if reading.is_text(i) else f"{grid.header[i]} "  # A code alone says little.
        names = {cell: f"{start}{spelt[cell_key(cell)]}".strip() for cell in cells}
        parts.append([names[cell] for cell in grid.columns[i]])
    return [", ".join(row) for row in zip(*parts, strict=True)] or [""] * len(grid.lines)


def checked_labels(
    reading: Reading, keys: Sequence[int], texts: Sequence[int], years: Sequence[int]
) -> tuple[list[str], list[int]]:
    """Return the series of each row, and the columns of text that do not name the series."""
    names, others = labels_of(reading, keys), [i for i in texts if i not in keys]
    require_one_measure(reading, others)
    require_one_value_a_year(reading, years, names, others)
    check_spelling(reading, names)
    return names, others


def keep_series(reading: Reading, keys: Sequence[int]) -> None:
    """Keep only the rows of the series that the user has named."""
    grid, labels = reading.grid, labels_of(reading, keys)
    rows = list(zip(labels, *(grid.columns[i] for i in keys), strict=True))
    spellings = {row: set(map(cell_key, row)) for row in set(rows)}
    for name in reading.selection.series:
        if not any(cell_key(name) in each for each in spellings.values()):
            message = f"--series names {quote(name)}, but the table has no such series."
            choices = listed(dict.fromkeys(labels) if keys else grid.header)
            raise reading.error("no-such-value", message, f"Choose from {choices}.")
    wanted = set(map(cell_key, reading.selection.series))
    reading.left_out |= {row[0]: "not chosen" for row in rows if not spellings[row] & wanted}
    reading.grid = grid.only([i for i, row in enumerate(rows) if spellings[row] & wanted])


def require_one_value_a_year(
    reading: Reading, years: Sequence[object], labels: Sequence[str], free: Sequence[int]
) -> None:
    pairs = list(zip(labels, years, strict=True))
    if len(counts := Counter(pairs)) == len(pairs):
        return
    name, year = pair = next(pair for pair in pairs if counts[pair] > 1)
    lines = [line for line, other in zip(reading.grid.lines, pairs, strict=True) if other == pair]
    message = (
        f"The year {year} appears more than once{f' in the series {quote(name)}' if name else ''}, "
        f"in rows {lines[0]} and {lines[1]}."
    )
    groups = {i: _groups(reading, [i], pairs) for i in free}
    apart = [
        i for i in free if groups[i] > len(counts) and len(reading.counts(i)) <= len(pairs) / 2
    ]

    def offers() -> Iterator[Offer]:
        for i in sorted(apart, key=lambda i: (-groups[i], len(reading.counts(i)))):
            rows = iter(()) if reading.is_selected(i) else reading.offer_rows(i)
            # Groups of an unknown kind may be species, so fitting them together is not first.
            yield from islice(rows, 0 if is_group(reading.grid.header[i]) else 6)
            if not name and Role.SERIES not in reading.selection.columns:
                yield reading.offer_column(Role.SERIES, i)
            yield from rows

    advice = "Give one value for each series and year, such as the mean of the year."
    raise reading.ask("year-repeated", message, offers(), advice)


def check_unbroken(
    reading: Reading, labels: Sequence[str], index: int, free: Sequence[int], is_chosen: bool
) -> None:
    """Ask about a unit, gear or place that changes within a series, and warn of another label."""
    grid, header = reading.grid, reading.grid.header
    for i in sorted(free, key=lambda i: (not is_unit(header[i]), not is_group(header[i]))):
        rows = set(zip(labels, grid.columns[i], grid.columns[index], strict=True))
        parts = {
            (label, cell_key(cell)) for label, cell, value in rows if cell and not is_missing(value)
        }
        changes = len({label for label, _ in parts}) < len(parts)
        if not changes or (len(parts) > len(labels) / 2 and not is_unit(header[i])):
            continue
        message = (
            f"The column {grid.label(i)} changes within a series "
            f"({reading.describe(i)}), so the rows may belong to several series."
        )
        split = reading.offer_column(Role.SERIES, i)
        if is_unit(header[i]):
            advice = "Give each series one unit, and spell the unit the same way on every row."
            offers = [split, *(() if reading.is_selected(i) else reading.offer_rows(i))]
            raise reading.ask("series-may-be-several", message, offers, advice)
        advice = f"If they are several series, add `{split.typed()}`."
        if not is_chosen and (is_group(header[i]) or resembled_word(header[i], SERIES + GROUPS)):
            whole = Offer([("--series", reading.name(index))], "all rows, as one series")
            raise reading.ask("series-may-be-several", message, [split, whole], advice)
        reading.log.warn(grid.file, "series-may-be-several", message, to_type=advice)
        return


def check_spelling(reading: Reading, labels: Sequence[str]) -> None:
    """Warn of series whose names differ only in punctuation or in how a letter is encoded."""
    first: dict[str, str] = {}
    for label in dict.fromkeys(labels):
        key = "".join(words_of(unicodedata.normalize("NFKC", label)))
        if first.setdefault(key, label) != label:
            message = f"hammer reads {quote(first[key])} and {quote(label)} as two series."
            advice = "If they are one series, spell the name the same way on every row."
            reading.log.warn(reading.grid.file, "similar-series-names", message, advice)


def _groups(reading: Reading, keys: Sequence[int], besides: Sequence[object] = ()) -> int:
    """Count the different rows of some columns, together with a further column of values."""
    columns = [reading.grid.columns[i] for i in keys]
    rows = set(zip(*columns, besides or [None] * len(reading.grid.lines), strict=True))
    return len({(*map(cell_key, row[:-1]), row[-1]) for row in rows})
