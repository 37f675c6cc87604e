"""Species tables as people save them, and the rmax of Pardo et al. (2016)."""

import math
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

from hammer_cli.analyses.batch.run import run_batch
from tests.support import refused, says, shared_json

CLEAN = """\
species,age_maturity,max_age,litter,interval,m
Requin côtier,4.5,14,6,1,
Deep shark,22,55.25,1250,3,0.125
"""
SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")
LINES = CLEAN.splitlines()
ONE = {"species": ["x"], "age_maturity": [8], "max_age": [30], "litter": [12], "interval": [2]}

SAVED = {
    "bom": CLEAN.encode("utf-8-sig"),
    "unicode text": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "european excel": SEMICOLONS.encode("cp1252"),
    "european thousands": SEMICOLONS.replace("1250", "1.250").encode(),
    "spaced thousands": SEMICOLONS.replace("1250", "1\u00a0250").encode(),
    "quoted thousands": CLEAN.replace("1250", '"1,250"').encode(),
    "sep line": f"sep=;\n{SEMICOLONS}".encode(),
    "title": f"Table 2. Sharks, rays; and more\n\n{CLEAN}".encode(),
    "empty rows": CLEAN.replace("\n", "\n,,,,,\n\n").encode(),
    "padding": CLEAN.replace("\n", ",,\n").encode(),
    "na": CLEAN.replace("1,\n", "1,NA\n").encode(),
    "write.csv": f'"",{LINES[0]}\n"1",{LINES[1]}\n"2",{LINES[2]}\n'.encode(),
    "write.table": f"{LINES[0]}\n1,{LINES[1]}\n2,{LINES[2]}\n".replace(",", "\t").encode(),
    "header": CLEAN.replace(
        "species,age_maturity,max_age", " Species,Age Maturity,Max.Age"
    ).encode(),
    "units": CLEAN.replace(",m\n", ",M (yr-1)\n")
    .replace("max_age", "Maximum age (years)")
    .encode(),
    "footnote": f"{CLEAN}\nSource: made up\n".encode(),
}


def table_of(path, data):
    path.write_bytes(data)
    return pd.DataFrame(run_batch(path).table)


@pytest.mark.parametrize("way", SAVED)
def test_a_table_as_people_save_it(tmp_path, way):
    clean = table_of(tmp_path / "clean.csv", CLEAN.encode())
    pd.testing.assert_frame_equal(table_of(tmp_path / "saved.csv", SAVED[way]), clean)


def test_a_guess_at_thousands_and_a_column_like_m_are_warned_of(tmp_path):
    (tmp_path / "t.csv").write_bytes(SAVED["quoted thousands"].replace(b",m\n", b",M_yr\n"))
    result = run_batch(tmp_path / "t.csv")
    assert says(result, "thousands-assumed|'1,250'|1250")
    assert says(result, "column-resembles-trait|--column m=")


def workbook(path, *, litter=1250, copies=1):
    book = openpyxl.Workbook()
    book.active.append(["Notes only"])
    for number in range(copies):
        sheet = book.create_sheet(f"Data{number}")
        for row in (
            ["Sharks"],
            [],
            [None, *LINES[0].split(",")],
            [None, "Requin côtier", "4,5", 14, 6, 1],
            [None, "Deep shark", 22, 55.25, litter, 3, 0.125],
        ):
            sheet.append(row)
    book.save(path)
    return path


