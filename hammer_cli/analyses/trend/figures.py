"""This module covers a Red List assessment's four panels for each region, the residuals, and the
global result.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hammer_cli.analyses.trend.tables import WINDOWS, period
from hammer_cli.core.arrays import Array, quantiles
from hammer_cli.output import style
from hammer_cli.output.style import BLUE, GREY, INK, ORANGE, FigurePlan, band, canvas, label
from hammer_cli.results import Result, Table
from hammer_cli.trend.categories import CATEGORIES, THRESHOLDS

# The Red List's hues, darkening with threat so that they keep their order in grey.
FILLS = dict(zip(CATEGORIES, ("#d9efd3", "#dbe36a", "#f2b632", "#e06c1f", "#a3161c"), strict=True))
REGION = (
    "(a) The fit to the series. (b) The annual change. (c) The trajectory, dashed where projected, "
    "with dotted lines at the years compared. (d) The change between them, by category. "
    "Bands are 95% intervals."
)
RESIDUALS = "Log residuals of each series. A long run on one side of zero is a sign of conflict."
GLOBAL = (
    "(a) The change in each region, and globally, with 95% limits; a region with no data counts as "
    "any decline from 0 to 100%. (b) The weighted mixture of the regions, by category."
)
MOST_NAMED = 12


def figures(result: Result) -> list[FigurePlan]:
    stem, plans = result.origins[0].id, []
    for region in result.draws:
        name = region if region == stem else f"{stem}-{region}"
        plans.append(FigurePlan(name, REGION, partial(_region, region, result), stem))
        plans.append(
            FigurePlan(f"{name}-residuals", RESIDUALS, partial(_residuals, region, result), stem)
        )
    if not np.isnan(result.table["weight"][0]):
        plans.append(FigurePlan(f"{stem}-global", GLOBAL, partial(_global, result), stem))
    return plans


def _region(region: str, result: Result) -> Figure:
    (summary,) = result.table.where(region=region).rows()
    figure, (fit, rates, path, change) = canvas(
        f"{region}: {_headline(summary, period([summary]))}", 2, 2, 6.2
    )
    _fit(fit, region, result)
    draws = result.draws[region]
    shown = {
        window: draws[f"rate_{window}"] for window in list(WINDOWS)[:2] if f"rate_{window}" in draws
    }
    edges = style.edges_for(np.concatenate(list(shown.values())), 45)
    for (window, values), colour, dash in zip(
        shown.items(), (BLUE, ORANGE), ("-", "--"), strict=False
    ):
        text = f"{WINDOWS[window]}: {np.median(values):+.1f}%"
        rates.plot(
            (edges[1:] + edges[:-1]) / 2,
            style.density(values, edges),
            dash,
            color=colour,
            label=text,
        )
    rates.axvline(0, color=GREY, linewidth=0.8, ymax=0.8)
    rates.set(title="(b) Annual change", xlabel="Change (% per year)", ylabel="Probability density")
    rates.set_ylim(0, rates.get_ylim()[1] * 1.22)
    rates.legend(loc="upper left")
    _trajectory(path, region, summary, result)
    _categories(change, [draws["change"]], [1.0], summary, f"(d) {period([summary]).capitalize()}")
    style.legend_below(figure, fit, columns=3)
    return figure


def _headline(row: dict[str, Any], span: str) -> str:
    return f"{row['median_change']:+,.1f}% in {span}, likely status {row['status']}"


def _fit(axes: Axes, region: str, result: Result) -> None:
    table = result.tables["trend_fit"].where(region=region)
    census = result.tables["trend_trajectory"].where(region=region)["model"][0] == "census"
    names = list(dict.fromkeys(table["series"]))
    for i, name in enumerate(names):
        series, look = table.where(series=name), style.marked(i)
        observed, fitted, low, high = (
            np.divide(series[key], series["q"]) for key in ("observed", "fitted", "lcl", "ucl")
        )
        if census or i == 0:
            axes.plot(series["year"], fitted, color=look["color"] if census else INK, linewidth=1)
        if i == 0 and (not census or len(names) == 1):
            band(axes, series["year"], low, high, "")
        text = label(name, 30) if len(names) <= MOST_NAMED else ""
        axes.plot(
            series["year"], observed, linestyle="", markersize=3, label=text, clip_on=False, **look
        )
    unit = "Count" if census else "Index (units of the reference series)"
    axes.set(title="(a) Fit", xlabel="Year", ylabel=unit)
    style.whole_ticks(axes)
    zeros = 0 in table["observed"]  # which a log axis could not show
    if census and len(names) > 1 and not zeros:
        axes.set_yscale("log")
        style.plain_logs(axes.yaxis)
    else:
        axes.set_ylim(bottom=0)


def _trajectory(axes: Axes, region: str, summary: dict[str, Any], result: Result) -> None:
    table = result.tables["trend_trajectory"].where(region=region)
    year, middle, low, high = (np.array(table[key]) for key in ("year", "abundance", "lcl", "ucl"))
    fitted = table["projected"].index(True)
    band(axes, year, low, high)
    axes.plot(year[:fitted], middle[:fitted], color=BLUE)
    axes.plot(year[fitted - 1 :], middle[fitted - 1 :], "--", color=BLUE)
    for edge in (summary["start_year"], summary["end_year"]):
        axes.axvline(edge, color=GREY, linestyle=":", linewidth=1)
    unit = "Total count" if table["model"][0] == "census" else "Index"
    title = f"(c) Trajectory: {summary['projected_share']:.0%} projected"
    axes.set(
        title=title, xlabel="Year", ylabel=unit, ylim=(0, min(high.max(), 5 * middle.max()) * 1.03)
    )
    style.whole_ticks(axes)


def _categories(
    axes: Axes,
    changes: Sequence[Array | None],
    weights: Sequence[float],
    row: dict[str, Any],
    title: str,
) -> None:
    """Plot the density of the change in bins whose edges fall on the Red List thresholds."""
    reach = [quantiles(change, (0.99,))[0] for change in changes if change is not None]
    top = max(min(max(reach), 200 + 2 * max(row["median_change"], 0)), 20)
    declines = np.arange(-100, 0, 2.5 if top < 150 else 10)
    edges = np.append(declines, np.linspace(0, top, min(round(top / np.diff(declines)[0]), 50) + 1))
    heights = sum(
        weight * (0.01 * (edges[1:] <= 0) if change is None else style.density(change, edges))
        for change, weight in zip(changes, weights, strict=True)
    )
    limits = [np.inf, *THRESHOLDS[row["criterion"]], -np.inf]
    if np.isnan(row["nt"]):
        limits[1] = limits[2]
    for i, name in reversed(list(enumerate(CATEGORIES))):
        if not np.isnan(row[name]):
            inside = np.flatnonzero((edges[1:] <= limits[i]) & (edges[:-1] >= limits[i + 1]))
            axes.stairs(
                np.asarray(heights)[inside], edges[inside[0] : inside[-1] + 2], fill=True,
                facecolor=FILLS[name], edgecolor=INK, linewidth=0.5,
                label=f"{name.upper()} {row[name]:.0f}%",
            )  # fmt: skip
    beyond = 1 - float(np.sum(heights * np.diff(edges)))
    off = f"; {beyond:.0%} lies beyond the axis" if beyond > 0.015 else ""
    axes.set(title=f"{title}, {row['criterion']}", xlabel=f"Change (%){off}", xlim=(-100, top))
    axes.set(ylabel="Probability density", ylim=(0, axes.get_ylim()[1] * 1.25))
    axes.legend(loc="upper center", ncols=3, handlelength=1, columnspacing=0.9, handletextpad=0.4)


def _residuals(region: str, result: Result) -> Figure:
    table = result.tables["trend_fit"].where(region=region)
    names = list(dict.fromkeys(table["series"]))
    figure, (axes,) = canvas(f"{region}: residuals", 1, 1, 2.6 + 0.05 * min(len(names), MOST_NAMED))
    for i, name in enumerate(names):
        series = table.where(series=name)
        text = label(name, 30) if len(names) <= MOST_NAMED else ""
        axes.plot(series["year"], series["residual"], lw=0.5, ms=3.5, label=text, **style.marked(i))
    axes.axhline(0, color=GREY, linewidth=0.8)
    axes.set(xlabel="Year", ylabel="ln(observed / fitted)")
    style.whole_ticks(axes)
    style.legend_below(figure, axes, columns=3)
    return figure


def _global(result: Result) -> Figure:
    rows = list(result.table.rows())
    title = f"{label(result.origins[0].name, 60)}: {_headline(rows[-1], period(rows))}"
    figure, (left, right) = canvas(title, 1, 2, max(3.4, 1.2 + 0.22 * len(rows)))
    for i, row in enumerate(rows):
        if row["status"] == "DD":
            left.hlines(i, -100, 0, color=GREY, linestyle=":")
            left.annotate(
                "no data", (-50, i), (0, 3), textcoords="offset points", ha="center", size=8
            )
        else:
            look = {"color": INK, "marker": "D"} if row is rows[-1] else {}
            style.ranges(left, [i], [row["median_change"]], [row["lcl"]], [row["ucl"]], **look)
    style.name_rows(left, [f"{label(row['region'], 24)} ({row['weight']:.0%})" for row in rows])
    left.axvline(0, color=GREY, linewidth=0.8)
    left.set(title="(a) Regions, with their weights", xlabel="Change (%)")
    changes = [result.draws.get(row["region"], Table()).get("change") for row in rows[:-1]]
    _categories(right, changes, result.table["weight"][:-1], rows[-1], "(b) Global")
    return figure
