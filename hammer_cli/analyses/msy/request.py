"""The options of `hammer msy`."""

from __future__ import annotations

from dataclasses import dataclass

from hammer_cli.age.stock import Stock
from hammer_cli.analyses import stock_keys
from hammer_cli.analyses.stock_keys import Reads
from hammer_cli.analyses.stock_request import FishedRequest


@dataclass(frozen=True)
class MsyRequest(FishedRequest):
    def reads(self, stock: Stock) -> Reads:
        life_tables = stock_keys.draws(stock) | stock_keys.estimates(stock)
        life_tables = life_tables.without(stock_keys.incubation(stock))
        return life_tables | stock_keys.fishery(stock, self.has_ages) | stock_keys.biomass(stock)
