"""Elasticities by finite differences, and variance shares by direct integration."""

import math

import numpy as np
import pytest

import hammer_cli
from tests.plain import VARIED, Life, drawn_shark, limits, one, pick, shark
from tests.support import changed, says


def elasticities(life, a50):
    first, step = math.ceil(a50 + 2), 1e-6

    def slope(ages):
        return (
            Life([life.m[x] - step * (x in ages) for x in life.ages], life.births).r - life.r
        ) / step

    return {
        "fertility": slope([0]),
        "juvenile_survival": slope(range(1, first)),
        "adult_survival": slope(range(first, 99)),
    }


@pytest.fixture(scope="module")
def varied():
    draws = hammer_cli.run_stochastic(VARIED, n=30, draws=True).draws["stock"]
    return hammer_cli.run_sensitivity(VARIED, n=30).tables, list(draws.rows())


def test_elasticities(varied):
    tables, rows = varied
    drawn = [elasticities(drawn_shark(row), row["a50"]) for row in rows]
    for name, estimate in elasticities(shark(), 8.3).items():
        expected = [*limits([each[name] for each in drawn]), estimate]
        row = one(tables["sensitivity"], quantity=name)
        assert pick(row, "median lcl ucl deterministic") == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("name", ["jensen-k", "then-longevity", "peterson-wroblewski"])
def test_rmax_under_each_estimator(varied, name):
    tables, rows = varied
    centre = {"linf": 250, "k": 0.12, "litter": 14, "maturity_a50": 8.3}
    centre["lifespan"] = math.log(100) / 0.12 - 2.2
    *drawn, estimate = (drawn_shark(row | {"estimator": name}).r for row in [*rows, centre])
    row = one(tables["sensitivity_estimators"], estimator=name)
    assert pick(row, "median lcl ucl deterministic") == pytest.approx([*limits(drawn), estimate])


def test_variance_shares_and_their_errors():
    """A female breeds once, at age 4, so R0 = litter/2 exp(-4 M)."""
    stock = {
        "maturity": {"age": 4},
        "fecundity": {"litter": {"min": 2, "max": 30}, "cycle_years": 1, "gestation_months": 0},
        "lifespan": 4,
        "mortality": {"deterministic": {"min": 0.05, "max": 0.9}},
        "steepness": {"alpha": "r0"},
    }
    n, grid = 20_000, (np.arange(80) + 0.5) / 80
    table = hammer_cli.run_sensitivity(stock, n=n).tables["sensitivity_variance"]
    r0 = np.outer(1 + 14 * grid, np.exp(-4 * (0.05 + 0.85 * grid)))
    for quantity, values in (("rmax", np.log(r0) / 4), ("steepness", r0 / (4 + r0))):
        y = np.clip(values, *np.percentile(values, [2.5, 97.5]))
        y = (y - y.mean()) / y.std()
        for group, z in (("litter", y), ("mortality", y.T)):
            row = one(table, quantity=quantity, group=group)
            expected = z.mean(axis=1).var(), z.var(axis=0).mean()
            assert pick(row, "first_order total") == pytest.approx(expected, abs=0.025)
            swaps = z[:, None] - z  # by the new value, the old one and the other input
            squares = (z**2).mean(axis=1) @ (swaps**2).mean(axis=(1, 2)) / 80
            errors = np.sqrt(np.array([squares - expected[0] ** 2, (swaps**2 / 2).var()]) / n)
            assert pick(row, "first_order_se total_se") == pytest.approx(errors, rel=0.06)
        assert pick(one(table, quantity=quantity, group="growth"), "first_order total") == [0, 0]


@pytest.mark.parametrize(
    ("group", "changes"),
    [
        ("growth", {"weight__d": {"min": 3, "max": 3.2}}),
        ("growth", {"growth__linf": "250 (10)"}),
        ("maturity", {"maturity__a50": {"min": 7, "max": 9}}),
        ("litter", {"fecundity__cycle_years": {"min": 2, "max": 3}}),
        ("litter", {"fecundity__at_age": {"intercept": "9 (1)", "slope": 0.2}}),
        ("lifespan", {"lifespan__observed": 14}),
        ("mortality", {"mortality__stochastic": ["jensen-k", "pardo"]}),
    ],
)
def test_each_input_counts_in_its_own_group(group, changes):
    fixed = changed(
        VARIED,
        growth={"linf": 250, "k": 0.12, "t0": -2.2},
        maturity__a50=8.3,
        fecundity__litter=14,
        lifespan={"observed": 20, "theoretical": 20},
        mortality={"stochastic": ["peterson-wroblewski"]},
    )
    tables = hammer_cli.run_sensitivity(changed(fixed, **changes), n=1000).tables
    row = one(tables["sensitivity_variance"], quantity="rmax", group=group)
    assert pick(row, "first_order total") == pytest.approx([1, 1], abs=0.15)


def test_the_share_of_swaps_that_are_impossible():
    """A swap may join one draw's l50 to another's smaller linf."""
    stock = changed(
        VARIED,
        growth={"linf": {"min": 200, "max": 260}, "k": 0.12, "t0": -2.2},
        maturity={"l50": {"min": 180, "max": 240}, "l95": 250},
        mortality={"deterministic": 0.1},
    )
    draws = hammer_cli.run_stochastic(stock, n=2000, draws=True).draws["stock"]
    share = 100 * np.greater_equal.outer(draws["maturity_l50"], draws["linf"]).mean()
    result = hammer_cli.run_sensitivity(stock, n=2000)
    assert any(
        says(result, "variance-approximate", f" {round(share) + gap}%") for gap in (-1, 0, 1)
    )
