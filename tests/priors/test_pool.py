"""Priors fitted to the draws of several variants."""

from pathlib import Path

import numpy as np
import pytest
import yaml
from hypothesis import assume, given

from hammer_cli import InputError, from_dict, run_priors, run_stochastic
from tests.plain import one
from tests.priors.test_fits import line, lognormal, prose
from tests.support import CASES, changed, codes, refused, says, stock_documents

N = 1000
FILE = CASES / "stocks" / "two-studies.yaml"
STUDIES = yaml.safe_load(FILE.read_text())
ALONE = changed(STUDIES, variants=None)


def test_two_growth_studies():
    rmax = run_priors(FILE, pool=True).draws["two-studies"]["rmax"]
    assert np.median(rmax.reshape(2, -1), axis=1) == pytest.approx([0.090, 0.170], abs=1e-3)
    assert np.mean(rmax < 0.13) == pytest.approx(0.5, abs=0.01)


@pytest.mark.slow
@given(stock_documents())
def test_pooling_identical_variants_changes_no_median(document):
    try:
        alone = run_priors(document, n=60)
    except InputError:
        assume(False)
    assume(alone.draws)
    pooled = run_priors(document | {"variants": {"same": {"name": "Same"}}}, n=60, pool=True)
    for name, draws in alone.draws["stock"].items():
        own, both = draws[~np.isnan(draws)], pooled.draws["stock"][name]
        if own.size:
            assert np.nanmedian(both) == pytest.approx(np.median(own))


def test_the_pool_is_each_variants_growing_draws_and_vary_adds_no_base():
    values = ["0.11 (0.01)", "0.18 (0.02)"]
    result = run_priors(ALONE, n=N, pool=True, vary={"mortality.deterministic": values})
    runs = [
        run_stochastic(
            changed(ALONE, mortality={"deterministic": m, "viable": True}), n=N, draws=True
        )
        for m in values
    ]
    for name in ("rmax", "m"):
        by_hand = np.concatenate([run.draws["stock"][name] for run in runs])
        row = one(result.table, quantity=name, distribution="lognormal")
        assert result.draws["stock"][name] == pytest.approx(by_hand)
        assert (row["location"], row["scale"]) == pytest.approx(lognormal(by_hand))
    proportions = [run.table["p_cannot_grow"][0] for run in runs]
    assert row["p_cannot_grow"] == pytest.approx(np.mean(proportions)) and max(proportions) > 0.05


def test_each_file_is_pooled_by_itself():
    other = from_dict(changed(STUDIES, fecundity__litter="14 (1)"), "other")
    both = run_priors([FILE, other], n=N, pool=True, targets="spict").exports
    assert both.items() > run_priors(other, n=N, pool=True, targets="spict").exports.items()


def test_a_pool_names_its_variants_and_not_the_lifespan_of_its_base(hammer):
    command = ["priors", FILE, "--pool", "--vary", "lifespan.observed=32,41", "--n", "200"]
    for flags in ([], ["--for", "jabba"], ["--for", "ss3"]):
        run = hammer([*command, *flags])
        text = prose(run.out)
        assert "fast growth" in text and "lifespan.observed=32,41" in text
        assert "32 years" not in text and run.err.count("[few-draws]") == 1


@pytest.mark.slow
def test_a_pooled_run_is_repeated(hammer):
    flags = ["--pool", "--vary", "fecundity.cycle_years=1,2", "--set", "growth.t0=-2", "--n", "200"]
    assert hammer(["priors", FILE, *flags, "--out", "first", "--no-figures"]).status == 0
    assert hammer("rerun first/run.json --out again --no-figures").status == 0
    assert Path("again/priors.csv").read_text() == Path("first/priors.csv").read_text()


def test_variants_that_are_not_pooled_are_noted():
    assert "variants-not-pooled" in codes(run_priors(STUDIES, n=N), "note")
    assert not says(run_priors(STUDIES, n=N, pool=True), "variants-not-pooled")
    assert not says(run_priors(ALONE, n=N), "variants-not-pooled")


def test_a_varied_key_that_is_not_read_is_named():
    vary = {"fishery.selectivity.first_age": [1, 3]}
    assert says(run_priors(ALONE, n=N, pool=True, vary=vary), "setting-unused", "--vary")
    result = run_priors(ALONE, n=N, pool=True, vary=vary, r_mapping="equilibrium")
    assert not says(result, "setting-unused")


@pytest.mark.parametrize(
    ("stock", "options", "expected"),
    [
        (ALONE, {}, "pool-of-one"),
        (ALONE, {"vary": "growth.k=0.1"}, "pool-of-one"),
        (ALONE, {"vary": "growth.k=0.1,0.2", "pool": False}, "missing-flag|--pool"),
        (STUDIES, {"targets": "ss3", "steepness": "fixed"}, "flags-conflict"),
        (STUDIES, {"targets": "ss3", "nages": 30, "sexes": 1}, "flags-conflict"),
        (ALONE, {"vary": "mortality.deterministic=0.1,0.5"}, "most-cannot-grow|=0.5"),
        (ALONE, {"vary": "growth.k=0.1,-1"}, "out-of-range|growth.k=-1"),
        (ALONE, {"vary": "priors.r_mapping=rmax,equilibrium"}, "pool-mappings-differ"),
        (ALONE, {"vary": "steepness.beta=1,2", "targets": "ss3"}, "pool-curves-differ"),
        (ALONE, {"vary": "steepness.h=0.3,0.99", "targets": "spict"}, "steepness-impossible|=0.99"),
    ],
)
def test_refusals(stock, options, expected):
    with refused(expected):
        run_priors(stock, **{"n": N, "pool": True} | options)


def test_variants_with_different_curves_lose_only_the_export_for_stock_synthesis():
    stock = ALONE | {"variants": {"survival": {"steepness": {"zfrac": 0.5, "beta": 1}}}}
    result = run_priors(stock, n=N, pool=True, targets=["jabba", "spict", "ss3"])
    assert list(result.exports) == ["stock-jabba.R", "stock-spict.R"]
    assert says(result, "no-export", "ss3") and result.draws["stock"]["r_msy"].size == 2 * N


def test_pooled_values_of_steepness_become_a_prior():
    result = run_priors(ALONE, n=N, pool=True, vary="steepness.h=0.3,0.4", targets="ss3")
    found = line(result.exports["stock-ss3.txt"], "SR_BH_steep")
    assert found[:7] == pytest.approx([0.2, 1, 0.35, 0.35, 0.05, 2, 4])
