"""An assessment's own steepness and depletion, and the scale of selectivity."""

from pathlib import Path

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import brentq

from hammer_cli import InputError, load, run_fishing, run_msy, run_priors, run_rebuild
from hammer_cli.analyses.check.run import run_check
from tests.fishing.test_yield_and_rebuilding import FISHED, Plain, first
from tests.plain import one
from tests.support import by, changed, refused, says, stock_documents

STOCKS = Path(__file__).parents[1] / "cases" / "stocks"
FIXED = load(STOCKS / "fixed.yaml").to_dict()
FEW = {"n": 50}


def at_estimates(result):
    return by(result.table, "quantity", "deterministic")


def test_a_steepness_equals_a_scaled_litter():
    given_h = changed(FISHED, steepness={"h": 0.3})
    litter = FISHED["fecundity"]["litter"] * 4 * 0.3 / 0.7 / Plain(FISHED).r0
    scaled = changed(FISHED, fecundity__litter=litter)
    for run in (run_msy, run_fishing, lambda stock, n: run_rebuild(stock, depletion=0.2, n=n)):
        found = at_estimates(run(given_h, **FEW))
        found.pop("r_rare", None)  # Only a file with its own curve has this row.
        assert found == approx(at_estimates(run(scaled, **FEW)))
    result = run_msy(changed(FIXED, steepness={"h": 0.3}), **FEW)
    assert at_estimates(result)["f_msy"] == approx(0.01393, abs=5e-6)


def test_an_impossible_steepness_is_refused_with_the_greatest_possible_value():
    impossible = changed(FIXED, steepness={"h": 0.6})
    with refused("steepness-impossible|0.509"):
        run_msy(impossible, **FEW)
    assert says(run_check(impossible), "steepness-impossible|0.509")
    ceiling = run_msy(changed(FIXED, steepness={"h": 0.509}), **FEW)
    assert at_estimates(ceiling) == approx(at_estimates(run_msy(FIXED, **FEW)), rel=0.005)
    with pytest.raises(InputError):
        run_msy(changed(FIXED, steepness={"h": 0.2}), **FEW)


def test_a_draw_that_cannot_reach_the_steepness_uses_its_own_ceiling():
    varied = changed(FIXED, mortality__deterministic={"min": 0.11, "max": 0.15})
    result = run_msy(changed(varied, steepness={"h": 0.5}), n=1000)
    assert says(result, "steepness-at-ceiling")
    assert result.table["lcl"][0] == approx(run_msy(varied, n=1000).table["lcl"][0])


def test_rebuilding_by_biomass_agrees_with_a_plain_loop():
    plain = Plain(FISHED)
    unfished, (f_msy, _, _, target, *_) = plain.biomass(0), plain.points()
    past = brentq(lambda f: plain.biomass(f) / unfished - 0.15, 0, plain.f_at(0))
    numbers, path = plain.numbers(past), []
    for _ in range(100):
        path.append(numbers @ (plain.w * plain.s) / plain.s.max() / unfished)
        numbers = np.append(0, (numbers * np.exp(-plain.z(f_msy / 2)))[:-1])
        pups = numbers @ plain.pups / plain.r0
        numbers[0] = plain.r0 * pups / (1 + (plain.r0 - 1) * pups)
    result = run_rebuild(FISHED, depletion=0.15, depletion_of="biomass", **FEW)
    assert result.table["median"][1] == first(np.array(path) >= target)
    years = result.tables["rebuild_by_year"].where(scenario="0.5 F_MSY")["deterministic"]
    assert years == approx(path[: len(years)], rel=1e-5)


def test_a_biomass_below_its_target_has_something_to_rebuild():
    assert says(run_rebuild(FIXED, depletion=0.4, **FEW), "nothing-to-rebuild")
    result = run_rebuild(FIXED, depletion=0.4, depletion_of="biomass", **FEW)
    assert result.tables["rebuild_basis"]["median"][:2] == approx([0.4, 0.436], abs=5e-4)
    assert result.table["median"][0] > 0


@pytest.mark.parametrize("name", ["selectivity-full", "selectivity-scaled"])
def test_one_fishery_exports_one_r_at_any_scale_of_selectivity(name):
    table = run_priors(STOCKS / f"{name}.yaml", r_mapping="equilibrium", n=1000).table
    assert one(table, quantity="r_msy")["location"] == approx(0.048, abs=5e-4)


@pytest.mark.slow
@given(stock_documents(), st.floats(0.1, 0.95))
def test_scaling_the_selectivity_changes_neither_r_nor_the_shape(document, scale):
    def under(factor):
        fishery = {"selectivity": [0.2 * factor, 0.6 * factor, factor]}
        return by(run_msy(document | {"fishery": fishery}, n=11).table, "quantity", "deterministic")

    try:
        full, scaled = under(1), under(scale)
    except InputError:
        assume(False)
    if full["f_msy"] / scale < 5:
        assert scaled["f_msy"] == approx(full["f_msy"] / scale, rel=1e-4)
        for name in ("r_msy", "shape_msy"):
            assert scaled[name] == approx(full[name], rel=1e-3, nan_ok=True)


def test_a_dome_earns_a_warning_in_the_equilibrium_export():
    dome = changed(FIXED, fishery={"selectivity": {"first_age": 1, "last_age": 8}})
    dome = changed(dome, mortality__deterministic="0.13 (0.01)")
    result = run_priors(dome, targets="jabba", r_mapping="equilibrium", n=500)
    assert says(result, "dome-recovers-fast")
