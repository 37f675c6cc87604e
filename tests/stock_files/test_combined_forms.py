"""Several forms of a stock file at once, and the slips that change rmax without an error."""

import numpy as np
import pytest
import yaml
from scipy.optimize import brentq

from hammer_cli import from_dict, load, run_stochastic
from tests.support import by, changed, says

PLAIN = {
    "growth": {"linf": 268, "k": 0.14, "l0": 82.7, "length": "tl"},
    "maturity": {"a50": 8, "a95": 11},
    "fecundity": {"litter": "10 (2)", "cycle_years": 2, "gestation_months": 11},
    "lifespan": 25,
}
TL_FROM_PCL = {"to": "tl", "from": "pcl", "intercept": 2.08, "slope": 1.32}


def warnings_of(**changes):
    return [n for n in from_dict(changed(PLAIN, **changes)).origin.log if n.level == "warning"]


def warnings_with(tmp_path, setting, **changes):
    path = tmp_path / "stock.yaml"
    path.write_text(yaml.safe_dump(changed(PLAIN, **changes)))
    return [n for n in load(path, overrides=[setting]).origin.log if n.level == "warning"]


def test_each_draw_of_many_forms_matches_a_life_table_in_the_files_own_units():
    document = {
        "units": {"length": "mm", "weight": "g"},
        "conversions": [TL_FROM_PCL | {"intercept": 20.8}],
        "growth": {"linf": 2680, "k": {"value": 0.14, "log_sd": 0.05}, "l0": 827, "length": "tl"},
        "weight": {"ln_c": -10.19, "d": 2.86, "length": "pcl"},
        "maturity": {"by_age": [0, 0, 0, 0, 0, 0.1, 0.4, 0.8, 1]},
        "maternity": {"l50": 1600, "l95": 1750, "length": "pcl"},
        "fecundity": {
            "at_length": {"model": "power", "a": 2e-4, "b": 1.5, "length": "pcl"},
            "share_pregnant": 0.4,
        },
        "lifespan": {
            "observed": {"min": 16, "mode": 18, "max": 28},
            "theoretical": "observed",
            "plus_group": True,
        },
        "mortality": {
            "stochastic": {"hamel-cope": 2, "jensen-maturity": 1, "lorenzen-1996": 1},
            "combine": "mean",
            "error": {"hamel-cope": 0.31},
        },
    }
    (draws,) = run_stochastic(document, n=30, draws=True).draws.values()
    age = np.arange(600)
    for draw in draws.rows():
        tl = 2680 - (2680 - 827) * np.exp(-draw["k"] * np.minimum(age, int(draw["lifespan"])))
        pcl = (tl - 20.8) / 1.32
        m = (
            2 * 5.4 / draw["lifespan"] * np.exp(0.31 * draw["m_error_z"])
            + 1.65 / 6.25
            + 3 * (np.exp(-10.19) * pcl**2.86) ** -0.288
        ) / 4
        births = 2e-4 * pcl**1.5 * 0.4 / 2 / (1 + 19 ** ((1600 - pcl) / 150))
        net = births[1:] * np.exp(-np.cumsum(m)[:-1])
        r = brentq(lambda r, net=net: net @ np.exp(-r * age[1:]) - 1, -0.5, 1)
        assert (draw["rmax"], draw["r0"]) == pytest.approx((r, net.sum()), abs=1e-8)


def test_a_conversion_that_is_the_wrong_way_round_earns_a_warning():
    maturity = {"l50": 150, "length": "pcl"}
    backwards = TL_FROM_PCL | {"to": "pcl", "from": "tl"}
    said = warnings_of(maturity=maturity, conversions=[backwards])
    assert says(said, "conversion-reversed|356|268")
    assert not warnings_of(maturity=maturity, conversions=[TL_FROM_PCL])
    inverse = backwards | {"intercept": -1.58, "slope": 0.758}
    assert not warnings_of(maturity=maturity, conversions=[inverse])


def test_each_conversion_that_nothing_uses_earns_a_warning():
    conversions = [TL_FROM_PCL, {"to": "fl", "from": "pcl", "slope": 1.1}]
    said = warnings_of(maturity={"l50": 150, "length": "pcl"}, conversions=conversions)
    assert says(said, "conversion-unused|conversions.1")
    assert [notice.key for notice in said] == ["conversions.1"]
    assert not warnings_of(maturity={"l50": 165, "length": "fl"}, conversions=conversions)


def test_a_litter_relation_with_ses_needs_its_correlation():
    line = {"intercept": "-8.6 (3)", "slope": "0.098 (0.014)"}
    said = warnings_of(fecundity__at_length=line)
    assert says(said, "no-correlation|fecundity.at_length")
    assert not warnings_of(fecundity__at_length=line | {"correlation": -0.99})
    power = {"model": "power", "a": "3 (0.5)", "b": "0.5 (0.06)"}
    assert says(warnings_of(fecundity__at_age=power), "no-correlation|fecundity.at_age")
    # A line that is nearly flat, or nearly through the origin, is no slip.
    assert not warnings_of(fecundity__at_age={"intercept": 10, "slope": "0.01 (0.05)"})


