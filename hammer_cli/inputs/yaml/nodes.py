"""A document as a tree in which every value is still text, and has its line."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from hammer_cli.errors import InputError, input_error, problem
from hammer_cli.limits import MAX_YAML_DEPTH
from hammer_cli.origin import Place

TOO_DEEP = problem(
    "",
    "too-deep",
    f"The values are nested more deeply than the limit of {MAX_YAML_DEPTH} levels.",
    "Check the brackets and the indentation.",
)


class Node(NamedTuple):
    value: str | list[Node] | dict[str, Node] | None
    place: Place


def from_python(value: Any, place: Place, depth: int = 0) -> Node:
    """Return the tree of plain Python data. A float's text gives the same float back."""
    if depth > MAX_YAML_DEPTH:
        raise InputError(TOO_DEEP.about(place))
    if hasattr(value, "tolist"):  # numpy and pandas
        value = value.tolist()
    if isinstance(value, Mapping) or hasattr(value, "columns"):
        entries = {}
        for key, item in value.items():  # a DataFrame can repeat a name
            if str(key) in entries:
                raise input_error(
                    place.at(str(key)),
                    "duplicate-key",
                    "This key or column appears twice.",
                    "Remove or rename one of the two.",
                )
            entries[str(key)] = from_python(item, place, depth + 1)
        return Node(entries, place)
    if isinstance(value, list | tuple | range):
        return Node([from_python(item, place, depth + 1) for item in value], place)
    return Node(None if value is None else str(value), place)


def to_python(node: Node) -> Any:
    """Return the tree as dicts and lists of text."""
    if isinstance(node.value, dict):
        return {key: to_python(item) for key, item in node.value.items()}
    return list(map(to_python, node.value)) if isinstance(node.value, list) else node.value
