"""Stock files as papers state them: each form against its plain twin or a closed form."""

import json
import math
from pathlib import Path

import jsonschema
import numpy as np
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from scipy.optimize import brentq

import hammer_cli as hammer
from hammer_cli import from_dict
from tests.support import DATA_POOR, ROOT, by, changed, refused, says

BASE = {
    "growth": {"linf": 200, "k": 0.15, "l0": 50},
    "weight": {"c": 5e-6, "d": 3.1},
    "maturity": {"a50": 7, "a95": 10},
    "fecundity": {"litter": 10, "cycle_years": 2, "gestation_months": 11},
    "lifespan": {"observed": 30, "theoretical": 30},
    "mortality": {"deterministic": 0.12},
}
AGES = np.arange(31)
LENGTH = 200 - 150 * np.exp(-0.15 * AGES)
CONVERSION = [{"to": "tl", "from": "pcl", "intercept": 2, "slope": 1.3}]


def ages_of(document):
    return hammer.run_sensitivity(document, n=1).tables["life_table"]


def estimates(document):
    table = hammer.run_stochastic(document, n=1, all_quantities=True).table
    return by(table, "quantity", "deterministic")


def draws_of(document, n=4000, **options):
    return hammer.run_stochastic(document, n=n, draws=True, **options).draws["stock"]


def results(document, n=200):
    table = hammer.run_stochastic(document, n=n).table
    summary = [value for name in ("median", "lcl", "ucl", "deterministic") for value in table[name]]
    return summary + hammer.run_deterministic(document).table["rmax"]


@pytest.mark.slow
@given(st.integers(0, 10**6), st.sampled_from(["linear", "power", "exponential"]))
def test_one_life_history_gives_the_same_results_in_any_units_and_kind_of_length(seed, model):
    uniform = np.random.default_rng(seed).uniform
    linf, k, d, i, s = (
        uniform(80, 400),
        uniform(0.1, 0.4),
        uniform(2.8, 3.2),
        uniform(-3, 3),
        uniform(1.1, 1.4),
    )

    def noisy(value, factor=1.0):
        return {"value": value * factor, "se": 0.01 * value * factor}

    def stated(cm, kg, maturity_in, conversion):
        """Growth is in tl. The weight and the litter are in pcl = (tl - i)/s."""
        shift, scale = (i, s) if maturity_in == "pcl" else (0, 1)
        l50, l95 = (
            {"value": (x * linf - shift) / scale / cm, "se": 1 / scale / cm} for x in (0.7, 0.85)
        )
        litter = {
            "linear": {"intercept": -2, "slope": noisy(20 / linf, cm)},
            "power": {"model": model, "a": noisy(20 / linf**2, cm**2), "b": 2},
            "exponential": {"model": model, "a": 2, "b": noisy(2 / linf, cm)},
        }[model]
        lines = {
            "there": {"to": "tl", "from": "pcl", "intercept": i / cm, "slope": s},
            "back": {"to": "pcl", "from": "tl", "intercept": -i / s / cm, "slope": 1 / s},
        }
        c = 6e-6 * cm**d / kg
        return {
            "units": {
                "length": {0.1: "mm", 1: "cm", 100: "m"}[cm],
                "weight": "kg" if kg == 1 else "g",
            },
            "conversions": [lines[conversion]],
            "growth": {
                "length": "tl",
                "linf": noisy(linf, 1 / cm),
                "k": noisy(k),
                "l0": noisy(linf / 4, 1 / cm),
            },
            "weight": {"length": "pcl", "d": d} | ({"c": c} if kg == 1 else {"ln_c": math.log(c)}),
            "maturity": {"length": maturity_in, "l50": l50, "l95": l95},
            "fecundity": {
                "litter": 9,
                "at_length": litter | {"length": "pcl"},
                "gestation_months": 9,
            }
            | ({"cycle_years": 2} if kg == 1 else {"share_pregnant": "50%"}),
            "lifespan": 3 / k,
        }

    plain = results(stated(1, 1, "tl", "there"), 50)
    for form in ((0.1, 0.001, "pcl", "back"), (100, 1, "pcl", "there")):
        assert results(stated(*form), 50) == pytest.approx(plain, rel=1e-9, nan_ok=True)


