"""Lambda from a life cycle's graph, for many draws at once.

Count each year that passes at 1/lambda. At the true lambda a newborn then gives rise to exactly
one newborn: the Euler-Lotka equation for any graph. Solving it is far faster than an eigenvalue
routine, and a stage of any length costs what a one-year stage does.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import TypeAlias

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.core.roots import rising_root

Numbers: TypeAlias = Array | float
Flows = Mapping[tuple[int, int], Numbers]
"""The entries of a sparse matrix, by (to, from)."""

ENDLESS = 1e150
"""A stand-in for a sum that diverges because lambda is below the survival of some loop."""


def total_of_loop(gain: Numbers) -> Numbers:
    """Return 1 + gain + gain^2 + ..."""
    return np.where(gain.real < 1, 1 / (1 - gain), ENDLESS)


def arrivals(
    stages: Sequence[int], newborn: Mapping[int, float], flows: Flows
) -> dict[int, Numbers]:
    """Solve x = newborn + flows x, by Gaussian elimination on the entries that exist."""
    rows: dict[int, dict[int, Numbers]] = {i: {} for i in stages}
    for (to, source), flow in flows.items():
        rows[to][source] = flow
    numbers: dict[int, Numbers] = {i: newborn.get(i, 0.0) for i in stages}
    for position, k in enumerate(stages):
        if k in rows[k]:
            gain = total_of_loop(rows[k].pop(k))
            numbers[k] = numbers[k] * gain
            rows[k] = {j: flow * gain for j, flow in rows[k].items()}
        for i in stages[position + 1 :]:
            if k in rows[i]:
                flow = rows[i].pop(k)
                numbers[i] = numbers[i] + flow * numbers[k]
                for j, onward in rows[k].items():
                    rows[i][j] = rows[i].get(j, 0.0) + flow * onward
    for k in reversed(stages):
        numbers[k] = numbers[k] + sum(flow * numbers[j] for j, flow in rows[k].items())
    return numbers


def solve(offspring: Callable[[Array, Array], Array], n: int) -> Array:
    """Return the r = ln(lambda) at which offspring(r, draws) is 1. That number falls as r rises."""

    def shortfall(r: Array, draws: Array) -> Array:
        with np.errstate(all="ignore"):
            return -np.fmin(np.maximum(np.log(offspring(r, draws)), -700), 700)

    return rising_root(shortfall, np.full(n, -0.3), np.full(n, 0.15), tolerance=1e-12)
