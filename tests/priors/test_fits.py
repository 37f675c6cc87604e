"""Fitted priors against scipy's fits, and each number and label in the exported text."""

import math
import re

import numpy as np
import pytest
from scipy import stats

import hammer_cli
from tests.plain import SHARK, VARIED, dureuil, limits, one, pick, shark
from tests.support import changed, says

N = 900
# About one draw in ten cannot grow.
STOCK = changed(VARIED, mortality={"deterministic": "0.15 (0.035)"})


def export(target, stock=STOCK, **options):
    (text,) = hammer_cli.run_priors(stock, n=N, targets=target, **options).exports.values()
    return text


def prose(text):
    return " ".join(text.replace("#", " ").split())


def numbers(pattern, text):
    found = re.search(re.escape(pattern).replace("@", r"(-?[\d.]+(?:e-?\d+)?)"), prose(text))
    return [float(value) for value in found.groups()]


def line(text, label):
    (found,) = (row for row in text.splitlines() if label in row and not row.startswith("#"))
    return [float(value) for value in found.split("#")[0].split()]


def lognormal(values):
    """Fit by maximum likelihood, or by moments where that fit's upper limit is far too high."""
    values = values[values > 0]
    logs, spread = np.log(values), math.sqrt(math.log(1 + values.var() / values.mean() ** 2))
    fits = [
        (math.exp(logs.mean()), logs.std()),
        (values.mean() * math.exp(-(spread**2) / 2), spread),
    ]
    ratios = [median * math.exp(1.96 * sd) / np.quantile(values, 0.975) for median, sd in fits]
    return fits[bool(ratios[0] > 1.4 and abs(ratios[1] - 1) < ratios[0] - 1)]


def beta(values):
    return stats.beta(*stats.beta.fit(values[values > 0.2], floc=0.2, fscale=0.8))


@pytest.fixture(scope="module")
def draws():
    return hammer_cli.run_stochastic(changed(STOCK, mortality__viable=True), n=N, draws=True).draws[
        "stock"
    ]


@pytest.fixture(scope="module")
def result():
    return hammer_cli.run_priors(STOCK, n=N)


@pytest.mark.parametrize(
    ("quantity", "distribution"),
    [
        ("rmax", "lognormal"),
        ("rmax", "normal"),
        ("inflection", "normal"),
        ("shape", "lognormal"),
        ("m", "lognormal"),
        ("steepness", "beta"),
    ],
)
def test_each_fit(result, draws, quantity, distribution):
    values = draws[quantity][~np.isnan(draws[quantity])]
    if distribution == "lognormal":
        location, scale = lognormal(values)
        law = stats.lognorm(scale, scale=location)
    else:
        law = beta(values) if distribution == "beta" else stats.norm(*stats.norm.fit(values))
        location, scale = law.mean(), law.std()
    row = one(result.table, quantity=quantity, distribution=distribution)
    expected = [location, scale, *law.interval(0.95), *limits(values)[1:]]
    found = pick(row, "location scale lcl ucl draws_lcl draws_ucl")
    assert found == pytest.approx(expected, rel=1e-5)
    assert row["ks"] == pytest.approx(stats.kstest(values, law.cdf).statistic, abs=0.002)
    left_out = N - np.sum(values > law.support()[0])
    assert row["left_out"] == left_out
    assert says(
        result,
        "shape-undefined" if quantity == "shape" else "prior-omits-draws",
        f"{distribution} prior for {quantity}",
        f"{left_out / N:.1%}",
    ) == (left_out > 22)
    # A normal distribution is nearer to these draws of rmax, which reach zero.
    assert row["best"] == ((quantity, distribution) != ("rmax", "lognormal"))


def test_jabba(draws):
    text, (shape, spread) = export("jabba"), lognormal(draws["shape"])
    r = lognormal(draws["rmax"])
    assert numbers("r.prior = c(@, @)", text) == pytest.approx(r, rel=1e-4)
    expected = shape ** (-1 / (shape - 1)), spread
    assert numbers("BmsyK = @, shape.CV = @)", text) == pytest.approx(expected, rel=1e-4)
    law, rmax = stats.lognorm(r[1], scale=r[0]), draws["rmax"]
    tails = [*law.interval(0.95), *limits(rmax)[1:]]
    stated = numbers("interval of r is @ to @ (draws: @ to @)", text)
    assert stated == pytest.approx(tails, rel=0.01)
    harvest = hammer_cli.run_msy(STOCK, n=1024).table.where(quantity="harvest_msy")["median"]
    stated = numbers("MSY of @ (r/n). The life table gives a median of about @,", text)
    assert stated == pytest.approx([r[0] / shape, *harvest], rel=0.01)
    assert "r = rmax," in prose(text)
    assert "A normal distribution fits" not in prose(text)


