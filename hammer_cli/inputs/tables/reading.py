"""Every table is read by one procedure, which ends in a reading or in a question.

A reader is a function of a `Reading`. Where a guess could change the result, the reader raises a
`Question` with offers. hammer runs the reader again with each offer, and prints those that work.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple, TypeVar

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.errors import InputError, input_error, problem
from hammer_cli.inputs.numbers import tidy
from hammer_cli.inputs.tables.cells import with_decimal_marks
from hammer_cli.inputs.tables.grid import Grid
from hammer_cli.inputs.tables.selection import (
    Flag,
    Selection,
    find_column,
    listed,
    matching_columns,
)
from hammer_cli.inputs.tables.vocabulary import cell_key, is_missing, names_species
from hammer_cli.inputs.text import quote
from hammer_cli.notices import Log, counted
from hammer_cli.origin import Origin

T = TypeVar("T")
MOST_OFFERS, MOST_TRIALS = 12, 40
NUMBER_LIKE = re.compile(r"[+-]?[\d.,'\u2019 ]*\d[.,]?(?:[eE][+-]?\d+)? ?%?")
SPECIAL = re.compile(r'["$`\\]')


class Offer(NamedTuple):
    flags: Sequence[Flag]
    description: str

    def typed(self) -> str:
        """Return the flags with double quotes, which work in bash, zsh, PowerShell and cmd.exe."""
        parts = (" ".join(text.split()) for flag in self.flags for text in flag if text)
        escaped = (SPECIAL.sub(r"\\\g<0>", text) for text in parts)
        return " ".join(t if re.fullmatch(r"[\w.=/+-]+", t) else f'"{t}"' for t in escaped)


class Question(InputError):
    """The table is in doubt. The likeliest offer comes first."""

    offers: Iterable[Offer] = ()
    as_recorded: Sequence[Flag] = ()
    """These flags repeat an earlier run, which fitted every column of its record."""


class Reading:
    """A reading is one attempt to give each column of a table its role."""

    def __init__(self, grid: Grid, selection: Selection) -> None:
        self.grid, self.selection, self.log = grid, selection, Log()
        self.used: dict[int, tuple[str, str]] = {}
        """This gives the role and the unit of each column that is used, by its position."""
        self.left_out: dict[str, str] = {}
        """This gives the reason for each column or series that is not used, by its name."""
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
        header = self.grid.header[position]
        is_safe = re.fullmatch(r'[^-"$`\\%!=][^"$`\\%!=]{0,39}', header)
        is_unique = self.grid.header.count(header) == 1
        return header if is_safe and is_unique else f"col{self.grid.numbers[position]}"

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
        return Offer([("--column", f"{role}={self.name(position)}")], self.describe(position))

    def offer_rows(self, position: int) -> Iterator[Offer]:
        for value, count in Counter(self.counts(position)).most_common():
            yield Offer([("--where", f"{self.name(position)}={value}")], counted(count, "row"))

    def describe(self, position: int) -> str:
        """Return the range of a column of numbers, or the first values of another column."""
        counts = self.counts(position)
        values = [key for key in map(cell_key, counts) if isinstance(key, float)]
        if len(values) < max(len(counts), 1):
            return listed(counts, 3) or "empty"
        return (
            f"{min(values):,.6g} to {max(values):,.6g}, in {counted(sum(counts.values()), 'row')}"
        )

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
            advice = "Leave a missing value empty, and do not give logarithms."
            question = self.ask(
                "negative-value", message, [offer] if len(codes) < 3 else [], advice
            )
            place = self.grid.place(int(rows[0]), self.grid.header[position])
            question.notices = (question.notices[0].about(place),)
            raise question

    def require_one_species(self, positions: Iterable[int], *known: int) -> None:
        """Check the known columns of species, and any other column with such a header."""
        for i in (*known, *(i for i in positions if names_species(self.grid.header[i]))):
            if len(species := self.counts(i)) > 1 and (i in known or self.is_label(i)):
                message = (
                    f"The column {quote(self.grid.header[i])} has {len(species):,} species "
                    f"({listed(species, 4)}), but the analysis describes one species."
                )
                advice = "Choose the rows of one species with --where."
                raise self.ask("several-species", message, self.offer_rows(i), advice)

    def summary(self) -> str:
        """Return the sentences that say which columns were used and which were left out."""
        uses: dict[str, list[str]] = {}
        for position, (role, unit) in sorted(self.used.items()):
            use = f"{role} ({unit})" if unit else role
            uses.setdefault(use, []).append(self.grid.header[position])
        is_plain = all(names == [use] for use, names in uses.items())
        phrases = (listed(n) if is_plain else f"{listed(n)} as {use}" for use, n in uses.items())
        text = f"hammer reads {', '.join(phrases)}."
        reasons: dict[str, list[str]] = {}
        used = {self.grid.header[i] for i in self.used}
        for name, reason in (dict.fromkeys(self.grid.header, "") | self.left_out).items():
            if name and name not in used:
                reasons.setdefault(f" ({reason})" if reason else "", []).append(name)
        unused = "; ".join(listed(names) + reason for reason, names in reasons.items())
        return f"{text} It does not use {unused}." if unused else text

    def _leave_out_hidden_columns(self) -> None:
        grid, given = self.grid, self.selection
        names = (*given.columns.values(), *given.where, *given.series) if grid.hidden else ()
        named = {i for name in names for i in matching_columns(grid, name)}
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
    grid = with_decimal_marks(grid)

    def works(offer: Offer, asked: Question) -> bool:
        try:
            return is_usable(reader(Reading(grid, selection.with_flags(offer.flags))))
        except InputError as error:
            return isinstance(error, Question) and error.notices != asked.notices

    try:
        table = reader(reading := Reading(grid, selection))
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
        raise InputError(notice) from None
    origin.log += reading.log
    origin.readings.append(reading)
    return table, reading
