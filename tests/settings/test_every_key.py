"""Each key and each option either changes a result, or is named as unused, but never both."""

import functools
import json

import pytest

import hammer_cli as api
from hammer_cli.analyses.settings import DESCRIPTIONS
from hammer_cli.inputs.stock.format import STOCK
from tests.support import changed, codes

pytestmark = pytest.mark.slow

BY_LENGTH = {
    "units": {"length": "cm", "weight": "kg"},
    "conversions": [{"to": "tl", "from": "fl", "intercept": 2, "slope": 1.2}],
    "growth": {
        "model": "von-bertalanffy",
        "length": "tl",
        "linf": {"value": 300, "se": 8},
        "k": {"value": 0.12, "se": 0.008},
        "l0": {"value": 65, "se": 2},
        "correlation": {"linf_k": -0.8},
    },
    "weight": {"c": {"value": 9e-6, "se": 3e-7}, "d": 3.0, "length": "fl"},
    "maturity": {"l50": {"value": 205, "se": 4}, "l95": 240},
    "fecundity": {
        "litter": {"value": 16, "se": 2},
        "at_length": {"intercept": -10, "slope": 0.12},
        "cycle_years": 2,
        "gestation_months": 11,
        "female_fraction": 0.5,
    },
    "lifespan": {"observed": 30, "plus_group": False},
    "mortality": {
        "method": "cortes",
        "deterministic": "then-longevity",
        "stochastic": ["jensen-k", "hamel-cope", "lorenzen-1996"],
        "longevity": {"hamel-cope": "drawn", "then-longevity": "drawn"},
        "error": 0.45,
        "combine": "draw",
        "viable": False,
    },
    "fishery": {
        "selectivity": {"l50": 120, "l95": 160},
        "retention": 0.7,
        "release_mortality": {"value": 0.4, "se": 0.05},
    },
    "steepness": {"alpha": "r0", "h": {"value": 0.4, "se": 0.02}},
    "au": {"z_ratio": 1.5, "fecundity_ratio": 1.25},
}
BY_AGE = {
    "growth": {"linf": {"value": 300, "se": 8}, "k": {"value": 0.12, "se": 0.008}, "t0": -2},
    "weight": {"c": 9e-6, "d": 3.0},
    "maturity": {"a50": {"value": 8, "se": 0.4}, "a95": 11},
    "maternity": {"a50": {"value": 10, "se": 0.4}, "a95": 13},
    "fecundity": {"litter": {"value": 14, "se": 2}, "cycle_years": 2, "gestation_months": 11},
    "lifespan": {"observed": {"value": 30, "se": 1}, "theoretical": 38},
    "mortality": {"method": "elasmobranch", "deterministic": "hamel-cope"},
    "fishery": {"selectivity": {"first_age": 2}},
    "steepness": {"alpha": "r0"},
}
OWN_M = changed(
    BY_AGE,
    maternity=None,
    lifespan={"observed": 30},
    mortality={"deterministic": {"value": 0.13, "se": 0.01}, "error": 0.2, "combine": "draw"},
    steepness={"alpha": "r0", "zfrac": {"value": 0.6, "se": 0.05}, "beta": 1.5},
)
EGGS = {
    "maturity": {"a50": 7, "a95": 9},
    "fecundity": {
        "eggs_per_year": {"value": 40, "se": 4},
        "hatching": {"value": 0.6, "se": 0.05},
        "incubation_months": 24,
    },
    "lifespan": {"observed": 20},
    "mortality": {"deterministic": 0.2},
    "au": {"z_ratio": 1.5},
}
FILES = {"by-length": BY_LENGTH, "by-age": BY_AGE, "own-m": OWN_M, "eggs": EGGS}
# The other value of each key that is not simply made a tenth larger.
OTHER = {
    "units.length": "mm",
    "units.weight": "g",
    "conversions.0.to": None,
    "conversions.0.from": None,
    "growth.model": None,
    "growth.length": None,
    "weight.length": "tl",
    "fecundity.gestation_months": 14,
    "fecundity.incubation_months": 0,
    "lifespan.plus_group": True,
    "mortality.method": None,
    "mortality.deterministic": "hewitt-hoenig",
    "mortality.stochastic": ["jensen-k", "hamel-cope"],
    "mortality.longevity.hamel-cope": "observed",
    "mortality.longevity.then-longevity": "observed",
    "mortality.combine": "mean",
    "mortality.viable": True,
    "fishery.selectivity.first_age": 4,
    "steepness.alpha": "r0-s0",
}
DRAWN = {"n": 100}
ANALYSES = {
    "mortality": (api.run_mortality, {}),
    "deterministic": (api.run_deterministic, {}),
    "au": (api.run_deterministic, {"methods": "au"}),
    "stochastic": (api.run_stochastic, DRAWN),
    "as-published": (api.run_stochastic, DRAWN | {"as_published": True}),
    "priors": (api.run_priors, DRAWN),
    "equilibrium": (api.run_priors, DRAWN | {"r_mapping": "equilibrium"}),
    "sensitivity": (api.run_sensitivity, DRAWN),
    "fishing": (api.run_fishing, DRAWN),
    "fished-ages": (api.run_fishing, DRAWN | {"first_age": 3}),
    "msy": (api.run_msy, DRAWN),
    "rebuild": (api.run_rebuild, {"n": 20, "depletion": 0.3, "f": 0.01}),
    "compare": (api.run_compare, DRAWN | {"quantities": "rmax,f_crash"}),
}
# Each analysis has every live-bearer. Its other forms have one file that shows their difference.
FORMS = {
    "au": "by-length",
    "as-published": "own-m",
    "equilibrium": "by-age",
    "fished-ages": "by-length",
}
LIVE = [file for file in FILES if file != "eggs"]
RUNS = [(name, file) for name in ANALYSES for file in ([FORMS[name]] if name in FORMS else LIVE)]
RUNS += [(name, "eggs") for name in ("deterministic", "au", "stochastic", "fishing", "msy")]
# These keys are read, but the change leaves some results of their file as they were.
READ_WITHOUT_CHANGE = {
    # The unit cancels where every length has it, and only the weight uses the conversion.
    "by-length": {"units.length", "conversions.0.intercept", "conversions.0.slope"},
    "by-age": set(),
    "eggs": set(),
    # The theoretical lifespan changes by less than a year, so the last age is the same.
    "own-m": {"growth.t0"},
}