@pytest.mark.parametrize("mapping", ["rmax", "low-biomass"])
def test_spict(draws, mapping):
    text, shape = export("spict", r_mapping=mapping), lognormal(draws["shape"])
    median, spread = lognormal(draws["rmax"])
    median *= 1 if mapping == "rmax" else shape[0] - 1
    assert numbers("logr <- c(log(@), @, 1)", text) == pytest.approx([median, spread], rel=1e-4)
    assert numbers("logn <- c(log(@), @, 1)", text) == pytest.approx(shape, rel=1e-4)
    assert ("r = rmax (n - 1)" in prose(text)) == (mapping == "low-biomass")


def test_stock_synthesis_priors(draws):
    text, law = export("ss3", sexes=2), beta(draws["steepness"])
    expected = [0.2, 1, law.mean(), law.mean(), law.std(), 2, 4] + [0] * 7
    assert line(text, "SR_BH_steep") == pytest.approx(expected, rel=1e-4)
    assert numbers("95% from @ to @. ", text) == pytest.approx(law.interval(0.95), abs=6e-4)
    assert numbers("@ below 0.2", text) == [np.sum(draws["steepness"] <= 0.2)]
    median, spread = lognormal(draws["m"])
    reach = max(4, math.exp(5 * spread))
    for sex in ("Fem", "Mal"):
        low, high, *rest = line(text, f"NatM_uniform_{sex}_GP_1")
        assert rest == pytest.approx([median, math.log(median), spread, 3, 3] + [0] * 7, rel=1e-4)
        assert (low, high) == pytest.approx((median / reach, median * reach), rel=0.05)


@pytest.mark.parametrize(("alpha", "label"), [("r0", "R0"), ("r0-s0", "R0 S0")])
def test_fixed_steepness_names_its_convention(alpha, label):
    text = export("ss3", changed(VARIED, steepness__alpha=alpha), steepness="fixed")
    h = shark().quantities(alpha)["steepness"]
    assert line(text, "SR_BH_steep") == pytest.approx([0.2, 1, h, h, 0, 0, -4] + [0] * 7, rel=1e-4)
    assert f"with a = {label}." in prose(text)


def test_an_m_that_does_not_vary_is_fixed():
    text = export("ss3", changed(SHARK, mortality__deterministic=0.12))
    assert line(text, "NatM_uniform_Fem") == [0.03, 0.48, 0.12, 0.12, 0, 0, -3] + [0] * 7


@pytest.mark.parametrize("nages", [5, 40])
def test_m_at_age(nages):
    text = export("ss3", VARIED, nages=nages, sexes=2)
    expected = [dureuil(min(x, 36)) for x in range(nages + 1)]
    assert line(text, "# females") == pytest.approx(expected, rel=1e-4)
    assert line(text, "# males") == pytest.approx(expected, rel=1e-4)
    assert line(text, "natM_type") == [3]
    assert f"Nages = {nages}" in prose(text)
    assert ("37 to 40" if nages == 40 else "age 5") in prose(text)


def test_the_shapes_of_a_beta_that_peaks_at_a_bound():
    stock = changed(
        VARIED, fecundity__litter=60, mortality={"deterministic": {"min": 0.01, "max": 0.35}}
    )
    draws = hammer_cli.run_stochastic(
        changed(stock, mortality__viable=True), n=N, draws=True
    ).draws["stock"]
    shapes = beta(draws["steepness"]).args[:2]
    assert numbers("a = @ and b = @. ", export("ss3", stock)) == pytest.approx(shapes, abs=0.006)


def test_an_inflection_point_beyond_jabbas_grid_is_given_in_a_warning():
    stock = changed(SHARK, mortality={"deterministic": {"min": 0.205, "max": 0.209}})
    result = hammer_cli.run_priors(stock, n=N, targets="jabba")
    shape = lognormal(result.draws["stock"]["shape"])[0]
    assert says(result, "shape-outside-jabba", f"{shape ** (-1 / (shape - 1)):.3f}", "0.774")
