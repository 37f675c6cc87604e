"""What `--as-published` runs: the script of Gómez García et al., errors included.

Stages are numbered from 0: neonate; juvenile, subadult and adult male; juvenile, subadult,
pregnant and resting female.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from hammer_cli.core.arrays import Z_95, Array, stream
from hammer_cli.core.matrices import dominant_eigenvalue, eigensystem
from hammer_cli.core.roots import geometric_sum
from hammer_cli.notices import warning
from hammer_cli.stage import renewal
from hammer_cli.stage.life_cycle import BOTH, FEMALE, MALE, LifeCycle, StageRates
from hammer_cli.stage.observed import Slope, regression
from hammer_cli.stage.sampling import prior_scores, rates_at

NOTICE = warning(
    "--as-published",
    "as-published-stage",
    "This run repeats the script of Gómez García et al., which differs from the model in their "
    "article.",
    to_type="--verbose lists the differences. To manage a stock, remove --as-published.",
)
DIFFERENCES = (
    "In the published script, females mature at age 3, the matrix creates animals, neonate "
    "survival is applied twice, and males can breed without females. The trend filter accepts "
    "collapsed populations, and each scenario uses new, independent draws."
)
SEXES = (BOTH, MALE, MALE, MALE, FEMALE, FEMALE, FEMALE, FEMALE)
NEXT: tuple[set[int], ...] = ({1, 4}, {2}, {3}, set(), {5}, {6}, {7}, {6})
SURVEYED = [2, 3, 5, 6, 7]
FITTED_YEARS = np.arange(5, 37)
NEAR_STABLE = (0.975, 1.025)

Entries = dict[tuple[int, int], Array]


def script_problem(cycle: LifeCycle) -> str | None:
    """Return a sentence that says why the script cannot run this life cycle, or None if it can."""
    stages = cycle.stages
    same = (
        [(s.sex, set(s.next)) for s in stages] == list(zip(SEXES, NEXT, strict=True))
        and [s.breeds for s in stages] == [0, 0, 0, 1, 0, 0, 1, 0]
        and all(stages[i].years == 1 for i in (0, 1, 4, 6, 7))
        and math.isfinite(stages[3].years)
        and dict(cycle.newborn) == {0: 1}
    )
    if not same:
        return (
            "The authors' script applies only to the article's eight stages, which `hammer "
            "stocks scalloped-etp` lists."
        )
    if cycle.two_sex:
        return "The authors' script has its own birth function, so it cannot use births.two_sex."
    if cycle.trend is None or not all(s.initial for s in stages):
        return "The authors' script needs a trend, and an initial number above 0 in every stage."
    return None


def entries(cycle: LifeCycle, rates: StageRates, fixed_run: bool = False) -> Entries:
    """Return the script's matrix."""
    log_s = -(rates.m + rates.f)
    s, female = np.exp(log_s), cycle.female_fraction
    # Its subadult stages last a year too long, and its transitions assume lambda = 1.
    years = {2: cycle.stages[2].years + 1, 3: cycle.stages[3].years, 5: cycle.stages[5].years + 1}
    g = {i: s[i] ** (t - 1) / geometric_sum(log_s[i], t) for i, t in years.items()}
    stay = {i: np.maximum(s[i] - g[i], 0) if fixed_run else s[i] * (1 - g[i]) for i in years}
    males, females = (cycle.stages[i].initial or 0 for i in (3, 6))
    return {
        # Each sex is weighted by its own share of the initial breeders, for ever.
        (0, 3): rates.litter * s[3] * males / (males + females),
        (0, 6): rates.litter * s[6] ** 2 * females / (males + females),
        (1, 0): (1 - female) * s[0] ** 2,
        (4, 0): female * s[0] ** 2,
        (2, 1): s[1],
        (2, 2): stay[2],
        (3, 2): s[2] * g[2],
        (3, 3): stay[3],
        # The females' growth entries are each taken from the stage before.
        (5, 4): s[0] ** 2,
        (5, 5): stay[5],
        (6, 5): s[4],
        (6, 7): s[6],
        (7, 6): s[7],
    }


def dense(matrix: Entries) -> Array:
    stack = np.zeros((matrix[0, 3].size, 8, 8))
    for (to, source), values in matrix.items():
        stack[:, to, source] = values
    return stack