@pytest.mark.slow
@given(st.floats(3, 15), st.floats(0.5, 5), st.floats(0.05, 0.4), st.sampled_from([0, 11, 20]))
def test_tables_by_age_match_their_curves(a50, width, m, months):
    line = {"intercept": -3, "slope": 0.08}
    curves = changed(BASE, maturity={"a50": a50, "a95": a50 + width}, mortality__deterministic=m)
    curves = changed(curves, fecundity__at_length=line, fecundity__gestation_months=months)
    shares = 1 / (1 + 19 ** ((a50 - AGES) / width))
    tables = changed(
        curves,
        maturity={"by_age": shares},
        fecundity__at_length=None,
        fecundity__by_age=0.08 * LENGTH - 3,
    )
    before_birth = shares[0] * 10 if months == 20 else 0  # the curve goes on below age 0
    assert estimates(tables)["rmax"] == pytest.approx(
        estimates(curves)["rmax"], abs=1e-9 + before_birth
    )


def test_relations_in_another_kind_of_length_by_hand():
    document = changed(BASE, growth__length="tl", weight__length="pcl", conversions=CONVERSION)
    pcl = (LENGTH - 2) / 1.3
    assert ages_of(document)["weight"] == pytest.approx(5e-6 * pcl**3.1)
    chained = [
        {"to": "tl", "from": "fl", "intercept": 2, "slope": 1.04},
        {"to": "pcl", "from": "fl", "slope": 0.8},
    ]
    assert ages_of(changed(document, conversions=chained))["weight"] == pytest.approx(
        5e-6 * pcl**3.1
    )
    for model, litter in (("power", 0.5 * pcl**0.02), ("exponential", 0.5 * np.exp(0.02 * pcl))):
        relation = {"model": model, "a": 0.5, "b": 0.02, "length": "pcl"}
        table = ages_of(changed(document, fecundity__at_length=relation, maturity={"age": 1}))
        assert table["fecundity"][2:] == pytest.approx(litter[2:] / 4)


def test_an_uncertain_exponent_acts_on_the_files_own_unit():
    weight = {"c": 4e-6, "d": "3 (0.01)"}
    growth = {"linf": 2000, "k": 0.15, "l0": 500}
    draws = draws_of(
        changed(BASE, units={"length": "mm", "weight": "g"}, growth=growth, weight=weight), 20
    )
    kg = draws["weight_c"] * 100 ** draws["weight_d"]
    np.testing.assert_allclose(kg, 4e-9 * 1000 ** draws["weight_d"])


def test_a_lone_a50_or_l50_and_the_middle_of_a_table():
    for maturity in ({"a50": 5.3}, {"l50": 200 - 150 * math.exp(-0.15 * 5.3)}):
        assert ages_of(changed(BASE, maturity=maturity))["mature"][4:7] == pytest.approx(
            [0, 0.2, 1]
        )
    table = changed(BASE, maturity={"by_age": [0, 0, 0.2, 0.7, 1]})
    assert hammer.run_mortality(table, estimators="jensen-maturity").table["m"][0] == pytest.approx(
        1.65 / 2.6
    )
    assert ages_of(table)["mature"][3:6] == pytest.approx([0.7, 1, 1])


def test_maternity_gives_the_births_with_no_lag_and_maturity_gives_m():
    both = changed(BASE, maternity={"a50": 9, "a95": 11}, fecundity__gestation_months=None)
    assert ages_of(both)["fecundity"][1:] == pytest.approx(2.5 / (1 + 19 ** ((9 - AGES[1:]) / 2)))
    for document, a50 in ((both, 7), (changed(both, maturity=None), 9)):
        assert (
            hammer.run_mortality(document, estimators="jensen-maturity").table["m"][0] == 1.65 / a50
        )
    lagged = changed(BASE, maturity={"a50": 8, "a95": 10})
    found, expected = (
        hammer.run_deterministic(d, methods="skalski,dim,leslie").table for d in (both, lagged)
    )
    assert found["rmax"] == pytest.approx(expected["rmax"])


