"""A unit or an option that is passed from one layer to the next keeps its meaning."""

import math

import numpy as np
import pytest
import yaml
from pytest import approx

from benchmarks.specimens import EXAMPLE, animals
from hammer_cli import (
    from_dict,
    run_batch,
    run_deterministic,
    run_fishing,
    run_fit,
    run_msy,
    run_priors,
    run_rebuild,
    run_stochastic,
)
from hammer_cli.age.equilibrium import fished, msy_points
from hammer_cli.age.monte_carlo import Draws, estimates_of
from hammer_cli.age.sampling import BLOCK
from tests.numbers.plain import SHARK, VARIED, one, pick
from tests.support import changed, great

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


def in_units(length, weight):
    cm, kg = CM[length], KG[weight]
    return {
        "units": {"length": length, "weight": weight},
        "conversions": [{"to": "tl", "from": "fl", "intercept": 3 / cm, "slope": 1.2}],
        "growth": {"linf": 250 / cm, "k": 0.12, "l0": 60 / cm, "length": "tl"},
        "weight": {"c": 9e-6 * cm**3 / kg, "d": 3, "length": "fl"},
        "maturity": {"l50": 180 / cm, "l95": 200 / cm},
        "fecundity": {
            "litter": 14,
            "at_length": {"intercept": -6, "slope": 0.1 * cm},
            "cycle_years": 2,
            "gestation_months": 11,
        },
        "lifespan": 28,
        "mortality": {"deterministic": "lorenzen-1996-ocean", "stochastic": "peterson-wroblewski"},
        "fishery": {
            "selectivity": {"l50": 90 / cm, "l95": 120 / cm},
            "retention": {"min_length": 140 / cm},
            "release_mortality": 0.3,
        },
    }


@pytest.mark.parametrize("weight", KG)
@pytest.mark.parametrize("length", CM)
def test_the_units_of_a_stock_file(length, weight):
    stock, plain = in_units(length, weight), in_units("cm", "kg")
    assert run_deterministic(stock).table["rmax"] == approx(run_deterministic(plain).table["rmax"])
    expected = run_msy(plain, n=20).table["median"]
    assert np.isfinite(expected).all() and run_msy(stock, n=20).table["median"] == approx(expected)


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


@pytest.mark.parametrize("length", CM)
def test_a_fit_is_written_in_the_units_of_its_base_with_its_fixed_length_at_birth(length):
    def written(unit):
        table = {name: column for name, column in ANIMALS.items() if name != "weight"}
        (text,) = run_fit(
            table, l0=55, base=in_units(unit, "kg"), litter_line=True, maturity="length"
        ).files.values()
        return yaml.safe_load(text)

    assert written(length)["growth"]["l0"] == approx(55 / CM[length])
    rmax = (
        run_deterministic(written(unit), methods="leslie").table["rmax"] for unit in (length, "cm")
    )
    assert next(rmax) == approx(next(rmax), rel=1e-4)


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


@pytest.mark.parametrize("analyse", [run_fishing, run_msy])
def test_a_last_age_alone_fishes_from_birth(analyse):
    def medians(selectivity, **ages):
        stock = changed(SHARK, fishery={"selectivity": selectivity})
        return analyse(stock, n=20, **ages).table["median"]

    assert medians(1, last_age=12) == approx(medians([1] * 13 + [0]))
    assert medians(1, last_age=12) != approx(medians([0] + [1] * 12 + [0]))
    assert analyse(SHARK, n=20, last_age=12).table["median"] == approx(medians([1] * 13 + [0]))


def test_the_equilibrium_prior_uses_the_ages_that_are_fished():
    def r_of_prior(**ages):
        table = run_priors(VARIED, n=200, r_mapping="equilibrium", **ages).table
        return pick(one(table, quantity="r_msy"), "draws_lcl draws_ucl")

    for ages in ({"first_age": 4}, {"last_age": 20}):
        at_msy = pick(one(run_msy(VARIED, n=200, **ages).table, quantity="r_msy"), "lcl ucl")
        assert r_of_prior(**ages) == approx(at_msy) != approx(r_of_prior())


def test_the_ages_past_a_draws_plus_group_stay_in_that_group():
    """A short-lived draw in a long table must equal a stock whose table ends at that age."""

    def stock(theoretical):
        lifespan = {"observed": 14, "theoretical": theoretical, "plus_group": True}
        fishery = {"selectivity": {"l50": 190, "l95": 230}}
        return from_dict(
            changed(SHARK, lifespan=lifespan, fishery=fishery, mortality={"deterministic": 0.12})
        )

    long, short = stock(30), stock(14)
    draw = Draws(long, long.estimates() | {"lifespan": np.array([14.5])})
    assert len(draw.table.age) == 31
    expected = msy_points(fished(estimates_of(short), short.fishery))
    for name, value in msy_points(fished(draw, long.fishery)).items():
        assert value == approx(expected[name], rel=1e-6), name


def test_the_deterministic_f_rebuild_is_judged_at_the_deterministic_deadline():
    def row(quantity, **options):
        return one(run_rebuild(great(), depletion=0.1, n=200, **options).table, quantity=quantity)

    own, of_draws = (math.floor(row("horizon")[name]) for name in ("deterministic", "median"))
    highest = row("f_rebuild")["deterministic"]
    assert highest == approx(row("f_rebuild", within=own)["deterministic"])
    assert highest != approx(row("f_rebuild", within=of_draws)["deterministic"], rel=1e-3)


def test_each_block_of_draws_has_its_own_random_numbers():
    draws = run_stochastic(VARIED, n=2 * BLOCK, draws=True).draws["stock"]
    draws["estimator"] = draws["estimator"] == "then-longevity"
    for name in ("estimator", "linf", "maturity_a50", "litter", "lifespan"):
        assert abs(np.corrcoef(draws[name][:BLOCK], draws[name][BLOCK:])[0, 1]) < 0.04, name
