"""The methods for natural mortality, and the rule for draws that cannot grow."""

import math
import re
from pathlib import Path

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from pytest import approx

from benchmarks.shark_coverage import outcome, stock_of
from hammer_cli import (
    InputError,
    from_dict,
    load,
    run_deterministic,
    run_mortality,
    run_msy,
    run_priors,
    run_stochastic,
)
from hammer_cli.analyses.check.run import run_check
from tests.plain import one, pick
from tests.support import by, changed, refused, says, shared_rows, stock_documents, text_of, warned

STOCKS = Path(__file__).parents[1] / "cases" / "stocks"
ELASMOBRANCH = "mortality.method=elasmobranch"


def case(name, *settings):
    return load(name if name in ("silky", "great") else STOCKS / f"{name}.yaml", settings)


def euler_lotka(stock):
    return run_deterministic(stock, methods="euler-lotka").table["rmax"][0]


@pytest.mark.parametrize(
    ("name", "lifespan", "cannot_grow", "rmax", "steepness", "deterministic"),
    [
        ("no-growth", (21, 42), 0.116, (0.082, 0.008, 0.143), 0.487, 0.0778),
        ("small-coastal", (14, 14), 0.133, (0.133, 0.012, 0.253), 0.358, 0.1187),
        ("slow", (30, 39.4), 0.104, (0.063, 0.006, 0.114), 0.466, 0.0585),
        ("lifespan", (27, 36.1), 0.024, (0.116, 0.024, 0.175), 0.571, 0.1152),
        ("silky", (28, 38.6), 0.150, (0.061, 0.005, 0.121), 0.458, 0.0563),
    ],
)
def test_the_reference_stocks(name, lifespan, cannot_grow, rmax, steepness, deterministic):
    stock = case(name, ELASMOBRANCH)
    result = run_stochastic(stock, n=50_000, draws=True)
    row, drawn = one(result.table, quantity="rmax"), result.draws[name]["lifespan"]
    assert pick(row) == approx(rmax, abs=0.002)
    assert row["deterministic"] == approx(deterministic, abs=5e-5)
    assert row["p_cannot_grow"] == approx(cannot_grow, abs=0.005)
    assert one(result.table, quantity="steepness")["median"] == approx(steepness, abs=0.01)
    assert (drawn.min(), drawn.max()) == approx(lifespan, abs=0.06)
    assert run_mortality(stock).table["m"][0] == approx(4.0286 * 2 / sum(lifespan), rel=2e-3)


def test_a_change_of_method_removes_the_estimators_and_keeps_own_mortality():
    switched = case("great", "mortality.error=0.2", ELASMOBRANCH)
    assert switched.to_dict()["mortality"] == {"method": "elasmobranch", "error": 0.2}
    assert run_stochastic(case("great", ELASMOBRANCH)).table["median"][0] == approx(
        0.194, abs=0.003
    )
    assert case("great", "mortality.method=cortes").mortality == case("great").mortality
    assert run_mortality(case("fixed", ELASMOBRANCH)).table["m"][0] == approx(0.13)


def test_a_file_with_no_method_gets_one_notice_with_the_other_methods_result():
    result = run_stochastic(case("no-growth"))
    assert warned(result) == ["no-method"] and says(result, "no-method|0.08|method: elasmobranch")
    assert not says(run_stochastic("great", n=1000), "no-method")
    assert says(run_stochastic(case("no-growth", ELASMOBRANCH)), "lifespan-doubled")


def test_a_refusal_names_remedies_that_work():
    short = ["lifespan.observed=14", "mortality.viable=true"]
    with refused("most-cannot-grow") as caught:
        run_stochastic(case("no-growth", *short))
    remedies = re.findall(r"`--set ([^`]+)`", text_of(caught.value, "most-cannot-grow"))
    assert remedies
    for remedy in remedies:
        stock = case("no-growth", *short, *remedy.split(" --set "))
        assert run_stochastic(stock, seed=3).table["median"][0] > 0


def test_few_real_live_bearers_are_refused():
    rows = [row for row in shared_rows("cases/life-histories.csv") if row["eggs"] == "False"]
    outcomes = [outcome(stock_of(row, "elasmobranch")) for row in rows]
    assert len(rows) == 102 and sum(each.rmax is None for each in outcomes) <= 16
    assert all(all(each.remedies) for each in outcomes)


def test_a_marginal_stock_is_described_by_its_growing_draws():
    table = run_msy(case("many-cannot-grow")).table
    medians = by(table, "quantity", "median")
    assert (medians["f_msy"], medians["f_crash"]) == approx((0.024, 0.051), abs=0.001)
    assert table["p_cannot_grow"][0] == approx(0.38, abs=0.01)


def test_only_a_lognormal_with_a_far_too_long_tail_is_fitted_by_moments():
    row = one(run_priors("silky").table, quantity="rmax", distribution="lognormal")
    assert pick(row, "location scale") == approx([0.054, 0.49], rel=0.01)
    for name in ("scalloped-combined", "scalloped-gom", "scalloped-atl", "great", "smooth"):
        assert "For rmax" not in text_of(run_priors(name), "prior-by-moments")


def test_maturity_near_linf_earns_a_warning():
    assert says(run_check(case("late-length-maturity")), "matures-near-linf")


@pytest.mark.slow
def test_the_method_and_the_lifespan_stand_under_the_table(hammer):
    for command in ("deterministic", "stochastic", "priors", "sensitivity", "fishing", "msy"):
        draws = "" if command == "deterministic" else "--n 100"
        shown = " ".join(hammer(f"{command} silky {draws}").out.split())
        assert "method elasmobranch" in shown
        assert ("28 to 38.6 years" if draws else "33.3 years") in shown


@pytest.mark.slow
@given(stock_documents())
def test_a_finite_f_msy_is_below_f_crash(document):
    try:
        table = run_msy(document, n=41).table
    except InputError:
        assume(False)
    for column in ("median", "lcl", "ucl", "deterministic"):
        values = by(table, "quantity", column)
        assert not (math.isfinite(values["f_msy"]) and values["f_msy"] >= values["f_crash"])


@pytest.mark.slow
@given(stock_documents(), st.floats(0.01, 30), st.booleans())
def test_rmax_never_falls_as_the_observed_lifespan_rises(document, extra, has_growth):
    document = changed(document, mortality={"method": "elasmobranch"})
    if not has_growth and "l50" not in document["maturity"]:
        document = changed(document, growth=None, weight=None)
    observed = document["lifespan"]["observed"]
    try:
        short, long = (
            euler_lotka(from_dict(changed(document, lifespan=age)))
            for age in (observed, observed + extra)
        )
    except InputError:
        assume(False)
    assert long >= short - 1e-12
