"""The Monte Carlo of Cortés (2022), in blocks: memory grows only by the results kept."""

from __future__ import annotations

import threading
from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from hammer_cli.age import published
from hammer_cli.age.life_table import life_table
from hammer_cli.age.maturity import first_breeding, ogive
from hammer_cli.age.quantities import measure
from hammer_cli.age.sampling import BLOCK, draw_block
from hammer_cli.age.solvers import euler_lotka, leslie
from hammer_cli.age.stock import Stock, Values, ceil_age, floor_age, take
from hammer_cli.core.arrays import Array
from hammer_cli.core.work import keep_working_memory, run_tasks

SOLVERS = {"newton": euler_lotka.solve, "eig": leslie.solve}
# Ages times draws in one life table: a whole block for a hammerhead, less for a longer life.
TABLE_CELLS = 64 * BLOCK
MATURE_PUPS = 0.1
"""The share of newborns that must be mature for a draw to count as one with mature pups."""

Measure = Callable[[Values], dict[str, Array]]


class Simulation(NamedTuple):
    columns: dict[str, Array]
    counts: Counter[str]
    """How many draws were unusual in each way."""


def simulate(
    stock: Stock, measure: Measure, n: int, seed: int, jobs: int | None = None
) -> Simulation:
    """Draw n life histories, and keep what `measure` finds for each."""
    columns: dict[str, Array] = {}
    counts: Counter[str] = Counter()
    lock = threading.Lock()

    def run_block(block: int) -> None:
        start = block * BLOCK
        values, redrawn = draw_block(stock, seed, block, min(BLOCK, n - start))
        found = in_pieces(stock, measure, values)
        unusual = _count_unusual(stock, values) | {"redrawn": int(redrawn.sum())}
        with lock:
            counts.update(unusual)
            if not columns:
                columns.update({name: np.empty(n, part.dtype) for name, part in found.items()})
        for name, part in found.items():
            columns[name][start : start + BLOCK] = part

    blocks = -(-n // BLOCK)
    keep_working_memory()
    run_tasks(run_block, blocks, jobs, stock.id)
    return Simulation(columns, counts)


def in_pieces(stock: Stock, measure: Measure, values: Values) -> dict[str, Array]:
    """Measure any number of draws, a life table of bounded size at a time."""
    size = min(BLOCK, TABLE_CELLS // (stock.last_age + 1))
    starts = range(0, values["lifespan"].size, size)
    pieces = [measure(take(values, slice(start, start + size))) for start in starts]
    return {name: np.concatenate([piece[name] for piece in pieces]) for name in pieces[0]}


def demography(stock: Stock, solver: str = "newton", as_published: bool = False) -> Measure:
    """The measure behind Table 8."""

    def measure_draws(values: Values) -> dict[str, Array]:
        table = life_table(stock, values)
        r = SOLVERS[solver](table)
        return measure(published.for_draws(table) if as_published else table, r)

    return measure_draws


def at_estimates(stock: Stock, as_published: bool = False) -> dict[str, Array]:
    measured = demography(stock)(stock.estimates())
    return published.for_estimates(stock, measured) if as_published else measured


def _count_unusual(stock: Stock, values: Values) -> dict[str, int]:
    late = ceil_age(first_breeding(stock, values)) > floor_age(values["lifespan"])
    mature = ogive(stock, values, np.zeros((1, 1))) > MATURE_PUPS
    return {"late_breeding": int(late.sum()), "mature_pups": int(mature.sum())}
