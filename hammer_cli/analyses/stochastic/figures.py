"""Histograms of the draws of rmax, generation time and steepness."""

from __future__ import annotations

from functools import partial
from typing import cast

import numpy as np
from matplotlib.figure import Figure

from hammer_cli.age import published
from hammer_cli.age.quantities import derive
from hammer_cli.age.stock import Stock
from hammer_cli.analyses.draws import MonteCarlo
from hammer_cli.analyses.stochastic.answer import HEADLINE
from hammer_cli.analyses.stochastic.request import StochasticRequest
from hammer_cli.core.arrays import Array, finite_or_nan
from hammer_cli.inputs.load import rebuilt
from hammer_cli.origin import Origin
from hammer_cli.output import style
from hammer_cli.output.style import BLUE, INK, PALE, FigurePlan
from hammer_cli.results import Result

CAPTION = (
    "The draws of rmax, generation time and steepness, with the median and the 95% interval. "
    "The farthest 0.5% of draws on each side may lie beyond the axis."
)


def figures(result: Result[StochasticRequest]) -> list[FigurePlan]:
    return [
        FigurePlan(
            f"{o.id}-draws",
            CAPTION,
            partial(_histograms, o, result),
            o.id,
            is_spare=True,
            topic="rmax",
        )
        for o in result.origins
    ]


def draws_shown(origin: Origin, result: Result[StochasticRequest]) -> dict[str, Array]:
    """Return the draws. A result seldom keeps them, but the same seed gives them again."""
    if origin.id in result.draws:
        return {name: result.draws[origin.id][name] for name in HEADLINE}
    request, stock = result.request, cast(Stock, rebuilt(origin))
    stock = published.as_in_paper(stock) if request.as_published else stock
    run = MonteCarlo(request, as_published=request.as_published)
    columns = run.demography(stock).required()
    return {name: finite_or_nan(derive(stock, columns, name)) for name in HEADLINE}


def _histograms(origin: Origin, result: Result[StochasticRequest]) -> Figure:
    figure, panels = style.canvas(f"{origin.name}: productivity", 1, len(HEADLINE), 2.9)
    for axes, (name, draws) in zip(panels, draws_shown(origin, result).items(), strict=True):
        axes.set_xlabel(HEADLINE[name].label)
        if np.isnan(draws).all():
            axes.text(0.5, 0.5, "undefined in every draw", ha="center", transform=axes.transAxes)
            continue
        edges = style.edges_for(draws, 40, 0.005)
        axes.stairs(style.density(draws, edges), edges, fill=True, color=PALE, label="Draws")
        (row,) = result.table.where(stock=origin.id, quantity=name).rows()
        axes.axvline(row["median"], color=BLUE, label="Median")
        axes.axvline(row["lcl"], color=INK, linestyle=":", linewidth=1, label="95% interval")
        axes.axvline(row["ucl"], color=INK, linestyle=":", linewidth=1)
    panels[0].set_ylabel("Probability density")
    style.legend_below(figure, *panels)
    return figure
