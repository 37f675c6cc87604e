"""Criteria A1 to A4, the overall change, and tables with several series."""

import json
import math
import re
import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from hammer_cli import load, run_trend
from tests.plain import one, pick
from tests.support import CASES, by, refused, says

RED = CASES / "red-list"
CHANGE = "median_change lcl ucl"


def document(index, gl, **keys):
    index = str(RED / index) if isinstance(index, str) else index
    return {
        "kind": "trend",
        "generation_length": gl,
        "regions": [{"name": "r", "index": index}],
    } | keys


def agrees(row, expected, median=0.6, limits=1.2):
    return bool(
        (np.abs(np.subtract(pick(row, CHANGE), expected)) <= [median, limits, limits]).all()
    )


@pytest.mark.slow
def test_the_reference_windows():
    assert agrees(one(run_trend(document("windows.csv", 8)).table), (-48.3, -58.3, -35.8))
    result = run_trend(document("windows.csv", 8), assessment_year=2025, criterion="A4")
    for criterion, starts, expected, status in (
        ("A2", [2001], (-53.9, -63.4, -42.9), "EN"),
        ("A3", [2025], (-45.1, -56.2, -31.0), "VU"),
        ("A4", [2007, 2008], (-61.9, -70.8, -51.2), "EN"),
    ):
        row = one(result.tables["trend_categories"], criterion=criterion)
        assert agrees(row, expected) and row["status"] == status
        assert row["start_year"] in starts and row["end_year"] == row["start_year"] + 24
    windows = result.tables["trend_windows"]
    assert windows["end_year"] == list(range(2026, 2049))
    assert result.table["median_change"] == approx([min(windows["median_change"])])
    assert run_trend(document("windows.csv", 8), criterion="A4", until=2024).table["end_year"] == [
        2024
    ]
    joint = by(result.tables["trend_joint"], "year", "index")
    assert [joint[year] for year in (1995, 2006, 2022)] == approx([0.987, 1.267, 0.525], abs=0.005)


@pytest.mark.slow
@pytest.mark.parametrize(("decline", "status"), [(31, "VU"), (52, "EN"), (82, "CR")])
def test_an_exact_decline_is_measured_over_three_whole_generations(decline, status):
    row = one(run_trend(document(f"exact-{decline}pct.csv", 4, fixed_obs_error=0.01)).table)
    assert (row["median_change"], row["status"]) == (approx(-decline, abs=0.2), status)


@pytest.mark.slow
def test_a_long_generation_is_back_cast_and_projected_for_at_most_a_century():
    result = run_trend(document("slow-decline.csv", 60))
    past, future = (one(result.tables["trend_categories"], criterion=c) for c in ("A2", "A3"))
    assert pick(past, "start_year end_year median_change") == approx([1840, 2020, -66], abs=1)
    assert pick(future, "start_year end_year median_change") == approx([2020, 2120, -45], abs=1)
    assert says(result, "mostly-backcast")
    assert sum(pick(one(result.table), "backcast_share observed_share projected_share")) == approx(
        1
    )


@pytest.mark.slow
def test_blank_final_rows_change_nothing():
    keys = {"projection": {"rate_from": "last-generation"}}
    plain, padded = (
        run_trend(document(f"late-decline{end}.csv", 10, **keys), n=500) for end in ("", "-padded")
    )
    np.testing.assert_equal(plain.tables, padded.tables)


