"""The style and the parts that all figures share. No meaning depends on colour alone."""

from __future__ import annotations

import io
import math
import textwrap
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import (
    FixedFormatter,
    FixedLocator,
    FuncFormatter,
    MaxNLocator,
    NullFormatter,
)
from numpy.typing import ArrayLike

from hammer_cli.core.arrays import Array, quantiles
from hammer_cli.output.shortening import label, labels

# From the palette of Okabe and Ito, which holds under the common forms of colour blindness.
BLUE, ORANGE, GREEN, PINK, SKY, AMBER = (
    "#0072B2",
    "#D55E00",
    "#009E73",
    "#CC79A7",
    "#56B4E9",
    "#E69F00",
)
INK, GREY, PALE = "#1a1a1a", "#666666", "#c5dbea"
COLOURS = (BLUE, ORANGE, GREEN, PINK, INK, AMBER, SKY)
MARKERS = ("o", "s", "^", "D", "v", "P", "X", "<", ">", "*", "h")
WIDTH = 7.2
"""The width of a figure in inches, which is that of the text of a working paper."""
TALLEST = 9.5
"""The greatest height that fits a page, in inches. A taller figure is drawn in several parts."""
LINE = 0.15
"""The height of a line of a row's label, in inches."""

STYLE: Any = {
    "font.size": 9,
    "axes.titlesize": 9,
    "axes.titley": 1.0,  # or every drawing measures all the ticks again, to place the title
    "axes.titlelocation": "left",
    "figure.titlesize": 10,
    "figure.titleweight": "bold",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "legend.frameon": False,
    "legend.fontsize": 8,
    "figure.dpi": 160,
    "text.parse_math": False,  # a name with $ in it stays text
    "text.hinting": "no_hinting",  # faster, and invisible at this resolution
    "svg.hashsalt": "hammer",
    "pdf.fonttype": 42,
}


class FigurePlan(NamedTuple):
    name: str
    caption: str
    draw: Callable[[], Figure | list[Figure]]
    """A function that draws the figure, or each of its parts."""
    subject: str | None = None
    is_spare: bool = False
    """Whether a report leaves the figure out if another figure has its subject and its topic."""
    topic: str = ""


class RowGroup(NamedTuple):
    """As many named rows as fit on a page."""

    rows: slice
    labels: list[str]
    height: float


class ShownFigure(Figure):
    """A figure that a notebook can show without pyplot."""

    def _repr_png_(self) -> bytes:
        buffer = io.BytesIO()
        self.savefig(buffer, format="png", dpi=110)
        return buffer.getvalue()


def titled(title: str, height: float) -> Figure:
    height = min(height, TALLEST)
    figure = ShownFigure(figsize=(WIDTH, height))
    FigureCanvasAgg(figure)  # keeps one renderer, and the text that it has measured
    figure.suptitle(label(title, 75, 2), x=0.01, y=1 - 0.06 / height, ha="left")
    return figure


def canvas(
    title: str, rows: int, columns: int, height: float, **shared: Any
) -> tuple[Figure, list[Axes]]:
    figure = titled(title, height)
    return figure, list(figure.subplots(rows, columns, squeeze=False, **shared).flat)


