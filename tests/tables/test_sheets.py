"""Working sheets are read rightly, directly or through the offers."""

import csv
import json
import re
import shlex
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from hammer_cli import InputError, from_dict, run_batch, run_fit
from tests.support import CASES

SHEETS = CASES / "sheets"
OFFER = re.compile(r"^ +(--.*?)(?:  |$)", re.MULTILINE)
YEARS = list(range(2000, 2012, 2))
WEST, EAST = [910, 720, 655, 430, 388, 240], [120, 135, 101, 94, 99, 63]
CLEAN = [["year", "West", "East"], *map(list, zip(YEARS, WEST, EAST, strict=True))]


def write(name, rows):
    if name.endswith(".xlsx"):
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(name)
    else:
        width = max(map(len, rows))
        with open(name, "w", newline="") as file:
            csv.writer(file).writerows(row + [None] * (width - len(row)) for row in rows)
    return name


def region(index, **keys):
    """Return the record of a region, which has the values and the CVs that are fitted."""
    regions = [{"name": "a", "index": index, **keys}]
    model = from_dict({"kind": "trend", "generation_length": 7, "regions": regions})
    return model.origin.document["regions"][0]


def series(index, **keys):
    return {k: v for k, v in region(index, **keys)["index"].items() if k != "year"}


def refusal(index, **keys):
    with pytest.raises(InputError) as caught:
        region(str(index), **keys)
    return caught.value.notices[0]


def offers(notice):
    return [shlex.split(OFFER.match(line)[1]) for line in notice.offers]


def cells(name, area):
    sheet = openpyxl.load_workbook(SHEETS / name).active
    return [cell.value for row in sheet[area] for cell in row]


def follow(hammer, name, *choices, flags=""):
    """Take one offer of each question, and return the observed series and the status."""
    line = ["trend", SHEETS / name, "--gl", "7", "--n", "300", *shlex.split(flags)]
    for choice in map(shlex.split, choices):
        asked = hammer(line)
        assert asked.status == 2
        assert choice in map(shlex.split, OFFER.findall(asked.err))
        line += choice
    run = hammer([*line, "--out", "out", "--no-figures"])
    assert run.status == 0, run.err
    found = {}
    for row in csv.DictReader(Path("out/trend_fit.csv").read_text("utf-8-sig").splitlines()):
        if row["observed"] not in ("", "NA"):
            found.setdefault(row["series"], []).append(round(float(row["observed"]), 6))
    summary = next(csv.DictReader(Path("out/trend.csv").read_text("utf-8-sig").splitlines()))
    again = hammer("rerun out --out again --no-figures")
    assert again.status == 0, again.err
    assert Path("again/trend.csv").read_bytes() == Path("out/trend.csv").read_bytes()
    return found, summary["status"]


@pytest.mark.slow
def test_a_prefix_is_not_a_logarithm_if_the_values_are_thousands(hammer):
    found, status = follow(
        hammer, "01-prefix-taken-as-log.csv", "--series ln_cpue --series ls_cpue"
    )
    assert (list(found), status) == (["ln_cpue", "ls_cpue"], "EN")


@pytest.mark.slow
def test_a_survey_is_offered_before_its_smooth(hammer):
    name = "02-survey-beside-smooth.csv"
    assert offers(refusal(SHEETS / name))[0] == ["--series", "Trawl estimate"]
    assert list(follow(hammer, name, '--series "Trawl estimate"')[0]) == ["Trawl estimate"]


@pytest.mark.slow
def test_each_block_has_its_own_cv(hammer):
    name, both = "03-repeated-cv-headers.xlsx", ["North RE estimate", "South RE estimate"]
    follow(hammer, name, '--series "North RE estimate" --series "South RE estimate"')
    errors = region(str(SHEETS / name), series=both)["se"]
    assert [errors[each] for each in both] == [cells(name, "D3:D13"), cells(name, "H3:H13")]
    assert "se" not in region(str(SHEETS / name), series="South Trawl estimate")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("species", "area", "cv"), [("Pale", "B3:B13", 0.2), ("Dusky", "D3:D13", 0.25)]
)
def test_a_species_in_the_upper_header_is_offered_by_name(hammer, species, area, cv):
    name, index = "04-species-in-upper-header.xlsx", f"{species} skate biomass"
    assert follow(hammer, name, f'--series "{index}"')[0] == {index: cells(name, area)}
    assert set(region(str(SHEETS / name), series=index)["se"][index]) == {cv}


