"""The methods that describe a stock's life table: growth, lifespan and reproduction."""

from __future__ import annotations

from hammer_cli.age.growth import CURVE_NAMES
from hammer_cli.age.maturity import MATERNITY, MATURITY
from hammer_cli.age.stock import ELASMOBRANCH, Stock
from hammer_cli.analyses.citations import Citations
from hammer_cli.analyses.fit.provenance import fit_sentences
from hammer_cli.analyses.methods_wording import Stocks, Valued, paragraph, years
from hammer_cli.inputs.stock.lifespan import MOST_UNDERAGED
from hammer_cli.inputs.stock.parts import litters_alone

# The first of these keys that an ogive has gives its form.
OGIVE_FORMS = {
    "b": "followed a logistic curve of age",
    "a95": "followed a logistic curve of age",
    "l95": "followed a logistic curve of length, with length at age from the growth curve",
    "a50": "rose from 0 to 1 in the year around the median age",
    "l50": "rose from 0 to 1 in the year around the age at which females reach the median length",
    "age": "rose from 0 to 1 at a single age (knife-edge)",
    "by_age": "was specified for each age",
}
EQUATIONS = {"linear": "a linear", "power": "a power", "exponential": "an exponential"}


def life_table(stocks: Stocks, cite: Citations) -> list[str]:
    model = (
        "The analysis used a life table of females in yearly steps, following "
        f"{cite('Cortés 2022')}."
    )
    births = (_maturity, _maternity, _litter, _cycle, _daughters, _gestation, _eggs)
    return [paragraph(stocks, model, *births), *growth_and_lifespan(stocks, cite)]


def growth_and_lifespan(stocks: Stocks, cite: Citations) -> list[str]:
    """Describe growth and lifespan, and then the data of each stock that `hammer fit` wrote."""
    paragraphs = [
        paragraph(
            stocks,
            _growth,
            _weight,
            _conversions,
            _observed,
            _longest,
            _source_of_longest,
            _plus_group,
        )
    ]
    for stock, name in stocks.items():
        if fits := " ".join(fit_sentences(stock.origin.document, cite)):
            paragraphs.append(f"{name}: {fits}" if len(stocks) > 1 else fits)
    return paragraphs


def _growth(stock: Stock) -> str:
    if stock.growth_model is None:
        return "No growth curve was used."
    has_l0 = "l0" in stock.origin.document["growth"]
    start = " that started from the length at birth" if has_l0 else ""
    return f"Length at age followed a {CURVE_NAMES[stock.growth_model]} growth curve{start}."


def _weight(stock: Stock) -> str:
    is_used = stock.growth_model and "weight" in stock.parts
    return "Weight was a power function of length." if is_used else ""


def _conversions(stock: Stock) -> str:
    if not stock.origin.document.get("conversions"):
        return ""
    return "Linear equations converted between kinds of length where necessary."


def _observed(stock: Stock) -> str | Valued:
    if stock.observed_lifespan is None:
        return ""
    return Valued("The observed lifespan was", years(stock.observed_lifespan))


def _longest(stock: Stock) -> str | Valued:
    if stock.tmax == stock.observed_lifespan:
        return "The longest lifespan was set to the observed lifespan."
    return Valued("The longest lifespan was", years(stock.tmax))


def _source_of_longest(stock: Stock) -> str:
    given, observed = stock.origin.document.get("lifespan"), stock.observed_lifespan
    if stock.tmax == observed or (isinstance(given, dict) and "theoretical" in given):
        return ""
    is_capped = stock.mortality.method == ELASMOBRANCH
    if is_capped and observed and stock.tmax == MOST_UNDERAGED * observed:
        return f"The longest lifespan was limited to {MOST_UNDERAGED} times the observed lifespan."
    if stock.growth_model is None:
        return ""
    return "The longest lifespan was calculated as the age at 99% of the asymptotic length."


def _plus_group(stock: Stock) -> str:
    if not stock.plus_group:
        return ""
    return "The last age was a plus group, in which females continued to survive and breed."


def _ogive(stock: Stock, part: str, subject: str) -> str:
    section = stock.origin.document.get(part, ())
    form = next((text for key, text in OGIVE_FORMS.items() if key in section), None)
    return f"{subject} {form}." if form else ""


def _maturity(stock: Stock) -> str:
    return _ogive(stock, MATURITY, "The proportion of mature females")


def _maternity(stock: Stock) -> str:
    return _ogive(stock, MATERNITY, "Births depended on the proportion of maternal females, which")


def _litter(stock: Stock) -> str:
    if "eggs_per_year" in stock.origin.document["fecundity"]:
        return "Mature females of all ages laid the same number of eggs each year."
    subject = "The number of eggs in a clutch" if stock.lays_eggs else "Litter size"
    if stock.litter_by is None:
        return f"{subject} did not change with age."
    if litters_alone(stock.origin):
        return f"{subject} was specified for each age, as a mean of mature and immature females."
    if stock.litter_model == "table":
        return f"{subject} was specified for each age."
    equation = EQUATIONS[stock.litter_model]
    return f"{subject} was {equation} function of the mother's {stock.litter_by}."


def _cycle(stock: Stock) -> str | Valued:
    if "eggs_per_year" in stock.origin.document["fecundity"]:
        return ""
    ((name, cycle),) = stock.parts["cycle"].values.items()
    if name == "share_pregnant":
        return Valued(
            "The proportion of mature females that bred each year was", f"{cycle.value:g}"
        )
    length = "1 year" if cycle.value == 1 else f"{cycle.value:g} years"
    return Valued("Offspring were spread evenly over a reproductive cycle of", length)


def _daughters(stock: Stock) -> Valued:
    return Valued("The proportion of females among the offspring was", f"{stock.female_fraction:g}")


def _gestation(stock: Stock) -> str:
    if stock.lays_eggs:
        return ""
    if stock.gestation_months == 0 and "gestation" not in stock.parts:
        return "No delay for gestation was added."
    return "Births followed maturity after the gestation period, rounded up to whole years."


def _eggs(stock: Stock) -> str:
    if not stock.lays_eggs:
        return ""
    hatching = stock.parts["hatching"].values["hatching"].value
    return (
        f"A proportion of {hatching:g} of the eggs hatched after {stock.incubation_months:g} "
        f"months (rounded up to {years(stock.delay)}), and ages were counted from hatching."
    )
