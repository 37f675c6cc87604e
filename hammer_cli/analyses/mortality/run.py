"""This module covers natural mortality at age: Table 6 of Cortés (2022), or any estimators side by
side.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import TypedDict

from hammer_cli.age.mortality import estimator_problem, missing_input, rate_at_estimates
from hammer_cli.age.stock import OWN, Stock
from hammer_cli.analyses import arguments
from hammer_cli.core.estimators import ESTIMATORS
from hammer_cli.errors import InputError, input_error
from hammer_cli.limits import MAX_LIFESPAN
from hammer_cli.results import Result, table_of


class MortalityRow(TypedDict):
    stock: str
    age: int
    m: float
    estimator: str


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
            of these.
        estimators: The estimators to use, by name; by default each stock's own.
        all_estimators: Use every estimator for which a stock has the inputs.
        max_age: The last age given, which may pass the lifespan.
    """
    stock_models = arguments.models(stocks, Stock)
    named = arguments.choices(estimators, [*ESTIMATORS, OWN], "--estimator")
    if named and all_estimators:
        raise input_error(
            "",
            "flags-conflict",
            "You gave both --estimator and --all.",
            "Remove one of the two options.",
        )
    if max_age is not None:
        max_age = arguments.whole(max_age, "--max-age", 0, MAX_LIFESPAN)
    options = {"estimators": named, "max_age": max_age} | arguments.flags(
        all_estimators=all_estimators
    )
    result = Result("mortality", options, [stock.origin for stock in stock_models])
    rows = []
    for stock in stock_models:
        last_age = stock.last_age if max_age is None else max_age
        names = _applicable(stock, result) if all_estimators else named
        for name in names or [stock.mortality.deterministic]:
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


def _applicable(stock: Stock, result: Result) -> list[str]:
    by_need: dict[str | None, list[str]] = {}
    for name in ESTIMATORS:
        by_need.setdefault(missing_input(stock, name), []).append(name)
    names = by_need.pop(None)
    for need, skipped in by_need.items():
        result.log.note(
            stock.id,
            "estimators-skipped",
            "Some estimators are skipped, because the file lacks an input.",
            detail=f"Without {need}, hammer cannot use {', '.join(skipped)}.",
        )
    return names if missing_input(stock, OWN) else [OWN, *names]
