"""Random life histories for a stock."""

from __future__ import annotations

import numpy as np

from hammer_cli.age.rules import draw_rules
from hammer_cli.age.stock import PARTS, Stock, Values, take
from hammer_cli.core.arrays import Array, stream

# Draws come in blocks, each with its own streams, so no result depends on who computes which.
# Threads contend for the interpreter on smaller blocks, and larger ones only cost memory.
BLOCK = 16_384
# Fewer draws than this say too little about whether most fail.
LEAST_TRIAL = 1024


def draw_block(stock: Stock, seed: int, block: int, size: int) -> tuple[dict[str, Array], Array]:
    """One block of possible draws, and which of them had to be drawn again."""
    count = max(size, LEAST_TRIAL)
    streams = {part: stream(seed, block, PARTS.index(part)) for part in stock.parts}

    def draw(n: int) -> dict[str, Array]:
        drawn: dict[str, Array] = {}
        for part, joint in stock.parts.items():
            drawn |= joint.draw(streams[part], n)
        return drawn

    values = draw(count)
    edges = np.cumsum(list(stock.mortality.stochastic.values()))[:-1]
    values["estimator"] = np.searchsorted(edges, stream(seed, block, 100).random(count), "right")
    redrawn = ~possible(stock, values)
    if redrawn.mean() > 0.5:
        raise _too_many_failures(stock, values)
    # A redraw keeps its estimator, so that the estimators keep their weights.
    left = np.flatnonzero(redrawn)
    for _ in range(200):
        if left.size == 0:
            return take(values, slice(size)), redrawn[:size]
        for name, column in draw(left.size).items():
            values[name][left] = column
        left = left[~possible(stock, take(values, left))]
    raise _too_many_failures(stock, take(values, left))


def possible(stock: Stock, values: Values) -> Array:
    return np.logical_and.reduce([rule.holds for rule in draw_rules(stock, values)])


def _too_many_failures(stock: Stock, values: Values) -> Exception:
    # A draw is charged to the first rule that it breaks; later ones often follow from that.
    rules = draw_rules(stock, values)
    broken = ~np.array([rule.holds for rule in rules])
    worst = rules[np.bincount(broken.argmax(axis=0)[broken.any(axis=0)]).argmax()]
    return stock.origin.error(
        worst.key,
        f"most draws are impossible, chiefly by this rule: {worst.demand}. "
        "Check the value and its uncertainty",
    )
