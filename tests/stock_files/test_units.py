"""The units of a stock file change no result."""

import numpy as np
import pytest
import yaml
from pytest import approx

from benchmarks.specimens import EXAMPLE, animals
from hammer_cli import (
    run_deterministic,
    run_fit,
    run_msy,
)

CM = {"mm": 0.1, "cm": 1, "m": 100}
KG = {"g": 0.001, "kg": 1}
ANIMALS = animals(np.random.default_rng(3), EXAMPLE, 120)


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
