"""rmax at the point estimates by each deterministic method, and the mean of the methods."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import TypedDict

from hammer_cli.age.mortality import label_of
from hammer_cli.age.solvers import AVERAGED, METHODS
from hammer_cli.age.solvers.base import Skipped, VitalRates
from hammer_cli.age.stock import Stock
from hammer_cli.analyses import arguments
from hammer_cli.analyses.deterministic.request import MEAN, DeterministicRequest
from hammer_cli.analyses.draw_notices import CHECK_GROWTH
from hammer_cli.analyses.remedies import method_matters_at_estimates
from hammer_cli.analyses.settings import naming_unused_settings, usage_of
from hammer_cli.notices import Level, Notice, warning
from hammer_cli.results import Result, table_of


class MethodRow(TypedDict):
    stock: str
    method: str
    rmax: float


@naming_unused_settings
def run_deterministic(stocks: arguments.Stocks, *, methods: str | Iterable[str] = ()) -> Result:
    """Return rmax at the point estimates.

    Args:
        stocks: A model, a path, a folder, a bundled name, a dict laid out like a file, or a list
            of these.
        methods: The methods to use, by name; by default all seven and their mean.
    """
    models = arguments.models(stocks, Stock)
    request = DeterministicRequest(tuple(arguments.choices(methods, [*METHODS, MEAN], "--method")))
    result = Result("deterministic", request, [stock.origin for stock in models])
    result.usage = usage_of(request, models)
    wanted, rows = request.shown, []
    for stock in models:
        rmax, skipped = solve_methods(stock, request.solved)
        for reason, names in skipped.items():
            result.log.note(
                stock.id,
                "method-skipped",
                "Some methods give no rmax for this stock.",
                detail=f"There is no rmax by {', '.join(names)}, because the method {reason}.",
            )
        if MEAN in wanted:
            averaged = [name for name in AVERAGED if name in rmax]
            rmax[MEAN] = math.fsum(rmax[name] for name in averaged) / len(averaged)
            if skipped:
                notice = warning(
                    stock.id,
                    "mean-incomplete",
                    "The mean rmax leaves out the methods that could not be used.",
                    "Take care when you compare this mean with the mean of another stock.",
                    f"It is the mean of {', '.join(METHODS[name].label for name in averaged)}.",
                )
                # No further input would let the other methods express an incubation.
                result.log.append(notice._replace(level=Level.NOTE) if stock.delay else notice)
        if (growth := rmax.get("euler-lotka", rmax.get("leslie", 1))) <= 0:
            result.log.append(_cannot_grow(stock, growth))
        rows += [
            MethodRow(stock=stock.id, method=name, rmax=rmax.get(name, math.nan)) for name in wanted
        ]
    result.tables["deterministic"] = table_of(MethodRow, rows)
    return result


def _cannot_grow(stock: Stock, rmax: float) -> Notice:
    if stock.mortality.is_default:
        return method_matters_at_estimates(stock, rmax)
    return warning(
        stock.id,
        "estimates-cannot-grow",
        "At the point estimates, the stock cannot grow even without fishing.",
        CHECK_GROWTH,
        f"The source of M is {label_of(stock.mortality.deterministic)}.",
    )


def solve_methods(
    stock: Stock, names: Iterable[str]
) -> tuple[dict[str, float], dict[str, list[str]]]:
    """Return rmax by each method that applies, and the others under their reasons."""
    rates = VitalRates(stock)
    rmax: dict[str, float] = {}
    skipped: dict[str, list[str]] = {}
    for name in names:
        try:
            if not METHODS[name].suits(stock):
                raise Skipped("cannot express the delay between laying and hatching")
            value = float(METHODS[name].solve(rates)[0])
            if not math.isfinite(value):
                raise Skipped("has no root for these inputs")
            rmax[name] = value
        except Skipped as reason:
            skipped.setdefault(str(reason), []).append(name)
    return rmax, skipped
