"""The shapes that a file's values can have.

A shape reads a node into strict plain data, with errors that name the line and the key, and gives
the JSON Schema for editors. Reading strict data again gives the same data.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, Self

from hammer_cli.errors import InputError, check_each, input_error, problem, suggest
from hammer_cli.inputs.numbers import parse_number
from hammer_cli.inputs.text import fold, quote
from hammer_cli.inputs.yaml.nodes import Node
from hammer_cli.origin import Origin

Schema = dict[str, Any]
# What a quoted number, or one such as 2e-6, looks like to an editor.
NUMBER_AS_TEXT = {"type": "string", "pattern": r"^\s*[-+\u2212]?[0-9.]"}


def node_error(node: Node, key: str, code: str, message: str, advice: str) -> InputError:
    return input_error(node.place.at(key), code, message, advice)


def child_key(key: str, name: object) -> str:
    return f"{key}.{name}" if key else str(name)


class Shape:
    expected = "a value"
    nearest: Mapping[str, str] = {}
    """Advice for names that people use and hammer does not have."""

    def with_nearest(self, advice: Mapping[str, str]) -> Self:
        """Add advice for unknown names. Each key lists some names, with spaces between them."""
        self.nearest = {name: text for names, text in advice.items() for name in names.split()}
        return self

    def read(self, node: Node, key: str, origin: Origin) -> Any:
        origin.places[key] = node.place
        if node.value is None:
            raise node_error(
                node, key, "empty-value", "This key has no value.", f"Give {self.expected}."
            )
        return self.parse(node, key, origin)

    def parse(self, node: Node, key: str, origin: Origin) -> Any:
        raise NotImplementedError

    def schema(self) -> Schema:
        raise NotImplementedError

    def content(self, node: Node, key: str, kind: type) -> Any:
        if not isinstance(node.value, kind):
            value = node.value
            given = quote(value) if isinstance(value, str) else "a list"
            given = "a set of keys" if isinstance(value, dict) else given
            raise node_error(
                node, key, "wrong-type", f"The value cannot be {given}.", f"Give {self.expected}."
            )
        return node.value


class Text(Shape):
    expected = "text"

    def parse(self, node: Node, key: str, origin: Origin) -> str:
        if isinstance(node.value, dict):
            raise node_error(
                node,
                key,
                "wrong-type",
                "The value must be text, but YAML reads it as a key with a value.",
                "Put double quotes around text that contains a colon.",
            )
        text = " ".join(self.content(node, key, str).split())
        if not text:
            raise node_error(
                node, key, "empty-value", "The text is empty.", "Give some text, or remove the key."
            )
        return text

    def schema(self) -> Schema:
        return {"type": ["string", "number"]}


class Number(Shape):
    """A number within bounds, or a word that stands for a number."""

    expected = "a number"

    def __init__(
        self,
        *,
        above: float = -math.inf,
        least: float = -math.inf,
        most: float = math.inf,
        whole: bool = False,
        words: Mapping[str, float] | None = None,
    ) -> None:
        self.above, self.least, self.most = above, least, most
        self.whole, self.words = whole, words or {}

    def parse(self, node: Node, key: str, origin: Origin) -> float:
        text = self.content(node, key, str)
        if self.words and fold(text) in self.words:
            return self.words[fold(text)]
        try:
            return self.check(parse_number(text))
        except InputError as error:
            (notice,) = error.notices
            words = f" You can also write {', '.join(self.words)}." if self.words else ""
            raise node_error(
                node, key, notice.code, notice.message, notice.advice + words
            ) from None

    def check(self, value: float) -> float:
        demands = (
            (value > self.above, f"a number above {self.above:g}"),
            (value >= self.least, f"a number of at least {self.least:g}"),
            (value <= self.most, f"a number of at most {self.most:,g}"),
            (not self.whole or value == int(value), "a whole number"),
        )
        for is_met, demand in demands:
            if not is_met:
                raise input_error(
                    "", "out-of-range", f"The value {value:g} is not allowed.", f"Give {demand}."
                )
        return int(value) if self.whole else value

    def schema(self) -> Schema:
        bounds = {"exclusiveMinimum": self.above, "minimum": self.least, "maximum": self.most}
        number = {name: bound for name, bound in bounds.items() if math.isfinite(bound)}
        words = [{"enum": list(self.words)}] if self.words else []
        kind = "integer" if self.whole else "number"
        return {"anyOf": [{"type": kind, **number}, NUMBER_AS_TEXT, *words]}


class Choice(Shape):
    def __init__(self, choices: Iterable[str], aliases: Mapping[str, str] | None = None) -> None:
        self.choices = list(choices)
        self.known = {fold(choice): choice for choice in self.choices} | dict(aliases or {})
        self.expected = f"one of {', '.join(self.choices)}" if len(self.choices) < 7 else "a name"

    def parse(self, node: Node, key: str, origin: Origin) -> str:
        text = self.content(node, key, str)
        if fold(text) not in self.known:
            hint = self.nearest.get(fold(text)) or suggest(text, self.choices)
            raise node_error(
                node, key, "unknown-name", f"hammer does not know the name {quote(text)}.", hint
            )
        return self.known[fold(text)]

    def schema(self) -> Schema:
        return {"enum": self.choices}


class Flag(Choice):
    def __init__(self) -> None:
        super().__init__(("true", "false"), {"yes": "true", "no": "false"})

    def read(self, node: Node, key: str, origin: Origin) -> bool:
        return super().read(node, key, origin) == "true"

    def schema(self) -> Schema:
        return {"type": "boolean"}


class ListOf(Shape):
    expected = "a list"

    def __init__(self, item: Shape, most: int | None = None) -> None:
        self.item, self.most = item, most

    def parse(self, node: Node, key: str, origin: Origin) -> list[Any]:
        items = self.content(node, key, list)
        if not items:
            raise node_error(
                node, key, "empty-value", "The list is empty.", "Add an entry, or remove the key."
            )
        if self.most is not None and len(items) > self.most:
            raise node_error(
                node,
                key,
                "too-many-values",
                f"The list has {len(items):,} entries.",
                f"Give at most {self.most:,}.",
            )
        return check_each(
            lambda i: self.item.read(items[i], child_key(key, i), origin), range(len(items))
        )

    def schema(self) -> Schema:
        return {"type": "array", "items": self.item.schema(), "minItems": 1}


class MapOf(Shape):
    """A mapping whose keys are the user's own names, or names from a fixed choice."""

    expected = "names with values, such as {name: value}"

    def __init__(self, item: Shape, names: Choice | None = None) -> None:
        self.item, self.names = item, names

    def parse(self, node: Node, key: str, origin: Origin) -> dict[str, Any]:
        entries: dict[str, Any] = {}
        for typed, child in self.content(node, key, dict).items():
            name = (self.names or Text()).parse(Node(typed, child.place), key, origin)
            if name in entries:
                raise node_error(
                    child,
                    child_key(key, name),
                    "duplicate-key",
                    "This key appears twice.",
                    "Remove one of the two.",
                )
            entries[name] = self.item.read(child, child_key(key, name), origin)
        return entries

    def schema(self) -> Schema:
        if self.names is None:
            return {"type": "object", "additionalProperties": self.item.schema()}
        properties = dict.fromkeys(self.names.choices, self.item.schema())
        return {"type": "object", "properties": properties, "additionalProperties": False}


