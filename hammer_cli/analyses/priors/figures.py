"""This module covers histograms of rmax and the inflection point with their fits: Figures 1-5 of
Cortés (2022).
"""

from __future__ import annotations

from functools import partial

import numpy as np
from matplotlib.figure import Figure

from hammer_cli.age.priors import FittedPrior
from hammer_cli.origin import Origin
from hammer_cli.output.style import (
    INK,
    ORANGE,
    PALE,
    FigurePlan,
    canvas,
    density,
    edges_for,
    legend_below,
)
from hammer_cli.results import Result

CAPTION = (
    "The draws of rmax and of the inflection point, with the densities fitted to them. "
    "The farthest 0.5% of draws on each side may lie beyond the axis."
)
AXES = {
    "rmax": "rmax (per year)",
    "inflection": "Inflection point, R (fraction of carrying capacity)",
}
LINES = {"lognormal": (ORANGE, "-"), "normal": (INK, "--")}


def figures(result: Result) -> list[FigurePlan]:
    return [
        FigurePlan(f"{origin.id}-priors", CAPTION, partial(_histograms, origin, result), origin.id)
        for origin in result.origins
        if origin.id in result.draws
    ]


def _histograms(origin: Origin, result: Result) -> Figure:
    figure, panels = canvas(f"{origin.name}: draws and fitted priors", 1, 2, 3.1)
    for axes, (name, axis_label) in zip(panels, AXES.items(), strict=True):
        axes.set(xlabel=axis_label, ylabel="Probability density")
        draws = result.draws[origin.id][name]
        if np.isnan(draws).all():
            axes.text(0.5, 0.5, "undefined in every draw", ha="center", transform=axes.transAxes)
            continue
        edges = edges_for(draws, 50, 0.005)
        if name == "inflection" and edges[0] < 1 < edges[-1]:
            edges = np.linspace(edges[0], 1, edges.size)
            axes.set(xlim=(edges[0], 1), title=f"{np.mean(draws > 1):.1%} of the draws exceed 1")
        axes.stairs(density(draws, edges), edges, fill=True, color=PALE, label="Draws")
        x = np.linspace(edges[0], edges[-1], 401)
        for row in result.table.where(stock=origin.id, quantity=name).rows():
            if row["scale"] > 0:
                fit = FittedPrior(row["distribution"], row["location"], row["scale"])
                colour, dash = LINES[fit.distribution]
                axes.plot(x, fit.density(x), dash, color=colour, label=f"Fitted {fit.distribution}")
    legend_below(figure, *panels)
    return figure
