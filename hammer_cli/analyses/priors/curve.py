"""The parameter of a file's own stock-recruit curve, as Stock Synthesis gets it."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from hammer_cli.age.priors import FEWEST, STEEPNESS, FittedPrior
from hammer_cli.age.recruitment import BETA, ZFRAC, H
from hammer_cli.age.stock import Stock
from hammer_cli.analyses.draws import MonteCarlo
from hammer_cli.analyses.stated_recruitment import impossible_steepness, stated_curve
from hammer_cli.core.arrays import Array

STATED_H = "stated_h"
BOUNDS = {STATED_H: STEEPNESS, ZFRAC: (0.0, 1.0)}
"""The range of each parameter, and so of its beta prior."""


class ProportionBeta(FittedPrior):
    """A beta distribution from 0 to 1, which is a beta for steepness on another scale."""

    @property
    def _stretched(self) -> FittedPrior:
        low, high = STEEPNESS
        return FittedPrior("beta", low + (high - low) * self.location, (high - low) * self.scale)

    @property
    def beta_shapes(self) -> tuple[float, float]:
        return self._stretched.beta_shapes

    def quantile(self, level: float) -> float:
        low, high = STEEPNESS
        return (self._stretched.quantile(level) - low) / (high - low)

    def cumulative(self, x: Array) -> Array:
        low, high = STEEPNESS
        return self._stretched.cumulative(low + (high - low) * x)


def has_survival_curve(stock: Stock) -> bool:
    return BETA in stock.parts


def derives_zfrac(stock: Stock) -> bool:
    """Return whether the zfrac of a survival curve follows from the file's h."""
    return has_survival_curve(stock) and H in stock.parts["steepness"].values


def is_uncertain(stock: Stock) -> bool:
    """Return whether the exported h or zfrac of a file varies between draws."""
    return stock.states_recruitment and stock.parts["steepness"].varies and not derives_zfrac(stock)


def betas_of(stocks: Sequence[Stock]) -> set[float | None]:
    """Return the different estimates of beta. A Beverton-Holt curve has None."""
    return {curve.beta if (curve := stated_curve(stock)) else None for stock in stocks}


def stated_draws(
    run: MonteCarlo, stocks: Sequence[Stock], life_table_h: Sequence[Array]
) -> dict[str, Array]:
    """Return the draws of h or zfrac, if some stocks state one kind of curve and it varies."""
    if not any(stock.states_recruitment for stock in stocks) or len(betas_of(stocks)) > 1:
        return {}
    if any(derives_zfrac(stock) and impossible_steepness(stock) for stock in stocks):
        return {}
    draws = np.concatenate(
        [_draws_of(run, stock, own) for stock, own in zip(stocks, life_table_h, strict=True)]
    )
    if not (any(map(is_uncertain, stocks)) or np.ptp(draws) != 0):
        return {}
    return {ZFRAC if has_survival_curve(stocks[0]) else STATED_H: draws}


def _draws_of(run: MonteCarlo, stock: Stock, life_table_h: Array) -> Array:
    if not (curve := stated_curve(stock)):
        return life_table_h
    if not is_uncertain(stock):
        return np.full(run.request.n, curve.h if curve.zfrac is None else curve.zfrac)
    (name,) = stock.parts["steepness"].values
    return run.simulate(stock, lambda draws: {name: draws.values[name]}).columns[name]


def fit_stated(name: str, draws: Array) -> tuple[FittedPrior, int]:
    """Return the beta with the mean and SD of the draws, and how many lie below its range.

    Stock Synthesis states a beta by these two numbers, so the export keeps the file's own values.
    A likelihood would also have to leave out a variant whose value is exactly 1.
    """
    inside = draws[draws > BOUNDS[name][0]]
    mean, sd = (inside.mean(), inside.std()) if inside.size >= FEWEST else (math.nan, math.nan)
    form = ProportionBeta if name == ZFRAC else FittedPrior
    return form("beta", float(mean), float(sd)), draws.size - inside.size
