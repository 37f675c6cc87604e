"""Natural mortality at age: Table 6 of Cortés (2022), or any estimators side by side."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TypedDict

from hammer_cli.age.mortality import lacks, objection, rate_at_estimates
from hammer_cli.age.stock import OWN, Stock
from hammer_cli.analyses import arguments
from hammer_cli.core.estimators import ESTIMATORS
from hammer_cli.errors import InputError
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
    """Natural mortality, M, at each age.

    Args:
        stocks: A model, a path, a folder, a bundled name, a dict laid out like a file, or a list
            of these.
        estimators: The estimators to use, by name; by default each stock's own.
        all_estimators: Use every estimator for which a stock has the inputs.
        max_age: The last age given, which may pass the lifespan.
    """
    found = arguments.models(stocks, Stock)
    named = arguments.choices(estimators, [*ESTIMATORS, OWN], "--estimator")
    if named and all_estimators:
        raise InputError("give --estimator or --all, not both")
    if max_age is not None:
        max_age = arguments.whole(max_age, "--max-age", 0, MAX_LIFESPAN)
    options = {"estimators": named, "max_age": max_age} | arguments.flags(
        all_estimators=all_estimators
    )
    result = Result("mortality", options, [stock.origin for stock in found])
    rows = []
    for stock in found:
        last_age = stock.last_age if max_age is None else max_age
        names = _applicable(stock, result) if all_estimators else named
        for name in names or [stock.mortality.deterministic]:
            if reason := objection(stock, name, last_age):
                if not all_estimators:
                    raise stock.origin.error("", f"{name} {reason}")
                result.warnings.append(f"{stock.id}: {name} {reason}; such cells are left empty")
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
        by_need.setdefault(lacks(stock, name), []).append(name)
    names = by_need.pop(None)
    for need, skipped in by_need.items():
        result.notes.append(f"{stock.id}: these need {need}, so are skipped: {', '.join(skipped)}")
    return names if lacks(stock, OWN) else [OWN, *names]
