"""Trend files and tables."""

import json
from pathlib import Path

import jsonschema
import numpy as np
import pytest
import yaml

from hammer_cli.analyses.stochastic.run import run_stochastic
from hammer_cli.analyses.trend.run import run_trend
from hammer_cli.inputs.load import from_dict, load_trend_table
from tests.support import by, changed, refused, says

CLEAN = "year,a,b\n2000,10.5,\n2001,9,4.25\n2002,,\n2003,8.5,3\n2004,7,3.5\n"
ERRORS = "year,a,b\n2000,0.1,\n2001,0.2,0.3\n2002,,\n2003,0.1,0.4\n2004,0.1,0.3\n"
HEAD, *ROWS = CLEAN.splitlines()
INDEX = {"year": [2000, 2001, 2002, 2003, 2004], "a": [5, 4, 4, 3, 3]}
FILE = {
    "kind": "trend",
    "generation_length": 5,
    "regions": [{"name": "A", "index": INDEX, "weight": 0.6}, {"name": "B", "weight": 0.4}],
}


def survey(folder, text, se=None, settings=()):
    flags = {"--gl": "5"}
    (folder / "index.csv").write_text(text, encoding="utf-8")
    if se:
        (folder / "se.csv").write_text(se)
        flags["--se"] = str(folder / "se.csv")
    return load_trend_table(str(folder / "index.csv"), flags, settings).regions[0].survey


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace(",", ";").replace(".", ","),
        f"Catch rates, by year\n\n{CLEAN}",
        CLEAN.replace("year", "Season"),
        CLEAN.replace("\n", ",remarks\n"),
        CLEAN.replace("year", '""'),
        "\n".join([HEAD, *reversed(ROWS)]),
        CLEAN.replace("2002,,\n", ""),
        CLEAN.replace("2002,,", "2002.0,NA,-"),
        CLEAN.replace("2000,", "1999,,\n2000,"),
        "\n".join([f'"",{HEAD}', *(f'"{i + 1}",{row}' for i, row in enumerate(ROWS))]),
        CLEAN.replace(",,", ",NA,NA").replace(",\n", ",NA\n").replace(",", " "),
    ],
)
def test_a_table_as_people_save_it(tmp_path, text):
    clean, saved = survey(tmp_path, CLEAN), survey(tmp_path, text)
    assert (saved.first_year, saved.names) == (2000, ("a", "b"))
    np.testing.assert_array_equal(saved.log_index, clean.log_index)


@pytest.mark.parametrize(
    ("text", "se", "message"),
    [
        (CLEAN.replace("8.5", "-999"), None, "negative-value|line 5|a|-999"),
        (CLEAN.replace("2003", "2001"), None, "year-repeated|5|2001"),
        (CLEAN.replace("2003", "1998-2003"), None, "not-a-year"),
        ("year,a,b\n2000,0,\n2001,0,\n2002,0,", None, "no-index"),
        ("year,a\n2000,1\n2001,2", None, "too-few-observations"),
        ("\n".join(ROWS), None, "no-header"),
        ("year,a\n2000,1,5\n2001,2,5\n2002,3,5", None, "ragged-table"),
        ("year,a\n98,5\n99,4\n00,3\n01,2", None, "not-a-year"),
        ("count,when\n5,2001\n7,2002\n9,2003", None, "not-a-year"),
        (CLEAN.replace("2004", "2504"), None, "too-large|500"),
        ("year,a\n" + "1,1\n" * 900_000, None, "too-large|500"),
        (
            "year" + "".join(f",s{i}" for i in range(201)) + "\n1" + ",1" * 201,
            None,
            "too-large|200",
        ),
        (CLEAN, ERRORS.replace("2004,0.1,0.3\n", ""), "error-table-differs|2004"),
        (CLEAN, ERRORS.replace(",b", ",c"), "error-table-differs"),
        (CLEAN, ERRORS.replace("0.", "1"), "standard-error-scale"),
    ],
    ids=lambda text: (text or "")[-20:],
)
def test_a_bad_table_is_named(tmp_path, text, se, message):
    with refused(message):
        survey(tmp_path, text, se)


