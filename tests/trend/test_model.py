"""Red List trends against exact series, dense Gaussian posteriors and direct integration."""

import math

import numpy as np
import pytest
from scipy import stats

import hammer_cli
from tests.plain import limits, one, pick, root
from tests.support import says

Z = np.array([0, -1.959964, 1.959964])
SHARES = "lc nt vu en cr"
# With these settings the fitted trend is the data, and only its mean rate is uncertain.
EXACT = {"variance_groups": "fixed", "fixed_obs_error": 1e-5, "process_sd": 0.05}
# With these it is the least-squares line.
STIFF = {"variance_groups": "fixed", "fixed_obs_error": 0.1, "process_sd": 0.001}
STEPS = 0.04 - 0.0006 * np.arange(15) ** 2  # a rise that turns into an ever faster fall
BENT = np.cumsum([3, *STEPS])
NOISE = np.array([5, 9, 4, -3, -8, -6, -2, 7, 3, 55, 2, -9, -12, -4, -7, -10]) / 200


def table(*logs):
    series = {name: np.exp(y).tolist() for name, y in zip("abc", logs, strict=False)}
    return {"year": list(range(2000, 2000 + len(logs[0]))), **series}


def run(*logs, n=2000, se=None, options=None, **settings):
    region = {"name": "r", "index": table(*logs)} | ({"se": se} if se else {})
    document = {
        "kind": "trend",
        "window": "jara",
        "generation_length": 4,
        "regions": [region],
    } | settings
    return hammer_cli.run_trend(document, n=n, **options or {})


def logs(percentages):
    return np.log1p(np.array(percentages) / 100)


def path(result):
    return np.log(result.tables["trend_trajectory"]["abundance"])


def parameter(result, name):
    return one(result.tables["trend_parameters"], parameter=name)


def shares(change, edges):
    return (100 * np.histogram(change, [-np.inf, *edges, np.inf])[0][::-1] / len(change)).tolist()


def posterior(series, variances, sigma, first_variance):
    """The mean and covariance of mu, the mean rate and ln q, by weighted least squares."""
    years = len(series[0])
    unit = np.eye(years + len(series))
    terms = [(unit[0], series[0][0], first_variance), (unit[years], -(sigma**2) / 2, 1000)]
    terms += [(unit[t + 1] - unit[t] - unit[years], 0, sigma**2) for t in range(years - 1)]
    for i, (y, variance) in enumerate(zip(series, variances, strict=True)):
        seen = np.flatnonzero(~np.isnan(y))
        terms += [(unit[t] + (i > 0) * unit[years + i], y[t], variance) for t in seen]
    x, y, variance = map(np.array, zip(*terms, strict=True))
    covariance = np.linalg.inv(x.T / variance @ x)
    return covariance @ (x.T / variance @ y), covariance


@pytest.mark.slow
@pytest.mark.parametrize(("model", "last_generation"), [("relative", 5), ("census", 4)])
def test_the_change_and_the_rates_of_an_exact_series(model, last_generation):
    result = run(BENT, model=model, **EXACT)
    row, draws = one(result.table, region="r"), result.draws["r"]
    assert logs(row["median_change"]) == pytest.approx(BENT[15] - BENT[4], abs=1e-4)
    facts = "generation_length start_year end_year observed_share projected_share p_decline"
    assert pick(row, facts) == [4, 2004, 2015, 1, 0, 1]
    steps = [*STEPS, STEPS.mean()]  # with the first projected one
    windows = {
        "all_years": STEPS,
        "1_generation": steps[-last_generation:],
        "2_generations": steps[-8:],
        "3_generations": steps[-12:],
    }
    for name, window in windows.items():
        found = one(result.tables["trend_rates"], window=name)
        assert logs(found["median"]) == pytest.approx(np.median(window), abs=1e-4), name
        assert pick(found) == pytest.approx(limits(draws[f"rate_{name}"]))
        assert found["p_decline"] == (np.median(window) < 0)
    assert draws["process_sd"] == pytest.approx(0.05)
    assert pick(parameter(result, "process_sd")) == pytest.approx([0.05] * 3)
    last = BENT[-1] - math.log(np.exp(BENT[:3]).mean())
    for name, value in (("last_year", last), ("projected", last + STEPS.mean())):
        found = parameter(result, f"{name}_over_start")["median"]
        assert math.log(found) == pytest.approx(value, abs=2e-4)


