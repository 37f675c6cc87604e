"""The survival curve of Taylor et al. (2013), against Stock Synthesis and its own invariants."""

import json
import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import yaml
from hypothesis import assume, given
from hypothesis import strategies as st

from hammer_cli import (
    from_dict,
    run_compare,
    run_fishing,
    run_msy,
    run_priors,
    run_rebuild,
    run_stochastic,
)
from hammer_cli.age import equilibrium, projection
from hammer_cli.age.fishery import EVERY_AGE
from hammer_cli.age.monte_carlo import estimates_of
from hammer_cli.analyses.rebuild.request import drawn_depletion
from hammer_cli.analyses.stated_recruitment import stated_curve
from hammer_cli.notices import Log
from tests.support import CASES, by, changed, codes, refused, says, stock_documents, warned

SHARK = yaml.safe_load((CASES / "stocks" / "survival-shark.yaml").read_text())
REFERENCE = json.loads((CASES / "survival.json").read_text())
del REFERENCE["source"]
BETAS, ZFRACS = st.floats(0.2, 10), st.floats(0.05, 1)


def shark(**curve):
    return changed(SHARK, steepness=curve) if curve else SHARK


def shark_of(case):
    return shark(**{k: v for k, v in case["inputs"].items() if k in ("h", "zfrac", "beta")})


def estimates(result):
    return by(result.table, "quantity", "deterministic")


@pytest.mark.parametrize("name", REFERENCE)
def test_the_reference_points_are_those_of_stock_synthesis(name):
    case = REFERENCE[name]
    ss3, oracle, document = case["ss3"], case["oracle"], shark_of(case)
    found = estimates(run_msy(document, n=1)) | estimates(run_fishing(document, n=1))
    assert found["f_crash"] == pytest.approx(ss3["f_crash"], rel=1e-3)
    for quantity in ("f_msy", "spr_msy", "depletion_msy"):
        assert found[quantity] == pytest.approx(ss3["start_weights"][quantity], rel=1e-3)
    for quantity in ("f_msy", "bmsy_b0", "harvest_msy", "shape_msy", "r_msy"):
        expected = oracle["start_weights"][quantity] or math.nan
        assert found[quantity] == pytest.approx(expected, rel=1e-4, nan_ok=True), quantity
    assert found["f_mer"] == pytest.approx(oracle["f_mer"], rel=1e-6)
    if "steepness" in document:
        assert found["r_rare"] == pytest.approx(oracle["r_rare"], rel=1e-6)
        assert stated_curve(from_dict(document)).h == pytest.approx(oracle["steepness"], rel=1e-6)
    compared = estimates(run_compare(document, quantities="yield_msy,r_rare,f_mer", n=1))
    per_recruit = oracle["start_weights"]["msy_per_recruit"]
    assert list(compared.values()) == pytest.approx(
        [per_recruit, oracle["r_rare"], oracle["f_mer"]], rel=1e-5
    )


@pytest.mark.parametrize("name", REFERENCE)
def test_the_years_to_rebuild_are_those_of_stock_synthesis(name):
    case = REFERENCE[name]
    document, rates = shark_of(case), case["ss3"]["rebuild"]
    for target, key in ((None, "years_to_msy"), (0.4, "years_to_0.4")):
        result = run_rebuild(document, depletion=0.15, f=0.02, target=target, n=1)
        assert result.table["deterministic"][:2] == [rates[f][key] for f in ("0", "0.02")]
    for scenario, f in (("no fishing", "0"), ("F = 0.02", "0.02")):
        path = result.tables["rebuild_by_year"].where(scenario=scenario)["deterministic"]
        for year, pups in case["oracle"]["rebuild"][f]["pups"].items():
            if int(year) < len(path):
                assert path[int(year)] == pytest.approx(pups, rel=1e-5)


def growing(document):
    assume(1.05 < estimates_of(from_dict(document)).table.r0[0] < 1e4)
    return document


def under_fishing(document, **curve):
    stock = from_dict(changed(document, steepness=curve) if curve else document)
    stock = replace(stock, parts={**stock.parts, "depletion": drawn_depletion(0.3, Log())})
    return estimates_of(stock)


def f_crash(document, **curve):
    return equilibrium.f_leaving(
        equilibrium.fished(under_fishing(document, **curve), EVERY_AGE), 1
    )[0]


