"""The methods of a comparison."""

from __future__ import annotations

from hammer_cli.age.stock import Stock
from hammer_cli.analyses.citations import Citations
from hammer_cli.analyses.compare.request import AT_F, AT_MSY, UNFISHED, CompareRequest
from hammer_cli.analyses.compare.variant_words import variants_in_words
from hammer_cli.analyses.compare.variants import variants_of, with_one_rule_for_draws
from hammer_cli.analyses.methods_draws import (
    CANNOT_GROW,
    KEPT,
    REPLACED,
    fate_of_draws,
    productivity,
    simulated_stocks,
)
from hammer_cli.analyses.methods_fishing import (
    F_CRASH,
    PROJECTION,
    equilibrium_yield,
    fished_stocks,
    maximum_excess,
    starting_depletion,
)
from hammer_cli.analyses.methods_wording import paragraph, stocks_of
from hammer_cli.analyses.rebuild.request import BIOMASS
from hammer_cli.results import Result


def methods(result: Result[CompareRequest], cite: Citations) -> list[str]:
    stocks, request = stocks_of(result), result.request
    names = set(request.quantities)
    paragraphs = simulated_stocks(stocks, request, cite, has_estimates=False)
    if names & set(UNFISHED):
        paragraphs += productivity(stocks, cite)
    if names - set(UNFISHED):
        paragraphs.append(fished_stocks(stocks, request, cite))
    if names & {*AT_MSY, "yield_at_f"}:
        paragraphs.append(equilibrium_yield(stocks, cite))
    own = paragraph(
        stocks,
        "Each variant in the comparison followed the methods above, except for the inputs that "
        "the variant changed.",
        *variants_in_words(request.vary, cite),
        "All variants used the same random numbers, which reduces the effect of chance on their "
        "differences.",
        lambda stock: _treatment(stock, request) if names & set(UNFISHED) else "",
        F_CRASH if "f_crash" in names else "",
        maximum_excess(stocks, cite) if "f_mer" in names else "",
        f"The variants were compared under a constant F of {request.f:g} per year, with depletion "
        "and yield at equilibrium."
        if names & set(AT_F)
        else "",
        "The pooled result gave equal weight to the draws of each variant." if request.pool else "",
    )
    return [*paragraphs, own, *_rebuilding(request)]


def _treatment(stock: Stock, request: CompareRequest) -> str:
    """Say what the variants of a stock do with the draws that cannot grow."""
    vary = {key: values for key, values in request.vary.items() if "mortality" in key.lower()}
    variants, _ = with_one_rule_for_draws(variants_of([stock], vary))
    fates = {fate_of_draws(each.stock) for each in variants if isinstance(each.stock, Stock)}
    if len(fates) > 1:
        fates = {f"{REPLACED} in some variants, and {KEPT} in the others"}
    return "".join(f"In the comparison of productivity, {CANNOT_GROW} {fate}." for fate in fates)


def _rebuilding(request: CompareRequest) -> list[str]:
    if request.depletion is None:
        return []
    biomass = "The selectivity of the first variant defined the biomass of all variants."
    fishing = f"an F of {request.f:g} per year" if request.f else "no fishing"
    sentences = [
        starting_depletion(request.depletion, request.depletion_of),
        *([biomass] if request.depletion_of == BIOMASS else []),
        "Every variant started from the equilibrium age structure under constant fishing on all "
        f"ages, and was projected with {fishing} towards a common target of {request.target:.3g}.",
        PROJECTION,
    ]
    return [" ".join(sentences)]
