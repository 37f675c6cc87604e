"""Growth curves, and weight at length."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from hammer_cli.age.fishery import LENGTH
from hammer_cli.age.stock import Stock, Values, age_column
from hammer_cli.core.arrays import Array

VON_BERTALANFFY = "von-bertalanffy"
CURVE_NAMES = {VON_BERTALANFFY: "von Bertalanffy", "gompertz": "Gompertz", "logistic": "logistic"}
"""The name of each curve in a sentence."""


class Form(NamedTuple):
    """The shape of a curve, L/Linf = share(u) with u = exp(-k (x - t0)), and its inverse."""

    share: Callable[[Array], Array]
    inverse: Callable[[Array], Array]


MODELS = {
    VON_BERTALANFFY: Form(lambda u: 1 - u, lambda share: 1 - share),
    "gompertz": Form(lambda u: np.exp(-u), lambda share: -np.log(share)),
    "logistic": Form(lambda u: 1 / (1 + u), lambda share: 1 / share - 1),
}


class Curve:
    """Length at age, for each draw."""

    def __init__(self, model: str, values: Values) -> None:
        self.form = MODELS[model]
        self.linf, self.k = values["linf"], values["k"]
        if "l0" in values:
            self.t0 = np.log(self.form.inverse(values["l0"] / self.linf)) / self.k
        else:
            self.t0 = values["t0"]

    def length(self, age: Array | float) -> Array:
        with np.errstate(over="ignore"):
            return self.linf * self.form.share(np.exp(self.k * (self.t0 - age)))

    def age_at_share(self, share: Array | float) -> Array:
        """Return the age at which this proportion of Linf is reached."""
        return self.t0 - np.log(self.form.inverse(np.asarray(share))) / self.k


def curve_of(model: str | None, values: Values) -> Curve:
    assert model is not None, "the reader refuses a stock that needs a curve and has none"
    return Curve(model, values)


def kilograms(stock: Stock, values: Values, length: Array) -> Array:
    """Return the weight in kg at a length of the growth curve's kind."""
    with np.errstate(all="ignore"):  # twice as fast as a power
        log_length = np.log(stock.weight_length.of(length))
        return values["weight_c"] * np.exp(values["weight_d"] * log_length)


def at_birthdays(stock: Stock, by: str) -> Array:
    """Return each age, or the length at each age, according to what a selectivity depends on."""
    age = age_column(stock.oldest_age)
    return curve_of(stock.growth_model, stock.estimates()).length(age) if by == LENGTH else age
