"""The methods of maximum sustainable yield."""

from __future__ import annotations

from hammer_cli.analyses.citations import Citations
from hammer_cli.analyses.methods_draws import simulated_stocks
from hammer_cli.analyses.methods_fishing import equilibrium_yield, fished_stocks
from hammer_cli.analyses.methods_wording import stocks_of
from hammer_cli.analyses.msy.request import MsyRequest
from hammer_cli.results import Result


def methods(result: Result[MsyRequest], cite: Citations) -> list[str]:
    stocks, request = stocks_of(result), result.request
    return [
        *simulated_stocks(stocks, request, cite),
        fished_stocks(stocks, request, cite),
        equilibrium_yield(stocks, cite),
        "The r and the shape of a surplus production model were chosen to give the same harvest "
        "rate and relative biomass at MSY as the age-structured model. At F_crash, the equilibrium "
        "stock fell to zero.",
    ]
