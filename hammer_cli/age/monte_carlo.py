"""The Monte Carlo of Cortés (2022), in blocks, so that memory grows only by the results kept."""

from __future__ import annotations

import contextlib
import threading
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextvars import ContextVar
from typing import NamedTuple

import numpy as np

from hammer_cli.age import published
from hammer_cli.age.life_table import LifeTable, life_table, piece_size
from hammer_cli.age.maturity import first_breeding, mature_at_birth
from hammer_cli.age.quantities import measure
from hammer_cli.age.recruitment import Recruitment, recruitment_of, stated_slope
from hammer_cli.age.sampling import BLOCK, LEAST_TRIAL, draw_block, in_pieces
from hammer_cli.age.solvers import euler_lotka, leslie
from hammer_cli.age.stock import Stock, Values, ceil_age, floor_age
from hammer_cli.core.arrays import Array
from hammer_cli.core.work import keep_working_memory, run_tasks

SOLVERS = ("newton", "eig")
MOST_SHARED = 12
"""The most simulations that are kept for other analyses. Each holds up to 25 MB."""
MATURE_PUPS = 0.1
"""The proportion of newborns mature above which a draw counts as having mature pups."""


class Draws:
    """Some life histories of a stock, whose life table and growth rate are computed once."""

    def __init__(self, stock: Stock, values: Values) -> None:
        self.stock, self.values = stock, values
        self._table: LifeTable | None = None
        self._r: Array | None = None
        self._assessed: Draws | None = None

    @property
    def table(self) -> LifeTable:
        if self._table is None:
            self._table = life_table(self.stock, self.values)
        return self._table

    @property
    def r(self) -> Array:
        if self._r is None:
            self._r = euler_lotka.solve(self.table)
        return self._r

    @property
    def assessed(self) -> Draws:
        """Return the same draws with the recruitment of an assessment, if the file gives one.

        A curve with a given slope at the origin equals litters scaled by that slope over R0. A draw
        whose R0 is below that slope keeps its own R0, which is its ceiling.
        """
        if not self.stock.states_recruitment:
            return self
        if self._assessed is None:
            table, self._assessed = self.table, Draws(self.stock, self.values)
            scale = np.minimum(stated_slope(self.values, table.r0) / table.r0, 1)
            self._assessed._table = table._replace(
                fecundity=table.fecundity * scale, maternity=table.maternity * scale
            )
        return self._assessed

    @property
    def recruitment(self) -> Recruitment:
        return recruitment_of(self.values, self.assessed.table.r0)


Measure = Callable[[Draws], dict[str, Array]]


class Simulation(NamedTuple):
    columns: dict[str, Array]
    counts: Counter[str]
    """The number of draws that were unusual in each way."""


class Block(NamedTuple):
    pieces: Iterable[Draws]
    counts: dict[str, int]


_shared: ContextVar[dict[tuple[Stock, int, int], Block] | None] = ContextVar("shared", default=None)


@contextlib.contextmanager
def sharing_draws(apart: bool = False) -> Iterator[None]:
    """Let the analyses of one stock share the draws and life tables of a short simulation.

    With `apart`, the draws are freed at the end even inside another such block.
    """
    token = _shared.set({} if apart or _shared.get() is None else _shared.get())
    try:
        yield
    finally:
        _shared.reset(token)


def simulate(
    stock: Stock,
    measure: Measure,
    n: int,
    seed: int,
    jobs: int | None = None,
    as_published: bool = False,
) -> Simulation:
    """Draw n life histories, and keep what `measure` finds for each."""
    columns: dict[str, Array] = {}
    counts: Counter[str] = Counter()
    lock = threading.Lock()

    def run_block(number: int) -> None:
        start = number * BLOCK
        block = _block(stock, seed, number, n, as_published)
        pieces = [measure(draws) for draws in block.pieces]
        measured = {name: np.concatenate([piece[name] for piece in pieces]) for name in pieces[0]}
        with lock:
            counts.update(block.counts)
            if not columns:
                columns.update({name: np.empty(n, part.dtype) for name, part in measured.items()})
        for name, part in measured.items():
            columns[name][start : start + BLOCK] = part

    keep_working_memory()
    run_tasks(run_block, -(-n // BLOCK), jobs, stock.id)
    return Simulation(columns, counts)


def _block(stock: Stock, seed: int, number: int, n: int, as_published: bool) -> Block:
    """Return one block of draws, in pieces whose life tables are of bounded size."""
    shared, key, size = _shared.get(), (stock, seed, n), min(BLOCK, n - number * BLOCK)
    counts: dict[str, int] = {}
    if as_published:
        values, shared = published.draw_block(stock, seed, number, size), None
    elif shared is not None and key in shared:
        return shared[key]
    elif shared is not None and (same := _all_growing(shared, stock, seed, n)):
        return shared.setdefault(key, same)
    else:
        values, counts = draw_block(stock, seed, number, size)
    pieces = (Draws(stock, piece) for piece in in_pieces(stock, values))
    block = Block(pieces, _count_unusual(stock, values) | counts)
    if (
        shared is not None
        and n <= min(BLOCK, piece_size(stock, values))
        and len(shared) < MOST_SHARED
    ):
        block = shared[key] = block._replace(pieces=list(pieces))
    return block


def _all_growing(
    shared: Mapping[tuple[Stock, int, int], Block], stock: Stock, seed: int, n: int
) -> Block | None:
    """Return the draws of the same stock without `viable`, if `viable` would replace none of
    them.
    """
    for (other, *size), block in shared.items() if n >= LEAST_TRIAL else ():
        is_same = size == [seed, n] and other is not stock and other.conditioned is stock
        if is_same and all((draws.table.r0 > 1).all() for draws in block.pieces):
            return block._replace(counts=block.counts | {"not_viable": 0})
    return None


def estimates_of(stock: Stock) -> Draws:
    """Return the point estimates, as a single draw."""
    return Draws(stock, stock.estimates())


def demography(draws: Draws, solver: str = "newton") -> dict[str, Array]:
    """Measure the quantities of Table 8 of Cortés (2022)."""
    return measure(draws.table, leslie.solve(draws.table) if solver == "eig" else draws.r)


def at_estimates(stock: Stock, as_published: bool = False) -> dict[str, Array]:
    measured = demography(estimates_of(stock))
    return published.for_estimates(stock, measured) if as_published else measured


def not_growing_under(stock: Stock) -> list[str]:
    """Return the sources of M, deterministic or drawn, that give rmax <= 0 at the estimates."""
    names = dict.fromkeys([stock.mortality.deterministic, *stock.mortality.stochastic])
    return [name for name in names if not estimates_of(stock.with_mortality(name)).r[0] > 0]


def _count_unusual(stock: Stock, values: Values) -> dict[str, int]:
    with np.errstate(all="ignore"):  # as published, a draw may be impossible
        late = ceil_age(first_breeding(stock, values)) > floor_age(values["lifespan"])
        mature = mature_at_birth(stock, values) > MATURE_PUPS
    return {"late_breeding": int(late.sum()), "mature_pups": int(mature.sum())}