@pytest.mark.slow
@settings(max_examples=20)
@given(
    st.floats(-0.08, -0.005),
    st.floats(1, 60),
    st.integers(-10, 30),
    st.sampled_from(["relative", "census"]),
)
def test_a_noise_free_decline_gives_the_arithmetic_answer(rate, gl, later, model):
    index = {"year": list(range(1980, 2021)), "n": (1000 * np.exp(rate * np.arange(41))).tolist()}
    keys = {
        "model": model,
        "fixed_obs_error": 0.001,
        "process_sd": 0.001,
        "variance_groups": "fixed",
    }
    year, period = 2020 + later, max(10, round(3 * gl))
    table = run_trend(document(index, gl, **keys), assessment_year=year, n=1000).tables[
        "trend_categories"
    ]
    for row in table.rows():
        years = min(period, 100) if row["criterion"] == "A3" else period
        assert row["end_year"] - row["start_year"] == years
        assert math.log1p(row["median_change"] / 100) == approx(rate * years, rel=0.01)
    assert (
        by(table, "criterion", "end_year")["A2"]
        == by(table, "criterion", "start_year")["A3"]
        == year
    )


@pytest.mark.slow
def test_the_overall_change_weights_the_regions():
    result = run_trend(RED / "global.yaml")
    *_, overall, mixture = result.table.rows()
    assert agrees(overall, (-43.6, -52.8, -32.5)) and says(result, "overall-differs|VU|LC")
    assert (overall["region"], mixture["region"]) == ("overall", "global")
    regions = [
        region | {"weight": 0.4} for region in load(RED / "global.yaml").to_dict()["regions"]
    ]
    regions += [{"name": "a", "weight": 0.1}, {"name": "b", "weight": 0.1}]
    result = run_trend({"kind": "trend", "generation_length": 8, "regions": regions})
    assert agrees(one(result.table, region="overall"), (-48.2, -60.7, -35.0))
    assert (
        one(result.tables["trend_categories"], region="overall", criterion="A3")["status"] is None
    )
    stated = one(run_trend(RED / "global-stated.yaml").table, region="overall")
    assert stated["median_change"] == approx(-62.5, abs=0.6)
    assert "overall" not in run_trend(RED / "global.yaml", window="jara", n=100).table["region"]
    assert says(run_trend(RED / "periods.yaml", n=100), "stale-data")


@pytest.mark.parametrize(("at", "weights"), [("start", (5, 3, 2)), ("present", (2, 3.3, 0.2))])
def test_stated_changes_alone(hammer, at, weights):
    regions = [
        {"name": str(c), "change": c, "weight": w}
        for c, w in zip((-60, 10, -90), weights, strict=True)
    ]
    Path("t.yaml").write_text(json.dumps({"kind": "trend", "weights_at": at, "regions": regions}))
    result = run_trend("t.yaml")
    assert one(result.table, region="overall")["median_change"] == approx(-45)
    assert says(result, "stated-increase") and hammer("trend t.yaml --out out").status == 0


@pytest.mark.slow
def test_the_weights_are_carried_along_the_trajectories():
    years, rates = np.arange(31), (-0.08, -0.01)
    regions = [
        {
            "name": str(rate),
            "weight": 0.5,
            "index": {"year": (1990 + years).tolist(), "n": np.exp(rate * years).tolist()},
        }
        for rate in rates
    ]
    keys = {"fixed_obs_error": 0.001, "process_sd": 0.001, "variance_groups": "fixed"}
    result = run_trend(
        {"kind": "trend", "generation_length": 10, "regions": regions} | keys, n=1000
    )
    table = result.tables["trend_categories"].where(region="overall")

    def change(start, end):
        return 100 * (
            np.exp(np.multiply(rates, end)).sum() / np.exp(np.multiply(rates, start)).sum() - 1
        )

    expected = {"A2": change(0, 30), "A1": change(0, 30), "A3": change(30, 60), "A4": change(1, 31)}
    assert by(table, "criterion", "median_change") == approx(expected, abs=0.15)


@pytest.mark.slow
def test_a_rising_extrapolated_region_that_dominates_earns_a_warning():
    rising = {"year": list(range(2015, 2021)), "n": [10, 11, 12, 14, 15, 17]}
    regions = [
        {"name": "up", "index": rising, "weight": 0.5},
        {"name": "down", "change": -80, "weight": 0.5},
    ]
    result = run_trend({"kind": "trend", "generation_length": 8, "regions": regions}, n=500)
    assert says(result, "overall-extrapolated")


