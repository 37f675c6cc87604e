"""Fits to real animals, against R."""

import numpy as np
import pytest
from pytest import approx

from hammer_cli import run_fit
from tests.support import SHARED, says, shared, shared_json

CASES = shared_json("reference/fit.json")["sets"] if SHARED.exists() else {"none": None}


def fitted(name, **options):
    given = shared_json("reference/fit.json")["sets"][name]["input"]
    sex = next((v for k, v in given["where"].items() if k.lower() == "sex"), None)
    return run_fit(
        shared(f"cases/specimens/{given['file']}"),
        where={k: v for k, v in given["where"].items() if k.lower() != "sex"},
        sex={"f": "female", "m": "male", "": "both"}[(sex or "").lower()],
        length_unit="mm" if given["to_cm"] == 0.1 else None,
        **options,
    )


def check(result, part, model, estimates, covariance):
    found = result.table.where(part=part, model=model)["estimate"]
    assert found[: len(estimates)] == approx(estimates, rel=1e-4)
    pairs = np.triu_indices(len(estimates))
    scale = np.sqrt(np.outer(np.diag(covariance), np.diag(covariance)))[pairs]
    found = result.tables["fit_covariance"].where(part=part, model=model)["covariance"]
    assert found / scale == approx(np.array(covariance)[pairs] / scale, abs=1e-3)


def summary(result, part, model):
    (row,) = result.tables["fit_models"].where(part=part, model=model).rows()
    return row


@pytest.mark.parametrize("name", CASES)
def test_growth(name):
    shared("reference/fit.json")
    case, results = CASES[name], {}
    for key, expected in case.get("growth", {}).items():
        model, error, start = key.split("/")
        if (error, start) not in results:
            l0 = case["input"]["fixed_l0"] if start == "fixed" else None
            results[error, start] = fitted(name, error=error, l0=l0)
        result = results[error, start]
        row = summary(result, "growth", model)
        assert (row["status"], row["n"]) == (expected["status"], case["n_growth"]), key
        if row["status"] == "refused":
            assert row["warnings"] == expected["reason"]
            assert not result.table.where(part="growth", model=model)["estimate"]
            continue
        assert row["warnings"].split() == expected["warnings"], key
        assert row["sigma"] == approx(expected["sigma"], rel=1e-4)
        assert row["aicc"] == approx(expected["aicc"], abs=1e-3)
        check(result, "growth", model, expected["estimate"], expected["vcov_hc3"])


@pytest.mark.parametrize("name", CASES)
def test_the_other_parts(name):
    result, case = fitted(name), CASES[name]
    (ages,) = result.tables["fit_sample"].where(role="age").rows()
    assert (ages["n"] + ages["missing"], ages["max"]) == (case["rows"], case["oldest"])
    for by in (by for by in ("age", "length") if f"maturity_at_{by}" in case):
        expected, part = case[f"maturity_at_{by}"], f"maturity_{by}"
        row = summary(result, part, "firth")
        assert (row["status"], row["n"]) == (expected["status"], expected["n"])
        if row["status"] == "fitted":
            assert row["warnings"].split() == expected["warnings"]
            models = result.tables["fit_models"].where(part=part)["model"]
            assert models == [model for model in ("firth", "ml") if model in expected]
            for model in models:
                values = expected[model]
                check(result, part, model, values["x50_x95"], values["vcov_x50_x95"])
    if weight := case.get("weight"):
        found = result.table.where(part="weight")
        assert found["estimate"] == approx([weight["c"], weight["estimate"][1]], rel=1e-4)
        assert found["se"][1] ** 2 == approx(weight["vcov"][1][1], rel=1e-3)
    if litter := case.get("litter"):
        check(result, "litter", "mean", [litter["mean"]], [[litter["sd"] ** 2 / litter["n"]]])
        line = litter["at_length"]
        check(result, "litter", "linear", line["estimate"], line["vcov"])


def test_from_millimetres_to_a_jabba_prior(hammer):
    table = shared("cases/specimens/spot-tail.csv")
    assert says(hammer(["fit", table]), "length-unit|--length-unit")
    given = "--set fecundity.cycle_years=1 --set fecundity.gestation_months=9 --write s.yaml"
    run = hammer(["fit", table, "--length-unit", "mm", *given.split()])
    assert run.status == 0 and not says(run, "most-cannot-grow")
    assert "r.prior = c(" in hammer("priors s.yaml --for jabba").out
    with open("s.yaml") as file:
        text = file.read()
    assert "linf: {value: 126.621, se: 1.43489}" in text
    assert "correlation: {linf_k: -0.89018, linf_l0: 0.49621, k_l0: -0.77365}" in text
    assert "a95: {value: 3.07487, se: 0.319043}\n  correlation: 0.44863" in text
    assert "r.prior" in hammer("priors s.yaml --for jabba --set mortality.deterministic=0.25").out