@pytest.mark.slow
@given(stock_documents(), ZFRACS, BETAS, BETAS)
def test_f_crash_depends_on_zfrac_alone_and_is_the_default_at_zfrac_one(
    document, zfrac, one, other
):
    document = growing(document)
    assert f_crash(document, beta=one) == pytest.approx(f_crash(document), rel=1e-9)
    limited = f_crash(document, zfrac=zfrac, beta=one)
    assert limited == pytest.approx(f_crash(document, zfrac=zfrac, beta=other), rel=1e-9)
    assert limited <= f_crash(document) * (1 + 1e-9)


@pytest.mark.slow
@given(stock_documents(), ZFRACS, st.floats(0.2, 3), st.booleans())
def test_a_projection_at_the_starting_f_stays_where_it_is(document, zfrac, beta, in_biomass):
    draws = under_fishing(growing(document), zfrac=zfrac, beta=beta)
    measured_by = EVERY_AGE if in_biomass else None
    state = projection.starting_point(draws, EVERY_AGE, 0.5, False, False, measured_by).state
    f = -np.log(state.numbers[1] / state.numbers[0] / state.stock.survival[0])
    assert projection.path(state, f, 50)[:, 0] == pytest.approx(0.3, rel=1e-5)


@pytest.mark.slow
@given(stock_documents(), ZFRACS, BETAS)
def test_no_f_on_a_fine_grid_yields_more_than_f_msy(document, zfrac, beta):
    stock = equilibrium.fished(under_fishing(growing(document), zfrac=zfrac, beta=beta), EVERY_AGE)
    points = equilibrium.msy_points(stock)
    assume(np.isfinite(points["f_msy"][0]))
    best = equilibrium.yield_and_depletion(stock, points["f_msy"])[0][0]
    for f in np.linspace(0, min(points["f_crash"][0], 5), 40):
        assert equilibrium.yield_and_depletion(stock, f)[0][0] <= best * (1 + 1e-9)


def test_h_with_beta_gives_the_curve_of_its_zfrac_and_may_be_above_one():
    r0 = estimates(run_stochastic(SHARK, n=1))["r0"]
    h = 0.2 * math.exp(0.4 * math.log(r0) * (1 - 0.2**2))
    by_h, by_zfrac = (run_msy(shark(**c, beta=2), n=1) for c in ({"h": h}, {"zfrac": 0.4}))
    assert estimates(by_h) == pytest.approx(estimates(by_zfrac), rel=1e-7)
    assert stated_curve(from_dict(shark(h=h, beta=2))).zfrac == pytest.approx(0.4)
    fecund = changed(shark(h=1.2, beta=2), fecundity__litter=30)
    assert estimates(run_msy(fecund, n=1))["f_msy"] > 0
    with refused(f"steepness-impossible|{math.floor(200 * r0**0.96) / 1000}"):
        run_msy(shark(h=0.9, beta=2), n=1)


def test_an_uncertain_curve_spreads_f_crash_as_its_limits_do():
    result = run_fishing(shark(zfrac={"min": 0.2, "max": 0.6}, beta="2 (0.5)"), n=4000)
    row = next(result.table.rows())
    for column, zfrac in (("lcl", 0.21), ("median", 0.4), ("ucl", 0.59)):
        fixed = estimates(run_fishing(shark(zfrac=zfrac, beta=1), n=1))["f_crash"]
        assert row[column] == pytest.approx(fixed, rel=0.025)


@pytest.mark.parametrize(
    ("curve", "expected"),
    [
        ({"zfrac": 0, "beta": 2}, "out-of-range|steepness.zfrac"),
        ({"zfrac": 40, "beta": 2}, "percentage|steepness.zfrac"),
        ({"zfrac": 0.4}, "missing-key|steepness.beta"),
        ({"h": 0.4, "zfrac": 0.4, "beta": 2}, "keys-conflict"),
        ({"beta": 0.1}, "out-of-range|steepness.beta"),
        ({"beta": 11}, "out-of-range|steepness.beta"),
        ({"h": 1.2}, "out-of-range|steepness.h"),
        ({"h": 60}, "percentage|steepness.h"),
    ],
)
def test_a_bad_curve_is_refused(curve, expected):
    with refused(expected):
        from_dict(shark(**curve))


def test_zfrac_warns_of_an_estimated_mortality():
    document = shark(zfrac=0.4, beta=2)
    assert "zfrac-with-estimator" not in codes(from_dict(document))
    estimated = changed(document, mortality={"method": "elasmobranch"})
    assert "zfrac-with-estimator" in warned(from_dict(estimated))


CYCLING = changed(shark(beta=10), fecundity__litter=20)


