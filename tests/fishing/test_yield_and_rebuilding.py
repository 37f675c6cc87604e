"""Yield and rebuilding, against SPMpriors and against the same model in plain loops."""

import math
import re

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq, minimize_scalar

from hammer_cli import (
    from_dict,
    load,
    run_fishing,
    run_msy,
    run_priors,
    run_rebuild,
    run_stochastic,
)
from hammer_cli.age.growth import at_birthdays
from hammer_cli.age.monte_carlo import estimates_of
from tests.plain import SHARK, length, limits, one, pick
from tests.support import by, changed, shared_json, text_of

FISHERY = {
    "selectivity": {"l50": 110, "l95": 150},
    "retention": {"min_length": 165, "max_length": 235},
    "release_mortality": 0.35,
}
FISHED = changed(SHARK, fishery=FISHERY, mortality={"deterministic": 0.11})
FEW = {"n": 200}


class Plain:
    """One life history. A plus group is written out as 600 further ages."""

    def __init__(self, document, every_age=False):
        stock = from_dict(document)
        table, fishery = estimates_of(stock).table, stock.origin.document["fishery"]
        ages = [*range(stock.last_age + 1), *[stock.last_age] * 600 * stock.plus_group]
        self.m, self.pups = -np.log(table.survival[ages, 0]), table.fecundity[ages, 0]
        sizes = np.array([length(age) for age in ages])
        self.w = 5e-6 * sizes**3.1
        self.s = 1 / (1 + 19 ** ((110 - sizes) / 40))
        self.k = (sizes >= 165) & (sizes <= 235)
        if every_age:
            self.s = self.k = np.ones(len(ages))
        self.d = fishery["release_mortality"]
        self.r0 = self.phi(0)

    def z(self, f):
        return self.m + f * self.s * (self.k + (1 - self.k) * self.d)

    def alive(self, f):
        return np.exp(-np.append(0, np.cumsum(self.z(f))[:-1]))

    def phi(self, f):
        return self.alive(f) @ self.pups

    def depletion(self, f):
        return max(self.phi(f) - 1, 0) / (self.r0 - 1)

    def numbers(self, f):
        return max(1 - 1 / self.phi(f), 0) / (1 - 1 / self.r0) * self.alive(f)

    def catch(self, f):
        return self.numbers(f) @ (self.w * f * self.s * self.k * -np.expm1(-self.z(f)) / self.z(f))

    def biomass(self, f):
        return self.numbers(f) @ (self.w * self.s) / self.s.max()

    def f_at(self, depletion):
        return brentq(lambda f: self.phi(f) - 1 - depletion * (self.r0 - 1), 0, 5, xtol=1e-13)

    def points(self):
        crash, options = self.f_at(0), {"xatol": 1e-11}
        f = minimize_scalar(lambda f: -self.catch(f), bounds=(0, crash), options=options).x
        share, harvest = self.biomass(f) / self.biomass(0), self.catch(f) / self.biomass(f)
        shape = brentq(lambda n: n ** (-1 / (n - 1)) - share, 0.01, 50)
        spr = self.phi(f) / self.r0
        return [f, spr, self.depletion(f), share, harvest, shape, harvest * shape, crash]

    def path(self, numbers, f, years=300):
        found = [numbers @ self.pups / self.r0]
        for _ in range(years):
            numbers = np.append(0, (numbers * np.exp(-self.z(f)))[:-1])
            found.append(numbers @ self.pups / self.r0)
            numbers[0] = self.r0 * found[-1] / (1 + (self.r0 - 1) * found[-1])
        return np.array(found)


def first(reached):
    return int(np.argmax(reached)) if reached.any() else math.inf


@pytest.mark.parametrize("plus", [False, True])
def test_the_equilibrium_and_its_curve(plus):
    document = changed(FISHED, lifespan={"observed": 22, "theoretical": 22, "plus_group": plus})
    plain, result = Plain(document), run_msy(document, **FEW)
    assert result.table["deterministic"] == approx(plain.points(), rel=1e-6)
    assert result.table["median"] == approx(plain.points(), rel=1e-6)
    for row in result.tables["msy_curve"].rows():
        share = plain.catch(row["f"]) / plain.biomass(0)
        expected = share if row["quantity"] == "yield" else plain.depletion(row["f"])
        assert pick(row, "median lcl ucl deterministic") == approx([expected] * 4, abs=1e-12)
    mer = brentq(lambda f: plain.phi(f) - math.sqrt(plain.r0), 0, 5)
    assert run_fishing(document, **FEW).table["median"] == approx([plain.f_at(0), mer])


