"""The Monte Carlo: each draw against a plain life table, and each summary against the draws."""

import math

import numpy as np
import pytest
from scipy import stats

import hammer_cli
from hammer_cli.age.sampling import BLOCK
from tests.plain import SHARK, TMAX, VARIED, drawn_shark, limits, one, pick, shark
from tests.support import changed, says


def run(stock, n, **options):
    result = hammer_cli.run_stochastic(stock, n=n, draws=True, all_quantities=True, **options)
    return result, result.draws["stock"]


@pytest.mark.parametrize(("alpha", "solver"), [("r0", "newton"), ("r0-s0", "eig")])
def test_every_quantity_in_each_draw_in_summary_and_at_the_estimates(alpha, solver):
    result, draws = run(changed(VARIED, steepness__alpha=alpha), 60, solver=solver)
    expected = [drawn_shark(row).quantities(alpha) for row in draws.rows()]
    assert list(draws["draw"]) == list(range(1, 61))
    assert draws["a50"] == pytest.approx(draws["maturity_a50"])
    for name, estimate in shark().quantities(alpha).items():
        values, row = [each[name] for each in expected], one(result.table, quantity=name)
        assert draws[name] == pytest.approx(values, rel=1e-7, nan_ok=True), name
        assert pick(row) == pytest.approx(limits(values), rel=1e-7), name
        assert row["deterministic"] == pytest.approx(estimate), name
    assert says(result, "few-draws|60")


def test_the_published_deterministic_inflection_point_uses_ln_r0():
    row = one(run(SHARK, 5, as_published=True)[0].table, quantity="inflection")
    assert row["deterministic"] == pytest.approx(0.633 - 0.187 * math.log(math.log(shark().r0)))


def test_drawn_inputs_have_their_stated_distributions():
    stock = changed(
        VARIED,
        growth__t0={"value": -2.2, "se": 0.2},
        growth__correlation={"linf_k": -0.8, "linf_t0": -0.4, "k_t0": 0.7},
        weight__c={"value": 5e-6, "cv": 0.1},
        maturity={"a": "-8 (0.8)", "b": "0.9 (0.08)", "correlation": -0.9},
        fecundity__cycle_years={"mean": 2.1, "sd": 0.55, "min": 2, "max": 3},
    )
    draws = run(stock, 20_000)[1]  # more than one block
    laws = {
        "linf": stats.norm(250, 8),
        "k": stats.norm(0.12, 0.01),
        "t0": stats.norm(-2.2, 0.2),
        "weight_c": stats.norm(5e-6, 5e-7),
        "maturity_a": stats.norm(-8, 0.8),
        "maturity_b": stats.norm(0.9, 0.08),
        "litter": stats.truncnorm(-1.5, 2.5, 14, 4),
        "cycle_years": stats.truncnorm(-0.1 / 0.55, 0.9 / 0.55, 2.1, 0.55),
        "lifespan": stats.uniform(28, TMAX - 28),
    }
    for name, law in laws.items():
        assert stats.kstest(draws[name], law.cdf).statistic < 0.016, name
        assert np.unique(draws[name]).size == 20_000, name
    expected = np.eye(len(laws))
    for i, j, value in ((0, 1, -0.8), (0, 2, -0.4), (1, 2, 0.7), (4, 5, -0.9)):
        expected[i, j] = expected[j, i] = value
    assert np.corrcoef([draws[name] for name in laws]) == pytest.approx(expected, abs=0.03)
    assert np.allclose(draws["a50"], -draws["maturity_a"] / draws["maturity_b"])
    for name, share in (("jensen-k", 0.25), ("then-longevity", 0.5)):
        assert np.mean(draws["estimator"] == name) == pytest.approx(share, abs=0.015)


@pytest.mark.parametrize("choice", ["observed", "theoretical", "linf95"])
def test_the_longevity_that_a_draw_takes(choice):
    section = {"stochastic": ["hamel-cope"], "longevity": {"hamel-cope": choice}}
    draws = run(changed(VARIED, mortality=section), 20)[1]
    age = {"observed": 28, "theoretical": TMAX, "linf95": math.log(20) / draws["k"] - 2.2}[choice]
    assert draws["m"] == pytest.approx(5.4 / age)


def test_the_count_of_draws_that_do_not_grow():
    stock = changed(SHARK, mortality__deterministic={"min": 0.1, "max": 0.3})
    result, draws = run(stock, 200)
    count = sum(
        shark(lambda _, m=m: m, last=int(w)).r0 <= 1
        for m, w in zip(draws["user_m"], draws["lifespan"], strict=True)
    )
    assert says(result, "draws-cannot-grow", f"{count} of 200")
    assert np.isnan(draws["inflection"]).sum() == count


def test_the_count_of_draws_with_mature_pups():
    result, draws = run(changed(SHARK, maturity__a95={"min": 12, "max": 22}), 400)
    count = np.sum(1 / (1 + 19 ** (8.3 / (draws["maturity_a95"] - 8.3))) > 0.1)
    assert says(result, "mature-newborns", f"{count} of 400")


def test_the_count_of_draws_that_breed_after_their_lifespan():
    result, draws = run(changed(SHARK, maturity={"a50": 28.5, "a95": 31}), 400)
    assert says(result, "draws-breed-late", f"{np.sum(draws['lifespan'] < 31)} of 400")


@pytest.mark.parametrize(
    ("changes", "name", "least"),
    [
        ({"fecundity__litter": "14 (14)"}, "litter", 0),
        ({"maturity": {"a50": "8 (6)", "a95": 60}}, "a50", 2),
        ({"mortality__deterministic": "0.1 (0.1)"}, "user_m", 0),
    ],
)
def test_impossible_draws_are_replaced_and_counted(changes, name, least):
    """Each bound is one SD below the estimate, so 15.9% of draws break it."""
    result, draws = run(changed(SHARK, **changes), 900)
    assert least < draws[name].min() < least + 0.03 * np.median(draws[name])
    assert any(says(result, "draws-impossible", f" {count} of 900") for count in range(105, 182))


def test_each_block_of_draws_has_its_own_random_numbers():
    draws = hammer_cli.run_stochastic(VARIED, n=2 * BLOCK, draws=True).draws["stock"]
    draws["estimator"] = draws["estimator"] == "then-longevity"
    for name in ("estimator", "linf", "maturity_a50", "litter", "lifespan"):
        assert abs(np.corrcoef(draws[name][:BLOCK], draws[name][BLOCK:])[0, 1]) < 0.04, name
