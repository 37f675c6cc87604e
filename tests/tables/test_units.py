"""A unit or a mark in a table keeps its meaning in the analysis."""

import math

import numpy as np
import pytest
from pytest import approx

from benchmarks.specimens import EXAMPLE, animals
from hammer_cli import (
    from_dict,
    run_batch,
    run_fit,
)

CM = {"mm": 0.1, "cm": 1, "m": 100}
KG = {"g": 0.001, "kg": 1}
PER_YEAR = {"years": 1, "months": 12, "weeks": 365.25 / 7, "days": 365.25}
ANIMALS = animals(np.random.default_rng(3), EXAMPLE, 120)
SPECIES = {"species": ["a"], "age_maturity": [8], "max_age": [26], "litter": [6], "interval": [2]}
YEARS, INDEX = [2001, 2002, 2003, 2004], [9.4, 7.1, 8.3, 6.9]


def survey(table, **region):
    regions = [{"name": "r", "index": table, **region}]
    return (
        from_dict({"kind": "trend", "generation_length": 5, "regions": regions}).regions[0].survey
    )


@pytest.mark.parametrize("weight", KG)
@pytest.mark.parametrize("length", CM)
def test_the_units_of_a_table_of_animals(length, weight):
    sizes = {"length": ANIMALS["length"] / CM[length], "weight": ANIMALS["weight"] / KG[weight]}
    headers = {"length": f"length ({length})", "weight": f"weight ({weight})"}
    by_header = {headers.get(name, name): column for name, column in (ANIMALS | sizes).items()}
    expected = approx(run_fit(ANIMALS, l0=55).table["estimate"], rel=1e-6)
    assert run_fit(by_header, l0=55).table["estimate"] == expected
    assert (
        run_fit(ANIMALS | sizes, l0=55, length_unit=length, weight_unit=weight).table["estimate"]
        == expected
    )


@pytest.mark.parametrize("unit", PER_YEAR)
@pytest.mark.parametrize("trait", ["age_maturity", "max_age", "interval"])
def test_the_units_of_time_in_a_species_table(trait, unit):
    value, others = (
        SPECIES[trait][0] * PER_YEAR[unit],
        {k: v for k, v in SPECIES.items() if k != trait},
    )
    expected = approx(run_batch(SPECIES).table["rmax"])
    assert run_batch(others | {f"{trait} ({unit})": [value]}).table["rmax"] == expected
    assert run_batch(others | {trait: [f"{value} {unit}"]}).table["rmax"] == expected


@pytest.mark.parametrize("unit", PER_YEAR)
def test_mortality_per_month_is_multiplied_by_twelve(unit):
    header = f"m (per {unit[:-1]})"
    result = run_batch(SPECIES | {header: [0.12 / PER_YEAR[unit]]}, columns={"m": header})
    assert result.table["m_used"] == approx([0.12])


@pytest.mark.parametrize(
    ("header", "values", "role"),
    [
        ("cv", [0.2] * 4, "cv"),
        ("CV (%)", [20] * 4, "cv"),
        ("variance", [0.04] * 4, "cv"),
        ("se", [0.2 * value for value in INDEX], "se"),
        ("variance", [(0.2 * value) ** 2 for value in INDEX], "se"),
    ],
)
def test_each_form_of_error_gives_the_same_variance(header, values, role):
    read = survey({"year": YEARS, "cpue": INDEX, header: values}, columns={role: header})
    assert read.fixed_variance[:, 0] == approx([0.2**2 + 0.01**2] * 4)


def test_a_row_that_stock_synthesis_does_not_use_is_left_out():
    table = {"Fleet": [1] * 4, "Yr": YEARS, "Seas": [1] * 4, "Obs": INDEX, "SE": [0.2] * 4}
    read = survey(table | {"Use": [1, -1, 1, 1]})
    assert np.exp(read.log_index[:, 0]) == approx([9.4, math.nan, 8.3, 6.9], nan_ok=True)


@pytest.mark.parametrize("mark", ["?", "unknown", "NA"])
def test_an_animal_of_unknown_maturity_is_not_immature(mark):
    def fitted(unknown):
        cells = [
            unknown if i % 4 == 0 else value for i, value in enumerate(ANIMALS["mature"].tolist())
        ]
        return run_fit(ANIMALS | {"mature": cells}).table

    assert fitted(mark)["estimate"] == fitted("")["estimate"] != fitted(0)["estimate"]