def test_each_draw_has_its_own_gestation():
    draws = draws_of(changed(BASE, fecundity__gestation_months={"min": 9, "max": 18}), 200)
    short, long = (
        estimates(changed(BASE, fecundity__gestation_months=m))["rmax"] for m in (12, 13)
    )
    np.testing.assert_allclose(
        draws["rmax"], np.where(draws["gestation_months"] <= 12, short, long)
    )


@pytest.mark.parametrize("m", [0.01, 0.12, 0.6])
def test_a_plus_group_has_the_closed_form_of_an_unlimited_life(m):
    document = changed(DATA_POOR, lifespan={"observed": 17, "theoretical": 22, "plus_group": True})
    document = changed(document, mortality__deterministic=m)
    r = brentq(lambda r: 1.5 * math.exp(-15 * (m + r)) + math.expm1(-m - r), -m, 1, xtol=1e-15)
    found = estimates(document)
    assert found["rmax"] == pytest.approx(r, abs=1e-12)
    assert found["r0"] == pytest.approx(1.5 * math.exp(-15 * m) / -math.expm1(-m))
    assert found["generation_time"] == pytest.approx(15 + 1 / math.expm1(m + r))
    assert found["generation_time_cohort"] == pytest.approx(15 + 1 / math.expm1(m))
    assert found["m"] == pytest.approx(m)
    rates = hammer.run_deterministic(document, methods="eberhardt,skalski,leslie,pardo").table
    assert rates["rmax"] == pytest.approx([r] * 4, abs=1e-9)
    for options in ({}, {"solver": "eig"}, {"as_published": True}):
        np.testing.assert_allclose(draws_of(document, 20, **options)["rmax"], r, atol=1e-9)


@pytest.mark.parametrize(("first", "last"), [(0, None), (12, None), (20, None), (3, 8)])
def test_a_plus_group_is_a_very_long_life_in_every_analysis(first, last):
    own = changed(BASE, mortality__deterministic=[0.4, 0.3, 0.2], maturity={"age": 6})
    plus = changed(own, lifespan={"observed": 20, "theoretical": 20, "plus_group": True})
    long = changed(own, lifespan={"observed": 600, "theoretical": 600})
    ours, theirs = (
        hammer.run_fishing(d, first_age=first, last_age=last, n=1) for d in (plus, long)
    )
    assert ours.table["deterministic"] == pytest.approx(theirs.table["deterministic"], nan_ok=True)
    curves = [result.tables["fishing_curve"]["deterministic"] for result in (ours, theirs)]
    assert curves[0] == pytest.approx(curves[1], abs=1e-7)
    if first == 0:
        ours, theirs = (hammer.run_sensitivity(d, n=1).tables for d in (plus, long))
        assert ours["sensitivity"]["deterministic"] == pytest.approx(
            theirs["sensitivity"]["deterministic"]
        )
        stable, value = (
            theirs["life_table"][name] for name in ("stable_age", "reproductive_value")
        )
        assert ours["life_table"]["stable_age"] == pytest.approx([*stable[:20], sum(stable[20:])])
        assert ours["life_table"]["reproductive_value"] == pytest.approx(value[:21])


def test_an_uncertain_lifespan():
    mortality = {"stochastic": "hamel-cope", "longevity": {"hamel-cope": "observed"}}
    lifespan = {"observed": {"min": 20, "max": 40}, "theoretical": "observed"}
    draws = draws_of(changed(BASE, lifespan=lifespan, mortality=mortality))
    assert stats.kstest(draws["lifespan"], stats.uniform(20, 20).cdf).pvalue > 0.01
    np.testing.assert_allclose(draws["m"], 5.4 / draws["lifespan"])
    draws = draws_of(changed(BASE, lifespan=lifespan | {"theoretical": 50}, mortality=mortality))
    share = (draws["lifespan"] - draws["observed_lifespan"]) / (50 - draws["observed_lifespan"])
    assert stats.kstest(share, "uniform").pvalue > 0.01
    np.testing.assert_allclose(draws["m"], 5.4 / draws["observed_lifespan"])


