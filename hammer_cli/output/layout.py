"""The panels of a figure, fitted between its title and its legend.

matplotlib's own layout builds and measures every tick several times, which takes a third of the
time of a figure. This module measures only the longest label of each axis.
"""

from __future__ import annotations

import functools
from typing import NamedTuple

from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.layout_engine import TightLayoutEngine
from matplotlib.ticker import AutoLocator
from matplotlib.transforms import offset_copy

# All lengths are in points.
EDGE, BETWEEN, TICK, GAP = 6.0, 10.0, 7.0, 4.0
LINE = 1.25
"""The height of a line of text, in multiples of its font size."""


class Margins(NamedTuple):
    left: float
    right: float
    top: float
    bottom: float


def lay_out(figure: Figure) -> None:
    for axes in figure.axes:
        # Ticks that depended on a panel's size would change, and their labels too, once it is set.
        wide = axes.get_position().width > 0.3
        for axis, count in ((axes.xaxis, 7 if wide else 4), (axes.yaxis, 6)):
            if isinstance(locator := axis.get_major_locator(), AutoLocator):
                locator.set_params(nbins=count, steps=[1, 2, 5, 10])
    legend = max((legend.get_window_extent().y1 for legend in figure.legends), default=0)
    legend /= figure.bbox.height
    if any(axes.child_axes or axes.images for axes in figure.axes):  # a second axis or a colour bar
        TightLayoutEngine(pad=0.6, w_pad=1.2, h_pad=1.2, rect=(0, legend, 1, 1)).execute(figure)
        return
    rows, columns = figure.axes[0].get_gridspec().get_geometry()  # type: ignore[union-attr]
    across = [[0.0, 0.0] for _ in range(columns + 1)]
    down = [[0.0, 0.0] for _ in range(rows + 1)]
    for axes in figure.axes:
        spec, margins = axes.get_subplotspec(), _place_labels(figure, axes)
        assert spec is not None
        for gap, side, margin in (
            (across[spec.colspan.start], 1, margins.left),
            (across[spec.colspan.stop], 0, margins.right),
            (down[spec.rowspan.start], 1, margins.top),
            (down[spec.rowspan.stop], 0, margins.bottom),
        ):
            gap[side] = max(gap[side], margin)
    width, height = figure.get_size_inches() * 72
    down[0][0] = _height(figure.get_suptitle(), rcParams["figure.titlesize"]) + GAP
    down[-1][1] = legend * height
    left, right, wspace = _spacing([sum(gap) for gap in across], width)
    top, bottom, hspace = _spacing([sum(gap) for gap in down], height)
    figure.subplots_adjust(left, bottom, 1 - right, 1 - top, wspace, hspace)
    _fill_last_row(figure, columns)


def _fill_last_row(figure: Figure, columns: int) -> None:
    """Widen the panels of a last row that has fewer panels than the rows above."""
    specs = [axes.get_subplotspec() for axes in figure.axes]
    count = len(specs) % columns
    if not count or any(spec is None or len(spec.colspan) > 1 for spec in specs):
        return
    first, second, last = (figure.axes[i].get_position() for i in (0, 1, columns - 1))
    gap = second.x0 - first.x1
    step = (last.x1 - first.x0 + gap) / count
    for i, axes in enumerate(figure.axes[-count:]):
        box = axes.get_position()
        axes.set_position((first.x0 + i * step, box.y0, step - gap, box.height))


def _ticks(axis: Axis) -> tuple[list[float], list[str]]:
    """Return the places and the labels of the ticks that lie within an axis."""
    places = list(axis.get_majorticklocs())
    labels = axis.get_major_formatter().format_ticks(places)
    low, high = sorted(axis.get_view_interval())
    margin = 1e-9 * (high - low)
    shown = [i for i, place in enumerate(places) if low - margin <= place <= high + margin]
    return [places[i] for i in shown], [labels[i] for i in shown]


def _spacing(gaps: list[float], length: float) -> tuple[float, float, float]:
    """Return the two outer margins and the gap between panels.

    The margins are proportions of the figure, and the gap is a proportion of a panel.
    """
    first, *inner, last = gaps
    first, last = (min(gap + EDGE, 0.45 * length) for gap in (first, last))
    between = max(inner, default=0) + BETWEEN
    panel = (length - first - last - between * len(inner)) / (len(inner) + 1)
    return first / length, last / length, between / max(panel, between / 2)


def _place_labels(figure: Figure, axes: Axes) -> Margins:
    """Put the two axis labels beside the ticks, and return the room that the panel needs."""
    size = rcParams["font.size"]
    top = _height(axes.get_title("left"), size) + (2 * size if axes.get_legend() else 0) + GAP
    if not axes.axison:
        return Margins(0, 0, top, 0)
    left = TICK + _widest_tick(axes.yaxis, "labelleft") + GAP
    x_width = _widest_tick(axes.xaxis, "labelbottom")
    bottom = TICK + (LINE * size if x_width else 0) + 1
    axes.yaxis.set_label_coords(0, 0.5, offset_copy(axes.transAxes, figure, -left, 0, "points"))
    axes.xaxis.set_label_coords(0.5, 0, offset_copy(axes.transAxes, figure, 0, -bottom, "points"))
    if axes.yaxis.get_major_formatter().get_offset():
        top = max(top, LINE * size + GAP)
    return Margins(
        left + _height(axes.get_ylabel(), size),
        x_width / 2,
        top,
        bottom + _height(axes.get_xlabel(), size),
    )


def _height(text: str, size: float) -> float:
    return LINE * size * len(text.splitlines())


def _widest_tick(axis: Axis, side: str) -> float:
    settings = axis.get_tick_params()
    if not settings.get(side, True):
        return 0
    _, labels = _ticks(axis)
    lines = sorted((line for label in labels for line in label.splitlines()), key=len)
    size = settings.get("labelsize", rcParams["font.size"])
    return max((_width(line) * size for line in lines[-4:]), default=0)


@functools.lru_cache(1024)
def _width(text: str) -> float:
    """Return the width of a line of text, in multiples of its font size."""
    size = 20
    font = FontProperties(size=size)
    return RendererAgg(1, 1, 72).get_text_width_height_descent(text, font, False)[0] / size
