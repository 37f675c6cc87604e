"""YAML to a tree of text.

The tree is built from the parser's events, so nothing is constructed or executed, limits apply
before an alias is expanded, and YAML never guesses a type: `1:1` is not 61, nor `no` false.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

import yaml

from hammer_cli.errors import InputError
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
        raise InputError(place.say("", "has a control character; is it a text file?")) from None


def _without_tabs(text: str, file: str) -> str:
    """Refuse a tab, except where it only pads a comment or the end of a line."""
    if "\t" not in text:
        return text
    for number, line in enumerate(text.split("\n"), 1):
        if "\t" in re.split(r"(?:^|\s)#", line, maxsplit=1)[0].rstrip():
            raise InputError(Place(file, number).say("", "has a tab; YAML takes only spaces"))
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
                    raise self.error(event, "", "starts a second document; use one a file")
        return roots[0] if roots else Node(None, Place(self.file))

    def node(self, event: Any, key: str, depth: int) -> Node:
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise self.error(event, key, f"*{event.anchor} refers to no finished anchor")
            node, size, height = self.anchors[str(event.anchor)]
            self.count(event, size, depth + height)
            return node
        if event.tag not in (None, "!") and event.tag not in PLAIN_TAGS:
            raise self.error(event, key, f"has the tag {quote(event.tag)}; tags are not read")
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
                raise self.error(event, key, "has a key that is not plain text")
            name = event.value
            path = f"{key}.{name}" if key else name
            if name in entries:
                line = entries[name].place.line
                raise self.error(event, path, f"is a duplicate key, first given on line {line}")
            self.count(event, 1, depth)
            previous = next(self.events)
            value = self.node(previous, path, depth + 1).value
            entries[name] = Node(value, self.place(event))
            if name == "<<":
                for base in value if isinstance(value, list) else [entries[name]]:
                    if not isinstance(base.value, dict):
                        raise self.error(event, path, "can only merge mappings")
                    merged = base.value | merged
        entries.pop("<<", None)
        return merged | entries

    def count(self, event: Any, nodes: int, depth: int) -> None:
        self.nodes += nodes
        self.deepest = max(self.deepest, depth)
        if depth > MAX_YAML_DEPTH:
            raise self.error(event, "", TOO_DEEP)
        if self.nodes > MAX_YAML_NODES:
            limit = f"passes the limit of {MAX_YAML_NODES:,} nodes, with aliases expanded"
            raise self.error(event, "", limit)

    def place(self, event: Any) -> Place:
        return Place(self.file, event.start_mark.line + 1 if self.numbered else 0)

    def error(self, event: Any, key: str, message: str) -> InputError:
        return InputError(self.place(event).say(key, message))

    def decimal_comma(self, whole: Any, fraction: Any, key: str) -> InputError:
        typed = f"{whole.value},{fraction.value}"
        message = f"{quote(typed)} has a decimal comma; write {typed.replace(',', '.')}"
        return self.error(whole, key, message)

    def syntax_error(self, error: yaml.MarkedYAMLError) -> InputError:
        mark = error.problem_mark
        number = min(mark.line + 1, len(self.lines)) if mark else 0
        message = f"is not valid YAML: {error.problem}"
        if "nesting depth" in message:  # libyaml looks ahead, and may reach its own limit first
            message = TOO_DEEP
        elif error.context and error.context_mark and error.context_mark.line + 1 != number:
            message += f" {error.context} that starts on line {error.context_mark.line + 1}"
        if "mapping values" in message:
            message += ". Check the indentation, and put quotes round text that has ': ' in it"
        return InputError(Place(self.file, number if self.numbered else 0).say("", message))


def _split_number(before: Any, after: Any) -> bool:
    """Whether two values are digits with only a comma between them, as in {value: 0,11}."""
    return bool(
        all(isinstance(event, yaml.ScalarEvent) for event in (before, after))
        and after.start_mark.index - before.end_mark.index == 1
        and after.start_mark.line == before.end_mark.line
        and re.search(r"(?:^|[ (])[+-]?\d+$", before.value[-30:])
        and re.match(r"\d+(?:$|[eE )%])", after.value)
    )
