"""A table is read rightly, or hammer asks with offers that work."""

import json
import re
import shlex
import string
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from hammer_cli import InputError, from_dict, run_batch
from tests.support import CASES, codes, says, warned

READING, FIT = CASES / "reading", CASES / "fit"
OFFER = re.compile(r"^ +(--.*?)(?:  |$)", re.MULTILINE)
TREND = ["--gl", "6", "--n", "20", "--table", "trend_fit", "--format", "csv"]
CPUE = [9.4, 7.1, 8.3, 5.6, 6.2, 4.1]


def first_offers(hammer, line):
    """Follow the first offer of each question, and return the run that succeeds."""
    for _ in range(3):
        run = hammer(line)
        if run.status == 0:
            return run
        line = [*line, *shlex.split(OFFER.findall(run.err)[0])]
    raise AssertionError(run.err)


def fitted(run, *names):
    return [[float(row[name]) for name in names] for row in run.rows if row["observed"]]


@pytest.mark.parametrize(
    ("name", "twin"),
    [
        ("01_unknown_columns.csv", "01_clean.csv"),
        ("02_silent_limits.csv", "02_clean.csv"),
        ("03_spict_catch.txt", "03_clean.csv"),
        ("04_cv_percent_format.xlsx", "04_clean.csv"),
        ("04_cv_percent_signs.csv", "04_clean.csv"),
        ("07_vast.csv", "07_clean.csv"),
        ("discards-as-index.ss", "index-alone.clean.ss"),
        ("before-styr.ss", "index-alone.clean.ss"),
        ("effort-10-fleets.ss", "effort-9-fleets.clean.ss"),
        ("hidden-column.xlsx", "hidden-column.clean.xlsx"),
    ],
)
def test_a_table_of_abundance_gives_the_fit_of_its_clean_twin(hammer, name, twin):
    run = first_offers(hammer, ["trend", READING / name, *TREND])
    clean = hammer(["trend", READING / twin, *TREND])
    columns = ("year", "observed", "fitted")
    np.testing.assert_allclose(fitted(run, *columns), fitted(clean, *columns))


@pytest.mark.parametrize(
    ("name", "flags", "values"),
    [
        ("08_thousands.csv", "", [163972, 120400, 99310, 71250]),
        ("08_thousands.csv", "--series col2", [163972, 120400, 99310, 71250]),
        ("13_ss_with_discards.ss", "", [900, 600, 350, 200]),
        ("14_stray_cell.csv", "", [900, 600, 350, 200]),
        ("15_side_by_side.csv", "--series col2 --series col4", [2, 2, 3, 3.5, 5, 6, 7, 9]),
        ("09_tells_apart.csv", "--series A", [20, 15, 11]),
        ("hidden-column.xlsx", '--series "north old"', None),
    ],
)
def test_the_values_that_are_fitted(hammer, name, flags, values):
    run = first_offers(hammer, ["trend", READING / name, *TREND, *shlex.split(flags)])
    observed = [value for (value,) in fitted(run, "observed")]
    assert sorted(observed) == approx(sorted(values)) if values else observed[0] == approx(3)


def test_a_measurement_is_never_offered_as_a_label(hammer):
    run = hammer(["trend", READING / "09_tells_apart.csv", *TREND])
    assert says(run, "year-repeated|2013|'B'") and "lowerci" not in run.err


@pytest.mark.parametrize(
    ("name", "twin"),
    [
        ("05_max_longevity.csv", "05_clean.csv"),
        ("05b_max_longevity_alone.csv", "05_clean.csv"),
        ("06_months.csv", "06_clean.csv"),
        ("06b_days_no_unit.csv", "06_clean.csv"),
        ("11_long_trait.csv", "06_clean.csv"),
        ("12_did_you_mean.csv", "06_clean.csv"),
        ("16_merged_header.xlsx", "06_clean.csv"),
    ],
)
def test_a_table_of_species_gives_the_rmax_of_its_clean_twin(hammer, name, twin):
    run = first_offers(hammer, ["batch", READING / name, "--format", "csv"])
    assert float(run.rows[0]["rmax"]) == approx(
        run_batch(READING / twin).table["rmax"][0], rel=1e-3
    )
    assert run.rows[0]["species"] == "Alpha ficta" and warned(run) == []


@pytest.mark.parametrize(
    "path", sorted([*READING.glob("[0-9]*"), *FIT.iterdir()]), ids=lambda path: path.name
)
def test_every_offer_reads_the_table_or_leads_to_another_question(hammer, path):
    is_species = path.name[:2] in ("05", "06", "11", "12", "16")
    line = (
        ["fit", path]
        if path.parent == FIT
        else ["batch", path]
        if is_species
        else ["trend", path, *TREND]
    )
    asked = hammer(line)
    assert asked.status in (0, 2)
    for offer in OFFER.findall(asked.err):
        run = hammer([*line, *shlex.split(offer)])
        assert run.status == 0 or (OFFER.search(run.err) and run.err != asked.err), offer


