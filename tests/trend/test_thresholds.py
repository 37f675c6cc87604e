"""Changes that lie exactly on a threshold, against exact fractions."""

import json
import math
from fractions import Fraction
from itertools import product

import numpy as np
import pytest

from hammer_cli import run_trend
from hammer_cli.analyses.trend.details import percent
from hammer_cli.trend.categories import probabilities, settled
from tests.plain import one, pick
from tests.support import CASES, refused, says

RED = CASES / "red-list"
NAMES = ("LC", "NT", "VU", "EN", "CR")
EDGES = {"A2": (-20, -30, -50, -80), "A1": (-40, -50, -70, -90)}
ON_EDGE = {0, *EDGES["A1"], *EDGES["A2"]}
CHANGE = "median_change lcl ucl"


def category(change, criterion):
    return NAMES[sum(change <= edge for edge in EDGES[criterion])]


def stated(changes, weights, **keys):
    regions = [
        {"name": f"r{i}", "weight": float(weight)} | ({} if change is None else {"change": change})
        for i, (change, weight) in enumerate(zip(changes, weights, strict=True))
    ]
    return {"kind": "trend", "regions": regions} | keys


def exact_overall(changes, weights, at):
    ratios = [1 + Fraction(change, 100) for change in changes]
    if at == "start":
        return 100 * (sum(w * r for w, r in zip(weights, ratios, strict=True)) - 1)
    return 100 * (1 / sum(w / r for w, r in zip(weights, ratios, strict=True)) - 1)


def round_inputs(at):
    steps = range(-100 if at == "start" else -95, 55, 5)
    for first, second, twentieths in product(steps, steps, range(1, 20)):
        weights = (Fraction(twentieths, 20), Fraction(20 - twentieths, 20))
        if first < second and exact_overall((first, second), weights, at) in ON_EDGE:
            yield (first, second), weights


@pytest.mark.slow
@pytest.mark.parametrize("at", ["start", "present"])
def test_round_inputs_that_land_on_a_threshold(at):
    cases = list(round_inputs(at))
    assert len(cases) >= (128 if at == "start" else 50)
    for changes, weights in cases:
        result = run_trend(stated(changes, weights, weights_at=at), n=100)
        exact = exact_overall(changes, weights, at)
        median = changes[0] if weights[0] >= Fraction(1, 2) else changes[1]
        for criterion in EDGES:
            table = result.tables["trend_categories"].where(criterion=criterion)
            row, status = one(table, region="overall"), category(exact, criterion)
            assert pick(row, f"{CHANGE} status {status.lower()}") == [*[exact] * 3, status, 100]
            assert table["status"][:2] == [category(change, criterion) for change in changes]
            assert pick(one(table, region="global"), CHANGE) == [median, *changes]
            assert one(table, region="global")["status"] == category(median, criterion)
        declining = sum(w for w, change in zip(weights, changes, strict=True) if change < 0)
        assert result.table["p_decline"][2:] == [exact < 0, float(declining)]


@pytest.mark.slow
@pytest.mark.parametrize("near_threatened", [True, False])
def test_equal_probabilities_in_the_global_row(near_threatened):
    changes = (-5, -25, -10, -60)
    for parts in (p for p in product(range(1, 8), repeat=3) if sum(p) < 10):
        weights = [Fraction(part, 10) for part in (*parts, 10 - sum(parts))]
        shares = dict.fromkeys(NAMES, Fraction(0))
        for change, weight in zip(changes, weights, strict=True):
            name = category(change, "A2")
            shares["LC" if name == "NT" and not near_threatened else name] += weight
        best = max(reversed(NAMES), key=shares.get)
        status = "VU" if best == "LC" and shares["LC"] < Fraction(1, 2) else best
        result = run_trend(stated(changes, weights, near_threatened=near_threatened), n=100)
        row = one(result.table, region="global")
        assert pick(row, "status lc") == [status, 100 * shares["LC"]]


def test_a_fitted_ratio_on_a_threshold_and_a_change_just_beside_it():
    for edge in ON_EDGE:
        change = percent(np.log([1000 + 10 * edge]) - math.log(1000))
        assert change.tolist() == [edge]
        assert probabilities(change, "A2")[category(edge, "A2").lower()] == 100
    beside = [-49.999999, -50.000001, 1e-7, -44.99999999999999]
    assert settled(np.array(beside)).tolist() == beside


@pytest.mark.slow
def test_the_example_on_a_threshold_is_endangered():
    row = one(run_trend(RED / "on-threshold.yaml", n=100).table, region="overall")
    assert pick(row, "median_change status") == [-50, "EN"]


@pytest.mark.slow
def test_a_global_median_on_a_threshold_within_a_region_with_no_data():
    # 0.2 + 0.6 x 0.5 of the weight lies at or below -50%.
    result = run_trend(stated((-90, None, -10), (0.2, 0.6, 0.2)), n=100)
    assert one(result.table, region="global")["median_change"] == -50


@pytest.mark.slow
@pytest.mark.parametrize("window", ["full", "jara"])
def test_an_extinct_majority_has_a_global_median(window):
    row = one(run_trend(RED / "extinct-region.yaml", window=window, n=100).table, region="global")
    assert pick(row, f"{CHANGE} cr status") == [-100, -100, -10, 60, "CR"]


@pytest.mark.slow
def test_an_extinct_region_is_refused_with_present_weights():
    with refused("keys-conflict|gone"):
        run_trend(RED / "extinct-region-present.yaml")
    for change in (-100, {"one_of": [-100, -50]}):
        with refused("keys-conflict|r0"):
            run_trend(stated((change, -10), (5, 400), weights_at="present"))
    for at in ("start", "present"):
        result = run_trend(stated((-99, -10), (0, 400), weights_at=at), n=100)
        assert says(result, "present-weight-zero") == (at == "present")


@pytest.mark.parametrize(
    ("changes", "weights", "expected"),
    [
        ((-70, -20), (0.6, 0.4), {"corrected-threshold"}),
        ((-75, -25), (0.25, 0.75), set()),
        ((-70, -20), (0.7, 0.3), set()),
        ((-70, 0), (0.6, 0.4), {"corrected-global"}),
        ((-100, -10), (0.6, 0.4), {"corrected-global"}),
        ((-70, -20), (0.5, 0.5), {"corrected-global"}),
    ],
)
def test_only_an_affected_record_is_told_of_a_correction(
    hammer, tmp_path, changes, weights, expected
):
    path, record = tmp_path / "t.yaml", tmp_path / "out" / "run.json"
    path.write_text(json.dumps(stated(changes, weights)))
    assert hammer(["trend", path, "--n", 100, "--out", record.parent, "--no-figures"]).status == 0
    record.write_text(json.dumps(json.loads(record.read_text()) | {"version": "1.2.0"}))
    notices = hammer(["rerun", record, "--no-figures"]).notices
    assert {n.code for n in notices if n.code.startswith("corrected-")} == expected


def test_the_rows_that_a_future_criterion_leaves_blank_are_explained(hammer):
    line = ["trend", RED / "global-stated.yaml", "--n", 200]
    assert "no result" not in hammer(line).out
    assert "result: East, overall, global." in " ".join(
        hammer([*line, "--criterion=A3"]).out.split()
    )
