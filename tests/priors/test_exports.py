"""Each export, read back as its target reads it."""

import math
import re

import numpy as np
import pytest
from scipy import stats

from hammer_cli import load
from hammer_cli.analyses.mortality.run import run_mortality
from hammer_cli.analyses.priors.run import run_priors
from tests.support import DATA_POOR, changed, great, refused, says

LIMITS = (0.025, 0.975)


def ss3_penalty(kind, low, high, prior, sd, x):
    """Minus the log density that Stock Synthesis gives a full beta (2) or a lognormal (3)."""
    if kind == 3:
        return (np.log(x) - prior) ** 2 / sd**2 / 2
    assert kind == 2
    e = 1e-4
    total, share = (prior - low) * (high - prior) / sd**2 - 1, (prior - low) / (high - low)
    rising = (1 - total * share) * np.log((x - low + e) / (prior - low + e))
    return rising + (1 - total * (1 - share)) * np.log((high - x + e) / (high - prior + e))


def code(result):
    (text,) = result.exports.values()
    return [line.split("#")[0] for line in text.splitlines() if not line.startswith("#")]


def limits(result, quantity, distribution):
    (row,) = result.table.where(quantity=quantity, distribution=distribution).rows()
    return pytest.approx([row["lcl"], row["ucl"]], rel=1e-3)


def test_the_published_priors_of_the_combined_stock():
    table = run_priors("scalloped-combined", as_published=True).table
    assert table["location"][0] == pytest.approx(0.099, abs=0.006)
    assert table["scale"][0] == pytest.approx(0.435, abs=0.06)
    assert table.where(quantity="inflection")["location"][0] == pytest.approx(0.479, abs=0.01)


def test_fits_are_scipys_maximum_likelihood():
    result = run_priors("scalloped-atl")
    draws, rows = result.draws["scalloped-atl"], list(result.table.rows())
    sd, _, median = stats.lognorm.fit(draws["rmax"][draws["rmax"] > 0], floc=0)
    assert (rows[0]["location"], rows[0]["scale"]) == pytest.approx((median, sd))
    assert rows[0]["left_out"] == (draws["rmax"] <= 0).sum()
    gap = stats.kstest(draws["rmax"], stats.lognorm(sd, 0, median).cdf).statistic
    assert rows[0]["ks"] == pytest.approx(gap, abs=1e-3)
    inside = draws["steepness"][draws["steepness"] > 0.2]
    beta = stats.beta(*stats.beta.fit(inside, floc=0.2, fscale=0.8))
    assert (rows[5]["location"], rows[5]["scale"]) == pytest.approx((beta.mean(), beta.std()))


def test_jabba():
    result = run_priors("scalloped-combined", targets="jabba")
    text = " ".join(code(result))
    pattern = r'"Pella_m".*"lnorm", r.prior = c\((.+), (.+)\),.*BmsyK = (.+), shape.CV = (.+)\)'
    median, sd, inflection, shape_sd = map(float, re.search(pattern, text).groups())
    grid = np.arange(0.1005, 10, 0.001)
    shape = grid[np.abs(grid ** (-1 / (grid - 1)) - inflection).argmin()]
    assert stats.lognorm(sd, 0, median).ppf(LIMITS) == limits(result, "rmax", "lognormal")
    assert stats.lognorm(shape_sd, 0, shape).ppf(LIMITS) == limits(result, "shape", "lognormal")


def spict_priors(result):
    pattern = r"inp\$priors\$(\w+) <- c\(log\((.+)\), (.+), 1\)"
    found = (re.fullmatch(pattern, line).groups() for line in code(result))
    return {name: stats.lognorm(float(sd), 0, float(median)) for name, median, sd in found}


def test_spict_and_both_mappings_of_r():
    result = run_priors("smooth", targets="spict")
    priors = spict_priors(result)
    assert priors["logr"].ppf(LIMITS) == limits(result, "rmax", "lognormal")
    assert priors["logn"].ppf(LIMITS) == limits(result, "shape", "lognormal")
    other = spict_priors(run_priors("smooth", targets="spict", r_mapping="low-biomass"))
    at_low_biomass = other["logr"].median() / (other["logn"].median() - 1)
    assert at_low_biomass == pytest.approx(priors["logr"].median(), rel=1e-3)


