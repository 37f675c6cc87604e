"""The solvers of rmax, against each other and against closed forms."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq

from hammer_cli.age.solvers import euler_lotka
from hammer_cli.age.solvers.base import limited_life_rate, unlimited_life_rate
from hammer_cli.analyses.deterministic.run import run_deterministic
from hammer_cli.analyses.stochastic.run import run_stochastic
from hammer_cli.errors import InputError
from tests.support import DATA_POOR, by, changed, great, says, shared_json, stock_documents


def rmax(document):
    return by(run_deterministic(document).table, "method", "rmax")


@pytest.mark.slow
@given(stock_documents())
def test_euler_lotka_and_leslie_agree(document):
    found = rmax(document)
    assert found["euler-lotka"] == pytest.approx(found["leslie"], abs=1e-9)


@pytest.mark.slow
@given(stock_documents())
def test_both_stochastic_solvers_agree_and_nothing_is_infinite(document):
    try:
        newton, eig = (
            run_stochastic(document, n=12, solver=s, draws=True) for s in ("newton", "eig")
        )
    except InputError as error:
        assert "most draws are impossible" in str(error)
        return
    draws = newton.draws["stock"]
    np.testing.assert_allclose(draws["rmax"], eig.draws["stock"]["rmax"], rtol=0, atol=1e-9)
    assert not any(np.isinf(column).any() for column in draws.values() if column.dtype == float)
    np.testing.assert_array_equal(np.isnan(draws["rmax"]), draws["r0"] == 0)


def test_solvers_agree_where_maturity_is_so_late_that_sums_overflow():
    late = great(maturity={"a50": {"min": 30, "max": 110}, "a95": 111}, fecundity__at_length=None)
    steep = great(maturity={"a": {"value": -400, "se": 120}, "b": 9})
    for document in (late, steep):
        newton, eig = (
            run_stochastic(document, n=300, solver=solver, draws=True).draws["stock"]["rmax"]
            for solver in ("newton", "eig")
        )
        assert np.nanmin(newton) < -0.5
        np.testing.assert_allclose(newton, eig, rtol=0, atol=1e-9)


@pytest.mark.parametrize("age", [1, 7, 400])
@pytest.mark.parametrize("births", [1e-310, 1e-40, 0.3, 1.0, 1e30])
def test_one_breeding_age_has_a_closed_form(age, births):
    maternity = np.zeros((501, 1))
    maternity[age] = births
    r = euler_lotka.growth_rate(maternity)
    assert r[0] == pytest.approx(math.log(births) / age, abs=1e-11)
    assert euler_lotka.mean_parent_age(maternity, r)[0] == pytest.approx(age)


@pytest.mark.slow
@given(st.floats(0.1, 60), st.floats(0.01, 2), st.floats(1e-4, 500))
def test_unlimited_life_rate_solves_its_equation(age, m, recruits):
    (r,) = unlimited_life_rate(*(np.array([x]) for x in (age, m, recruits)))
    left = math.exp(r * age) - math.exp(-m) * math.exp(r * (age - 1))
    assert left == pytest.approx(recruits, rel=1e-7)


def test_eberhardt_skips_its_false_root_for_a_collapsing_stock():
    age, m, recruits, last = 10, 0.1, 0.002, 20
    (r,) = limited_life_rate(np.array([10.0]), np.array([m]), np.array([recruits]), last)

    def lotka(r):
        return sum(recruits * math.exp(-m * (x - age) - r * x) for x in range(age, last + 1)) - 1

    assert r < -m
    assert r == pytest.approx(brentq(lotka, -2, 2, xtol=1e-14), abs=1e-11)


def test_eberhardt_is_euler_lotka_for_a_knife_edge_and_constant_m():
    found = rmax(DATA_POOR)
    assert found["eberhardt"] == pytest.approx(found["euler-lotka"], abs=1e-12)


@pytest.mark.slow
@given(stock_documents(), st.floats(0.02, 0.8), st.floats(1.05, 2))
def test_rmax_falls_with_mortality_and_rises_with_litter(document, m, factor):
    def at(m, litter):
        edited = changed(document, mortality={"deterministic": m}, fecundity__litter=litter)
        return rmax(edited)["euler-lotka"]

    assert at(m * factor, 10) == pytest.approx(at(m, 10) - m * (factor - 1), abs=1e-9)
    assert at(m, 10 * factor) > at(m, 10)


def test_mollets_white_shark():
    (case,) = shared_json("cases/mollet_life_table.json")["cases"]
    document = {
        "maturity": {"age": case["alpha"]},
        "fecundity": {"litter": 2 * case["m"], "cycle_years": 1, "gestation_months": 0},
        "lifespan": case["omega"],
        "mortality": {"deterministic": -math.log(0.01) / case["omega"]},
    }
    found = by(
        run_stochastic(document, n=1, all_quantities=True).table, "quantity", "deterministic"
    )
    names = {"lambda": "lambda", "r": "rmax", "R0": "r0", "Abar": "generation_time"}
    names |= {"T": "generation_time_r0", "mu1": "generation_time_cohort"}
    for theirs, ours in names.items():
        printed = case["published"][theirs]
        assert found[ours] == pytest.approx(float(printed), abs=10 ** -len(printed.split(".")[1]))


def test_methods_that_lack_an_input_are_skipped_with_the_reason():
    result = run_deterministic(great(fecundity__litter=None))
    found = by(result.table, "method", "rmax")
    assert [name for name in found if math.isnan(found[name])] == ["eberhardt", "skalski", "pardo"]
    assert found["mean"] == pytest.approx((found["au"] + found["dim"] + found["leslie"]) / 3)
    assert says(result, "method-skipped")
    assert says(result, "mean-incomplete")


def test_breeding_after_the_last_age_skips_the_methods_that_need_adults():
    result = run_deterministic(great(maturity={"a50": 38.5, "a95": 45}))
    solved = [row["method"] for row in result.table.rows() if not math.isnan(row["rmax"])]
    assert solved == ["au", "euler-lotka", "leslie", "mean"]
