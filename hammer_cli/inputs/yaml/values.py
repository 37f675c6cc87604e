"""Shapes that every kind of file uses: uncertain values, the sex ratio, and the heading."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

from hammer_cli.core.distributions import Distribution, Normal, TruncatedNormal, Uniform
from hammer_cli.inputs.numbers import parse_number, value_and_se
from hammer_cli.inputs.text import quote
from hammer_cli.inputs.yaml.nodes import Node
from hammer_cli.inputs.yaml.shapes import (
    Choice,
    Field,
    ListOf,
    Number,
    Schema,
    Section,
    Shape,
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


class Estimate(Shape):
    """An uncertain value in any of its spellings.

    Its strict form is a number, {value, se}, {min, max}, or {value, se} with bounds.
    """

    expected = "a number, {value, se}, {value, cv}, {min, max} or `value (se)`"

    def __init__(self, number: Number | None = None, **further: Field) -> None:
        self.number = number = number or Number()
        bound = Number(least=max(number.least, number.above), most=number.most)
        self.section = Section(
            value=Field(number, "the estimate", aliases=("mean",)),
            se=Field(Number(least=0), "its standard error or SD", aliases=("sd",)),
            cv=Field(Proportion(least=0), "its coefficient of variation, such as 0.1"),
            min=Field(bound, "the lowest value"),
            max=Field(bound, "the highest value"),
            **further,
        )

    def parse(self, node: Node, key: str, origin: Origin) -> Any:
        if isinstance(node.value, str):
            if "\u00b1" in node.value or "+/-" in node.value:
                message = "a plus-minus may be an SE or an interval; write `value (se)`"
                raise wrong(node, key, message)
            parts = value_and_se(node.value)
            if parts is None:
                return self.number.parse(node, key, origin)
            value, se = (Node(part, node.place) for part in parts)
            node = Node({"value": value, "se": se}, node.place)
        self.content(node, key, dict)
        return self.strict(self.section.parse(node, key, origin), node, key)

    def strict(self, given: dict[str, Any], node: Node, key: str) -> Any:
        low, high = given.get("min", -math.inf), given.get("max", math.inf)
        if low > high:
            raise wrong(node, key, f"min ({low:g}) is above max ({high:g})")
        if "value" not in given:
            if set(given) != {"min", "max"}:
                raise wrong(node, key, f"must be {self.expected}")
            if high <= self.number.above:
                raise wrong(node, key, f"must be above {self.number.above:g}")
            return low if low == high else given
        if "cv" in given:
            if "se" in given:
                raise wrong(node, key, "give se or cv, not both")
            given["se"] = given.pop("cv") * abs(given["value"])
        if not low <= given["value"] <= high:
            raise wrong(node, key, f"the value {given['value']:g} lies outside min and max")
        if "se" not in given and len(given) > 1 and low < high:
            message = "a value with bounds needs an sd; for a uniform range, give only min and max"
            raise wrong(node, key, message)
        return given if given.get("se") and low < high else given["value"]

    def schema(self) -> Schema:
        return {"anyOf": [self.number.schema(), self.section.schema()]}


def uncertain(strict: Any) -> Distribution:
    """The distribution of an estimate in its strict form. A range's estimate is its middle."""
    if not isinstance(strict, dict):
        return Distribution(strict)
    low, high = strict.get("min", -math.inf), strict.get("max", math.inf)
    if "value" not in strict:
        return Uniform(low, high)
    if not strict["se"]:
        return Distribution(strict["value"])
    form = TruncatedNormal if {"min", "max"} & set(strict) else Normal
    return form(strict["value"], strict["se"], low, high)
