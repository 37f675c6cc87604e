"""Trend tables as people have them: each gives its twin's series, or a refusal with a flag."""

import json
import math
import shlex
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hammer_cli import InputError, from_dict, run_stage, run_trend
from hammer_cli.inputs.load import load_trend_table
from tests.support import CASES, codes, refused, says

TABLES = CASES / "tables"
CPUE = [9.4, 7.1, 8.3, 5.6, 6.2, 4.1]
YEARS = range(2001, 2007)


def read(path, se=None, settings=(), **selected):
    flags = {"--gl": "5"} | ({"--se": str(se)} if se else {})
    return load_trend_table(str(path), flags, settings, selected)


def same(first, second):
    one, other = first.regions[0].survey, second.regions[0].survey
    assert one.first_year == other.first_year
    np.testing.assert_array_equal(one.log_index, other.log_index)
    np.testing.assert_allclose(one.fixed_variance[one.observed], other.fixed_variance[one.observed])


def table(folder, **columns):
    pd.DataFrame(columns).to_csv(folder / "t.csv", index=False)
    return folder / "t.csv"


def names(model):
    return list(model.regions[0].survey.names)


@pytest.mark.parametrize(
    ("name", "twin", "se", "told"),
    [
        ("lat_long.csv", "clean", None, "table-read|'lat'|'long'"),
        ("lat_negative.csv", "clean", None, "table-read"),
        ("catch_column.csv", "clean", None, "table-read|'catch'"),
        ("unit_with_digit.csv", "clean", None, "table-read|'unit'"),
        ("index_with_cv.csv", "clean", "clean_se", "table-read|'cv'"),
        ("long.csv", "long_clean", "long_clean_se", "table-read|'series'"),
        ("long_no_overlap.csv", "long_no_overlap_clean", None, "table-read|'survey'"),
        ("years_as_columns.csv", "long_clean", None, "table-read"),
        ("ss3_block.txt", "clean", "clean_se", "table-read|'fleet'"),
        ("season.csv", "clean", None, "dates-as-years|'2001/02'|2001"),
        ("decimal_year.csv", "clean", None, "dates-as-years|'2001.5'|2001"),
        ("empty_series.csv", "clean", None, "table-read|'planned'"),
    ],
)
def test_a_case_gives_its_twin_says_how_and_reads_back(name, twin, se, told):
    model = read(TABLES / name)
    same(model, read(TABLES / f"{twin}.csv", se and TABLES / f"{se}.csv"))
    assert says(model, told)
    again = from_dict(json.loads(json.dumps(model.to_dict())))
    same(again, model)
    assert again.to_dict() == model.to_dict()


def test_a_cv_is_found_by_the_name_of_its_index():
    survey = read(TABLES / "cv_suffix.csv").regions[0].survey
    assert survey.fixed_variance[:3, 0] == pytest.approx(np.array([0.2, 0.25, 0.22]) ** 2 + 1e-4)


@pytest.mark.parametrize(
    "header",
    [
        *(
            "Latitude",
            "decimalLongitude",
            "depth (m)",
            "depth_m",
            "Month",
            "station_id",
            "Catch (t)",
        ),
        *("n_hooks", "Number of trips", "Landings_USA", "fishing effort", "mean depth of set", "n"),
        *("fitted", "cpue_pred", "cpueLCI", "Upper 95% CI", "X97.5.", "High_cpue", "Std. Error"),
    ],
)
def test_other_numbers_are_left_out_with_a_note(tmp_path, header):
    model = read(table(tmp_path, year=YEARS, cpue=CPUE, **{header: [3, 1, 4, 1.5, 9, 2]}))
    assert names(model) == ["cpue"]
    assert says(model, "table-read", repr(header))


@pytest.mark.parametrize(
    "header",
    [
        *("wet_season", "LongLine", "Long Island", "TWN_SE", "Long Key"),
        *(
            "F",
            "L12",
            "north25",
            "survey",
            "depth 50",
        ),
    ],
)
def test_series_with_such_words_are_still_fitted(tmp_path, header):
    path = table(tmp_path, year=YEARS, north=CPUE, **{header: [3, 1, 4, 1.5, 9, 2]})
    assert names(read(path)) == ["north", header]


