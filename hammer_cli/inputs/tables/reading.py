"""Every table is read by one procedure, which ends in a reading or in a question.

A reader is a function of a `Reading`. Where a guess could change the result, the reader raises a
`Question` with offers. hammer runs the reader again with each offer, and prints those that work.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain, islice
from typing import TypeVar

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.errors import InputError, input_error, problem
from hammer_cli.inputs.numbers import tidy
from hammer_cli.inputs.tables.cells import with_decimal_marks
from hammer_cli.inputs.tables.grid import Grid
from hammer_cli.inputs.tables.offers import (
    Offer,
    Question,
    range_offers,
    shape_question,
    with_letter,
)
from hammer_cli.inputs.tables.selection import (
    Selection,
    find_column,
    listed,
    matching_columns,
)
from hammer_cli.inputs.tables.shape import SheetShape, shape_of
from hammer_cli.inputs.tables.spelling import resembled_word
from hammer_cli.inputs.tables.vocabulary import Role, cell_key, is_missing, names_species
from hammer_cli.inputs.text import quote
from hammer_cli.notices import Log, counted
from hammer_cli.origin import Origin

T = TypeVar("T")
MOST_OFFERS, MOST_TRIALS = 12, 40
NUMBER_LIKE = re.compile(r"[+-]?[\d.,'\u2019 ]*\d[.,]?(?:[eE][+-]?\d+)? ?%?")
MISSING_CODE = re.compile(r"0|-10*|-([789])\1*(\.\1+)?")
"""The usual codes for a missing value. Other negative numbers are likely to be measurements."""


class Reading:
    """One attempt to give each column of a table its role."""

    def __init__(self, grid: Grid, selection: Selection) -> None:
        self.grid, self.selection, self.log = grid, selection, Log()
        self.used: dict[int, tuple[str, str]] = {}
        """The role and the unit of each column that is used, by its position."""
        self.left_out: dict[str, str] = {}
        """The reason why a column or series is not used, by its name."""
        self._leave_out_hidden_columns()
        self._keep_rows()
        for position in range(len(self.grid.header)) if selection.missing_codes() else ():
            self.apply_missing_codes("", position)

    def error(self, code: str, message: str, advice: str) -> InputError:
        return input_error(self.grid.file, code, message, advice)

    def ask(self, code: str, message: str, offers: Iterable[Offer], otherwise: str) -> Question:
        """Return a question. `otherwise` is the advice if none of the offers works."""
        question = Question(problem(self.grid.file, code, message, otherwise))
        question.offers = offers
        return question

    def name(self, position: int) -> str:
        """Return the name of a column in a flag: its header if that is safe, or its position."""
        header = self.grid.full_name(position)
        is_safe = re.fullmatch(r'[^-"$`\\%!=][^"$`\\%!=]{0,39}', header)
        if header == self.grid.header[position]:
            is_unique = self.grid.header.count(header) == 1
        else:
            is_unique = matching_columns(self.grid, header) == [position]
        return header if is_safe and is_unique else f"col{self.grid.numbers[position]}"

    @contextmanager
    def only(self, rows: Sequence[int]) -> Iterator[None]:
        """Read only some of the rows for a while."""
        whole, self.grid = self.grid, self.grid.only(rows)
        try:
            yield
        finally:
            self.grid = whole

    def counts(self, position: int) -> dict[str, int]:
        """Count the values of a column that are not missing, each under its first spelling."""
        spellings: dict[str | float, str] = {}
        counts: Counter[str] = Counter()
        for cell, count in Counter(self.grid.columns[position]).items():
            if not is_missing(cell):
                counts[spellings.setdefault(cell_key(cell), cell)] += count
        return counts

    def is_text(self, position: int) -> bool:
        """Return whether most of the different values in a column are not numbers."""
        cells = islice(dict.fromkeys(self.grid.columns[position]), 1000)
        texts = [not NUMBER_LIKE.fullmatch(tidy(cell)) for cell in cells if not is_missing(cell)]
        return 2 * sum(texts) > len(texts)

    def is_label(self, position: int) -> bool:
        """Return whether a column has text, or whole numbers that are mostly on several rows."""
        if self.is_text(position):
            return True
        counts = self.counts(position)
        whole = all(isinstance(key, float) and key.is_integer() for key in map(cell_key, counts))
        return whole and 0 < 2 * len(counts) <= sum(counts.values())

    def is_selected(self, position: int) -> bool:
        return any(matching_columns(self.grid, name) == [position] for name in self.selection.where)

    def offer_column(self, role: str, position: int) -> Offer:
        text = with_letter(self.describe(position), self.grid.letter(position))
        return Offer([("--column", f"{role}={self.name(position)}")], text)

    def offer_rows(self, position: int) -> Iterator[Offer]:
        for value, count in Counter(self.counts(position)).most_common():
            text = with_letter(counted(count, "row"), self.grid.letter(position))
            yield Offer([("--where", f"{self.name(position)}={value}")], text)

    def describe(self, position: int) -> str:
        """Return the range of a column of numbers, or the first values of another column."""
        counts = self.counts(position)
        values = [key for key in map(cell_key, counts) if isinstance(key, float)]
        if len(values) < max(len(counts), 1):
            return listed(counts, 3) or "empty"
        return f"{min(values):.6g} to {max(values):.6g}, in {counted(sum(counts.values()), 'row')}"

    def apply_missing_codes(self, role: str, position: int) -> None:
        if codes := set(map(cell_key, self.selection.missing_codes(role))):
            columns = list(self.grid.columns)
            blank = {cell for cell in set(columns[position]) if cell_key(cell) in codes}
            columns[position] = ["" if cell in blank else cell for cell in columns[position]]
            self.grid = self.grid._replace(columns=columns)

    def require_no_negatives(self, position: int, values: Array, zeros: bool = True) -> None:
        """Ask whether negative values mark missing values. `zeros` says whether 0 is allowed."""
        if (rows := np.flatnonzero(values < 0 if zeros else values <= 0)).size:
            role = self.used.get(position, ("",))[0]
            codes = [f"{c:g}" if c else f"{role}=0" for c in np.unique(values[rows])]
            offer = Offer(
                [("--missing", code) for code in codes], counted(rows.size, "missing value")
            )
            message = (
                f"The value {values[rows[0]]:g} is not allowed, because it is not "
                f"{'at least' if zeros else 'above'} 0."
            )
            advice = (
                "Leave a missing value empty. A logarithm or an anomaly must first be converted "
                "to the original scale."
            )
            distinct = np.unique(values[rows])
            are_codes = all(MISSING_CODE.fullmatch(f"{code:.10g}") for code in distinct)
            offers = [offer] if are_codes and len(codes) < 3 else []
            question = self.ask("negative-value", message, offers, advice)
            place = self.grid.place(int(rows[0]), self.grid.header[position])
            question.notices = (question.notices[0].about(place),)
            raise question

    def require_one_species(self, positions: Iterable[int], *known: int) -> None:
        """Ask which rows to use if a column of species names more than one species.

        The `known` columns are checked, and any of `positions` whose header names species.
        """
        header = self.grid.header
        named = (
            i
            for i in positions
            if names_species(header[i]) or resembled_word(header[i], ["species"])
        )
        for i in (*known, *named):
            if len(species := self.counts(i)) > 1 and (i in known or self.is_label(i)):
                message = (
                    f"The column {self.grid.label(i)} has {len(species):,} species "
                    f"({listed(species, 4)}), but the analysis describes one species."
                )
                advice = "Choose the rows of one species with --where."
                raise self.ask("several-species", message, self.offer_rows(i), advice)

    def summary(self) -> str:
        """Return the sentences that say which columns were used and which were left out."""
        uses: dict[str, list[str]] = {}
        for position, (role, unit) in sorted(self.used.items()):
            use = f"{role} ({unit})" if unit else role
            uses.setdefault(use, []).append(self.grid.full_name(position))
        is_plain = all(names == [use] for use, names in uses.items())
        phrases = (listed(n) if is_plain else f"{listed(n)} as {use}" for use, n in uses.items())
        start = f"In the range {self.grid.range}, hammer" if self.grid.range else "hammer"
        text = f"{start} reads {', '.join(phrases)}."
        reasons: dict[str, list[str]] = {}
        used = {name for i in self.used for name in (self.grid.header[i], self.grid.full_name(i))}
        every = map(self.grid.full_name, range(len(self.grid.header)))
        for name, reason in (dict.fromkeys(every, "") | self.left_out).items():
            if name and name not in used:
                reasons.setdefault(f" ({reason})" if reason else "", []).append(name)
        unused = "; ".join(listed(names) + reason for reason, names in reasons.items())
        return f"{text} It does not use {unused}." if unused else text

    def named_columns(self) -> set[int]:
        """Return the columns that the user has named."""
        given = self.selection
        names = (*filter(None, given.columns.values()), *given.where, *given.series)
        return {i for name in names for i in matching_columns(self.grid, name)}

    def _leave_out_hidden_columns(self) -> None:
        grid = self.grid
        named = self.named_columns() if grid.hidden else set()
        hidden = [i for i, n in enumerate(grid.numbers) if n in grid.hidden and i not in named]
        self.left_out |= {grid.header[i]: "hidden" for i in hidden}
        self.grid = grid.without(*hidden)

    def _keep_rows(self) -> None:
        total, where = len(self.grid.lines), self.selection.where
        for header, values in where.items():
            cells = self.grid.columns[find_column(self.grid, header, "--where")]
            keys = {cell: cell_key(cell) for cell in dict.fromkeys(cells)}
            if absent := [value for value in values if cell_key(value) not in keys.values()]:
                message = f"No row has the value {quote(absent[0])} in the column {quote(header)}."
                raise self.error("no-such-value", message, f"Choose from {listed(keys)}.")
            wanted = set(map(cell_key, values))
            self.grid = self.grid.only([i for i, cell in enumerate(cells) if keys[cell] in wanted])
        if where:
            kept = " and ".join(f"{header} is {' or '.join(v)}" for header, v in where.items())
            message = f"hammer uses {len(self.grid.lines):,} of {total:,} rows, in which {kept}."
            self.log.note(self.grid.file, "rows-selected", message)


def read_or_ask(
    grid: Grid,
    selection: Selection,
    reader: Callable[[Reading], T],
    origin: Origin,
    is_usable: Callable[[T], bool] = lambda _: True,
) -> tuple[T, Reading]:
    """Read a table, or raise an error that lists the offers that lead to a usable table."""
    shapes = {grid.range: shape_of(with_decimal_marks(grid))}

    def read(chosen: Selection) -> tuple[T, Reading]:
        area = chosen.range if grid.sheet else ""
        if grid.sheet and area not in shapes:
            shapes[area] = shape_of(with_decimal_marks(grid.sheet.grid(area, Log())))
        return _read_rectangle(shapes[area], chosen, reader)

    def works(offer: Offer, asked: Question) -> bool:
        try:
            return is_usable(read(selection.with_flags(offer.flags))[0])
        except Question as question:
            # The first group of rows can raise the same question, about another column.
            narrows = any(flag == "--where" for flag, _ in offer.flags)
            return narrows or question.notices != asked.notices
        except InputError:
            return False

    try:
        table, reading = read(selection)
    except Question as question:
        (notice,) = question.notices
        if origin.is_record and question.as_recorded:
            advice = "hammer fits these columns as the earlier run did. Check the original table."
            origin.log.warn(grid.file, "doubtful-series", notice.message, advice)
            return read_or_ask(grid, selection.with_flags(question.as_recorded), reader, origin)
        tried = (each for each in islice(question.offers, MOST_TRIALS) if works(each, question))
        if offers := [(each.typed(), each.description) for each in islice(tried, MOST_OFFERS)]:
            width = min(max(len(typed) for typed, _ in offers), 40)
            lines = tuple(f"  {typed:{width}}  {text}" for typed, text in offers)
            notice = notice._replace(advice="Add one of these:", offers=lines)
        elif question.otherwise:
            raise question.otherwise from None
        raise InputError(notice) from None
    origin.log += reading.log
    origin.readings.append(reading)
    return table, reading


def _read_rectangle(
    shape: SheetShape, selection: Selection, reader: Callable[[Reading], T]
) -> tuple[T, Reading]:
    """Run a reader, and ask for a range if cells outside the data could change the result."""
    grid = shape.grid
    if shape.headers or (grid.overflows and shape.strays and not grid.range):
        raise shape_question(shape)
    reading = Reading(grid, selection)
    try:
        table = reader(reading)
    except Question as question:
        question.offers = chain(range_offers(shape), question.offers)
        raise
    except InputError as error:
        if shape.is_rectangle:
            raise
        asked = shape_question(shape)
        asked.otherwise = error
        raise asked from None
    if not shape.is_rectangle and _uses_outside_cells(shape, reading):
        raise shape_question(shape)
    return table, reading


def _uses_outside_cells(shape: SheetShape, reading: Reading) -> bool:
    grid = shape.grid
    values = {i for i, (role, _) in reading.used.items() if role == Role.VALUE}
    unnamed = {reading.grid.numbers[i] for i in values - reading.named_columns()}
    if any(grid.numbers[i] in unnamed for i in shape.strays):
        return True
    # The user may choose the totals alone, or include them in a range.
    below = {grid.lines[row] for row in shape.last_rows}
    rows = zip(reading.grid.lines, *(reading.grid.columns[i] for i in reading.used), strict=True)
    used = {line for line, *cells in rows if any(cells)}
    return not grid.range and bool(used & below) and bool(used - below)