def even_slices(count: int, most: int) -> list[slice]:
    """Split some items into the fewest parts of similar size. There is always one part."""
    parts = max(math.ceil(count / max(most, 1)), 1)
    return [slice(count * i // parts, count * (i + 1) // parts) for i in range(parts)]


def row_groups(names: Sequence[str], margin: float, pitch: float) -> list[RowGroup]:
    """Label some rows, and split them among pages.

    `margin` is the height of all else in the figure, and `pitch` is the least height of a row.
    """
    texts = labels(names, 36, 2)
    lines = max((text.count("\n") + 1 for text in texts), default=1)
    pitch = max(pitch, LINE * lines + 0.04 * (lines > 1))
    return [
        RowGroup(rows, texts[rows], margin + pitch * len(texts[rows]))
        for rows in even_slices(len(texts), int((TALLEST - margin) / pitch))
    ]


def panel_pages(
    title: str, names: Sequence[str], height: float, **shared: Any
) -> list[tuple[Figure, dict[str, Axes]]]:
    """Return the figures that hold a panel of this height for each name."""
    pages = []
    most = grid_for(len(names))[1] * max(int((TALLEST - 0.4) / height), 1)
    for part in even_slices(len(names), most):
        own = names[part]
        rows, columns = grid_for(len(own))
        figure, every = canvas(title, rows, columns, 0.4 + rows * height, **shared)
        for axes in every[len(own) :]:
            axes.remove()
        pages.append((figure, dict(zip(own, every, strict=False))))
    return pages


def same_scale(panels: Sequence[Axes]) -> None:
    """Give one horizontal scale to the panels that continue each other."""
    if len(panels) > 1:
        lows, highs = zip(*(axes.get_xlim() for axes in panels), strict=True)
        for axes in panels:
            axes.set_xlim(min(lows), max(highs))


def marked(number: int) -> dict[str, Any]:
    return {"color": COLOURS[number % len(COLOURS)], "marker": MARKERS[number % len(MARKERS)]}


def legend_below(figure: Figure, *axes: Axes, columns: int = 4) -> None:
    entries: dict[tuple[str, int], Artist] = {}
    for panel in axes:  # a name that repeats is one entry across panels, but two within one
        handles, names = panel.get_legend_handles_labels()
        entries |= {(name, names[:i].count(name)): handles[i] for i, name in enumerate(names)}
    if entries:
        figure.legend(
            entries.values(),
            [name for name, _ in entries],
            loc="lower center",
            ncols=columns,
        )


def band(
    axes: Axes, x: ArrayLike, low: ArrayLike, high: ArrayLike, name: str = "95% of draws"
) -> None:
    axes.fill_between(x, low, high, color=PALE, linewidth=0, label=name)


def edges_for(values: Array, bins: int = 60, tail: float = 0.002) -> Array:
    """Return bin edges that omit the farthest draws, which would squeeze the rest into a spike."""
    low, high = quantiles(values, (tail, 1 - tail))
    pad = max((high - low) * 0.04, abs(high) * 0.01, 1e-6) if low < high else 0.2 * abs(high) + 0.01
    return np.linspace(low - pad, high + pad, bins + 1)


def density(values: Array, edges: Array, weights: Array | None = None) -> Array:
    """Return heights as a proportion of all defined draws, also those beyond the edges."""
    defined = ~np.isnan(values)
    weights = np.ones(defined.sum()) if weights is None else weights[defined]
    return np.histogram(values[defined], edges, weights=weights)[0] / weights.sum() / np.diff(edges)


def name_rows(axes: Axes, names: Sequence[str]) -> None:
    """Label the rows of a plot, the first at the top. Users' names come from `row_groups`."""
    axes.yaxis.set_major_locator(FixedLocator(range(len(names))))
    axes.yaxis.set_major_formatter(FixedFormatter(list(names)))
    axes.set_ylim(len(names) - 0.4, -0.6)
    axes.tick_params(axis="y", length=0)


def ranges(
    axes: Axes, rows: ArrayLike, centre: ArrayLike, low: ArrayLike, high: ArrayLike, **style: Any
) -> None:
    """Plot a point with a line through its interval, for each row."""
    style = {"color": BLUE, "marker": "o"} | style
    axes.hlines(rows, low, high, color=style["color"], linewidth=1.2)
    axes.plot(centre, rows, linestyle="", markersize=4.5, **style)


def grid_for(count: int) -> tuple[int, int]:
    """Return the number of rows and columns for some panels."""
    columns = 2 if count == 4 else min(count, 3)
    return math.ceil(count / columns), columns


def interval_panels(
    title: str,
    names: Sequence[str],
    panels: Mapping[str, Sequence[Mapping[str, float]]],
    marks_first: bool = False,
) -> list[Figure]:
    """Draw a panel for each quantity, with the median and the interval of each named row.

    `marks_first` adds a dotted line at the median of the first row.
    """
    figures = []
    drawn: dict[str, list[Axes]] = {quantity: [] for quantity in panels}
    for group in row_groups(names, 1.2, 0.19):
        for figure, own in panel_pages(title, list(panels), group.height - 0.4, sharey=True):
            figures.append(figure)
            for quantity, axes in own.items():
                _intervals(axes, panels[quantity][group.rows])
                if marks_first and np.isfinite(first := panels[quantity][0]["median"]):
                    axes.axvline(first, color=GREY, linestyle=":", linewidth=0.9)
                axes.set_xlabel(textwrap.fill(quantity, 20 if len(own) > 2 else 30))
                name_rows(axes, group.labels)
                drawn[quantity].append(axes)
    for continued in drawn.values():
        same_scale(continued)
    return figures


def _intervals(axes: Axes, rows: Sequence[Mapping[str, float]]) -> None:
    median, low, high = (np.array([row[c] for row in rows]) for c in ("median", "lcl", "ucl"))
    ranges(axes, range(len(rows)), median, low, np.where(np.isnan(high), median, high))
    for i in np.flatnonzero(np.isnan(median) | (np.isnan(high) & ~np.isnan(low))).tolist():
        axes.text(
            0.98,
            i if np.isnan(median[i]) else i - 0.4,
            "no value" if np.isnan(median[i]) else "no upper limit",
            transform=axes.get_yaxis_transform(),
            ha="right",
            va="center",
            size=7,
            bbox={"facecolor": "white", "linewidth": 0, "pad": 1, "alpha": 0.85},
            color=GREY,
        )


def whole_ticks(axes: Axes) -> None:
    """Put ticks only at whole numbers, as years and ages need."""
    axes.xaxis.set_major_locator(MaxNLocator(7, integer=True, steps=[1, 2, 5, 10]))


def plain_logs(axis: Axis) -> None:
    """Label a log axis with plain numbers.

    The style turns off mathematical text, so powers of ten would appear as code.
    """
    low, high = sorted(axis.get_view_interval())
    decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    for steps in (range(1, 10), (1, 2, 5), (1,)):
        ticks = [
            t for decade in decades for step in steps if low <= (t := step * 10.0**decade) <= high
        ]
        if len(ticks) <= 8:
            break
    linear = MaxNLocator(6, steps=[1, 2, 5, 10])
    axis.set_major_locator(
        FixedLocator(ticks[:: len(ticks) // 9 + 1]) if len(ticks) >= 3 else linear
    )
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,g}"))
    axis.set_minor_formatter(NullFormatter())