@pytest.mark.slow
def test_stacked_blocks_are_offered_without_their_totals(hammer):
    name = "05-stacked-blocks.xlsx"
    assert [area for _, area in offers(refusal(SHEETS / name))] == ["A1:M7", "A11:M17", "A21:M27"]
    found, status = follow(hammer, name, "--range A1:M7", "--where col2=bio")
    rows = {"West": "C2:M2", "Central": "C4:M4", "East": "C6:M6"}
    assert (found, status) == ({area: cells(name, row) for area, row in rows.items()}, "CR")


@pytest.mark.slow
def test_a_change_of_unit_starts_another_series(hammer):
    name = "06-unit-changes-in-series.csv"
    found, status = follow(hammer, name, "--column series=n_units")
    assert (list(found), status) == (["adults", "pairs"], "LC")
    assert refusal(SHEETS / name, series="n").code == "series-may-be-several"


@pytest.mark.slow
def test_a_pivot_table_is_read_above_its_total(hammer):
    name = "09-pivot-grand-total.xlsx"
    assert follow(hammer, name, "--range A3:B14")[0] == {"Sum of cpue": cells(name, "B4:B14")}


@pytest.mark.slow
def test_stray_cells_are_left_outside_the_range(hammer):
    found, _ = follow(hammer, "11-stray-cells.csv", "--range A1:C23", flags="--where stock=pale")
    assert (list(found), found["cpue"][:2], len(found["cpue"])) == (["cpue"], [69, 61], 11)


@pytest.mark.slow
def test_a_misspelt_header_of_species_is_noticed(hammer):
    found, _ = follow(hammer, "13-species-header-missed.csv", '--where "Specie=Pale fictus"')
    assert found == {"Abundance": [70, 57, 60, 49, 42, 42, 41, 32, 29, 27, 24]}


def test_negative_measurements_are_not_offered_as_missing():
    notice = refusal(SHEETS / "15-negative-offered-as-missing.csv")
    assert (notice.code, offers(notice)) == ("negative-value", [])


@pytest.mark.slow
def test_headers_of_a_workbook_never_shift(hammer):
    name = "16-headers-shift.xlsx"
    expected = {"West": cells(name, "B2:B12"), "East": cells(name, "C2:C12")}
    assert follow(hammer, name, "--range A1:C12") == (expected, "CR")


@pytest.mark.slow
@pytest.mark.parametrize("group", ["pale", "dusky", "other"])
def test_every_group_is_offered(hammer, group):
    name = "17-first-group-not-offered.csv"
    assert offers(refusal(SHEETS / name))[0] == ["--where", "group=pale"]
    found, _ = follow(hammer, name, f"--where group={group}", "--column series=zone")
    assert {zone: len(values) for zone, values in found.items()} == {"West": 4, "East": 4}


def test_the_range_of_a_block_includes_its_upper_header(hammer):
    block = [[None, "Pale", "Dusky"], *CLEAN]
    name = write("a.xlsx", [*block, [], *block])
    assert offers(refusal(name)) == [["--range", "A1:C8"], ["--range", "A10:C17"]]
    assert refusal(name, range="A10:C17").code == "ambiguous-index"
    assert series(name, range="A10:C17", series="Dusky East") == {"Dusky East": EAST}


def test_a_remark_in_an_unused_column_raises_no_question(hammer):
    name = write("a.xlsx", [*CLEAN, [], [None, None, "A remark"]])
    assert series(name, series="West") == {"West": WEST}


def test_a_misspelt_effort_is_not_fitted_as_a_series(hammer):
    write("a.csv", [["year", "West", "Efforts"], *CLEAN[1:]])
    assert refusal("a.csv").code == "ambiguous-index"


@pytest.mark.parametrize("name", ["a.csv", "a.xlsx"])
@pytest.mark.parametrize(("area", "count"), [("B3:D", 6), ("$b$3:$d$7", 4)])
def test_a_range_uses_the_letters_and_rows_that_excel_shows(hammer, name, area, count):
    write(name, [[None, "A title\non two lines"], [], *([None, *row, 7] for row in CLEAN)])
    assert series(name, range=area) == {"West": WEST[:count], "East": EAST[:count]}


@pytest.mark.parametrize(
    ("area", "code"),
    [("B3", "bad-setting"), ("C1:A9", "bad-setting"), ("A2:C", "no-header"), ("F1:G", "no-header")],
)
def test_a_range_without_a_header_is_refused(hammer, area, code):
    assert refusal(write("a.csv", CLEAN), range=area).code == code


