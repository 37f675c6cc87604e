"""The interval of each variant, or a heat map for a grid of two keys."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle

from hammer_cli.analyses.compare.cells import LABELS, by_variant, is_impossible, numeric_grid
from hammer_cli.analyses.compare.request import CompareRequest
from hammer_cli.core.estimators import ESTIMATORS
from hammer_cli.output import style
from hammer_cli.output.labels import capitalised, names_of
from hammer_cli.output.shortening import label
from hammer_cli.output.style import GREY, FigurePlan, canvas
from hammer_cli.results import Result

INTERVALS = (
    "The median and the 95% interval of each variant. The dotted line marks the median of the "
    "first variant."
)
MOST_ROWS = 60
MARKS = {True: ("Impossible", "#d9d9d9", ""), False: ("No value can be reached", "white", "////")}


def figures(result: Result[CompareRequest]) -> list[FigurePlan]:
    stem = f"{result.origins[0].id}-compare" if len(result.origins) == 1 else "compare"
    if grid := numeric_grid(result):
        return [
            FigurePlan(
                f"{stem}-{name}",
                f"The median of {LABELS[name]} for each combination.",
                partial(_heat_map, result, grid, name),
            )
            for name in result.request.quantities
        ]
    return [FigurePlan(stem, INTERVALS, partial(_intervals, result))]


def _intervals(result: Result[CompareRequest]) -> list[Figure]:
    every = by_variant(result)
    variants = dict(list(every.items())[:MOST_ROWS])
    panels = {
        LABELS[name]: [own[name] for own in variants.values()] for name in result.request.quantities
    }
    # A quantity that is the same in every variant would only crowd the figure.
    panels = {
        k: rows for k, rows in panels.items() if len({str(row["median"]) for row in rows}) > 1
    } or panels
    scope = f", for the first {MOST_ROWS}" if len(every) > MOST_ROWS else ""
    names = [_in_words(name, result) for name in variants]
    if len(set(names)) < len(names):
        names = list(variants)
    return style.interval_panels(f"The variants compared{scope}", names, panels, marks_first=True)


def _in_words(variant: str, result: Result[CompareRequest]) -> str:
    """Replace the id of the stock, the keys and the estimators in a variant's name with words."""
    stocks = {origin.id: name for origin, name in names_of(result.origins).items()}
    id, comma, rest = variant.partition(", ")
    stock, variant = (
        (stocks[id] + comma, rest) if len(stocks) > 1 and id in stocks else ("", variant)
    )

    def in_words(match: re.Match[str]) -> str:
        if match[0] in ESTIMATORS:
            return ESTIMATORS[match[0]].label
        return _key_in_words(match[0]) if match[0] in result.request.vary else match[0]

    return stock + re.sub(r"[\w.-]+", in_words, variant).replace("_", " ")


def _key_in_words(key: str) -> str:
    return key.removesuffix(".value").replace(".", " ").replace("_", " ")


def _heat_map(
    result: Result[CompareRequest], grid: Mapping[str, Sequence[str]], name: str
) -> Figure:
    (down, labels), (across, header) = grid.items()
    table = result.table.where(quantity=name)
    medians = np.reshape(table["median"], (len(labels), len(header)))
    figure, (axes,) = canvas(f"{label(result.origins[0].name, 40)}: {LABELS[name]}", 1, 1, 4.6)
    known = medians[np.isfinite(medians)]
    # On a linear scale, a few very high values would give all other cells one colour.
    in_logs = known.size and 0 < 10 * known.min() < known.max()
    image = axes.imshow(medians, origin="lower", aspect="auto", norm="log" if in_logs else None)
    bar = figure.colorbar(image, ax=axes, label=LABELS[name])
    if in_logs:
        style.plain_logs(bar.ax.yaxis)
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
        axis.set_label_text(capitalised(_key_in_words(key)))
    if shown:
        figure.legend(handles=list(shown.values()), loc="lower center", ncols=2)
    return figure