@pytest.mark.parametrize("plus", [False, True])
@pytest.mark.parametrize("start", ["fishery", "all-ages"])
def test_a_recovery(start, plus):
    document = changed(FISHED, lifespan={"observed": 22, "theoretical": 22, "plus_group": plus})
    plain, past = Plain(document), Plain(document, start == "all-ages")
    numbers, (f_msy, _, target, *_) = past.numbers(past.f_at(0.12)), plain.points()
    result = run_rebuild(document, depletion=0.12, start=start, **FEW)
    *times, horizon, highest = result.table.rows()
    for row, share in zip(times, (0, 0.5, 0.75), strict=True):
        years = first(plain.path(numbers, share * f_msy) >= target)
        assert pick(row, "f median deterministic") == approx([share * f_msy, years, years])
    generation = np.arange(plain.m.size) @ (plain.alive(0) * plain.pups) / plain.r0
    assert pick(horizon, "median deterministic") == approx([times[0]["median"] + generation] * 2)
    year = int(horizon["median"])
    f = brentq(lambda f: plain.path(numbers, f, year)[-1] - target, 0, 1)
    assert pick(highest, "median deterministic") == approx([f, f], abs=1e-6)
    assert result.tables["rebuild_basis"]["median"] == approx([0.12, target, generation])
    for name in ("no fishing", "0.75 F_MSY", "F_rebuild"):
        found = result.tables["rebuild_by_year"].where(scenario=name)
        path = plain.path(numbers, found["f"][0], max(found["year"]))
        assert found["median"] == approx(path) and found["deterministic"] == approx(path)
        assert found["p_rebuilt"] == list(path >= target)


def test_the_draws_one_by_one():
    document = changed(
        FISHED,
        mortality__deterministic={"min": 0.08, "max": 0.2},
        fishery__release_mortality="0.35 (0.1)",
        lifespan={"observed": 20, "theoretical": 30},
    )
    options = {"n": 40, "seed": 5}
    draws = run_stochastic(document, draws=True, **options).draws["stock"]
    m = next(name for name in draws if name.startswith(("own", "m_", "user")))
    plains = [
        Plain(
            changed(
                FISHED,
                mortality__deterministic=row[m],
                fishery__release_mortality=row["release_mortality"],
                lifespan=dict.fromkeys(("observed", "theoretical"), row["lifespan"]),
            )
        )
        for row in draws.rows()
    ]
    points = np.array([plain.points() for plain in plains])
    for row, column in zip(run_msy(document, **options).table.rows(), points.T, strict=True):
        assert pick(row) == approx(limits(column), rel=1e-6)
    priors = run_priors(document, r_mapping="equilibrium", targets="spict", **options)
    for name, logs in (("r_msy", np.log(points[:, 6])), ("shape_msy", np.log(points[:, 5]))):
        row = one(priors.table, quantity=name)
        assert pick(row, "location scale") == approx([np.exp(logs.mean()), logs.std()], rel=1e-5)
        assert (
            f"c(log({row['location']:.5g}), {row['scale']:.5g}, 1)"
            in priors.exports["stock-spict.R"]
        )

    def rebuilt(f, years=300):
        paths = [plain.path(plain.numbers(plain.f_at(0.1)), f, years) for plain in plains]
        return np.array(paths) >= points[:, 2:3]

    result = run_rebuild(document, depletion=0.1, f=0.01, probability=0.6, **options)
    unfished, fished, horizon, highest = result.table.rows()
    years = [first(path) for path in rebuilt(0)]
    assert pick(unfished) == approx(limits(years))
    assert pick(fished) == approx(limits([first(path) for path in rebuilt(0.01)]))
    generation = np.median(draws["generation_time_cohort"])
    assert horizon["median"] == approx(sorted(years)[23] + generation)
    year, f = int(horizon["median"]), highest["median"]
    assert rebuilt(f, year)[:, -1].mean() >= 0.6 > rebuilt(f + 1e-6, year)[:, -1].mean()
    chances = result.tables["rebuild_by_year"].where(scenario="F = 0.01")["p_rebuilt"]
    assert chances == approx(rebuilt(0.01, len(chances) - 1).mean(axis=0))
    f = run_rebuild(document, depletion=0.1, within=60, **options).table["median"][-1]
    assert rebuilt(f, 60)[:, -1].mean() >= 0.7 > rebuilt(f + 1e-6, 60)[:, -1].mean()


