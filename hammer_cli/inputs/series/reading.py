"""One table of abundance while it is being read: its columns, and what has become of each."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.errors import InputError, input_error
from hammer_cli.inputs.numbers import tidy
from hammer_cli.inputs.series import names
from hammer_cli.inputs.tables.cells import is_missing, numbers
from hammer_cli.inputs.tables.grid import Grid
from hammer_cli.inputs.tables.selection import Selection, cell_key, listed
from hammer_cli.inputs.text import quote
from hammer_cli.origin import Origin

NUMBER_LIKE = re.compile(r"[+-]?[\d.,'\u2019 ]*\d[.,]?(?:[eE][+-]?\d+)?")
TEXT = "text"


class TablePurpose(NamedTuple):
    """What a table is read for."""

    census: bool = False
    """Whether a series that never changes still counts."""
    takes_errors: bool = True
    """Whether a CV beside an index can be used."""
    is_errors: bool = False
    """Whether the table itself holds the standard errors of another."""


class Reading:
    def __init__(
        self, grid: Grid, selection: Selection, purpose: TablePurpose, origin: Origin
    ) -> None:
        self.grid, self.selection, self.purpose, self.origin = grid, selection, purpose, origin
        self.roles = selection.positions(grid)
        """The columns whose role is settled."""
        self.used: list[str] = []
        """Phrases that say which columns were used, and as what."""
        self.left_out: dict[str, str] = {}
        """Each column or series that was not, with what it is."""

    def error(self, code: str, message: str, advice: str) -> InputError:
        return input_error(self.grid.file, code, message, advice)

    def distinct(self, position: int) -> list[str]:
        """A column's different values, each as it is first written."""
        spellings: dict[str | float, str] = {}
        for cell in dict.fromkeys(self.grid.columns[position]):
            if not is_missing(cell):
                spellings.setdefault(cell_key(cell), cell)
        return list(spellings.values())

    def is_text(self, position: int) -> bool:
        """Whether most of its values are not numbers. In the others, such a cell is an error."""
        cells = self.distinct(position)
        return 2 * sum(NUMBER_LIKE.fullmatch(tidy(cell)) is None for cell in cells) > len(cells)

    def numbers(self, positions: Sequence[int]) -> list[Array]:
        """Those columns, none of which may be negative."""
        grid = self.grid
        columns = numbers(grid, positions, self.origin.log)
        for position, values in zip(positions, columns, strict=True):
            if (rows := np.flatnonzero(values < 0)).size:
                more = f" The column has {rows.size:,} negative values." if rows.size > 1 else ""
                raise input_error(
                    grid.place(int(rows[0]), grid.header[position]),
                    "negative-value",
                    f"The value {values[rows[0]]:g} is negative.{more}",
                    "Leave a missing value empty, and do not give logarithms. If this column is "
                    "not an index, choose the indices with "
                    f"{self.selection.advice('series', 'NAME')}.",
                )
        return columns

    def require_one_species(self, besides: Iterable[int]) -> None:
        """`besides` are the columns that have been given a role."""
        taken = set(besides)
        for kind in names.SPECIES:
            for i, header in enumerate(self.grid.header):
                if i in taken or names.stem(header).removesuffix("name") != kind:
                    continue
                species = self.distinct(i)
                if len(species) > 1 and (self.is_text(i) or self.repeats_whole_numbers(i)):
                    raise self.error(
                        "several-species",
                        f"The column {quote(header)} has {len(species):,} species "
                        f"({listed(species)}), but a trend describes one species.",
                        "Choose a species, such as "
                        f"{self.selection.advice('where', header, species[0])}.",
                    )

    def repeats_whole_numbers(self, position: int) -> bool:
        """Whether a column could be codes: whole numbers, each on several rows."""
        keys = [cell_key(cell) for cell in self.grid.columns[position] if not is_missing(cell)]
        if not keys or not all(isinstance(key, float) and key.is_integer() for key in keys):
            return False
        return bool(np.unique(np.array(keys), return_counts=True)[1].min() > 1)

    def say_left_out(self) -> str:
        """Those of one kind together."""
        kinds: dict[str, list[str]] = {}
        for name, kind in self.left_out.items():
            kinds.setdefault(kind, []).append(name)
        return "; ".join(f"{listed(group)} ({kind})" for kind, group in kinds.items())
