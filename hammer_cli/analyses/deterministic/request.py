"""The options of `hammer deterministic`."""

from __future__ import annotations

from dataclasses import dataclass

from hammer_cli.age.maturity import breeding, maturing
from hammer_cli.age.solvers import AVERAGED, METHODS
from hammer_cli.age.stock import Stock
from hammer_cli.analyses import stock_keys
from hammer_cli.analyses.stock_keys import Reads
from hammer_cli.analyses.stock_request import StockRequest

MEAN = "mean"


@dataclass(frozen=True)
class DeterministicRequest(StockRequest):
    methods: tuple[str, ...]
    """The methods that the user named. Naming none asks for all methods and their mean."""

    @property
    def shown(self) -> tuple[str, ...]:
        return self.methods or (*METHODS, MEAN)

    @property
    def solved(self) -> list[str]:
        """Return the methods that are shown, and those that the mean needs."""
        shown = self.shown
        return [name for name in METHODS if name in shown or (MEAN in shown and name in AVERAGED)]

    def reads(self, stock: Stock) -> Reads:
        a50 = stock_keys.median_age(stock, maturing(stock))
        alpha = stock_keys.median_age(stock, breeding(stock)) | stock_keys.gestation(stock)
        recruits = alpha | stock_keys.daughters() | stock_keys.MEAN_LITTER
        own = {
            "eberhardt": recruits | {"lifespan.plus_group"},
            "skalski": recruits,
            "au": a50 | {"au", "lifespan.plus_group"},
            "dim": alpha,
            "pardo": a50 | recruits,
        }
        suited = [name for name in self.solved if METHODS[name].suits(stock)]
        keys = stock_keys.incubation(stock)
        if suited:
            keys |= stock_keys.mortality_at_estimates(stock)
        for name in suited:
            keys |= own.get(name) or stock_keys.births(stock)
        return stock_keys.estimated(keys)
