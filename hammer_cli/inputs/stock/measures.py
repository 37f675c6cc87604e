"""A stock file's units, its kinds of length, and the conversions between them."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from hammer_cli.age.stock import SAME_LENGTH, Line
from hammer_cli.origin import Origin

CM = {"mm": 0.1, "cm": 1.0, "m": 100.0}
KG = {"g": 0.001, "kg": 1.0}
KINDS = {"tl": "total length", "fl": "fork length", "pcl": "precaudal length", "dw": "disc width"}


class Measures:
    def __init__(self, origin: Origin) -> None:
        document, self.origin = origin.document, origin
        units = document.get("units", {})
        self.cm, self.kg = CM[units.get("length", "cm")], KG[units.get("weight", "kg")]
        """The file's unit of length in cm, and its unit of weight in kg."""
        self.kind = document.get("growth", {}).get("length")
        self.lines = self._from_curve()
        """Each kind of length that can be had from the growth curve's."""
        self.converted = False

    def line(self, section: Mapping[str, Any], key: str) -> Line:
        """A section's kind of length, from the growth curve's."""
        kind = section.get("length", self.kind)
        if kind == self.kind or "growth" not in self.origin.document:
            return SAME_LENGTH
        if self.kind is None:
            raise self.origin.error(
                f"{key}.length", f"is {kind}, so the growth curve needs its own kind: growth.length"
            )
        if kind not in self.lines:
            raise self.origin.error(
                f"{key}.length",
                f"is {kind}, but the growth curve is in {self.kind}, and no conversion joins them; "
                f"add conversions: [{{to: {self.kind}, from: {kind}, intercept: ..., slope: ...}}]",
            )
        self.converted = True
        return self.lines[kind]

    def warn_if_unused(self) -> None:
        if "conversions" in self.origin.document and not self.converted:
            self.origin.warn(
                "conversions",
                "are not used, because every length is taken to be of one kind; give `length:` in "
                "growth and in each section that has another",
            )

    def _from_curve(self) -> dict[str, Line]:
        steps: list[tuple[str, str, Line]] = []
        family = {kind: {kind} for kind in KINDS}
        for i, given in enumerate(self.origin.document.get("conversions", ())):
            source, target = given["from"], given["to"]
            if target in family[source]:
                message = (
                    f"{source} and {target} are already joined; give one way between two kinds"
                )
                raise self.origin.error(f"conversions.{i}", message)
            family |= dict.fromkeys(joined := family[source] | family[target], joined)
            intercept, slope = given.get("intercept", 0.0) * self.cm, given["slope"]
            steps.append((source, target, Line(intercept, slope)))
            steps.append((target, source, Line(-intercept / slope, 1 / slope)))
        lines = {self.kind: SAME_LENGTH}
        for source, target, step in steps * len(KINDS):
            if source in lines and target not in lines:
                so_far = lines[source]
                lines[target] = Line(
                    step.intercept + step.slope * so_far.intercept, step.slope * so_far.slope
                )
        return lines