@pytest.mark.slow
@pytest.mark.parametrize("name", ["mixed.csv", "mixed-units.csv"])
def test_the_average_of_separate_stocks(name):
    for resample, expected in ((True, (-45, -65, -2)), (False, (-44, -51, -36))):
        row = one(run_trend(document(name, 5, model="average", resample=resample)).table)
        assert agrees(row, expected, 1.5, 3) and row["status"] is None


@pytest.mark.slow
def test_each_series_of_a_census_and_the_error_of_the_joint_index():
    years = np.arange(16)
    index = {
        "year": (2000 + years).tolist(),
        "a": (300 * 0.9**years).tolist(),
        "b": (100 * 0.98**years).tolist(),
    }
    keys = {"fixed_obs_error": 0.01, "process_sd": 0.001, "variance_groups": "fixed"}
    table = run_trend(document(index, 5, model="census", **keys), n=1000).tables["trend_series"]
    assert table["rate"] == approx([-10, -2], abs=0.02)
    assert table["median_change"] == approx([100 * (0.9**15 - 1), 100 * (0.98**15 - 1)], abs=0.2)
    present = np.array([index["a"][-1], index["b"][-1]])
    assert table["proportion"] == approx(present / present.sum(), abs=0.002)
    result = run_trend(document("windows.csv", 8), n=2000)
    sd = one(result.tables["trend_parameters"], parameter="observation_sd")["median"]
    for row in result.tables["trend_joint"].rows():
        assert row["log_se"] == approx(math.sqrt((sd**2 + 0.15**2) / row["series_count"]), rel=1e-3)


def test_the_change_to_date_can_be_pasted_into_rebuild(hammer):
    out = hammer(
        ["trend", RED / "exact-52pct.csv", "--gl", "20", "--fixed-obs-error", "0.01", "-v"]
    ).out
    flags = shlex.split(re.search(r"^--depletion .*", out, re.MULTILINE)[0])
    index = pd.read_csv(RED / "exact-52pct.csv")["index"]
    rows = hammer(["rebuild", "great", *flags, "--table", "rebuild_basis", "--format", "csv"]).rows
    assert float(rows[0]["median"]) == approx(index.iloc[-1] / index[0], abs=0.005)


@pytest.mark.slow
def test_a_retrospective_fit_has_its_own_assessment_year():
    whole = pd.read_csv(RED / "windows.csv").to_dict("list")
    result = run_trend(document(whole, 8), peels=2, n=500)
    short = run_trend(document({name: cells[:-2] for name, cells in whole.items()}, 8), n=500)
    assert (
        result.tables["trend_retrospective"]["median_change"][2] == short.table["median_change"][0]
    )
    kept = run_trend(document(whole, 8), peels=2, keep_window=True, n=500)
    same = run_trend(
        document({name: cells[:-2] for name, cells in whole.items()}, 8),
        assessment_year=2022,
        n=500,
    )
    assert kept.tables["trend_retrospective"]["median_change"][2] == same.table["median_change"][0]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("keys", "told"),
    [
        ({"assessment_year": 1990}, "out-of-range|1990|1995"),
        ({"until": 2022}, "out-of-range|until|2022"),
        ({"regions": [{"name": "r", "change": -101}]}, "out-of-range|-101"),
        ({"window": "jara", "criterion": "A3"}, "keys-conflict"),
        ({"window": "jara", "assessment_year": 2025}, "keys-conflict"),
        (
            {
                "weights_at": "present",
                "regions": [{"name": "a", "change": -5, "weight": 1}, {"name": "b", "weight": 1}],
            },
            "keys-conflict",
        ),
    ],
)
def test_an_impossible_setting_is_an_error(keys, told):
    with refused(told):
        run_trend(document("windows.csv", 8, **keys))
