"""Shapes that every kind of file uses: shares, the sex ratio, and the heading."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from hammer_cli.inputs.numbers import NUMBER, parse_number
from hammer_cli.inputs.text import quote
from hammer_cli.inputs.yaml.nodes import Node
from hammer_cli.inputs.yaml.shapes import (
    Choice,
    Field,
    ListOf,
    Number,
    Text,
    wrong,
)
from hammer_cli.origin import Origin


def heading(kind: str) -> dict[str, Field]:
    """The keys with which every file may start."""
    return {
        "schema": Field(Number(least=1, whole=True), "the version of the file format: 1"),
        "kind": Field(Choice([kind]), "stock (the default), trend or stage"),
        "name": Field(Text(), "a name for tables and figures"),
        "species": Field(Text(), "the scientific name"),
        "source": Field(Text(), "where the values come from"),
        "assumptions": Field(ListOf(Text()), "sentences that the report lists"),
    }


class Proportion(Number):
    """A number, which may be written as a percentage."""

    def parse(self, node: Node, key: str, origin: Origin) -> float:
        text = self.content(node, key, str).strip()
        if text.endswith("%"):
            share = Number().parse(Node(text[:-1], node.place), key, origin) / 100
            node = Node(repr(share), node.place)
        elif self.most == 1 and NUMBER.fullmatch(text) and 2 <= float(text) <= 100:
            meant = f"for {text}%, write {float(text) / 100:g}"
            raise wrong(node, key, f"must be a share, at most 1, not {text}; {meant}")
        return super().parse(node, key, origin)


class FemaleFraction(Proportion):
    """A share, or an even ratio. An uneven ratio does not say which sex comes first."""

    expected = "the share of pups that are female, such as 0.5"

    def __init__(self) -> None:
        super().__init__(above=0, most=1)

    def parse(self, node: Node, key: str, origin: Origin) -> float:
        text = self.content(node, key, str)
        if ":" not in text:
            return super().parse(node, key, origin)
        try:
            first, second = map(parse_number, text.split(":"))
        except ValueError:
            raise wrong(node, key, f"must be {self.expected}, not {quote(text)}") from None
        if first != second or first <= 0:
            message = f"{quote(text)} does not say which sex comes first; give {self.expected}"
            raise wrong(node, key, message)
        return 0.5


class SexRatio(FemaleFraction):
    """Only as a ratio: a sex ratio of 1 could mean half female or all female."""

    def parse(self, node: Node, key: str, origin: Origin) -> float:
        text = self.content(node, key, str)
        if ":" not in text and Proportion().parse(node, key, origin) != 0.5:
            raise wrong(node, key, f"{quote(text)} is ambiguous; write 1:1, or use female_fraction")
        return super().parse(node, key, origin)


FEMALE_FRACTION = {
    "female_fraction": Field(FemaleFraction(), "the share of pups that are female; 0.5 by default"),
    "sex_ratio": Field(SexRatio(), "1:1, in place of female_fraction"),
}


def female_fraction(section: Mapping[str, Any], key: str, origin: Origin) -> float:
    if "female_fraction" in section and "sex_ratio" in section:
        raise origin.error(f"{key}sex_ratio", "give female_fraction or sex_ratio, not both")
    return section.get("female_fraction", section.get("sex_ratio", 0.5))
