"""The samplers against a second algorithm: dense covariance matrices on a grid of variances."""

import itertools
import math

import numpy as np
import pytest
from scipy import stats

from benchmarks.simulated import simulate
from benchmarks.trend_coverage import CASES, covered
from hammer_cli.analyses.trend.run import run_trend
from hammer_cli.inputs.load import from_dict
from hammer_cli.trend.categories import likely_status, mixture_interval, probabilities
from hammer_cli.trend.diagnostics import runs_test
from hammer_cli.trend.fit import fit_survey
from tests.support import says


def document(table, **settings):
    regions = [{"name": "r", "index": table}]
    return {
        "kind": "trend",
        "window": "jara",
        "generation_length": 4,
        "regions": regions,
    } | settings


def table(years=16, rate=-0.03, sds=(0.12, 0.3), seed=5, process_sd=0.04, **more):
    return simulate(np.random.default_rng(seed), [rate] * (years - 1), process_sd, sds, **more)[0]


def dense_posterior(survey):
    """Posterior means of the log variances, and the mean and SD of the last period's rate.

    The bound on the noise and the prior on q are left out: neither matters for these data.
    """
    t, i = np.nonzero(survey.observed)
    census = survey.model == "census"
    first = survey.log_index[survey.observed.argmax(axis=0), range(len(survey.names))]
    y = survey.log_index[t, i] - (first[i] if census else first[0])
    same = np.equal.outer(i, i)
    shared = same if census else 1
    after = np.maximum(t - survey.block, 0)
    base = 1000 * (np.outer(t, t) + np.outer(after, after)) * shared
    base = base + (0.25 * same if census else 1 + 1e4 * same * (i > 0))
    scale = len(survey.names) if census else 1
    cross = 1000 * (t + after) / scale
    axis, rows = np.arange(-9.5, 1, 0.5), []
    for phi in itertools.product(axis, repeat=3):
        sigma2, *tau2 = np.exp(phi)
        noise = survey.fixed_variance[t, i] + np.array(tau2)[i]
        covariance = base + sigma2 * np.minimum.outer(t, t) * shared + np.diag(noise)
        gap = y + sigma2 / 2 * t
        solved = np.linalg.solve(covariance, np.column_stack([gap, cross]))
        log_weight = -(gap @ solved[:, 0] + np.linalg.slogdet(covariance)[1]) / 2
        log_weight -= sum(0.001 * a + 0.001 * math.exp(-a) for a in phi)
        log_weight -= max(0, phi[0] / 2 - math.log(1 if census else 0.5)) ** 2 / 0.08
        mean = cross @ solved[:, 0] - sigma2 / 2
        rows.append((log_weight, *phi, mean, mean**2 + 2000 / scale - cross @ solved[:, 1]))
    rows = np.array(rows)
    *phi, mean, square = np.average(
        rows[:, 1:], axis=0, weights=np.exp(rows[:, 0] - rows[:, 0].max())
    )
    return phi, mean, math.sqrt(square - mean**2)


@pytest.mark.slow
@pytest.mark.parametrize("model", ["relative", "census"])
def test_a_time_block_and_variance_groups_have_the_dense_posterior(model):
    given = document(table(), model=model, time_block=1998, variance_groups="series")
    survey = from_dict(given).regions[0].survey
    phi, mean, sd = dense_posterior(survey)
    fit = fit_survey(survey, 40_000, 1)
    assert fit.phi.mean(axis=1) == pytest.approx(phi, abs=0.06)
    assert fit.rates[1].mean() == pytest.approx(mean, abs=0.03 * sd)
    assert fit.rates[1].std() == pytest.approx(sd, rel=0.03)


