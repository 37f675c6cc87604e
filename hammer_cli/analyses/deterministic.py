"""rmax by seven deterministic methods: Table 7 of Cortés (2022)."""

from __future__ import annotations

import math
from collections.abc import Iterable

from hammer_cli.age.solvers import AVERAGED, METHODS
from hammer_cli.age.solvers.base import Rates, Skipped
from hammer_cli.age.stock import Stock
from hammer_cli.analyses import arguments
from hammer_cli.results import Result, table_of

MEAN = "mean"


def run_deterministic(stocks: arguments.Stocks, *, methods: str | Iterable[str] = ()) -> Result:
    """rmax at the point estimates, by each method named; by default all seven and their mean."""
    found: list[Stock] = arguments.models(stocks, "stock")
    named = arguments.choices(methods, [*METHODS, MEAN], "--method")
    wanted = named or [*METHODS, MEAN]
    result = Result("deterministic", {"methods": named}, [stock.origin for stock in found])
    rows = []
    for stock in found:
        needed = [
            name for name in METHODS if name in wanted or (MEAN in wanted and name in AVERAGED)
        ]
        rmax, skipped = solve_methods(stock, needed)
        for reason, names in skipped.items():
            result.warnings.append(f"{stock.id}: skipped {', '.join(names)}: {reason}")
        if MEAN in wanted:
            averaged = [name for name in AVERAGED if name in rmax]
            rmax[MEAN] = math.fsum(rmax[name] for name in averaged) / len(averaged)
            if skipped:
                result.warnings.append(f"{stock.id}: the mean is of {', '.join(averaged)} only")
        if rmax.get("euler-lotka", rmax.get("leslie", 1)) <= 0:
            result.warnings.append(
                f"{stock.id}: rmax is not positive: with these inputs the stock cannot grow even "
                "unfished. au and dim are positive by their construction"
            )
        rows += [(stock.id, name, rmax.get(name, math.nan)) for name in wanted]
    result.tables["deterministic"] = table_of("stock method rmax", rows)
    return result


def solve_methods(
    stock: Stock, names: Iterable[str]
) -> tuple[dict[str, float], dict[str, list[str]]]:
    """rmax by each method that applies, and the others under their reasons."""
    rates = Rates(stock)
    rmax: dict[str, float] = {}
    skipped: dict[str, list[str]] = {}
    for name in names:
        try:
            value = float(METHODS[name].solve(rates)[0])
            if not math.isfinite(value):
                raise Skipped("has no root for these inputs")
            rmax[name] = value
        except Skipped as reason:
            skipped.setdefault(str(reason), []).append(name)
    return rmax, skipped
