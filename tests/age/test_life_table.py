"""The life table, for each form of growth, maturity and litter, against closed forms."""

from math import exp, log

import numpy as np
import pytest

import hammer_cli
from tests.plain import SHARK, VARIED, Life, drawn_shark, length, limits, mature, shark
from tests.support import changed

AGES = range(37)


def life_table(stock, n=2):
    return hammer_cli.run_sensitivity(stock, n=n).tables["life_table"]


def test_every_column_at_the_estimates():
    table, life = life_table(SHARK), shark()
    stable = np.array([life.alive[x] * exp(-life.r * x) for x in AGES])
    to_come = [sum(life.net[y] * exp(-life.r * y) for y in AGES[x + 1 :]) for x in AGES]
    expected = {
        "age": list(AGES),
        "length": [length(x) for x in AGES],
        "weight": [5e-6 * length(x) ** 3.1 for x in AGES],
        "mature": [mature(x) for x in AGES],
        "m": life.m,
        "survivorship": life.alive,
        "fecundity": life.births,
        "stable_age": stable / stable.sum(),
        "reproductive_value": to_come / stable,
    }
    for name, values in expected.items():
        assert table[name] == pytest.approx(values), name


def test_the_bands_are_the_percentiles_of_the_draws():
    table = life_table(VARIED, 50)
    rows = list(hammer_cli.run_stochastic(VARIED, n=50, draws=True).draws["stock"].rows())
    lives = [drawn_shark(row) for row in rows]
    for x in (0, 9, 32):
        bands = {
            "length": [length(x, row["linf"], row["k"]) for row in rows],
            "mature": [mature(x, row["a50"]) for row in rows],
            "m": [life.m[x] for life in lives if x in life.ages],
        }
        for name, values in bands.items():
            found = table[f"{name}_lcl"][x], table[f"{name}_ucl"][x]
            assert found == pytest.approx(limits(values)[1:]), name


@pytest.mark.parametrize(("months", "lag"), [(0, 0), (5, 1), (12, 1), (13, 2), (24, 2), (30, 3)])
def test_births_follow_maturity_by_whole_years_of_gestation(months, lag):
    table = life_table(changed(SHARK, maturity={"age": 7}, fecundity__gestation_months=months))
    assert table["mature"] == [0] * 7 + [1] * 30
    assert table["fecundity"] == pytest.approx([0] * (7 + lag) + [2.52] * (30 - lag))


@pytest.mark.parametrize(
    ("maturity", "share"),
    [
        ({"a": -3, "b": 0.4}, lambda x: 1 / (1 + exp(3 - 0.4 * x))),
        ({"a50": 8, "a95": 8.12}, lambda x: mature(x, 8, 8.12)),
        ({"l50": 170, "l95": 215}, lambda x: (x >= 0) / (1 + 19 ** ((170 - length(x)) / 45))),
    ],
)
def test_each_ogive(maturity, share):
    table = life_table(changed(SHARK, maturity=maturity))
    assert table["mature"] == pytest.approx([share(x) for x in AGES])
    assert table["fecundity"] == pytest.approx([0] + [2.52 * share(x - 2) for x in AGES[1:]])


@pytest.mark.parametrize(
    ("key", "intercept", "slope", "size"), [("at_length", -30, 0.2, length), ("at_age", -4, 1, int)]
)
def test_a_litter_line_replaces_the_mean_and_stops_at_zero(key, intercept, slope, size):
    stock = changed(SHARK, **{f"fecundity__{key}": {"intercept": intercept, "slope": slope}})
    births = [max(intercept + slope * size(x), 0) * 0.18 * mature(x - 2) for x in AGES]
    assert life_table(stock)["fecundity"] == pytest.approx(births)
    rmax = hammer_cli.run_deterministic(stock, methods="leslie").table["rmax"]
    assert rmax == pytest.approx([Life(shark().m, births).r])


@pytest.mark.parametrize(
    ("model", "start", "curve"),
    [
        ("von-bertalanffy", {"l0": 50}, lambda x: 250 - 200 * exp(-0.2 * x)),
        ("gompertz", {"l0": 50}, lambda x: 250 * exp(log(0.2) * exp(-0.2 * x))),
        ("gompertz", {"t0": 3}, lambda x: 250 * exp(-exp(-0.2 * (x - 3)))),
        ("logistic", {"l0": 50}, lambda x: 250 / (1 + 4 * exp(-0.2 * x))),
        ("logistic", {"t0": 6}, lambda x: 250 / (1 + exp(-0.2 * (x - 6)))),
    ],
)
def test_each_growth_curve_runs_to_99_percent_of_linf(model, start, curve):
    growth = {"model": model, "linf": 250, "k": 0.2} | start
    table = life_table(changed(SHARK, growth=growth, lifespan=15))
    assert table["length"] == pytest.approx([curve(x) for x in range(99) if curve(x) <= 247.5])
