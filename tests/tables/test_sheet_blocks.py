"""Blocks, summaries and copies in working sheets, and the names of bad cells."""

import pytest

from hammer_cli import InputError, run_batch
from hammer_cli.inputs.specimens.columns import ROLES
from hammer_cli.inputs.specimens.table import read_specimens
from hammer_cli.inputs.tables.selection import KEYWORDS, selection_of
from tests.tables.test_sheets import CLEAN, refusal, region, write

ANIMALS = [[f"S{age}", age, 40 + 9 * age] for age in range(1, 9)]


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def specimens(name, rows, **keys):
    selection = selection_of(ROLES, *(keys.get(key) for key in KEYWORDS))
    return read_specimens(write(name, rows), selection, "female", False).columns


@pytest.mark.parametrize("name", ["a.csv", "a.xlsx"])
def test_a_mean_among_the_animals_is_not_an_animal(name):
    rows = [["id", "age", "length"], *ANIMALS[:4], ["Mean", 2.5, 62.5], *ANIMALS[4:]]
    with pytest.raises(InputError) as caught:
        specimens(name, rows)
    assert caught.value.notices[0].code == "totals"


def test_a_table_of_means_is_read():
    rows = [["kind", "age", "length"], *(["mean", *row[1:]] for row in ANIMALS)]
    assert specimens("a.csv", rows)["age"].tolist() == list(range(1, 9))


def test_columns_of_males_are_not_paired_with_columns_of_females():
    rows = [["Females", None, None, "Males", None], ["age", "length", "mature", "age", "length"]]
    rows += [[age, 40 + 9 * age, int(age > 4), 9 - age, 99 - 7 * age] for age in range(1, 9)]
    columns = specimens("a.xlsx", rows, columns={"age": "Males age"})
    assert columns["length"].tolist() == [99 - 7 * age for age in range(1, 9)]
    assert "mature" not in columns


def test_a_copy_of_a_table_is_not_a_second_survey():
    assert refusal_of([write("a.csv", CLEAN), write("b.xlsx", CLEAN)]) == "series-repeats"


def refusal_of(tables):
    with pytest.raises(InputError) as caught:
        region(tables)
    return caught.value.notices[0].code


def test_the_first_block_is_offered_with_its_title():
    notice = refusal(write("a.xlsx", [["Pale"], *CLEAN, [], ["Dark"], *CLEAN]))
    assert "Pale" in notice.offers[0]
    assert "Dark" in notice.offers[1]


WIDE = [["species", "tmat", "tmax", "litter", "interval"], ["Aa a", 8, "2o", 6, 2]]
LONG = [
    ["species", "trait", "value"],
    *(["Aa a", trait, value] for trait, value in zip(WIDE[0][1:], WIDE[1][1:], strict=True)),
]


@pytest.mark.parametrize("rows", [WIDE, LONG])
def test_a_bad_cell_of_a_species_table_has_its_letter(rows):
    with pytest.raises(InputError, match=r"max_age \(column D\)"):
        run_batch(write("a.xlsx", [[None, *row] for row in rows]))
