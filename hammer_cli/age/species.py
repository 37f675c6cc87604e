"""The rmax of species of which little is known (Pardo et al. 2016, and its supplement)."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from hammer_cli.age.fecundity import daughters
from hammer_cli.age.solvers.base import unlimited_life_rate
from hammer_cli.core.arrays import Array, stream
from hammer_cli.core.distributions import Uniform
from hammer_cli.core.estimators import ESTIMATORS

TRAITS = ("age_maturity", "max_age", "litter", "interval", "m", "survival_to_maturity", "alpha_hat")
# The estimators that a species table has the inputs for, and the columns that hold them.
COLUMN_OF = {"a50": "age_maturity", "tmax": "max_age"}
MORTALITIES = [
    name
    for name, estimator in ESTIMATORS.items()
    if set(estimator.needs) <= set(COLUMN_OF) and estimator.longevity != "linf95"
]

Traits = Mapping[str, Array]
"""Every trait, with one element for each species or draw, and NaN where it is not given."""


class Productivity(NamedTuple):
    m_used: Array
    rmax: Array
    rmax_no_juvenile_mortality: Array
    """The rmax of the earlier equation (García et al. 2008), in which every pup matures."""
    daughters_per_year: Array
    survival_to_maturity: Array
    alpha_hat: Array


def mortality_of(traits: Traits, name: str) -> Array:
    """Return a row's own M where it has one, else the estimator's; NaN where that gives none."""
    estimator = ESTIMATORS[name]
    estimate = estimator(**{need: traits[COLUMN_OF[need]] for need in estimator.needs})
    return _given_or(traits["m"], estimate)


def productivity(traits: Traits, mortality: str) -> Productivity:
    age, m = traits["age_maturity"], mortality_of(traits, mortality)
    with np.errstate(all="ignore"):
        survival = _given_or(traits["survival_to_maturity"], np.exp(-m * age))
        dying = -np.expm1(-m)
        b = daughters(traits["litter"], 0.5, traits["interval"])
        b = _given_or(b, traits["alpha_hat"] * dying / survival)
        corrected = unlimited_life_rate(age, m, survival * b)
        earlier = unlimited_life_rate(age, m, b)
        return Productivity(m, corrected, earlier, b, survival, survival * b / dying)


def draw_traits(
    low: Mapping[str, float], high: Mapping[str, float], mortality: str, n: int, seed: int
) -> tuple[Traits, int] | None:
    """Return uniform draws for one species, and how many were drawn again.

    The result is None if most draws are impossible. Every species has the same streams, so its
    results do not depend on the rest of the table.
    """
    streams = {name: stream(seed, i) for i, name in enumerate(TRAITS) if low[name] < high[name]}
    traits = {name: np.full(n, low[name]) for name in TRAITS}
    left, redrawn = np.arange(n), 0
    for _ in range(200):
        for name, rng in streams.items():
            traits[name][left] = Uniform(low[name], high[name]).draw(rng, left.size)
        tried = {name: column[left] for name, column in traits.items()}
        dies_young = tried["max_age"] < tried["age_maturity"]
        left = left[dies_young | np.isnan(mortality_of(tried, mortality))]
        redrawn = redrawn or left.size
        if left.size == 0:
            return traits, redrawn
        if redrawn > max(n / 2, 50):
            break
    return None


def _given_or(given: Array, default: Array) -> Array:
    return np.where(np.isnan(given), default, given)
