"""What the user says about a table, with flags, keywords or the keys of a file."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

from hammer_cli.errors import input_error, suggest
from hammer_cli.inputs.tables.grid import Grid
from hammer_cli.inputs.tables.ranges import parse_range
from hammer_cli.inputs.tables.vocabulary import UNITS, parse_header, words_of
from hammer_cli.inputs.text import first_few, fold, quote

Pairs: TypeAlias = Mapping[str, object] | Iterable[str] | str | None
"""A dict, or text such as "value=cpue" as it is given to a flag."""
Texts: TypeAlias = Iterable[object] | str | float | None
Flag: TypeAlias = tuple[str, str]
KEYWORDS = ("columns", "where", "series", "units", "missing", "range")
POSITION = re.compile(r"col(\d+)")


class Selection(NamedTuple):
    columns: Mapping[str, str] = {}
    """The header for each role. An empty header says that no column has the role."""
    where: Mapping[str, Sequence[str]] = {}
    series: Sequence[str] = ()
    units: Mapping[str, str] = {}
    missing: Sequence[str] = ()
    mature: Sequence[str] = ()
    skip_bad_rows: bool = False
    range: str = ""
    """The rectangle to read, such as B3:E40, or nothing for the whole sheet."""

    def record(self) -> dict[str, object]:
        """Return the keywords that were given, as plain data."""
        return {name: getattr(self, name) for name in KEYWORDS if getattr(self, name)}

    def with_flags(self, flags: Iterable[Flag]) -> Selection:
        """Return the selection that the user would get by adding some flags to the command."""
        new = self
        for flag, text in flags:
            key, _, value = text.partition("=")
            if flag in ("--length-unit", "--weight-unit"):
                flag, key, value = "--unit", flag.split("-")[2], text
            changes: dict[str, Any] = {
                "--column": {"columns": {**new.columns, key: value}},
                "--where": {"where": {**new.where, key: [*new.where.get(key, ()), value]}},
                "--series": {"series": [*new.series, text]},
                "--unit": {"units": {**new.units, key: value}},
                "--missing": {"missing": [*new.missing, text]},
                "--range": {"range": text},
                "--mature": {"mature": text.split(",")},
                "--skip-bad-rows": {"skip_bad_rows": True},
            }
            new = new._replace(**changes[flag])
        return new

    def rules_out(self, role: str) -> bool:
        """Return whether the user has said that no column has a role."""
        return self.columns.get(role) == ""

    def missing_codes(self, role: str = "") -> list[str]:
        """Return the codes for a missing value that apply to one role, or to every column."""
        pairs = (text.rpartition("=") for text in self.missing)
        return [code for own, _, code in pairs if fold(own) == role]

    def header_row(self, rows: Sequence[Sequence[str]]) -> int | None:
        """Return the first row that has every header that the user has named."""
        named = (*self.columns.values(), *self.where)
        wanted = {parse_header(n).name for n in named if n and not POSITION.fullmatch(n)}
        for i, row in enumerate(rows if wanted else ()):
            filled = [cell for cell in row if cell.strip()]
            if len(filled) > 1 and wanted <= {parse_header(cell).name for cell in filled}:
                return i
        return None

    def positions(self, grid: Grid) -> dict[str, int]:
        """Return the column of each role that the user has named."""
        roles: dict[int, str] = {}
        for role, header in (pair for pair in self.columns.items() if pair[1]):
            position = find_column(grid, header, f"--column {role}")
            if (first := roles.setdefault(position, role)) != role:
                message = f"--column gives {quote(header)} two roles, {first} and {role}."
                raise input_error(grid.file, "role-conflict", message, "Give each column one role.")
        return {role: position for position, role in roles.items()}


def selection_of(
    roles: Mapping[str, Collection[str]],
    columns: Pairs = None,
    where: Pairs = None,
    series: Texts = None,
    units: Pairs = None,
    missing: Texts = None,
    range: str | None = None,
) -> Selection:
    """Check flags or keywords against the roles of one kind of table, and the units of each."""
    own_units = {}
    for role, text in _by_role(units, "--unit", [role for role in roles if roles[role]]).items():
        own_units[role] = UNITS.get(fold(text), text)
        if own_units[role] not in roles[role]:
            message = f"{quote(text)} is not a unit of {role}."
            raise input_error("--unit", "unknown-name", message, suggest(text, roles[role]))
    for text in (text for text in texts_of(missing) if "=" in text):
        _by_role(text, "--missing", roles)
    named, rows = _by_role(columns, "--column", roles), _pairs(where, "--where")
    area = "" if range is None else str(parse_range(str(range)))
    return Selection(named, rows, texts_of(series), own_units, texts_of(missing), range=area)


def texts_of(given: Texts) -> list[str]:
    if isinstance(given, Iterable) and not isinstance(given, str):
        return list(map(str, given))
    return [] if given is None else [str(given)]


def matching_columns(grid: Grid, header: str) -> list[int]:
    """Match a name by the exact header, by position, by its words, or by its name alone."""
    if header not in grid.header and (match := POSITION.fullmatch(header)):
        return [i for i, number in enumerate(grid.numbers) if number == int(match[1])]
    full_names = list(map(grid.full_name, range(len(grid.header))))
    for key in (str.strip, words_of, lambda text: parse_header(text).name):
        for names in (grid.header, full_names):
            if matches := [i for i, name in enumerate(names) if key(name) == key(header)]:
                return matches
    return []


def find_column(grid: Grid, header: str, flag: str) -> int:
    matches = matching_columns(grid, header)
    if len(matches) > 1:
        message = f"{flag} names {quote(header)}, which matches several columns."
        places = " or ".join(f"col{grid.numbers[i]} for {grid.label(i)}" for i in matches)
        advice = f"Name the column by its position, as {places}."
        raise input_error(grid.file, "ambiguous-header", message, advice)
    if not matches:
        message = f"{flag} names {quote(header)}, but the table has no such column."
        advice = f"Use one of these headers: {listed(grid.header, 40)}."
        raise input_error(grid.file, "no-such-column", message, advice)
    return matches[0]


def listed(names: Iterable[str], most: int = 12) -> str:
    """Quote users' names for a message, without letting a long list fill the screen."""
    return first_few(list(names), most, quote)


def _by_role(given: Pairs, flag: str, roles: Collection[str]) -> dict[str, str]:
    named: dict[str, str] = {}
    for role, texts in _pairs(given, flag).items():
        if fold(role) not in roles:
            message = f"This option does not apply to a role named {quote(role)}."
            raise input_error(flag, "unknown-name", message, suggest(role, map(str, roles)))
        if len(texts) > 1 or fold(role) in named:
            message = f"The role {fold(role)} is given twice."
            raise input_error(flag, "role-conflict", message, "Give each role once.")
        named[fold(role)] = texts[0]
    return named


def _pairs(given: Pairs, flag: str) -> dict[str, list[str]]:
    if isinstance(given, Mapping):
        return {str(key): texts_of(value) or [""] for key, value in given.items()}  # type: ignore[arg-type]
    pairs: dict[str, list[str]] = {}
    for text in texts_of(given):
        key, equals, value = text.partition("=")
        if not equals or not key.strip():
            form = {"--where": "HEADER=VALUE", "--unit": "ROLE=UNIT"}.get(flag, "ROLE=HEADER")
            message = f"hammer cannot read {quote(text)}."
            raise input_error(flag, "bad-setting", message, f"Write it as {form}.")
        pairs.setdefault(key.strip(), []).append(value.strip())
    return pairs
