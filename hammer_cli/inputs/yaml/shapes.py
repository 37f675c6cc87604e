"""The shapes that a file's values can have.

A shape reads a node into strict plain data, with errors that name the line and the key, and gives
the JSON Schema for editors. Reading strict data again gives the same data.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, Self

from hammer_cli.errors import InputError, check_each, suggest
from hammer_cli.inputs.numbers import parse_number
from hammer_cli.inputs.text import fold, quote
from hammer_cli.inputs.yaml.nodes import Node
from hammer_cli.origin import Origin

Schema = dict[str, Any]
# What a quoted number, or one such as 2e-6, looks like to an editor.
NUMBER_AS_TEXT = {"type": "string", "pattern": r"^\s*[-+\u2212]?[0-9.]"}


def wrong(node: Node, key: str, message: str) -> InputError:
    return InputError(node.place.say(key, message))


def child_key(key: str, name: object) -> str:
    return f"{key}.{name}" if key else str(name)


class Shape:
    expected = "a value"
    nearest: Mapping[str, str] = {}
    """For names that people use and hammer does not have, the nearest form that it does."""

    def with_nearest(self, advice: Mapping[str, str]) -> Self:
        """Each key is some names, with spaces between them."""
        self.nearest = {name: text for names, text in advice.items() for name in names.split()}
        return self

    def read(self, node: Node, key: str, origin: Origin) -> Any:
        origin.places[key] = node.place
        if node.value is None:
            raise wrong(node, key, f"is empty; give {self.expected}")
        return self.parse(node, key, origin)

    def parse(self, node: Node, key: str, origin: Origin) -> Any:
        raise NotImplementedError

    def schema(self) -> Schema:
        raise NotImplementedError

    def content(self, node: Node, key: str, kind: type) -> Any:
        if not isinstance(node.value, kind):
            value = node.value
            found = quote(value) if isinstance(value, str) else "a list"
            found = "a mapping" if isinstance(value, dict) else found
            raise wrong(node, key, f"must be {self.expected}, not {found}")
        return node.value


class Text(Shape):
    expected = "text"

    def parse(self, node: Node, key: str, origin: Origin) -> str:
        if isinstance(node.value, dict):
            raise wrong(node, key, "must be text; put quotes round text that has ': ' in it")
        text = " ".join(self.content(node, key, str).split())
        if not text:
            raise wrong(node, key, "is empty; give some text")
        return text

    def schema(self) -> Schema:
        return {"type": ["string", "number"]}


class Number(Shape):
    """A number within bounds, or one of some words that stand for numbers."""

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
        except ValueError as error:
            words = f" (or one of {', '.join(self.words)})" if self.words else ""
            raise wrong(node, key, f"{error}{words}") from None

    def check(self, value: float) -> float:
        if value <= self.above:
            raise ValueError(f"must be above {self.above:g}, not {value:g}")
        if value < self.least:
            raise ValueError(f"must be at least {self.least:g}, not {value:g}")
        if value > self.most:
            raise ValueError(f"must be at most the limit of {self.most:,g}, not {value:g}")
        if self.whole and value != int(value):
            raise ValueError(f"must be a whole number, not {value:g}")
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
            raise wrong(node, key, f"{quote(text)} is not known; {hint}")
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
            raise wrong(node, key, "is an empty list")
        if self.most is not None and len(items) > self.most:
            raise wrong(node, key, f"has {len(items):,} entries; the limit is {self.most:,}")
        return check_each(
            lambda i: self.item.read(items[i], child_key(key, i), origin), range(len(items))
        )

    def schema(self) -> Schema:
        return {"type": "array", "items": self.item.schema(), "minItems": 1}


class MapOf(Shape):
    """A mapping whose keys are names: the user's own, or some of a fixed choice."""

    expected = "a mapping of names to values"

    def __init__(self, item: Shape, names: Choice | None = None) -> None:
        self.item, self.names = item, names

    def parse(self, node: Node, key: str, origin: Origin) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for typed, child in self.content(node, key, dict).items():
            name = (self.names or Text()).parse(Node(typed, child.place), key, origin)
            if name in found:
                raise wrong(child, child_key(key, name), "is a duplicate key")
            found[name] = self.item.read(child, child_key(key, name), origin)
        return found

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
        self.expected = f"a mapping with keys among {', '.join(fields)}"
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
                    or self._home(typed)
                    or suggest(typed, self.fields)
                )
                hint = "put a space after its colon" if ":" in typed else hint
                problems.append(child.place.say(child_key(key, typed), f"unknown key; {hint}"))
            elif name in given:
                message = f"is a duplicate key: {name} is already given"
                problems.append(child.place.say(child_key(key, typed), message))
            else:
                given[name] = child
        if not problems:  # a misspelt key would be reported twice
            for name, field in self.fields.items():
                if field.required and name not in given:
                    message = f"is missing ({field.help})"
                    problems.append(node.place.say(child_key(key, name), message))
        found = {}
        for name in filter(given.__contains__, self.fields):
            try:
                found[name] = self.fields[name].shape.read(
                    given[name], child_key(key, name), origin
                )
            except InputError as error:
                problems.extend(error.problems)
        if problems:
            raise InputError(*problems)
        return found

    def _home(self, typed: str) -> str | None:
        """Where a key belongs, if it has only lost its indentation."""
        for name, field in self.fields.items():
            if isinstance(field.shape, Section) and fold(typed) in field.shape.known:
                return f"indent it under {name}"
        return None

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
    """One shape for text, another for a list, another for a mapping."""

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
