"""The methods of natural mortality at age."""

from __future__ import annotations

from hammer_cli.age.stock import Stock
from hammer_cli.analyses.citations import Citations
from hammer_cli.analyses.methods_life_history import growth_and_lifespan
from hammer_cli.analyses.methods_mortality import (
    at_estimates,
    lifespan_at_estimates,
    lifespans_used,
    source,
)
from hammer_cli.analyses.methods_wording import paragraph, stocks_of
from hammer_cli.analyses.mortality.request import MortalityRequest
from hammer_cli.analyses.sentences import listed
from hammer_cli.results import Result


def methods(result: Result[MortalityRequest], cite: Citations) -> list[str]:
    stocks, request = stocks_of(result), result.request
    if not request.is_chosen:
        return [*growth_and_lifespan(stocks, cite), at_estimates(stocks, cite)]

    def chosen(stock: Stock) -> str:
        sources = listed(source(name, cite) for name in request.estimators_for(stock))
        return f"Natural mortality (M) at each age followed {sources}."

    own = paragraph(
        stocks,
        lifespan_at_estimates,
        chosen,
        lambda stock: lifespans_used(stock, request.estimators_for(stock), cite),
    )
    return [*growth_and_lifespan(stocks, cite), own]
