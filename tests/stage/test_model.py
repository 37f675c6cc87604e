"""The stage model against matrices of yearly classes, closed forms and conjugate posteriors."""

import math

import numpy as np
import pytest
from scipy import stats

import hammer_cli
from tests.plain import limits, one, pick, root
from tests.support import changed, says

LEVELS = [0.5, 0.025, 0.975]
CYCLE = {
    "kind": "stage",
    "stages": [
        {"name": "pup", "sex": "both", "years": 1, "next": ["male", "young"], "m": 0.5, "f": 0.1},
        {"name": "male", "sex": "male", "breeds": True, "m": 0.6, "f": 0.3},
        {"name": "young", "sex": "female", "years": 3, "next": "adult", "m": 0.2, "f": 0.05},
        {"name": "adult", "sex": "female", "breeds": 0.6, "m": 0.12, "f": 0.2},
    ],
    "births": {"litter": 8, "female_fraction": 0.4},
    "scenarios": {"shift": {"adult": 0.25, "all": 2}},
}
M, F = np.array([0.5, 0.6, 0.2, 0.12]), np.array([0.1, 0.3, 0.05, 0.2])


def matrix(z, litter=8):
    """Its classes are pup, male, three years of young, and adult."""
    s, a = np.exp(-z), np.zeros((6, 6))
    a[1, 0], a[2, 0], a[1, 1] = 0.6 * s[0], 0.4 * s[0], s[1]
    a[3, 2] = a[4, 3] = a[5, 4] = s[2]
    a[5, 5], a[0, 5] = s[3], 0.6 * litter * s[3]
    return a


def growth(a):
    return np.linalg.eigvals(a).real.max()


def test_lambda_in_each_scenario():
    table = hammer_cli.run_stage(CYCLE, n=4).table
    for name, f in (("current", F), ("shift", F * [2, 2, 2, 0.25])):
        value = growth(matrix(M + f))
        found = pick(
            one(table, scenario=name), "lambda_mean median lcl ucl lambda_sd p_increase ess"
        )
        assert found == pytest.approx([value] * 4 + [0, float(value > 1), 4])


def test_elasticities_are_finite_differences_of_the_matrix():
    table, a = hammer_cli.run_stage(CYCLE, n=4).tables["stage_elasticities"], matrix(M + F)

    def slope(*entries):
        moved = a.copy()
        for entry in entries:
            moved[entry] *= 1 + 1e-7
        return math.log(growth(moved) / growth(a)) / 1e-7

    for stage, parts in {
        "pup": [0, slope((2, 0)), 0],
        "male": [0, 0, 0],
        "young": [slope((3, 2), (4, 3)), slope((5, 4)), 0],
        "adult": [slope((5, 5)), 0, slope((0, 5))],
    }.items():
        found = pick(one(table, stage=stage), "survival growth reproduction total survival_rate")
        assert found == pytest.approx([*parts, sum(parts), sum(parts)], abs=1e-6)


@pytest.mark.parametrize("two_sex", [False, True])
def test_a_projection_is_the_yearly_classes_stepped_forward(two_sex):
    runs = {"years": 12, "litter": 10, "m": {"pup": 0.4}, "runs": {"x": {"adult": 0.03}}}
    initial = {f"stages__{i}__initial": count for i, count in enumerate((500, 20, 300, 100))}
    cycle = changed(CYCLE, projections=runs, births__two_sex=two_sex, **initial)
    table = hammer_cli.run_stage(cycle, n=2).tables["stage_projections"]
    a = matrix(np.array([0.5, 0.9, 0.25, 0.15]), 10)

    def step(n):
        later = a @ n
        if two_sex:
            males, females = n[1], 0.6 * n[5]
            later[0] = min(later[0], 10 * (a[1, 1] + a[5, 5]) / (1 / males + 1 / females))
        return later

    settled = np.ones(6)
    for _ in range(600):
        settled = step(settled / settled.sum())
    young = (a[3, 2] / settled.sum()) ** np.arange(3)
    numbers = [np.array([500, 20, *(300 * young / young.sum()), 100])]
    for _ in range(12):
        numbers.append(step(numbers[-1]))
    assert table["year"] == list(range(13))
    assert table["lambda"] == pytest.approx([settled.sum()] * 13)
    assert table["abundance"] == pytest.approx(np.sum(numbers, axis=1))