def test_a_stock_that_cycles_stays_rebuilt_and_gets_a_warning():
    result = run_rebuild(CYCLING, depletion=0.15, target=0.95, f=0.01, n=1)
    path = result.tables["rebuild_by_year"].where(scenario="no fishing")
    first = int(result.table["median"][0])
    assert min(path["median"][first:]) < 0.95 <= path["median"][first]
    assert path["p_rebuilt"] == [float(year >= first) for year in path["year"]]
    assert "rebuilt-stock-falls" in warned(result)
    assert "rebuilt-stock-falls" in warned(run_compare(CYCLING, depletion=0.15, target=0.95, n=1))
    assert "rebuilt-stock-falls" not in codes(
        run_rebuild(shark(beta=1), depletion=0.15, f=0.01, n=1)
    )


def test_f_rebuild_is_the_highest_f_that_reaches_the_target_by_the_deadline():
    def years_at(f):
        return run_rebuild(CYCLING, depletion=0.15, target=0.95, f=f, n=1).table["median"][1]

    result = run_rebuild(CYCLING, depletion=0.15, target=0.95, within=40, n=1)
    highest = result.table["median"][-1]
    assert years_at(highest) <= 40 and not years_at(highest + 1e-4) <= 40


def test_a_biomass_above_the_unfished_biomass_has_no_shape():
    document = changed(CYCLING, fecundity__litter=60, fishery={"selectivity": {"last_age": 4}})
    result = run_msy(document, n=10)
    found = by(result.table, "quantity", "median")
    assert found["bmsy_b0"] > 1 and math.isnan(found["shape_msy"]) and math.isnan(found["r_msy"])
    assert says(result, "draws-without-shape|10 of 10")
    assert all(run_compare(document, quantities="r_msy,f_msy", n=10).table["problem"][:1])


@pytest.mark.parametrize("proportion", [0.3, 0.9, 1.0])
def test_a_depletion_in_biomass_has_the_highest_f(proportion):
    document = changed(CYCLING, fecundity__litter=60, fishery={"selectivity": {"last_age": 4}})
    draws = under_fishing(document)
    stock = equilibrium.fished(draws, draws.stock.fishery)
    (f,), (crash,) = (
        equilibrium.f_leaving_biomass(stock, np.array([proportion])),
        equilibrium.f_leaving(stock, 1),
    )
    assert equilibrium.relative_biomass(stock, f - 1e-6)[0] > proportion
    for higher in np.linspace(f + 1e-6, crash + 1e-3, 30):
        assert equilibrium.relative_biomass(stock, higher)[0] < proportion


@pytest.mark.slow
def test_the_life_tables_steepness_stands_beside_the_files(hammer):
    with open("s.yaml", "w") as file:
        yaml.safe_dump(changed(shark(h=0.4), mortality__deterministic="0.15 (0.01)"), file)
    for text in (
        hammer("run s.yaml --n 200 --no-figures").out,
        Path("results/report.html").read_text(),
    ):
        text = " ".join(text.split())
        assert "Beverton-Holt steepness" in text and "a steepness of 0.4" in text


UNCERTAIN = changed(shark(beta=2), mortality__deterministic="0.15 (0.02)")


def test_a_pool_with_two_humps_keeps_its_geometric_mean_and_checks_its_harvest_rate():
    result = run_priors(
        UNCERTAIN, pool=True, vary="steepness.zfrac=0.2,0.9", targets="jabba", n=1000
    )
    (draws,) = result.draws.values()
    found = by(result.table, "quantity", "location")
    assert found["r_msy"] == pytest.approx(np.exp(np.nanmean(np.log(draws["r_msy"]))))
    harvest = np.nanmedian(draws["r_msy"] / draws["shape_msy"])
    is_high = found["r_msy"] / found["shape_msy"] > 1.2 * harvest
    assert ("harvest-overstated" in warned(result)) == is_high


def test_priors_on_r_and_a_shape_that_rise_together_get_a_warning():
    steep = changed(UNCERTAIN, steepness={"beta": "3 (1.5)"})
    assert "harvest-prior-too-wide" in warned(run_priors(steep, targets="spict", n=1000))
    plain = run_priors(
        changed(UNCERTAIN, steepness=None), targets="spict", r_mapping="equilibrium", n=1000
    )
    assert "harvest-prior-too-wide" not in codes(plain)


@pytest.mark.parametrize("m", [0.24, 0.3])
def test_no_sentence_quotes_a_value_that_the_life_table_cannot_have(m):
    document = changed(shark(h=0.3, beta=2), mortality__deterministic=m)
    assert (
        str(stated_curve(from_dict(document))) == "a survival curve with steepness 0.3 and beta 2"
    )
