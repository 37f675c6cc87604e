"""Every figure has the same style, and no meaning depends on colour alone."""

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
from hammer_cli.output.sheets import printable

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
"""A figure is as wide as the text of a working paper, in inches."""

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
    draw: Callable[[], Figure]
    subject: str | None = None


class ShownFigure(Figure):
    """A notebook can show this figure without pyplot."""

    def _repr_png_(self) -> bytes:
        buffer = io.BytesIO()
        self.savefig(buffer, format="png", dpi=110)
        return buffer.getvalue()


def titled(title: str, height: float) -> Figure:
    figure = ShownFigure(figsize=(WIDTH, height))
    FigureCanvasAgg(figure)  # keeps one renderer, and the text that it has measured
    figure.suptitle(label(title, 75, 2), x=0.01, y=1 - 0.06 / height, ha="left")
    return figure


def canvas(
    title: str, rows: int, columns: int, height: float, **shared: Any
) -> tuple[Figure, list[Axes]]:
    figure = titled(title, height)
    return figure, list(figure.subplots(rows, columns, squeeze=False, **shared).flat)


def label(text: str, width: int = 28, lines: int = 1) -> str:
    """Return a user's name, cut in its middle to fit: similar names tend to differ at their
    ends.
    """
    text, room = printable(text), width * lines - 12 * (lines - 1)
    if len(text) > room:
        text = f"{text[: room // 2 - 1]}...{text[2 - room // 2 :]}"
    # matplotlib would leave out a label that starts with an underscore.
    return (" " if text.startswith("_") else "") + textwrap.fill(text, width)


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
    """Return bins that cover all but the farthest draws, which would squeeze the rest into a
    spike.
    """
    low, high = quantiles(values, (tail, 1 - tail))
    pad = max((high - low) * 0.04, abs(high) * 0.01, 1e-6) if low < high else 0.2 * abs(high) + 0.01
    return np.linspace(low - pad, high + pad, bins + 1)


def density(values: Array, edges: Array, weights: Array | None = None) -> Array:
    """Return heights as a proportion of all defined draws, also those beyond the edges."""
    defined = ~np.isnan(values)
    weights = np.ones(defined.sum()) if weights is None else weights[defined]
    return np.histogram(values[defined], edges, weights=weights)[0] / weights.sum() / np.diff(edges)


def name_rows(axes: Axes, names: Sequence[str]) -> None:
    """Label the rows of a plot with categories, the first at the top."""
    axes.yaxis.set_major_locator(FixedLocator(range(len(names))))
    axes.yaxis.set_major_formatter(FixedFormatter([label(name, 38) for name in names]))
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
    title: str, names: Sequence[str], panels: Mapping[str, Sequence[Mapping[str, float]]]
) -> Figure:
    """Draw a panel for each quantity, with the median and the interval of each named row."""
    rows, columns = grid_for(len(panels))
    figure, every = canvas(
        title, rows, columns, 0.4 + rows * (0.7 + 0.19 * len(names)), sharey=True
    )
    for axes, (quantity, values) in zip(every, panels.items(), strict=False):
        median, low, high = (np.array([row[c] for row in values]) for c in ("median", "lcl", "ucl"))
        ranges(axes, range(len(names)), median, low, np.where(np.isnan(high), median, high))
        for i in np.flatnonzero(np.isnan(median) | (np.isnan(high) & ~np.isnan(low))).tolist():
            text = "no value" if np.isnan(median[i]) else "no upper limit"
            axes.text(
                0.98,
                i if np.isnan(median[i]) else i - 0.4,
                text,
                transform=axes.get_yaxis_transform(),
                ha="right",
                va="center",
                size=7,
                bbox={"facecolor": "white", "linewidth": 0, "pad": 1, "alpha": 0.85},
                color=GREY,
            )
        axes.set_xlabel(textwrap.fill(quantity, 26 if columns > 2 else 40))
        name_rows(axes, names)
    for axes in every[len(panels) :]:
        axes.remove()
    return figure


def whole_ticks(axes: Axes) -> None:
    """Put ticks only at whole numbers, as years and ages need."""
    axes.xaxis.set_major_locator(MaxNLocator(7, integer=True, steps=[1, 2, 5, 10]))


def plain_logs(axis: Axis) -> None:
    """Label a log axis with plain numbers, because powers of ten would show as code with maths
    off.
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
