"""The fits, against known parameters, closed forms and scipy."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import optimize, stats

from benchmarks.specimens import EXAMPLE, animals
from hammer_cli import run_fit
from hammer_cli.age.growth import Curve
from hammer_cli.specimens.estimates import Fitted, Refusal
from hammer_cli.specimens.growth import SCALES, AgedSample, fit_curve, length_at
from hammer_cli.specimens.maturity import fit_ogive, fit_ogives
from hammer_cli.specimens.regressions import fit_weight
from tests.support import by, says


def simulated(n, seed=1):
    return animals(np.random.default_rng(seed), EXAMPLE, n)


@pytest.mark.slow
def test_known_parameters_are_recovered():
    used = run_fit(simulated(20_000)).table.where(used=True)
    found, errors = by(used, "parameter", "estimate"), by(used, "parameter", "se")
    for name, truth in (EXAMPLE._asdict() | {"d": 3.05}).items():
        if name in found:
            assert abs(found[name] - truth) < 3.5 * errors[name] < 0.03 * truth, name
    assert set(found) == {"linf", "k", "l0", "t0", "a50", "a95", "c", "d", "litter"}
    assert found["c"] * 150 ** found["d"] == approx(8e-6 * 150**3.05, rel=0.003)


def test_the_hand_check_of_firths_fit():
    result = run_fit({"age": [1] * 5 + [2] * 5, "mature": [0] * 5 + [1] * 5})
    a, b = -3 * math.log(11), 2 * math.log(11)
    assert result.table["model"] == ["firth"] * 2  # maximum likelihood has no answer
    assert result.table["estimate"] == approx([-a / b, (math.log(19) - a) / b], rel=1e-7)
    assert result.table["se"][0] == approx(0.238575, abs=1e-6)
    assert result.tables["fit_models"]["warnings"] == ["separated few"]


@pytest.mark.parametrize("model", SCALES)
def test_a_fitted_curve_is_the_one_that_a_stock_file_means(model):
    age, values = np.arange(30.0), {"linf": 200.0, "k": 0.15, "l0": 45.0}
    length = Curve(model, values).length(age)
    assert length_at(model, *values.values(), age) == approx(length)
    assert fit_curve(AgedSample(age, length), model).values == approx(list(values.values()))


@pytest.mark.parametrize("l0", [None, 50.0])
@pytest.mark.parametrize("error", ["additive", "multiplicative"])
def test_growth_against_scipy_and_numerical_derivatives(error, l0):
    table = simulated(80)
    result, scale = run_fit(table, error=error, l0=l0), np.log if error[0] == "m" else np.array
    for model in SCALES:

        def residuals(p, model=model):
            curve = Curve(model, {"linf": p[0], "k": p[1], "l0": l0 or p[2]})
            return scale(table["length"]) - scale(curve.length(table["age"]))

        start = [200, 0.15, 50][: 2 if l0 else 3]
        best = optimize.least_squares(residuals, start, "3-point", ftol=1e-14, xtol=1e-14)
        jac, e, p = best.jac, best.fun, len(start)
        bread = np.linalg.inv(jac.T @ jac)
        meat = np.diag(e**2 / (1 - np.diag(jac @ bread @ jac.T)) ** 2)
        covariance = bread @ jac.T @ meat @ jac @ bread
        found = result.table.where(part="growth", model=model)
        assert found["estimate"][:p] == approx(best.x, rel=1e-6)
        assert found["se"][:p] == approx(np.sqrt(np.diag(covariance)), rel=1e-4)
        pairs = result.tables["fit_covariance"].where(part="growth", model=model)
        assert pairs["covariance"] == approx(covariance[np.triu_indices(p)], rel=1e-4)
        assert pairs["correlation"][1] == approx(covariance[0, 1] / math.prod(found["se"][:2]))
        (row,) = result.tables["fit_models"].where(part="growth", model=model).rows()
        likelihood = stats.norm.logpdf(e, 0, np.sqrt(np.mean(e**2))).sum()
        likelihood -= np.log(table["length"]).sum() if error[0] == "m" else 0
        penalty = 2 * (p + 1) + 2 * (p + 1) * (p + 2) / (80 - p - 2)
        assert row["aicc"] == approx(penalty - 2 * likelihood)
        assert row["sigma"] == approx(math.sqrt(e @ e / (80 - p)))


@pytest.mark.slow
@given(st.integers(0, 10**6), st.integers(10, 40), st.sampled_from(list(SCALES)))
def test_no_other_search_finds_a_better_curve_for_a_small_sample(seed, n, model):
    table = simulated(n, seed)
    sample = AgedSample(table["age"], table["length"])
    fit = fit_curve(sample, model)
    if isinstance(fit, Fitted):
        other = optimize.least_squares(
            lambda logs: sample.residuals(model, np.exp(logs)), np.log([210, 0.12, 52])
        )
        assert np.sum(sample.residuals(model, fit.values) ** 2) <= 2 * other.cost * (1 + 1e-9)
        assert (fit.errors <= 0.5 * fit.values).all()


@pytest.mark.parametrize(("model", "penalty"), [("firth", 0.5), ("ml", 0)])
def test_ogives_against_a_simplex_search(model, penalty):
    table = simulated(90)
    design, y = np.column_stack([np.ones(90), table["age"]]), table["mature"] == 1

    def information(line):
        p = stats.logistic.cdf(design @ line)
        return design.T @ np.diag(p * (1 - p)) @ design

    def loss(line):
        likelihood = stats.logistic.logcdf(np.where(y, 1, -1) * (design @ line)).sum()
        return -likelihood - penalty * np.log(np.linalg.det(information(line)))

    a, b = optimize.fmin(loss, [-5, 0.5], xtol=1e-10, ftol=1e-13, disp=False)
    fit = fit_ogives(table["age"], y, "age")[model]
    assert fit.values == approx([-a / b, (math.log(19) - a) / b], rel=1e-6)
    slopes = np.array([[-1 / b, a / b**2], [-1 / b, (a - math.log(19)) / b**2]])
    assert fit.covariance == approx(slopes @ np.linalg.inv(information([a, b])) @ slopes.T, 1e-5)


def test_a_large_sample_that_is_completely_separated_has_an_ogive():
    length = np.random.default_rng(1).uniform(50, 200, 20_000)
    assert fit_ogive(length, length > 140, "length")["l50"] == approx(140, abs=0.05)


def test_weight_and_litter_against_scipy():
    table = simulated(150)
    result, pregnant = run_fit(table), ~np.isnan(table["litter"])
    logs = np.log(table["length"]), np.log(table["weight"])
    line, found = stats.linregress(*logs), result.table.where(part="weight")
    variance = np.sum((logs[1] - line.intercept - line.slope * logs[0]) ** 2) / 148
    assert found["estimate"] == approx([math.exp(line.intercept + variance / 2), line.slope])
    assert found["se"][1] == approx(line.stderr)
    litters = table["litter"][pregnant]
    line, found = stats.linregress(table["length"][pregnant], litters), result.table
    assert found.where(part="litter")["estimate"] == approx([litters.mean(), *line[1::-1]])
    assert found.where(part="litter")["se"] == approx(
        [stats.sem(litters), line.intercept_stderr, line.stderr]
    )
    (row,) = result.tables["fit_sample"].where(role="litter").rows()
    assert list(row.values())[2:] == [litters.size, 150 - litters.size, min(litters), max(litters)]
    assert result.tables["fit_models"].where(part="litter")["dropped"] == [150 - litters.size] * 2


AGES = np.repeat(np.arange(1.0, 11), 4)
NOISE = np.tile([-1.5, -0.5, 0.5, 1.5], 10)


@pytest.mark.parametrize(
    ("age", "length", "code"),
    [
        (AGES[:9], 50 + AGES[:9], "too-few"),
        (AGES[:12], 50 + AGES[:12], "ages"),
        (AGES, 50 + AGES**2 + NOISE, "bound"),
        (AGES, 100 + 40 * np.exp(-0.3 * AGES) + NOISE, "bound"),
        (AGES - 1, 100 + 40 * np.exp(-0.3 * AGES) + NOISE, "shrinking"),
        (AGES, 300 - 250 * np.exp(-0.04 * AGES) + 6 * NOISE, "cv"),
    ],
)
def test_a_curve_that_the_data_do_not_fix_is_refused_and_never_written(age, length, code):
    result = run_fit({"age": age, "length": length})
    assert result.tables["fit_models"]["warnings"][0] == code
    assert "\ngrowth:" not in result.files["table.yaml"]
    assert not result.table.where(used=True)["part"]
    assert says(result, "fit-refused")
    assert (says(result, "fit-refused|--l0")) == (code not in ("too-few", "ages"))


def test_the_warnings_of_growth():
    def codes(age, length, **options):
        result = run_fit({"age": age, "length": length}, **options)
        found = result.tables["fit_models"]["warnings"][0].split()
        assert result.files["table.yaml"].count("- 'growth: ") == len(found)
        return found

    assert codes(AGES, 200 - 150 * np.exp(-0.3 * AGES) + NOISE) == []
    assert codes(AGES[::2], (200 - 150 * np.exp(-0.3 * AGES) + NOISE)[::2]) == ["few"]
    assert codes(AGES + 2, 200 - 150 * np.exp(-0.2 * (AGES + 2)) + NOISE) == ["no-young"]
    assert codes(AGES + 2, 200 - 150 * np.exp(-0.2 * (AGES + 2)) + NOISE, l0=50) == []
    assert codes(AGES, 300 - 250 * np.exp(-0.06 * AGES) + 3.5 * NOISE) == ["imprecise", "no-old"]
    assert "other-curve" in codes(AGES, length_at("logistic", 200.0, 0.6, 70.0, AGES) + NOISE)


def test_an_outlier_is_named_and_kept():
    table = simulated(200)
    table["length"][16] += 120
    result = run_fit(table)
    assert says(result, "length-outliers|4|row 17")
    assert result.table["n"][0] == 200


def test_ogives_and_weights_that_mean_nothing_are_refused():
    assert fit_ogive(AGES, AGES < 5, "age").code == "falling"
    assert fit_ogive(AGES, NOISE > 0, "age").code == "falling"
    assert fit_ogive(AGES, np.arange(40) > 37, "age").code == "too-few"
    assert fit_ogive(AGES, ~np.isin(np.arange(40), [0, 9, 22]), "age").code == "negative"
    assert fit_ogive(AGES, np.isin(np.arange(40), [8, 21, 39]), "age").code == "runaway"
    assert isinstance(fit_weight(50 + AGES, 9 - AGES / 2), Refusal)
