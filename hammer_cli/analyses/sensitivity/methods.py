"""The methods of the elasticities and of the sources of uncertainty."""

from __future__ import annotations

from hammer_cli.analyses.citations import Citations
from hammer_cli.analyses.methods_draws import CANNOT_GROW, fate_of_draws, simulated_stocks
from hammer_cli.analyses.methods_wording import paragraph, stocks_of
from hammer_cli.analyses.sensitivity.request import SensitivityRequest
from hammer_cli.analyses.sensitivity.run import SHARE_DRAWS
from hammer_cli.results import Result


def methods(result: Result[SensitivityRequest], cite: Citations) -> list[str]:
    stocks, request = stocks_of(result), result.request
    fewer = f" from the first {SHARE_DRAWS:,} draws" if request.n > SHARE_DRAWS else ""
    own = paragraph(
        stocks,
        "Elasticities of the population growth rate were calculated for fertility (including "
        "first-year survival), juvenile survival and adult survival "
        f"{cite.in_brackets('Caswell 2001')}.",
        lambda stock: f"Any {CANNOT_GROW} {fate_of_draws(stock)} for the elasticities.",
        "The variance of rmax and of steepness was attributed to groups of inputs with "
        f"first-order {cite.in_brackets('Saltelli et al. 2010')} and total "
        f"{cite.in_brackets('Jansen 1999')} Sobol indices{fewer}, after the values were limited "
        "to their 95% interval. The growth rate was also calculated with each source of M alone. "
        "These two analyses kept the draws that could not grow.",
    )
    return [*simulated_stocks(stocks, request, cite), own]
