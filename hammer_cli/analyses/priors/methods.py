"""The methods of the priors."""

from __future__ import annotations

from hammer_cli.age.priors import STEEPNESS, TAIL_RATIO
from hammer_cli.age.stock import EQUILIBRIUM, LOW_BIOMASS, RMAX, Stock
from hammer_cli.analyses.citations import Citations
from hammer_cli.analyses.compare.variant_words import variants_in_words
from hammer_cli.analyses.methods_draws import (
    CANNOT_GROW,
    KEPT,
    REPLACED,
    productivity,
    simulated_stocks,
)
from hammer_cli.analyses.methods_fishing import equilibrium_yield, fished_stocks
from hammer_cli.analyses.methods_wording import paragraph, stocks_of
from hammer_cli.analyses.priors.curve import BOUNDS
from hammer_cli.analyses.priors.pool import pool_of
from hammer_cli.analyses.priors.request import AT_AGE, FIXED, PriorsRequest
from hammer_cli.results import Result

MAPPINGS = {
    RMAX: "The r of a surplus production model was set equal to rmax.",
    LOW_BIOMASS: (
        "The r of a surplus production model was rmax times (n - 1), where n is the median shape."
    ),
    EQUILIBRIUM: (
        "The r and the shape of a surplus production model were chosen to match the MSY of the "
        "age-structured model in each draw, and each had a lognormal prior."
    ),
}


def methods(result: Result[PriorsRequest], cite: Citations) -> list[str]:
    stocks, request = stocks_of(result), result.request
    pools = {stock: pool_of(stock, request) for stock in stocks}
    mappings = {stock: pool.mapping(request) for stock, pool in pools.items()}

    def pooled(stock: Stock) -> str:
        count = len(pools[stock].members)
        return (
            f"The priors pooled the draws of {count:,} variants with equal weight, and each "
            f"variant had {request.n:,} draws."
        )

    def stated(stock: Stock) -> str:
        if not set(BOUNDS) & set(result.table.where(stock=stock.id)["quantity"]):
            return ""
        return (
            "The prior for the specified stock-recruit curve was the beta distribution with the "
            "mean and standard deviation of its parameter."
        )

    def mapping(stock: Stock) -> str:
        is_used = request.is_for_production_model or mappings[stock] == EQUILIBRIUM
        return MAPPINGS[mappings[stock]] if is_used else ""

    own = paragraph(
        stocks,
        *_fitting(request),
        *([pooled, *variants_in_words(request.vary, cite)] if request.pool else []),
        stated,
        mapping,
        *_exports(request),
    )
    has_estimates = request.steepness == FIXED or request.m == AT_AGE
    paragraphs = simulated_stocks(stocks, request, cite, has_estimates)
    paragraphs += productivity(stocks, cite, request.as_published)
    if EQUILIBRIUM in mappings.values():
        paragraphs += [fished_stocks(stocks, request, cite), equilibrium_yield(stocks, cite)]
    return [*paragraphs, own]


def _fitting(request: PriorsRequest) -> list[str]:
    low, high = STEEPNESS
    tail = (
        f"If draws near zero made the upper limit of a lognormal over {TAIL_RATIO:g} times that of "
        "the draws, the lognormal with the mean and standard deviation of the draws was used, "
        "provided that its limit was nearer."
    )
    return [
        "Priors were fitted to the draws by maximum likelihood, one quantity at a time: a "
        "lognormal and a normal distribution for rmax, a normal for the inflection point, a "
        "lognormal for the shape of the production curve and for M, and a beta from "
        f"{low:g} to {high:g} for steepness. Each fit left out any draws outside its range.",
        "" if request.as_published else tail,
        f"For the priors, {CANNOT_GROW} {KEPT if request.as_published else REPLACED}.",
    ]


def _exports(request: PriorsRequest) -> list[str]:
    sentences = []
    if not request.is_only_for_ss3:
        sentences.append(
            "JABBA and SPiCT treat r and the shape as independent, although both come from the "
            "same draws."
        )
    if request.steepness == FIXED:
        sentences.append("For Stock Synthesis, recruitment was fixed at its point estimate.")
    if request.m == AT_AGE:
        sentences.append(
            "For Stock Synthesis, M was fixed at its deterministic values up to age "
            f"{request.nages}."
        )
    return sentences
