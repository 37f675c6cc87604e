"""Egg-layers, against a Leslie matrix with egg stages and a plain projection."""

import json
from pathlib import Path

import numpy as np
import pytest
import yaml
from hypothesis import given, settings
from pytest import approx
from scipy.optimize import brentq

import hammer_cli as api
from hammer_cli.age import projection
from hammer_cli.age.fishery import EVERY_AGE
from hammer_cli.age.monte_carlo import Draws, at_estimates
from hammer_cli.age.sampling import draw_block
from hammer_cli.analyses.input_tables import stocks_sheet
from tests.support import CASES, by, changed, codes, refused, stock_documents, warned

FILE = CASES / "stocks" / "skate.yaml"
SKATE = yaml.safe_load(FILE.read_text(encoding="utf-8"))
UNCERTAIN = changed(SKATE, fecundity__hatching={"min": 0.1, "max": 0.8})
FEW = {"n": 20}
AGES = np.arange(21)
BIRTHS = np.where(AGES > 0, 40 * 0.6 * 0.5 / (1 + 19 ** (-(AGES - 7) / 2)), 0)


def matrix_of(f=0.0, first_age=0, plus_group=False):
    """Return the skate's matrix just after laying: two stages of eggs, and then ages 0 to 20."""
    survival = np.append([1, 1], np.exp(-0.2 - f * (first_age <= AGES)))
    matrix = np.diag(survival[:-1], -1)
    matrix[-1, -1] = survival[-1] * plus_group
    matrix[0] = np.append([0, 0], BIRTHS) @ matrix
    return matrix


def eigen(matrix):
    values, vectors = np.linalg.eig(matrix)
    top = values.real.argmax()
    return values[top].real, np.abs(vectors[:, top])


def growth(*arguments, **keywords):
    return np.log(eigen(matrix_of(*arguments, **keywords))[0])


def deterministic(table):
    return by(table, "quantity", "deterministic")


def plain_path(depletion, f, years, zfrac=None, beta=None, of_biomass=False):
    """Project the skate year by year, with a list of each year's eggs."""
    unfished = np.exp(-0.2 * AGES)
    r0 = unfished @ BIRTHS

    def newborns(p):
        if beta:
            return p * np.exp(zfrac * np.log(r0) * (1 - p**beta))
        return r0 * p / (1 + (r0 - 1) * p)

    def steady(p):
        past = brentq(lambda x: newborns(p) * np.exp(-(0.2 + x) * AGES) @ BIRTHS / r0 - p, 0, 1)
        return newborns(p) * np.exp(-(0.2 + past) * AGES)

    start = depletion
    if of_biomass:
        start = brentq(lambda p: steady(p).sum() / unfished.sum() - depletion, 1e-4, 0.5)
    numbers, eggs, path = steady(start), [start, start], [depletion]
    for _ in range(years):
        numbers = np.append(newborns(eggs[-2]), numbers[:-1] * np.exp(-0.2 - f))
        eggs.append(numbers @ BIRTHS / r0)
        path.append(numbers.sum() / unfished.sum() if of_biomass else eggs[-1])
    return path


def test_the_reference_values():
    found = deterministic(api.run_stochastic(FILE, **FEW).table)
    assert found["rmax"] == approx(0.230036662, abs=1e-8)
    assert found["r0"] == approx(14.2614636, abs=1e-6)
    assert found["generation_time"] == approx(10.59946864, abs=1e-7)
    assert (found["s0"], found["m"]) == approx((np.exp(-0.2), 0.2))
    compared = api.run_compare(
        FILE, vary="fecundity.hatching=0.6,0.3", f=0.1, quantities="f_crash,r_at_f", **FEW
    ).table
    assert compared.where(quantity="f_crash")["median"][0] == approx(0.284644096, abs=1e-8)
    assert compared.where(quantity="r_at_f")["median"][0] == approx(0.149017112, abs=1e-8)
    rebuilt = api.run_rebuild(FILE, depletion=0.1, target=0.5, **FEW)
    assert deterministic(rebuilt.table)["years_no_fishing"] == 11
    path = rebuilt.tables["rebuild_by_year"].where(scenario="no fishing")
    assert path["deterministic"][10] == approx(0.498308470, abs=1e-8)
    assert warned(api.load(FILE)) == []


@pytest.mark.parametrize("plus_group", [False, True])
@pytest.mark.parametrize("solver", ["newton", "eig"])
def test_growth_and_generation_time_are_those_of_the_matrix(plus_group, solver):
    stock = changed(SKATE, lifespan__plus_group=plus_group)
    found = by(api.run_stochastic(stock, solver=solver, **FEW).table, "quantity", "median")
    matrix = matrix_of(plus_group=plus_group)
    (rate, right), (_, left) = eigen(matrix), eigen(matrix.T)
    assert found["rmax"] == approx(np.log(rate))
    assert found["generation_time"] == approx(rate * (left @ right) / (left[0] * matrix[0] @ right))


