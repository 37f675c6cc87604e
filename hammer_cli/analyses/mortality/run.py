"""Natural mortality at each age, by a stock's own estimator or by any chosen estimators."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TypedDict

from hammer_cli.age.mortality import estimator_problem, missing_input, rate_at_estimates
from hammer_cli.age.stock import Stock
from hammer_cli.analyses import arguments
from hammer_cli.analyses.mortality.request import checked_request
from hammer_cli.analyses.settings import naming_unused_settings, usage_of
from hammer_cli.core.estimators import ESTIMATORS
from hammer_cli.errors import InputError
from hammer_cli.results import Result, table_of


class MortalityRow(TypedDict):
    stock: str
    age: int
    m: float
    estimator: str


@naming_unused_settings
def run_mortality(
    stocks: arguments.Stocks,
    *,
    estimators: str | Iterable[str] = (),
    all_estimators: bool = False,
    max_age: int | None = None,
) -> Result:
    """Return natural mortality, M, at each age.

    Args:
        stocks: A model, a path, a folder, a bundled name, a dict laid out like a file, or a list
            of these. A path or a dict needs no fecundity, and no maturity unless an estimator uses
            the age at maturity.
        estimators: The estimators to use, by name; by default each stock's own.
        all_estimators: Use every estimator for which a stock has the inputs.
        max_age: The last age given, which may pass the lifespan.
    """
    models = arguments.models(stocks, Stock, needs_births=False)
    request = checked_request(estimators, all_estimators, max_age)
    result = Result("mortality", request, [stock.origin for stock in models])
    result.usage = usage_of(request, models)
    rows = []
    for stock in models:
        last_age = stock.last_age if request.max_age is None else request.max_age
        if request.all_estimators:
            _note_skipped(stock, result)
        for name in request.estimators_for(stock):
            if notice := estimator_problem(stock, name, last_age):
                if not all_estimators:
                    raise InputError(notice.about(stock.origin.place("")))
                result.log.note(
                    stock.id, notice.code, "Some cells are empty.", detail=notice.message
                )
            rates = rate_at_estimates(stock, name, last_age)
            rows += [
                MortalityRow(stock=stock.id, age=age, m=m, estimator=name)
                for age, m in enumerate(rates)
            ]
    result.tables["mortality"] = table_of(MortalityRow, rows)
    return result


def _note_skipped(stock: Stock, result: Result) -> None:
    by_need: dict[str | None, list[str]] = {}
    for name in ESTIMATORS:
        by_need.setdefault(missing_input(stock, name), []).append(name)
    del by_need[None]
    for need, skipped in by_need.items():
        result.log.note(
            stock.id,
            "estimators-skipped",
            "Some estimators are skipped, because the file lacks an input.",
            detail=f"Without {need}, hammer cannot use {', '.join(skipped)}.",
        )