@pytest.mark.slow
@pytest.mark.parametrize("model", ["relative", "census"])
def test_mean_rates_either_side_of_a_time_block(model):
    series = [BENT] if model == "relative" else [BENT + 0.01 * np.arange(16) * k for k in (1, -1)]
    settings = EXACT | {"process_sd": 0.1, "model": model, "time_block": 2010}
    result = run(*series, n=4000, **settings)
    before, after, variance = STEPS[:10].mean(), STEPS[10:].mean(), 0.01 / len(series)
    for name, mean, sd in (
        ("mean_rate", before + 0.005, math.sqrt(variance / 10)),
        ("mean_rate_in_block", after + 0.005, math.sqrt(variance / 5)),
        ("block_change", after - before, math.sqrt(variance * 0.3)),
    ):
        row = parameter(result, name)
        assert logs(pick(row)) == pytest.approx(mean + sd * Z, abs=0.17 * sd), name
        assert logs(row["median"]) == pytest.approx(mean, abs=0.07 * sd), name
        assert row["p_positive"] == pytest.approx(stats.norm.cdf(mean / sd), abs=0.03)
    assert np.diff(path(result))[-1] == pytest.approx(after, abs=0.003)


@pytest.mark.slow
@pytest.mark.parametrize(("start", "first"), [("all", 0), ("last-generation", 7), (2012, 12)])
def test_the_projected_rate_is_the_mean_over_its_window(start, first):
    result = run(BENT, n=4000, generation_length=9, projection={"rate_from": start}, **EXACT)
    rate = np.mean([*STEPS[first:], STEPS.mean()])
    sd = math.sqrt(0.05**2 / 15 + 0.01**2) / (16 - first)
    trajectory = result.tables["trend_trajectory"]
    assert trajectory["year"] == list(range(2000, 2029))
    assert trajectory["projected"] == [False] * 16 + [True] * 13
    assert path(result)[:16] == pytest.approx(BENT, abs=1e-4)
    found = np.log(pick(one(trajectory, year=2028), "abundance lcl ucl"))
    assert found == pytest.approx(BENT[-1] + 13 * (rate + sd * Z), abs=2.5 * sd)
    row = one(result.table, region="r")
    assert logs(row["median_change"]) == pytest.approx(BENT[-1] + 12 * rate - BENT[1], abs=sd)
    facts = pick(row, "start_year end_year observed_share projected_share")
    assert facts == pytest.approx([2001, 2027, 14 / 26, 12 / 26])
    assert "2_generations" not in result.tables["trend_rates"]["window"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("projection", "theta", "ceiling"),
    [
        ({}, 10, 0.35 + math.log(4)),
        ({"theta": 1, "peak_share": 0.5, "peak_share_sd": 0}, 1, 0.35 + math.log(2)),
        ({"peak_years": [2001, 2003], "peak_share_sd": 0}, 10, 0.15 + math.log(4)),
    ],
)
def test_growth_levels_off_by_the_theta_logistic(projection, theta, ceiling):
    expected = (0.05 * np.arange(8)).tolist()
    settings = EXACT | {"process_sd": 0.001, "generation_length": 20}
    result = run(np.array(expected), projection=projection, **settings)
    while len(expected) < 62:
        expected.append(expected[-1] + 0.05 * (1 - math.exp(theta * (expected[-1] - ceiling))))
    assert path(result) == pytest.approx(expected, abs=0.012)
    assert says(result, "mostly-projected|90%")  # 53 of 59 years
    assert says(result, "projection-ceiling|100%")
    if not projection:
        found = np.log(pick(one(result.tables["trend_trajectory"], year=2061), "lcl ucl"))
        assert found == pytest.approx(ceiling + 0.1 * Z[1:], abs=0.02)


@pytest.mark.slow
def test_two_indices_have_the_gaussian_posterior():
    a, b = BENT + NOISE, BENT - 1.2 - 2 * NOISE[::-1]
    b[[0, 6]] = np.nan
    se = {"year": list(range(2000, 2016)), "a": [0.3] * 16, "b": [0.1] * 16}
    settings = {"variance_groups": "fixed", "fixed_obs_error": 0.12, "process_sd": 0.08}
    result = run(b, a, n=4000, se=se, **settings)  # the reference series comes second
    mean, covariance = posterior([a, b], [0.1**2 + 0.12**2, 0.3**2 + 0.12**2], 0.08, 1)
    band = mean[:16, None] + np.sqrt(np.diag(covariance))[:16, None] * Z
    found = np.log(pick(result.tables["trend_trajectory"], "abundance lcl ucl")).T[:16]
    assert found == pytest.approx(band, abs=0.015)
    for name, y, log_q in (("b", a, 0), ("a", b, mean[-1])):
        fit = result.tables["trend_fit"].where(series=name)
        assert fit["year"] == list(range(2000, 2016))
        assert fit["observed"] == pytest.approx(np.exp(y), nan_ok=True)
        assert np.log(fit["q"]) == pytest.approx(log_q, abs=0.008)
        assert pytest.approx(band + log_q, abs=0.018) == np.log(pick(fit, "fitted lcl ucl")).T
        assert fit["residual"] == pytest.approx(y - mean[:16] - log_q, abs=0.012, nan_ok=True)
    diagnostics = result.tables["trend_diagnostics"]
    rows = [one(diagnostics, series=name) for name in ("a", "b", "(all)")]
    assert [row["observations"] for row in rows] == [14, 16, 30]
    squares = np.nansum(np.square(result.tables["trend_fit"]["residual"]))
    assert rows[2]["rmse"] == pytest.approx(100 * math.sqrt(squares / 29))
    assert 2 * rows[2]["predictive_p"] == pytest.approx(sum(r["predictive_p"] for r in rows[:2]))


