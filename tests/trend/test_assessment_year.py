"""The census correction, the annual rates and the worst result, around the assessment year."""

import math

import numpy as np
import pytest
from pytest import approx

from hammer_cli import run_trend
from hammer_cli.analyses.corrections import corrections_since
from hammer_cli.analyses.trend.tables import Worst, _worst
from hammer_cli.inputs.load import from_dict
from tests.plain import one
from tests.support import CASES, by, says

pytestmark = pytest.mark.slow

RED = CASES / "red-list"
EXACT = {"variance_groups": "fixed", "fixed_obs_error": 1e-5, "process_sd": 0.05}
STEPS = 0.04 - 0.0003 * np.arange(20) ** 2
BENT = {"year": list(range(2000, 2021)), "n": np.exp(np.cumsum([3, *STEPS])).tolist()}


def census(index, **keys):
    index = str(RED / index) if isinstance(index, str) else index
    regions = [{"name": "r", "index": index}]
    return {"kind": "trend", "generation_length": 4, "model": "census", "regions": regions} | keys


def changes(result):
    return by(result.tables["trend_categories"], "criterion", "median_change")


@pytest.mark.parametrize("correction", ["auto", "always", "never"])
def test_a_series_that_stops_does_not_invent_a_decline(correction):
    given = census("series-stops.csv", variance_correction=correction)
    result = run_trend(given, assessment_year=2007)
    assert [changes(result)[c] for c in ("A3", "A4")] == approx([-11, -21], abs=1.5)
    assert one(result.tables["trend_categories"], criterion="A3")["status"] == "LC"


def test_a_constant_correction_cancels_from_the_future_change_of_one_series():
    index = BENT | {"n": BENT["n"][:13] + [None] * 7 + BENT["n"][-1:]}
    always, never = (
        run_trend(census(index, variance_correction=c, assessment_year=2010), n=500)
        for c in ("always", "never")
    )
    assert changes(always)["A3"] == approx(changes(never)["A3"], abs=1e-9)


@pytest.mark.parametrize("window", ["full", "jara"])
def test_the_correction_may_not_distort_the_change_to_date(window):
    auto, never, always = (
        run_trend(census("series-starts.csv", variance_correction=c), window=window, n=8000)
        for c in ("auto", "never", "always")
    )
    assert auto.tables["trend_to_date"] == never.tables["trend_to_date"]
    assert auto.tables["trend_to_date"]["median_change"] == approx([-47], abs=1.5)
    assert says(auto, "variance-correction|1991|2020")
    assert changes(auto) == changes(always if window == "jara" else never)


@pytest.mark.parametrize("model", ["relative", "census"])
@pytest.mark.parametrize("year", [2003, 2009, 2012, 2020, 2026])
def test_generations_are_counted_back_from_the_assessment_year(model, year):
    result = run_trend(census(BENT, model=model, **EXACT), assessment_year=year, n=2000)
    steps = [*STEPS, *[STEPS.mean()] * 6][: year - 2000]
    expected = {"all_years": np.median(STEPS)}
    for name, count in (("1_generation", 4), ("2_generations", 8), ("3_generations", 12)):
        if count <= len(steps):
            expected[name] = np.median(steps[-count:])
    found = by(result.tables["trend_rates"], "window", "median")
    assert {name: math.log1p(v / 100) for name, v in found.items()} == approx(expected, abs=2e-4)


def test_another_criterion_is_named_only_for_a_worse_category():
    result = run_trend("simulated", n=4000)
    assert _worst(result, "North") == Worst("EN", "A2", "EN", "A2")
    assert _worst(result, "South") == Worst("EN", "A4", "VU", "A2")


@pytest.mark.parametrize(
    ("index", "keys", "expected"),
    [
        ("series-stops.csv", {"assessment_year": 2007}, {"census", "rates"}),
        ("series-stops.csv", {"assessment_year": 2007, "variance_correction": "never"}, {"rates"}),
        ("series-starts.csv", {"window": "jara"}, {"census"}),
        (BENT, {"window": "jara"}, set()),
        (BENT, {}, {"rates"}),
        (BENT, {"generation_length": 30, **EXACT, "process_sd": 0.001}, set()),
    ],
)
def test_only_an_affected_record_is_told_of_a_correction(index, keys, expected):
    model = from_dict(census(index, **keys))
    results = [run_trend(model, n=1000)]
    found = {notice.code for notice in corrections_since("1.2.0", results, [model])}
    assert found == {f"corrected-{name}" for name in expected}
    assert not corrections_since("1.3.0", results, [model])
