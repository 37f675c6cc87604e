"""Natural mortality at age, from a stock's traits and the estimators."""

from __future__ import annotations

import functools
from collections.abc import Iterator, Mapping

import numpy as np

from hammer_cli.age.growth import VON_BERTALANFFY, curve_of, kilograms
from hammer_cli.age.maturity import maturing, median_age
from hammer_cli.age.stock import (
    CORTES,
    ELASMOBRANCH,
    LOWEST,
    MEAN,
    OWN,
    Stock,
    Values,
    age_column,
    take,
)
from hammer_cli.core.arrays import Array
from hammer_cli.core.estimators import ESTIMATORS, Formula
from hammer_cli.errors import problem
from hammer_cli.notices import Notice

CORTES_ESTIMATORS = (
    "jensen-k",
    "jensen-maturity",
    "then-growth",
    "then-longevity",
    "chen-yuan",
    "peterson-wroblewski",
)
USUAL_ERROR = 0.31
"""The log SD that Hamel and Cope (2022) measured for an estimator from longevity."""
# Each method is a set of defaults for a stock file's `mortality` section.
MORTALITY_METHODS: dict[str, Mapping[str, object]] = {
    CORTES: {
        "deterministic": "dureuil",
        "stochastic": CORTES_ESTIMATORS,
        "error": 0,
        "viable": False,
    },
    ELASMOBRANCH: {
        "deterministic": "dureuil-survivorship",
        "stochastic": ("dureuil-survivorship",),
        "error": USUAL_ERROR,
        "viable": True,
    },
}
LONGEVITIES = ("drawn", "observed", "theoretical", "linf95")


def label_of(name: str) -> str:
    """Return the words for a source of natural mortality."""
    return "Your own M" if name == OWN else ESTIMATORS[name].label


def longevity_of(stock: Stock, name: str) -> str:
    return stock.mortality.longevity.get(name, ESTIMATORS[name].longevity)


def missing_input(stock: Stock, name: str) -> str | None:
    """Return what an estimator needs that the stock does not have, or None if it applies."""
    if name == OWN:
        return None if "own_m" in stock.parts else "a number or list in mortality.deterministic"
    needs = set(ESTIMATORS[name].needs)
    longevity = longevity_of(stock, name) if "tmax" in needs else None
    if needs & {"k", "t0"} and stock.growth_model != VON_BERTALANFFY:
        return "a von Bertalanffy growth curve"
    if stock.growth_model is None and (needs & {"length", "grams"} or longevity == "linf95"):
        return "a growth curve"
    if needs & {"grams", "exponent"} and "weight" not in stock.parts:
        return "a length-weight relation"
    if "a50" in needs and maturing(stock) not in stock.parts:
        return "an age at maturity"
    if longevity == "observed" and stock.observed_lifespan is None:
        return "an observed lifespan"
    return None


def estimator_problem(stock: Stock, name: str, last_age: int) -> Notice | None:
    """Return the error of an estimator that gives no M for some age up to the last, or None."""
    if missing := missing_input(stock, name):
        return problem(
            "",
            "estimator-lacks-input",
            f"The estimator {name} needs {missing}.",
            "Add that input to the file, or choose another estimator.",
        )
    failed = np.flatnonzero(np.isnan(rate_at_estimates(stock, name, last_age)))
    if failed.size == 0:
        return None
    where = f"at age {failed[0]}" if ESTIMATORS[name].by_age else "for this life history"
    return problem(
        "",
        "estimator-fails",
        f"The estimator {name} gives a negative or infinite M {where}.",
        "Use another estimator for this stock.",
    )


def rate(stock: Stock, name: str, values: Values, age: Array) -> Array:
    """Return M from one source, with NaN where it is impossible.

    The result is by draw, or ages by draws if M changes with age.
    """
    if name in (MEAN, LOWEST):
        weights = stock.mortality.stochastic
        rates = [rate(stock, each, values, age) for each in weights]
        if name == LOWEST:
            return functools.reduce(np.minimum, rates)
        return functools.reduce(np.add, map(np.multiply, rates, weights.values()))
    if name == OWN:
        listed = np.array([values[key] for key in stock.parts["own_m"].values])
        mortality = listed[np.minimum(age[:, 0], len(listed) - 1).astype(int)]
    else:
        estimator = ESTIMATORS[name]
        wanted = estimator.needs + (estimator.optional if stock.growth_model else ())
        mortality = estimator(
            **{trait: _trait(stock, name, trait, values, age) for trait in wanted}
        )
    error = stock.mortality.errors.get(name)
    return mortality * np.exp(error * values["m_error_z"]) if error else mortality


def rate_at_estimates(stock: Stock, name: str, last_age: int) -> Array:
    """Return M at ages 0 to the last, for the point estimates."""
    age = age_column(last_age)
    return np.broadcast_to(rate(stock, name, stock.estimates(), age), age.shape)[:, 0]


def by_estimator(stock: Stock, values: Values) -> Iterator[tuple[str, Array, Values]]:
    """Yield each source of M with the rows and values of its draws.

    The point estimates use the deterministic source.
    """
    if "estimator" not in values:
        yield stock.mortality.deterministic, np.arange(values["lifespan"].size), values
        return
    for number, name in enumerate(stock.mortality.sources):
        rows = np.flatnonzero(values["estimator"] == number)
        if rows.size:
            yield name, rows, take(values, rows)


def _trait(stock: Stock, name: str, trait: str, values: Values, age: Array) -> Array | Formula:
    """Return one trait of each draw for an estimator.

    The values may give the estimator its own a50.
    """
    if trait == "age":
        return age
    if trait == "a50":
        return values[f"{name} a50"] if f"{name} a50" in values else median_age(stock, values)
    if trait == "exponent":
        return values["weight_d"]
    if trait == "tmax":
        return _longevity(stock, longevity_of(stock, name), values)
    curve = curve_of(stock.growth_model, values)
    if trait == "curve":
        return curve.length
    if trait == "length":
        return curve.length(age)
    if trait == "grams":
        return 1000 * kilograms(stock, values, curve.length(age))
    return {"k": curve.k, "t0": curve.t0, "linf": curve.linf}[trait]


def _longevity(stock: Stock, choice: str, values: Values) -> Array:
    if choice == "drawn":
        return values["lifespan"]
    if choice == "linf95":
        return curve_of(stock.growth_model, values).age_at_share(0.95)
    if (name := "tmax" if choice == "theoretical" else "observed_lifespan") in values:
        return values[name]
    fixed = stock.tmax if choice == "theoretical" else stock.observed_lifespan
    return np.full(values["lifespan"].size, fixed)