@pytest.mark.parametrize("combine", ["mean", "lowest"])
def test_estimators_take_their_errors_and_are_then_combined_at_each_age(combine):
    weights = {"jensen-k": 3 if combine == "mean" else 1, "charnov": 1}
    mortality = {"stochastic": weights, "combine": combine, "error": {"jensen-k": 0.4}}
    for row in draws_of(changed(BASE, mortality=mortality), 20).rows():
        jensen, charnov = 0.225 * math.exp(0.4 * row["m_error_z"]), 0.15 * (LENGTH / 200) ** -1.5
        m = (3 * jensen + charnov) / 4 if combine == "mean" else np.minimum(jensen, charnov)
        assert (row["estimator"], row["m"]) == (
            combine,
            pytest.approx(-math.log(np.exp(-m).mean())),
        )


DISTRIBUTIONS = [
    ({"mean": 35.5, "min": 15, "max": 112}, stats.beta(6 * 20.5 / 97, 6 * 76.5 / 97, 15, 97), 35.5),
    ({"min": 30, "mode": 30, "max": 39}, stats.triang(0, 30, 9), 30),
    ({"min": 3, "mode": 8, "max": 10}, stats.triang(5 / 7, 3, 7), 8),
    ({"value": 16, "lcl": 13, "ucl": 20}, stats.norm(16, 7 / 3.92), 16),
    ({"value": 15, "log_sd": 0.31}, stats.lognorm(0.31, 0, 15), 15),
    ({"one_of": [4, 2, 3]}, stats.randint(2, 5), 3),
]


@pytest.mark.parametrize(("litter", "expected", "estimate"), DISTRIBUTIONS)
def test_each_distribution_has_scipys_quantiles_in_stock_and_stage_files(
    litter, expected, estimate
):
    stock = changed(DATA_POOR, fecundity__litter=litter)
    stage = {"name": "adult", "sex": "female", "breeds": 1, "m": 0.5}
    cycle = {"kind": "stage", "stages": [stage], "births": {"litter": litter}}
    levels = [0.025, 0.2, 0.5, 0.8, 0.975]
    for draws in (draws_of(stock, 16_000), hammer.run_stage(cycle, n=16_000).draws["prior"]):
        assert np.quantile(draws["litter"], levels) == pytest.approx(
            expected.ppf(levels), abs=0.07 * expected.std()
        )
    assert estimates(stock)["r0"] == pytest.approx(estimates(DATA_POOR)["r0"] * estimate / 9)


EVERY_FORM = {
    "units": {"length": "mm", "weight": "g"},
    "conversions": CONVERSION,
    "growth": {
        "length": "tl",
        "linf": {"value": 2000, "lcl": 1950, "ucl": 2050},
        "k": 0.15,
        "l0": 500,
    },
    "weight": {"ln_c": -12, "d": 3, "length": "pcl"},
    "maturity": {"l50": {"min": 1000, "mode": 1050, "max": 1200}, "length": "pcl"},
    "maternity": {"by_age": [0, 0, 0, 0, 0, 0, 0, 0.2, 0.6, 1]},
    "fecundity": {
        "litter": {"mean": 10, "min": 4, "max": 30},
        "at_length": {"model": "power", "a": {"value": 0.006, "log_sd": 0.1}, "b": 1},
        "share_pregnant": {"one_of": [0.5, 1]},
    },
    "lifespan": {"observed": "25 (2)", "theoretical": "observed", "plus_group": True},
    "mortality": {
        "stochastic": ["hamel-cope", "lorenzen-1996"],
        "combine": "mean",
        "error": 0.2,
        "viable": True,
    },
}


