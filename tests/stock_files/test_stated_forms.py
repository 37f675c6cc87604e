"""Labelled covariances, an uncertain steepness and kinds of length, as a file states them."""

import math
from itertools import permutations
from statistics import NormalDist

import numpy as np
import pytest
from pytest import approx

from hammer_cli import run_compare, run_stochastic
from tests.plain import SHARK, Life, length, mature, one, pick, shark
from tests.support import changed

M = 0.11
EXACT = changed(SHARK, mortality={"deterministic": M}, lifespan={"observed": 36, "theoretical": 36})
GROWTH = ("linf", "k", "t0")
SE = np.array([8, 0.01, 0.2])
CORRELATION = np.array([[1, -0.8, -0.3], [-0.8, 1, 0.6], [-0.3, 0.6, 1]])


@pytest.mark.parametrize("order", list(permutations(range(3))), ids=str)
def test_the_draws_follow_a_labelled_covariance_in_any_order(order):
    covariance = CORRELATION * np.outer(SE, SE)
    rows = {GROWTH[i]: [float(covariance[i, j]) for j in order] for i in order}
    result = run_stochastic(changed(EXACT, growth__covariance=rows), n=2000, draws=True)
    (draws,) = result.draws.values()
    drawn = np.array([draws[name] for name in GROWTH])
    # Each tolerance is about four standard errors of 2,000 draws.
    assert drawn.std(axis=1) == approx(SE, rel=0.065)
    assert np.corrcoef(drawn) == approx(CORRELATION, abs=0.085)


@pytest.mark.parametrize(
    ("stated", "normal", "to_normal"),
    [
        ({"value": 0.25, "se": 0.06}, NormalDist(0.25, 0.06), float),
        ({"value": 0.25, "log_sd": 0.25}, NormalDist(math.log(0.25), 0.25), math.log),
    ],
    ids=["normal", "lognormal"],
)
def test_an_uncertain_steepness_is_cut_at_one_fifth(stated, normal, to_normal):
    stock, life, n = changed(EXACT, steepness__h=stated), shark(lambda age: M), 4000
    row = one(run_compare(stock, quantities="r_at_f", f=0.02, n=n, jobs=1).table)
    low, high = normal.cdf(to_normal(0.2)), normal.cdf(to_normal(1))
    for r, level in zip(pick(row), (0.5, 0.025, 0.975), strict=True):
        # The Euler-Lotka equation gives back the steepness that has this growth rate.
        slope = life.r0 / life.moment(0, r + 0.02)
        below = (normal.cdf(to_normal(slope / (4 + slope))) - low) / (high - low)
        assert below == approx(level, abs=4 * math.sqrt(level * (1 - level) / n))


@pytest.mark.parametrize(
    ("weight_kind", "litter_kind"), [("fl", "pcl"), ("fl", "tl"), ("tl", "pcl")]
)
def test_the_litter_uses_its_own_kind_of_length(weight_kind, litter_kind):
    lines = {"tl": (0, 1), "fl": (-2, 0.84), "pcl": (-4, 0.75)}
    stock = changed(
        EXACT,
        growth__length="tl",
        weight__length=weight_kind,
        fecundity__litter=None,
        fecundity__at_length={"intercept": -3, "slope": 0.1, "length": litter_kind},
        conversions=[
            {"to": kind, "from": "tl", "intercept": lines[kind][0], "slope": lines[kind][1]}
            for kind in (weight_kind, litter_kind)
            if kind != "tl"
        ],
    )
    intercept, slope = lines[litter_kind]
    litters = [-3 + 0.1 * (intercept + slope * length(age)) for age in range(37)]
    births = [litter * 0.45 / 2.5 * mature(age - 2) for age, litter in enumerate(litters)]
    row = one(run_stochastic(stock, n=5).table, quantity="r0")
    assert [row["median"], row["deterministic"]] == approx([Life([M] * 37, births).r0] * 2)