@pytest.mark.parametrize(
    "ogive",
    [
        {"a": {"min": -12, "max": -6}, "b": {"min": 0.7, "max": 1.4}},
        {"a": "-9 (2)", "b": {"value": 1.1, "se": 0.25, "min": 0}},
        {"a": "-9 (2)", "b": {"value": 1.1, "log_sd": 0.2}},
    ],
)
def test_an_ogive_whose_a_and_b_cannot_be_correlated_earns_a_warning(ogive):
    assert says(warnings_of(maturity=ogive), "ogive-uncorrelated")
    assert not warnings_of(maturity=ogive | {"correlation": 0})


@pytest.mark.parametrize(
    ("key", "changes"),
    [
        ("fecundity.gestation_months", {"fecundity__gestation_months": "11 (20)"}),
        ("lifespan.observed", {"lifespan": "25 (40)"}),
        (
            "fecundity.at_age.a",
            {"fecundity__at_age": {"model": "power", "a": "3 (5)", "b": 0.5}},
        ),
    ],
)
def test_an_se_above_a_positive_estimate_earns_a_warning(key, changes):
    assert says(warnings_of(**changes), "large-standard-error", key)


def test_a_plus_group_that_starts_before_all_breed_earns_a_warning():
    lifespan = {"observed": 10, "theoretical": "observed", "plus_group": True}
    document = changed(PLAIN, lifespan=lifespan, mortality={"deterministic": 0.1})
    share = 1 / (1 + 19 ** ((9 - np.minimum(np.arange(1, 600), 10)) / 3))
    r0 = by(run_stochastic(document, n=10).table, "quantity", "deterministic")["r0"]
    assert r0 == pytest.approx(2.5 * share @ np.exp(-0.1 * np.arange(1, 600)))
    assert says(warnings_of(lifespan=lifespan), "early-plus-group|age 10|73%")
    assert says(warnings_of(lifespan=lifespan | {"theoretical": 30}), "early-plus-group|age 10|73%")
    uncertain = lifespan | {"observed": {"min": 10, "max": 30}}
    assert says(warnings_of(lifespan=uncertain), "early-plus-group|age 10|73%")
    assert not warnings_of(lifespan=lifespan | {"observed": 15})


def test_a_table_that_changes_after_the_last_age_earns_a_warning():
    short = {"observed": 15, "theoretical": "observed"}
    said = warnings_of(lifespan=short, fecundity__by_age=[10] * 16 + [12, 14])
    assert says(said, "list-too-long|fecundity.by_age|age 17|15")
    assert not warnings_of(lifespan=short, fecundity__by_age=[10] * 18)


def test_an_error_that_applies_to_nothing_earns_a_note():
    def notes(**mortality):
        return from_dict(changed(PLAIN, mortality={"deterministic": 0.15, **mortality})).origin.log

    assert says(notes(error=0.31), "error-unused|error: {user: 0.31}")
    assert not notes(error=0)
    assert not notes(error={"user": 0.31})
    assert not notes(error=0.31, stochastic=["user", "jensen-k"])


def test_setting_maturity_where_births_follow_maternity_earns_a_warning(tmp_path):
    maternity = {"a50": 10, "a95": 13}
    assert says(
        warnings_with(tmp_path, "maturity.a50=7", maternity=maternity), "maturity-overridden-alone"
    )
    assert not warnings_with(tmp_path, "maternity.a50=9", maternity=maternity)
    assert not warnings_with(tmp_path, "maturity.a50=7")


def test_setting_a_key_under_a_single_value_says_that_the_value_is_lost(tmp_path):
    setting = "mortality.error.jensen-k=0.85"
    assert says(
        warnings_with(tmp_path, setting, mortality={"error": 0.31}), "value-replaced|'0.31'"
    )
    assert not warnings_with(tmp_path, setting, mortality={"error": 0})
    assert not warnings_with(tmp_path, setting, mortality={"error": {"chen-yuan": 0.31}})
    assert not warnings_with(tmp_path, "growth.k.se=0.01")
    assert not warnings_with(tmp_path, "lifespan.plus_group=true")


@pytest.mark.parametrize(
    ("litter", "centre"),
    [
        ("10 (2)", "value"),
        ({"mean": 10, "min": 4, "max": 25}, "value"),
        ({"min": 4, "mode": 10, "max": 25}, "mode"),
        ({"min": 4, "max": 25}, None),
        ({"one_of": [8, 12]}, None),
    ],
)
def test_the_advice_on_keeping_an_uncertainty_can_be_followed(tmp_path, litter, centre):
    said = warnings_with(tmp_path, "fecundity.litter=12", fecundity__litter=litter)
    if centre is None:
        assert says(said, "uncertainty-replaced")
        assert "fecundity.litter." not in said[0].whole_advice
    else:
        assert says(said, f"uncertainty-replaced|fecundity.litter.{centre}")
        assert not warnings_with(
            tmp_path, f"fecundity.litter.{centre}=12", fecundity__litter=litter
        )


@pytest.mark.parametrize("share", ["85% (2.5%)", {"value": "85%", "lcl": "80.1%", "ucl": "89.9%"}])
def test_a_share_takes_its_spread_in_percent_too(share):
    document = changed(PLAIN, fecundity__cycle_years=None, fecundity__share_pregnant=share)
    read = from_dict(document).to_dict()["fecundity"]["share_pregnant"]
    assert read == pytest.approx({"value": 0.85, "se": 0.025})