def test_workbooks(tmp_path):
    clean, path = table_of(tmp_path / "clean.csv", CLEAN.encode()), tmp_path / "t.xlsx"
    pd.testing.assert_frame_equal(pd.DataFrame(run_batch(workbook(path)).table), clean)
    with refused("several-sheets"):
        run_batch(workbook(path, copies=2))
    pd.testing.assert_frame_equal(pd.DataFrame(run_batch(f"{path}#Data1").table), clean)
    with refused("unsaved-formula|row 5"):
        run_batch(workbook(path, litter="=2*625"))
    with refused("damaged-workbook"):
        table_of(path, path.read_bytes()[:500])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN.replace("4.5", "4,5"), "ragged-table|line 2"),
        (CLEAN.replace("4.5,", ""), "ragged-table|line 2|5"),
        (CLEAN.replace("Requin", '"Requin'), "open-quote|line 2"),
        (
            "species;age_maturity;max_age;litter;interval\nx;4;14;1.250;1",
            "ambiguous-number|'1.250'",
        ),
        (
            'species,age_maturity,max_age,litter,interval\nx,4,14,"1,250",1',
            "ambiguous-number|'1,250'",
        ),
        (CLEAN.replace("1250", "6\u00b9"), "not-a-number"),
        (CLEAN.replace("1250", "-3"), "out-of-range|litter|0"),
        (CLEAN.replace("55.25", "12"), "inconsistent-value|max_age"),
        (CLEAN.replace(",m\n", ",Litter\n"), "ambiguous-role"),
        (CLEAN.replace(",m\n", ",m_min\n"), "half-a-range"),
        (LINES[0], "no-data"),
        ("", "no-header"),
        (LINES[0] + "\nx,1,2,3,4," * 1_000_001, "too-large|1,000,000"),
    ],
    ids=lambda text: text[-25:],
)
def test_a_bad_row_is_named_with_its_cause(tmp_path, text, message):
    with refused(message):
        table_of(tmp_path / "bad.csv", text.encode())


def test_pardos_worked_example():
    worked = shared_json("cases/pardo_worked.json")
    names = {
        "age_maturity": "a_mat",
        "max_age": "a_max",
        "litter": "litter",
        "interval": "interval",
    }
    names |= {"survival_to_maturity": "l_mat", "m": "M"}
    columns = {ours: [case[theirs] for case in worked["cases"]] for ours, theirs in names.items()}
    table = run_batch({"species": ["a", "b", "c"]} | columns).table
    expected = [case["rmax"] for case in worked["cases"]]
    assert table["rmax"] == pytest.approx(expected, abs=worked["tolerance"])
    assert table["m_used"][0] == pytest.approx(worked["published_M_first_two_cases"])


def test_maturity_at_one_year_has_a_closed_form():
    (row,) = run_batch(ONE | {"age_maturity": [1]}).table.rows()
    survival = math.exp(-2 / 31)
    assert row["rmax"] == pytest.approx(math.log(survival * 3 + survival))
    assert row["rmax_no_juvenile_mortality"] == pytest.approx(math.log(3 + survival))


def test_alpha_hat_can_stand_for_the_litter():
    m = 2 / 38
    other = ONE | {"litter": [None], "alpha_hat": [3 * math.exp(-8 * m) / (1 - math.exp(-m))]}
    for name in ("rmax", "rmax_no_juvenile_mortality"):
        assert run_batch(other).table[name] == pytest.approx(run_batch(ONE).table[name])


def test_a_range_gives_the_quantiles_of_a_rising_function_whatever_the_other_rows():
    ranged = ONE | {"litter": [None], "litter_min": [4], "litter_max": [24]}
    (row,) = run_batch(ranged, n=100_000).table.rows()
    for name, litter in (("lcl", 4.5), ("rmax", 14), ("ucl", 23.5)):
        exact = run_batch(ONE | {"litter": [litter]}).table["rmax"][0]
        assert row[name] == pytest.approx(exact, abs=1e-3)
    twice = run_batch({name: column * 2 for name, column in ranged.items()}, n=100_000).table
    np.testing.assert_array_equal(twice["lcl"], row["lcl"])


def test_other_choices_of_m_report_a_negative_rmax_as_it_is():
    result = run_batch(ONE | {"litter": [1]}, mortality="jensen-maturity")
    assert result.table["m_used"][0] == 1.65 / 8
    assert result.table["rmax"][0] < 0
    assert says(result, "species-cannot-grow|0")


@pytest.mark.slow
def test_a_name_stays_text_in_a_spreadsheet_and_in_a_terminal(hammer):
    Path("t.csv").write_text(CLEAN.replace("Deep shark", "=cmd\x1b[2J"), encoding="utf-8")
    assert hammer("batch t.csv --format csv").rows[1]["species"].startswith("'=cmd")
    assert "\x1b" not in "".join(hammer("batch t.csv")[1:3])
