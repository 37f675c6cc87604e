"""The keys with which a file gives a table of abundance, and points at its columns."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from hammer_cli.inputs.tables.selection import Selection, selection_of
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
from hammer_cli.origin import Origin

ROLES = ("year", "value", "series", "cv", "se")


class Raw(Shape):
    """Text exactly as typed; a blank stays blank."""

    expected = "text or a number"

    def read(self, node: Node, key: str, origin: Origin) -> Any:
        return None if node.value is None else self.content(node, key, str)

    def schema(self) -> Schema:
        return {"type": ["number", "string", "null"]}


TABLE = Either("a file's path, or columns as lists", text=Raw(), mapping=MapOf(ListOf(Raw())))
NAMES = Either("a name, or a list of names", text=Text(), items=ListOf(Text()))
SELECTION = {
    "columns": Field(MapOf(Text(), Choice(ROLES)), "The header of the column that has each role."),
    "where": Field(MapOf(NAMES), "The rows to use, as headers with the values to keep."),
    "series": Field(NAMES, "The columns to fit, or the series to fit from a long table."),
}
READ_AS = Field(
    Section(
        **SELECTION, summary=Field(Text(), "The columns that were used, and their roles.", True)
    ),
    "hammer writes this key to record how it first read a table.",
)


def selection_in(keys: Mapping[str, Any], in_file: bool) -> Selection:
    selection = selection_of(ROLES, keys.get("columns"), keys.get("where"), keys.get("series"))
    return selection._replace(in_file=in_file)