@pytest.mark.slow
@pytest.mark.parametrize(("correction", "share"), [("always", 0.5), ("never", 0)])
def test_a_census_takes_half_the_posterior_variance_off_each_count(correction, share):
    settings = {"variance_groups": "fixed", "fixed_obs_error": 0.8, "process_sd": 0.6}
    result = run(BENT, n=8000, model="census", variance_correction=correction, **settings)
    mean, covariance = posterior([BENT], [0.64], 0.6, 0.25)
    mean, variance = mean[:16], np.diag(covariance)[:16]
    # The mean of the corrected total and the median of the plain one are both exp(mean).
    assert path(result)[:16] == pytest.approx(mean, abs=0.03)
    for name, z in (("lcl", Z[1]), ("ucl", Z[2])):
        found = np.log(result.tables["trend_trajectory"][name][:16])
        assert found == pytest.approx(mean - share * variance + z * np.sqrt(variance), abs=0.06)


@pytest.mark.slow
def test_a_census_total_is_the_sum_of_its_series():
    other = 2 - 0.1 * np.arange(16)
    result = run(BENT, other, model="census", **EXACT)
    total = np.logaddexp(BENT, other)
    assert path(result)[:16] == pytest.approx(total, abs=1e-4)
    rate = one(result.tables["trend_rates"], window="all_years")["median"]
    assert logs(rate) == pytest.approx(np.median(np.diff(total)), abs=1e-4)


@pytest.mark.slow
def test_a_correction_that_distorts_the_change_is_left_out_and_both_are_given():
    settings = EXACT | {"process_sd": 0.3, "generation_length": 10, "model": "census"}
    y = -0.2 * np.arange(6)
    auto, kept = (run(y, variance_correction=choice, **settings) for choice in ("auto", "always"))
    plain, corrected = auto.table["median_change"][0], kept.table["median_change"][0]
    assert logs(plain) == pytest.approx(-0.2 * 29, abs=0.05)
    variance = 25**2 * (0.3**2 / 5 + 0.01**2) / 6**2  # of 25 years at the projected rate
    assert logs(plain) - logs(corrected) == pytest.approx(variance / 2, rel=0.1)
    assert says(auto, "variance-correction", f"{plain:+.1f}%", f"{corrected:+.1f}%")
    assert says(auto, "mostly-projected|86%")  # 25 of 29 years are projected


@pytest.mark.slow
@pytest.mark.parametrize(
    ("model", "size"), [("relative", 1), ("relative", 6.5), ("census", 1), ("census", 25)]
)
def test_the_process_sd_has_the_posterior_of_direct_integration(model, size):
    steps = size * np.array([6, -8, 3, -5, 9, -7, -2, 4, -9, 7, -4]) / 100
    settings = {"variance_groups": "fixed", "fixed_obs_error": 1e-4, "model": model}
    result = run(np.cumsum([0, *steps - 0.2]), n=4000, **settings)
    sd, rate = np.geomspace(0.01, 5, 900)[:, None], np.linspace(-0.1, 0.1, 401) * size
    noise = steps[:, None] - rate
    density = sd**-11.002 * np.exp(-((noise**2).sum(axis=0) / 2 + 0.001) / sd**2)
    largest = 1 if model == "census" else 0.5
    density *= np.exp(-(np.maximum(np.log(sd / largest), 0) ** 2) / 0.08)
    if model == "relative":
        inside = np.abs(noise).max(axis=0) < math.log(2)
        density *= inside / (2 * stats.norm.cdf(math.log(2) / sd) - 1) ** 11
    mass = density.sum(axis=1) / density.sum()
    expected = np.interp([0.5, 0.025, 0.975], mass.cumsum() - mass / 2, sd[:, 0])
    row, draws = parameter(result, "process_sd"), result.draws["r"]["process_sd"]
    assert pick(row) == pytest.approx(expected, rel=0.06)
    assert row["median"] == pytest.approx(expected[0], rel=0.025)
    assert limits(draws) == pytest.approx(pick(row))
    chains = np.log(draws).reshape(-1, 250)
    ess = min(250 * chains.var() / chains.mean(axis=0).var(ddof=1), 4000)
    assert row["ess"] == pytest.approx(ess, abs=1)
    assert row["rhat"] ** 2 == pytest.approx(chains.var() / chains.var(axis=0, ddof=1).mean())


