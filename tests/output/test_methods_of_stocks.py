"""The methods of a stock's report follow the settings of the run, and are in a reader's words."""

import math
import re
from pathlib import Path

import pytest
import yaml

import hammer_cli as api
from hammer_cli.analyses.citations import Citations
from hammer_cli.analyses.registry import ANALYSES
from hammer_cli.core.estimators import ESTIMATORS
from tests.support import changed, great

STOCK = {
    "name": "Test shark",
    "growth": {"linf": {"value": 300, "se": 5}, "k": {"value": 0.1, "se": 0.005}, "t0": -2},
    "weight": {"c": 1e-5, "d": 3},
    "maturity": {"a50": 8, "a95": 11},
    "fecundity": {"litter": 20, "cycle_years": 2, "gestation_months": 11},
    "lifespan": {"observed": 30},
    "mortality": {"deterministic": "dureuil", "stochastic": ["jensen-k", "then-longevity"]},
}
EGGS = {"eggs_per_year": 40, "hatching": 0.5, "incubation_months": 14}
BAN = {"retention": 0, "release_mortality": 0.1}
CODE = re.compile(r"--|`|\b[a-z]+_[a-z]|\b[a-z]+\.[a-z]{2}|[{}]|\.\.|\bNone\b|\bnan\b|\binf\b")
OF_STOCK = [
    {},
    {"growth__model": "gompertz", "growth__t0": 2, "mortality__stochastic": ["then-longevity"]},
    {"growth__t0": None, "growth__l0": 60},
    {"growth__correlation": {"linf_k": -0.8}},
    {"weight": None},
    {"maturity": {"a50": 8}},
    {"maturity": {"l50": 190, "l95": 220}},
    {"maturity": {"l50": 190}},
    {"maturity": {"age": 8}},
    {"maturity": {"by_age": [0, 0, 0, 0, 0, 0.2, 0.6, 1]}},
    {"maternity": {"a50": 9, "a95": 12}},
    {"fecundity": EGGS},
    {"fecundity": EGGS | {"incubation_months": 5}},
    {"fecundity__litter": {"min": 15, "max": 25}},
    {"fecundity__litter": {"one_of": [15, 25]}},
    {"fecundity__at_length": {"intercept": 1, "slope": 0.08}},
    {"fecundity__at_age": {"model": "power", "a": 5, "b": 0.5}},
    {"fecundity__by_age": [0, 0, 0, 20]},
    {"fecundity__cycle_years": 1},
    {"fecundity__cycle_years": None, "fecundity__share_pregnant": 0.5},
    {"fecundity__gestation_months": 0},
    {"fecundity__female_fraction": 0.45},
    {"lifespan__observed": 32},
    {"lifespan__observed": {"value": 30, "se": 1}},
    {"lifespan__theoretical": 40},
    {"lifespan__theoretical": "observed"},
    {"lifespan__plus_group": True},
    {"mortality": {"method": "elasmobranch"}},
    {"mortality": {"deterministic": 0.12}},
    {"mortality": {"deterministic": [0.3, 0.12]}},
    {"mortality__deterministic": "hamel-cope"},
    {"mortality__stochastic": ["jensen-k", "chen-yuan"]},
    {"mortality__stochastic": {"jensen-k": 0.25, "then-longevity": 0.75}},
    {"mortality__combine": "mean"},
    {"mortality__combine": "lowest"},
    {"mortality__error": 0.1},
    {"mortality__error": {"jensen-k": 0.1}},
    {"mortality__longevity": {"then-longevity": "observed"}},
    {"mortality__viable": True},
    {"steepness": {"alpha": "r0-s0"}},
]
OF_FISHERY = [
    {},
    {"fishery": BAN},
    {"fishery": BAN | {"release_mortality": {"min": 0.1, "max": 0.3}}},
    {"fishery": {"selectivity": {"a50": 3, "a95": 5}}},
    {"fishery": {"selectivity": {"l50": 120, "l95": 150}}},
    {"fishery": {"selectivity": {"min_length": 120}}},
    {"fishery": {"selectivity": {"first_age": 1, "last_age": 9}}},
    {"fishery": {"selectivity": [0, 0.5, 1]}},
    {"steepness": {"h": 0.3}},
    {"steepness": {"h": 0.3, "beta": 2}},
    {"steepness": {"zfrac": 0.4, "beta": 2}},
]
CYCLES = {"fecundity.cycle_years": [1, 2]}
OPTIONS = {
    "stochastic": [{"n": 60}, {"seed": 7}, {"as_published": True}],
    "deterministic": [{"methods": "au"}, {"methods": "leslie"}],
    "mortality": [{"estimators": "chen-yuan"}, {"all_estimators": True}],
    "sensitivity": [{"seed": 7}],
    "fishing": [{"first_age": 2}, {"last_age": 9}],
    "msy": [{"first_age": 2}, {"first_age": 2, "last_age": 20}],
    "priors": [
        {"as_published": True},
        {"targets": "jabba"},
        {"targets": "jabba", "r_mapping": "low-biomass"},
        {"targets": "jabba", "r_mapping": "equilibrium"},
        {"targets": "ss3"},
        {"targets": "ss3", "steepness": "fixed"},
        {"targets": "ss3", "nages": 30, "sexes": 1},
        {"pool": True, "vary": CYCLES},
    ],
    "rebuild": [
        {"depletion": 0.1},
        {"depletion": "0.2 (0.02)"},
        {"depletion_of": "biomass"},
        {"f": 0.01},
        {"target": 0.5},
        {"start": "all-ages"},
        {"probability": 0.5},
        {"within": 30},
    ],
    "compare": [
        {"vary": {"fecundity.cycle_years": [1, 3]}},
        {"vary": {"mortality.stochastic": ["jensen-k", "then-longevity"]}},
        {"vary": {"mortality.viable": ["true", "false"]}},
        {"quantities": "f_mer"},
        {"f": 0.02},
        {"depletion": 0.2},
        {"depletion": 0.2, "target": 0.6},
        {"pool": True},
    ],
}
NEEDED = {"rebuild": {"depletion": 0.2}, "compare": {"vary": CYCLES}}


