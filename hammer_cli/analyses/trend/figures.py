"""A Red List assessment's four panels for each region, its residuals and its global result."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hammer_cli.analyses.trend.tables import WINDOWS, period, species_rows
from hammer_cli.core.arrays import Array, quantiles
from hammer_cli.output import style
from hammer_cli.output.shortening import label, labels
from hammer_cli.output.style import BLUE, GREY, INK, ORANGE, FigurePlan, RowGroup, band, canvas
from hammer_cli.results import Result, Table
from hammer_cli.trend import model
from hammer_cli.trend.categories import CATEGORIES, THRESHOLDS

# The Red List's hues, darkening with threat so that they keep their order in grey.
FILLS = dict(zip(CATEGORIES, ("#d9efd3", "#dbe36a", "#f2b632", "#e06c1f", "#a3161c"), strict=True))
REGION = (
    "(a) The fit to the series. (b) The annual change. (c) The trajectory, with vertical lines "
    "at the start and the end of the period. (d) The change over that period. "
    "Bands are 95% intervals."
)
RESIDUALS = "Log residuals of each series. A long run on one side of zero is a sign of conflict."
GLOBAL = (
    "The change in each region and in the whole species, with 95% intervals. The weights are in "
    "brackets, and the colours mark the Red List categories."
)
MOVING = (
    "The change over each period of criterion A4, by its last year. The point marks the period "
    "that A4 reports."
)
SERIES = "The change in each series over the period of criterion A2, with its 95% interval."
COMBINED = {model.OVERALL: "Total of all regions", model.GLOBAL: "Random part of the range"}
MOST_NAMED = 12


def figures(result: Result) -> list[FigurePlan]:
    stem, plans = result.origins[0].id, []
    for region in result.draws:
        name = region if region == stem else f"{stem}-{region}"
        panels, residuals, series = (
            f"{_name(region, result)}. {caption}" for caption in (REGION, RESIDUALS, SERIES)
        )
        plans.append(FigurePlan(name, panels, partial(_region, region, result), stem))
        plans.append(
            FigurePlan(f"{name}-residuals", residuals, partial(_residuals, region, result), stem)
        )
        if region in result.tables.get("trend_series", Table()).get("region", ()):
            plans.append(
                FigurePlan(f"{name}-series", series, partial(_series, region, result), stem)
            )
    if "trend_windows" in result.tables:
        plans.append(FigurePlan(f"{stem}-windows", MOVING, partial(_windows, result), stem))
    if not np.isnan(result.table["weight"][0]) or not result.draws:
        plans.insert(0, FigurePlan(f"{stem}-global", GLOBAL, partial(_global, result), stem))
    return plans


def _name(region: str, result: Result) -> str:
    """Return the name of a region. A file with one region calls it by the file's id."""
    origin = result.origins[0]
    is_only = len(origin.document["regions"]) == 1
    return origin.name if is_only and region == origin.id else region


def _legend_names(names: list[str]) -> list[str]:
    return labels(names, 30, 2) if len(names) <= MOST_NAMED else [""] * len(names)


