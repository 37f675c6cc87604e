"""The error of estimators of M, viable draws, steepness, the ogive's tail, and their warnings."""

import math
import re
from pathlib import Path

import numpy as np
import pytest
import yaml
from hypothesis import given
from scipy import stats
from scipy.optimize import brentq

from hammer_cli import InputError, load, run_fishing, run_priors, run_sensitivity, run_stochastic
from hammer_cli.inputs.locate import bundled_files
from tests.support import (
    CASES,
    DATA_POOR,
    by,
    changed,
    codes,
    great,
    refused,
    says,
    stock_documents,
    text_of,
    warned,
)

STOCKS = CASES / "stocks"
TWO = changed(DATA_POOR, mortality={"deterministic": 0.08, "stochastic": ["hamel-cope", "user"]})


def draws_of(document, n=20_000, **options):
    return next(iter(run_stochastic(document, n=n, draws=True, **options).draws.values()))


@pytest.mark.parametrize(
    ("error", "expected"),
    [(0.31, (0.31, 0)), ({"user": 0.2}, (0, 0.2)), ({"hamel-cope": 0.5, "user": 0.1}, (0.5, 0.1))],
)
def test_the_error_makes_each_source_lognormal_about_its_value(error, expected):
    draws = draws_of(changed(TWO, mortality__error=error))
    for name, m, sd in zip(("hamel-cope", "user"), (5.4 / 60, 0.08), expected, strict=True):
        logs = np.log(draws["m"][draws["estimator"] == name] / m)
        assert stats.kstest(logs / sd, "norm").pvalue > 0.01 if sd else np.abs(logs).max() < 1e-12


def test_one_error_multiplies_m_at_every_age_and_leaves_the_other_draws_alone():
    base = great(mortality={"stochastic": "peterson-wroblewski"})
    plain, scaled = draws_of(base, 50), draws_of(changed(base, mortality__error=0.31), 50)
    np.testing.assert_array_equal(plain["linf"], scaled["linf"])
    factor = np.exp(0.31 * scaled["m_error_z"])
    np.testing.assert_allclose(np.log(scaled["s0"]), np.log(plain["s0"]) * factor)
    np.testing.assert_array_equal(
        draws_of(changed(base, mortality__error=0), 50)["r0"], plain["r0"]
    )


@pytest.mark.parametrize(
    ("stock", "viable", "expected"),
    [
        ("great", False, (0.155, -0.008, 0.232)),
        ("great", True, (0.157, 0.030, 0.233)),
        ("scalloped-combined", False, (0.102, -0.029, 0.196)),
        ("scalloped-combined", True, (0.105, 0.015, 0.199)),
    ],
)
def test_rmax_with_the_error_is_that_of_an_independent_calculation(stock, viable, expected):
    model = load(stock, ["mortality.error=0.31", f"mortality.viable={viable}"])
    row = next(run_stochastic(model, n=100_000).table.rows())
    assert (row["median"], row["lcl"], row["ucl"]) == pytest.approx(expected, abs=0.004)


def test_viable_draws_are_the_others_given_that_they_grow_estimator_included():
    document = changed(TWO, mortality__deterministic={"min": 0.1, "max": 0.25})
    free = draws_of(document, 40_000, seed=1)
    grows = free["r0"] > 1
    result = run_stochastic(changed(document, mortality__viable=True), n=20_000, draws=True)
    draws = result.draws["stock"]
    assert draws["r0"].min() > 1
    own = [
        np.mean(estimator == "user") for estimator in (draws["estimator"], free["estimator"][grows])
    ]
    assert own[0] == pytest.approx(own[1], abs=0.015)
    (share,) = re.findall(r"([\d,]+) of", text_of(result, "draws-conditioned"))
    assert int(share.replace(",", "")) / result.options["n"] == pytest.approx(
        1 - grows.mean(), abs=0.015
    )


def test_where_most_draws_cannot_grow_viable_stops():
    document = changed(DATA_POOR, mortality={"deterministic": "0.17 (0.02)", "viable": True})
    with refused("most-cannot-grow|lifespan"):
        run_fishing(document, n=10)


def test_the_error_is_its_own_source_of_variance_and_the_shares_ignore_viable():
    document = changed(DATA_POOR, mortality={"stochastic": "hamel-cope", "error": 0.4})
    free, viable = (
        run_sensitivity(changed(document, mortality__viable=v), n=4000) for v in (False, True)
    )
    shares = by(free.tables["sensitivity_variance"].where(quantity="rmax"), "group", "total")
    assert (shares["mortality_error"], shares["mortality"]) == pytest.approx((1, 0), abs=0.06)
    for name in ("sensitivity_variance", "sensitivity_estimators"):
        assert viable.tables[name] == free.tables[name]
    assert says(viable, "viable-ignored")


