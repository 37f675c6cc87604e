"""Chains that lengthen by themselves, and what is said of those that still fail."""

import math

import numpy as np
import pytest

from hammer_cli.analyses.trend.run import run_trend
from hammer_cli.inputs.load import from_dict
from hammer_cli.trend import convergence, fit
from hammer_cli.trend.chains import Mixing
from hammer_cli.trend.convergence import Convergence
from tests.support import ROOT, codes, says

pytestmark = pytest.mark.slow

GOOD = Mixing(9146, 1.01, 0.5)


def noisy(years=30, **settings):
    path = ROOT / "tests" / "cases" / "tables" / "noisy_single.csv"
    year, value = np.loadtxt(path, delimiter=",", skiprows=1)[:years].T
    regions = [{"name": "r", "index": {"year": year.astype(int).tolist(), "a": value.tolist()}}]
    return {"kind": "trend", "generation_length": 10, "regions": regions} | settings


def survey(years=30, **settings):
    return from_dict(noisy(years, **settings)).regions[0].survey


@pytest.mark.parametrize(("seed", "length"), [(2022, 10), (1, 5), (2, 20)])
def test_a_noisy_series_converges_by_default(seed, length):
    result = run_trend(noisy(generation_length=length), seed=seed)
    assert result.table["converged"] == [True]
    assert not says(result, "not-converged")
    lengthened = says(result, "chains-lengthened")
    assert lengthened == (seed != 1)  # that seed passes at the usual length
    change = np.log1p(result.draws["r"]["change"] / 100)
    assert change.size == result.options["n"]
    ess = 250 * change.var() / change.reshape(-1, 250).mean(axis=0).var(ddof=1)
    assert result.table["ess"][0] == pytest.approx(min(ess, change.size), abs=1)


@pytest.mark.parametrize(("model", "bound"), [("relative", 2), ("census", 16)])
def test_lengthening_stops_at_its_bound_and_keeps_the_posterior(model, bound, monkeypatch):
    short = survey(6, model=model, process_sd=0.1)
    usual = fit.fit_survey(short, 2000, 1)
    monkeypatch.setattr(convergence, "LARGEST_RHAT", 0)
    monkeypatch.setattr(fit, "LONGEST", min(fit.LONGEST, bound))
    longest = fit.fit_survey(short, 2000, 1)
    assert (usual.length, longest.length) == (1, bound)
    assert longest.log_abundance.shape == usual.log_abundance.shape
    assert longest.phi[1].mean() == pytest.approx(usual.phi[1].mean(), abs=0.2 * usual.phi[1].std())
    before, after = (f.convergence(2000).parameters["observation_sd"].ess for f in (usual, longest))
    assert after > before
    assert not longest.convergence(2000).reached


def test_too_few_draws_are_not_lengthened_in_vain():
    found = fit.fit_survey(survey(), 1000, 1).convergence(1000)
    assert codes(found.notices()) == ["not-converged"]
    assert says(found.notices(), "not-converged|--n|2,000")


@pytest.mark.parametrize(
    ("change", "other", "check", "quoted"),
    [
        (GOOD._replace(ess=640), GOOD, "ess", "640|1,000"),
        (GOOD, GOOD._replace(rhat=1.201), "rhat", "process SD (1.21)"),
        (GOOD, GOOD._replace(drift=6), "drift", "process SD (6.00)"),
        (GOOD, GOOD._replace(rhat=math.nan), "rhat", "process SD"),
    ],
)
def test_a_warning_names_only_the_check_that_failed(change, other, check, quoted):
    outcome = Convergence({"change": change, "process_sd": other}, 15_000, 16)
    assert list(outcome.failures()) == [check]
    assert says(outcome.notices(), f"not-converged|--n|{quoted}")


def test_of_many_failures_the_worst_are_named_and_the_rest_counted():
    many = {f"p{k}": GOOD._replace(rhat=k) for k in range(2, 8)}
    warning = Convergence({"change": GOOD} | many, 15_000, 16).failures()["rhat"]
    assert "p7 (7.00), p6 (6.00), p5 (5.00), p4 (4.00) and 2 more" in warning