def test_a_doubtful_series_earns_the_flag_which_overrides_every_guess(tmp_path):
    path = table(tmp_path, year=YEARS, north=CPUE, TWN_SE=CPUE[::-1], catch=range(1, 7))
    with refused("ambiguous-index|'TWN_SE'|--series north"):
        read(path)
    chosen = read(path, series=["Catch"])
    assert (names(chosen), names(from_dict(chosen.to_dict()))) == (["catch"], ["catch"])


def test_a_constant_column_counts_only_in_a_census_or_alone(tmp_path):
    path = table(tmp_path, year=YEARS, a=CPUE, b=7, lat=48)
    assert names(read(path)) == ["a"]
    assert names(read(path, settings=["model=census"])) == ["a", "b"]
    assert names(read(table(tmp_path, year=YEARS, b=7))) == ["b"]


def test_a_bare_se_is_used_only_on_the_scale_that_the_user_gives(tmp_path):
    path = table(tmp_path, year=YEARS, a=CPUE, SE=0.5)
    plain = read(path)
    assert all(
        says(plain, flag)
        for flag in (
            "error-column-unused|--column se=HEADER",
            "error-column-unused|--column cv=HEADER",
        )
    )
    expected = {None: 0.15**2, "cv": 0.25 + 1e-4, "se": (0.5 / 9.4) ** 2 + 1e-4}
    for role, variance in expected.items():
        survey = read(path, columns={role: "SE"} if role else {}).regions[0].survey
        assert survey.fixed_variance[0, 0] == pytest.approx(variance)
    percent = read(table(tmp_path, year=YEARS, a=CPUE, **{"CV (%)": 50}))
    assert percent.regions[0].survey.fixed_variance[0, 0] == pytest.approx(expected["cv"])


TWICE = {"year": [*YEARS, *YEARS], "value": CPUE + [3 * value for value in CPUE]}
HALVES = ["a"] * 6 + ["b"] * 6


@pytest.mark.slow
@pytest.mark.parametrize(
    ("columns", "cause", "fitted"),
    [
        (TWICE | {"Species": HALVES}, "several-species", ["value"]),
        (TWICE | {"sex": HALVES}, "year-repeated", ["value"]),
        (TWICE | {"site": HALVES, "cpue": range(1, 13)}, "ambiguous-index", ["a", "b"]),
        (
            {"year": YEARS, "value": CPUE, "gear": list("aaabbb")},
            "series-may-be-several",
            ["a", "b"],
        ),
        ({"year": YEARS, "a": CPUE, "b": CPUE[::-1], "cv": 0.2}, "ambiguous-error", ["a"]),
        ({"year": YEARS, "catch": CPUE}, "no-index", ["catch"]),
        ({"time_1": YEARS, "time_2": range(1990, 1996), "a": CPUE}, "ambiguous-year", ["a"]),
    ],
)
def test_a_refusal_is_one_message_whose_flag_settles_it(hammer, columns, cause, fitted):
    table(Path(), **columns)
    refused = hammer("trend t.csv --gl 5")
    _, offer, *_ = refused.err.splitlines()
    assert (refused.status, codes(refused)) == (2, [cause])
    flag = shlex.split(offer.strip().split("  ")[0])
    quick = ["--n", "10", "--format", "csv", "--table", "trend_diagnostics"]
    rows = hammer(["trend", "t.csv", "--gl", "5", *flag, *quick]).rows
    assert [row["series"] for row in rows][:-1] == fitted


@pytest.mark.parametrize(
    ("header", "index", "has_cv"),
    [
        ("obsC,obsI,stdevfacI,stdevfacI2", "obsI", False),
        ("N,Proportion positive,Nominal CPUE,Standardized CPUE,CV", "Standardized CPUE", True),
        ("ObsPPos,ObsCPUE,StdIndex,CV", "StdIndex", True),
        ("Positive sets,% positive,Index,CV", "Index", True),
        ("Recruitment,SSB,TC,TL,ER,ERbest,TCbest,UdivUmsypref", "SSB", False),
        ("est,log_est", "est", False),
        ("obs,hat,LngtClass,Days", "obs", False),
        ("Estimate_metric_tons,CV,SD_mt", "Estimate_metric_tons", True),
        ("Nominal,CV,Standardised", "Standardised", False),
        ("Catch,CV,cpue", "cpue", False),
    ],
)
def test_an_assessments_table_gives_its_index_alone(tmp_path, header, index, has_cv):
    columns = dict.fromkeys(header.split(","), range(1, 7)) | {index: CPUE}
    model = read(table(tmp_path, year=YEARS, **columns | ({"CV": 0.3} if "CV" in columns else {})))
    survey = model.regions[0].survey
    assert names(model) == [index]
    np.testing.assert_allclose(np.exp(survey.log_index[:, 0]), CPUE)
    assert survey.fixed_variance[0, 0] == pytest.approx(0.0901 if has_cv else 0.0225)


