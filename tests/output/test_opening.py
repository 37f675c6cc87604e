"""A report opens with its answer, and a reader with no hammer can follow the rest."""

import html
import math
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from scipy import stats

import hammer_cli as api
from hammer_cli.age.priors import FittedPrior
from hammer_cli.analyses.fit.figures import Fits
from hammer_cli.output.style import plain_logs
from tests.support import ROOT

TEMPLATES = ROOT / "hammer_cli" / "templates"


def section(name, tag):
    page = Path("out/report.html").read_text(encoding="utf-8")
    found = re.search(rf'class="{name}">(.*?)</{tag}>', page, re.S)
    return html.unescape(found[1]) if found else ""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "table", "column", "form"),
    [
        ("run great --n 200", "stochastic", "median", ".3f"),
        ("msy great smooth --n 200", "msy", "median", ".3f"),
        ("msy silky --n 200", "msy", "median", ".3f"),
        ("rebuild silky --depletion 0.2 --n 200", "rebuild", "median", ".0f"),
        ("compare great smooth --n 200", "compare", "median", ".3f"),
        (f"fit {TEMPLATES}/specimens.csv", "fit", "estimate", ".1f"),
        (f"batch {TEMPLATES}/species.csv", "batch", "rmax", ".3f"),
        ("stage --as-published --n 500", "scenarios", "median", ".3f"),
        (f"trend {TEMPLATES}/trend.yaml --n 500", "trend", "median_change", "+.0f"),
    ],
)
def test_the_opening_has_the_main_number_and_a_figure(hammer, command, table, column, form):
    assert hammer(f"{command} --out out").status == 0
    values = pd.read_csv(f"out/{table}.csv")[column]
    value = {"batch": values.max(), "scenarios": values[1], "trend": values.iloc[-2]}
    assert format(value.get(table, values[0]), form) in section("answer", "p")
    assert "<img" in section("opening", "header")
    assert not re.search(r"`|--\w|line \d", section("warnings", "section"))


@pytest.mark.slow
def test_the_doubling_time_follows_from_rmax(hammer):
    hammer("run silky --n 500 --no-figures --out out")
    years = math.log(2) / pd.read_csv("out/stochastic.csv")["median"][0]
    assert f"double in about {years:.0f} years" in section("answer", "p")


@pytest.mark.parametrize("error", ["additive", "multiplicative"])
def test_the_prediction_band_contains_95_percent_of_simulated_animals(error):
    rng = np.random.default_rng(1)
    age, z = rng.uniform(0, 25, 4000), rng.normal(size=4000)
    mean = 200 - 150 * np.exp(-0.15 * age)
    length = mean + 6 * z if error == "additive" else mean * np.exp(0.05 * z)
    fits = Fits(api.run_fit({"age": age, "length (cm)": length}, error=error))
    (low, high), (lowest, highest) = fits.growth_bands(fits.main, age)
    assert np.mean((lowest < length) & (length < highest)) == pytest.approx(0.95, abs=0.01)
    assert (low + high) / 2 == pytest.approx(mean, rel=0.01)


def test_the_accepted_rates_and_the_intervals_of_elasticities_match_the_draws():
    result = api.run_stage(n=1000, as_published=True)
    (row,) = result.tables["stage_mortality"].where(stage="neonate", rate="f", basis="trend").rows()
    drawn = result.draws["trend"]["f_neonate"]
    assert (row["min"], row["max"]) == (drawn.min(), drawn.max())
    # Every female passes the neonate stage once, so its elasticity is 1/(generation time).
    result = api.run_stage(n=1000)
    draws = result.draws["prior"]
    u = np.exp(-sum(draws[f"{r}_{s}_female"] for r in "mf" for s in ("pregnant", "resting")))
    u /= draws["lambda"] ** 2
    expected = np.quantile(1 / (14 + 2 * u / (1 - u)), [0.025, 0.975])
    (row,) = result.tables["stage_elasticities"].where(stage="neonate", basis="prior").rows()
    assert [row["total_lcl"], row["total_ucl"]] == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("limits", [(101, 190), (110, 450), (0.3, 70), (1e-9, 1e9)])
def test_a_log_axis_always_has_ticks(limits):
    axes = Figure().add_subplot(xscale="log", xlim=limits)
    plain_logs(axes.xaxis)
    assert 3 <= sum(limits[0] <= tick <= limits[1] for tick in axes.get_xticks()) <= 9


@pytest.mark.slow
def test_the_opening_of_rebuild_covers_the_requested_f_and_a_stock_above_its_target(hammer):
    line = "rebuild silky --n 200 --no-figures --out out --depletion"
    hammer(f"{line} 0.2 --f 0.5")
    assert "0.5 a year, the stock does not rebuild" in section("answer", "p")
    hammer(f"{line} 0.9")
    assert "already rebuilt" in section("answer", "p")


def test_the_figure_of_priors_draws_scipys_densities():
    x = np.linspace(-0.1, 0.4, 11)
    laws = {"normal": stats.norm(0.1, 0.3), "lognormal": stats.lognorm(0.3, scale=0.1)}
    for name, law in laws.items():
        assert FittedPrior(name, 0.1, 0.3).density(x) == pytest.approx(law.pdf(x))
