"""The parser of YAML into a tree of text.

The tree is built from the parser's events, so nothing is constructed or executed, limits apply
before an alias is expanded, and YAML never guesses a type: `1:1` is not 61, nor `no` false.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

import yaml

from hammer_cli.errors import InputError, input_error
from hammer_cli.inputs.text import quote
from hammer_cli.inputs.yaml.nodes import TOO_DEEP, Node
from hammer_cli.limits import MAX_YAML_DEPTH, MAX_YAML_NODES
from hammer_cli.origin import Place

LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
NULLS = ("", "~", "null", "Null", "NULL")
PLAIN_TAGS = {f"tag:yaml.org,2002:{name}" for name in ("str", "int", "float", "bool", "map", "seq")}


def parse_yaml(text: str, file: str, numbered: bool = True) -> Node:
    builder = _Builder(_without_tabs(text, file), file, numbered)
    try:
        return builder.document()
    except yaml.MarkedYAMLError as error:
        raise builder.syntax_error(error) from None
    except yaml.reader.ReaderError as error:
        place = Place(file, text.encode().count(b"\n", 0, error.position) + 1)
        raise input_error(
            place,
            "not-text",
            "This line contains a control character.",
            "Check that you gave the right file, and save it as plain text.",
        ) from None


def _without_tabs(text: str, file: str) -> str:
    """Refuse a tab, except where it only pads a comment or the end of a line."""
    if "\t" not in text:
        return text
    for number, line in enumerate(text.split("\n"), 1):
        if "\t" in re.split(r"(?:^|\s)#", line, maxsplit=1)[0].rstrip():
            raise input_error(
                Place(file, number),
                "tab",
                "This line contains a tab, which YAML does not allow.",
                "Replace the tab with spaces.",
            )
    return text.replace("\t", " ")


class _Builder:
    def __init__(self, text: str, file: str, numbered: bool) -> None:
        self.lines = text.split("\n")
        self.events: Iterator[Any] = yaml.parse(text, Loader=LOADER)
        self.file, self.numbered = file, numbered
        self.anchors: dict[str, tuple[Node, int, int]] = {}
        self.nodes = 0
        self.deepest = 0

    def document(self) -> Node:
        roots = []
        for event in self.events:
            if isinstance(event, yaml.DocumentStartEvent):
                root = self.node(next(self.events), "", 1)
                if root.value is not None:
                    roots.append(root)
                if len(roots) > 1:
                    raise self.error(
                        event,
                        "",
                        "second-document",
                        "A second YAML document starts here.",
                        "Put each document in its own file.",
                    )
        return roots[0] if roots else Node(None, Place(self.file))

    def node(self, event: Any, key: str, depth: int) -> Node:
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise self.error(
                    event,
                    key,
                    "unknown-anchor",
                    f"*{event.anchor} refers to an anchor that is not complete before this line.",
                    f"Define &{event.anchor} earlier in the file, or write the value in full.",
                )
            node, size, height = self.anchors[str(event.anchor)]
            self.count(event, size, depth + height)
            return node
        if event.tag not in (None, "!") and event.tag not in PLAIN_TAGS:
            raise self.error(
                event,
                key,
                "yaml-tag",
                f"This value has the tag {quote(event.tag)}, and hammer does not read tags.",
                "Remove the tag.",
            )
        before, outer = self.nodes, self.deepest
        self.deepest = 0
        self.count(event, 1, depth)
        value: str | list[Node] | dict[str, Node] | None
        if isinstance(event, yaml.ScalarEvent):
            value = None if not event.style and event.value in NULLS else event.value
        elif isinstance(event, yaml.SequenceStartEvent):
            value = self.sequence(key, depth)
        else:
            value = self.mapping(key, depth)
        node = Node(value, self.place(event))
        if event.anchor:
            self.anchors[event.anchor] = (node, self.nodes - before, self.deepest - depth)
        self.deepest = max(self.deepest, outer)
        return node

    def sequence(self, key: str, depth: int) -> list[Node]:
        items: list[Node] = []
        previous = tight = None
        spaced = False
        while not isinstance(event := next(self.events), yaml.SequenceEndEvent):
            if _split_number(previous, event):
                tight = tight or (previous, event)
            elif previous is not None:
                spaced = spaced or event.start_mark.index - previous.end_mark.index > 1
            items.append(self.node(event, key, depth + 1))
            previous = event
        # [1,2,3] is a list, but [0,35, 0,25] is two decimal commas.
        if tight and spaced:
            raise self.decimal_comma(*tight, key)
        return items

    def mapping(self, key: str, depth: int) -> dict[str, Node]:
        entries: dict[str, Node] = {}
        merged: dict[str, Node] = {}
        previous, path = None, key
        while not isinstance(event := next(self.events), yaml.MappingEndEvent):
            if _split_number(previous, event):
                raise self.decimal_comma(previous, event, path)
            if not isinstance(event, yaml.ScalarEvent):
                raise self.error(
                    event,
                    key,
                    "bad-key",
                    "A key here is not plain text.",
                    "Check the brackets and the colons.",
                )
            name = event.value
            path = f"{key}.{name}" if key else name
            if name in entries:
                line = entries[name].place.line
                raise self.error(
                    event,
                    path,
                    "duplicate-key",
                    f"This key was already given on line {line}.",
                    "Remove one of the two.",
                )
            self.count(event, 1, depth)
            previous = next(self.events)
            value = self.node(previous, path, depth + 1).value
            entries[name] = Node(value, self.place(event))
            if name == "<<":
                for base in value if isinstance(value, list) else [entries[name]]:
                    if not isinstance(base.value, dict):
                        raise self.error(
                            event,
                            path,
                            "bad-merge",
                            "The merge key << is followed by something other than keys with "
                            "values.",
                            "Write the keys in full.",
                        )
                    merged = base.value | merged
        entries.pop("<<", None)
        return merged | entries

    def count(self, event: Any, nodes: int, depth: int) -> None:
        self.nodes += nodes
        self.deepest = max(self.deepest, depth)
        if depth > MAX_YAML_DEPTH:
            raise InputError(TOO_DEEP.about(self.place(event)))
        if self.nodes > MAX_YAML_NODES:
            raise self.error(
                event,
                "",
                "too-large",
                f"The file has more than the limit of {MAX_YAML_NODES:,} values, counting those "
                "that aliases repeat.",
                "Move long tables into CSV files.",
            )

    def place(self, event: Any) -> Place:
        return Place(self.file, event.start_mark.line + 1 if self.numbered else 0)

    def error(self, event: Any, key: str, code: str, message: str, advice: str) -> InputError:
        return input_error(self.place(event).at(key), code, message, advice)

    def decimal_comma(self, whole: Any, fraction: Any, key: str) -> InputError:
        typed = f"{whole.value},{fraction.value}"
        return self.error(
            whole,
            key,
            "decimal-comma",
            f"The number {quote(typed)} has a decimal comma.",
            f"Write {typed.replace(',', '.')}.",
        )

    def syntax_error(self, error: yaml.MarkedYAMLError) -> InputError:
        mark, fault = error.problem_mark, str(error.problem)
        number = min(mark.line + 1, len(self.lines)) if mark else 0
        place = Place(self.file, number if self.numbered else 0)
        # libyaml looks ahead and may reach its own limit first. It has no code for that fault.
        if "nesting depth" in fault:
            return InputError(TOO_DEEP.about(place))
        if error.context and error.context_mark and error.context_mark.line + 1 != number:
            fault += f" {error.context} that starts on line {error.context_mark.line + 1}"
        return input_error(
            place,
            "invalid-yaml",
            f"The text is not valid YAML ({fault}).",
            "Check the indentation and the brackets. Put double quotes around any text that "
            "contains a colon.",
        )


def _split_number(before: Any, after: Any) -> bool:
    """Return whether two values are digits with only a comma between them, as in {value: 0,11}."""
    return bool(
        all(isinstance(event, yaml.ScalarEvent) for event in (before, after))
        and after.start_mark.index - before.end_mark.index == 1
        and after.start_mark.line == before.end_mark.line
        and re.search(r"(?:^|[ (])[+-]?\d+$", before.value[-30:])
        and re.match(r"\d+(?:$|[eE )%])", after.value)
    )
