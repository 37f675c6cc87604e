"""The spellings of an uncertain value, and the distribution that each stands for."""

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
from hammer_cli.errors import InputError, input_error
from hammer_cli.inputs.numbers import value_and_se
from hammer_cli.inputs.text import quote
from hammer_cli.inputs.yaml.nodes import Node
from hammer_cli.inputs.yaml.shapes import Field, ListOf, Number, Schema, Section, Shape, node_error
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
LARGEST_CV = 3
RANGE = re.compile(r"(?:[\d.]+ ?\()?[\d.]+ ?(?:-|\u2013|to) ?[\d.]+\)?")
# Spellings that do not exist, and the nearest that does.
NEAREST = {
    "median": "Give a median as {value, log_sd}, which is a lognormal distribution.",
    "ci lower upper lci uci ci95": "Give a 95% interval as {value, lcl, ucl}.",
    "range from to": "Give a range as {min, max}. Add its mean or its mode if you know one.",
    "var variance": "Give the square root of the variance as se.",
    "n": "Give the standard error of a mean as se. It is the SD divided by the square root of n.",
    "meanlog sdlog log_mean sigma": (
        "Give a lognormal distribution as {value, log_sd}, with its median as the value."
    ),
    "shape rate scale gamma": (
        "hammer has no gamma distribution. Use the lognormal, {value, log_sd}."
    ),
    "alpha beta shape1 shape2": (
        "Give a beta distribution by its mean and range, as {mean, min, max}."
    ),
    "weights probabilities": (
        "The values of one_of are equally probable. Repeat a value to make it more probable."
    ),
    "distribution dist type": (
        f"The keys determine the distribution. Use one of these forms: {', '.join(FORMS)}."
    ),
}


class Variation(Proportion):
    """A coefficient of variation. A large one needs its percent sign, to show that it is meant."""

    def parse(self, node: Node, key: str, origin: Origin) -> float:
        cv = super().parse(node, key, origin)
        if cv > LARGEST_CV and "%" not in str(node.value) and not origin.is_record:
            raise node_error(
                node,
                key,
                "percentage",
                f"A CV of {cv:g} looks like a percentage.",
                f"If you mean {cv:g}%, write {cv / 100:g}. If the standard error really is {cv:g} "
                f"times the value, write {100 * cv:g}%.",
            )
        return cv


class Estimate(Shape):
    """A number or an uncertain value, read into its strict form.

    The value may have any of FORMS. A cv or an interval becomes an se.
    """

    expected = "a number, `value (se)`, {value, se}, {min, max} or another uncertain value"

    def __init__(self, number: Number | None = None) -> None:
        self.number = number = number or Number()
        bound = type(number)(
            least=max(number.least, number.above), most=number.most, words=number.words
        )
        spread = Proportion if isinstance(number, Proportion) else Number
        self.section = Section(
            value=Field(number, "The estimate."),
            mean=Field(
                number,
                "The estimate. With only min and max, it is the mean of a beta distribution.",
            ),
            se=Field(spread(least=0), "The standard error or SD of the estimate.", aliases=("sd",)),
            cv=Field(Variation(least=0), "The coefficient of variation, such as 0.1."),
            log_sd=Field(
                Number(least=0, most=5), "The SD of the logarithm. The value is then the median."
            ),
            lcl=Field(spread(), "The lower limit of the 95% interval."),
            ucl=Field(spread(), "The upper limit of the 95% interval."),
            min=Field(bound, "The lowest possible value."),
            mode=Field(number, "The most probable value, between min and max."),
            max=Field(bound, "The highest possible value."),
            one_of=Field(ListOf(number, most=1000), "A list of equally probable values."),
        ).with_nearest(NEAREST)

    def parse(self, node: Node, key: str, origin: Origin) -> Any:
        if isinstance(node.value, str):
            if "\u00b1" in node.value or "+/-" in node.value:
                raise node_error(
                    node,
                    key,
                    "ambiguous-uncertainty",
                    "A plus-minus sign could mean a standard error or an interval.",
                    "Write `value (se)` for a standard error, or {value, lcl, ucl} for a 95% "
                    "interval.",
                )
            if RANGE.fullmatch(node.value.strip()):
                raise node_error(
                    node,
                    key,
                    "ambiguous-uncertainty",
                    f"{quote(node.value)} could be a range or a 95% interval.",
                    "Write {min, max} or {mean, min, max} for a range, or {value, lcl, ucl} for "
                    "an interval.",
                )
            parts = value_and_se(node.value)
            if parts is None:
                return self.number.parse(node, key, origin)
            value, se = (Node(part, node.place) for part in parts)
            node = Node({"value": value, "se": se}, node.place)
        if isinstance(node.value, list):
            raise node_error(
                node,
                key,
                "wrong-type",
                "The value cannot be a list.",
                "Write {min, max} for a range, or {one_of: [...]} for separate values.",
            )
        given = self.section.parse(node, key, origin)
        try:
            strict = self._strict(given)
        except InputError as error:
            raise error.about(node.place.at(key)) from None
        if "lcl" in given and _is_lopsided(given):
            origin.warn(
                key,
                "skewed-interval",
                "The interval is far from symmetric around the value, but hammer draws it from a "
                "symmetric normal distribution.",
                to_type="For a skewed distribution, give the lognormal form {value, log_sd}.",
            )
        return strict

    def _strict(self, given: dict[str, Any]) -> Any:
        low, high = given.get("min", -math.inf), given.get("max", math.inf)
        if low > high:
            raise _inconsistent(
                f"min is {low:g}, which is above max, {high:g}.", "Swap or correct the two values."
            )
        for rivals in (("value", "mean", "mode"), ("se", "cv", "log_sd", "lcl")):
            if len(both := [name for name in rivals if name in given]) > 1:
                raise input_error(
                    "",
                    "keys-conflict",
                    f"The value has both {both[0]} and {both[1]}.",
                    "Remove one of the two.",
                )
        centre = next((name for name in ("value", "mean", "mode") if name in given), None)
        if centre and not low <= given[centre] <= high:
            raise _inconsistent(
                f"The {centre} {given[centre]:g} is not between min and max.",
                "Check the three numbers.",
            )
        keys = set(given)
        if keys == {"one_of"}:
            return given if len(set(given["one_of"])) > 1 else given["one_of"][0]
        if keys in ({"min", "max"}, {"min", "mode", "max"}, {"mean", "min", "max"}):
            if high <= self.number.above:
                raise input_error(
                    "",
                    "out-of-range",
                    f"The maximum {high:g} is not allowed.",
                    f"Give a range that reaches above {self.number.above:g}.",
                )
            if low < high and given.get("mean") in (low, high):
                raise _inconsistent(
                    "A mean cannot equal an end of its range.",
                    "If this is the most probable value, give it as mode.",
                )
            return low if low == high else given
        if centre not in ("value", "mean") or "one_of" in keys:
            raise input_error(
                "",
                "unknown-form",
                f"The keys {{{', '.join(given)}}} do not describe a distribution.",
                f"Use one of these forms: {', '.join(FORMS)}.",
            )
        return _about_value(given[centre], {k: v for k, v in given.items() if k != centre}, centre)

    def schema(self) -> Schema:
        return {"anyOf": [self.number.schema(), self.section.schema()]}