@pytest.mark.parametrize(("first_age", "plus_group"), [(0, False), (0, True), (4, True)])
def test_growth_under_fishing_is_that_of_the_matrix(first_age, plus_group):
    stock = changed(SKATE, lifespan__plus_group=plus_group)
    result = api.run_fishing(stock, first_age=first_age, **FEW)
    curve = result.tables["fishing_curve"]
    assert curve["median"] == approx([growth(f, first_age, plus_group) for f in curve["f"]])
    crash = deterministic(result.table)["f_crash"]
    assert growth(crash, first_age, plus_group) == approx(0, abs=1e-9)


def test_a_rare_stock_grows_as_the_matrix_with_fewer_eggs():
    found = deterministic(api.run_fishing(changed(SKATE, steepness={"h": 0.5}), **FEW).table)
    matrix = matrix_of()
    matrix[0] *= 4 / (np.exp(-0.2 * AGES) @ BIRTHS)
    assert found["r_rare"] == approx(np.log(eigen(matrix)[0]))


def test_sensitivity_is_that_of_the_matrix():
    result, matrix = api.run_sensitivity(SKATE, **FEW), matrix_of()
    (_, right), (_, left) = eigen(matrix), eigen(matrix.T)
    of_stage = left * right / (left @ right)  # the elasticity of each stage's survival
    assert deterministic(result.table) == approx(
        {
            "fertility": of_stage[2],
            "juvenile_survival": of_stage[:2].sum() + of_stage[3:9].sum(),
            "adult_survival": of_stage[9:].sum(),
        }
    )
    ages = result.tables["life_table"]
    assert ages["fecundity"] == approx(BIRTHS)
    assert ages["stable_age"] == approx(right[2:] / right[2:].sum())
    assert ages["reproductive_value"] == approx(left[2:] / left[2])


def test_an_uncertain_hatching_is_drawn_and_has_its_own_share_of_the_variance():
    drawn = api.run_stochastic(UNCERTAIN, draws=True, **FEW).draws["stock"]
    assert np.ptp(drawn["hatching"]) > 0.3
    assert drawn["r0"] == approx(np.array(drawn["hatching"]) / 0.6 * 14.2614636)
    result = api.run_sensitivity(UNCERTAIN, n=2000)
    shares = by(result.tables["sensitivity_variance"].where(quantity="rmax"), "group", "total")
    assert shares.pop("hatching") == approx(1, abs=0.1)
    assert list(shares.values()) == approx([0] * 5, abs=1e-9)
    assert result.tables["sensitivity_estimators"]["deterministic"] == approx(
        api.run_deterministic(UNCERTAIN, methods="leslie").table["rmax"]
    )


@pytest.mark.parametrize("curve", [{}, {"zfrac": 0.7, "beta": 1.5}])
@pytest.mark.parametrize("measure", ["pups", "biomass"])
def test_rebuilding_is_the_plain_projection(curve, measure):
    stock = changed(SKATE, steepness=curve) if curve else SKATE
    result = api.run_rebuild(stock, depletion=0.1, depletion_of=measure, target=0.5, f=0.03, **FEW)
    expected = plain_path(0.1, 0.03, 40, **curve, of_biomass=measure == "biomass")
    path = result.tables["rebuild_by_year"].where(scenario="F = 0.03")
    assert path["median"][:41] == approx(expected)
    assert deterministic(result.table)["years"] == np.argmax(np.array(expected) >= 0.5)
    births = np.exp(-0.2 * AGES) * BIRTHS
    generation = deterministic(result.tables["rebuild_basis"])["generation_time_cohort"]
    assert generation == approx(2 + AGES @ births / births.sum())


def test_slow_draws_keep_their_eggs_when_the_others_have_rebuilt():
    stock = api.from_dict(UNCERTAIN)
    values = draw_block(stock, 1, 0, 200)[0] | {"depletion": np.linspace(0.01, 0.45, 200)}
    state = projection.starting_point(Draws(stock, values), EVERY_AGE, 0.5, False, False).state
    first_year = (projection.path(state, 0.0, 200) >= 0.5).argmax(axis=0)
    assert projection.years_to_rebuild(state, 0.0).tolist() == first_year.tolist()


def test_the_equilibrium_and_the_export_of_m_do_not_depend_on_the_incubation():
    stocks = UNCERTAIN, changed(UNCERTAIN, fecundity__incubation_months=0)
    slow, fast = (api.run_msy(stock, **FEW).table for stock in stocks)
    assert slow["median"] == approx(fast["median"])
    slow, fast = (
        api.run_priors(stock, targets="ss3", m="at-age", nages=20, sexes=1, n=200).exports
        for stock in stocks
    )
    assert slow == fast


@pytest.mark.slow
@settings(max_examples=25, deadline=None)
@given(stock_documents())
def test_eggs_that_all_hatch_at_once_are_a_litter(document):
    live = changed(document, fecundity__cycle_years=1, fecundity__gestation_months=0)
    eggs = {"eggs_per_year": live["fecundity"]["litter"], "hatching": 1, "incubation_months": 0}
    stocks = api.from_dict(live), api.from_dict(changed(live, fecundity=eggs))
    np.testing.assert_equal(*map(at_estimates, stocks))
    np.testing.assert_equal(*(api.run_deterministic(stock).table["rmax"] for stock in stocks))


