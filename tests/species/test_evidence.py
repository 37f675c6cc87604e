"""The words of a header in a table of species are only evidence."""

import pytest

from hammer_cli import run_batch
from hammer_cli.inputs.tables.vocabulary import misspells
from tests.support import CASES, refused, warned

PLAIN = {
    "species": ["Pale fictus", "Dusky fictus"],
    "age_maturity": [7, 11],
    "max_age": [25, 34],
    "litter": [6, 9],
    "interval": [2, 2],
}


def rmax(table, **options):
    return list(run_batch(table, **options).table["rmax"])


def renamed(**headers):
    return {headers.get(name, name): column for name, column in PLAIN.items()}


def test_a_bracket_can_be_a_remark():
    path = CASES / "sheets" / "12-bracket-taken-as-unit.csv"
    with refused("ambiguous-unit|litter=litter size (1st source)"):
        run_batch(path)
    assert rmax(path, columns="litter=litter size (1st source)") == rmax(PLAIN)


def test_an_unknown_bracket_of_a_time_needs_a_unit():
    table = renamed(interval="interval (meses)")
    with refused("ambiguous-unit|--unit interval=months"):
        run_batch(table, columns="interval=interval (meses)")
    assert rmax(table | {"interval (meses)": [24, 24]}, units="interval=months") == rmax(PLAIN)


@pytest.mark.parametrize(
    "bracket", ["per year", "thousands", "kg", "%", "female pups", "females only", "annual"]
)
def test_a_wrong_unit_is_never_a_remark(bracket):
    header = f"litter ({bracket})"
    with refused("wrong-unit"):
        run_batch(renamed(litter=header), columns={"litter": header})


@pytest.mark.parametrize(
    ("said", "value", "unit"), [("years", 24, "months"), ("months", 2, "years")]
)
def test_values_that_contradict_the_unit_in_the_header(said, value, unit):
    table = renamed(interval=f"interval ({said})") | {f"interval ({said})": [value, value]}
    with refused(f"ambiguous-unit|--unit interval={unit}"):
        run_batch(table)
    assert rmax(table, units={"interval": unit}) == rmax(PLAIN)


def test_a_misspelt_optional_trait_is_asked_about():
    table = PLAIN | {"natural mortalty": [0.1, 0.2]}
    with refused("misspelt-header|m=natural mortalty"):
        run_batch(table)
    assert rmax(table, columns="m=natural mortalty") == rmax(PLAIN | {"m": [0.1, 0.2]})
    assert rmax(table, columns="m=") == rmax(PLAIN)
    assert not warned(run_batch(table, columns="m="))


def test_a_trait_can_be_declined_and_a_spare_misspelling_is_not_asked_about():
    assert rmax(PLAIN | {"m": [120, 150]}, columns="m=") == rmax(PLAIN)
    assert rmax(PLAIN | {"letter": [1, 2]}) == rmax(PLAIN)


def test_what_is_one_letter_away():
    assert all(
        misspells(name, ["species"]) for name in ("specie", "speceis", "spesies", "speciess")
    )
    assert not any(misspells(name, ["species"]) for name in ("species", "special", "spices"))
    assert not misspells("lengt", ["length"])
