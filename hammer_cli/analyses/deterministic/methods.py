"""The methods of the deterministic estimates of rmax."""

from __future__ import annotations

from hammer_cli.age.solvers import AVERAGED, METHODS
from hammer_cli.age.stock import Stock
from hammer_cli.analyses.citations import Citations
from hammer_cli.analyses.deterministic.request import MEAN, DeterministicRequest
from hammer_cli.analyses.deterministic.run import solve_methods
from hammer_cli.analyses.methods_life_history import life_table
from hammer_cli.analyses.methods_mortality import at_estimates
from hammer_cli.analyses.methods_wording import paragraph, stocks_of
from hammer_cli.analyses.sentences import listed
from hammer_cli.results import Result

NAMES = {
    "au": "the rebound potential of",
    "dim": "the demographic invariant method of",
    "euler-lotka": "the Euler-Lotka equation of",
    "leslie": "a Leslie matrix following",
}


def methods(result: Result[DeterministicRequest], cite: Citations) -> list[str]:
    stocks, request = stocks_of(result), result.request
    solved = {stock: list(solve_methods(stock, request.solved)[0]) for stock in stocks}

    def named(name: str) -> str:
        return f"{NAMES.get(name, 'the equation of')} {cite(METHODS[name].citation)}"

    def used(stock: Stock) -> str:
        if not solved[stock]:
            return "None of the chosen deterministic methods could be applied."
        return (
            "The deterministic maximum rate of population growth (rmax) was calculated with "
            f"{listed(map(named, solved[stock]))}."
        )

    def rebound(stock: Stock) -> str:
        if "au" not in solved[stock]:
            return ""
        z_ratio, fecundity_ratio = stock.au_ratios
        return (
            f"The rebound potential assumed a total mortality of {z_ratio:g} times M at maximum "
            f"sustainable yield, and a rise in fecundity by a factor of {fecundity_ratio:g}."
        )

    def mean(stock: Stock) -> str:
        if MEAN not in request.shown or set(solved[stock]) <= set(AVERAGED):
            return ""
        return "The mean counted the Euler-Lotka equation and the Leslie matrix as one method."

    own = paragraph(stocks, used, rebound, mean)
    return [*life_table(stocks, cite), at_estimates(stocks, cite), own]
