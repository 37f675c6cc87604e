"""A stock file's units, its kinds of length, and the conversions between them."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from hammer_cli.age.stock import SAME_LENGTH, Line
from hammer_cli.core.arrays import Array
from hammer_cli.inputs.yaml.uncertain import uncertain
from hammer_cli.origin import Origin

Length = TypeVar("Length", float, Array)

CM = {"mm": 0.1, "cm": 1.0, "m": 100.0}
KG = {"g": 0.001, "kg": 1.0}
KINDS = {"tl": "total length", "fl": "fork length", "pcl": "precaudal length", "dw": "disc width"}
SHORTEST_FIRST = ("pcl", "fl", "tl")


class Measures:
    def __init__(self, origin: Origin) -> None:
        document, self.origin = origin.document, origin
        units = document.get("units", {})
        self.cm, self.kg = CM[units.get("length", "cm")], KG[units.get("weight", "kg")]
        """The file's unit of length in cm, and its unit of weight in kg."""
        self.kind = document.get("growth", {}).get("length")
        self.lines, self.routes = self._from_curve()
        """The line from the growth curve's length to each kind, and the conversions it uses."""
        self.used: set[int] = set()
        self._warn_if_backwards()

    def line(self, section: Mapping[str, Any], key: str) -> Line:
        """Return the line that converts the growth curve's length to a section's kind of length."""
        kind = section.get("length", self.kind)
        if kind == self.kind or "growth" not in self.origin.document:
            return SAME_LENGTH
        if self.kind is None:
            raise self.origin.error(
                f"{key}.length",
                "length-kind-missing",
                f"This section uses {KINDS[kind]}, but the growth curve does not state its kind "
                "of length.",
                "Add `length:` under `growth`.",
            )
        if kind not in self.lines:
            raise self.origin.error(
                f"{key}.length",
                "no-conversion",
                f"This section uses {KINDS[kind]} and the growth curve uses {KINDS[self.kind]}, "
                "but the file has no conversion between them.",
                "Add `conversions: "
                f"[{{to: {self.kind}, from: {kind}, intercept: ..., slope: ...}}]`.",
            )
        self.used |= self.routes[kind]
        return self.lines[kind]

    def on_curve(self, line: Line, stated: Length) -> Length:
        """Convert a section's length to cm of the growth curve's kind."""
        return (stated * self.cm - line.intercept) / line.slope

    def warn_if_unused(self) -> None:
        conversions = self.origin.document.get("conversions", ())
        if conversions and not self.used:
            self.origin.warn(
                "conversions",
                "conversion-unused",
                "The conversions are not used, because `growth` names no kind of length.",
                to_type="Add `length:` under `growth`, and in each section that uses another kind.",
            )
            return
        for i, given in enumerate(conversions):
            if i not in self.used:
                self.origin.warn(
                    f"conversions.{i}",
                    "conversion-unused",
                    f"The conversion between {given['from']} and {given['to']} is not used.",
                    to_type=f"Add `length:` in each section whose lengths are not {self.kind}.",
                )

    def _warn_if_backwards(self) -> None:
        """Warn of a conversion that breaks the order of precaudal, fork and total length."""
        document = self.origin.document
        for i, given in enumerate(document.get("conversions", ())):
            pair = [k for k in SHORTEST_FIRST if k in (given["from"], given["to"])]
            if len(pair) < 2 or pair[0] not in self.lines:
                continue
            linf = uncertain(document["growth"]["linf"]).value * self.cm
            short, long = (self.lines[k].intercept + self.lines[k].slope * linf for k in pair)
            if short > long:
                self.origin.warn(
                    f"conversions.{i}",
                    "conversion-reversed",
                    f"This conversion gives a {KINDS[pair[0]]} of {short:.0f} cm for a "
                    f"{KINDS[pair[1]]} of {long:.0f} cm, which is impossible.",
                    to_type="Check whether `to` and `from` are swapped.",
                )

    def _from_curve(self) -> tuple[dict[str, Line], dict[str, set[int]]]:
        steps: list[tuple[int, str, str, Line]] = []
        family = {kind: {kind} for kind in KINDS}
        for i, given in enumerate(self.origin.document.get("conversions", ())):
            source, target = given["from"], given["to"]
            if target in family[source]:
                raise self.origin.error(
                    f"conversions.{i}",
                    "conversion-repeated",
                    f"The file already converts between {source} and {target}.",
                    "Remove one conversion, so that there is only one way to convert between two "
                    "kinds of length.",
                )
            family |= dict.fromkeys(joined := family[source] | family[target], joined)
            intercept, slope = given.get("intercept", 0.0) * self.cm, given["slope"]
            steps.append((i, source, target, Line(intercept, slope)))
            steps.append((i, target, source, Line(-intercept / slope, 1 / slope)))
        lines = {self.kind: SAME_LENGTH}
        routes: dict[str, set[int]] = {self.kind: set()}
        for i, source, target, step in steps * len(KINDS):
            if source in lines and target not in lines:
                so_far = lines[source]
                lines[target] = Line(
                    step.intercept + step.slope * so_far.intercept, step.slope * so_far.slope
                )
                routes[target] = routes[source] | {i}
        return lines, routes