@pytest.mark.slow
def test_where_the_bound_bites_the_posterior_is_that_of_direct_integration():
    index = {"year": [2000, 2001, 2002], "a": [1, 1, 12]}
    given = document(index, variance_groups="fixed", process_sd=0.5, fixed_obs_error=0.2)
    fit = fit_survey(from_dict(given).regions[0].survey, 40_000, 1)
    rng = np.random.default_rng(0)
    y = np.log(index["a"])[:, None]
    trend = y + 0.2 * rng.standard_normal((3, 1_000_000))
    steps = np.diff(trend, axis=0)
    # With a flat prior on the mean rate, only the half difference of the two steps is constrained.
    half = np.abs(steps[1] - steps[0]) / 2
    inside = 2 * stats.norm.cdf(np.maximum(math.log(2) - half, 0) * math.sqrt(2) / 0.5) - 1
    weights = inside * np.exp(-(half**2) / 0.25 - trend[0] ** 2 / 2)
    expected = np.average(trend, axis=1, weights=weights)
    assert fit.log_abundance[:3].mean(axis=1) == pytest.approx(expected, abs=0.01)


@pytest.mark.slow
def test_the_spread_between_seeds_is_what_the_effective_sample_size_implies():
    given = document(table(12, process_sd=0.3))
    means, errors = [], []
    for seed in range(24):
        result = run_trend(given, n=4000, seed=seed)
        change = np.log1p(result.draws["r"]["change"] / 100)
        means.append(change.mean())
        errors.append(change.std() / math.sqrt(result.table["ess"][0]))
    assert 0.6 < np.std(means, ddof=1) / np.mean(errors) < 1.45


@pytest.mark.slow
def test_intervals_hold_a_known_change():
    assert sum(covered(case, seed) for case in CASES for seed in range(5)) >= 21


@pytest.mark.slow
def test_a_short_run_says_that_it_has_not_converged():
    result = run_trend(document(table()), n=300)
    assert result.table["converged"] == [False]
    assert says(result, "not-converged")


def exact(rate, years=12):
    return {"year": list(range(2000, 2000 + years)), "a": np.exp(rate * np.arange(years)).tolist()}


PRECISE = {"variance_groups": "fixed", "fixed_obs_error": 0.001, "process_sd": 0.001}


def median_log_change(given):
    return math.log1p(run_trend(given, n=2000).table["median_change"][0] / 100)


@pytest.mark.slow
@pytest.mark.parametrize("model", ["relative", "census"])
@pytest.mark.parametrize("length", [2, 5.5, 12])
def test_an_exact_decline_spans_ten_years_or_one_less_than_three_generations(model, length):
    given = document(exact(-0.05), generation_length=length, model=model, **PRECISE)
    assert median_log_change(given) == pytest.approx(
        -0.05 * max(round(3 * length) - 1, 10), abs=0.003
    )


@pytest.mark.slow
def test_a_fast_increase_levels_off_and_never_crashes():
    given = document(exact(0.65, 6), generation_length=20, **PRECISE)
    assert median_log_change(given) == pytest.approx(4 * 0.65 + math.log(4), abs=0.02)
    assert run_trend(given, n=2000).draws["r"]["change"].min() > 0


@pytest.mark.slow
def test_projection_options():
    bent = exact(0, 20) | {"a": [1] * 15 + np.exp(-0.1 * np.arange(1, 6)).tolist()}
    loose = PRECISE | {"process_sd": 0.05, "generation_length": 10}
    last = (5 * -0.1 - 0.5 / 19) / 6  # five steps from 2014, and the mean rate
    from_year = document(bent, projection={"rate_from": 2014}, **loose)
    assert median_log_change(from_year) == pytest.approx(-0.5 + 11 * last, abs=0.01)
    hard = document(exact(0.1), generation_length=20, projection={"hard_ceiling": 1.25}, **PRECISE)
    assert median_log_change(hard) == pytest.approx(1.2, abs=0.01)