def test_the_great_hammerheads_regression_allows_a_third_too_much():
    note = text_of(run_priors("great", targets="jabba"), "harvest-overstated")
    implied, sustained = map(float, re.findall(r"0\.\d+", note))
    assert implied / sustained == approx(0.063 / 0.047, rel=0.03)


@pytest.mark.parametrize("case", range(8))
def test_the_reference_fisheries(case):
    expected = shared_json("reference/fishery.json")["spec"][case]
    stock = load(expected["stock"]).to_dict() | {"fishery": expected["fishery"]}
    # The reference does not scale the selectivity to a maximum of 1.
    model = from_dict(stock)
    selectivity = model.fishery.selectivity
    peak = selectivity.at(at_birthdays(model, selectivity.by)).max()
    for name, value in by(run_msy(stock, **FEW).table, "quantity", "deterministic").items():
        scale = peak if name in ("harvest_msy", "r_msy") else 1
        assert value == approx(expected[name] * scale, rel=1e-4)
    result = run_rebuild(stock, depletion=0.15, **FEW)
    years = [expected["years_from_0.15"], expected["years_from_0.15_at_half_f_msy"]]
    assert result.table["deterministic"][:2] == years
    row = one(result.tables["rebuild_by_year"], scenario="no fishing", year=10)
    assert row["deterministic"] == approx(expected["depletion_in_year_10"], rel=1e-4)


@pytest.mark.parametrize("case", range(3))
def test_spmpriors(case):
    given = shared_json("reference/fishery.json")["spmpriors"][case]
    age = np.arange(given["last_age"] + 1)
    size = given["linf"] * (1 - np.exp(-given["k"] * (age - given["t0"])))
    births = size ** given["d"] / (1 + np.exp((given["mature_l50"] - size) / given["mature_scale"]))
    births *= (
        4 * given["steepness"] / (1 - given["steepness"]) / (births @ np.exp(-given["m"] * age))
    )
    l95 = given["selected_l50"] + math.log(19) * given["selected_scale"]
    stock = {
        "growth": {name: given[name] for name in ("linf", "k", "t0")},
        "weight": {"c": given["c"], "d": given["d"]},
        "maternity": {"by_age": [0, 1]},
        "fecundity": {"by_age": 2 * births, "cycle_years": 1},
        "lifespan": dict.fromkeys(("observed", "theoretical"), given["last_age"]),
        "mortality": {"deterministic": given["m"]},
        "fishery": {"selectivity": {"l50": given["selected_l50"], "l95": l95}},
    }
    found = by(run_msy(stock, **FEW).table, "quantity", "deterministic")
    for name in ("f_msy", "harvest_msy", "bmsy_b0", "shape_msy", "r_msy"):
        assert found[name] == approx(given[name], rel=0.005)


@pytest.mark.parametrize(
    ("age", "gap", "young"), [(15, 4, 0.0044), (17, 2, 0.0156), (17, 3, 0.003)]
)
def test_of_two_humps_of_nearly_one_height_the_higher_is_found(age, gap, young):
    selectivity, retention = [young] * age + [1], [1] * age + [0] * gap + [1]
    fishery = {"selectivity": selectivity, "retention": retention, "release_mortality": 1}
    document = changed(FISHED, lifespan={"observed": 22, "theoretical": 22}, fishery=fishery)
    plain, rates = Plain(document), np.geomspace(0.01, 5, 5000)
    plain.s, plain.k = (np.array(v + [1] * (23 - len(v))) for v in (selectivity, retention))
    best = rates[np.argmax([plain.catch(f) for f in rates])]
    assert run_msy(document, **FEW).table["median"][0] == approx(best, rel=2e-3)