def test_a_stage_may_last_part_of_a_year():
    found = hammer_cli.run_stage(changed(CYCLE, stages__2__years=2.4), n=2).table["lambda_mean"][0]

    def excess(r):
        pup, _, young, adult = np.exp(-M - F - r)
        return 8 * 0.4 * pup * young**2.4 * 0.6 * adult - (1 - adult)

    assert found == pytest.approx(math.exp(root(excess)))


def test_draws_follow_their_priors_and_each_has_its_own_lambda():
    cycle = changed(
        CYCLE,
        stages__0__m={"min": 0.3, "max": 0.7},
        stages__2__m={"mean": 0.2, "sd": 0.05, "min": 0.15, "max": 0.3},
        stages__3__f="0.2 (0.125)",
        births__litter={"min": 5, "max": 11},
    )
    result = hammer_cli.run_stage(cycle, n=4000)
    draws, table = result.draws["prior"], result.tables["stage_mortality"]
    for name, law in {
        "m_pup": stats.uniform(0.3, 0.4),
        "m_young": stats.truncnorm(-1, 2, 0.2, 0.05),
        "f_adult": stats.truncnorm(-1.6, np.inf, 0.2, 0.125),
        "litter": stats.uniform(5, 6),
    }.items():
        assert stats.kstest(draws[name], law.cdf).statistic < 0.03, name
    assert says(result, "prior-cut-at-zero|5.5%|adult")
    assert draws["weight"] == pytest.approx(1 / 4000)
    names = [stage["name"] for stage in CYCLE["stages"]]
    z = np.array([draws[f"m_{name}"] + draws[f"f_{name}"] for name in names])
    values = draws["lambda"]
    assert values[:20] == pytest.approx(
        [growth(matrix(z[:, i], draws["litter"][i])) for i in range(20)]
    )
    row = one(result.table, scenario="current")
    expected = [values.mean(), values.std(), np.mean(values > 1)]
    assert pick(row, "lambda_mean lambda_sd p_increase") == pytest.approx(expected)
    assert pick(row) == pytest.approx(limits(values), abs=0.001)
    columns = {(None, "litter"): draws["litter"], ("adult", "z"): z[3]}
    columns |= {(name, rate): draws[f"{rate}_{name}"] for name in names for rate in "mf"}
    for (stage, rate), column in columns.items():
        found = pick(one(table, stage=stage, rate=rate), "mean sd")
        assert found == pytest.approx([column.mean(), column.std()])


def single(trend):
    """One stage, in which ln lambda = ln 2 - M - F is normal."""
    stage = {"name": "adult", "sex": "female", "breeds": True, "m": "0.5 (0.04)", "f": "0.2 (0.03)"}
    cycle = {"kind": "stage", "stages": [stage], "births": {"litter": 2}, "trend": trend}
    return cycle | {"scenarios": {"closed": {"all": 0}}}


