"""The distributions of the draws, their seeds, and the draws that fail."""

import math

import numpy as np
import pytest
from scipy import stats
from scipy.optimize import brentq

from hammer_cli.age.quantities import inflection_of, shape_of
from hammer_cli.analyses.stochastic.run import run_stochastic
from tests.support import DATA_POOR, changed, great, refused, says


def draws_of(document, n=20_000, **options):
    return next(iter(run_stochastic(document, n=n, draws=True, **options).draws.values()))


def test_draws_match_a_plain_loop_over_ages():
    for row in draws_of("great", n=60).rows():

        def length(x, row=row):
            return row["linf"] * (1 - math.exp(-row["k"] * (x - row["t0"])))

        a, b = row["maturity_a"], row["maturity_b"]
        ages = range(int(row["lifespan"]) + 1)
        constant = {
            "jensen-k": 1.5 * row["k"],
            "jensen-maturity": 1.65 / (-a / b),
            "then-growth": 4.118 * row["k"] ** 0.73 * row["linf"] ** -0.33,
            "then-longevity": 4.899 * (-2.06 + math.log(100) / 0.11) ** -0.916,
            "chen-yuan": math.exp(1.46 - 1.01 * math.log(row["lifespan"])),
        }.get(row["estimator"])
        m = [constant or 1.92 * (9.275e-3 * length(x) ** 3.028) ** -0.25 for x in ages]
        births = {
            x: math.exp(-sum(m[:x]))
            * max(0, -67.9565 + 0.3453 * length(x))
            / 4
            / (1 + math.exp(-a - b * (x - 1)))
            for x in ages[1:]
        }
        r = brentq(
            lambda r, f=births: sum(f[x] * math.exp(-r * x) for x in f) - 1, -2, 2, xtol=1e-14
        )
        assert row["rmax"] == pytest.approx(r, abs=1e-11)
        assert row["r0"] == pytest.approx(sum(births.values()))
        assert row["generation_time"] == pytest.approx(
            sum(x * births[x] * math.exp(-r * x) for x in births)
        )
        assert row["m"] == pytest.approx(-math.log(np.exp(-np.array(m)).mean()))


def test_inputs_have_the_distributions_that_the_file_gives():
    draws = draws_of("scalloped-combined")
    correlation = np.corrcoef([draws["linf"], draws["k"], draws["t0"]])
    assert correlation[np.triu_indices(3, 1)] == pytest.approx([-0.95, -0.65, 0.82], abs=0.01)
    litter = stats.truncnorm((7 - 18) / 7.67, (30 - 18) / 7.67, 18, 7.67)
    assert stats.kstest(draws["litter"], litter.cdf).pvalue > 0.01
    assert stats.kstest(draws["linf"], stats.norm(229.2, 5.44).cdf).pvalue > 0.01
    assert stats.kstest(draws["lifespan"], stats.uniform(29.5, 21.696).cdf).pvalue > 0.01
    assert draws["a50"].min() >= 11.979 / 0.744 / 4


def test_a_narrowly_truncated_normal():
    litter = {"mean": 4, "sd": 5, "min": 3, "max": 10}
    draws = draws_of(changed(DATA_POOR, fecundity__litter=litter))
    assert stats.kstest(draws["litter"], stats.truncnorm(-0.2, 1.2, 4, 5).cdf).pvalue > 0.01


def test_results_depend_on_values_n_and_seed_alone():
    alone = run_stochastic("great", n=40_000, jobs=1).table
    together = run_stochastic(["smooth", "great"], n=40_000, jobs=2).table
    renamed = run_stochastic(great(name="Other"), n=40_000).table
    assert together.where(stock="great") == alone
    assert renamed["median"] == alone["median"]
    assert run_stochastic("great", n=40_000, seed=1).table["median"] != alone["median"]


def test_weights_survive_redraws_of_an_estimator_that_can_go_negative():
    document = changed(
        DATA_POOR,
        maturity={"age": {"min": 18, "max": 27}},
        mortality={"stochastic": {"rikhter-efanov": 3, "hamel-cope": 1}},
    )
    result = run_stochastic(document, n=20_000, draws=True)
    draws = result.draws["stock"]
    chosen = draws["estimator"] == "rikhter-efanov"
    assert chosen.mean() == pytest.approx(0.75, abs=0.01)
    assert draws["m"].min() > 0
    assert draws["a50"][chosen].max() < 23.9 < draws["a50"][~chosen].max()
    assert says(result, "draws-impossible")


def test_where_most_draws_fail_the_input_is_named():
    maturity = {"a50": {"min": 1, "max": 19}, "a95": {"value": 10.01, "se": 40}}
    with refused("most-draws-impossible|maturity.a95"):
        run_stochastic(great(maturity=maturity, growth__t0={"value": -0.1, "se": 0.12}), n=5)


def test_draws_with_no_pups_are_counted():
    result = run_stochastic(
        changed(DATA_POOR, maturity={"age": {"min": 40, "max": 70}}), draws=True
    )
    draws = result.draws["stock"]
    np.testing.assert_array_equal(np.isnan(draws["rmax"]), draws["a50"] >= 61)
    assert says(result, "draws-without-pups", f" {np.isnan(draws['rmax']).sum():,} of 10,000")


def test_draws_with_no_pups_keep_their_rank_in_steepness_and_in_spr():
    document = changed(DATA_POOR, maturity={"age": {"min": 40, "max": 70}})
    table = run_stochastic(document, n=1001).table
    (h,), (spr,) = (table.where(quantity=name)["median"] for name in ("steepness", "spr_mer"))
    assert spr == pytest.approx(math.sqrt((1 - h) / (4 * h)))


def test_a_stated_range_of_maturity_is_drawn_whole():
    assert draws_of(changed(DATA_POOR, maturity={"age": {"min": 2, "max": 20}}))["a50"].min() < 2.05


def test_with_nothing_uncertain_the_limits_equal_the_estimate():
    result = run_stochastic(DATA_POOR)
    for row in result.table.rows():
        assert row["lcl"] == row["median"] == row["ucl"] == pytest.approx(row["deterministic"])
    assert says(result, "no-uncertainty")


def test_a_users_own_m_keeps_its_uncertainty():
    draws = draws_of(great(mortality={"deterministic": "0.15 (0.02)"}))
    assert (draws["m"].mean(), draws["m"].std()) == pytest.approx((0.15, 0.02), rel=0.02)


def test_steepness_can_count_first_year_survival_once():
    draws = draws_of(great(steepness={"alpha": "r0"}), n=10)
    np.testing.assert_allclose(draws["steepness"], draws["r0"] / (4 + draws["r0"]))


def test_shape_inverts_the_inflection_point():
    inflection = np.array([0.5, 1 / math.e, 0.479, 1e-6, 0.9999, 0.0, 1.0, np.nan])
    shape = shape_of(inflection)
    assert shape[:3] == pytest.approx([2, 1, 1.794], abs=5e-4)
    assert inflection_of(shape[:5]) == pytest.approx(inflection[:5])
    assert np.isnan(shape[5:]).all()