@pytest.mark.slow
def test_every_form_fits_the_schema_takes_set_runs_everywhere_and_repeats(hammer):
    jsonschema.validate(EVERY_FORM, json.loads(hammer("schema").out))
    Path("s.yaml").write_text(yaml.safe_dump(EVERY_FORM))
    settings = (
        "--set fecundity.litter.value=11 --set maturity.l50.mode=1100 --set "
        "conversions.0.slope=1.25"
    )
    for mode in ("", "--as-published"):
        first = hammer(f"run s.yaml {settings} {mode} --n 1000 --no-figures --format json")
        assert (first.status, hammer("rerun results --format json").out) == (0, first.out)
    shown = {
        (r["quantity"], r["detail"]): r["value"]
        for r in hammer(f"check s.yaml {settings} --format csv").rows
    }
    assert float(shown["length_maturity", "cm of total length"]) == pytest.approx(0.2 + 1.25 * 110)
    assert float(shown["uncertain", "linf: normal, 95% from 195 to 205"]) == 200
    assert any(
        detail.startswith("litter: beta") and value == "11.0"
        for (_, detail), value in shown.items()
    )


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"fecundity__share_pregnant": 0.5}, "keys-conflict|cycle_years|share_pregnant"),
        ({"weight__ln_c": -12}, "keys-conflict|ln_c"),
        (
            {"fecundity__by_age": [3], "fecundity__at_age": {"intercept": 1, "slope": 1}},
            "keys-conflict|by_age",
        ),
        ({"maturity__by_age": [0, 1]}, "unknown-form"),
        ({"fecundity__litter": {"min": 3, "mode": 12, "max": 9}}, "inconsistent-value|12"),
        ({"fecundity__litter": {"value": 3, "se": 1, "lcl": 1, "ucl": 5}}, "keys-conflict|lcl"),
        ({"fecundity__litter": {"value": 9, "lcl": 1, "ucl": 5}}, "inconsistent-value|lcl"),
        ({"growth__length": "tl", "weight__length": "fl"}, "no-conversion"),
        ({"weight__length": "fl"}, "length-kind-missing"),
        (
            {"conversions": [*CONVERSION, {"to": "pcl", "from": "tl", "slope": 0.7}]},
            "conversion-repeated",
        ),
        ({"maturity__length": "tl"}, "keys-conflict|l50 = -a/b"),
        ({"maturity": {"by_age": [0, 0.1, 0.33]}}, "ogive-too-low"),
        ({"growth__l0": None}, "missing-key|l0"),
        ({"growth__model": "richards"}, "unknown-name|gompertz"),
        ({"fecundity__litter": {"shape": 2, "rate": 1}}, "unknown-key|log_sd"),
        ({"fecundity__litter": "6 (2-10)"}, "ambiguous-uncertainty"),
        ({"weight": {"a": 5e-6, "b": 3}}, "unknown-key|W = a L^b"),
        ({"units": {"length": "in"}}, "unknown-name|2.54"),
    ],
)
def test_a_contradiction_or_a_missing_form_is_an_error_with_its_line(tmp_path, changes, message):
    (tmp_path / "s.yaml").write_text(yaml.safe_dump(changed(BASE, **changes)))
    with refused(f"{message}|s.yaml, line "):
        hammer.load(tmp_path / "s.yaml")


def test_conversions_that_nothing_uses_earn_a_warning():
    assert says(from_dict(changed(BASE, conversions=CONVERSION)), "conversion-unused")


def test_the_examples(hammer):
    listed = [row["stock"] for row in hammer("stocks --format csv").rows]
    assert {path.stem for path in (ROOT / "stocks" / "examples").iterdir()} <= set(listed)
    rows = hammer("stochastic school australian-blacktip silky --format csv").rows
    school, blacktip, _ = (row for row in rows if row["quantity"] == "rmax")
    assert float(school["deterministic"]) == pytest.approx(0.139, abs=5e-4)
    assert float(blacktip["median"]) == pytest.approx(0.17, abs=0.012)
