"""This module covers the stage model's scenarios, its trend, mortality, elasticities and
projections.
"""

from __future__ import annotations

import math
from functools import partial
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from hammer_cli.output import style
from hammer_cli.output.labels import words
from hammer_cli.output.style import BLUE, GREY, INK, ORANGE, FigurePlan, canvas, label
from hammer_cli.results import Result, Table

BASES: dict[str, dict[str, Any]] = {
    "prior": {"color": BLUE, "marker": "o", "markerfacecolor": "white", "label": "Priors alone"},
    "trend": {"color": ORANGE, "marker": "s", "label": "With the trend"},
}
KINDS = {"survival": (BLUE, ""), "growth": (style.PALE, "///"), "reproduction": (ORANGE, "xx")}


def figures(result: Result) -> list[FigurePlan]:
    stem = result.origins[0].id
    plans = {
        "scenarios": ("lambda under each scenario: median and 95% interval.", _scenarios),
        "lambda": ("lambda under current fishing, before and after the trend is used.", _lambda),
        "mortality": ("Natural and fishing mortality by stage: mean and one SD.", _mortality),
        "elasticities": ("Mean elasticity of lambda, by stage and by sex.", _elasticities),
    }
    if "stage_projections" in result.tables:
        plans["projections"] = (
            "All stages together, with fixed rates, on a log axis.",
            _projections,
        )
    return [
        FigurePlan(f"{stem}-{name}", caption, partial(draw, result), stem)
        for name, (caption, draw) in plans.items()
    ]


def _title(result: Result, subject: str) -> str:
    mode = ", as published" if result.options["as_published"] else ""
    return f"{label(result.origins[0].name, 70)}: {subject}{mode}"


def _look(result: Result, basis: str) -> dict[str, Any]:
    inferred = basis == "trend" and result.tables["stage_trend"]["reconstructed"][0]
    return BASES[basis] | ({"label": "With the reconstructed trend"} if inferred else {})


def _offset(result: Result, basis: str) -> float:
    return 0.0 if len(result.draws) == 1 else {"prior": -0.16, "trend": 0.16}[basis]


def _scenarios(result: Result) -> Figure:
    names = list(dict.fromkeys(result.table["scenario"]))
    figure, (axes,) = canvas(_title(result, "scenarios"), 1, 1, 1.5 + 0.3 * len(names))
    for basis in result.draws:
        table = result.table.where(basis=basis)
        rows = [names.index(name) + _offset(result, basis) for name in table["scenario"]]
        style.ranges(
            axes, rows, table["median"], table["lcl"], table["ucl"], **_look(result, basis)
        )
    axes.axvline(1, color=GREY, linewidth=0.8)
    axes.set_xlabel("lambda (per year); above 1 the population grows")
    style.name_rows(axes, list(map(words, names)))
    style.legend_below(figure, axes)
    return figure


def _lambda(result: Result) -> Figure:
    figure, (axes,) = canvas(_title(result, "current growth"), 1, 1, 3.0)
    edges = style.edges_for(np.concatenate([d["lambda"] for d in result.draws.values()]), 90)
    for (basis, draws), dash in zip(result.draws.items(), ("--", "-"), strict=False):
        look, heights = _look(result, basis), style.density(draws["lambda"], edges, draws["weight"])
        axes.stairs(
            heights, edges, color=look["color"], linestyle=dash, label=look["label"], lw=1.3
        )
    for trend in result.tables.get("stage_trend", Table()).rows():
        if trend["scale"] == "log":
            axes.axvline(
                math.exp(trend["slope"]), color=INK, linestyle=":", label="The trend itself"
            )
    axes.set(xlabel="lambda (per year)", ylabel="Probability density")
    style.legend_below(figure, axes)
    return figure


def _mortality(result: Result) -> Figure:
    table = result.tables["stage_mortality"]
    stages = table.where(rate="m", basis="prior")["stage"]
    figure, panels = canvas(
        _title(result, "mortality"), 1, 2, 1.5 + 0.27 * len(stages), sharey=True
    )
    for axes, rate, name in zip(panels, "mf", ("Natural", "Fishing"), strict=True):
        for basis in result.draws:
            mean, sd = (
                np.array(table.where(rate=rate, basis=basis)[key]) for key in ("mean", "sd")
            )
            rows = np.arange(len(stages)) + _offset(result, basis)
            style.ranges(axes, rows, mean, mean - sd, mean + sd, **_look(result, basis))
        axes.set_xlabel(f"{name} mortality, {rate.upper()} (per year)")
        style.name_rows(axes, list(map(words, stages)))
    style.legend_below(figure, *panels)
    return figure


def _elasticities(result: Result) -> Figure:
    basis = list(result.draws)[-1]
    table = result.tables["stage_elasticities"].where(basis=basis)
    height = 1.5 + 0.25 * len(table["stage"])
    figure, panels = canvas(_title(result, "elasticities"), 1, 2, height, width_ratios=(3, 2))
    for axes, key in zip(panels, ("stage", "sex"), strict=True):
        names = list(dict.fromkeys(table[key]))
        left = np.zeros(len(names))
        for kind, (colour, hatch) in KINDS.items():
            sums = np.nan_to_num([sum(table.where(**{key: name})[kind]) for name in names])
            look: dict[str, Any] = {"color": colour, "hatch": hatch, "edgecolor": INK, "lw": 0.4}
            axes.barh(range(len(names)), sums, 0.6, left=left, label=kind.title(), **look)
            left += sums
        axes.set(xlabel=f"Elasticity ({basis} basis)", xlim=(0, max(left.max(), 0.01) * 1.05))
        style.name_rows(axes, list(map(words, names)))
    style.legend_below(figure, *panels)
    return figure


def _projections(result: Result) -> Figure:
    table = result.tables["stage_projections"]
    figure, (axes,) = canvas(_title(result, "projections"), 1, 1, 3.8)
    for i, name in enumerate(dict.fromkeys(table["run"])):
        run = table.where(run=name)
        text = f"{label(words(name), 22)} (lambda {run['lambda'][0]:.3f})"
        every = (i % 5, max(5, len(run["year"]) // 8))
        counts = np.where(np.array(run["abundance"]) > 0, run["abundance"], np.nan)
        axes.plot(run["year"], counts, ms=4, lw=1.2, markevery=every, label=text, **style.marked(i))
    axes.set(xlabel="Year", ylabel="Animals")
    if np.nanmax(table["abundance"]) > 0:
        axes.set_yscale("log")
        style.plain_logs(axes.yaxis)
    style.legend_below(figure, axes, columns=2)
    return figure
