"""The seven data sets of JARA 1.1.3, and the great hammerhead's 2018 assessment."""

import numpy as np
import pytest

from hammer_cli.analyses.trend.run import run_trend
from hammer_cli.trend.categories import CATEGORIES, likely_status, probabilities, weighted
from tests.support import shared, shared_json

pytestmark = pytest.mark.slow

NAMES = ["Afr_penguin", "Mountain_zebra", "StripedMarlin_IO_CPUE", "Bluemarlin_ICCAT"]
NAMES += ["SmoothhoundShark", "north_atlantic_1", "north_atlantic_2"]


def fitted(name, **options):
    case = shared_json("reference/trend.json")["datasets"][name]
    given = case["settings"]
    region = {"name": name, "index": str(shared(given["index_file"])), "model": given["model"]}
    region |= {"se": str(shared(given["se_file"]))} if given["se_file"] else {}
    region |= {} if given["all_defaults"] else {"fixed_obs_error": given["fixed_obs_error"]}
    document = {"kind": "trend", "generation_length": given["GL"], "regions": [region]}
    return run_trend(document, window="jara", **options), case


@pytest.mark.parametrize("name", NAMES)
def test_agrees_with_jara(name):
    result, case = fitted(name, n=60_000 if name.startswith("north") else 30_000)
    (row,), draws, reference = result.table.rows(), result.draws[name], case["reference"]
    ours = np.quantile(draws["change"], [0.025, 0.25, 0.5, 0.75, 0.975])
    theirs = np.array(list(reference["percent_change"].values()))
    gaps = np.abs(np.log1p(ours / 100) - np.log1p(theirs / 100))
    np.testing.assert_array_less(gaps, [0.06, 0.03, 0.02, 0.03, 0.06])
    for found in result.tables["trend_categories"].rows():
        for category, share in reference[f"category_percent_{found['criterion']}"].items():
            assert found[category.lower()] == pytest.approx(share, abs=3)
    rates = [rate["median"] for rate in reference["annual_rate_percent"].values()]
    assert result.tables["trend_rates"]["median"] == pytest.approx(rates, abs=0.25)
    assert np.median(draws["process_sd"]) == pytest.approx(
        reference["process_sd"]["median"], rel=0.1
    )
    assert [row["start_year"], row["end_year"]] == case["window_centres"]
    assert row["converged"]


def test_north_atlantic_1_gives_the_published_row():
    (row,) = fitted("north_atlantic_1")[0].table.rows()
    assert [row[name] for name in CATEGORIES] == pytest.approx([43, 7.8, 18.7, 26.8, 3.8], abs=3)
    assert (row["status"], row["projected_share"]) == ("VU", pytest.approx(50 / 73))


@pytest.mark.parametrize(
    ("atlantic", "expected"),
    [
        ([43, 7.8, 18.7, 26.8, 3.8], [20.5, 6.6, 14.0, 20.8, 38.1]),
        ([100, 0, 0, 0, 0], [36.0, 4.5, 9.1, 13.5, 36.9]),
    ],
)
def test_the_weighting_gives_the_published_global_rows(atlantic, expected):
    regions = [dict(zip(CATEGORIES, row, strict=True)) for row in (atlantic, [0, 0, 0, 0, 100])]
    found = weighted([*regions, probabilities(None, "A2")], [0.27, 0.28, 0.45])
    assert list(found.values()) == pytest.approx(expected, abs=0.2)
    assert likely_status(found, "2018") == "CR"
