"""Histograms of r and the production curve with their fits, as in Figures 1-5 of Cortés (2022)."""

from __future__ import annotations

from collections.abc import Mapping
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
    "The draws of {}, with the densities fitted to them. "
    "The farthest 0.5% of draws on each side may lie beyond the axis."
)
AXES = {
    "rmax": "rmax (per year)",
    "inflection": "Inflection point, R (fraction of carrying capacity)",
}
AXES_AT_MSY = {
    "r_msy": "r of the production model (per year)",
    "shape_msy": "Shape of the production curve, n",
}
LINES = {"lognormal": (ORANGE, "-"), "normal": (INK, "--")}


def figures(result: Result) -> list[FigurePlan]:
    plans = []
    for origin in (origin for origin in result.origins if origin.id in result.draws):
        labels, subject = AXES, "rmax and of the inflection point"
        if "r_msy" in result.draws[origin.id]:
            labels, subject = AXES_AT_MSY, "the r and the shape that give the life table's MSY"
        draw = partial(_histograms, origin, result, labels)
        name, caption = f"{origin.id}-priors", CAPTION.format(subject)
        plans.append(FigurePlan(name, caption, draw, origin.id, topic=next(iter(labels))))
    return plans


def _histograms(origin: Origin, result: Result, labels: Mapping[str, str]) -> Figure:
    pooled = "pooled " if result.request.pool else ""
    figure, panels = canvas(f"{origin.name}: {pooled}draws and fitted priors", 1, 2, 3.1)
    for axes, (name, axis_label) in zip(panels, labels.items(), strict=True):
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
