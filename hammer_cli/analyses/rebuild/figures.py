"""The paths of recovery, and the probability of being rebuilt."""

from __future__ import annotations

import math
from functools import partial
from itertools import cycle

from matplotlib.figure import Figure

from hammer_cli.analyses.fisheries import fishery_name
from hammer_cli.analyses.rebuild.request import RebuildRequest
from hammer_cli.origin import Origin
from hammer_cli.output.labels import capitalised
from hammer_cli.output.style import (
    COLOURS,
    GREY,
    FigurePlan,
    band,
    canvas,
    legend_below,
    whole_ticks,
)
from hammer_cli.results import Result

CAPTION = (
    "Left: the median depletion under each fishing mortality, with the 95% interval for no "
    "fishing, and the median target. Right: the probability that the stock is at or above its "
    "target, with the probability that is required."
)
DASHES = ("-", "--", "-.", (0, (1, 1)), (0, (6, 1, 1, 1, 1, 1)))


def figures(result: Result[RebuildRequest]) -> list[FigurePlan]:
    return [
        FigurePlan(f"{origin.id}-rebuild", CAPTION, partial(_paths, origin, result), origin.id)
        for origin in result.origins
        if origin.id in result.tables["rebuild_by_year"]["stock"]
    ]


def _paths(origin: Origin, result: Result[RebuildRequest]) -> Figure:
    figure, (left, right) = canvas(f"{origin.name}: rebuilding", 1, 2, 3.5)
    paths = result.tables["rebuild_by_year"].where(stock=origin.id)
    names = dict.fromkeys(paths["scenario"])
    for name, colour, dashes in zip(names, cycle(COLOURS), cycle(DASHES)):
        path = paths.where(scenario=name)
        if name == paths["scenario"][0]:
            band(left, path["year"], path["lcl"], path["ucl"], f"95% of draws, {name}")
        left.plot(path["year"], path["median"], color=colour, linestyle=dashes, label=name)
        right.plot(path["year"], path["p_rebuilt"], color=colour, linestyle=dashes)
    (target,) = result.tables["rebuild_basis"].where(stock=origin.id, quantity="target")["median"]
    (horizon,) = result.table.where(stock=origin.id, quantity="horizon")["median"]
    last = max(paths["year"])
    for axes, level, name in (
        (left, target, "Target"),
        (right, result.request.probability, "Required"),
    ):
        axes.axhline(level, color=GREY, linewidth=0.7)
        axes.text(last, level - 0.015, name, color=GREY, ha="right", va="top", fontsize=8)
        axes.set(xlabel="Years from now", xlim=(0, last), ylim=(0, 1.02))
        whole_ticks(axes)
    if not math.isnan(horizon) and horizon < last:
        right.axvline(horizon, color=GREY, linewidth=0.7)
        right.text(horizon, 0.02, " Deadline", color=GREY, fontsize=8)
    fishery = fishery_name(origin.document, result.request)
    left.set(
        ylabel=f"Depletion ({result.request.depletion_of} / unfished)",
        title=capitalised(fishery),
    )
    right.set_ylabel("Probability of being rebuilt")
    legend_below(figure, left, columns=5)
    return figure
