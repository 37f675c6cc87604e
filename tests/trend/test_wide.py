"""The core for many series against the usual one, and against dense matrices."""

import numpy as np
import pytest

from benchmarks.simulated import simulate
from hammer_cli.inputs.load import from_dict
from hammer_cli.trend import wide
from hammer_cli.trend.fit import fit_survey
from hammer_cli.trend.gaussian import Core
from hammer_cli.trend.wide import WideCore, quicker_core


def problem(years, series, batch, block):
    rng = np.random.default_rng(1)
    seen = rng.random((years, series, 1)) < 0.7
    seen[0], seen[2] = True, False
    seen[1:, -1] = False  # a series of one value, beside a year with none
    weight = seen * np.exp(rng.uniform(0, 7, (years, series, batch)))
    after = np.arange(years - 1) >= 3
    periods = np.column_stack([~after, after] if block else [after | ~after]).astype(float)
    y = seen * rng.normal(0, 0.3, seen.shape)
    return weight, y, np.exp(rng.uniform(-9, 1, batch)), periods, 0.7


@pytest.mark.parametrize("block", [False, True])
@pytest.mark.parametrize("shape", [(7, 20), (30, 45)])
def test_both_orders_of_elimination_give_one_likelihood(shape, block):
    given = problem(*shape, 70, block)
    expected = Core(*given).log_likelihood
    assert WideCore(*given).log_likelihood == pytest.approx(expected, rel=0, abs=1e-8)


@pytest.mark.parametrize("block", [False, True])
def test_draws_have_the_mean_and_covariance_of_the_dense_regression(block):
    years, series, n = 6, 9, 20_000
    weight, y, _, periods, first = problem(years, series, 1, block)
    sigma2, rates = 0.05, periods.shape[1]
    trend, q, rate = np.split(np.eye(years + series + rates), [years, years + series])
    terms = [(trend[t] + q[i], y[t, i, 0], weight[t, i, 0]) for t, i in np.ndindex(years, series)]
    terms += [(row, 0, 1 / sigma2) for row in np.diff(trend, axis=0) - periods @ rate]
    terms += [(trend[0], 0, 1 / first), (rate[0], -sigma2 / 2, 1e-3), (rate[-1] - rate[0], 0, 1e-3)]
    design, values, weights = map(np.array, zip(*terms, strict=True))
    design = np.delete(design, years, axis=1)
    precision = design.T * weights @ design
    mean = np.linalg.solve(precision, design.T @ (weights * values))

    core = WideCore(weight.repeat(n, axis=2), y, np.full(n, sigma2), periods, first)
    state = core.draw(np.random.default_rng(2))
    assert not state.catchability[0].any()
    draws = np.delete(np.vstack(state), years, axis=0)
    standard = np.linalg.cholesky(precision).T @ (draws - mean[:, None])
    assert standard.mean(axis=1) == pytest.approx(0, abs=4 / np.sqrt(n))
    assert np.cov(standard) == pytest.approx(np.eye(len(mean)), abs=5 / np.sqrt(n))


def test_few_series_keep_the_usual_core_however_few_the_years():
    assert [quicker_core(*shape) for shape in [(3, 15), (40, 40)]] == [Core, Core]
    assert [quicker_core(*shape) for shape in [(3, 16), (40, 41)]] == [WideCore, WideCore]


@pytest.mark.slow
def test_a_whole_fit_is_the_same_by_either_core(monkeypatch):
    index = simulate(np.random.default_rng(1), [-0.05] * 5, 0.05, (0.2,) * 16)[0]
    given = {"kind": "trend", "generation_length": 4, "regions": [{"name": "r", "index": index}]}
    survey = from_dict(given).regions[0].survey
    new = fit_survey(survey, 1750, 1).log_parameters()
    monkeypatch.setattr(wide, "FEW_SERIES", 16)
    for name, old in fit_survey(survey, 1750, 1).log_parameters().items():
        assert not np.array_equal(new[name], old)
        assert new[name].mean() == pytest.approx(old.mean(), abs=0.12 * old.std())
        assert new[name].std() == pytest.approx(old.std(), rel=0.1)
