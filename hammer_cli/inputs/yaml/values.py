"""The shapes that several kinds of file share: proportions, the sex ratio and the heading."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

from hammer_cli.acceptance import checked_code
from hammer_cli.inputs.numbers import NUMBER, parse_number
from hammer_cli.inputs.text import quote
from hammer_cli.inputs.yaml.nodes import Node
from hammer_cli.inputs.yaml.shapes import (
    Choice,
    Either,
    Field,
    ListOf,
    Number,
    Text,
    node_error,
)
from hammer_cli.origin import Origin

IDENTIFIER = re.compile(r"\w[\w .-]{0,99}")


def heading(kind: str) -> dict[str, Field]:
    """Return the keys with which every file may start."""
    return {
        "schema": Field(Number(least=1, whole=True), "The version of the file format, which is 1."),
        "kind": Field(Choice([kind]), "The kind of file: stock (the default), trend or stage."),
        "id": Field(
            Identifier(),
            "The short name for CSV files and exports. The default is the name of the file.",
        ),
        "name": Field(Text(), "The name to show in tables and figures."),
        "species": Field(Text(), "The scientific name of the species."),
        "source": Field(Text(), "The source of the values."),
        "assumptions": Field(ListOf(Text()), "Assumptions to list in the report, as sentences."),
        "accept": Field(
            Either("a list of the codes of warnings", text=Codes(), items=ListOf(Code())),
            "The codes of the warnings that you have read and accept.",
        ),
    }


class Identifier(Text):
    """Text that can become part of a file's name on any system."""

    def parse(self, node: Node, key: str, origin: Origin) -> str:
        text = super().parse(node, key, origin)
        if not IDENTIFIER.fullmatch(text):
            raise node_error(
                node,
                key,
                "bad-id",
                f"The id {quote(text)} cannot be part of the name of a file.",
                "Use at most 100 letters, digits, spaces, hyphens, underscores and full stops, "
                "and start with a letter or a digit.",
            )
        return text


class Code(Text):
    """The code of a warning."""

    def parse(self, node: Node, key: str, origin: Origin) -> Any:
        return checked_code(super().parse(node, key, origin), node.place.at(key))


class Codes(Code):
    """One code, which stands for a list of one code."""

    def parse(self, node: Node, key: str, origin: Origin) -> Any:
        return [super().parse(node, key, origin)]


class Proportion(Number):
    """A number that may be written as a percentage."""

    def parse(self, node: Node, key: str, origin: Origin) -> float:
        text = self.content(node, key, str).strip()
        if text.endswith("%"):
            share = Number().parse(Node(text[:-1], node.place), key, origin) / 100
            node = Node(repr(share), node.place)
        elif self.most == 1 and NUMBER.fullmatch(text) and 2 <= float(text) <= 100:
            raise node_error(
                node,
                key,
                "percentage",
                f"The value {text} is not allowed, because a proportion is at most 1.",
                f"If you mean {text}%, write {float(text) / 100:g}. If you mean one in {text}, "
                f"write {1 / float(text):.3g}.",
            )
        return super().parse(node, key, origin)


class FemaleFraction(Proportion):
    """A proportion, or an even ratio.

    An uneven ratio does not say which sex comes first.
    """

    expected = "the proportion of pups that are female, such as 0.5"

    def __init__(self) -> None:
        super().__init__(above=0, most=1)

    def parse(self, node: Node, key: str, origin: Origin) -> float:
        text = self.content(node, key, str)
        if ":" not in text:
            return super().parse(node, key, origin)
        try:
            first, second = map(parse_number, text.split(":"))
        except ValueError:
            raise node_error(
                node,
                key,
                "not-a-number",
                f"hammer cannot read {quote(text)}.",
                f"Give {self.expected}.",
            ) from None
        if first != second or first <= 0:
            raise node_error(
                node,
                key,
                "ambiguous-ratio",
                f"The ratio {quote(text)} does not say which sex comes first.",
                f"Use the key female_fraction, and give {self.expected}.",
            )
        return 0.5


class SexRatio(FemaleFraction):
    """A sex ratio written as a ratio, because a plain 1 could mean half female or all female."""

    def parse(self, node: Node, key: str, origin: Origin) -> float:
        text = self.content(node, key, str)
        if ":" not in text and Proportion().parse(node, key, origin) != 0.5:
            raise node_error(
                node,
                key,
                "ambiguous-ratio",
                f"A sex ratio of {quote(text)} could have several meanings.",
                "Write 1:1, or use the key female_fraction.",
            )
        return super().parse(node, key, origin)


FEMALE_FRACTION = {
    "female_fraction": Field(
        FemaleFraction(), "The proportion of pups that are female. The default is 0.5."
    ),
    "sex_ratio": Field(SexRatio(), "The ratio 1:1, which can replace female_fraction."),
}


def female_fraction(section: Mapping[str, Any], key: str, origin: Origin) -> float:
    if "female_fraction" in section and "sex_ratio" in section:
        raise origin.error(
            f"{key}sex_ratio",
            "keys-conflict",
            "The file gives both female_fraction and sex_ratio.",
            "Remove one of the two.",
        )
    return section.get("female_fraction", section.get("sex_ratio", 0.5))
