"""The life history at age, and the sources of uncertainty."""

from __future__ import annotations

from functools import partial

import numpy as np
from matplotlib.figure import Figure

from hammer_cli.age.mortality import label_of
from hammer_cli.origin import Origin
from hammer_cli.output.labels import words
from hammer_cli.output.style import (
    BLUE,
    INK,
    FigurePlan,
    band,
    canvas,
    legend_below,
    name_rows,
    ranges,
    titled,
)
from hammer_cli.results import Result

LIFE = (
    "Growth, maturity and natural mortality (M) at age. The line shows the point estimates, with "
    "the deterministic M. The band for M covers the estimators that the draws use, so the line "
    "can lie outside the band."
)
SOURCES = (
    "Top: the percentage of the variance of rmax and of steepness that each group of inputs "
    "causes, with values limited to their 95% interval. Bottom: rmax under each estimator of "
    "natural mortality, with its 95% interval."
)
PANELS = {"length": "Length (cm)", "mature": "Proportion mature", "m": "M (per year)"}


def figures(result: Result) -> list[FigurePlan]:
    return [
        FigurePlan(f"{origin.id}-{name}", caption, partial(draw, origin, result), origin.id)
        for origin in result.origins
        for name, caption, draw in (
            ("life-history", LIFE, _life),
            ("uncertainty", SOURCES, _sources),
        )
    ]


def _life(origin: Origin, result: Result) -> Figure:
    table = result.tables["life_table"].where(stock=origin.id)
    names = [name for name in PANELS if not np.isnan(table[name]).all()]
    figure, panels = canvas(f"{origin.name}: life history", 1, len(names), 2.8)
    for axes, name in zip(panels, names, strict=True):
        band(axes, table["age"], table[f"{name}_lcl"], table[f"{name}_ucl"])
        axes.plot(table["age"], table[name], color=BLUE, label="Point estimates")
        axes.set(xlabel="Age (years)", ylabel=PANELS[name], xlim=(0, table["age"][-1]))
        axes.set_ylim(0, 1.05 * np.nanmax(table[name] + table[f"{name}_ucl"]))
    legend_below(figure, *panels)
    return figure


def _sources(origin: Origin, result: Result) -> Figure:
    estimators = result.tables["sensitivity_estimators"].where(stock=origin.id)
    count = len(estimators["estimator"])
    title = f"{origin.name}: sources of uncertainty"
    figure = titled(title, 3.5 + 0.2 * count)
    grid = figure.add_gridspec(2, 2, height_ratios=(2.0, 0.9 + 0.2 * count))
    for column, name in enumerate(("rmax", "steepness")):
        axes = figure.add_subplot(grid[0, column])
        table = result.tables["sensitivity_variance"].where(stock=origin.id, quantity=name)
        rows = np.arange(len(table["group"]))
        alone, total = (100 * np.nan_to_num(table[key]) for key in ("first_order", "total"))
        axes.barh(rows, alone, 0.6, color=BLUE, label="Alone")
        axes.barh(rows, total, 0.6, fill=False, edgecolor=INK, label="With interactions")
        axes.set(xlabel=f"Variance of {name} (%)", xlim=(0, 105))
        name_rows(axes, list(map(words, table["group"])))
        axes.tick_params(labelleft=column == 0)
        if np.isnan(table["total"]).all():
            axes.text(0.5, 0.5, f"{name} does not vary", ha="center", transform=axes.transAxes)
    axes.legend(loc="lower right", bbox_to_anchor=(1, 0.97), ncols=2)
    axes = figure.add_subplot(grid[1, :])
    ranges(axes, range(count), estimators["median"], estimators["lcl"], estimators["ucl"])
    axes.set_xlabel("rmax (per year) under each estimator of M: median and 95% interval")
    name_rows(axes, list(map(label_of, estimators["estimator"])))
    return figure
