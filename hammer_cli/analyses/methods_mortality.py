"""The methods that describe natural mortality, at the point estimates and in the draws."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial

from hammer_cli.age.mortality import longevity_of
from hammer_cli.age.stock import DRAW, LOWEST, OWN, Stock
from hammer_cli.analyses.citations import Citations
from hammer_cli.analyses.methods_wording import Stocks, paragraph
from hammer_cli.analyses.sentences import listed
from hammer_cli.core.estimators import ESTIMATORS

LIFESPANS = {
    "drawn": "the lifespan of the life table",
    "observed": "the observed lifespan",
    "theoretical": "the longest lifespan",
    "linf95": "the age at 95% of the asymptotic length",
}


def source(name: str, cite: Citations) -> str:
    """Return the words for a source of M, and cite its work."""
    if name == OWN:
        return "the value specified for the stock"
    cite(ESTIMATORS[name].citation)
    return ESTIMATORS[name].label


def lifespans_used(stock: Stock, names: Iterable[str], cite: Citations) -> str:
    """Return the sentence that says which lifespan each of some estimators uses."""
    names = list(names)
    users: dict[str, list[str]] = {}
    for name in names:
        if name != OWN and "tmax" in ESTIMATORS[name].needs:
            users.setdefault(LIFESPANS[longevity_of(stock, name)], []).append(source(name, cite))
    if not users:
        return ""
    if len(names) == 1:
        return f"The longevity in the estimator was {next(iter(users))}."
    uses = (f"{lifespan} for {listed(labels)}" for lifespan, labels in users.items())
    return f"The longevity in the estimators was {listed(uses)}."


def at_estimates(stocks: Stocks, cite: Citations) -> str:
    return paragraph(
        stocks,
        lifespan_at_estimates,
        lambda stock: (
            "The deterministic natural mortality (M) "
            f"{_single(stock, stock.mortality.deterministic, cite)}."
        ),
        lambda stock: lifespans_used(stock, [stock.mortality.deterministic], cite),
    )


def lifespan_at_estimates(stock: Stock) -> str:
    lifespan = (
        "the longest lifespan"
        if stock.lifespan == stock.tmax
        else "a lifespan midway between the observed and the longest lifespan"
    )
    return f"Deterministic results used the point estimates of the inputs and {lifespan}."


def in_draws(stocks: Stocks, cite: Citations) -> str:
    return paragraph(
        stocks,
        partial(_sources, cite=cite),
        lambda stock: lifespans_used(stock, stock.mortality.stochastic, cite),
        partial(_error, cite=cite),
    )


def _single(stock: Stock, name: str, cite: Citations) -> str:
    if name == OWN:
        values = stock.parts["own_m"].values
        if len(values) > 1:
            return "was specified for each age"
        return f"was specified as {next(iter(values.values())).value:g} per year at all ages"
    estimator = ESTIMATORS[name]
    varies = estimator.by_age and stock.growth_model is not None
    ages = "changed with age" if varies else "was the same at all ages"
    return f"{ages} and followed the estimator of {source(name, cite)}"


def _is_own_uncertain(stock: Stock) -> bool:
    return any(value.sd > 0 for value in stock.parts["own_m"].values.values())


def _sources(stock: Stock, cite: Citations) -> str:
    weights, combine = stock.mortality.stochastic, stock.mortality.combine
    start = "The natural mortality (M) of each draw"
    if list(weights) == [OWN] and _is_own_uncertain(stock):
        values = list(stock.parts["own_m"].values.values())
        if len(values) > 1:
            return f"{start} was drawn around the values that were specified for each age."
        return (
            f"{start} was the same at all ages, and was drawn around the specified value of "
            f"{values[0].value:g} per year."
        )
    if len(weights) == 1:
        return f"{start} {_single(stock, next(iter(weights)), cite)}."
    is_equal = len(set(weights.values())) == 1
    sources = listed(
        source(name, cite) + ("" if is_equal else f" (weight {weight:.3g})")
        for name, weight in weights.items()
    )
    if combine == DRAW:
        chance = "equal probability" if is_equal else "a probability equal to its weight"
        rule = f"came from one of {len(weights)} estimators, chosen at random with {chance}"
    elif combine == LOWEST:
        rule = f"at each age was the lowest of {len(weights)} estimators"
    else:
        mean = "mean" if is_equal else "weighted mean"
        rule = f"at each age was the {mean} of {len(weights)} estimators"
    return f"{start} {rule}: {sources}."


def _error(stock: Stock, cite: Citations) -> str:
    names, errors = list(stock.mortality.stochastic), stock.mortality.errors
    if not any(errors.values()):
        return "" if names == [OWN] else "No error of estimation was added to M."
    if len({errors.get(name) for name in names}) == 1:
        size = f"{errors[names[0]]:g}"
    else:
        size = listed(f"{errors.get(name, 0):g} for {source(name, cite)}" for name in names)
    is_combined = len(names) > 1 and stock.mortality.combine != DRAW
    shared = "all ages and estimators" if is_combined else "all ages"
    return (
        f"The M of each draw was multiplied by a lognormal error, with one deviate for {shared}, a "
        f"median of 1 and a log-scale standard deviation of {size}."
    )