def test_the_cv_of_a_series_that_is_not_chosen_goes_to_no_other(tmp_path):
    model = read(table(tmp_path, year=YEARS, a=CPUE, cv=0.3, b=CPUE), series=["b"])
    assert model.regions[0].survey.fixed_variance[0, 0] == pytest.approx(0.0225)
    assert says(model, "error-column-unused|'cv'")


def test_the_flag_names_the_column_most_like_an_index(tmp_path):
    with refused("ambiguous-index") as caught:
        read(table(tmp_path, year=YEARS, other=CPUE, LoIndex=CPUE, StdIndex=CPUE, CV=0.2))
    assert caught.value.notices[0].offers[0].startswith("  --series StdIndex")


def test_a_series_is_not_given_the_years_of_another(tmp_path):
    later = range(2011, 2017)
    for first, second in (("Year", "Year.1"), ("timeI1", "timeI2")):
        path = table(tmp_path, **{first: YEARS, "a": CPUE, second: later, "b": CPUE[::-1]})
        observed = read(path).regions[0].survey.observed
        assert observed[:6, 0].all() and observed[10:, 1].all() and observed.sum() == 12
        assert read(path, series=["b"]).regions[0].survey.first_year == 2011
        with refused("separate-years|--series a"):
            read(path, columns={"year": first})


def test_series_are_not_joined_end_to_end_unremarked(tmp_path):
    rows = TWICE | {"year": range(2001, 2013)}
    path = table(tmp_path, **rows, trend_id=[1] * 6 + [2] * 6, no_years=6)
    with refused("series-may-be-several|--column series=trend_id"):
        read(path)
    assert names(read(path, columns={"series": "trend_id"})) == ["trend_id 1", "trend_id 2"]
    assert says(read(path, series=["value"]), "series-may-be-several|'trend_id'")
    assert says(read(table(tmp_path, **rows, Source=HALVES)), "series-may-be-several")
    gap = [None] * 6
    apart = table(tmp_path, year=rows["year"], gear=HALVES, a=CPUE + gap, b=gap + CPUE)
    assert names(read(apart)) == ["a", "b"]


def test_a_series_spelt_in_two_ways_earns_a_warning(tmp_path):
    model = read(table(tmp_path, year=YEARS, value=CPUE, site=["St Ives"] * 4 + ["St. Ives"] * 2))
    assert says(model, "similar-series-names|'St Ives'|'St. Ives'")


def test_a_numeric_column_names_series_only_if_it_repeats_whole_numbers(tmp_path):
    assert names(read(table(tmp_path, **TWICE, fleet=[1] * 6 + [2] * 6))) == ["fleet 1", "fleet 2"]
    assert names(read(table(tmp_path, year=YEARS, fleet=range(1, 7), a=CPUE))) == ["fleet", "a"]
    assert names(read(table(tmp_path, year=YEARS, survey=[3, 3, 2, 2, 1, 1]))) == ["survey"]


def test_rows_that_are_a_catch_are_no_series(tmp_path):
    kinds = ["cpue"] * 6 + ["catch"] * 6
    assert names(read(table(tmp_path, **TWICE, series=kinds))) == ["cpue"]
    rows = {str(year): [value, 3 * value] for year, value in zip(YEARS, CPUE, strict=True)}
    assert names(read(table(tmp_path, id=[1, 2], what=["cpue", "catch"], **rows))) == ["cpue"]


