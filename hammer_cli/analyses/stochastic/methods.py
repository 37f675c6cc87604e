"""The methods of the Monte Carlo of productivity."""

from __future__ import annotations

from hammer_cli.analyses.citations import Citations
from hammer_cli.analyses.methods_draws import (
    CANNOT_GROW,
    fate_of_draws,
    productivity,
    simulated_stocks,
)
from hammer_cli.analyses.methods_wording import paragraph, stocks_of
from hammer_cli.analyses.stochastic.request import StochasticRequest
from hammer_cli.results import Result


def methods(result: Result[StochasticRequest], cite: Citations) -> list[str]:
    stocks, request = stocks_of(result), result.request
    paragraphs = simulated_stocks(stocks, request, cite)
    paragraphs += productivity(stocks, cite, request.as_published)
    if request.as_published:
        return paragraphs
    treatment = paragraph(
        stocks,
        lambda stock: f"Any {CANNOT_GROW} {fate_of_draws(stock)} when rmax was estimated.",
        "A deterministic result can differ from the median of the draws, because the two can use "
        "different lifespans and values of M.",
    )
    return [*paragraphs, treatment]
