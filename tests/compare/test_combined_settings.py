"""Settings that meet in one comparison, against the model in plain loops."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import minimize_scalar

from hammer_cli import run_compare
from tests.plain import SHARK, Life, length, one, root, shark
from tests.support import by, changed

M = 0.11
EXACT = changed(SHARK, mortality={"deterministic": M}, lifespan={"observed": 36, "theoretical": 36})
LIFE = shark(lambda age: M)
WEIGHTS = np.array([5e-6 * length(age) ** 3.1 for age in LIFE.ages])


def numbers_at(f):
    """Return the numbers at age at equilibrium, for one newborn of the unfished stock."""
    fished = LIFE.fished(f, 0)
    return np.array(fished.alive) * (1 - 1 / fished.r0) / (1 - 1 / LIFE.r0)


def biomass_share(numbers):
    return numbers @ WEIGHTS / (numbers_at(0) @ WEIGHTS)


def biomass_share_at_msy():
    def catch(f):
        return numbers_at(f) @ WEIGHTS * f / (M + f) * (1 - math.exp(-M - f))

    best = minimize_scalar(lambda f: -catch(f), bounds=(0, LIFE.r), options={"xatol": 1e-10})
    return biomass_share(numbers_at(best.x))


def years_without_fishing(start, target):
    numbers = numbers_at(root(lambda f: biomass_share(numbers_at(f)) - start, 0, LIFE.r))
    years = 0
    while biomass_share(numbers) < target:
        numbers = np.append(0, numbers[:-1] * math.exp(-M))
        pups = numbers @ LIFE.births
        numbers[0] = pups / (1 + (1 - 1 / LIFE.r0) * pups)
        years += 1
    return years


@pytest.mark.parametrize("h", [0.3, 0.45])
def test_growth_under_fishing_uses_the_stated_steepness(h):
    scale = 4 * h / (1 - h) / LIFE.r0
    expected = Life(LIFE.m, [scale * births for births in LIFE.births]).fished(0.04, 5).r
    stock = changed(EXACT, steepness__h=h, fishery={"selectivity": {"first_age": 5}})
    row = one(run_compare(stock, quantities="r_at_f", f=0.04, n=5, jobs=1).table)
    assert [row["median"], row["deterministic"]] == approx([expected, expected], rel=1e-7)


def test_the_default_target_is_in_biomass_when_the_depletion_is_in_biomass():
    result = run_compare(
        EXACT,
        vary={"fishery.selectivity.first_age": [0, 6]},
        quantities="years",
        depletion=0.1,
        depletion_of="biomass",
        n=5,
        jobs=1,
    )
    target = biomass_share_at_msy()
    assert result.options["target"] == approx(target, rel=1e-5)
    assert result.table["median"][0] == years_without_fishing(0.1, target)


def test_a_varied_value_replaces_the_value_of_a_named_variant():
    stock = changed(
        EXACT, variants={"other": {"fecundity.litter": 30, "mortality.deterministic": 0.08}}
    )
    result = run_compare(stock, vary={"fecundity.litter": [8, 12]}, quantities="rmax", n=5, jobs=1)
    expected = {
        "base, fecundity.litter=8": shark(lambda age: M, litter=8).r,
        "base, fecundity.litter=12": shark(lambda age: M, litter=12).r,
        "other, fecundity.litter=8": shark(lambda age: 0.08, litter=8).r,
        "other, fecundity.litter=12": shark(lambda age: 0.08, litter=12).r,
    }
    assert by(result.table, "variant", "median") == approx(expected, rel=1e-7)
