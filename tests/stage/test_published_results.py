"""The article's results, and the reference check points."""

import numpy as np
import pytest

from hammer_cli.analyses.stage.run import run_stage
from hammer_cli.inputs.load import load
from hammer_cli.stage import model, published
from hammer_cli.stage.life_cycle import StageRates
from tests.support import says, shared_json


@pytest.fixture(scope="module")
def reference():
    return shared_json("reference/stage.json")


@pytest.fixture(scope="module")
def result():
    return run_stage(as_published=True, n=18_000)


@pytest.fixture(scope="module")
def check_point(reference):
    table = reference["published"]["table2"]
    m, f = (np.array([[stage["mean"]] for stage in table[rate].values()]) for rate in "MF")
    return StageRates(m, f, np.array([table["litter"]["mean"]]))


def near(entry):
    return pytest.approx(entry["value"], abs=entry["tol"])


def test_the_prior_and_the_accepted_draws(result, reference):
    found = {row["set"]: row for row in result.tables["stage_filter"].rows()}
    for name in ("prior", "accepted"):
        for statistic in ("lambda_mean", "lambda_sd", "lambda_min", "lambda_max"):
            assert found[name][statistic] == near(reference["published"][name][statistic])
    prior, accepted = (reference["published"][name] for name in ("prior", "accepted"))
    assert found["prior"]["p_increase"] == near(prior["share_above_1"])
    assert found["near_stable"]["count"] == near(prior["count_near_stable"])
    assert found["accepted"]["share"] == near(accepted["share"])
    assert found["accepted_near_stable"]["count"] == near(accepted["count_also_near_stable"])


def test_table_2(result, reference):
    table = reference["published"]["table2"]
    for row in result.tables["stage_mortality"].where(basis="trend").rows():
        kind = "litter" if row["rate"] == "litter" else "mortality"
        expected = table["litter"] if kind == "litter" else table[row["rate"].upper()][row["stage"]]
        for name in ("mean", "sd"):
            assert row[name] == pytest.approx(expected[name], abs=table["tol"][f"{kind}_{name}"])


def test_the_ten_scenarios(result, reference):
    rows = list(result.table.where(basis="trend").rows())
    assert [row["scenario"] for row in rows] == list(reference["published"]["scenarios"])
    for row, expected in zip(rows, reference["published"]["scenarios"].values(), strict=True):
        assert row["lambda_mean"] == near(expected["lambda_mean"])
        assert row["lambda_sd"] == near(expected["lambda_sd"])
        assert row["p_increase"] == near(expected["share_above_1"])


def test_fixed_runs_and_elasticities(result, reference):
    for name, expected in reference["derived"]["fixed_lambda"].items():
        assert result.tables["stage_projections"].where(run=name)["lambda"][0] == near(expected)
    table = result.tables["stage_elasticities"].where(basis="trend")
    assert table["total"] == near(reference["derived"]["mean_elasticity_by_source_stage"])
    to_rates = [0.332, 0.030, 0.243, 0.133, 0.068, 0.208, 0.231, 0.095]
    assert table["survival_rate"] == pytest.approx(to_rates, abs=0.008)


def test_the_check_point(check_point, reference):
    cycle, expected = load("scalloped-etp"), reference["derived"]["check_point"]
    matrix = published.entries(cycle, check_point)
    slope, se = published.simulated_slope(cycle, matrix)
    assert published.growth(matrix)[0] == near(expected["lambda_paper"])
    assert (slope[0], se[0]) == (near(expected["slope"]), near(expected["slope_se"]))
    r = model.growth_rate(cycle, check_point)
    assert np.exp(r[0]) == near(expected["lambda_default"])
    females = model.elasticities(cycle, check_point, r)["survival_rate"][[0, 4, 5, 6, 7], 0]
    assert females == pytest.approx([0.056, 0.056, 0.619, 0.162, 0.106], abs=6e-4)
    assert np.mean(list(cycle.estimates.values())) == near(reference["derived"]["M_bar"])
    assert cycle.trend.log == pytest.approx((-0.0167, 0.0116), abs=5e-5)


@pytest.mark.parametrize("seed", [0, 1, 2])
def test_the_corrected_model_on_any_seed(seed):
    result = run_stage(seed=seed)
    prior, trend = result.table.where(scenario="current").rows()
    assert prior["lambda_mean"] == pytest.approx(0.813, abs=0.004)
    assert trend["lambda_mean"] == pytest.approx(0.975, abs=0.006)
    assert trend["ess"] > 5000
    assert says(result, "trend-conflict")
