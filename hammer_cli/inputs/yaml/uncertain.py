"""An uncertain value in any of its spellings, and the distribution that each stands for."""

from __future__ import annotations

import math
import re
from typing import Any

from hammer_cli.core.distributions import (
    Beta,
    CappedLognormal,
    Distribution,
    Lognormal,
    Normal,
    OneOf,
    Triangular,
    TruncatedNormal,
    Uniform,
)
from hammer_cli.inputs.numbers import value_and_se
from hammer_cli.inputs.text import quote
from hammer_cli.inputs.yaml.nodes import Node
from hammer_cli.inputs.yaml.shapes import Field, ListOf, Number, Schema, Section, Shape, wrong
from hammer_cli.inputs.yaml.values import Proportion
from hammer_cli.origin import Origin

FORMS = (
    "{value, se}",
    "{value, cv}",
    "{value, lcl, ucl}",
    "{value, log_sd}",
    "{min, max}",
    "{min, mode, max}",
    "{mean, min, max}",
    "{mean, sd, min, max}",
    "{one_of}",
)
INTERVAL_IN_SES = 3.92
RANGE = re.compile(r"(?:[\d.]+ ?\()?[\d.]+ ?(?:-|\u2013|to) ?[\d.]+\)?")
# Spellings that do not exist, and the nearest that does.
NEAREST = {
    "median": "give a median as {value, log_sd}, which is a lognormal, or as {min, mode, max}",
    "ci lower upper lci uci ci95": "give a 95% interval as {value, lcl, ucl}",
    "range from to": "give a range as {min, max}, with its mean or its mode if you have one",
    "var variance": "give its square root, as se",
    "n": "give the SE of a mean, which is its SD over the square root of n",
    "meanlog sdlog log_mean sigma": "give a lognormal as {value, log_sd}, with its median as value",
    "shape rate scale gamma": "there is no gamma; the nearest is the lognormal, {value, log_sd}",
    "alpha beta shape1 shape2": "give a beta by its mean and range, {mean, min, max}",
    "weights probabilities": "the values of one_of have equal chances; repeat one to favour it",
    "distribution dist type": f"the keys choose the distribution: {', '.join(FORMS)}",
}


class Estimate(Shape):
    """Its strict form is a number, or one of FORMS with any cv or interval turned into an se."""

    expected = "a number, `value (se)`, {value, se}, {min, max} or another uncertain value"

    def __init__(self, number: Number | None = None) -> None:
        self.number = number = number or Number()
        bound = type(number)(
            least=max(number.least, number.above), most=number.most, words=number.words
        )
        spread = Proportion if isinstance(number, Proportion) else Number
        self.section = Section(
            value=Field(number, "the estimate"),
            mean=Field(number, "the same; with only min and max, the mean of a beta"),
            se=Field(spread(least=0), "its standard error or SD", aliases=("sd",)),
            cv=Field(Proportion(least=0), "its coefficient of variation, such as 0.1"),
            log_sd=Field(Number(least=0, most=5), "the SD of its logarithm; value is the median"),
            lcl=Field(spread(), "the lower limit of its 95% interval"),
            ucl=Field(spread(), "the upper limit of its 95% interval"),
            min=Field(bound, "the lowest value"),
            mode=Field(number, "the likeliest value, between min and max"),
            max=Field(bound, "the highest value"),
            one_of=Field(ListOf(number, most=1000), "values that have equal chances"),
        ).with_nearest(NEAREST)

    def parse(self, node: Node, key: str, origin: Origin) -> Any:
        if isinstance(node.value, str):
            if "\u00b1" in node.value or "+/-" in node.value:
                message = "a plus-minus may be an SE or an interval; write `value (se)`"
                raise wrong(node, key, f"{message}, or {{value, lcl, ucl}}")
            if RANGE.fullmatch(node.value.strip()):
                message = "may be a range or an interval; write {min, max}, {mean, min, max} or"
                raise wrong(node, key, f"{quote(node.value)} {message} {{value, lcl, ucl}}")
            parts = value_and_se(node.value)
            if parts is None:
                return self.number.parse(node, key, origin)
            value, se = (Node(part, node.place) for part in parts)
            node = Node({"value": value, "se": se}, node.place)
        if isinstance(node.value, list):
            raise wrong(node, key, "cannot be a list; write {min, max} or {one_of: [...]}")
        given = self.section.parse(node, key, origin)
        try:
            strict = self._strict(given)
        except ValueError as error:
            raise wrong(node, key, str(error)) from None
        if "lcl" in given and _is_lopsided(given):
            origin.warn(
                key,
                "its interval is far from even about its value, but is drawn as a normal; "
                "{value, log_sd} is a lognormal",
            )
        return strict

    def _strict(self, given: dict[str, Any]) -> Any:
        low, high = given.get("min", -math.inf), given.get("max", math.inf)
        if low > high:
            raise ValueError(f"min ({low:g}) is above max ({high:g})")
        for rivals in (("value", "mean", "mode"), ("se", "cv", "log_sd", "lcl")):
            if len(both := [name for name in rivals if name in given]) > 1:
                raise ValueError(f"give {both[0]} or {both[1]}, not both")
        centre = next((name for name in ("value", "mean", "mode") if name in given), None)
        if centre and not low <= given[centre] <= high:
            raise ValueError(f"the {centre} {given[centre]:g} lies outside min and max")
        keys = set(given)
        if keys == {"one_of"}:
            return given if len(set(given["one_of"])) > 1 else given["one_of"][0]
        if keys in ({"min", "max"}, {"min", "mode", "max"}, {"mean", "min", "max"}):
            if high <= self.number.above:
                raise ValueError(f"must be above {self.number.above:g}")
            if low < high and given.get("mean") in (low, high):
                raise ValueError("a mean cannot lie at an end of its range; a mode can")
            return low if low == high else given
        if centre not in ("value", "mean") or "one_of" in keys:
            raise ValueError(f"has {{{', '.join(given)}}}; give one of {', '.join(FORMS)}")
        return _about_value(given[centre], {k: v for k, v in given.items() if k != centre}, centre)

    def schema(self) -> Schema:
        return {"anyOf": [self.number.schema(), self.section.schema()]}


