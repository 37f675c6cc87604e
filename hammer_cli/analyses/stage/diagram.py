"""A life cycle drawn as boxes and arrows."""

from __future__ import annotations

import math

from matplotlib.figure import Figure

from hammer_cli.output.labels import words
from hammer_cli.output.shortening import labels
from hammer_cli.output.style import INK, ORANGE, PALE, canvas
from hammer_cli.stage.life_cycle import BOTH, FEMALE, MALE, LifeCycle

FILLS = {FEMALE: "#fbe3d3", BOTH: "#eeeeee", MALE: PALE}
MOST_COLUMNS = 6


def _positions(cycle: LifeCycle) -> dict[int, tuple[int, int]]:
    """Give each stage a column by its distance from birth, and a row by its sex.

    A long life cycle turns back and continues in further rows.
    """
    depths, queue = dict.fromkeys(cycle.newborn, 0), list(cycle.newborn)
    for stage in queue:
        for following in cycle.stages[stage].next.keys() - depths.keys():
            depths[following] = depths[stage] + 1
            queue.append(following)
    cells: dict[int, tuple[int, tuple[int, int, int]]] = {}
    for i, each in enumerate(cycle.stages):
        turn, column = divmod(depths.get(i, 0), MOST_COLUMNS)
        column = MOST_COLUMNS - 1 - column if turn % 2 else column
        lane = (list(FILLS).index(each.sex), turn)
        sharing = sum(x == column and row[:2] == lane for x, row in cells.values())
        cells[i] = column, (*lane, sharing)
    rows = sorted({row for _, row in cells.values()})
    return {i: (column, rows.index(row)) for i, (column, row) in cells.items()}


def life_cycle_diagram(title: str, cycle: LifeCycle) -> Figure:
    positions = _positions(cycle)
    columns, rows = (max(values) + 1 for values in zip(*positions.values(), strict=True))
    figure, (axes,) = canvas(title, 1, 1, 1.1 + 0.75 * rows)
    axes.set(xlim=(-0.5, columns - 0.5), ylim=(rows - 0.4, -0.8))
    axes.set_axis_off()
    boxes = {}
    names = labels((words(stage.name) for stage in cycle.stages), 12 if columns > 4 else 20, 3)
    for i, stage in enumerate(cycle.stages):
        years = (
            "until death"
            if math.isinf(stage.years)
            else f"{stage.years:g} year{'' if stage.years == 1 else 's'}"
        )
        box = {"boxstyle": "round,pad=0.45", "facecolor": FILLS[stage.sex], "linewidth": 0.8}
        text = f"{names[i]}\n({years})"
        boxes[i] = axes.text(*positions[i], text, ha="center", va="center", size=8, bbox=box)
    arrows = [(i, j, False) for i, stage in enumerate(cycle.stages) for j in stage.next]
    arrows += [(i, j, True) for i in cycle.breeders(FEMALE) for j in cycle.newborn]
    for start, end, is_birth in arrows:
        is_straight = (
            not is_birth
            and start not in cycle.stages[end].next
            and abs(positions[start][0] - positions[end][0]) <= 1
        )
        bend = (
            0
            if is_straight
            else -0.16
            if is_birth and positions[start][1] < positions[end][1]
            else 0.3
        )
        look = {
            "arrowstyle": "-|>",
            "color": ORANGE if is_birth else INK,
            "linestyle": "--" if is_birth else "-",
            "connectionstyle": f"arc3,rad={bend}",
            "patchA": boxes[start].get_bbox_patch(),
            "patchB": boxes[end].get_bbox_patch(),
        }
        if start != end:
            axes.annotate("", positions[end], positions[start], arrowprops=look, zorder=4)
    return figure
