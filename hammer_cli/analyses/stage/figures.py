"""The stage model's scenarios, trend, mortality, elasticities and projections."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, cast

import numpy as np
from matplotlib.figure import Figure

from hammer_cli.analyses.stage.diagram import life_cycle_diagram
from hammer_cli.analyses.stage.request import StageRequest
from hammer_cli.analyses.stage.tables import run_label
from hammer_cli.core.arrays import resampled
from hammer_cli.inputs.load import rebuilt
from hammer_cli.output import style
from hammer_cli.output.labels import words
from hammer_cli.output.shortening import label, labels
from hammer_cli.output.style import BLUE, GREY, INK, ORANGE, FigurePlan, RowGroup, canvas
from hammer_cli.results import Result, Table
from hammer_cli.stage import published
from hammer_cli.stage.life_cycle import LifeCycle, StageRates

BASES: dict[str, dict[str, Any]] = {
    "prior": {"color": BLUE, "marker": "o", "markerfacecolor": "white", "label": "Priors alone"},
    "trend": {"color": ORANGE, "marker": "s", "label": "With the trend"},
}
TRAJECTORIES = 100
KINDS = {"survival": (BLUE, ""), "growth": (style.PALE, "///"), "reproduction": (ORANGE, "xx")}


def figures(result: Result[StageRequest]) -> list[FigurePlan]:
    stem = result.origins[0].id
    plans: dict[str, tuple[str, Callable[..., Figure | list[Figure]]]] = {
        "scenarios": ("The median and the 95% interval of lambda under each scenario.", _scenarios),
        "life-cycle": (
            "The stages and their durations. Solid arrows show growth into the next stage, and "
            "dashed arrows show births.",
            _life_cycle,
        ),
        "lambda": (
            "The distribution of lambda under current fishing, before and after the trend is used.",
            _lambda,
        ),
        "trajectories": (
            f"Abundance under current fishing in {TRAJECTORIES} of the accepted draws, on a log "
            "axis. Without a trend, every draw is accepted.",
            _trajectories,
        ),
        "mortality": (
            "The mean and one SD of natural and fishing mortality in each stage.",
            _mortality,
        ),
        "elasticities": (
            "The mean elasticity of lambda, by stage and by sex. A line is the 95% interval of a "
            "stage's total.",
            _elasticities,
        ),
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


def _title(result: Result[StageRequest], subject: str) -> str:
    mode = ", as published" if result.request.as_published else ""
    return f"{label(result.origins[0].name, 70)}: {subject}{mode}"


def _look(result: Result[StageRequest], basis: str) -> dict[str, Any]:
    inferred = basis == "trend" and result.tables["stage_trend"]["reconstructed"][0]
    return BASES[basis] | ({"label": "With the reconstructed trend"} if inferred else {})


def _offset(result: Result[StageRequest], basis: str) -> float:
    return 0.0 if len(result.draws) == 1 else {"prior": -0.16, "trend": 0.16}[basis]


def _in_parts(
    names: Iterable[str], pitch: float, draw: Callable[[RowGroup], Figure]
) -> list[Figure]:
    figures = [draw(group) for group in style.row_groups(list(map(words, names)), 1.5, pitch)]
    for panels in zip(*(figure.axes for figure in figures), strict=True):
        style.same_scale(panels)
    return figures


def _scenarios(result: Result[StageRequest]) -> list[Figure]:
    every = list(dict.fromkeys(result.table["scenario"]))

    def draw(group: RowGroup) -> Figure:
        names = every[group.rows]
        figure, (axes,) = canvas(_title(result, "scenarios"), 1, 1, group.height)
        for basis in result.draws:
            own = [r for r in result.table.where(basis=basis).rows() if r["scenario"] in names]
            rows = [names.index(row["scenario"]) + _offset(result, basis) for row in own]
            median, low, high = ([row[key] for row in own] for key in ("median", "lcl", "ucl"))
            style.ranges(axes, rows, median, low, high, **_look(result, basis))
        axes.axvline(1, color=GREY, linewidth=0.8)
        axes.set_xlabel("lambda (per year); above 1 the population grows")
        style.name_rows(axes, group.labels)
        style.legend_below(figure, axes)
        return figure

    return _in_parts(every, 0.3, draw)


def _cycle(result: Result[StageRequest]) -> LifeCycle:
    return cast(LifeCycle, rebuilt(result.origins[0]))


def _life_cycle(result: Result[StageRequest]) -> Figure:
    return life_cycle_diagram(_title(result, "life cycle"), _cycle(result))


def _trajectories(result: Result[StageRequest]) -> Figure:
    cycle, (*_, (basis, draws)) = _cycle(result), result.draws.items()
    picks = resampled(draws["weight"], TRAJECTORIES)
    if result.request.as_published:
        m, f = (np.array([draws[f"{rate}_{s.name}"][picks] for s in cycle.stages]) for rate in "mf")
        rates = StageRates(m, f, draws["litter"][picks])
        paths = published.simulated_index(cycle, published.entries(cycle, rates))
    else:  # The corrected model compares the trend with growth at the stable stage structure.
        paths = draws["lambda"][picks] ** np.arange(cycle.projection_years + 1)[:, None]
    figure, (axes,) = canvas(_title(result, "accepted trajectories"), 1, 1, 3.4)
    lines = axes.plot(paths, color=BLUE, linewidth=0.5, alpha=0.35)
    lines[0].set_label(_look(result, basis)["label"])
    axes.plot(np.median(paths, axis=1), color=INK, linewidth=1.6, label="Median")
    axes.set(xlabel="Year", ylabel="Abundance relative to year 0", yscale="log")
    style.plain_logs(axes.yaxis)
    style.legend_below(figure, axes)
    return figure


def _lambda(result: Result[StageRequest]) -> Figure:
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


def _mortality(result: Result[StageRequest]) -> list[Figure]:
    table = result.tables["stage_mortality"]

    def draw(group: RowGroup) -> Figure:
        figure, panels = canvas(_title(result, "mortality"), 1, 2, group.height, sharey=True)
        for axes, rate, name in zip(panels, "mf", ("Natural", "Fishing"), strict=True):
            for basis in result.draws:
                own = table.where(rate=rate, basis=basis)
                mean, sd = (np.array(own[key][group.rows]) for key in ("mean", "sd"))
                rows = np.arange(mean.size) + _offset(result, basis)
                style.ranges(axes, rows, mean, mean - sd, mean + sd, **_look(result, basis))
            axes.set_xlabel(f"{name} mortality, {rate.upper()} (per year)")
            style.name_rows(axes, group.labels)
        style.legend_below(figure, *panels)
        return figure

    return _in_parts(table.where(rate="m", basis="prior")["stage"], 0.27, draw)


def _elasticities(result: Result[StageRequest]) -> list[Figure]:
    basis = list(result.draws)[-1]
    table = result.tables["stage_elasticities"].where(basis=basis)
    sexes = list(dict.fromkeys(table["sex"]))

    def draw(group: RowGroup) -> Figure:
        title = _title(result, f"elasticities, {_look(result, basis)['label'].lower()}")
        figure, panels = canvas(title, 1, 2, group.height, width_ratios=(3, 2))
        for axes, key, names, texts in (
            (panels[0], "stage", table["stage"][group.rows], group.labels),
            (panels[1], "sex", sexes, list(map(words, sexes))),
        ):
            rows, left = range(len(names)), np.zeros(len(names))
            for kind, (colour, hatch) in KINDS.items():
                sums = np.nan_to_num([sum(table.where(**{key: name})[kind]) for name in names])
                look: dict[str, Any] = {"color": colour, "hatch": hatch, "edgecolor": INK}
                axes.barh(rows, sums, 0.6, left=left, label=kind.title(), lw=0.4, **look)
                left += sums
            if key == "stage":
                low, high = table["total_lcl"][group.rows], table["total_ucl"][group.rows]
                axes.hlines(rows, low, high, color=INK, lw=1.2)
                left = np.fmax(left, high)
            axes.set(xlabel=f"Elasticity, by {key}", xlim=(0, max(left.max(), 0.01) * 1.05))
            style.name_rows(axes, texts)
        style.legend_below(figure, *panels)
        return figure

    return _in_parts(table["stage"], 0.25, draw)


def _projections(result: Result[StageRequest]) -> Figure:
    table = result.tables["stage_projections"]
    names = list(dict.fromkeys(table["run"]))
    texts = labels((run_label(result, name) for name in names), 36)
    figure, (axes,) = canvas(_title(result, "projections"), 1, 1, 3.5 + 0.09 * len(names))
    for i, name in enumerate(names):
        run = table.where(run=name)
        text = f"{texts[i]} (lambda {run['lambda'][0]:.3f})"
        every = (i % 5, max(5, len(run["year"]) // 8))
        counts = np.where(np.array(run["abundance"]) > 0, run["abundance"], np.nan)
        axes.plot(run["year"], counts, ms=4, lw=1.2, markevery=every, label=text, **style.marked(i))
    axes.set(xlabel="Year", ylabel="Animals")
    if np.nanmax(table["abundance"]) > 0:
        axes.set_yscale("log")
        style.plain_logs(axes.yaxis)
    style.legend_below(figure, axes, columns=2)
    return figure