def test_a_whole_stock_synthesis_file(tmp_path):
    index = "".join(
        f"{y} 7 {f} {f * v} 0.2 #_ S{f}\n" for f in (2, 3) for y, v in zip(YEARS, CPUE, strict=True)
    )
    text = (
        "2001 #_StartYr\n#_yr seas fleet catch catch_se\n2001 1 1 500 0.01\n-9999 0 0 0 0\n"
        "#_Fleet Units Errtype SD_Report\n2 1 0 0 # S2\n3 0 0 0 # S3\n#_yr month fleet obs stderr\n"
        f"{index}2007 7 -2 99 0.2\n-9999 1 1 1 1 # terminator\n0 #_N_fleets_with_discard\n"
        "#_yr month fleet obs stderr\n# -9999 0 0 0.0 0.0\n0 #_use meanbodysize_data (0/1)\n"
    )
    (tmp_path / "data.ss").write_text(text)
    survey = read(tmp_path / "data.ss").regions[0].survey
    np.testing.assert_allclose(np.exp(survey.log_index), np.outer(CPUE, [2, 3]))
    (tmp_path / "data.ss").write_text(text.replace("3 0 0 0", "3 2 0 0"))
    assert names(read(tmp_path / "data.ss")) == ["fleet 2"]


def test_the_table_that_r4ss_makes(tmp_path):
    path = table(tmp_path, year=YEARS, seas=7, index=2, obs=CPUE, se_log=0.2)
    survey = read(path).regions[0].survey
    np.testing.assert_allclose(np.exp(survey.log_index[:, 0]), CPUE)
    assert survey.fixed_variance[0, 0] == pytest.approx(0.0401)


def test_the_limit_counts_years_and_not_rows(tmp_path):
    sites = [f"s{i}" for i in range(150) for _ in YEARS]
    counts = np.random.default_rng(1).uniform(1, 2, 900)
    assert len(names(read(table(tmp_path, year=[*YEARS] * 150, site=sites, count=counts)))) == 150


@pytest.mark.slow
def test_the_selection_is_recorded_and_repeats(hammer):
    table(Path(), Season=TWICE["year"], Species=HALVES, n=TWICE["value"], cpue=1)
    line = "trend t.csv --gl 5 --n 500 --where species=B --column value=n --no-figures --out first"
    first = hammer(line)
    region = json.loads(Path("first/run.json").read_text())["inputs"]["t"]["regions"][0]
    assert (region["read_as"]["where"], region["read_as"]["columns"]) == (
        {"species": ["B"]},
        {"value": "n"},
    )
    assert region["index"]["n"] == TWICE["value"][6:]
    assert "hammer reads" in Path("first/report.html").read_text(encoding="utf-8")
    assert hammer("rerun first").out == first.out


@pytest.mark.slow
def test_keys_and_keywords_select_as_the_flags_do():
    index = TWICE | {"site": HALVES}
    document = {"kind": "trend", "generation_length": 5, "regions": [{"name": "r", "index": index}]}
    for result in (
        run_trend(document, series="b", n=10),
        run_trend(document | {"where": {"site": "b"}}, n=10),
    ):
        assert result.tables["trend_fit"]["observed"] == pytest.approx(TWICE["value"][6:])
    cycle = {
        "kind": "stage",
        "stages": [{"name": "adult", "sex": "female", "breeds": 1, "m": {"min": 0.1, "max": 1.5}}],
        "births": {"litter": 2},
        "trend": {"counts": index | {"lat": range(12)}},
    }
    (slope,) = run_stage(cycle, where={"site": "a"}, n=500).tables["stage_trend"]["slope"]
    assert slope == pytest.approx(np.polyfit(YEARS, np.log(CPUE), 1)[0])


YEAR_FORMS = [
    str,
    lambda y: f"{y}.5",
    lambda y: f"{y}/{(y + 1) % 100:02}",
    "{}-07-15".format,
    "15/07/{}".format,
]
EXTRAS = ["lat", "Longitude", "depth", "month", "hooks", "Effort (days)", "landings", "record_id"]