def _region(region: str, result: Result) -> Figure:
    (summary,) = result.table.where(region=region).rows()
    figure, (fit, rates, path, change) = canvas(
        f"{_name(region, result)}: {_headline(summary, period([summary]))}", 2, 2, 6.2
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
    _categories(change, draws["change"], summary, f"(d) {period([summary]).capitalize()}")
    style.legend_below(figure, fit, columns=3)
    return figure


def _headline(row: dict[str, Any], span: str) -> str:
    if np.isnan(row["median_change"]):
        return f"no result under {row['criterion']}"
    status = f", likely status {row['status']}" if row["status"] else ""
    return f"{row['median_change']:+,.1f}% in {span}{status}"


def _fit(axes: Axes, region: str, result: Result) -> None:
    table = result.tables["trend_fit"].where(region=region)
    census = result.tables["trend_trajectory"].where(region=region)["model"][0] != "relative"
    names = list(dict.fromkeys(table["series"]))
    for i, (name, text) in enumerate(zip(names, _legend_names(names), strict=True)):
        series, look = table.where(series=name), style.marked(i)
        observed, fitted, low, high = (
            np.divide(series[key], series["q"]) for key in ("observed", "fitted", "lcl", "ucl")
        )
        if census or i == 0:
            axes.plot(series["year"], fitted, color=look["color"] if census else INK, linewidth=1)
        if i == 0 and (not census or len(names) == 1):
            band(axes, series["year"], low, high, "")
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
    first, fitted = table["backcast"].index(False), table["projected"].index(True)
    band(axes, year, low, high)
    handles = axes.plot(year[first:fitted], middle[first:fitted], color=BLUE, label="Observed")
    handles += axes.plot(
        year[fitted - 1 :], middle[fitted - 1 :], "--", color=BLUE, label="Projected"
    )
    if first:
        handles += axes.plot(
            year[: first + 1], middle[: first + 1], ":", color=BLUE, label="Back-cast"
        )
    axes.legend(handles=handles, loc="upper right")
    for edge in (summary["start_year"], summary["end_year"]):
        axes.axvline(edge, color=GREY, linewidth=0.6)
    unit = "Total count" if table["model"][0] == "census" else "Index"
    title = f"(c) Period from {summary['start_year']} to {summary['end_year']}"
    axes.set(
        title=title, xlabel="Year", ylabel=unit, ylim=(0, min(high.max(), 5 * middle.max()) * 1.03)
    )
    style.whole_ticks(axes)


def _categories(
    axes: Axes,
    change: Array,
    row: dict[str, Any],
    title: str,
) -> None:
    """Plot the density of the change in bins whose edges fall on the Red List thresholds."""
    top = max(min(quantiles(change, (0.99,))[0], 200 + 2 * max(row["median_change"], 0)), 20)
    declines = np.arange(-100, 0, 2.5 if top < 150 else 10)
    edges = np.append(declines, np.linspace(0, top, min(round(top / np.diff(declines)[0]), 50) + 1))
    heights = style.density(change, edges)
    if row["status"] is None:
        axes.stairs(heights, edges, fill=True, facecolor=style.PALE, edgecolor=INK, linewidth=0.5)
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
    if row["status"]:
        axes.legend(
            loc="upper center", ncols=3, handlelength=1, columnspacing=0.9, handletextpad=0.4
        )


def _residuals(region: str, result: Result) -> Figure:
    table = result.tables["trend_fit"].where(region=region)
    names = list(dict.fromkeys(table["series"]))
    height = 2.6 + 0.08 * min(len(names), MOST_NAMED)
    figure, (axes,) = canvas(f"{_name(region, result)}: residuals", 1, 1, height)
    for i, (name, text) in enumerate(zip(names, _legend_names(names), strict=True)):
        series = table.where(series=name)
        axes.plot(series["year"], series["residual"], lw=0.5, ms=3.5, label=text, **style.marked(i))
    axes.axhline(0, color=GREY, linewidth=0.8)
    axes.set(xlabel="Year", ylabel="ln(observed / fitted)")
    style.whole_ticks(axes)
    style.legend_below(figure, axes, columns=3)
    return figure


def _global(result: Result) -> list[Figure]:
    regions = len(result.origins[0].document["regions"])
    names = [
        COMBINED[row["region"]]
        if i >= regions
        else _name(row["region"], result)
        + ("" if np.isnan(row["weight"]) else f" ({row['weight']:.0%})")
        for i, row in enumerate(result.table.rows())
    ]
    return [_global_part(result, group) for group in style.row_groups(names, 1.4, 0.3)]


def _global_part(result: Result, group: RowGroup) -> Figure:
    rows, main = list(result.table.rows()), species_rows(result)[0]
    title = f"{label(result.origins[0].name, 60)}: {_headline(main, period(rows))}"
    figure, (axes,) = canvas(title, 1, 1, max(2.6, group.height))
    regions = len(result.origins[0].document["regions"]) - group.rows.start
    for i, row in enumerate(rows[group.rows]):
        if row["status"] == "DD":
            axes.hlines(i, -100, 0, color=GREY, linestyle=":")
            axes.annotate(
                "no data", (-50, i), (0, 3), textcoords="offset points", ha="center", size=8
            )
        else:
            look = {"color": INK, "marker": "D"} if i >= regions else {}
            style.ranges(axes, [i], [row["median_change"]], [row["lcl"]], [row["ucl"]], **look)
    style.name_rows(axes, group.labels)
    highest = np.nanmax([0, *result.table["ucl"], *result.table["median_change"]])
    axes.set(xlabel=f"Change (%), criterion {main['criterion']}", xlim=(-100, 1.05 * highest + 10))
    limits = [axes.get_xlim()[1], *THRESHOLDS[main["criterion"]], -100]
    for name, high, low in zip(CATEGORIES, limits, limits[1:], strict=False):
        axes.axvspan(low, high, color=FILLS[name], alpha=0.25, linewidth=0, zorder=0)
        axes.text(
            (low + high) / 2,
            1.01,
            name.upper(),
            transform=axes.get_xaxis_transform(),
            ha="center",
            va="bottom",
            size=8,
        )
    return figure


def _windows(result: Result) -> Figure:
    table = result.tables["trend_windows"]
    regions = list(dict.fromkeys(table["region"]))[-MOST_NAMED:]
    figure, (axes,) = canvas(
        "The change over each period of criterion A4", 1, 1, 3.2 + 0.1 * len(regions)
    )
    names = (
        _name(region, result) if region in result.draws else COMBINED.get(region, region)
        for region in regions
    )
    texts = labels(names, 28, 2)
    for i, region in enumerate(regions):
        own, look = table.where(region=region), style.marked(i)
        if region == regions[-1]:
            band(axes, own["end_year"], own["lcl"], own["ucl"], f"95% interval of\n{texts[i]}")
        worst = [int(np.argmin(own["median_change"]))]
        axes.plot(own["end_year"], own["median_change"], markevery=worst, label=texts[i], **look)
    for name, threshold in zip(CATEGORIES[2:], THRESHOLDS["A4"][1:], strict=True):
        axes.axhline(threshold, color=GREY, linestyle=":", linewidth=0.8)
        axes.text(
            1.005,
            threshold,
            name.upper(),
            transform=axes.get_yaxis_transform(),
            va="center",
            size=8,
        )
    axes.set(xlabel="Last year of the period", ylabel="Change (%)")
    style.whole_ticks(axes)
    style.legend_below(figure, axes, columns=3)
    return figure


def _series(region: str, result: Result) -> list[Figure]:
    table = result.tables["trend_series"].where(region=region)
    order = np.argsort(table["median_change"])[:60]
    median, low, high = (np.array(table[name])[order] for name in ("median_change", "lcl", "ucl"))
    shown = (
        "" if order.size == len(table["series"]) else f", for the {order.size} greatest declines"
    )
    title, figures = f"{_name(region, result)}: the change in each series{shown}", []
    highest = max(min(high.max(), 200 + 2 * median.max()), 10)
    for rows, names, height in style.row_groups([table["series"][i] for i in order], 1.6, 0.17):
        figure, (axes,) = canvas(title, 1, 1, height)
        style.ranges(axes, range(len(names)), median[rows], low[rows], high[rows])
        style.name_rows(axes, names)
        axes.axvline(0, color=GREY, linewidth=0.8)
        axes.set(xlabel="Change (%)", xlim=(-100, highest))
        figures.append(figure)
    return figures
