"""Random life histories for a stock."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from hammer_cli.age.life_table import life_table, piece_size
from hammer_cli.age.rules import draw_rules
from hammer_cli.age.stock import DRAW, PARTS, Stock, Values, take
from hammer_cli.core.arrays import Array, stream

# Draws come in blocks, each with its own streams, so no result depends on who computes which.
# Threads contend for the interpreter on smaller blocks, and larger ones only cost memory.
BLOCK = 16_384
# Fewer draws than this say too little about whether most fail.
LEAST_TRIAL = 1024


class MostCannotGrow(Exception):
    """More than half of the draws cannot grow, so the other draws would misrepresent the stock."""

    def __init__(self, proportion: float) -> None:
        super().__init__(proportion)
        self.proportion = proportion


class Streams:
    """The random streams of one block: one for each part of the life history."""

    def __init__(self, stock: Stock, seed: int, block: int) -> None:
        self.stock = stock
        self.streams = {part: stream(seed, block, PARTS.index(part)) for part in stock.parts}
        self.choices = stream(seed, block, 100)

    def life_histories(self, n: int) -> dict[str, Array]:
        drawn: dict[str, Array] = {}
        for part, joint in self.stock.parts.items():
            drawn |= joint.draw(self.streams[part], n)
        return drawn

    def unchecked_draws(self, n: int) -> dict[str, Array]:
        """Return life histories, each with an estimator of M."""
        edges = np.cumsum(list(self.stock.mortality.stochastic.values()))[:-1]
        estimator = np.searchsorted(edges, self.choices.random(n), "right")
        if self.stock.mortality.combine != DRAW:
            estimator[:] = 0
        return self.life_histories(n) | {"estimator": estimator}

    def possible_draws(self, n: int) -> tuple[dict[str, Array], Array]:
        """Return possible draws, and which of them had to be drawn again."""
        stock, values = self.stock, self.unchecked_draws(n)
        redrawn = ~possible(stock, values)
        if n >= LEAST_TRIAL and redrawn.mean() > 0.5:
            raise _too_many_failures(stock, values)
        # A redraw keeps its estimator, so that the estimators keep their weights.
        left = np.flatnonzero(redrawn)
        for _ in range(200):
            if left.size == 0:
                return values, redrawn
            for name, column in self.life_histories(left.size).items():
                values[name][left] = column
            left = left[~possible(stock, take(values, left))]
        raise _too_many_failures(stock, take(values, left))

    def make_viable(self, values: dict[str, Array]) -> Array:
        """Draw again, estimator included, until every R0 exceeds 1. Mark the draws replaced."""
        failed = ~can_grow(self.stock, values)
        if failed.mean() > 0.5:
            raise MostCannotGrow(float(failed.mean()))
        left = np.flatnonzero(failed)
        while left.size:
            fresh, _ = self.possible_draws(3 * left.size + 16)  # spares most further rounds
            good = np.flatnonzero(can_grow(self.stock, fresh))[: left.size]
            for name, column in fresh.items():
                values[name][left[: good.size]] = column[good]
            left = left[good.size :]
        return failed


def draw_block(
    stock: Stock, seed: int, block: int, size: int
) -> tuple[dict[str, Array], dict[str, int]]:
    """Return one block of draws, and how many were drawn again for each reason."""
    sampler = Streams(stock, seed, block)
    values, redrawn = sampler.possible_draws(max(size, LEAST_TRIAL))
    counts = {"redrawn": int(redrawn[:size].sum())}
    if stock.mortality.viable:
        counts["not_viable"] = int(sampler.make_viable(values)[:size].sum())
    return take(values, slice(size)), counts


def in_pieces(stock: Stock, values: Values) -> Iterator[Values]:
    """Return runs of the draws whose life tables are of bounded size."""
    size = piece_size(stock, values)
    return (take(values, slice(i, i + size)) for i in range(0, values["lifespan"].size, size))


def can_grow(stock: Stock, values: Values) -> Array:
    r0 = [life_table(stock, piece).r0 for piece in in_pieces(stock, values)]
    return np.concatenate(r0) > 1


def possible(stock: Stock, values: Values) -> Array:
    return np.logical_and.reduce([rule.holds for rule in draw_rules(stock, values)])


def _too_many_failures(stock: Stock, values: Values) -> Exception:
    # A draw is charged to the first rule that it breaks; later ones often follow from that.
    rules = draw_rules(stock, values)
    broken = ~np.array([rule.holds for rule in rules])
    worst = rules[np.bincount(broken.argmax(axis=0)[broken.any(axis=0)]).argmax()]
    return stock.origin.error(
        worst.key,
        "most-draws-impossible",
        f"Most draws are impossible, mainly because they break this rule. {worst.demand}",
        "Check this value and its uncertainty.",
    )
