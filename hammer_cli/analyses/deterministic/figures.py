"""The rmax of the seven methods, side by side."""

from __future__ import annotations

from functools import partial

from matplotlib.figure import Figure

from hammer_cli.analyses.deterministic.tables import COUNTED_ONCE, LABELS
from hammer_cli.origin import Origin
from hammer_cli.output.sheets import fixed
from hammer_cli.output.style import BLUE, GREY, INK, FigurePlan, canvas, name_rows
from hammer_cli.results import Result, Table

CAPTION = f"rmax at the point estimates by each method. {COUNTED_ONCE}"


def figures(result: Result) -> list[FigurePlan]:
    return [
        FigurePlan(
            f"{o.id}-methods", CAPTION, partial(_methods, o, result.table.where(stock=o.id)), o.id
        )
        for o in result.origins
    ]


def _methods(origin: Origin, table: Table) -> Figure:
    figure, (axes,) = canvas(f"{origin.name}: rmax by method", 1, 1, 2.7)
    for row, (name, rmax) in enumerate(zip(table["method"], table["rmax"], strict=True)):
        skipped = rmax != rmax
        axes.barh(row, 0 if skipped else rmax, 0.62, color=GREY if name == "mean" else BLUE)
        text, x = ("skipped", 0) if skipped else (fixed(rmax), max(rmax, 0))
        axes.annotate(text, (x, row), (4, 0), textcoords="offset points", va="center")
    axes.axvline(0, color=INK, linewidth=0.8)
    axes.margins(x=0.1)
    axes.set_xlabel("rmax (per year)")
    name_rows(axes, [LABELS[name] for name in table["method"]])
    return figure