def growth(matrix: Entries) -> Array:
    """Return lambda, the dominant eigenvalue."""

    def offspring(r: Array, draws: Array) -> Array:
        discount = np.exp(-r)
        flows = {key: values[draws] * discount for key, values in matrix.items()}
        male, female = flows.pop((0, 3)), flows.pop((0, 6))
        numbers = renewal.arrivals(range(8), {0: 1.0}, flows)
        return male * numbers[3] + female * numbers[6]

    return np.exp(renewal.solve(offspring, matrix[0, 3].size))


def _step(matrix: Entries, numbers: Array) -> Array:
    later = np.zeros_like(numbers)
    for (to, source), values in matrix.items():
        later[to] += values * numbers[source]
    return later


def _initial(cycle: LifeCycle, draws: int) -> Array:
    return np.outer([stage.initial or 0 for stage in cycle.stages], np.ones(draws))


def simulated_index(cycle: LifeCycle, matrix: Entries) -> Array:
    """Return the number in the surveyed stages relative to year 0, by year and draw."""
    numbers, index = _initial(cycle, matrix[0, 3].size), []
    for _ in range(FITTED_YEARS[-1] + 1):
        index.append(numbers[SURVEYED].sum(axis=0))
        numbers = _step(matrix, numbers)
    return np.array(index) / index[0]


def simulated_slope(cycle: LifeCycle, matrix: Entries) -> tuple[Array, Array]:
    """Return the slope of the simulated index in years 5 to 36, and its SE."""
    return regression(FITTED_YEARS * 1.0, simulated_index(cycle, matrix)[FITTED_YEARS] - 1)


class Filtered(NamedTuple):
    rates: StageRates
    growth: Array
    accepted: Array


def filter_draws(cycle: LifeCycle, observed: Slope, n: int, seed: int) -> Filtered:
    """Return draws from untruncated priors, kept if their slope does not differ significantly."""
    rates = rates_at(cycle, prior_scores(cycle, n, stream(seed, 0)), truncate=False)
    matrix = entries(cycle, rates)
    slope, se = simulated_slope(cycle, matrix)
    accepted = np.abs(slope - observed.value) < Z_95 * np.hypot(se, observed.se)
    return Filtered(rates, growth(matrix), accepted)


def scenario_rates(
    cycle: LifeCycle, kept: StageRates, multipliers: Array, n: int, seed: int
) -> StageRates:
    """Return new normal draws about the accepted means.

    A cut in F shrinks its SD; a rise leaves it.
    """
    scores = prior_scores(cycle, n, stream(seed, 2))
    m_mean, f_mean = (values.mean(axis=1, keepdims=True) for values in kept[:2])
    m_sd, f_sd = (values.std(axis=1, ddof=1, keepdims=True) for values in kept[:2])
    c = multipliers[:, None]
    f = c * f_mean + np.minimum(c, 1) * f_sd * scores[8:16]
    return StageRates(m_mean + m_sd * scores[:8], f, rates_at(cycle, scores).litter)


def elasticities(cycle: LifeCycle, rates: StageRates) -> dict[str, Array]:
    """Return the elasticities to the matrix entries by source stage, and to the survival rates."""
    matrix = entries(cycle, rates)
    by_entry = eigensystem(dense(matrix)).elasticity.transpose(1, 2, 0)
    staying, breeding = by_entry[np.arange(8), np.arange(8)], by_entry[0]
    to_rate, step = np.zeros_like(staying), 1e-7
    for i in range(8):
        moved = entries(cycle, rates._replace(m=rates.m - step * np.eye(8)[:, i, None]))
        to_rate[i] = sum(by_entry[key] * np.log(moved[key] / matrix[key]) for key in matrix) / step
    growing = by_entry.sum(axis=0) - staying - breeding
    return {
        "survival": staying,
        "growth": growing,
        "reproduction": breeding,
        "survival_rate": to_rate,
    }


def fixed_run(cycle: LifeCycle, rates: StageRates) -> tuple[float, Array]:
    """Return lambda, and numbers by year and stage.

    These runs take s - g, not s(1 - g), as staying.
    """
    matrix, numbers = entries(cycle, rates, fixed_run=True), [_initial(cycle, 1)]
    with np.errstate(over="ignore", invalid="ignore"):
        for _ in range(cycle.projection_years):
            numbers.append(_step(matrix, numbers[-1]))
    return float(dominant_eigenvalue(dense(matrix))[0]), np.array(numbers)[:, :, 0]