HEADERS = st.text(string.ascii_letters + "_ .", min_size=1, max_size=12)


@pytest.mark.slow
@given(
    st.sampled_from(["cpue", "Biomass (t)", "index"]),
    st.lists(HEADERS, min_size=1, max_size=3),
    st.randoms(),
)
def test_invented_columns_beside_a_named_index_never_change_the_series(index, invented, random):
    columns = [(index, CPUE)]
    for name in invented:
        header = random.choice(["{0}", "{1}_{0}", "{0} {1}"]).format(name, index)
        columns.append((header, [round(random.uniform(1, 50), 2) for _ in CPUE]))
    random.shuffle(columns)
    table = {"year": list(range(2001, 2007))} | dict(columns) | {index: CPUE}
    document = {"kind": "trend", "generation_length": 5, "regions": [{"name": "r", "index": table}]}
    try:
        survey = from_dict(document).regions[0].survey
    except InputError as error:
        assert error.notices[0].offers
    else:
        np.testing.assert_allclose(np.exp(survey.log_index), np.array([CPUE]).T)


@pytest.mark.slow
def test_a_repeated_run_fits_its_recorded_columns_and_warns(hammer):
    table = {"year": list(range(2001, 2007)), "biomass": CPUE, "re": [1, 3, 2, 4, 2, 3]}
    pd.DataFrame(table).to_csv("t.csv", index=False)
    first = hammer("trend t.csv --gl 5 --n 100 --series biomass --series re --out a --no-figures")
    record = json.loads(Path("a/run.json").read_text())
    region = record["inputs"]["t"]["regions"][0]
    del region["series"], region["read_as"]  # Release 1.1.0 recorded neither for such a table.
    Path("a/run.json").write_text(json.dumps(record))
    again = hammer("rerun a")
    assert again.out == first.out and says(again, "doubtful-series")


@pytest.mark.slow
def test_percentages_below_one_percent_are_asked_about(hammer):
    table = {"year": range(2001, 2007), "cpue": CPUE, "CV (%)": 0.2}
    pd.DataFrame(table).to_csv("t.csv", index=False)
    assert says(hammer("trend t.csv --gl 5"), "ambiguous-unit|--unit cv=proportion")


def test_several_estimators_repeat_the_rows_and_other_repeated_options_earn_a_warning(hammer):
    line, names = ["batch", READING / "06_clean.csv", "--format", "csv"], ["pardo", "hewitt-hoenig"]
    rows = hammer([*line, "--mortality", names[0], "--mortality", names[1]]).rows
    assert [list(row.items())[-1] for row in rows] == [("estimator", name) for name in names]
    assert [row["rmax"] for row in rows] == [
        hammer([*line, "--mortality", n]).rows[0]["rmax"] for n in names
    ]
    assert codes(hammer([*line, "--seed", "1", "--seed", "2"]), "warning") == ["option-repeated"]


@pytest.mark.parametrize(
    ("path", "flags", "expected"),
    [
        (
            READING / "01_unknown_columns.csv",
            "--series col2 --missing 1900",
            {"biomass": "value", "re": ""},
        ),
        (
            READING / "09_tells_apart.csv",
            "--kind abundance --where survey_abbrev=A",
            {"year": "year"},
        ),
        (
            READING / "06_months.csv",
            "--unit max_age=months --skip-bad-rows",
            {"MaxLongevity_m": "max_age"},
        ),
        (FIT / "small-mm-g.csv", "--length-unit mm --weight-unit g --sex both", {"TL": "length"}),
        (FIT / "unsexed-young.csv", "--with-unsexed --mature 1 --column age=", {"age": ""}),
    ],
)
def test_check_shows_the_role_of_each_column(hammer, path, flags, expected):
    rows = hammer(["check", path, *flags.split(), "--format", "csv"]).rows
    assert expected.items() <= {row["header"]: row["role"] for row in rows}.items()
    assert "The first rows" in hammer(["check", path, *flags.split()]).out


@pytest.mark.slow
@pytest.mark.parametrize(
    ("columns", "told"),
    [
        ({"lnCPUE": CPUE}, "no-index|logarithm"),
        (
            {"Fleet": list("aaabbb"), "Type": ["Catch"] * 3 + ["Index"] * 3, "Value": CPUE},
            "several-measures|Type=Index",
        ),
        (
            {"Upper": CPUE, "Middle": CPUE[::-1], "Lower": range(1, 7)},
            "ambiguous-index|--series Upper",
        ),
    ],
)
def test_logarithms_rows_of_catch_and_possible_limits_are_asked_about(hammer, columns, told):
    pd.DataFrame({"tsyear": range(2001, 2007)} | columns).to_csv("t.csv", index=False)
    assert says(hammer("trend t.csv --gl 5"), told)
