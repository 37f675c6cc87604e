"""Sensitivity against eigenvectors, published values and cases with a known answer."""

import math

import numpy as np
import pytest
from hypothesis import given

from hammer_cli.age.life_table import life_table
from hammer_cli.age.sensitivity import pick_and_freeze, sobol
from hammer_cli.age.solvers.leslie import leslie_matrices
from hammer_cli.analyses.fishing.run import run_fishing
from hammer_cli.analyses.priors.run import run_priors
from hammer_cli.analyses.sensitivity.run import run_sensitivity
from hammer_cli.analyses.stochastic.run import run_stochastic
from hammer_cli.core.matrices import dominant_eigenvalue, eigensystem
from hammer_cli.errors import InputError
from hammer_cli.inputs.load import load
from tests.support import DATA_POOR, changed, codes, great, shared_json, stock_documents


def leslie_of_great():
    stock = load("great")
    table = life_table(stock, stock.estimates())
    return table.survival, table.fecundity


def test_elasticities_agree_with_finite_differences():
    survival, fecundity = leslie_of_great()
    age, step = np.arange(len(survival))[:, None], 1e-5
    juvenile, adult = (age >= 1) & (age < 10), age >= 10  # first breeding is at 9.08

    def slope(ages, births):
        up, down = (
            dominant_eigenvalue(leslie_matrices(survival * f**ages, fecundity * f**births))[0]
            for f in (math.exp(step), math.exp(-step))
        )
        return math.log(up / down) / (2 * step)

    found = run_sensitivity("great", n=100).table["deterministic"]
    assert found == pytest.approx([slope(0, 1), slope(juvenile, 0), slope(adult, 0)], abs=1e-7)
    assert sum(found) == pytest.approx(1)


def test_stable_ages_and_reproductive_values_are_the_eigenvectors():
    (matrix,) = leslie_matrices(*leslie_of_great())
    table = run_sensitivity("great", n=100).tables["life_table"]
    left = eigensystem(matrix.T).stable
    np.testing.assert_allclose(table["stable_age"], eigensystem(matrix).stable, atol=1e-10)
    np.testing.assert_allclose(table["reproductive_value"], left / left[0], atol=1e-8)


def test_mollets_fertility_elasticity():
    (case,) = shared_json("cases/mollet_life_table.json")["cases"]
    document = changed(
        DATA_POOR, fecundity__litter=8.9, mortality__deterministic=math.log(100) / 60
    )
    fertility = run_sensitivity(document, n=10).table["deterministic"][0]
    assert fertility == pytest.approx(float(case["published"]["E_fertility"]), abs=1e-4)


def test_variance_shares_of_the_ishigami_function():
    rng = np.random.default_rng(3)
    first = {x: rng.uniform(-np.pi, np.pi, 300_000) for x in "abc"}

    def ishigami(v):
        return {"y": np.sin(v["a"]) * (1 + 0.1 * v["c"] ** 4) + 7 * np.sin(v["b"]) ** 2}

    found = pick_and_freeze(ishigami, first, {x: [x] for x in "abc"})
    a, b, both = (1 + 0.1 * np.pi**4 / 5) ** 2 / 2, 49 / 8, 0.01 * np.pi**8 * 8 / 225
    for x, parts in {"a": (a, a + both), "b": (b, b), "c": (0, both)}.items():
        share = sobol(found["first/y"], found["second/y"], found[f"{x}/y"], clip=False)
        assert share[:2] == pytest.approx(np.array(parts) / (a + b + both), abs=0.01)


def test_the_one_uncertain_input_causes_all_the_variance():
    document = changed(DATA_POOR, fecundity__cycle_years={"min": 2, "max": 3})
    table = run_sensitivity(document).tables["sensitivity_variance"].where(quantity="rmax")
    assert table["total"] == pytest.approx([0, 0, 1, 0, 0], abs=0.04)
    assert table["first_order"] == pytest.approx([0, 0, 1, 0, 0], abs=0.04)


def test_rmax_under_one_estimator_is_that_of_a_file_with_only_it():
    table = run_sensitivity("great", n=500).tables["sensitivity_estimators"]
    alone = run_stochastic(great(mortality={"stochastic": "jensen-k"}), n=500).table
    assert table.where(estimator="jensen-k")["median"] == alone["median"][:1]


@pytest.mark.slow
@given(stock_documents())
def test_any_stock_gives_ordered_limits(document):
    """Each named row always has a lower limit, so the order cannot hold by being undefined."""
    always = {
        run_fishing: ("fishing", {"quantity": "f_crash"}),
        run_sensitivity: ("sensitivity", {"quantity": "fertility"}),
        run_priors: ("priors", {"quantity": "m"}),
    }
    for analysis, (name, key) in always.items():
        try:
            tables = analysis(document, n=60).tables
        except InputError as error:
            assert codes(error) == ["most-draws-impossible"]
            return
        (row,) = tables[name].where(**key).rows()
        assert row["lcl"] <= row["ucl"] or row["p_cannot_grow"] > 0.5 or row["p_unreachable"] > 0
        for table in tables.values():
            assert not any(row.get("lcl", 0) > row.get("ucl", 0) for row in table.rows())
