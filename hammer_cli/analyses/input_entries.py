"""The values of an input file, each with the text that the user typed for it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from hammer_cli.analyses.input_choices import in_words
from hammer_cli.inputs.load import reader
from hammer_cli.inputs.numbers import NUMBER, tidy
from hammer_cli.inputs.text import fold
from hammer_cli.inputs.yaml.nodes import Node
from hammer_cli.inputs.yaml.overrides import apply_overrides
from hammer_cli.inputs.yaml.shapes import Either, ListOf, Section, Shape
from hammer_cli.notices import Log
from hammer_cli.origin import Origin

# The keys of each uncertain value, with its description.
DISTRIBUTIONS = {
    "se value": "{value} ({se})",
    "min se value": "{value} ({se}; at least {min})",
    "max se value": "{value} ({se}; at most {max})",
    "max min se value": "{value} ({se}; {min} to {max})",
    "log_sd value": "{value} (log SD {log_sd})",
    "max min": "{min} to {max} (uniform)",
    "max min mode": "{mode} ({min} to {max}; triangular)",
    "max mean min": "{mean} ({min} to {max}; beta)",
    "one_of": "one of {one_of}",
    "times_estimate": "{times_estimate} \u00d7 the estimate",
    "sd times_estimate": "{times_estimate} \u00d7 the estimate (SD {sd})",
}


class Entry(NamedTuple):
    """A value as hammer read it, with the part of the file that gave it."""

    key: str
    value: Any
    node: Node | None = None
    shape: Shape | None = None

    def child(self, name: str) -> Entry:
        """Return the entry under a name, whose value is None if the file has none."""
        section = _section_of(self.shape)
        known = section.known if section else {}
        node = self.node
        if node and isinstance(node.value, dict):
            typed = {known.get(fold(key), fold(key)): item for key, item in node.value.items()}
            node = typed.get(name, typed.get(fold(name)))
        return Entry(
            f"{self.key}.{name}".lstrip("."),
            self.value.get(name) if isinstance(self.value, dict) else None,
            node,
            section.fields[name].shape if section and name in section.fields else None,
        )

    def items(self) -> list[Entry]:
        """Return the entries of a list."""
        typed = self.node.value if self.node else None
        is_parallel = isinstance(typed, list) and len(typed) == len(self.value)
        return [
            self._replace(
                value=item, node=typed[i] if isinstance(typed, list) and is_parallel else self.node
            )
            for i, item in enumerate(self.value)
        ]

    @property
    def is_section(self) -> bool:
        section = _section_of(self.shape)
        if section is None or not isinstance(self.value, dict):
            return False
        return set(self.value) <= set(section.fields)

    def number(self, value: float) -> str:
        """Return a number as it was typed here. A number that was not typed gets no extra zeros."""
        for word in _words(self.node):
            digits = word.removesuffix("%").strip()
            if NUMBER.fullmatch(digits) and float(digits) / (100 if "%" in word else 1) == value:
                return word
        return f"{value:.12g}"

    def text(self) -> str:
        value = self.value
        if isinstance(value, bool):
            return "yes" if value else "no"
        if isinstance(value, int | float):
            return self.number(value)
        if isinstance(value, list):
            texts = [item.text() for item in self.items()]
            return ("; " if any("," in text or " " in text for text in texts) else ", ").join(texts)
        if isinstance(value, dict):
            return self._mapping()
        return in_words(self.key, str(value))

    def _mapping(self) -> str:
        if isinstance(years := self.value.get("year"), list):
            series = ", ".join(name for name in self.value if name != "year")
            return f"{series} ({min(years)} to {max(years)})"
        form = DISTRIBUTIONS.get(" ".join(sorted(self.value)))
        if form is None:
            named = (f"{name}: {self.child(name).text()}" for name in self.value)
            return "; ".join(named) or "no change"
        texts = {name: self._replace(value=item).text() for name, item in self.value.items()}
        return form.format(**texts | ({"se": self._spread()} if "se" in texts else {}))

    def _spread(self) -> str:
        """Return the spread of a normal value, in the form in which it was typed."""
        typed = {name: "".join(_words(self.child(name).node)) for name in ("cv", "lcl", "ucl")}
        if self.node and isinstance(self.node.value, dict):
            if typed["cv"]:
                return f"CV {typed['cv']}"
            if typed["lcl"]:
                return f"95% interval {typed['lcl']} to {typed['ucl']}"
        name = "SD" if {"min", "max"} & set(self.value) else "SE"
        return f"{name} {self.number(self.value['se'])}"


def root_of(origin: Origin) -> Entry:
    """Return the whole input. A record of a run has the numbers, but not their typed text."""
    module = reader(origin.document["kind"])
    node = None
    if origin.written is not None and not origin.is_record:
        change = getattr(module, "with_overrides", apply_overrides)
        node = change(origin.written, origin.overrides, Log())
    return Entry("", origin.document, node, module.FORMAT)


def leaves(entry: Entry) -> Iterator[Entry]:
    """Yield the values of a section and of the sections inside it."""
    if not entry.is_section:
        yield entry
        return
    for name in entry.value:
        if name not in ("name", "read_as"):
            yield from leaves(entry.child(name))


def _section_of(shape: Shape | None) -> Section | None:
    shape = getattr(shape, "other", shape)
    if isinstance(shape, Either):
        shape = shape.shapes.get(dict)
    if isinstance(shape, ListOf):
        shape = shape.item
    return shape if isinstance(shape, Section) else None


def _words(node: Node | None) -> Iterator[str]:
    """Yield the texts under a node, with `value (se)` as two texts."""
    value = node.value if node else None
    if isinstance(value, str):
        yield from (tidy(part) for part in re.split(r"[()]", value))
    elif value:
        for item in value.values() if isinstance(value, dict) else value:
            yield from _words(item)
