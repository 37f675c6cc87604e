"""The methods that the analyses of fishing share: the fishery, recruitment, yield and recovery."""

from __future__ import annotations

from functools import partial

from hammer_cli.age.equilibrium import HIGHEST_F
from hammer_cli.age.projection import LONGEST
from hammer_cli.age.recruitment import BETA, ZFRAC, H
from hammer_cli.age.stock import Stock
from hammer_cli.analyses.citations import Citations
from hammer_cli.analyses.methods_draws import CANNOT_GROW, REPLACED
from hammer_cli.analyses.methods_wording import Stocks, paragraph, uncertain_value
from hammer_cli.analyses.rebuild.request import BIOMASS, Depletion, drawn_depletion
from hammer_cli.analyses.sentences import listed
from hammer_cli.analyses.stock_request import FishedRequest
from hammer_cli.inputs.stock.measures import KINDS
from hammer_cli.notices import Log

CURVE_PARAMETERS = {H: "a steepness of", ZFRAC: "a zfrac of", BETA: "a beta of"}
F_CRASH = "F_crash was the F at which the stock could no longer grow."
PROJECTION = (
    f"Numbers at age were projected in yearly steps for up to {LONGEST} years, with no random "
    "variation between years. A draw was rebuilt in the first year in which it reached the target."
)


def fished_stocks(stocks: Stocks, request: FishedRequest, cite: Citations) -> str:
    """Return the paragraph on the fishery and the stock-recruit curve."""
    return paragraph(
        stocks,
        "Fishing mortality (F) was added to M.",
        partial(_selectivity, request=request),
        _retention,
        "Density affected only the survival of newborns.",
        partial(_recruitment, cite=cite),
        _ceiling,
        f"For all results that involve fishing, {CANNOT_GROW} {REPLACED}, which is the optimistic "
        "reading of the inputs.",
    )


def _selectivity(stock: Stock, request: FishedRequest) -> str:
    given = stock.origin.document.get("fishery", {}).get("selectivity", 1)
    if request.has_ages:
        given = {"first_age": request.first_age, "last_age": request.last_age}
    return f"Selectivity {_by_size(stock, given)}."


def _retention(stock: Stock) -> str:
    fishery = stock.origin.document.get("fishery", {})
    if "retention" not in fishery:
        return "Every captured animal was kept."
    deaths = uncertain_value(stock.parts["release"].values["release_mortality"])
    return (
        f"The proportion of the catch that was kept {_by_size(stock, fishery['retention'])}, and "
        f"the proportion of released animals that died was {deaths}."
    )


def _by_size(stock: Stock, given: float | list[float] | dict) -> str:
    """Return the form of a selectivity or a retention, with the values as they were typed."""
    if isinstance(given, list):
        return "was specified for each age"
    if not isinstance(given, dict):
        return f"was {given:g} at all ages"
    unit = stock.origin.document.get("units", {}).get("length", "cm")
    unit += f" {KINDS[given['length']]}" if "length" in given else ""
    for middle, end, by, measure in (
        ("a50", "a95", "age", "years"),
        ("l50", "l95", "length", unit),
    ):
        if middle in given:
            return (
                f"followed a logistic curve of {by} (50% at {given[middle]:g} and 95% at "
                f"{given[end]:g} {measure})"
            )
    if "min_length" in given or "max_length" in given:
        low, high, form = given.get("min_length"), given.get("max_length"), f"{{:g}} {unit}"
    else:
        low, high, form = given.get("first_age"), given.get("last_age"), "age {:g}"
    if not low and high is None:
        return "was 1 at all ages"
    start = f" from {form.format(low)}" if low else ""
    end = "" if high is None else f" up to and including {form.format(high)}"
    return f"was 1{start}{end} and otherwise 0"


def _recruitment(stock: Stock, cite: Citations) -> str:
    if not stock.states_recruitment:
        return (
            "Recruitment followed a Beverton-Holt curve whose slope at the origin was the net "
            "reproductive rate, so a very depleted, unfished stock grew at its maximum rate."
        )
    values = dict(stock.parts["steepness"].values)
    curve = "a Beverton-Holt curve"
    if BETA in stock.parts:
        values |= stock.parts[BETA].values
        curve = f"the survival-based curve of {cite('Taylor et al. 2013')}"
    stated = (f"{CURVE_PARAMETERS[name]} {uncertain_value(v)}" for name, v in values.items())
    return f"Recruitment followed {curve}, with {listed(stated)}."


def _ceiling(stock: Stock) -> str:
    if H not in stock.estimates():
        return ""
    return "A draw whose life table could not support this steepness used its highest steepness."


def maximum_excess(stocks: Stocks, cite: Citations) -> str:
    """Return the definition of F_MER."""

    def counted_twice(stock: Stock) -> str:
        if stock.alpha_is_r0 or stock.states_recruitment:
            return ""
        return (
            "The spawning potential ratio for F_MER included first-year survival twice, as in "
            f"{cite('Cortés 2022')}."
        )

    return paragraph(
        stocks,
        "F_MER was the F that gave the maximum excess recruitment, which is the greatest number "
        "of recruits beyond those that replace their parents "
        f"{cite.in_brackets('Brooks et al. 2010')}.",
        counted_twice,
    )


def equilibrium_yield(stocks: Stocks, cite: Citations) -> str:
    return paragraph(
        stocks,
        "The yield and the exploitable biomass of females were calculated at equilibrium with the "
        f"age-structured model of {cite('Winker et al. 2020b')}.",
        _weights,
        f"F_MSY was the F, up to {HIGHEST_F:g} per year, that gave the maximum sustainable yield "
        "(MSY).",
    )


def _weights(stock: Stock) -> str:
    if stock.growth_model is None:
        return "Yield and biomass were counted in numbers of animals."
    return "" if "weight" in stock.parts else "Weight was proportional to the cube of length."


def starting_depletion(depletion: Depletion, measure: str) -> str:
    """Return the sentence that states the depletion from which a stock rebuilds."""
    today = uncertain_value(drawn_depletion(depletion, Log()).values["depletion"])
    what = "exploitable biomass" if measure == BIOMASS else "yearly number of offspring"
    return (
        f"Rebuilding started from a depletion of {today}, measured as the {what} relative to the "
        "unfished stock."
    )
