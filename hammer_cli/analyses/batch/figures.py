"""This module ranks the species, and compares two equations for rmax as Pardo et al. (2016) do."""

from __future__ import annotations

from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hammer_cli.analyses.batch.request import BatchRequest
from hammer_cli.core.arrays import Array
from hammer_cli.output.style import (
    BLUE,
    GREY,
    FigurePlan,
    canvas,
    grid_for,
    label,
    name_rows,
    plain_logs,
    ranges,
)
from hammer_cli.results import Result

RANKED = (
    "The species, ranked by rmax. A line is the 95% interval of a species whose traits have ranges."
)
MOST_RANKED = 30
AGAINST = (
    "The corrected rmax against the earlier rmax, on log axes. The two are equal on the dashed "
    "line."
)
DIFFERENCE = (
    "How much lower the corrected rmax is, as a proportion of the earlier one, against the yearly "
    "number of daughters, relative age at maturity and age at maturity."
)


def figures(result: Result[BatchRequest]) -> list[FigurePlan]:
    return [
        FigurePlan("batch-ranked", RANKED, partial(_ranked, result)),
        FigurePlan("batch-rmax", AGAINST, partial(_against, result)),
        FigurePlan("batch-difference", DIFFERENCE, partial(_difference, result)),
    ]


def _by_estimator(result: Result[BatchRequest]) -> dict[str, Array]:
    """Return the numbers of the rows that belong to each estimator of M."""
    rows, names = np.arange(len(result.table["rmax"])), result.request.mortality
    if not result.request.has_several_estimators:
        return {f"M from {names[0]}": rows}
    return {f"M from {name}": rows[np.array(result.table["estimator"]) == name] for name in names}


def _ranked(result: Result[BatchRequest]) -> Figure:
    table, groups = result.table, _by_estimator(result)
    first = next(iter(groups.values()))
    order = np.argsort(table["rmax"][first])[: np.isfinite(table["rmax"][first]).sum()]
    title = "The species ranked by maximum growth rate"
    if order.size > MOST_RANKED:
        title = f"The {MOST_RANKED} species with the lowest maximum growth rate, of {order.size:,}"
    order = order[:MOST_RANKED]
    rows, columns = grid_for(len(groups))
    height = 0.4 + rows * (0.9 + 0.14 * order.size)
    figure, panels = canvas(title, rows, columns, height, sharex=True, sharey=True)
    for axes, (name, members) in zip(panels, groups.items(), strict=False):
        rmax, low, high = (
            table.get(key, table["rmax"])[members[order]] for key in ("rmax", "lcl", "ucl")
        )
        ranges(axes, range(order.size), rmax, low, high)
        axes.axvline(0, color=GREY, linewidth=0.8)
        axes.set(xlabel="rmax (per year)", title=label(name, 100 // columns - 8, 2))
        name_rows(axes, [table["species"][i] for i in first[order]])
        axes.tick_params(axis="y", labelsize=8)
    for axes in panels[len(groups) :]:
        axes.remove()
    return figure


def _against(result: Result[BatchRequest]) -> Figure:
    groups, table = _by_estimator(result), result.table
    rows, columns = grid_for(len(groups))
    height = 0.5 + rows * (4.1, 3.3, 2.5)[columns - 1]
    figure, panels = canvas("rmax with and without juvenile mortality", rows, columns, height)
    for axes, (name, members) in zip(panels, groups.items(), strict=False):
        rmax, earlier = table["rmax"][members], table["rmax_no_juvenile_mortality"][members]
        shown = (rmax > 0) & (earlier > 0)
        _points(axes, earlier[shown], rmax[shown])
        values = np.append(rmax[shown], earlier[shown]) if shown.any() else np.array([0.1])
        span = (values.min() / 1.5, values.max() * 1.5)
        axes.plot(span, span, "--", color=GREY, linewidth=0.9)
        axes.set(xscale="log", yscale="log", xlim=span, ylim=span)
        axes.set(xlabel="Earlier rmax (per year)", ylabel="Corrected rmax (per year)")
        plain_logs(axes.xaxis)
        plain_logs(axes.yaxis)
        missing = _missing(shown, rmax, "rmax <= 0")
        axes.set_title(
            "\n".join(filter(None, [name, label(missing, 110 // columns, 2)])), fontsize=8
        )
    for axes in panels[len(groups) :]:
        axes.remove()
    return figure


def _difference(result: Result[BatchRequest]) -> Figure:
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
    panels[0].set_title(_missing(shown, earlier, "earlier rmax <= 0"), fontsize=8)
    return figure


def _points(axes: Axes, x: Array, y: Array) -> None:
    many = x.size > 2000
    size, alpha = (1.5, 0.25) if many else (4.5, 0.75)
    axes.plot(x, y, "o", color=BLUE, ms=size, alpha=alpha, mew=0, rasterized=many)


def _missing(shown: Array, rmax: Array, reason: str) -> str:
    absent = np.isnan(rmax)
    counts = {reason: (~shown & ~absent).sum(), "no rmax": absent.sum()}
    parts = [f"{count:,} with {cause}" for cause, count in counts.items() if count]
    return f"Not shown: {', '.join(parts)}" if parts else ""
