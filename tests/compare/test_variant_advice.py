"""The openings of comparisons and priors, and the notices about mistaken variants."""

import re

import pytest

from hammer_cli import run_compare, run_priors
from hammer_cli.analyses.compare.answer import answer as of_comparison
from hammer_cli.analyses.priors.answer import answer as of_priors
from tests.support import changed, codes, text_of, warned

STOCK = {
    "name": "Invented shark",
    "growth": {"linf": 175, "k": 0.13, "t0": -1.8},
    "weight": {"c": 4e-6, "d": 3.05},
    "maturity": {"l50": 125, "l95": 140},
    "fecundity": {"litter": "14 (3)", "cycle_years": 2, "gestation_months": 11},
    "lifespan": {"observed": 26},
    "mortality": {"method": "elasmobranch"},
    "fishery": {"selectivity": {"l50": 70, "l95": 90}, "retention": 1, "release_mortality": 0.3},
}
FASTER = changed(STOCK, variants={"fast": {"growth.k": 0.16}})
FIRST, LAST = "fishery.selectivity.first_age", "fishery.selectivity.last_age"


def test_the_opening_gives_the_years_and_the_yield_of_each_rule():
    rules = {"limit": {"fishery.retention": {"min_length": 130}}, "ban": {"fishery.retention": 0}}
    result = run_compare(changed(STOCK, variants=rules), depletion=0.2, target=0.4, f=0.08, n=300)
    text = " ".join(of_comparison(result))
    for row in result.table.where(quantity="yield_at_f").rows():
        assert f"{row['median']:.3g} kg ({row['variant']})" in text
    (row,) = result.table.where(quantity="years", variant="limit").rows()
    assert re.search(rf"{row['median']:g} years \(limit;[^)]* {row['lcl']:g} to [^)]*300", text)


@pytest.mark.parametrize("mapping", ["equilibrium", "rmax", "low-biomass"])
def test_the_opening_leads_with_the_numbers_of_the_export(mapping):
    stock = changed(FASTER, fecundity__litter="6 (1)", priors={"r_mapping": mapping})
    result = run_priors(stock, pool=True, targets="jabba", n=300)
    (export,) = result.exports.values()
    r, sd, bmsyk = re.search(r"c\((.*), (.*)\),\s+BmsyK = (.*),", export).groups()
    of_r, of_shape, of_pool, *_ = of_priors(result)
    assert f"{float(r):.3f}" in of_r and f"{float(sd):.3f}" in of_r
    assert f"{float(bmsyk):.3f}" in of_shape
    assert "2 variants" in of_pool


def test_a_named_variant_that_cannot_be_read_causes_a_warning():
    stock = changed(STOCK, variants={"typo": {"growth.l0": 40, "growth.k": "abc"}})
    assert "typo" in text_of(run_compare(stock, quantities="rmax", n=50), "variant-unreadable")


@pytest.mark.parametrize(
    ("vary", "is_mistake"),
    [
        ({"growth.k": [0.13, -1]}, True),
        ({FIRST: [2, 8], LAST: [6, "abc"]}, True),
        ({FIRST: [2, 8], LAST: [6, 10]}, False),
        ({FIRST: [2, 8], LAST: [5, 6]}, False),
    ],
)
def test_an_impossible_combination_is_no_mistake(vary, is_mistake):
    result = run_compare("great", vary=vary, quantities="f_crash", n=50)
    assert any(result.table["problem"])
    assert ("variant-unreadable" in warned(result)) == is_mistake


@pytest.mark.parametrize(
    ("stock", "expected"),
    [
        (FASTER, 1),
        (changed(FASTER, lifespan__theoretical="observed"), 0),
        (changed(STOCK, variants={"old": {"lifespan.observed": 45}}), 0),
    ],
)
def test_a_lifespan_that_follows_growth_has_one_footnote(stock, expected):
    for result in (run_compare(stock, quantities="rmax", n=50), run_priors(stock, pool=True, n=50)):
        assert codes(result).count("lifespan-follows-growth") == expected
