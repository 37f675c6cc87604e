"""The one form in which every analysis returns its results."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from hammer_cli.origin import Origin


class Table(dict[str, Any]):
    """A tidy table: column names to lists or arrays. `pandas.DataFrame(table)` takes it as is.

    An undefined number is NaN, and undefined text is None.
    """

    def rows(self) -> Iterator[dict[str, Any]]:
        """Each row, as a dict."""
        for values in zip(*self.values(), strict=True):
            yield dict(zip(self, values, strict=True))

    def where(self, **wanted: Any) -> Table:
        """The rows that have these values, such as `where(stock="great")`."""
        keys = zip(*(self[name] for name in wanted), strict=True)
        target = tuple(wanted.values())
        keep = [i for i, key in enumerate(keys) if key == target]
        return Table({name: [column[i] for i in keep] for name, column in self.items()})


def table_of(columns: str, rows: Iterable[Sequence[Any]]) -> Table:
    """A table from rows, under column names that are separated by spaces."""
    table = Table({name: [] for name in columns.split()})
    for row in rows:
        for column, value in zip(table.values(), row, strict=True):
            column.append(_plain(value))
    return table


Rows = dict[str, list[tuple]]
"""The rows of several tables, by name."""


def tables_of(columns: Mapping[str, str], rows: Rows, stock: str) -> dict[str, Table]:
    """Those of one file's tables that have rows.

    Each ends with the file's id, which tells two files apart when `hammer run` stacks them.
    """
    return {
        name: table_of(f"{columns[name]} stock", ((*row, stock) for row in listed))
        for name, listed in rows.items()
        if listed
    }


def _plain(value: Any) -> Any:
    value = value.item() if hasattr(value, "item") else value
    return math.nan if isinstance(value, float) and math.isinf(value) else value


@dataclass(eq=False, repr=False)
class Result:
    """What an analysis found. Nothing is printed: what a user should know is in `warnings`."""

    command: str
    options: dict[str, Any]
    """The keyword arguments that, with the same inputs, repeat the analysis."""
    origins: list[Origin]
    tables: dict[str, Table] = field(default_factory=dict)
    """Each table, under the name of its CSV file. The main one comes first."""
    draws: dict[str, Table] = field(default_factory=dict)
    """Simulated values, by stock, region or basis."""
    exports: dict[str, str] = field(default_factory=dict)
    """Text to paste into an assessment model, under the name of its file."""
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    failure: str | None = None
    """Why a command that shows this result should still exit with status 1."""

    def __post_init__(self) -> None:
        for origin in self.origins:
            self.warnings.extend(origin.warnings)
            self.notes.extend(origin.notes)
            self.notes.extend(f"{origin.id}: run with --set {text}" for text in origin.overrides)

    def __repr__(self) -> str:
        tables = ", ".join(self.tables)
        return f"<Result of {self.command}: tables {tables}; {len(self.warnings)} warnings>"

    @property
    def table(self) -> Table:
        """The main table: the one that `--format csv` prints."""
        return next(iter(self.tables.values()))


def merged_tables(results: Iterable[Result]) -> dict[str, Table]:
    """The tables of several results. Those of one name, as from two trend files, are stacked."""
    merged: dict[str, Table] = {}
    for result in results:
        for name, table in result.tables.items():
            earlier = merged.get(name)
            merged[name] = Table({k: [*earlier[k], *table[k]] for k in table}) if earlier else table
    return merged
