"""The keys with which a file gives a table of abundance and says how to read it."""

from __future__ import annotations

from typing import Any

from hammer_cli.inputs.tables.vocabulary import Role
from hammer_cli.inputs.yaml.nodes import Node
from hammer_cli.inputs.yaml.shapes import (
    Choice,
    Either,
    Field,
    ListOf,
    MapOf,
    Schema,
    Section,
    Shape,
    Text,
)
from hammer_cli.limits import MAX_TREND_SERIES
from hammer_cli.origin import Origin

ROLES: dict[str, tuple[str, ...]] = dict.fromkeys((Role.YEAR, Role.VALUE, Role.SERIES, Role.SE), ())
ROLES[Role.CV] = ("percent", "proportion")


class Raw(Shape):
    """Text exactly as it was typed, in which a blank stays empty."""

    expected = "text or a number"

    def read(self, node: Node, key: str, origin: Origin) -> Any:
        return None if node.value is None else self.content(node, key, str)

    def schema(self) -> Schema:
        return {"type": ["number", "string", "null"]}


class HeaderOrNone(Text):
    """The header of a column, or empty text for no column."""

    expected = 'a header, or "" if no column has this role'

    def parse(self, node: Node, key: str, origin: Origin) -> str:
        return "" if node.value == "" else super().parse(node, key, origin)


TABLE = Either("a file's path, or columns as lists", text=Raw(), mapping=MapOf(ListOf(Raw())))
TABLES = Either(
    "a file's path, a list of paths, or columns as lists",
    text=Raw(),
    items=ListOf(Text(), most=MAX_TREND_SERIES),
    mapping=MapOf(ListOf(Raw())),
)
NAMES = Either("a name, or a list of names", text=Text(), items=ListOf(Text()))
SELECTION = {
    "columns": Field(
        MapOf(HeaderOrNone(), Choice(list(map(str, ROLES)))),
        'The header of the column that has each role, or "" if no column has the role.',
    ),
    "where": Field(MapOf(NAMES), "The rows to use, as headers with the values to keep."),
    "series": Field(NAMES, "The columns to fit, or the series to fit from a long table."),
    "units": Field(MapOf(Text()), "The unit of a role, such as {cv: percent}."),
    "missing": Field(NAMES, "The codes for a missing value, such as -9, or cv=0 for one role."),
    "range": Field(Text(), "The cells to read, such as B3:E40. The first row is the header."),
}
READ_AS = Field(
    Section(
        **SELECTION, summary=Field(Text(), "The columns that were used, and their roles.", True)
    ),
    "hammer writes this key to record how it first read a table.",
)