def run(command, stocks=STOCK, **options):
    draws = {} if command in ("deterministic", "mortality") else {"n": 50}
    return ANALYSES[command].run(stocks, **draws | NEEDED.get(command, {}) | options)


def methods(command, stocks=STOCK, **options):
    return ANALYSES[command].methods(run(command, stocks, **options), Citations())


def assert_distinct_and_readable(settings, texts):
    seen = {}
    for setting, paragraphs in zip(settings, texts, strict=True):
        text = "\n".join(paragraphs)
        assert seen.setdefault(text, setting) == setting
        assert not CODE.search(text), setting
        assert not set(re.findall(r"[\w-]+", text)) & {*ESTIMATORS, "user", "cortes"}, setting


@pytest.mark.slow
@pytest.mark.parametrize(("command", "changes"), [("stochastic", OF_STOCK), ("msy", OF_FISHERY)])
def test_each_setting_of_a_file_changes_the_methods(command, changes):
    texts = [methods(command, changed(STOCK, **change)) for change in changes]
    assert_distinct_and_readable(changes, texts)


@pytest.mark.slow
@pytest.mark.parametrize("command", OPTIONS)
def test_each_option_changes_the_methods(command):
    options = [{}, *OPTIONS[command]]
    assert_distinct_and_readable(options, [methods(command, **each) for each in options])


@pytest.mark.slow
def test_the_analyses_of_one_run_state_each_shared_setting_once():
    text = " ".join({paragraph for command in OPTIONS for paragraph in methods(command)})
    for phrase in ("von Bertalanffy", "random seed", "Selectivity", "Beverton-Holt", "Winker"):
        assert text.count(phrase) == 1, phrase


def test_stocks_are_named_only_where_they_differ():
    other = changed(STOCK, name="Other shark", id="other", maturity={"age": 8})
    sentences = " ".join(methods("stochastic", [STOCK, other])).split(". ")
    assert [s.count("shark") for s in sentences if "von Bertalanffy" in s] == [0]
    named = [s for s in sentences if "shark" in s]
    assert [("Other shark" in s, "knife-edge" in s) for s in named] == [
        (False, False),
        (True, True),
    ]


def test_only_the_works_that_apply_are_cited():
    def cited(stock):
        ANALYSES["msy"].methods(run("msy", stock), cite := Citations())
        return {work.citation for work in cite.listed()}

    survival_curve = changed(STOCK, steepness={"zfrac": 0.4, "beta": 2})
    assert cited(survival_curve) - cited(STOCK) == {"Taylor et al. 2013"}
    assert {"Jensen 1996", "Then et al. 2015", "Dureuil et al. 2021"} <= cited(STOCK)


def test_writing_the_methods_leaves_the_input_as_it_was():
    model = api.from_dict(changed(STOCK, maturity={"a50": 8}))
    before = list(model.origin.log), model.to_dict()
    methods("stochastic", model)
    assert (list(model.origin.log), model.to_dict()) == before


def test_a_comparison_opens_with_its_first_quantity_and_says_which_rule_rebuilds():
    stock = changed(STOCK, variants={"ban": {"fishery": BAN}})
    options = {"vary": None, "quantities": ["rmax", "yield_at_f"], "f": 0.08, "depletion": 0.1}
    result = run("compare", stock, **options)
    median = {(row["variant"], row["quantity"]): row["median"] for row in result.table.rows()}
    assert math.isnan(median["base", "years"])
    assert median["base", "yield_at_f"] > median["ban", "yield_at_f"]

    first, rebuilds, never, yields, caution = ANALYSES["compare"].answer(result)
    assert f"{median['base', 'rmax']:.3f}" in first
    assert f"{median['ban', 'years']:g} years (ban;" in rebuilds
    assert "base" not in rebuilds
    for sentence in (never, caution):
        assert "not rebuild" in sentence
        assert "(base)" in sentence
    assert f"{median['base', 'yield_at_f']:.3g}" in yields


@pytest.mark.slow
def test_an_analysis_of_only_some_stocks_names_them_and_repeats_nothing(hammer):
    Path("fished.yaml").write_text(
        yaml.safe_dump(great(name="Fished", fishery={"selectivity": {"first_age": 2}}))
    )
    hammer("run fished.yaml smooth --n 100 --no-figures")
    page = Path("results/report.html").read_text(encoding="utf-8")
    assert page.count("The analysis used a life table") == 1
    assert "<p>Fished: The r and the shape" in page


@pytest.mark.slow
def test_a_fitted_stock_carries_its_samples_into_the_methods_until_it_is_changed(hammer):
    hammer("init animals.csv --kind specimens")
    cycle = "--set fecundity.cycle_years=2 --set fecundity.gestation_months=11"
    fits = hammer(f"fit animals.csv {cycle} --write fitted.yaml --format csv").rows
    (animals,) = {row["n"] for row in fits if row["parameter"] == "linf"}
    for setting, is_stated in (("fecundity.cycle_years=3", True), ("growth.k.value=0.2", False)):
        hammer(f"run fitted.yaml --n 100 --no-figures --set {setting}")
        page = Path("results/report.html").read_text(encoding="utf-8")
        assert (f"lengths at age of {animals} animals" in page) == is_stated
