"""Criteria, weights and retrospective fits together, against arithmetic on the indices."""

import json
import math
import re
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from hammer_cli import run_trend
from tests.plain import one

pytestmark = pytest.mark.slow

YEARS = np.arange(1990, 2021)
NO_NOISE = {"fixed_obs_error": 0.001, "process_sd": 0.001, "variance_groups": "fixed"}
WIDTH_IN_SDS = 2 * 1.96


def region(name, log_index, **keys):
    index = {"year": YEARS.tolist(), "n": (1000 * np.exp(log_index)).tolist()}
    return {"name": name, "index": index} | keys


def assessment(*regions, **keys):
    """Return a trend file in which three generations are 15 years."""
    return {"kind": "trend", "generation_length": 5, "regions": list(regions)} | keys


def steady(rate):
    return rate * (YEARS - YEARS[0])


def noisy(rate):
    return steady(rate) + np.random.default_rng(3).normal(0, 0.15, YEARS.size)


def percent(log_ratio):
    return 100 * math.expm1(log_ratio)


def log_sd_of(row):
    """Return the SD of a lognormal change from its 95% interval."""
    return math.log((100 + row["ucl"]) / (100 + row["lcl"])) / WIDTH_IN_SDS


def test_the_offered_log_sd_is_the_standard_deviation_of_the_log_depletion(hammer):
    # Three generations span the whole index, so the draws of the change are those of the depletion.
    document = assessment(region("r", noisy(-0.03)), generation_length=10)
    result = run_trend(document, n=1000)
    expected = np.log1p(np.array(result.draws["r"]["change"]) / 100).std()
    assert one(result.tables["trend_to_date"])["log_sd"] == approx(expected, rel=0.05)
    Path("t.yaml").write_text(json.dumps(document))
    (offered,) = re.findall(r"log_sd:\s+([\d.]+)", hammer("trend t.yaml --n 1000 -v").out)
    assert float(offered) == approx(expected, rel=0.1)


def test_retrospective_fits_under_a3_measure_the_future():
    # The index falls only until 2010. The past is steep, and the future follows the mean rate.
    log_index = -0.06 * (np.minimum(YEARS, 2010) - YEARS[0])
    document = assessment(region("r", log_index), **NO_NOISE | {"process_sd": 0.02})
    peels = run_trend(document, criterion="A3", peels=2, n=1000).tables["trend_retrospective"]
    assert peels["last_year"] == [2020, 2019, 2018]
    expected = [percent(15 * log_index[-1] / (last - YEARS[0])) for last in peels["last_year"]]
    assert peels["median_change"] == approx(expected, abs=0.6)


def test_the_global_a4_uses_the_period_of_the_greatest_decline():
    # The index rises until 2010 and then falls, so the worst period is 2010 to 2025.
    log_index = np.where(YEARS <= 2010, 0.02, -0.12) * (YEARS - 2010)
    regions = region("main", log_index, weight=0.8), region("edge", log_index, weight=0.2)
    document = assessment(*regions, **NO_NOISE | {"process_sd": 0.02})
    row = one(run_trend(document, criterion="A4", n=1000).table, region="global")
    mean_rate = (log_index[-1] - log_index[0]) / 30
    assert (row["start_year"], row["end_year"]) == (2010, 2025)
    assert row["median_change"] == approx(percent(-0.12 * 10 + 5 * mean_rate), abs=0.3)


@pytest.mark.parametrize(("weights_at", "year"), [("start", 2005), ("present", 2020)])
def test_the_weights_of_fitted_regions_are_their_sizes_in_the_stated_year(weights_at, year):
    def total(when):
        return 0.3 * math.exp(-0.1 * (when - year)) + 0.7 * math.exp(-0.01 * (when - year))

    regions = region("fast", steady(-0.1), weight=0.3), region("slow", steady(-0.01), weight=0.7)
    result = run_trend(assessment(*regions, weights_at=weights_at, **NO_NOISE), n=500)
    for criterion, start in (("A2", 2005), ("A3", 2020)):
        row = one(result.tables["trend_categories"], region="overall", criterion=criterion)
        expected = 100 * (total(start + 15) / total(start) - 1)
        assert row["median_change"] == approx(expected, abs=0.15)


def test_four_independent_regions_halve_the_uncertainty_of_the_overall_change():
    regions = [region(name, noisy(-0.03), weight=0.25) for name in "abcd"]
    result = run_trend(assessment(*regions), n=1000)
    ratio = log_sd_of(one(result.table, region="overall")) / log_sd_of(
        one(result.table, region="a")
    )
    assert ratio == approx(1 / math.sqrt(4), abs=0.08)