class Field(NamedTuple):
    shape: Shape
    help: str
    required: bool = False
    aliases: tuple[str, ...] = ()


class Section(Shape):
    """A mapping with fixed keys, in any letter case."""

    def __init__(self, **fields: Field) -> None:
        self.fields = fields
        self.expected = f"some of these keys with their values: {', '.join(fields)}"
        self.known = {
            spelling: name for name, field in fields.items() for spelling in (name, *field.aliases)
        }

    def parse(self, node: Node, key: str, origin: Origin) -> dict[str, Any]:
        given: dict[str, Node] = {}
        problems = []
        for typed, child in self.content(node, key, dict).items():
            name = self.known.get(fold(typed))
            if name is None:
                hint = (
                    self.nearest.get(fold(typed))
                    or self._home(typed, child)
                    or suggest(typed, self.fields)
                )
                hint = "Put a space after the colon." if ":" in typed else hint
                problems.append(
                    problem(
                        child.place.at(child_key(key, typed)),
                        "unknown-key",
                        "hammer does not know this key.",
                        hint,
                    )
                )
            elif name in given:
                problems.append(
                    problem(
                        child.place.at(child_key(key, typed)),
                        "duplicate-key",
                        f"The key {name} was already given.",
                        "Remove one of the two.",
                    )
                )
            else:
                given[name] = child
        if not problems:  # a misspelt key would be reported twice
            for name, field in self.fields.items():
                if field.required and name not in given:
                    problems.append(
                        problem(
                            node.place.at(child_key(key, name)),
                            "missing-key",
                            "This key is missing.",
                            f"Add it. {field.help}",
                        )
                    )
        entries = {}
        for name in filter(given.__contains__, self.fields):
            try:
                entries[name] = self.fields[name].shape.read(
                    given[name], child_key(key, name), origin
                )
            except InputError as error:
                problems.extend(error.notices)
        if problems:
            raise InputError(*problems)
        return entries

    def _home(self, typed: str, node: Node) -> str | None:
        """Return advice to indent a key, if the key belongs to an inner section."""
        homes = {
            name: section.fields[section.known[fold(typed)]].shape
            for name, field in self.fields.items()
            if isinstance(section := field.shape, Section) and fold(typed) in section.known
        }
        value = fold(node.value) if isinstance(node.value, str) else None
        suitable = [n for n, s in homes.items() if isinstance(s, Choice) and value in s.known]
        return f"Indent it under `{[*suitable, *homes][0]}`." if homes else None

    def schema(self) -> Schema:
        properties = {
            spelling: {"description": field.help, **field.shape.schema()}
            for name, field in self.fields.items()
            for spelling in (name, *field.aliases)
        }
        required = [name for name, f in self.fields.items() if f.required and not f.aliases]
        return {
            "type": "object",
            "properties": properties,
            "required": required,
            "additionalProperties": False,
        }


class Either(Shape):
    """A choice of shapes: one for text, one for a list and one for a mapping."""

    def __init__(
        self,
        expected: str,
        text: Shape | None = None,
        items: Shape | None = None,
        mapping: Shape | None = None,
    ) -> None:
        self.expected = expected
        choices = {str: text, list: items, dict: mapping}
        self.shapes: dict[type, Shape] = {kind: s for kind, s in choices.items() if s is not None}

    def parse(self, node: Node, key: str, origin: Origin) -> Any:
        if type(node.value) not in self.shapes:
            self.content(node, key, type(None))
        return self.shapes[type(node.value)].read(node, key, origin)

    def schema(self) -> Schema:
        return {"anyOf": [shape.schema() for shape in self.shapes.values()]}