@pytest.mark.parametrize(("slope", "se"), [(0.02, 0.04), (-0.16, 0.02)])
def test_the_trend_gives_the_conjugate_posterior(slope, se):
    result = hammer_cli.run_stage(single({"slope": slope, "se": se}), n=8000)
    prior, total = math.log(2) - 0.7, 0.05**2 + se**2
    pull = (slope - prior) / total
    law = stats.lognorm(0.05 * se / math.sqrt(total), scale=math.exp(prior + 0.05**2 * pull))
    row = one(result.table, scenario="current", basis="trend")
    assert pick(row) == pytest.approx(law.ppf(LEVELS), abs=0.1 * law.std())
    found = pick(row, "lambda_mean lambda_sd")
    assert found == pytest.approx([law.mean(), law.std()], abs=0.04 * law.std())
    assert row["p_increase"] == pytest.approx(law.sf(1), abs=0.02)
    draws = result.draws["trend"]
    assert draws["weight"].sum() == pytest.approx(1)
    assert row["ess"] == round(1 / (draws["weight"] ** 2).sum()) > 4000
    for rate, mean, sd in (("m", 0.5, 0.04), ("f", 0.2, 0.03)):
        found = pick(one(result.tables["stage_mortality"], rate=rate, basis="trend"), "mean sd")
        expected = [mean - sd**2 * pull, math.sqrt(sd**2 - sd**4 / total)]
        assert found == pytest.approx(expected, abs=0.0012)
    closed = one(result.table, scenario="closed", basis="trend")["lambda_mean"]
    assert closed == pytest.approx(2 * np.exp(-draws["m_adult"]) @ draws["weight"])
    tail = stats.norm.sf(abs(slope - prior) / math.sqrt(total))
    row = one(result.tables["stage_trend"], scale="log")
    assert pick(row, "slope se reconstructed") == [slope, se, False]
    assert row["p_tail"] == pytest.approx(tail, abs=0.05 * math.sqrt(tail))
    figures = f"{result.draws['prior']['lambda'].mean():.3f}", f"{math.exp(slope):.3f}"
    assert says(result, "trend-conflict", *figures, f"{row['p_tail']:.2%}") == (tail < 0.025)


def test_mean_elasticities_follow_the_weights():
    cycle = changed(single({"slope": 0.3, "se": 0.1}), births__litter={"min": 1, "max": 5})
    result = hammer_cli.run_stage(cycle, n=2000)
    for basis, draws in result.draws.items():
        share = (draws["litter"] / (2 + draws["litter"])) @ draws["weight"]
        row = one(result.tables["stage_elasticities"], basis=basis)
        assert pick(row, "reproduction survival") == pytest.approx([share, 1 - share], abs=0.002)


def test_a_linear_slope_becomes_the_exponential_that_has_it():
    def line(rate):
        return np.polyfit(np.arange(20), np.exp(rate * np.arange(20)), 1)[0]

    trend = {"slope": line(-0.03), "se": 0.01, "scale": "linear", "years": 20}
    row = one(hammer_cli.run_stage(single(trend), n=500).tables["stage_trend"], scale="log")
    derivative = (line(-0.03 + 1e-6) - line(-0.03 - 1e-6)) / 2e-6
    assert pick(row, "slope se") == pytest.approx([-0.03, 0.01 / derivative])


def test_counts_give_one_slope_with_an_intercept_for_each_series():
    counts = {"year": list(range(2000, 2006)), "a": [9, 8, 9, 6, 7, 5]}
    counts["b"] = [None, None, 40, 44, 31, 33]
    x = np.array([[t, 1, 0] for t in range(6)] + [[t, 0, 1] for t in range(2, 6)])
    fit, (squares,), *_ = np.linalg.lstsq(x, np.log(counts["a"] + counts["b"][2:]))
    table = hammer_cli.run_stage(single({"counts": counts}), n=500).tables["stage_trend"]
    se = math.sqrt(squares / 7 * np.linalg.inv(x.T @ x)[0, 0])
    assert pick(one(table, scale="log"), "slope se") == pytest.approx([fit[0], se])


def test_a_stage_may_send_animals_back_to_an_earlier_one():
    cycle = changed(CYCLE, stages__3__years=1, stages__3__next={"adult": 0.7, "young": 0.3})
    a = matrix(M + F)
    a[5, 5], a[2, 5] = 0.7 * a[5, 5], 0.3 * a[5, 5]
    result = hammer_cli.run_stage(cycle, n=37)
    assert one(result.table, scenario="current")["lambda_mean"] == pytest.approx(growth(a))
    assert says(result, "few-effective-draws| 37")  # effective draws


def test_the_share_of_draws_in_which_males_are_too_scarce_to_matter():
    male = CYCLE["stages"][1] | {"m": {"min": 0.1, "max": 6}}
    cycle = changed(CYCLE, births__two_sex=True, births__litter=1.5)
    cycle["stages"][1] = male
    result = hammer_cli.run_stage(cycle, n=200)
    share = np.isclose(result.draws["prior"]["lambda"], math.exp(-0.32), rtol=1e-9).mean()
    assert any(says(result, "males-scarce", f" {round(100 * share) + gap}%") for gap in (-1, 0, 1))