@pytest.mark.slow
@pytest.mark.parametrize("model", ["relative", "census"])
def test_stochastic_projection_adds_the_process_variance_and_no_drift(model):
    settings = PRECISE | {"process_sd": 0.05, "generation_length": 20, "model": model}
    plain, noisy = (
        fit_survey(from_dict(given).regions[0].survey, 20_000, 1)
        for given in (
            document(exact(-0.05, 30), projection={"stochastic": flag}, **settings)
            for flag in (False, True)
        )
    )
    steps = np.diff(noisy.log_abundance[-20:], axis=0)
    assert steps.std() == pytest.approx(0.05, rel=0.02)
    correction = 0.003 if model == "census" else 0.0002  # a census takes off half the variance
    assert steps.mean() == pytest.approx(
        np.diff(plain.log_abundance[-20:], axis=0).mean(), abs=correction
    )


@pytest.mark.slow
def test_the_order_and_the_units_of_series_do_not_matter():
    index = table()
    year, first, second = index
    groups = {"variance_groups": {first: "a", second: "b"}}
    swapped = {name: index[name] for name in (year, second, first)}
    tiny = index | {second: [value and value * 1e-9 for value in index[second]]}
    found = [median_log_change(document(each, **groups)) for each in (index, swapped, tiny)]
    assert found[1:] == pytest.approx(found[:1] * 2, abs=0.015)


def test_categories_lose_no_draw_and_thresholds_belong_to_the_worse_side():
    change = np.repeat([-40.0, -60.0, -85.0, -90.0], [4, 3, 2, 1])
    assert list(probabilities(change, "A1").values()) == pytest.approx([0, 40, 30, 20, 10])
    assert list(probabilities(None, "A2").values()) == pytest.approx([20, 10, 20, 30, 20])
    shares = {"lc": 43, "nt": 8, "vu": 18, "en": 27, "cr": 4}
    assert [likely_status(shares, rule) for rule in ("2018", "jara")] == ["VU", "NT"]


def test_the_global_interval_is_that_of_the_mixture():
    found = mixture_interval([np.linspace(0, 100, 100_001), None], [0.25, 0.75])
    assert found == pytest.approx((-100 / 3, -100 + 2.5 / 0.75, 90), abs=0.01)


def test_the_runs_test_by_hand():
    residuals = np.repeat([1.0, -1.0, 1.0, -1.0], [3, 3, 2, 2])
    assert runs_test(residuals) == pytest.approx(stats.norm.cdf((4 - 6) / math.sqrt(2000 / 900)))
    assert runs_test(np.ones(8)) == 0.001


@pytest.mark.slow
def test_a_retrospective_fit_is_the_fit_of_the_shorter_series():
    given = document(table(), projection={"rate_from": "last-generation"})
    peeled = run_trend(given, peels=2, n=1000).tables["trend_retrospective"]
    assert peeled["last_year"] == [2005, 2004, 2003]
    shorter = run_trend(given | {"last_year": 2003}, n=1000).table
    assert peeled["median_change"][2] == shorter["median_change"][0]


@pytest.mark.slow
def test_retrospective_fits_stop_where_their_settings_no_longer_apply():
    given = document(table(), projection={"peak_years": [2004, 2005]})
    result = run_trend(given, peels=3, n=500)
    assert result.tables["trend_retrospective"]["peel"] == [0, 1]
    assert says(result, "peels-stopped|peel 2")


@pytest.mark.slow
def test_uncertainty_alone_does_not_turn_a_rising_census_into_a_collapse():
    index = {"year": list(range(2015, 2020)), "a": [100, 110, 104, 118, 121]}
    given = document(index, generation_length=25)
    census = run_trend(given | {"model": "census"}, n=4000)
    change = math.log1p(census.table["median_change"][0] / 100)
    assert change == pytest.approx(median_log_change(given), abs=0.05)
    assert says(census, "variance-correction")
    as_jara = run_trend(given | {"model": "census", "variance_correction": "always"}, n=4000)
    assert as_jara.table["median_change"][0] < -50
