"""The options of `hammer sensitivity`."""

from __future__ import annotations

from dataclasses import dataclass

from hammer_cli.age.maturity import maturing
from hammer_cli.age.stock import Stock
from hammer_cli.analyses import stock_keys
from hammer_cli.analyses.stock_keys import Reads
from hammer_cli.analyses.stock_request import DrawsRequest


@dataclass(frozen=True)
class SensitivityRequest(DrawsRequest):
    def reads(self, stock: Stock) -> Reads:
        # The table by age has intervals of length and maturity, and the estimate of weight.
        by_age = stock_keys.drawn(stock_keys.ogive(stock, maturing(stock)))
        if stock.growth_model:
            by_age |= stock_keys.drawn(stock_keys.LENGTH_AT_AGE)
            by_age |= stock_keys.estimated(stock_keys.WEIGHT_AT_AGE)
        choices = stock_keys.estimated({"mortality.viable", "steepness.alpha"})
        return stock_keys.draws(stock) | stock_keys.estimates(stock) | by_age | choices
