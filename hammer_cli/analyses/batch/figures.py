"""This module covers the corrected against the earlier rmax, as in the supplement to Pardo et al.
(2016).
"""

from __future__ import annotations

from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hammer_cli.core.arrays import Array
from hammer_cli.output.style import BLUE, GREY, FigurePlan, canvas, plain_logs
from hammer_cli.results import Result

AGAINST = "The corrected against the earlier rmax, on log axes. On the dashed line they are equal."
DIFFERENCE = (
    "How much lower the corrected rmax is, as a share of the earlier one, against the yearly "
    "number of daughters, relative age at maturity and age at maturity."
)


def figures(result: Result) -> list[FigurePlan]:
    return [
        FigurePlan("batch-rmax", AGAINST, partial(_against, result)),
        FigurePlan("batch-difference", DIFFERENCE, partial(_difference, result)),
    ]


def _against(result: Result) -> Figure:
    rmax, earlier = result.table["rmax"], result.table["rmax_no_juvenile_mortality"]
    shown = (rmax > 0) & (earlier > 0)
    figure, (axes,) = canvas("rmax with and without juvenile mortality", 1, 1, 4.6)
    _points(axes, earlier[shown], rmax[shown])
    values = np.append(rmax[shown], earlier[shown]) if shown.any() else np.array([0.1])
    span = (values.min() / 1.5, values.max() * 1.5)
    axes.plot(span, span, "--", color=GREY, linewidth=0.9)
    axes.set(xscale="log", yscale="log", xlim=span, ylim=span, aspect=1)
    axes.set(xlabel="Earlier rmax (per year)", ylabel="Corrected rmax (per year)")
    plain_logs(axes.xaxis)
    plain_logs(axes.yaxis)
    _say_missing(axes, shown, rmax, "rmax <= 0")
    return figure


def _difference(result: Result) -> Figure:
    rmax, earlier = result.table["rmax"], result.table["rmax_no_juvenile_mortality"]
    details, shown = result.tables["batch_details"], earlier > 0
    share = 1 - rmax[shown] / earlier[shown]
    figure, panels = canvas("The correction to rmax, by life history", 1, 3, 2.9, sharey=True)
    traits = {
        "Daughters per year, b": details["daughters_per_year"],
        "Maturity / maximum age": details["age_maturity"] / details["max_age"],
        "Age at maturity (years)": details["age_maturity"],
    }
    for axes, (name, trait) in zip(panels, traits.items(), strict=True):
        _points(axes, trait[shown], share)
        axes.set_xlabel(name)
    if shown.any():
        panels[0].set_xscale("log")
        plain_logs(panels[0].xaxis)
    panels[0].set_ylabel("(earlier - corrected) / earlier")
    _say_missing(panels[0], shown, earlier, "earlier rmax <= 0")
    return figure


def _points(axes: Axes, x: Array, y: Array) -> None:
    many = x.size > 2000
    size, alpha = (1.5, 0.25) if many else (4.5, 0.75)
    axes.plot(x, y, "o", color=BLUE, ms=size, alpha=alpha, mew=0, rasterized=many)


def _say_missing(axes: Axes, shown: Array, rmax: Array, reason: str) -> None:
    absent = np.isnan(rmax)
    counts = {reason: (~shown & ~absent).sum(), "no rmax": absent.sum()}
    if parts := [f"{count:,} with {cause}" for cause, count in counts.items() if count]:
        axes.set_title(f"Not shown: {', '.join(parts)}", fontsize=8)
