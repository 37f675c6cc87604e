"""The options of `hammer stochastic`."""

from __future__ import annotations

from dataclasses import dataclass

from hammer_cli.age.stock import Stock
from hammer_cli.analyses import stock_keys
from hammer_cli.analyses.stock_keys import Reads
from hammer_cli.analyses.stock_request import DrawsRequest


@dataclass(frozen=True)
class StochasticRequest(DrawsRequest):
    solver: str
    as_published: bool
    all_quantities: bool

    def reads(self, stock: Stock) -> Reads:
        reads = stock_keys.draws(stock) | stock_keys.estimates(stock)
        if self.as_published:
            return reads | stock_keys.as_published(stock)
        return reads | stock_keys.estimated({"mortality.viable", "steepness.alpha"})