@pytest.mark.slow
@pytest.mark.parametrize(("model", "scales"), [("relative", [1]), ("census", [1, 3])])
def test_observation_sds_have_the_posterior_of_a_regression(model, scales):
    line = -0.03 * np.arange(16)
    settings = {"process_sd": 0.001, "fixed_obs_error": 0, "variance_groups": "series"}
    result = run(*(line + scale * NOISE for scale in scales), n=4000, model=model, **settings)
    squares = np.polyfit(np.arange(16), NOISE, 1, full=True)[1][0]
    for name, scale in zip("ab", scales, strict=False):
        law = stats.invgamma(7.001, scale=0.001 + scale**2 * squares / 2)
        row = parameter(result, "observation_sd" + f"[{name}]" * (len(scales) > 1))
        assert pick(row) == pytest.approx(np.sqrt(law.ppf([0.5, 0.025, 0.975])), rel=0.05)


@pytest.mark.slow
def test_diagnostics_of_a_straight_line():
    y, t = NOISE - 0.03 * np.arange(16), np.arange(16)
    result = run(y, n=4000, **STIFF | {"fixed_obs_error": 0.07})
    residuals = np.array(result.tables["trend_fit"]["residual"])
    assert residuals == pytest.approx(y - np.polyval(np.polyfit(t, y, 1), t), abs=0.003)
    row = one(result.tables["trend_diagnostics"], series="a")
    assert row["rmse"] == pytest.approx(100 * math.sqrt(residuals @ residuals / 15))
    above = residuals > 0
    mean = 2 * above.sum() * (~above).sum() / 16 + 1
    z = (1 + np.sum(above[1:] != above[:-1]) - mean) / math.sqrt((mean - 1) * (mean - 2) / 15)
    assert row["runs_p"] == pytest.approx(stats.norm.cdf(z))
    assert says(result, "residual-runs") == (stats.norm.cdf(z) < 0.05)
    ranges = np.sort(np.abs(np.diff(residuals)))[:-2]  # those to and from the outlier of 2009
    assert row["control_limit"] == pytest.approx(3 * ranges.mean() / 1.128)
    # Simulated data have a chi-square of 16 degrees; the real data, their own and the line's 2.
    own = residuals @ residuals / 0.07**2 + stats.chi2(2).ppf((np.arange(200) + 0.5) / 200)
    assert row["predictive_p"] == pytest.approx(stats.chi2(16).sf(own).mean(), abs=0.03)


@pytest.mark.slow
def test_the_years_and_factors_in_warnings():
    y = np.zeros(30)
    y[3:15], y[22] = np.nan, -2.05
    seen = np.flatnonzero(~np.isnan(y))
    miss = math.exp(np.polyval(np.polyfit(seen, y[seen], 1), 22) - y[22])
    result = run(y, n=500, **STIFF | {"generation_length": 8})
    assert says(result, "long-gap|2002|2015")
    assert not says(result, "long-gap|2016")
    assert says(result, "far-from-fit|2022", f"factor of {miss:.0f}")
    assert result.table["observed_share"] == pytest.approx([15 / 23])
    assert result.table["converged"] == [False]
    assert says(result, "not-converged", f" {result.table['ess'][0]}")


@pytest.mark.slow
@pytest.mark.parametrize("keep_window", [False, True])
def test_retrospective_fits_are_the_lines_through_the_shorter_series(keep_window):
    options = {"peels": 2, "keep_window": keep_window}
    result = run(BENT, options=options, **STIFF | {"fixed_obs_error": 0.03})
    full = posterior([BENT], [0.03**2], 0.001, 1)[0]
    for peel in (1, 2):
        last, row = 15 - peel, one(result.tables["trend_retrospective"], peel=peel)
        *_, end, rate = mean = posterior([BENT[: last + 1]], [0.03**2], 0.001, 1)[0]
        expected = np.exp([end - full[last], end + rate - full[last + 1]]) - 1
        assert pick(row, "retrospective_bias forecast_bias") == pytest.approx(expected, abs=0.003)
        assert row["last_year"] == 2000 + last
        assert logs(row["median_change"]) == pytest.approx(end - mean[last - 11], abs=0.004)
        assert row["lcl"] < row["median_change"] < row["ucl"]
        assert pick(row, "lc status") == [100, "LC"]
    names = f"median_change lcl ucl {SHARES} status"
    whole = one(result.tables["trend_retrospective"], peel=0, last_year=2015)
    assert pick(whole, names) == pick(one(result.table, region="r"), names)


