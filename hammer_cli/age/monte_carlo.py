"""The Monte Carlo of Cortés (2022), in blocks, so that memory grows only by the results kept."""

from __future__ import annotations

import contextlib
import threading
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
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


class Shared(NamedTuple):
    """A short simulation, kept with its life table for other analyses."""

    draws: Draws
    counts: dict[str, int]


SharedDraws = dict[tuple[Stock, int, int], Shared]
"""The simulations that are kept, by stock, seed and number of draws."""
_shared: ContextVar[SharedDraws | None] = ContextVar("shared", default=None)


@contextlib.contextmanager
def sharing_draws(apart: bool = False) -> Iterator[None]:
    """Let the analyses of one stock share the draws and life tables of a short simulation.

    Sharing saves two in five of the life tables of `hammer run`, and two in three of those of
    `hammer fishing`: about a tenth of the time of each. An inner `with` uses the draws of the outer
    one, unless it is `apart`. It then keeps its own draws, and frees them when it ends.
    """
    outer = _shared.get()
    token = _shared.set({} if apart or outer is None else outer)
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
    """Return one block of a simulation of n draws."""
    size, shared = min(BLOCK, n - number * BLOCK), _shared.get()
    if as_published:
        return _block_of(stock, published.draw_block(stock, seed, number, size), {})
    if shared is None or n > BLOCK:
        return _block_of(stock, *draw_block(stock, seed, number, size))
    return _shared_block(shared, stock, seed, n)


def _block_of(stock: Stock, values: Values, redrawn: dict[str, int]) -> Block:
    """Split draws into pieces, so that only one life table of bounded size exists at a time."""
    pieces = (Draws(stock, piece) for piece in in_pieces(stock, values))
    return Block(pieces, _count_unusual(stock, values) | redrawn)


def _shared_block(shared: SharedDraws, stock: Stock, seed: int, n: int) -> Block:
    """Return a short simulation from those kept, or else draw it and keep it if there is room."""
    kept = shared.get((stock, seed, n)) or _already_growing(shared, stock, seed, n)
    if kept is None:
        values, redrawn = draw_block(stock, seed, 0, n)
        if n > piece_size(stock, values) or len(shared) >= MOST_SHARED:
            return _block_of(stock, values, redrawn)
        kept = Shared(Draws(stock, values), _count_unusual(stock, values) | redrawn)
    shared[stock, seed, n] = kept
    return Block([kept.draws], kept.counts)


def _already_growing(shared: SharedDraws, stock: Stock, seed: int, n: int) -> Shared | None:
    """Return the kept draws of the stock that `stock` conditions, if all of them can grow.

    Conditioning would replace none of those draws, so it would only make them again. Using them
    saves an eighth of the life tables of `hammer run`.
    """
    if n < LEAST_TRIAL:  # conditioning would also test draws beyond the n that were kept
        return None
    for (original, kept_seed, kept_n), kept in shared.items():
        if (kept_seed, kept_n) == (seed, n) and original.conditioned is stock:
            can_grow = kept.draws.table.r0 > 1
            return Shared(kept.draws, kept.counts | {"not_viable": 0}) if can_grow.all() else None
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
