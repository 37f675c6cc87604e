"""The faults of the rows, gathered so that each cause is reported only once."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.errors import problem
from hammer_cli.inputs.tables.grid import Grid
from hammer_cli.inputs.tables.reading import Offer, Question
from hammer_cli.notices import counted

MOST_NAMED = 3


class Fault(NamedTuple):
    row: int
    key: str
    code: str
    message: str


class Faults:
    def __init__(
        self, grid: Grid, species: Sequence[str], letters: Mapping[str, str] | None = None
    ) -> None:
        self.grid, self.species = grid, species
        self.letters = letters or {}
        """The letter of the column of the file that gives each role."""
        self.lines: dict[tuple[int, str], int] = {}
        """The line of each species' value for each role, in a long table."""
        self.problems: dict[int, str] = {}
        """The reason why a row can have no rmax, for each such row."""
        self.bad: list[Fault] = []
        """The unreadable or impossible values that `settle` has yet to deal with."""

    def copy(self) -> Faults:
        other = Faults(self.grid, self.species, self.letters)
        other.lines, other.problems = self.lines, dict(self.problems)
        return other

    def usable(self) -> Array:
        rows = np.ones(len(self.species), dtype=bool)
        rows[list(self.problems)] = False
        return rows

    def reject(self, rows: Array, key: str, code: str, message: str) -> None:
        self.bad.extend(Fault(row, key, code, message) for row in self._open(rows))

    def lack(self, *gaps: tuple[Array, str]) -> None:
        """Record the rows that lack an input, which is never an error."""
        # A list, so that a row's first gap does not hide its second.
        self._record([(row, text) for rows, text in gaps for row in self._open(rows)])

    def settle(self, skip_bad_rows: bool) -> None:
        """Refuse the table for its bad rows, or else treat them as incomplete."""
        bad, self.bad = sorted(self.bad), []
        if bad and not skip_bad_rows:
            advice = "To go on, add --skip-bad-rows."
            question = Question(
                problem(
                    self.grid.file,
                    bad[0].code,
                    f"{self.summary(bad)} You can correct the table, or go on without an rmax for "
                    "such rows.",
                    advice,
                )
            )
            question.offers = [Offer([("--skip-bad-rows", "")], "keep these rows, with no rmax")]
            raise question
        self._record((fault.row, f"{fault.key}: {fault.message}") for fault in bad)

    def summary(self, faults: Sequence[Fault]) -> str:
        """Describe the first few faults in full, and count the others."""
        sentences = [self._describe(fault) for fault in faults[:MOST_NAMED]]
        if (more := len(faults) - MOST_NAMED) > 0:
            sentences.append(f"The table has {counted(more, 'more such value')}.")
        return " ".join(sentences)

    def _describe(self, fault: Fault) -> str:
        line = self.lines.get((fault.row, fault.key), self.grid.lines[fault.row])
        unit = "Row" if self.grid.delimiter in (None, ".") else "Line"
        key = f"{self.species[fault.row]}, {fault.key}".lstrip(", ")
        if letter := self.letters.get(fault.key):
            key += f" (column {letter})"
        return f"{unit} {line}, {key}: {fault.message}"

    def _open(self, rows: Array) -> list[int]:
        return [row for row in np.flatnonzero(rows).tolist() if row not in self.problems]

    def _record(self, causes: Iterable[tuple[int, str]]) -> None:
        for row, text in causes:
            self.problems[row] = f"{self.problems[row]}; {text}" if row in self.problems else text
