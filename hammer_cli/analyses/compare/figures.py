"""This module draws the interval of each variant, or a heat map for a grid of two keys."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle

from hammer_cli.analyses.compare.tables import LABELS, by_variant, is_impossible, numeric_grid
from hammer_cli.output import style
from hammer_cli.output.style import GREY, FigurePlan, canvas, label
from hammer_cli.results import Result

INTERVALS = (
    "The median and the 95% interval of each variant. The dotted line marks the median of the "
    "first variant."
)
MOST_ROWS = 60
MARKS = {True: ("Impossible", "#d9d9d9", ""), False: ("No value can be reached", "white", "////")}


def figures(result: Result) -> list[FigurePlan]:
    stem = f"{result.origins[0].id}-compare" if len(result.origins) == 1 else "compare"
    if grid := numeric_grid(result):
        return [
            FigurePlan(
                f"{stem}-{name}",
                f"The median of {LABELS[name]} for each combination.",
                partial(_heat_map, result, grid, name),
            )
            for name in result.options["quantities"]
        ]
    return [FigurePlan(stem, INTERVALS, partial(_intervals, result))]


def _intervals(result: Result) -> Figure:
    every, names = by_variant(result), result.options["quantities"]
    variants = dict(list(every.items())[:MOST_ROWS])
    columns = 2 if len(names) == 4 else min(len(names), 3)
    rows = math.ceil(len(names) / columns)
    title = "The variants compared" + (
        f", for the first {MOST_ROWS}" if len(every) > MOST_ROWS else ""
    )
    figure, panels = canvas(
        title, rows, columns, 0.4 + rows * (0.75 + 0.19 * len(variants)), sharey=True
    )
    for axes, name in zip(panels, names, strict=False):
        median, low, high = (
            np.array([own[name][c] for own in variants.values()]) for c in ("median", "lcl", "ucl")
        )
        style.ranges(
            axes, range(len(variants)), median, low, np.where(np.isnan(high), median, high)
        )
        for i in np.flatnonzero(np.isnan(median) | np.isnan(high)).tolist():
            text = "no value" if np.isnan(median[i]) else "no upper limit"
            axes.text(
                0.98,
                i,
                text,
                transform=axes.get_yaxis_transform(),
                ha="right",
                va="center",
                size=7,
                color=GREY,
            )
        if np.isfinite(median[0]):
            axes.axvline(median[0], color=GREY, linestyle=":", linewidth=0.9)
        axes.set_xlabel(LABELS[name])
        style.name_rows(axes, list(variants))
    for axes in panels[len(names) :]:
        axes.remove()
    return figure


def _heat_map(result: Result, grid: Mapping[str, Sequence[str]], name: str) -> Figure:
    (down, labels), (across, header) = grid.items()
    table = result.table.where(quantity=name)
    medians = np.reshape(table["median"], (len(labels), len(header)))
    figure, (axes,) = canvas(f"{label(result.origins[0].name, 40)}: {LABELS[name]}", 1, 1, 4.6)
    # A few very high values would otherwise give all other cells one colour.
    top = np.nanquantile(medians, 0.95) if np.isfinite(medians).any() else 1
    image = axes.imshow(medians, origin="lower", aspect="auto", cmap="viridis", vmax=top)
    figure.colorbar(
        image, ax=axes, label=LABELS[name], extend="max" if (medians > top).any() else "neither"
    )
    shown = {}
    for i, row in enumerate(table.rows()):
        if math.isnan(row["median"]):
            text, colour, hatch = MARKS[is_impossible(row)]
            corner = (i % len(header) - 0.5, i // len(header) - 0.5)
            axes.add_artist(
                Rectangle(corner, 1, 1, facecolor=colour, hatch=hatch, edgecolor=GREY, linewidth=0)
            )
            shown[text] = Patch(
                facecolor=colour, hatch=hatch, edgecolor=GREY, linewidth=0.4, label=text
            )
    for axis, key, values in ((axes.xaxis, across, header), (axes.yaxis, down, labels)):
        step = len(values) // 14 + 1
        axis.set_ticks(range(0, len(values), step), values[::step])
        axis.set_label_text(
            key.replace(".", ": ", 1).replace(".", ", ").replace("_", " ").capitalize()
        )
    if shown:
        figure.legend(handles=list(shown.values()), loc="lower center", ncols=2)
    return figure
