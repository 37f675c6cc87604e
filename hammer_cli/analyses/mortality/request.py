"""The options of `hammer mortality`."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from hammer_cli.age.mortality import missing_input
from hammer_cli.age.stock import OWN, Stock
from hammer_cli.analyses import arguments, stock_keys
from hammer_cli.analyses.stock_keys import Reads
from hammer_cli.analyses.stock_request import StockRequest
from hammer_cli.core.estimators import ESTIMATORS
from hammer_cli.errors import input_error
from hammer_cli.limits import MAX_LIFESPAN
from hammer_cli.origin import Model
from hammer_cli.request import Unused

CHOSEN = Unused(
    "an option chooses the estimators", "Remove the setting, or remove --estimator or --all."
)


@dataclass(frozen=True)
class MortalityRequest(StockRequest):
    estimators: tuple[str, ...]
    max_age: int | None
    all_estimators: bool

    @property
    def is_chosen(self) -> bool:
        """Return whether the options choose the estimators, in place of the file."""
        return bool(self.estimators) or self.all_estimators

    def estimators_for(self, stock: Stock) -> list[str]:
        if self.all_estimators:
            return [name for name in (OWN, *ESTIMATORS) if not missing_input(stock, name)]
        return list(self.estimators) or [stock.mortality.deterministic]

    def reads(self, stock: Stock) -> Reads:
        keys = stock_keys.lifespan(stock)
        for name in self.estimators_for(stock):
            keys |= stock_keys.estimator(stock, name)
        return stock_keys.estimated(keys if self.is_chosen else {*keys, "mortality.deterministic"})

    def why_unread(self, model: Model, key: str) -> Unused | None:
        unused = super().why_unread(model, key)
        return CHOSEN if unused and key == "mortality.deterministic" else unused


def checked_request(
    estimators: str | Iterable[str], all_estimators: bool, max_age: int | None
) -> MortalityRequest:
    request = MortalityRequest(
        tuple(arguments.choices(estimators, [*ESTIMATORS, OWN], "--estimator")),
        None if max_age is None else arguments.whole(max_age, "--max-age", 0, MAX_LIFESPAN),
        arguments.flag(all_estimators, "all_estimators"),
    )
    if request.estimators and request.all_estimators:
        raise input_error(
            "",
            "flags-conflict",
            "You gave both --estimator and --all.",
            "Remove one of the two options.",
        )
    return request