def world(**settings):
    regions = [
        {"name": "wide", "weight": 0.5, "index": table(-0.05 * np.arange(14))},
        {"name": "up", "weight": 0.2, "index": table(0.06 * np.arange(14)), **EXACT},
        {"name": "unknown", "weight": 0.3},
    ]
    document = {"kind": "trend", "window": "jara", "generation_length": 4, "regions": regions}
    return hammer_cli.run_trend(document | STIFF | {"fixed_obs_error": 1.2} | settings, n=4000)


@pytest.fixture(scope="module")
def weighted():
    return world()


@pytest.mark.parametrize(
    ("criterion", "edges", "uniform"),
    [
        ("A2", [-80, -50, -30, -20], [20, 10, 20, 30, 20]),
        ("A1", [-90, -70, -50, -40], [40, 10, 20, 20, 10]),
    ],
)
def test_categories_by_region_and_globally(weighted, criterion, edges, uniform):
    wide = np.array(shares(weighted.draws["wide"]["change"], edges))
    everywhere = 0.5 * wide + 0.3 * np.array(uniform) + [20, 0, 0, 0, 0]
    for region, expected in (("wide", wide), ("global", everywhere)):
        best = SHARES.upper().split()[expected.argmax()]
        status = "VU" if best == "LC" and expected[0] < 50 else best
        for name in ["trend_categories"] + ["trend"] * (criterion == "A2"):
            row = one(weighted.tables[name], region=region, criterion=criterion)
            assert pick(row, SHARES) == pytest.approx(expected)
            assert row["status"] == status


def test_limits_and_chances_of_decline_by_region_and_globally(weighted):
    change, row = weighted.draws["wide"]["change"], one(weighted.table, region="wide")
    assert pick(row, "median_change lcl ucl") == pytest.approx(limits(change))
    assert pick(parameter_of(weighted, "change")) == pytest.approx(limits(change))
    assert row["p_decline"] == np.mean(change < 0) > 0.6
    assert parameter_of(weighted, "change")["p_positive"] == np.mean(change > 0)
    rate = one(weighted.tables["trend_rates"], region="wide", window="all_years")
    assert rate["p_decline"] == np.mean(weighted.draws["wide"]["rate_all_years"] < 0)
    chains = logs(change).reshape(-1, 250)
    ess = min(250 * chains.var() / chains.mean(axis=0).var(ddof=1), 4000)
    assert pick(row, "ess converged") == [pytest.approx(ess, abs=1), True]
    assert weighted.table["weight"] == [0.5, 0.2, 0.3, 1]
    assert one(weighted.table, region="up")["p_decline"] == 0
    assert one(weighted.table, region="unknown")["status"] == "DD"

    def below(x):
        up = x >= 100 * math.expm1(0.66)
        return 0.5 * np.mean(change <= x) + 0.2 * up + 0.3 * min(1 + x / 100, 1)

    row = one(weighted.table, region="global")
    expected = [root(lambda x, p=p: below(x) - p, -100, 1e4) for p in (0.5, 0.025, 0.975)]
    assert pick(row, "median_change lcl ucl") == pytest.approx(expected, rel=0.005)
    assert row["p_decline"] == pytest.approx(below(0))


def parameter_of(result, name):
    return one(result.tables["trend_parameters"], region="wide", parameter=name)


@pytest.mark.slow
def test_without_near_threatened_its_band_is_least_concern():
    result = world(near_threatened=False, status_rule="jara")
    lc, *others = shares(result.draws["wide"]["change"], [-80, -50, -30])
    row = one(result.table, region="wide")
    assert pick(row, SHARES) == pytest.approx([lc, math.nan, *others], nan_ok=True)
    assert max(others) < lc < 50
    assert row["status"] == "NT"


@pytest.mark.slow
def test_the_years_of_a_census_series_that_covers_little_of_the_period():
    late = np.where(np.arange(16) < 9, np.nan, BENT)
    result = run(BENT, late, n=250, model="census", **EXACT)
    assert says(result, "short-census|2009|2015")
    assert not says(result, "short-census|2000")
