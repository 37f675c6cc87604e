"""Yield and depletion against F."""

from __future__ import annotations

import math
from functools import partial

from matplotlib.figure import Figure

from hammer_cli.analyses.fisheries import fishery_name, two_digits_or_more
from hammer_cli.analyses.msy.request import MsyRequest
from hammer_cli.origin import Origin
from hammer_cli.output.labels import capitalised
from hammer_cli.output.style import BLUE, GREY, ORANGE, FigurePlan, band, canvas, legend_below
from hammer_cli.results import Result

CAPTION = (
    "The stock at equilibrium under each fishing mortality (F). Left: the yearly yield, as a "
    "proportion of the unfished biomass that the fishery selects. Right: the yearly number of "
    "pups, as a proportion of the unfished number. A draw in which the stock collapses counts as "
    "0."
)
NO_YIELD = "The fishery keeps nothing,\nso there is no yield.\nReleased animals can still die."
PANELS = {"yield": "Yield / unfished biomass", "depletion": "Depletion (pups / unfished)"}


def figures(result: Result[MsyRequest]) -> list[FigurePlan]:
    return [
        FigurePlan(f"{origin.id}-msy", CAPTION, partial(_curves, origin, result), origin.id)
        for origin in result.origins
        if origin.id in result.tables["msy_curve"]["stock"]
    ]


def _curves(origin: Origin, result: Result[MsyRequest]) -> Figure:
    figure, panels = canvas(f"{origin.name}: sustainable yield", 1, 2, 3.3)
    (f_msy,) = result.table.where(stock=origin.id, quantity="f_msy")["median"]
    for axes, (quantity, name) in zip(panels, PANELS.items(), strict=True):
        curve = result.tables["msy_curve"].where(stock=origin.id, quantity=quantity)
        f = curve["f"]
        if quantity == "yield" and not any(
            value > 0 for value in curve["ucl"] + curve["deterministic"]
        ):
            axes.text(0.5, 0.5, NO_YIELD, ha="center", va="center", transform=axes.transAxes)
            axes.set_axis_off()
            continue
        band(axes, f, curve["lcl"], curve["ucl"])
        axes.plot(f, curve["median"], color=BLUE, label="Median")
        axes.plot(f, curve["deterministic"], ":", color=GREY, label="Point estimates")
        if not math.isnan(f_msy):
            axes.axvline(
                f_msy,
                color=ORANGE,
                ls="--",
                lw=1,
                label=f"Median F_MSY, {two_digits_or_more(f_msy)}",
            )
        axes.set(xlabel="F (per year)", ylabel=name, xlim=(0, f[-1]), ylim=(0, None))
    fishery = fishery_name(origin.document, result.request)
    panels[0].set_title(capitalised(fishery))
    legend_below(figure, *panels)
    return figure