def test_priors_and_exports_say_when_the_error_is_left_out_and_carry_every_warning():
    plain = run_priors(great(weight__c=9.275e-3), targets=["jabba", "ss3"], n=2000)
    assert says(plain, "no-mortality-error|--set mortality.error=0.31")
    carried = {"weight-unit", "no-mortality-error"}
    assert carried <= set(codes(plain))
    for text in plain.exports.values():
        text = " ".join(text.replace("\n#", "").split())
        for part in (
            "--set mortality.error=0.31",
            *(notice.message for notice in plain.log if notice.code in carried),
            "method cortes",
        ):
            assert part in text
    full = run_priors(great(mortality__error=0.31), targets="spict", n=2000)
    assert "no-mortality-error" not in codes(full) + codes(run_priors(DATA_POOR, n=10))
    assert "error of log SD 0.31" in " ".join(
        full.exports["stock-spict.R"].replace("\n#", "").split()
    )


def test_stock_synthesis_text_says_where_each_line_goes():
    one, two = (
        run_priors("great", targets="ss3", sexes=n, n=1000).exports["great-ss3.txt"] for n in (1, 2)
    )
    assert (one.count("# Where:"), two.count("# Where:")) == (2, 3)
    assert ("--sexes" in one, "--sexes" in two) == (True, False)


def test_steepness_counts_first_year_survival_once():
    path = STOCKS / "low-pup-survival.yaml"
    found = by(run_stochastic(path, n=10).table, "quantity", "deterministic")
    assert (found["rmax"], found["steepness"]) == pytest.approx((0.139, 0.452), abs=5e-4)
    age = np.arange(6, 21)
    births = 15 * np.exp(-2.5 - 0.25 * (age - 4))
    f_mer = brentq(lambda f: births @ np.exp(-f * age) - math.sqrt(births.sum()), 0, 1)
    assert run_fishing(path, n=10).table["deterministic"][1] == pytest.approx(f_mer)


@pytest.mark.slow
def test_the_papers_steepness_says_so_and_gives_the_other_value(hammer):
    once = "great --set steepness.alpha=r0 --n 1000 --format csv"
    h, f_mer = hammer(f"stochastic {once}").rows[4], hammer(f"fishing {once}").rows[1]
    for line, value in (
        ("stochastic great", f"{float(h['median']):.2f}"),
        ("priors great", f"{float(h['median']):.2f}"),
        ("priors great --for ss3", f"{float(h['median']):.2f}"),
        ("fishing great", f"{float(f_mer['median']):.3f}"),
    ):
        shown = " ".join(hammer(f"{line} --n 1000").out.replace("\n#", "").split())
        assert re.search(rf"corrected median \w+ is {value}", shown)


@pytest.mark.slow
@given(stock_documents())
def test_steepness_passes_a_fifth_where_rmax_is_positive_and_f_mer_is_below_f_crash(document):
    try:
        draws = draws_of(document, 40)
    except InputError as error:
        assert "most draws are impossible" in str(error)
        return
    np.testing.assert_array_equal(draws["steepness"] > 0.2, draws["rmax"] > 0)
    crash, mer = run_fishing(document, n=41).table.rows()
    for name in ("median", "lcl", "ucl", "deterministic"):
        assert 0 < mer[name] < crash[name] or not crash[name] > 0


def test_a_missing_correlation_of_a_and_b_is_inferred_and_a_stated_zero_stands():
    for stated, expected in ((None, -20 / math.sqrt(400 + math.pi**2 / 3)), (0, 0)):
        maturity = {"a": "-20 (1)", "b": "2 (0.1)"} | ({} if stated is None else {"correlation": 0})
        result = run_stochastic(great(maturity=maturity), draws=True)
        draws = result.draws["stock"]
        found = np.corrcoef(draws["maturity_a"], draws["maturity_b"])[0, 1]
        assert found == pytest.approx(expected, abs=0.03 if stated == 0 else 5e-4)
        assert (says(result, "correlation-assumed|-0.996")) == (stated is None)


def test_the_tail_of_an_ogive_earns_both_figures_and_check_gives_a_form_without_it(hammer):
    result = run_stochastic("smooth", n=20_000, draws=True)
    draws = result.draws["smooth"]
    limits = [
        np.quantile(r, 0.975)
        for r in (draws["rmax"][draws["maturity_a"] < -math.log(99)], draws["rmax"])
    ]
    assert says(result, "maturity-tail|{:.3f} to {:.3f}".format(*limits))
    (line,) = [
        line for line in hammer("check smooth").out.splitlines() if line.startswith("maturity:")
    ]
    pasted = load("smooth", [line.replace(": ", "=", 1)])
    assert not says(run_stochastic(pasted), "maturity-tail")


