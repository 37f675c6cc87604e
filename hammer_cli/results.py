"""The result that every analysis returns, and its tables."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any, Generic, TypedDict, TypeVar

from hammer_cli.core.arrays import Array, Interval, interval
from hammer_cli.errors import RunError
from hammer_cli.notices import Level, Log, Notice, footnote, merged, texts_at
from hammer_cli.origin import Origin
from hammer_cli.request import Request, Unused

Row = TypeVar("Row", bound=Mapping[str, object])
Asked = TypeVar("Asked", bound=Request, covariant=True)
Usage = dict[str, Unused | None]
"""Each setting as the user wrote it, with None if it was used, and otherwise the explanation."""
NOTEBOOK = "hammer_cli.analyses.notebook"
"""The module that presents a result, imported late because the analyses import this module."""


class Table(dict[str, Any]):
    """Columns by name, as lists or arrays. `pandas.DataFrame(table)` accepts a table.

    An undefined number is NaN, and undefined text is None.
    """

    def rows(self) -> Iterator[dict[str, Any]]:
        """Return each row, as a dict."""
        for values in zip(*self.values(), strict=True):
            yield dict(zip(self, values, strict=True))

    def where(self, **wanted: object) -> Table:
        """Return the rows that have these values, such as `where(stock="great")`."""
        keys = zip(*(self[name] for name in wanted), strict=True)
        target = tuple(wanted.values())
        keep = [i for i, key in enumerate(keys) if key == target]
        return Table({name: [column[i] for i in keep] for name, column in self.items()})

    def to_pandas(self) -> Any:
        """Return the table as a pandas DataFrame. This needs the package pandas."""
        return import_module("pandas").DataFrame(self)


class KeptDraws(dict[str, Table]):
    """The draws of a result, by stock, region or basis."""

    def __missing__(self, key: str) -> Table:
        if self:
            raise KeyError(f"There are no draws for {key!r}. Choose from: {', '.join(self)}.")
        raise KeyError("This result kept no draws. Call run_stochastic with draws=True.")


class Limits(TypedDict):
    """A median with its equal-tailed 95% interval, as part of a row."""

    median: float
    lcl: float
    ucl: float


class Summary(Limits):
    """A median and its interval, with the value at the point estimates."""

    deterministic: float


class QuantityRow(TypedDict):
    """A row of a table that summarises a stock's draws by quantity."""

    stock: str
    quantity: str
    median: float
    lcl: float
    ucl: float
    deterministic: float
    p_cannot_grow: float


NO_SUMMARY = Summary(median=math.nan, lcl=math.nan, ucl=math.nan, deterministic=math.nan)


def limits_of(summary: Interval) -> Limits:
    return Limits(median=summary.median, lcl=summary.lcl, ucl=summary.ucl)


def summary_of(draws: Array, estimate: Array) -> Summary:
    """Summarise a quantity's draws, beside its value at the point estimates."""
    return Summary(**limits_of(interval(draws)), deterministic=float(estimate[0]))


def table_of(record: type[Row], rows: Iterable[Row]) -> Table:
    """Return a table whose columns are the fields of a typed record, in their order."""
    table = Table({name: [] for name in record.__annotations__})
    for row in rows:
        if row.keys() != table.keys():
            raise TypeError(f"a {record.__name__} cannot have the fields {', '.join(row)}")
        for name, value in row.items():
            table[name].append(_plain(value))
    return table


def with_rows(**tables: Table) -> dict[str, Table]:
    """Return the tables that are not empty."""
    return {name: table for name, table in tables.items() if len(next(iter(table.values())))}


def _plain(value: object) -> object:
    value = value.item() if hasattr(value, "item") else value
    return math.nan if isinstance(value, float) and math.isinf(value) else value


@dataclass(eq=False, repr=False)
class Result(Generic[Asked]):
    """The tables and notices of one analysis.

    Nothing is printed, so read `warnings`.
    """

    command: str
    request: Asked
    """The checked options of the analysis."""
    origins: list[Origin]
    tables: dict[str, Table] = field(default_factory=dict)
    """Each table, under the name of its CSV file. The main table comes first."""
    draws: dict[str, Table] = field(default_factory=KeptDraws)
    """Simulated values, by stock, region or basis."""
    exports: dict[str, str] = field(default_factory=dict)
    """Text to paste into an assessment model, under the name of its file."""
    files: dict[str, str] = field(default_factory=dict)
    """The text of each file that is meant to be edited and run, under its name."""
    log: Log = field(default_factory=Log)
    """Every note and warning as it arose, before the notices with one code are merged."""
    failure: RunError | None = None
    """The error with which a command ends after it has shown this result."""
    as_written: bool = False
    """Whether a repeat needs the inputs as the user wrote them, and not as resolved."""
    usage: Usage = field(default_factory=dict)
    """Whether the analysis used each setting."""

    def __post_init__(self) -> None:
        for origin in self.origins:
            self.log += origin.log
            if origin.overrides:
                settings = " and ".join(f"`{setting}`" for setting in origin.overrides)
                self.log.note(
                    origin.id, "overridden", f"This run changes the file with {settings}."
                )

    @property
    def options(self) -> dict[str, Any]:
        """Return the keyword arguments that, with the same inputs, repeat the analysis."""
        return self.request.record()

    @property
    def notices(self) -> list[Notice]:
        """Return the notes and warnings, with one notice for each code."""
        return merged(self.log)

    @property
    def warnings(self) -> list[str]:
        return texts_at(Level.WARNING, self.log)

    @property
    def notes(self) -> list[str]:
        return texts_at(Level.NOTE, self.log)

    def footnote(
        self,
        id: str,
        code: str,
        message: str,
        advice: str = "",
        detail: str = "",
        *,
        to_type: str = "",
    ) -> None:
        """Add a note that is shown under the table of one input."""
        self.log.append(footnote(id, code, message, advice, detail, to_type=to_type))

    def figures(self) -> dict[str, Any]:
        """Return the matplotlib figures of this analysis, keyed by name."""
        return import_module(NOTEBOOK).figures_of(self)

    def _repr_html_(self) -> str:
        return import_module(NOTEBOOK).html_of(self)

    def __repr__(self) -> str:
        tables = ", ".join(self.tables)
        return f"<Result of {self.command}: tables {tables}; {len(self.warnings)} warnings>"

    @property
    def table(self) -> Table:
        """Return the main table: the one that `--format csv` prints."""
        return next(iter(self.tables.values()))


def origins_of(results: Iterable[Result]) -> list[Origin]:
    """Return each input of several results once."""
    return list(dict.fromkeys(origin for result in results for origin in result.origins))


def merged_tables(results: Iterable[Result]) -> dict[str, Table]:
    """Return the tables of several results, and stack the tables that share a name."""
    merged: dict[str, Table] = {}
    for result in results:
        for name, table in result.tables.items():
            merged[name] = _stacked(merged[name], table) if name in merged else table
    return merged


def _stacked(*tables: Table) -> Table:
    """Stack tables. A column is blank in the rows of a table that lacks it."""
    stacked = Table()
    for name in dict.fromkeys(name for table in tables for name in table):
        values = (value for table in tables for value in table.get(name, ()))
        blank = math.nan if any(isinstance(value, float) for value in values) else None
        stacked[name] = []
        for table in tables:
            length = len(next(iter(table.values()), ()))
            stacked[name].extend(table.get(name, [blank] * length))
    return stacked
