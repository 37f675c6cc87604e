"""The stage model as published, against the script's dense matrix written out again."""

import numpy as np
import pytest
from scipy import stats

import hammer_cli
from tests.plain import one, pick
from tests.support import says

N = 900
STAGES = ["neonate", "juvenile_male", "subadult_male", "adult_male"]
STAGES += ["juvenile_female", "subadult_female", "pregnant_female", "resting_female"]
INITIAL = np.array([10000, 1000, 500, 400, 1000, 500, 200, 200])


def matrices(z, litter, fixed_run=False):
    s, a = np.exp(-z), np.zeros((z.shape[1], 8, 8))
    g = {i: s[i] ** (t - 1) * (1 - s[i]) / (1 - s[i] ** t) for i, t in ((2, 7), (3, 12.8), (5, 12))}
    for i in g:
        a[:, i, i] = np.maximum(s[i] - g[i], 0) if fixed_run else s[i] * (1 - g[i])
    a[:, 0, 3], a[:, 0, 6] = litter * s[3] * 2 / 3, litter * s[6] ** 2 / 3
    a[:, 1, 0] = a[:, 4, 0] = s[0] ** 2 / 2
    a[:, 2, 1], a[:, 3, 2], a[:, 5, 4] = s[1], s[2] * g[2], s[0] ** 2
    a[:, 6, 5], a[:, 6, 7], a[:, 7, 6] = s[4], s[6], s[7]
    return a


def growth(a):
    return np.linalg.eigvals(a).real.max(axis=1)


def rates(draws):
    return [np.array([draws[f"{rate}_{stage}"] for stage in STAGES]) for rate in "mf"]


@pytest.fixture(scope="module")
def result():
    return hammer_cli.run_stage("scalloped-etp", n=N, as_published=True)


def test_lambda_and_the_trend_filter(result):
    draws = result.draws["prior"]
    a = matrices(sum(rates(draws)), draws["litter"])
    values, years = growth(a), np.arange(5, 37)
    assert draws["lambda"] == pytest.approx(values)
    index = [(np.linalg.matrix_power(a, t) @ INITIAL)[:, [2, 3, 5, 6, 7]].sum(1) for t in years]
    (slope, _), squares, *_ = np.polyfit(years, np.array(index) / 1800, 1, full=True)
    variance = squares / 30 / (32 * years.var())
    accepted = np.abs(slope + 0.013) < 1.959964 * np.sqrt(variance + 0.0068**2)
    assert result.draws["trend"]["lambda"] == pytest.approx(values[accepted])
    assert says(result, "few-effective-draws", f" {accepted.sum()} ")
    stable = np.abs(values - 1) < 0.025
    sets = {"prior": values > 0, "accepted": accepted, "near_stable": stable}
    for name, members in (sets | {"accepted_near_stable": accepted & stable}).items():
        part, row = values[members], one(result.tables["stage_filter"], set=name)
        found = pick(row, "count share lambda_mean lambda_sd lambda_min lambda_max p_increase")
        spread = [part.mean(), part.std(), part.min(), part.max(), np.mean(part > 1)]
        assert found == pytest.approx([part.size, part.size / N, *spread])
    row = one(result.tables["stage_trend"], scale="linear")
    assert pick(row, "slope se reconstructed") == [-0.013, 0.0068, True]


@pytest.mark.parametrize(
    ("name", "young", "older"),
    [("current", 1, 1), ("extreme_elastic", 3, 0.25), ("no_fishing", 0, 0)],
)
def test_scenarios_are_new_normal_draws_about_the_accepted_means(result, name, young, older):
    rng, size = np.random.default_rng(0), (8, 2000)
    m, f = rates(result.draws["trend"])
    c = np.array([young, young, older, older, young, older, older, older])[:, None]
    z = rng.normal(m.mean(1)[:, None], m.std(1)[:, None], size)
    z += rng.normal(c * f.mean(1)[:, None], np.minimum(c, 1) * f.std(1)[:, None], size)
    values = growth(matrices(z, rng.uniform(16, 41, 2000)))
    row = one(result.table, scenario=name, basis="trend")
    assert row["lambda_mean"] == pytest.approx(values.mean(), abs=0.15 * values.std())
    assert row["lambda_sd"] == pytest.approx(values.std(), rel=0.1)


def test_elasticities_by_finite_differences(result):
    draws, step = result.draws["trend"], 1e-7
    z, litter = sum(rates(draws)), draws["litter"]
    a = matrices(z, litter)

    def slope(moved):
        return np.log(growth(moved) / draws["lambda"]).mean() / step

    def entries(rows, column):
        moved = a.copy()
        moved[:, rows, column] *= 1 + step
        return slope(moved)

    for i in (0, 2, 3, 6):
        parts = [entries(rows, i) for rows in ([i], [j for j in range(1, 8) if j != i], [0])]
        rate = slope(matrices(z - step * np.eye(8)[:, [i]], litter))
        row = one(result.tables["stage_elasticities"], stage=STAGES[i], basis="trend")
        found = pick(row, "survival growth reproduction total survival_rate")
        assert found == pytest.approx([*parts, sum(parts), rate], abs=1e-4)


def test_a_fixed_run(result):
    z = np.array([0.7, 0.38, 0.38] + [0.19] * 5) + np.array([0.1] + [0.25] * 7)
    a, table = (
        matrices(z[:, None], 19, True),
        result.tables["stage_projections"].where(run="medium"),
    )
    assert table["lambda"] == pytest.approx([growth(a)[0]] * 36)
    totals = [(np.linalg.matrix_power(a[0], t) @ INITIAL).sum() for t in range(36)]
    assert table["abundance"] == pytest.approx(totals)


def linear_slope(trend):
    cycle = hammer_cli.load("scalloped-etp").to_dict() | {"trend": trend}
    table = hammer_cli.run_stage(cycle, n=200, as_published=True).tables["stage_trend"]
    return pick(one(table, scale="linear"), "slope se")


def test_the_linear_slope_of_counts_is_that_of_their_mean_over_its_first_value():
    counts = {"year": list(range(2000, 2005)), "a": [9, 8, 11, 7, 9], "b": [11, 14, 9, 9, 11]}
    line = stats.linregress(range(5), [1, 1.1, 1, 0.8, 1])
    assert linear_slope({"counts": counts}) == pytest.approx([line.slope, line.stderr])


def test_the_linear_slope_of_a_rate_is_that_of_its_exponential():
    t = np.arange(25)
    slope, derivative = (np.polyfit(t, t**k * np.exp(-0.02 * t), 1)[0] for k in (0, 1))
    found = linear_slope({"slope": -0.02, "se": 0.01, "years": 25})
    assert found == pytest.approx([slope, 0.01 * derivative])