def test_the_pasted_ogive_has_the_spread_of_the_draws_where_errors_are_small(hammer):
    document = great(maturity={"a": "-20 (0.4)", "b": "2 (0.04)", "correlation": -0.95})
    Path("s.yaml").write_text(yaml.safe_dump(document))
    pasted = yaml.safe_load(hammer("check s.yaml").out.splitlines()[-1])["maturity"]
    draws = draws_of(document)
    ages = [(k - draws["maturity_a"]) / draws["maturity_b"] for k in (0, math.log(19))]
    for name, drawn in zip(("a50", "a95"), ages, strict=True):
        stated = tuple(map(float, re.findall(r"[\d.]+", pasted[name])))
        assert stated == pytest.approx((drawn.mean(), drawn.std()), rel=0.02)
    assert pasted["correlation"] == pytest.approx(np.corrcoef(ages)[0, 1], abs=0.01)


def test_a_knife_edge_between_birthdays_is_shared():
    table = run_sensitivity(STOCKS / "knife-edge.yaml", n=1).tables["life_table"]
    assert table["mature"][:4] == pytest.approx([0, 0, 0.9, 1])
    assert table["fecundity"][:5] == pytest.approx([0, 0, 0, 2.7, 3])


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("slow-growth", "long-theoretical-lifespan|111|2.8|lifespan.theoretical"),
        ("small-mm-g", "length-unit|{length: mm}"),
        ("grams", "weight-unit"),
        ("survival", "mortality-is-survival|0.78|0.248"),
    ],
)
def test_a_legal_but_unlikely_file_earns_its_warning(name, message):
    stock = load(STOCKS / f"{name}.yaml")
    assert len(warned(stock)) == 1 and says(stock, message)


def test_sound_files_earn_no_warning(tmp_path):
    (tmp_path / "old.yaml").write_text(
        yaml.safe_dump(changed(DATA_POOR, lifespan=150, mortality__deterministic=0.15))
    )
    for path in (STOCKS / "small-cm.yaml", tmp_path / "old.yaml", *bundled_files()):
        assert set(warned(load(path))) <= {"matures-near-linf"}
    assert warned(load(STOCKS / "slow-growth.yaml", "lifespan.theoretical=45")) == []


def test_opposite_signs_and_a_stock_that_cannot_replace_itself_name_the_estimators():
    document = changed(DATA_POOR, mortality={"deterministic": 0.2, "stochastic": "hamel-cope"})
    result = run_stochastic(document, n=1000)
    assert says(result, "rmax-signs-differ|hamel-cope|user")
    assert says(result, "r0-below-one|your own M") and not says(result, "r0-below-one|hamel-cope")


def test_as_published_draws_match_a_plain_loop():
    for row in draws_of("great", 120, as_published=True).rows():
        k, t0, a, b = (row[name] for name in ("k", "t0", "maturity_a", "maturity_b"))
        w, tmax, x = row["lifespan"], t0 + math.log(100) / k, np.arange(row["lifespan"] + 1)
        assert w == round(w)
        assert min(35, tmax) - 0.5 <= w <= max(35, tmax) + 0.5
        length = row["linf"] * (1 - np.exp(-k * (x - t0)))
        now, lagged = (np.round(1 / (1 + np.exp(-a - b * (x - lag))), 2) for lag in (0, 1))
        m = (
            np.ones(x.size)
            * {
                "jensen-k": 1.5 * k,
                "jensen-maturity": 1.65 / (1 + next((age for age in x if now[int(age)] > 0.5), 0)),
                "then-growth": 4.118 * k**0.73 * row["linf"] ** -0.33,
                "then-longevity": 4.899 * tmax**-0.916,
                "chen-yuan": math.exp(1.46 - 1.01 * math.log(w)),
                "peterson-wroblewski": 1.92 * (9.275e-3 * length**3.028) ** -0.25,
            }[row["estimator"]]
        )
        births, r = (-67.9565 + 0.3453 * length) / 4 * lagged, row["rmax"]
        assert np.sum(np.exp(-np.cumsum(m)[:-1] - r * x[1:]) * births[1:]) == pytest.approx(1)
        own = (np.exp(-m * x) * births)[:-1]
        assert row["r0"] == pytest.approx(own.sum())
        assert row["generation_time"] == pytest.approx(np.sum(x[:-1] * own * np.exp(-r * x[:-1])))
        assert row["alpha_hat"] == pytest.approx(own.sum() * math.exp(-m[0]))


def test_as_published_has_the_same_roots_by_eigenvalues():
    newton, eig = (
        draws_of("great", 100, as_published=True, solver=s)["rmax"] for s in ("newton", "eig")
    )
    np.testing.assert_allclose(newton, eig, atol=1e-9)