def test_standard_errors_follow_their_series_by_name(tmp_path):
    swapped = survey(tmp_path, CLEAN, ERRORS.replace("a,b", "b_se,a_se"))
    assert swapped.fixed_variance[1] == pytest.approx([0.3**2 + 1e-4, 0.2**2 + 1e-4])


def test_a_zero_is_replaced_from_its_own_series_before_years_are_cut(tmp_path):
    text = "year,a,b\n2000,30,3\n2001,0,3\n2002,5,0\n2003,5,2\n"
    found = np.exp(survey(tmp_path, text, settings=["first_year=2001"]).log_index)
    np.testing.assert_allclose(found, [[1, 3], [5, 0.2], [5, 2]])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"regions__1__weight": 0.35}, "proportions-do-not-sum|0.95"),
        ({"regions__1__weight": None}, "missing-key"),
        ({"regions__1__name": "global"}, "name-taken"),
        ({"generation_length": None}, "missing-key|generation_length"),
        ({"generation_length": "simulated"}, "wrong-kind"),
        ({"time_block": 2003}, "out-of-range|2001|2002"),
        (
            {"time_block": 2002, "regions__0__index__a": [5, 4, 4, None, None]},
            "time-block-too-short",
        ),
        ({"variance_groups": ["x", "y"]}, "groups-differ"),
        ({"kind": None}, "kind-missing"),
    ],
)
def test_a_bad_file_is_named(changes, message):
    with refused(message):
        from_dict(changed(FILE, **changes))


YEARS = list(range(1990, 2010))
EARLY, LATE = [5, 4, 5] + [None] * 17, [None] * 3 + [3] * 16 + [2]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("index", "model", "message"),
    [
        ({"year": [*YEARS[:-1], 2090], "a": [5] * 20}, "relative", "long-gap|2008|2090"),
        ({"year": YEARS, "a": EARLY, "b": LATE}, "relative", "series-unlinked"),
        ({"year": YEARS, "a": EARLY, "b": [3] * 20}, "census", "short-census|1990|1992"),
        ({"year": YEARS, "a": [100] * 19 + [2]}, "relative", "far-from-fit|2009"),
        ({"year": YEARS, "a": [90] * 17 + [2, 1, 0]}, "relative", "ends-in-zeros"),
    ],
)
def test_data_that_could_mislead_earn_a_warning(index, model, message):
    document = changed(FILE, regions__0__index=index, model=model)
    assert says(run_trend(document, n=500), message)


@pytest.mark.slow
def test_generation_length_from_a_stock_says_its_definition(hammer):
    times = by(run_stochastic("great", n=1, all_quantities=True).table, "quantity", "deterministic")
    stable = from_dict(FILE | {"generation_length": {"stock": "great", "definition": "stable"}})
    assert stable.regions[0].survey.generation_length == times["generation_time"]
    Path("index.csv").write_text(CLEAN)
    run = hammer("trend index.csv --gl great --n 1000 --format csv")
    assert float(run.rows[0]["generation_length"]) == times["generation_time_cohort"]
    assert says(run, "generation-length")


@pytest.mark.slow
def test_init_and_run(hammer):
    hammer("init t.yaml --kind trend")
    schema = json.loads(hammer("schema --kind trend").out)
    jsonschema.validate(yaml.safe_load(Path("t.yaml").read_text()), schema)
    rows = hammer("run t.yaml --n 2000 --format csv").rows
    assert [row["region"] for row in rows] == ["Surveyed coast", "Offshore", "overall", "global"]
    assert float(rows[3]["en"]) == pytest.approx(0.7 * float(rows[0]["en"]) + 0.3 * 30)
    assert Path("results/report.html").read_text(encoding="utf-8").count("<img") == 4


def test_a_table_named_like_a_result_is_not_overwritten(hammer):
    Path("trend.csv").write_text(CLEAN)
    assert hammer("trend trend.csv --gl 5 --n 1000 --out . --no-figures").status == 2
    assert [(p.name, p.read_text()) for p in Path().iterdir()] == [("trend.csv", CLEAN)]
