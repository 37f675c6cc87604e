"""The words of a header in a table of animals are only evidence."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from benchmarks.specimens import EXAMPLE, animals
from hammer_cli import run_fit
from tests.support import CASES, by, refused, warned

SHEETS = CASES / "sheets"
TABLE = animals(np.random.default_rng(3), EXAMPLE, 120)


def used(table, **options):
    return by(run_fit(table, **options).table.where(used=True), "parameter", "estimate")


def offers(caught):
    return [line.strip().split("  ")[0] for line in caught.value.notices[0].offers]


def without(name):
    return {header: column for header, column in TABLE.items() if header != name}


@pytest.mark.parametrize("header", ["CANoAtLngt", "Anzahl"])
def test_a_count_is_found_by_its_name_or_by_its_rows(header):
    table = pd.read_csv(SHEETS / "07-count-under-other-name.csv")
    table = table.rename(columns={"CANoAtLngt": header})
    with refused("rows-are-not-animals") as caught:
        run_fit(table)
    assert offers(caught)[0] == f"--column count={header}"
    assert used(table, columns={"count": header})["a50"] == approx(8.03, abs=0.005)


def test_whole_numbers_beside_single_animals_are_not_counts():
    assert used(TABLE | {"month": np.arange(120) % 12 + 1}) == used(TABLE)


def test_two_scales_of_maturity_keep_their_immature_animals():
    path = SHEETS / "08-two-maturity-scales.csv"
    with refused("stage-doubtful") as caught:
        run_fit(path, mature="2,62")
    assert offers(caught) == ["--missing mature=", "--missing mature=61"]
    assert used(path, mature="2,62", missing="mature=")["a50"] == approx(9.3, abs=0.05)


def test_a_dot_is_a_code_of_length():
    path = SHEETS / "14-dot-as-length-code.csv"
    with refused("mixed-lengths") as caught:
        run_fit(path)
    assert offers(caught) == ["--where LngtCode=1", "--where LngtCode=."]
    with refused("length-unit") as caught:
        run_fit(path, where="LngtCode=.")
    assert offers(caught)[0] == "--length-unit mm"
    rows = pd.read_csv(path).query("LngtCode == '.'")
    expected = used({"age": rows["age"], "length_cm": rows["length"] / 10})
    assert used(path, where="LngtCode=.", length_unit="mm") == approx(expected, rel=1e-5)


@pytest.mark.parametrize("header", ["maturity", "Life stage"])
def test_adult_against_juvenile_is_plain(header):
    stages = np.where(TABLE["mature"], "Adult", ["Juvenile", "Subadult"] * 60)
    assert used(without("mature") | {header: stages}) == used(TABLE)


@pytest.mark.parametrize(
    ("role", "header", "values"),
    [
        ("species", "Speceis", ["a", "b"] * 60),
        ("weight", "Weigth (kg)", TABLE["weight"]),
        ("length", "Lenght", TABLE["length"]),
        ("sex", "Gendre", [1, 2] * 60),
    ],
)
def test_a_misspelt_header_is_asked_about(role, header, values):
    table = without(role) | {header: values}
    with refused(f"misspelt-header|{role}={header}"):
        run_fit(table)
    assert used(table, columns={role: ""}) == used(without(role))


def test_a_misspelling_that_changes_nothing_is_not_asked_about():
    assert used(TABLE | {"Speceis": ["a"] * 120, "height": TABLE["length"]}) == used(TABLE)


def test_values_that_contradict_the_units_in_the_headers():
    table = {"age": TABLE["age"], "length (cm)": TABLE["length"]}
    with refused("weight-unit") as caught:
        run_fit(table | {"weight (kg)": TABLE["weight"] * 1000})
    assert offers(caught)[0] == "--length-unit cm --weight-unit g"
    with refused("length-unit") as caught:
        run_fit({"age": TABLE["age"], "length (cm)": TABLE["length"] / 100})
    assert "--length-unit m" in offers(caught)


def test_a_pregnant_animal_that_counts_as_immature_has_a_warning():
    ages = np.arange(120) % 20
    stages = np.where(ages + np.arange(120) % 3 < 9, "Juvenile", "Adult").astype(object)
    stages[ages == 15] = "Pregnant"
    table = {"age": ages, "maturity": stages}
    assert "mature-stage-left-out" in warned(run_fit(table, mature="Adult"))
    assert "mature-stage-left-out" not in warned(run_fit(table))