def _inconsistent(message: str, advice: str) -> InputError:
    return input_error("", "inconsistent-value", message, advice)


def _about_value(value: float, spread: dict[str, float], centre: str) -> Any:
    if "log_sd" in spread:
        if len(spread) > 1 or value <= 0 or centre == "mean":
            raise input_error(
                "",
                "unknown-form",
                "A lognormal distribution has only the keys value and log_sd, and its value must "
                "be above 0.",
                "Write {value, log_sd}, with the median as the value.",
            )
        return {"value": value, **spread} if spread["log_sd"] else value
    if "lcl" in spread or "ucl" in spread:
        if not {"lcl", "ucl"} <= set(spread):
            raise input_error(
                "", "unknown-form", "The interval has only one limit.", "Give both lcl and ucl."
            )
        low, high = spread.pop("lcl"), spread.pop("ucl")
        if not low <= value <= high:
            raise _inconsistent(
                f"The value {value:g} is not between lcl and ucl.", "Check the three numbers."
            )
        spread["se"] = (high - low) / INTERVAL_IN_SES
    if "cv" in spread:
        spread["se"] = spread.pop("cv") * abs(value)
    varies = spread.get("min", -math.inf) < spread.get("max", math.inf)
    if spread and "se" not in spread and varies:
        raise input_error(
            "",
            "unknown-form",
            "hammer cannot tell which distribution a value with only bounds has.",
            "Add sd, or write {mean, min, max} or {min, mode, max}. For a 95% interval, write "
            "{value, lcl, ucl}.",
        )
    return {"value": value, **spread} if spread.get("se") and varies else value


def _is_lopsided(given: dict[str, float]) -> bool:
    value = given.get("value", given.get("mean", 0.0))
    shorter, longer = sorted((value - given["lcl"], given["ucl"] - value))
    return longer > 2 * shorter


def uncertain(strict: Any) -> Distribution:
    """Return the distribution of an estimate in its strict form."""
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


def uncertain_share(
    strict: Any, key: str, origin: Origin, least: float = 0, most: float = 1
) -> Distribution:
    """Return the distribution of a proportion, cut at `least` and `most`.

    A cut that removes more than 2.5% of the distribution causes a warning.
    """
    distribution = uncertain(strict)
    if isinstance(distribution, Lognormal):
        scores = [(math.log(distribution.value) - math.log(most)) / distribution.log_sd]
        scores += [math.log(least / distribution.value) / distribution.log_sd] if least else []
        distribution = CappedLognormal(distribution.value, distribution.log_sd, least, most)
    elif isinstance(distribution, Normal):
        tails = (
            (least - distribution.value, distribution.low < least),
            (distribution.value - most, distribution.high > most),
        )
        scores = [gap / distribution.sd for gap, is_open in tails if is_open]
        distribution = TruncatedNormal(
            distribution.value,
            distribution.sd,
            max(distribution.low, least),
            min(distribution.high, most),
        )
    else:
        return distribution
    if (outside := sum(math.erfc(-score / math.sqrt(2)) / 2 for score in scores)) > 0.025:
        origin.warn(
            key,
            "proportion-truncated",
            f"hammer removes the part of the distribution outside {least:g} to {most:g}.",
            "To keep the mean, give the value as {mean, min, max}.",
            f"That part is {outside:.0%}, so the median moves.",
        )
    return distribution
