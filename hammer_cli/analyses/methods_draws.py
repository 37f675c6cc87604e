"""The methods that describe the Monte Carlo of a stock, and the quantities of each draw."""

from __future__ import annotations

from hammer_cli.age import published
from hammer_cli.age.stock import OWN, Stock
from hammer_cli.analyses import methods_mortality
from hammer_cli.analyses.citations import Citations
from hammer_cli.analyses.methods_life_history import life_table
from hammer_cli.analyses.methods_wording import Stocks, a_distribution, paragraph
from hammer_cli.analyses.sentences import listed
from hammer_cli.core.joint import Joint
from hammer_cli.request import SimulationRequest

PART_NAMES = {
    "growth": "growth",
    "weight": "the length-weight relation",
    "maturity": "maturity",
    "maternity": "maternity",
    "litter": "the number of offspring",
    "litter_relation": "the equation for the number of offspring",
    "cycle": "the frequency of breeding",
    "gestation": "the gestation period",
    "hatching": "the proportion of eggs that hatch",
    "own_m": "the specified natural mortality",
}
ALPHA = "\N{GREEK SMALL LETTER ALPHA}"
CANNOT_GROW = "draws in which the unfished stock could not grow"
REPLACED, KEPT = "were replaced with new draws", "were kept"


def simulated_stocks(
    stocks: Stocks, request: SimulationRequest, cite: Citations, has_estimates: bool = True
) -> list[str]:
    """Return the paragraphs with which the methods of every Monte Carlo start."""
    simulation = paragraph(
        stocks,
        f"Uncertainty was propagated by Monte Carlo simulation, with {request.n:,} draws"
        f"{' for each stock' if len(stocks) > 1 else ''} (random seed {request.seed}).",
        _distributions,
        _lifespan,
        "A draw was replaced if it was biologically impossible, or if its age at maturity was "
        "below a quarter of the estimate and had no stated minimum. Results are the median of the "
        "draws, with a 95% interval from the 2.5th to the 97.5th percentile.",
    )
    return [
        *life_table(stocks, cite),
        *([methods_mortality.at_estimates(stocks, cite)] if has_estimates else []),
        simulation,
        methods_mortality.in_draws(stocks, cite),
    ]


def _distributions(stock: Stock) -> str:
    unused = {"litter": stock.litter_by, "own_m": OWN not in stock.mortality.stochastic}
    users: dict[str, list[str]] = {}
    for part, label in PART_NAMES.items():
        if part in stock.parts and not unused.get(part):
            for name in _forms(stock.parts[part]):
                users.setdefault(name, []).append(label)
    observed = stock.parts["lifespan"].values.get("observed_lifespan")
    if observed:
        users.setdefault(observed.name, []).append("the observed lifespan")
    if not users:
        return "The parameters of growth and reproduction were fixed."
    uses = (f"{a_distribution(name)} for {listed(labels)}" for name, labels in users.items())
    return f"Uncertain parameters were drawn from {listed(uses)}."


def _forms(joint: Joint) -> list[str]:
    """Return the distributions of the values that vary."""
    is_correlated = any(any(row[:i]) for i, row in enumerate(joint.factor or ()))
    names = (
        "correlated multivariate normal" if is_correlated and not value.bounded else value.name
        for value in joint.values.values()
        if value.varies
    )
    return list(dict.fromkeys(names))


def _lifespan(stock: Stock) -> str:
    if not stock.parts["lifespan"].varies:
        return "Every draw had the longest lifespan."
    return "The lifespan of a draw was uniform between the observed and the longest lifespan."


def fate_of_draws(stock: Stock) -> str:
    """Return what happens to draws that cannot grow, where the stock's own rule applies."""
    return REPLACED if stock.mortality.viable else KEPT


def productivity(stocks: Stocks, cite: Citations, as_published: bool = False) -> list[str]:
    """Return the definitions of rmax and the related quantities."""
    if as_published:
        stocks = {published.as_in_paper(stock): name for stock, name in stocks.items()}
    definitions = paragraph(
        stocks,
        "The maximum rate of population growth (rmax) was the root of the Euler-Lotka equation "
        f"{cite.in_brackets('Lotka 1907')}, which equals the logarithm of the dominant eigenvalue "
        f"of the Leslie matrix {cite.in_brackets('Caswell 2001')}. The life table had no density "
        "dependence, so this rate is the maximum only if the vital rates are those of a depleted, "
        "unfished stock. Generation time was the mean age of mothers in the stable population, "
        "and the net reproductive rate (R0) was the lifetime number of daughters of a newborn "
        f"female. The life table's steepness was {ALPHA}/(4 + {ALPHA}), and the spawning potential "
        f"ratio at maximum excess recruitment was 1/√{ALPHA} "
        f"{cite.in_brackets('Brooks et al. 2010')}.",
        lambda stock: lifetime_rate(stock, cite),
        "The inflection point of the production curve was predicted from rmax and generation "
        f"time {cite.in_brackets('Fowler 1988')}.",
    )
    return [definitions, *([_as_published(stocks, cite)] if as_published else [])]


def lifetime_rate(stock: Stock, cite: Citations) -> str:
    if stock.alpha_is_r0:
        return f"The maximum lifetime reproductive rate, {ALPHA}, was R0."
    return (
        f"The maximum lifetime reproductive rate, {ALPHA}, was R0 times first-year survival, as in "
        f"{cite('Cortés 2022')}, which includes first-year survival twice."
    )


def _as_published(stocks: Stocks, cite: Citations) -> str:
    low, high = published.ROOTS
    return paragraph(
        stocks,
        f"To repeat the calculations of {cite('Cortés 2022')}, including their apparent errors, "
        "the draws of productivity departed from the methods above. No draw was replaced, and a "
        f"draw with no rmax between {low:g} and {high:g} was left out.",
        lambda stock: (
            "The longest lifespan of each draw came from the draw's own growth curve."
            if stock.tmax_from_curve
            else ""
        ),
        "Lifespans were rounded to whole years, and proportions mature to two decimals. The "
        "gestation period was not rounded, and litter sizes could be negative. For R0 and "
        "generation time, the M of each age was applied to all earlier ages.",
        lambda stock: "" if stock.plus_group else "These two quantities left out the last age.",
        lambda stock: (
            f"The estimator of {cite('Jensen 1996')} by maturity used the first age at which over "
            "half of the females were mature, plus one year."
            if "jensen-maturity" in stock.mortality.stochastic
            else ""
        ),
        "These departures did not apply to any results on sensitivity, fishing, yield or "
        "rebuilding.",
    )
