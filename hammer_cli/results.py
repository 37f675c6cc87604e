"""The one form in which every analysis returns its results."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, TypedDict, TypeVar

from hammer_cli.core.arrays import Array, Interval, interval
from hammer_cli.origin import Origin

Row = TypeVar("Row", bound=Mapping[str, object])


class Table(dict[str, Any]):
    """A tidy table: column names to lists or arrays. `pandas.DataFrame(table)` takes it as is.

    An undefined number is NaN, and undefined text is None.
    """

    def rows(self) -> Iterator[dict[str, Any]]:
        """Each row, as a dict."""
        for values in zip(*self.values(), strict=True):
            yield dict(zip(self, values, strict=True))

    def where(self, **wanted: object) -> Table:
        """The rows that have these values, such as `where(stock="great")`."""
        keys = zip(*(self[name] for name in wanted), strict=True)
        target = tuple(wanted.values())
        keep = [i for i, key in enumerate(keys) if key == target]
        return Table({name: [column[i] for i in keep] for name, column in self.items()})


class Limits(TypedDict):
    """A median with its equal-tailed 95% limits, as part of a row."""

    median: float
    lcl: float
    ucl: float


class Summary(Limits):
    """The same, beside the value at the point estimates."""

    deterministic: float


class QuantityRow(TypedDict):
    """The row of every table that summarises a stock's draws by quantity."""

    stock: str
    quantity: str
    median: float
    lcl: float
    ucl: float
    deterministic: float


NO_SUMMARY = Summary(median=math.nan, lcl=math.nan, ucl=math.nan, deterministic=math.nan)


def limits_of(found: Interval) -> Limits:
    return Limits(median=found.median, lcl=found.lcl, ucl=found.ucl)


def summary_of(draws: Array, estimate: Array) -> Summary:
    """Of a quantity's draws, and of the single draw that is the point estimates."""
    return Summary(**limits_of(interval(draws)), deterministic=float(estimate[0]))


def table_of(record: type[Row], rows: Iterable[Row]) -> Table:
    """A table whose columns are the fields of a typed record, in their order."""
    table = Table({name: [] for name in record.__annotations__})
    for row in rows:
        if row.keys() != table.keys():
            raise TypeError(f"a {record.__name__} cannot have the fields {', '.join(row)}")
        for name, value in row.items():
            table[name].append(_plain(value))
    return table


def with_rows(**tables: Table) -> dict[str, Table]:
    """Those of the tables that are not empty."""
    return {name: table for name, table in tables.items() if len(next(iter(table.values())))}


def _plain(value: object) -> object:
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
    files: dict[str, str] = field(default_factory=dict)
    """The text of any file that is meant to be edited and run, under its name."""
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    routine: dict[str, float] = field(default_factory=dict)
    """The notes that only count a few unusual draws, each with the largest share that it gives."""
    footnotes: dict[str, list[str]] = field(default_factory=dict)
    """The notes that stand under an input's table, by its id."""
    failure: str | None = None
    """Why a command that shows this result should still exit with status 1."""

    def __post_init__(self) -> None:
        for origin in self.origins:
            self.warnings.extend(origin.warnings)
            self.notes.extend(origin.notes)
            self.notes.extend(f"{origin.id}: run with --set {text}" for text in origin.overrides)

    def warn(self, message: str) -> None:
        """Add a warning, unless it is there already."""
        if message not in self.warnings:
            self.warnings.append(message)

    def footnote(self, id: str, message: str) -> None:
        self.footnotes.setdefault(id, []).append(f"{message[:1].upper()}{message[1:]}.")
        self.notes.append(f"{id}: {message}")

    def notes_besides_tables(self) -> list[str]:
        """The notes that its tables, laid out for reading, do not show."""
        shown = {
            f"{id}: {text[:-1]}".lower() for id in self.footnotes for text in self.footnotes[id]
        }
        return [note for note in self.notes if note.lower() not in shown]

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