def test_ss3_priors():
    result = run_priors("great", targets="ss3", sexes=2)
    female, male, steepness = ([float(word) for word in line.split()] for line in code(result))
    assert female == male
    for fields, fitted in ((female, ("m", "lognormal")), (steepness, ("steepness", "beta"))):
        low, high, start, prior, sd, kind, phase, *rest = fields
        assert (rest, phase > 0, 0 < low < start < high) == ([0] * 7, True, True)
        # Type 3 is a density in ln x.
        x = (np.geomspace if kind == 3 else np.linspace)(low, high, 200_001)
        mass = np.cumsum(np.exp(-ss3_penalty(kind, low, high, prior, sd, x)))
        assert np.interp(LIMITS, mass / mass[-1], x) == limits(result, *fitted)


def test_ss3_fixed_steepness_and_m_at_age():
    result = run_priors("great", targets="ss3", steepness="fixed", nages=42, sexes=2, n=1000)
    kind, female, male, steepness = ([float(w) for w in line.split()] for line in code(result))
    rates = run_mortality("great").table["m"]
    assert (kind, male) == ([3], female)
    assert female == pytest.approx(rates + rates[-1:] * 3, rel=1e-4)
    assert (len(steepness), steepness[5], steepness[6] < 0) == (14, 0, True)
    assert steepness[2] == pytest.approx(0.611273, abs=1e-5)
    with refused("missing-flag|--nages|--sexes"):
        run_priors("great", targets="ss3", m="at-age")


def test_what_a_target_would_misread_is_warned_of_or_refused():
    slow = changed(DATA_POOR, mortality__deterministic="0.147 (0.002)")
    assert says(run_priors(slow, targets="jabba"), "shape-outside-jabba")
    wide = changed(DATA_POOR, mortality__deterministic={"min": 0.01, "max": 0.2})
    assert says(run_priors(wide, targets="ss3"), "beta-peaks-at-bound")
    with refused("prior-has-no-width|0"):
        run_priors(DATA_POOR, targets="spict")
    with refused("most-cannot-grow"):
        run_priors(changed(slow, mortality__deterministic=0.16), targets="ss3", steepness="fixed")


def test_an_export_says_when_many_draws_cannot_grow_and_is_refused_when_most_cannot():
    some, most = (changed(DATA_POOR, mortality__deterministic=f"{m} (0.02)") for m in (0.14, 0.17))
    text = run_priors(some, targets="spict").exports["stock-spict.R"]
    assert "# Warning: The results are optimistic" in text
    with refused("most-cannot-grow"):
        run_priors(most, targets="spict")


def test_a_name_cannot_leave_its_comment():
    name = 'x\nsystem("ls")\r\u2028quit()\x1b'
    result = run_priors(great(name=name), targets="spict", n=1000, seed=7)
    assert all(math.isfinite(prior.mean()) for prior in spict_priors(result).values())
    assert "seed 7" in result.exports["stock-spict.R"]


@pytest.mark.parametrize("target", ["jabba", "spict"])
@pytest.mark.parametrize(
    ("stock", "mapping", "settings", "most"),
    [
        ("great", "rmax", [], 9),
        ("scalloped-atl", "rmax", [], 10),
        ("scalloped-gom", "low-biomass", ["mortality.error=0.31"], 12),
        ("great", "equilibrium", ["mortality.error=0.31", "fecundity.cycle_years=3"], 12),
    ],
)
def test_the_comment_is_short_and_the_warnings_follow_it(target, stock, mapping, settings, most):
    result = run_priors(load(stock, settings), targets=target, r_mapping=mapping, n=1000)
    (text,) = result.exports.values()
    comment, _, warnings = text.partition("# Warning:")
    assert sum(line.startswith("#") for line in comment.splitlines()) <= most
    assert all(setting in comment for setting in settings) and "# Note:" not in warnings
    prose = " ".join(text.replace("#", " ").split())
    for notice in result.log:
        if notice.code in ("no-mortality-error", "harvest-overstated", "cannot-grow-proportion"):
            assert notice.message in prose
        elif notice.code in ("prior-fits-poorly", "normal-fits-better"):
            assert notice.message not in prose