@pytest.mark.slow
@given(st.data())
def test_any_layout_gives_the_clean_series_or_a_refusal(tmp_path_factory, data):
    rng = np.random.default_rng(data.draw(st.integers(0, 10**6)))
    pool = ["north", "Long Island", "TWN_SE", "LongLine", "wet_season", "b", "cpue"]
    series = data.draw(st.lists(st.sampled_from(pool), min_size=1, max_size=3, unique=True))
    years = list(range(1990, 1990 + rng.integers(6, 12)))
    values = rng.lognormal(2, 1, (len(years), len(series))).round(3) + 0.5
    values[1:-1][rng.random(values[1:-1].shape) < 0.15] = np.nan
    clean = pd.DataFrame(values, pd.Index(years, name="year"), series)
    layout, with_cv = (
        data.draw(st.sampled_from(["wide", "long", "across"])),
        data.draw(st.booleans()),
    )
    spell = data.draw(st.sampled_from(YEAR_FORMS))
    if layout == "across":
        frame, with_cv = (
            clean.T.rename(columns="X{}".format).rename_axis("Location").reset_index(),
            False,
        )
    elif layout == "long":
        by = data.draw(st.sampled_from(["survey", "Site", "fleet_name", "area", "what"]))
        frame = clean.reset_index().melt("year", var_name=by, value_name="index")
        frame = frame.assign(**({"CV": 0.3} if with_cv else {}))
    else:
        frame = clean.assign(**{f"{name} cv": 0.3 for name in series if with_cv}).reset_index()
    if layout != "across":
        frame["year"] = frame["year"].map(spell)
    for name in data.draw(st.lists(st.sampled_from([*EXTRAS, "species", "notes"]), unique=True)):
        column = rng.uniform(-50, 50, len(frame)).round(2) if name in EXTRAS else "made up 2"
        frame.insert(rng.integers(len(frame.columns) + 1), name, column)
    folder = tmp_path_factory.mktemp("layout")
    frame.to_csv(folder / "t.csv", index=data.draw(st.booleans()), na_rep="NULL")
    try:
        survey = read(folder / "t.csv").regions[0].survey
    except InputError as error:
        assert len(error.problems) == 1
        assert error.notices[0].offers and (
            "what" in frame or set(EXTRAS) & set(frame) or "cpue" in series
        )
        return
    assert survey.first_year == years[0]
    np.testing.assert_allclose(np.exp(survey.log_index), values)
    np.testing.assert_allclose(
        survey.fixed_variance[survey.observed], 0.0901 if with_cv else 0.0225
    )


def test_a_colony_that_died_out_is_critically_endangered(hammer):
    line = ["trend", TABLES / "extinct.csv", "--gl", "3", "--model", "census", "--format", "csv"]
    run = hammer([*line, "--n", "4000"])
    assert (float(run.rows[0]["median_change"]), run.rows[0]["status"]) == (
        pytest.approx(-98.6, abs=0.1),
        "CR",
    )
    assert says(run, "ends-in-zeros")
    fitted = hammer([*line, "--n", "10", "--table", "trend_fit"]).rows
    assert [float(row["observed"]) for row in fitted[-7:]] == pytest.approx([2, *[0] * 6])


@pytest.mark.parametrize(
    ("rule", "expected"), [("auto", 1), ("jara", 1835 / 160), ("missing", math.nan), ("0.25", 0.25)]
)
def test_each_rule_for_zeros(rule, expected):
    survey = read(TABLES / "extinct.csv", settings=[f"zeros={rule}"]).regions[0].survey
    assert math.exp(survey.log_index[-1, 0]) == pytest.approx(expected, nan_ok=True)


def test_a_short_generation_is_measured_over_ten_years(hammer):
    line = ["trend", TABLES / "short_generation.csv", "--gl", "3", "--n", "2000"]
    assert "change over 10 years" in hammer(line).out
    for settings, years in (([], 10), (["--set", "minimum_years=0"], 9)):
        (row,) = hammer([*line, *settings, "--format", "csv"]).rows
        assert float(row["median_change"]) == pytest.approx(
            100 * math.expm1(-0.08 * years), abs=0.5
        )


@pytest.mark.parametrize("path", ["./stock.yaml", "2024-stock.yaml"])
def test_the_generation_length_may_be_any_path_to_a_stock(hammer, path):
    shutil.copy(TABLES / "stock.yaml", path)
    times = {
        row["quantity"]: row["deterministic"]
        for row in hammer(f"stochastic {path} --all --n 1 --format csv").rows
    }
    line = ["trend", TABLES / "clean.csv", "--gl", path, "--n", "10", "--format", "csv"]
    assert hammer(line).rows[0]["generation_length"] == times["generation_time_cohort"]
    stable = hammer([*line, "--set", "generation_length.definition=stable"])
    assert stable.rows[0]["generation_length"] == times["generation_time"]