def _about_value(value: float, spread: dict[str, float], centre: str) -> Any:
    if "log_sd" in spread:
        if len(spread) > 1 or value <= 0 or centre == "mean":
            raise ValueError(
                "a lognormal is {value, log_sd} alone, and its value is its median, above 0"
            )
        return {"value": value, **spread} if spread["log_sd"] else value
    if "lcl" in spread or "ucl" in spread:
        if not {"lcl", "ucl"} <= set(spread):
            raise ValueError("an interval needs both lcl and ucl")
        low, high = spread.pop("lcl"), spread.pop("ucl")
        if not low <= value <= high:
            raise ValueError(f"the value {value:g} lies outside lcl and ucl")
        spread["se"] = (high - low) / INTERVAL_IN_SES
    if "cv" in spread:
        spread["se"] = spread.pop("cv") * abs(value)
    varies = spread.get("min", -math.inf) < spread.get("max", math.inf)
    if spread and "se" not in spread and varies:
        raise ValueError(
            "a value with bounds needs an sd. Otherwise say what it is: {mean, min, max}, "
            "{min, mode, max}, or {value, lcl, ucl} for a 95% interval"
        )
    return {"value": value, **spread} if spread.get("se") and varies else value


def _is_lopsided(given: dict[str, float]) -> bool:
    value = given.get("value", given.get("mean", 0.0))
    shorter, longer = sorted((value - given["lcl"], given["ucl"] - value))
    return longer > 2 * shorter


def uncertain(strict: Any) -> Distribution:
    """The distribution of an estimate in its strict form."""
    if not isinstance(strict, dict):
        return Distribution(strict)
    low, high = strict.get("min", -math.inf), strict.get("max", math.inf)
    if "one_of" in strict:
        return OneOf(strict["one_of"])
    if "log_sd" in strict:
        return Lognormal(strict["value"], strict["log_sd"])
    if "mode" in strict:
        return Triangular(strict["mode"], low=low, high=high)
    if "mean" in strict:
        return Beta(strict["mean"], low=low, high=high)
    if "value" not in strict:
        return Uniform(low, high)
    if not strict["se"]:
        return Distribution(strict["value"])
    form = TruncatedNormal if {"min", "max"} & set(strict) else Normal
    return form(strict["value"], strict["se"], low, high)


def uncertain_share(strict: Any, key: str, origin: Origin) -> Distribution:
    """The same, without any tail below 0 or above 1. Cutting off much of it earns a warning."""
    found = uncertain(strict)
    if isinstance(found, Lognormal):
        scores = [math.log(found.value) / found.log_sd]
        found = CappedLognormal(found.value, found.log_sd)
    elif isinstance(found, Normal):
        tails = ((-found.value, found.low < 0), (found.value - 1, found.high > 1))
        scores = [gap / found.sd for gap, is_open in tails if is_open]
        found = TruncatedNormal(found.value, found.sd, max(found.low, 0), min(found.high, 1))
    else:
        return found
    if (outside := sum(math.erfc(-score / math.sqrt(2)) / 2 for score in scores)) > 0.025:
        origin.warn(
            key,
            f"{outside:.0%} of its distribution lies outside 0 to 1 and is left out, which moves "
            "its median; {mean, min, max} gives a range that keeps its mean",
        )
    return found
