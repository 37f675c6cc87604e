"""The species ranked, and two equations for rmax compared as in Pardo et al. (2016)."""

from __future__ import annotations

from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hammer_cli.analyses.batch.request import BatchRequest
from hammer_cli.core.arrays import Array
from hammer_cli.core.estimators import ESTIMATORS
from hammer_cli.output.shortening import label, labels
from hammer_cli.output.style import (
    BLUE,
    GREY,
    FigurePlan,
    canvas,
    grid_for,
    name_rows,
    panel_pages,
    plain_logs,
    ranges,
    row_groups,
    same_scale,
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
    titles = [f"M from {ESTIMATORS[name].label}" for name in names]
    if not result.request.has_several_estimators:
        return {titles[0]: rows}
    used = np.array(result.table["estimator"])
    return {title: rows[used == name] for title, name in zip(titles, names, strict=True)}


def _ranked(result: Result[BatchRequest]) -> list[Figure]:
    table, groups = result.table, _by_estimator(result)
    first = next(iter(groups.values()))
    order = np.argsort(table["rmax"][first])[: np.isfinite(table["rmax"][first]).sum()]
    title = "The species ranked by maximum growth rate"
    if order.size > MOST_RANKED:
        title = f"The {MOST_RANKED} species with the lowest maximum growth rate, of {order.size:,}"
    order = order[:MOST_RANKED]
    width = (60, 28, 18)[grid_for(len(groups))[1] - 1]
    titles = dict(zip(groups, labels(groups, width, 4), strict=True))
    figures = []
    for part in row_groups([table["species"][i] for i in first[order]], 1.5, 0.14):
        for figure, panels in panel_pages(title, list(groups), part.height - 0.4, sharey=True):
            figures.append(figure)
            for name, axes in panels.items():
                members = groups[name][order[part.rows]]
                rmax, low, high = (
                    table.get(key, table["rmax"])[members] for key in ("rmax", "lcl", "ucl")
                )
                ranges(axes, range(members.size), rmax, low, high)
                axes.axvline(0, color=GREY, linewidth=0.8)
                axes.set(xlabel="rmax (per year)", title=titles[name])
                name_rows(axes, part.labels)
                axes.tick_params(axis="y", labelsize=8)
    same_scale([axes for figure in figures for axes in figure.axes])
    return figures


def _against(result: Result[BatchRequest]) -> list[Figure]:
    groups, table = _by_estimator(result), result.table
    columns = grid_for(len(groups))[1]
    width, height = ((90, 4.2), (44, 3.3), (27, 2.7))[columns - 1]
    titles = dict(zip(groups, labels(groups, width, 3), strict=True))
    pages = panel_pages("rmax with and without juvenile mortality", list(groups), height)
    for name, axes in (panel for _, panels in pages for panel in panels.items()):
        rmax, earlier = (table[key][groups[name]] for key in ("rmax", "rmax_no_juvenile_mortality"))
        shown = (rmax > 0) & (earlier > 0)
        _points(axes, earlier[shown], rmax[shown])
        values = np.append(rmax[shown], earlier[shown]) if shown.any() else np.array([0.1])
        span = (values.min() / 1.5, values.max() * 1.5)
        axes.plot(span, span, "--", color=GREY, linewidth=0.9)
        axes.set(xscale="log", yscale="log", xlim=span, ylim=span)
        axes.set(xlabel="Earlier rmax (per year)", ylabel="Corrected rmax (per year)")
        plain_logs(axes.xaxis)
        plain_logs(axes.yaxis)
        axes.tick_params(labelsize=7 if columns > 2 else 9)
        missing = label(_missing(shown, rmax, "rmax of 0 or less"), width, 3)
        axes.set_title("\n".join(filter(None, [titles[name], missing])), fontsize=8)
    return [figure for figure, _ in pages]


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
    panels[0].set_title(_missing(shown, earlier, "an earlier rmax of 0 or less"), fontsize=8)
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