def settings_of(document, prefix=""):
    entries = document.items() if isinstance(document, dict) else enumerate(document)
    for name, value in entries:
        key = f"{prefix}{name}"
        if isinstance(value, dict) or (isinstance(value, list) and key not in OTHER):
            yield from settings_of(value, f"{key}.")
        elif (other := OTHER[key] if key in OTHER else value * 1.1) is not None:
            yield key, f"{key}={json.dumps(other)}"


@functools.cache
def model_of(file, *settings):
    return api.from_dict(FILES[file], file, settings)


def numbers_of(result):
    """Return the results as text, to ten digits. A comparison does not show its point estimates."""
    hidden = "deterministic" if result.command == "compare" else None
    columns = (values for t in result.tables.values() for k, values in t.items() if k != hidden)
    return [f"{v:.10g}" if isinstance(v, float) else v for values in columns for v in values]


@pytest.mark.parametrize(("analysis", "file"), RUNS)
def test_each_key_changes_a_result_or_is_named(analysis, file):
    analyse, keywords = ANALYSES[analysis]
    usual, silent, wrongly_named = numbers_of(analyse(model_of(file), **keywords)), set(), set()
    for key, setting in settings_of(FILES[file]):
        result = analyse(model_of(file, setting), **keywords)
        is_changed, is_named = numbers_of(result) != usual, "setting-unused" in codes(result)
        if is_changed and is_named:
            wrongly_named.add(key)
        elif not is_changed and not is_named:
            silent.add(key)
    assert wrongly_named == set()
    assert silent <= READ_WITHOUT_CHANGE[file]


def test_the_files_have_every_section_that_is_not_a_description():
    assert {*BY_LENGTH, *BY_AGE, "variants", "priors"} == set(STOCK.fields) - DESCRIPTIONS


AGES = [{"first_age": 3}, {"last_age": 12}]
REBUILDING = [{"depletion_of": "biomass"}, {"target": 0.7}, {"f": 0.01}]
OPTIONS = [
    (api.run_priors, {}, [*AGES, {"r_mapping": "rmax"}, {"as_published": True}]),
    (api.run_priors, {"targets": "spict"}, [*AGES, {"r_mapping": "low-biomass"}]),
    (api.run_priors, {"targets": "ss3"}, [*AGES, {"steepness": "fixed"}, {"sexes": 2}]),
    (api.run_fishing, {}, AGES),
    (api.run_msy, {}, AGES),
    (api.run_stochastic, {}, [{"as_published": True}, {"all_quantities": True}]),
    (
        api.run_rebuild,
        {"depletion": 0.2},
        [*AGES, *REBUILDING, {"start": "all-ages"}, {"probability": 0.5}, {"within": 40}],
    ),
    (api.run_compare, {}, [*AGES, {"depletion_of": "biomass"}, {"f": 0.01}, {"depletion": 0.2}]),
    (api.run_compare, {"quantities": "rmax"}, AGES),
    (api.run_compare, {"quantities": "years", "depletion": 0.2}, [*AGES, *REBUILDING]),
]


@pytest.mark.parametrize(("analyse", "usual", "options"), OPTIONS)
def test_each_option_changes_a_result_or_is_named(analyse, usual, options):
    def outcome(option):
        result = analyse(model_of("own-m"), n=100, **usual | option)
        return (numbers_of(result), result.exports), "setting-unused" in codes(result)

    without, _ = outcome({})
    for option in options:
        results, is_named = outcome(option)
        assert (results != without) != is_named, option