def test_the_draws_of_eggs_that_all_hatch_at_once_are_those_of_a_litter():
    eggs = {"eggs_per_year": "24 (4)", "hatching": 1, "incubation_months": 0}
    live = {"litter": "24 (4)", "cycle_years": 1, "gestation_months": 0}
    for analyse in (api.run_stochastic, api.run_fishing, api.run_msy):
        tables = (analyse(changed(SKATE, fecundity=each), **FEW).table for each in (eggs, live))
        np.testing.assert_equal(*(table["median"] for table in tables))


EGGS = {"hatching": 0.6, "incubation_months": 24}


@pytest.mark.parametrize(
    "changes",
    [
        {"fecundity": {"litter": 80, "cycle_years": 2, **EGGS}},
        {"fecundity": {"by_age": [40], "share_pregnant": 1, **EGGS}},
        {"fecundity__incubation_months": 12.5, "fecundity__hatching": "60%"},
        {"maternity": SKATE["maturity"], "maturity": {"age": 3}},
    ],
)
def test_other_forms_of_the_same_skate(changes):
    assert at_estimates(api.from_dict(changed(SKATE, **changes)))["rmax"] == approx(growth())


def test_methods_without_a_delay_are_skipped_but_use_the_hatching_otherwise():
    result = api.run_deterministic(SKATE)
    found = {name: r for name, r in by(result.table, "method", "rmax").items() if r == r}
    assert found == approx(dict.fromkeys(("euler-lotka", "leslie", "mean"), growth()))
    assert "method-skipped" in codes(result)
    live = changed(SKATE, fecundity={"litter": 24, "cycle_years": 1, "gestation_months": 0})
    at_once = api.run_deterministic(changed(SKATE, fecundity__incubation_months=0))
    assert at_once.table["rmax"] == approx(api.run_deterministic(live).table["rmax"])


@pytest.mark.parametrize(
    ("name", "value", "expected"),
    [
        ("hatching", 60, "percentage|fecundity.hatching"),
        ("hatching", 0, "out-of-range|fecundity.hatching"),
        ("hatching", None, "missing-key|fecundity.hatching"),
        ("incubation_months", None, "missing-key|fecundity.incubation_months"),
        ("incubation_months", -1, "out-of-range|fecundity.incubation_months"),
        ("incubation_months", "24 (2)", "wrong-type|fecundity.incubation_months"),
        ("incubation_months", {"min": 9, "max": 15}, "wrong-type|fecundity.incubation_months"),
        ("eggs_per_year", None, "missing-key|fecundity.litter"),
        ("gestation_months", 0, "keys-conflict|fecundity.gestation_months"),
        ("cycle_years", 1, "keys-conflict|fecundity.cycle_years"),
        ("share_pregnant", 0.5, "keys-conflict|fecundity.share_pregnant"),
        ("litter", 40, "keys-conflict|fecundity.litter"),
        ("by_age", [0, 40], "keys-conflict|fecundity.by_age"),
    ],
)
def test_bad_values_are_refused(name, value, expected):
    with refused(expected):
        api.from_dict(changed(SKATE, **{f"fecundity__{name}": value}))


def test_an_incubation_in_years_is_doubted():
    stock = api.from_dict(changed(SKATE, fecundity__incubation_months=2))
    assert warned(stock) == ["incubation-unit"]


@pytest.mark.parametrize("analyse", [api.run_stochastic, api.run_priors])
def test_the_published_calculation_is_refused(analyse):
    with refused("as-published-eggs"):
        analyse(SKATE, as_published=True, **FEW)


def test_the_inputs_are_shown_as_eggs(hammer):
    stock = api.from_dict(changed(SKATE, fecundity={"litter": 80, "cycle_years": 2, **EGGS}))
    units = {row[0]: row[3] for row in stocks_sheet({stock.origin: "Skate"}).rows}
    assert (units["Litter size"], units["Incubation"]) == ("eggs", "months")
    checked = hammer(f"check {FILE} --format csv").out
    assert "skate,hatching,0.6" in checked
    assert "skate,incubation,2" in checked


@pytest.mark.slow
def test_the_generation_length_of_a_trend_includes_the_incubation(hammer):
    Path("counts.csv").write_text("year,n\n" + "".join(f"{2000 + t},{90 - t}\n" for t in range(20)))
    generation = {"stock": str(FILE), "definition": "stable"}
    regions = [{"name": "a", "index": "counts.csv"}]
    trend = {
        "kind": "trend",
        "model": "census",
        "generation_length": generation,
        "regions": regions,
    }
    Path("trend.yaml").write_text(json.dumps(trend))
    assert api.load("trend.yaml").to_dict()["generation_length"]["value"] == approx(10.59946864)
