"""Litters with no ogive, births in a plus group, and files that give no births."""

import math
import pickle
from pathlib import Path

import numpy as np
import pytest
import yaml
from pytest import approx
from scipy.optimize import brentq

import hammer_cli as api
from hammer_cli.age.monte_carlo import at_estimates
from tests.support import CASES, by, changed, codes, great, refused, says, warned


def case(name):
    return yaml.safe_load((CASES / "stocks" / f"{name}.yaml").read_text(encoding="utf-8"))


LATE, GROWING = case("late-breeder"), case("growing-plus-group")
ALONE = changed(LATE, maternity=None)
MALES = {"lifespan": 30, "mortality": {"deterministic": "hamel-cope"}}


def test_a_list_of_litters_needs_no_ogive():
    ages = np.arange(1000)
    daughters = np.clip(ages - 14, 0, 4) / 2
    expected = brentq(lambda r: daughters @ np.exp(-(0.09 + r) * ages) - 1, 0, 1)
    found = by(api.run_deterministic(ALONE).table, "method", "rmax")
    assert found["euler-lotka"] == approx(expected)
    assert expected == approx(0.069, abs=5e-4)
    # The first age with half of the greatest litter is 16.
    at_16 = api.run_deterministic(changed(LATE, maternity={"age": 16}), methods="au,dim")
    assert [found["au"], found["dim"]] == approx(at_16.table["rmax"])
    assert warned(api.from_dict(ALONE)) == []
    assert api.run_sensitivity(ALONE, n=20).tables["life_table"]["fecundity"] == approx(
        daughters[:31]
    )


def test_a_gestation_does_not_move_a_list_that_stands_alone():
    result = api.run_deterministic(
        api.from_dict(ALONE, overrides=["fecundity.gestation_months=12"])
    )
    np.testing.assert_equal(result.table["rmax"], api.run_deterministic(ALONE).table["rmax"])
    assert "setting-unused" in codes(result)


@pytest.mark.parametrize(("litters", "code"), [([0, 0], "no-pups"), ([2, 4], "newborns-mature")])
def test_a_list_that_cannot_stand_alone_is_refused(litters, code):
    with refused(f"{code}|fecundity.by_age"):
        api.from_dict(changed(ALONE, fecundity__by_age=litters))


def test_no_litter_at_maturity_earns_a_warning():
    assert warned(api.from_dict(LATE)) == ["no-litter-at-maturity"]
    early = changed(GROWING, maternity={"age": 3}, lifespan=90)
    assert "no-litter-at-maturity" in warned(api.from_dict(early))


def test_a_plus_group_that_stops_the_growth_of_litters_earns_a_warning():
    stock = api.from_dict(GROWING)
    assert at_estimates(stock)["r0"] == approx(9.46, abs=0.005)
    assert says(stock, "early-plus-group", "9.46", "11.43")
    assert "early-plus-group" not in codes(api.from_dict(changed(GROWING, lifespan__observed=60)))


@pytest.mark.parametrize("more", [{}, {"maturity": {"age": 8}, "fecundity": {"litter": 4}}])
def test_mortality_needs_no_births(more):
    stock = changed(MALES, mortality__deterministic="hamel-cope", **more)
    assert api.run_mortality(stock).table["m"] == approx([5.4 / 30] * 31)
    every = api.run_mortality(stock, all_estimators=True).table
    assert ("jensen-maturity" in every["estimator"]) == bool(more)
    with refused("missing-key"):
        api.run_deterministic(stock)


def test_mortality_is_the_same_without_the_fecundity():
    whole, part = (
        api.run_mortality(s, all_estimators=True) for s in (great(), great(fecundity=None))
    )
    np.testing.assert_equal(part.table["m"], whole.table["m"])
    assert pickle.loads(pickle.dumps(part)).table["estimator"] == whole.table["estimator"]


def test_mortality_still_refuses_what_it_lacks_and_what_is_wrong():
    with refused("estimator-lacks-input"):
        api.run_mortality(MALES, estimators="jensen-maturity")
    with refused("out-of-range|fecundity.litter"):
        api.run_mortality(changed(MALES, fecundity={"litter": -1}))


def test_only_the_command_mortality_reads_a_file_for_males(hammer):
    Path("males.yaml").write_text(yaml.safe_dump(MALES))
    first = hammer("mortality males.yaml --set lifespan=27 --format csv --out out")
    assert math.isclose(float(first.out.splitlines()[1].split(",")[2]), 0.2)
    assert hammer("rerun out/run.json --format csv").out == first.out
    assert hammer("mortality males.yaml --set mortality.method=elasmobranch").status == 0
    for command in ("check", "run", "stochastic", "priors", "compare"):
        assert says(hammer(f"{command} males.yaml"), "missing-key", "fecundity")