def test_a_range_is_refused_for_columns_that_are_not_in_a_file():
    columns = {"year": YEARS, "West": WEST}
    for call in (region, run_batch, run_fit):
        with pytest.raises(InputError) as caught:
            call(columns, range="A1:B4")
        assert caught.value.notices[0].code == "bad-setting"


def test_a_table_of_species_is_asked_about_its_totals(hammer):
    rows = [["species", "age_maturity", "max_age", "litter", "interval"], ["a", 7, 20, 6, 1]]
    write("a.xlsx", [*rows, ["b", 9, 30, 4, 2], ["Average", 8, 25, 5, 1.5]])
    assert OFFER.findall(hammer("batch a.xlsx").err)[0] == '--range "A1:E3"'
    assert hammer("check a.xlsx --range A1:E3").status == 0
    assert hammer("batch a.xlsx --range A1:E3 --out out --no-figures").status == 0
    record = json.loads(Path("out/run.json").read_text("utf-8"))
    assert record["analyses"][0]["options"]["range"] == "A1:E3"
    assert [row["species"] for row in hammer("rerun out --format csv").rows] == ["a", "b"]


@pytest.mark.slow
def test_several_tables_give_the_result_of_one_table(hammer):
    book = openpyxl.Workbook()
    for name, years, values in (("West", YEARS, WEST), ("East", YEARS[1:], EAST[1:])):
        sheet = book.create_sheet(name)
        for row in [("year", "cpue"), *zip(years, values, strict=True)]:
            sheet.append(row)
    book.save("a.xlsx")
    write("a.csv", [CLEAN[0], [YEARS[0], WEST[0], None], *CLEAN[2:]])
    flags = "--gl 4 --n 100 --format csv"
    expected = hammer(f"trend a.csv {flags}").rows
    assert hammer(f"trend a.xlsx#West a.xlsx#East {flags}").rows == expected != []
    assert hammer("trend a.xlsx#West a.xlsx#East --gl 4 --n 100 --out out --no-figures").status == 0
    assert hammer("rerun out --format csv").rows == expected
    assert series(["a.xlsx#West", "a.xlsx#East"]) == series("a.csv")


def test_a_setting_applies_to_the_tables_that_it_matches(hammer):
    tables = [
        write("a.csv", CLEAN),
        write("b.csv", [["year", "cpue"], *(r[:2] for r in CLEAN[1:])]),
    ]
    assert series(tables, series="East") == {"East": EAST, "cpue": WEST}
    for index, keys in ((tables, {"series": "North"}), (["a.csv", "a.csv"], {})):
        with pytest.raises(InputError):
            region(index, **keys)


@st.composite
def working_sheets(draw):
    """Add totals, stray cells and an upper header to the clean sheet."""
    rows = [row.copy() for row in CLEAN]
    if header := draw(st.sampled_from([None, "Total", "Grand Total", "Sum", "All", ""])):
        rows = [[*rows[0], header], *([*row, sum(row[1:])] for row in rows[1:])]
    elif header == "":
        rows = [rows[0], *([*row, sum(row[1:])] for row in rows[1:])]
    if (
        label := draw(st.sampled_from([None, "Total", "Grand Total", "All years", ""]))
    ) is not None:
        totals = np.sum(rows[1:], axis=0).tolist()[1:]
        rows += [[]] * draw(st.integers(0, 1)) + [[label or None, *totals]]
    places = st.tuples(st.integers(1, 11), st.integers(0, 7), st.sampled_from([3, 2014, "check"]))
    for row, column, value in draw(st.lists(places, max_size=3)):
        # A cell that touches the data from below could be data.
        if (row <= len(YEARS) and column > 2) or (row > len(YEARS) + 1 and column > 0):
            rows += [[] for _ in range(row + 1 - len(rows))]
            rows[row] = rows[row] + [None] * (column + 1 - len(rows[row]))
            if rows[row][column] is None:
                rows[row][column] = value
    uppers = [[], [[None, "Survey"]], [[None, "Pale", "Dusky"]], [[None, None, "New"]], [["Title"]]]
    return draw(st.sampled_from(uppers)) + rows


@pytest.mark.slow
@settings(max_examples=150, deadline=None, suppress_health_check=list(HealthCheck))
@given(rows=working_sheets(), name=st.sampled_from(["a.csv", "a.xlsx"]))
def test_additions_to_a_clean_sheet_give_the_same_result_or_a_question(hammer, rows, name):
    try:
        index = region(write(name, rows))["index"]
    except InputError as error:
        assert error.notices[0].offers, error
    else:
        assert list(index.values()) == [YEARS, WEST, EAST]
