"""Real samples have repeated animals, doubtful stages and too few old animals."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml
from pytest import approx
from scipy import optimize

from hammer_cli import load, run_fit, run_priors
from tests.support import CASES, by, refused, says, warned

FIT = CASES / "fit"
CYCLE = ["fecundity.cycle_years=1", "fecundity.gestation_months=11", "fecundity.litter=12"]


def used(result, column="estimate"):
    return by(result.table.where(used=True), "parameter", column)


@pytest.mark.parametrize(
    ("name", "asked", "options", "twin", "twin_options"),
    [
        (
            "stage-not-examined-0",
            "stage-doubtful|mature=0",
            {"missing": "mature=0"},
            "stage-not-examined-twin",
            {},
        ),
        (
            "count-column",
            "rows-are-not-animals|count=count",
            {"columns": "count=count"},
            "count-column-twin",
            {},
        ),
        ("two-species", "several-species", {"where": "Scientific_name=Fictus major"}, "clean", {}),
        (
            "header-ending-in-m",
            "length-unit|mm",
            {"length_unit": "mm"},
            "clean",
            {"columns": "mature="},
        ),
    ],
)
def test_the_answer_to_a_question_gives_the_fit_of_the_twin(
    name, asked, options, twin, twin_options
):
    given = {"mature": "3,4"} if name.startswith("stage") else {}
    with refused(asked):
        run_fit(FIT / f"{name}.csv", **given)
    expected = used(run_fit(FIT / f"{twin}.csv", **given, **twin_options))
    assert used(run_fit(FIT / f"{name}.csv", **given, **options)) == approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    ("name", "told"),
    [
        ("mixed-length-types", "mixed-lengths|--where length_type=TL"),
        ("minus9-age", "negative-value|--missing -9"),
        ("back-calculated", "rows-are-not-animals|--column animal=specimen_id"),
        ("length-frequency", "missing-column"),
        ("proportion-mature", "proportions-mature"),
    ],
)
def test_a_doubtful_sample_is_not_fitted(name, told):
    with refused(told):
        run_fit(FIT / f"{name}.csv")


@pytest.mark.parametrize(
    ("name", "told"),
    [
        ("old-immature", "maturity-outliers|5|21"),
        ("ogives-disagree", "ogives-disagree|11.9|6.2"),
        ("small-mm-g", "unit-assumed|5.22|--length-unit"),
        ("runaway-linf", "no-old-animals|--linf"),
    ],
)
def test_a_sample_earns_its_warning(name, told):
    assert says(run_fit(FIT / f"{name}.csv"), told)


def test_sound_samples_are_read_without_a_question():
    assert (
        warned(run_fit(FIT / "old-immature-twin.csv"))
        == warned(run_fit(FIT / "small-at-birth.csv"))
        == []
    )
    assert used(run_fit(FIT / "sex-header.csv")) == used(run_fit(FIT / "clean.csv"))
    in_years = pd.read_csv(FIT / "age-mon.csv").eval("age = age_mon / 12").drop(columns="age_mon")
    assert used(run_fit(FIT / "age-mon.csv")) == approx(used(run_fit(in_years)))
    units = {"length_unit": "mm", "weight_unit": "g"}
    assert used(run_fit(FIT / "small-mm-g.csv", **units)) == used(
        run_fit(FIT / "small-mm-g-twin.csv")
    )


@pytest.mark.parametrize("name", ["unsexed-young", "unsexed-young-blank"])
def test_unsexed_animals_join_only_the_growth_curve(name):
    result, clean = run_fit(FIT / f"{name}.csv", with_unsexed=True), run_fit(FIT / "clean.csv")
    assert used(result)["k"] == approx(used(clean)["k"])
    assert used(result, "n")["a50"] == used(run_fit(FIT / f"{name}.csv"), "n")["a50"] < 240


def test_resting_adults_earn_a_warning():
    table = pd.read_csv(FIT / "clean.csv")
    table.loc[::3, "maturity"] = 0
    assert says(run_fit(table), "maturity-plateau")


def curve(age, linf, k, l0):
    return linf + (l0 - linf) * np.exp(-k * age)


def test_the_errors_of_repeated_animals_are_those_of_a_jackknife_of_the_linearised_curve():
    table = pd.read_csv(FIT / "back-calculated.csv")
    result = run_fit(pd.concat([table, table[:50]]), columns="animal=specimen_id")
    centre = [used(result)[name] for name in ("linf", "k", "l0")]
    age, length = table["age"].to_numpy(), table["length_cm"].to_numpy()
    design = optimize.approx_fprime(centre, lambda values: curve(age, *values), 1e-7)
    residuals = length - curve(age, *centre)
    others = (table["specimen_id"].to_numpy() != name for name in set(table["specimen_id"]))
    shifts = [np.linalg.lstsq(design[rows], residuals[rows])[0] for rows in others]
    errors = np.sqrt(np.square(shifts).sum(axis=0))
    assert [used(result, "se")[name] for name in ("linf", "k", "l0")] == approx(errors, rel=1e-4)
    assert by(result.tables["fit_sample"], "role", "n") == {"age": 349, "length": 349, "animal": 30}


def test_the_prior_on_linf():
    result = run_fit(FIT / "runaway-linf.csv", linf="120 (6)")
    linf, k, l0 = (used(result)[name] for name in ("linf", "k", "l0"))
    assert (round(linf, 2), round(k, 5), round(l0, 2)) == (147.46, 0.04593, 18.97)
    assert says(result, "linf-contradicts-prior")
    tight = run_fit(FIT / "clean.csv", linf=(150, 0.01))
    assert (used(tight)["linf"], used(tight, "se")["linf"]) == approx((150, 0.01), rel=1e-3)
    vague, plain = run_fit(FIT / "clean.csv", linf=(150, 5000)), run_fit(FIT / "clean.csv")
    assert used(vague, "se") == approx(used(plain, "se"), rel=1e-3)


def test_t0_intervals_and_akaike_weights():
    result, table = run_fit(FIT / "clean.csv"), pd.read_csv(FIT / "clean.csv")
    age, length = table["age"].to_numpy(), table["length_cm"].to_numpy()
    (linf, k, t0), _ = optimize.curve_fit(
        lambda t, a, k, t0: a * -np.expm1(-k * (t - t0)), age, length, [150, 0.1, -2]
    )
    u = np.exp(-k * (age - t0))
    design = np.column_stack([1 - u, linf * (age - t0) * u, -linf * k * u])
    inverse = np.linalg.pinv(design)
    influence = inverse[2] * (length - linf * (1 - u)) / (1 - np.diag(design @ inverse))
    se = np.sqrt(influence @ influence)
    found = [used(result, column)["t0"] for column in ("estimate", "se", "lcl", "ucl")]
    assert found == approx([t0, se, t0 - 1.96 * se, t0 + 1.96 * se], rel=1e-4)
    curves = result.tables["fit_models"].where(part="growth")
    odds = np.exp(-np.array(curves["aicc"]) / 2 + curves["aicc"][0] / 2)
    assert curves["akaike_weight"] == approx(odds / odds.sum())


def test_the_file_keeps_its_text_and_repeats_its_warnings(tmp_path):
    table = pd.read_csv(FIT / "old-immature.csv").assign(species="5e3")
    result = run_fit(table, overrides=CYCLE)
    (text,), path = result.files.values(), Path(tmp_path, "s.yaml")
    path.write_text(text, encoding="utf-8")
    assert yaml.safe_load(text)["species"] == load(path).to_dict()["species"] == "5e3"
    priors = run_priors(path, targets="jabba", n=1000)
    assert says(priors, "fit-warning|20") and not says(result, "fit-warning")
    assert "very unlikely" in " ".join(priors.exports["s-jabba.R"].replace("#", "").split())


def test_a_column_of_units_is_applied():
    table = pd.read_csv(FIT / "clean.csv")
    in_months = table.assign(age=table["age"] * 12, age_unit="months")
    assert used(run_fit(in_months)) == approx(used(run_fit(table)))
    with refused("mixed-units"):
        run_fit(table.assign(age_unit=["months", "years"] * 120))
