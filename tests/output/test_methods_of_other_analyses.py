"""The methods of fit, batch, trend and stage follow the settings, and are written in words."""

import functools
import re

import pandas as pd
import pytest
import yaml

import hammer_cli as api
from hammer_cli.analyses.citations import Citations
from hammer_cli.analyses.fit.provenance import fit_sentences
from hammer_cli.analyses.registry import ANALYSES
from hammer_cli.inputs.stock.fitted import is_fitted
from tests.support import ROOT, codes

SPECIMENS = ROOT / "hammer_cli" / "templates" / "specimens.csv"
SPECIES = ROOT / "hammer_cli" / "templates" / "species.csv"
BIRTHS = ["fecundity.cycle_years=2", "fecundity.gestation_months=11"]
SECTIONS = ("growth", "maturity", "weight", "fecundity", "lifespan")
CODE = re.compile(r"--\w|`|\w_\w|\b(linf|tmax|[al](50|95)|von-bertalanffy|jensen-\w+|nan|None)\b")
USERS_TEXT = ("Heading in the data", "Series")
CHANGES = {
    "fit": [
        {"model": "gompertz"},
        {"model": "best"},
        {"error": "multiplicative"},
        {"l0": 60},
        {"linf": (200, 10)},
        {"sex": "both"},
        {"with_unsexed": True},
        {"maturity": "length"},
        {"litter_line": True},
        {"base": "great"},
        {"overrides": BIRTHS},
    ],
    "batch": [
        {"n": 200},
        {"seed": 5},
        {"mortality": "then-longevity"},
        {"mortality": ["pardo", "jensen-maturity"]},
        {"where": {"species": "Made-up ray"}},
        {"where": {"species": "Made-up skate"}},
    ],
    "trend": [
        {"n": 200},
        {"seed": 5},
        {"criterion": "A1"},
        {"window": "jara"},
        {"assessment_year": 2030},
        {"until": 2040},
        {"peels": 1},
        *(
            {"set": setting}
            for setting in (
                "generation_length=20",
                "process_sd=0.1",
                "fixed_obs_error=0.3",
                "variance_groups=series",
                "variance_correction=never",
                "time_block=2005",
                "projection.stochastic=true",
                "projection.rate_from=last-generation",
                "projection.hard_ceiling=2",
                "projection.theta=2",
                "near_threatened=false",
                "regions.Offshore.change=-40",
            )
        ),
    ],
    "stage": [
        {"n": 2000},
        {"seed": 5},
        {"as_published": True},
        {"set": "births.two_sex=true"},
        {"set": "births.litter=20"},
        {"set": "trend.se=0.02"},
        {"set": "trend=null"},
        {"set": "projections.years=10"},
        {"set": "natural_mortality.estimators=[jensen-k]"},
    ],
}


def run(command, **options):
    if command == "fit":
        return api.run_fit(SPECIMENS, **options)
    if command == "batch":
        return api.run_batch(SPECIES, **{"n": 100} | options)
    name, n = ("simulated", 100) if command == "trend" else ("scalloped-etp", 1000)
    model = api.load(name, overrides=[options.pop("set")] if "set" in options else [])
    return ANALYSES[command].run(model, **{"n": n} | options)


def methods(result):
    return " ".join(ANALYSES[result.command].methods(result, Citations()))


@functools.cache
def usual(command):
    return methods(run(command))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "change"), [(c, each) for c in CHANGES for each in CHANGES[c]], ids=str
)
def test_each_setting_changes_the_methods_and_no_code_word_appears(command, change):
    result = run(command, **change)
    assert methods(result) != usual(command)
    sheets = ANALYSES[command].report_sheets(result)
    texts = [usual(command), methods(result), *ANALYSES[command].answer(result)]
    for sheet in sheets:
        own = [i for i, heading in enumerate(sheet.header) if heading not in USERS_TEXT]
        texts += [sheet.title, *sheet.header, *(row[i] for row in sheet.rows for i in own)]
    assert all(sheet.title for sheet in sheets)
    assert [text for text in texts if CODE.search(text)] == []


def fitted_stock(**options):
    (text,) = run("fit", **{"overrides": BIRTHS} | options).files.values()
    return yaml.safe_load(text)


def still_fitted(stock, *overrides):
    document = api.from_dict(stock, overrides=overrides).to_dict()
    return {section for section in SECTIONS if is_fitted(document, section)}


@pytest.mark.parametrize(
    "options",
    [{}, {"model": "gompertz", "l0": 60}, {"maturity": "length", "litter_line": True}],
    ids=str,
)
def test_a_fitted_stock_is_recognised_when_it_is_read_again(options):
    assert still_fitted(fitted_stock(**options)) == set(SECTIONS)


@pytest.mark.slow
def test_a_fitted_stock_carries_its_sample_sizes_and_models():
    animals = pd.read_csv(SPECIMENS).query("sex == 'f'")
    document = api.from_dict(fitted_stock(model="gompertz")).to_dict()
    text = " ".join(fit_sentences(document, Citations()))
    aged = len(animals.dropna(subset=["age", "total_length_cm"]))
    assert document["fitted"]["growth"]["n"] == aged
    assert f"{aged} animals" in text
    assert f"{animals['litter'].count()} litters" in text
    assert "Gompertz" in text
    assert not CODE.search(text)


def test_a_changed_section_is_not_described_as_fitted():
    stock, others = fitted_stock(), set(SECTIONS) - {"growth"}
    assert still_fitted(stock, "growth.linf.se=3") == others
    assert still_fitted(stock, "fecundity.cycle_years=3") == set(SECTIONS)
    assert not is_fitted(stock, "fecundity.cycle_years")
    assert set(fitted_stock(overrides=[*BIRTHS, "growth.linf.se=3"])["fitted"]) == others
    stock["growth"]["k"]["value"] *= 1.01
    assert still_fitted(stock) == others
    assert "growth" not in " ".join(fit_sentences(stock, Citations()))


def test_the_record_of_a_fit_is_never_called_unused():
    stock = api.from_dict(fitted_stock(), overrides=["fitted.growth.n=50"])
    assert "setting-unused" not in codes(api.run_deterministic(stock))
