"""F_crash, F_MER and r under fishing, by bisection on a plain fished life table."""

import math

import numpy as np
import pytest

import hammer_cli
from tests.plain import SHARK, VARIED, drawn_shark, limits, one, pick, root, shark
from tests.support import changed, says

ALL = "median lcl ucl deterministic"


def reference_point(life, name, alpha, first, last):
    target = 1 if name == "f_crash" else life.r0 * life.quantities(alpha)["spr_mer"]
    years = np.cumsum([0] + [first <= x <= last for x in life.ages])[:-1]

    def excess(f):
        return np.exp(-f * years) @ life.net - target

    return 0 if excess(0) <= 0 else math.inf if excess(50) > 0 else root(excess, 0, 50)


@pytest.mark.parametrize(("alpha", "first", "last"), [("r0", 0, None), ("r0-s0", 3, 7)])
def test_all_three_tables(alpha, first, last):
    stock, end = changed(VARIED, steepness__alpha=alpha), last or math.inf
    tables = hammer_cli.run_fishing(stock, n=25, first_age=first, last_age=last).tables
    growing = changed(stock, mortality__viable=True)
    draws = hammer_cli.run_stochastic(growing, n=25, draws=True).draws["stock"]
    lives = [*map(drawn_shark, draws.rows()), shark()]
    for name in ("f_crash", "f_mer"):
        for table, age in (("fishing", first), ("fishing_by_age", 1), ("fishing_by_age", 6)):
            *drawn, estimate = (reference_point(life, name, alpha, age, end) for life in lives)
            row = one(tables[table], quantity=name, first_age=age)
            assert pick(row, ALL) == pytest.approx([*limits(drawn), estimate])
            assert pick(row, "last_age p_unreachable p_zero") == [last, 0, drawn.count(0) / 25]
    ages = tables["fishing_by_age"].where(quantity="f_mer")["first_age"]
    assert ages == list(range(8 if last else 13))  # to a year past first breeding, at 10.3
    curve = list(tables["fishing_curve"].rows())
    for row in curve[::4]:
        *drawn, estimate = (life.fished(row["f"], first, end).r for life in lives)
        assert pick(row, ALL) == pytest.approx([*limits(drawn), estimate])
        assert row["first_age"] == first
    crash = one(tables["fishing"], quantity="f_crash")["median"]
    assert curve[0]["f"] == 0
    assert 1.4 * crash < curve[-1]["f"] < 2.8 * crash


def test_the_proportions_of_draws_that_cannot_grow_or_that_no_fishing_can_crash():
    stock = changed(SHARK, mortality__deterministic={"min": 0.05, "max": 0.3})
    growing = changed(stock, mortality__viable=True)
    result = hammer_cli.run_fishing(stock, n=80, first_age=12)
    lives = [
        shark(lambda _, row=row: row["user_m"], last=int(row["lifespan"]))
        for row in hammer_cli.run_stochastic(growing, n=80, draws=True).draws["stock"].rows()
    ]
    unreachable = np.mean([sum(life.net[:13]) >= 1 for life in lives])
    row = one(result.table, quantity="f_crash")
    assert pick(row, "p_unreachable p_zero") == [unreachable, 0]
    every = hammer_cli.run_stochastic(stock, n=80, draws=True).draws["stock"]
    assert row["p_cannot_grow"] == np.mean(every["rmax"] <= 0)
    assert math.isnan(row["ucl"])
    assert says(result, "f-unbounded|F_crash", f"{unreachable:.1%}")
