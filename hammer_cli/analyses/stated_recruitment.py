"""What the analyses say about a stock-recruit curve that a file states."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hammer_cli.age.monte_carlo import estimates_of
from hammer_cli.age.recruitment import BETA, ZFRAC, H, recruitment_of
from hammer_cli.age.stock import Stock
from hammer_cli.analyses.draw_notices import CHECK_GROWTH
from hammer_cli.notices import Notice, footnote, warning

OWN_CURVE, LIFE_TABLE_STEEPNESS = "own-steepness", "life-table-steepness"


class StatedCurve(NamedTuple):
    """A file's curve at the point estimates. Of h and zfrac, one follows from the other."""

    h: float
    zfrac: float | None = None
    beta: float | None = None
    """None for a Beverton-Holt curve."""
    derived: str = "zfrac"
    """The value that follows from the others."""

    def __str__(self) -> str:
        if self.beta is None:
            return f"a steepness of {self.h:g}"
        values = {"zfrac": self.zfrac, "steepness": self.h}
        if not self.is_possible:
            del values[self.derived]
        listed = ", ".join(f"{name} {value:.3g}" for name, value in values.items())
        return f"a survival curve with {listed} and beta {self.beta:g}"

    @property
    def is_possible(self) -> bool:
        """Return whether the life table at the point estimates can have this curve."""
        return self.h > 0.2 and (self.zfrac is None or 0 < self.zfrac <= 1)


def stated_curve(stock: Stock) -> StatedCurve | None:
    if not stock.states_recruitment:
        return None
    estimates = estimates_of(stock)
    values = {name: float(column[0]) for name, column in estimates.values.items()}
    if BETA not in values:
        return StatedCurve(values[H])
    if ZFRAC in values:
        return StatedCurve(
            float(estimates.recruitment.steepness()[0]), values[ZFRAC], values[BETA], "steepness"
        )
    c = math.log(5 * values[H]) / (1 - 0.2 ** values[BETA])
    with np.errstate(divide="ignore"):
        return StatedCurve(values[H], float(c / np.log(estimates.table.r0[0])), values[BETA])


def impossible_steepness(stock: Stock) -> Notice | None:
    """Return a warning if the file's h is above that of a curve in which every pup can recruit.

    For the Beverton-Holt curve, that ceiling is R0/(4 + R0) (Brooks et al. 2010).
    """
    estimates = estimates_of(stock)
    if H not in estimates.values:
        return None
    h = estimates.values[H][0]
    ceiling = recruitment_of(estimates.values, estimates.table.r0).steepness()[0]
    if h <= ceiling:
        return None
    advice = f"Give a steepness of at most {math.floor(1000 * ceiling) / 1000:.3f}, or check M."
    if ceiling <= 0.2:
        advice = f"The stock cannot grow. {CHECK_GROWTH}"
    return warning(
        stock.origin.place("steepness.h"),
        "steepness-impossible",
        f"A steepness of {h:g} is impossible, because females produce too few pups.",
        advice,
    )


def of_fishing(stock: Stock) -> list[Notice]:
    """Return the footnotes that say which recruitment an analysis of fishing assumes."""
    curve, notices = stated_curve(stock), []
    if curve:
        notices.append(footnote(stock.id, OWN_CURVE, f"The file gives {curve}."))
    if curve is None or curve.zfrac == 1:
        notices.append(
            footnote(
                stock.id,
                "productivity-ceiling",
                "Growth at low abundance and F_crash are upper limits, because every pup then "
                "recruits.",
                to_type="" if curve else "If an assessment has a curve, give it under `steepness`.",
            )
        )
    return notices


def of_life_table(stock: Stock) -> list[Notice]:
    """Return the footnote of a table whose steepness is not the steepness that the file gives."""
    if not (curve := stated_curve(stock)):
        return []
    message = "This steepness is the life table's Beverton-Holt steepness."
    return [footnote(stock.id, LIFE_TABLE_STEEPNESS, message, detail=f"The file gives {curve}.")]


def falls_again(stock: Stock, scenarios: Sequence[str]) -> list[Notice]:
    """Warn of the scenarios in which the stock reaches its target and later falls below it."""
    notice = warning(
        stock.id,
        "rebuilt-stock-falls",
        "At the point estimates, the stock reaches its target and later falls below it.",
        detail=f"This happens with {', '.join(scenarios)}.",
        to_type="Look at the depletion by year from `hammer rebuild`.",
    )
    return [notice] if scenarios else []
