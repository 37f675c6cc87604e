"""The growth rate against F, and the reference points against the age at first capture."""

from __future__ import annotations

from functools import partial

import numpy as np
from matplotlib.figure import Figure

from hammer_cli.analyses.fisheries import ages_fished
from hammer_cli.analyses.fishing.request import FishingRequest
from hammer_cli.origin import Origin
from hammer_cli.output.style import (
    BLUE,
    GREY,
    ORANGE,
    FigurePlan,
    band,
    canvas,
    legend_below,
    whole_ticks,
)
from hammer_cli.results import Result

CAPTION = (
    "Left: the growth rate under fishing, which crosses zero at F_crash. Right: median F_crash and "
    "F_MER by age at first capture, with the 95% interval of F_crash. A line ends where no F is "
    "high enough."
)


def figures(result: Result[FishingRequest]) -> list[FigurePlan]:
    return [
        FigurePlan(f"{origin.id}-fishing", CAPTION, partial(_fishing, origin, result), origin.id)
        for origin in result.origins
        if origin.id in result.tables["fishing_curve"]["stock"]
    ]


def _fishing(origin: Origin, result: Result[FishingRequest]) -> Figure:
    figure, (left, right) = canvas(f"{origin.name}: fishing", 1, 2, 3.1)
    curve = result.tables["fishing_curve"].where(stock=origin.id)
    band(left, curve["f"], curve["lcl"], curve["ucl"])
    left.plot(curve["f"], curve["median"], color=BLUE, label="Median r")
    left.axhline(0, color=GREY, linewidth=0.8)
    left.set(xlabel=f"F (per year) {ages_fished(result.request)}", ylabel="r (per year)")
    if "fishery" in origin.document:
        left.set_title("If every captured animal dies (not the file's fishery)")
    left.set_xlim(0, curve["f"][-1])
    crash, mer = (
        result.tables["fishing_by_age"].where(stock=origin.id, quantity=name)
        for name in ("f_crash", "f_mer")
    )
    top = min(1.3 * np.nanmax([0.1, *crash["median"], *mer["median"]]), 2.0)
    top = max(top, 2 * np.nan_to_num(crash["median"][0]))
    low, high = (np.nan_to_num(crash[name], nan=2 * top) for name in ("lcl", "ucl"))
    band(right, crash["first_age"], low, high)
    right.plot(crash["first_age"], crash["median"], "o-", color=BLUE, ms=3.5, label="F_crash")
    right.plot(mer["first_age"], mer["median"], "s--", color=ORANGE, ms=3.5, label="F_MER")
    right.set(xlabel="Age at first capture (years)", ylabel="F (per year)", ylim=(0, top))
    whole_ticks(right)
    legend_below(figure, left, right)
    return figure
