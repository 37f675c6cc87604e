"""The methods of the time to rebuild."""

from __future__ import annotations

from hammer_cli.analyses.citations import Citations
from hammer_cli.analyses.methods_draws import simulated_stocks
from hammer_cli.analyses.methods_fishing import (
    PROJECTION,
    equilibrium_yield,
    fished_stocks,
    starting_depletion,
)
from hammer_cli.analyses.methods_wording import stocks_of, years
from hammer_cli.analyses.rebuild.recovery import scenarios_of
from hammer_cli.analyses.rebuild.request import ALL_AGES, RebuildRequest
from hammer_cli.analyses.sentences import listed
from hammer_cli.results import Result


def methods(result: Result[RebuildRequest], cite: Citations) -> list[str]:
    stocks, request = stocks_of(result), result.request
    return [
        *simulated_stocks(stocks, request, cite),
        fished_stocks(stocks, request, cite),
        *([equilibrium_yield(stocks, cite)] if request.needs_msy else []),
        " ".join([*_start_and_target(request), PROJECTION, *_scenarios(request)]),
    ]


def _start_and_target(request: RebuildRequest) -> list[str]:
    fishing = (
        "on all ages"
        if request.start == ALL_AGES
        else "by this fishery, or on all ages if the fishery could not deplete a draw so far"
    )
    target = "each draw's depletion at MSY" if request.target is None else f"{request.target:g}"
    no_msy = "A draw with no MSY used the MSY of a fishery that kept all ages."
    return [
        starting_depletion(request.depletion, request.depletion_of),
        f"The starting age structure was the equilibrium under constant fishing {fishing}.",
        f"The target was {target}.",
        *([no_msy] if request.needs_msy else []),
    ]


def _scenarios(request: RebuildRequest) -> list[str]:
    rates = listed(f"{scenario.f:g}" for scenario in scenarios_of(request)[1:])
    unit = "per year" if request.f else "times each draw's F_MSY"
    percent = f"{100 * request.probability:g}%"
    when = (
        "in the last whole year up to the deadline"
        if request.within is None
        else f"after {years(request.within)}"
    )
    return [
        f"The stock was projected with no fishing, and with an F of {rates} {unit}.",
        f"The rebuilding deadline was the time in which {percent} of the draws rebuilt with no "
        "fishing, plus the median generation time of a cohort.",
        f"F_rebuild was the highest F at which {percent} of the draws were rebuilt {when}.",
    ]
