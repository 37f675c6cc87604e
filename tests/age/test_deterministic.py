"""The seven rmax methods and their mean, each by bisection on its published equation."""

from math import ceil, exp, log

import pytest

import hammer_cli
from tests.plain import SHARK, root, shark
from tests.support import by, changed, warned


def methods(a50, litter, z_ratio=1.5, fecundity_ratio=1.25):
    life, alpha, w = shark(a50=a50, litter=litter), a50 + 2, 36
    recruits = litter * 0.45 / 2.5 * life.alive[round(alpha)]
    adult = sum(life.m[ceil(alpha) :]) / (w + 1 - ceil(alpha))
    overall = -log(sum(exp(-m) for m in life.m) / (w + 1))
    q = (1 - exp(-z_ratio * overall)) / (1 - exp(-z_ratio * overall * (w - a50 + 1)))

    def solve(age, m, births, last=1e12):
        def excess(r):
            left = exp(r * age) - exp(-m) * exp(r * (age - 1))
            return left - births * (1 - exp(-(m + r) * (last - age + 1)))

        return root(excess, 1e-6 - m)

    return {
        "eberhardt": solve(alpha, adult, recruits, w),
        "skalski": solve(alpha, adult, recruits),
        "au": 2 * solve(a50, overall, fecundity_ratio * q, w),
        "dim": root(lambda r: r * (alpha + exp(-adult) / (exp(r) - exp(-adult))) - 1, 0),
        "euler-lotka": life.r,
        "pardo": solve(a50, overall, recruits),
    }


@pytest.mark.parametrize(
    ("a50", "litter", "au"),
    [(8.3, 14, {}), (8.7, 30, {"z_ratio": 2, "fecundity_ratio": 1.1}), (8.3, 2, {})],
)
def test_every_method_and_the_mean(a50, litter, au):
    stock = changed(SHARK, maturity__a50=a50, fecundity__litter=litter) | ({"au": au} if au else {})
    expected = methods(a50, litter, **au)
    expected |= {"mean": sum(expected.values()) / 6, "leslie": expected["euler-lotka"]}
    result = hammer_cli.run_deterministic(stock)
    found = by(result.table, "method", "rmax")
    assert {name: found[name] for name in expected} == pytest.approx(expected, abs=1e-9)
    assert ("no-method" in warned(result)) == (expected["euler-lotka"] <= 0)
    alone = hammer_cli.run_deterministic(stock, methods="mean").table["rmax"]
    assert alone == pytest.approx([expected["mean"]])


def test_the_mean_is_of_the_methods_that_apply():
    stock = changed(SHARK, fecundity__litter=None, fecundity__at_age={"intercept": 14, "slope": 0})
    expected = methods(8.3, 14)
    found = by(hammer_cli.run_deterministic(stock).table, "method", "rmax")
    assert found["mean"] == pytest.approx(
        (expected["au"] + expected["dim"] + expected["euler-lotka"]) / 3
    )


def test_breeding_once_in_the_last_year_has_a_closed_form():
    stock = {
        "maturity": {"age": 5},
        "fecundity": {"litter": 12, "cycle_years": 1, "gestation_months": 12},
        "lifespan": 6,
        "mortality": {"deterministic": 0.2},
    }
    found = by(hammer_cli.run_deterministic(stock).table, "method", "rmax")
    for name in ("eberhardt", "euler-lotka", "leslie"):
        assert found[name] == pytest.approx(log(6) / 6 - 0.2)
