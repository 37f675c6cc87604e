"""Species tables against the equations of Pardo et al. (2016), solved by bisection."""

from math import exp, isnan

import pytest

import hammer_cli
from tests.plain import one, pick, root
from tests.support import says

ROW = {"species": "a", "age_maturity": 7.5, "max_age": 24, "litter": 9, "interval": 2}


def run(*rows, **options):
    names = dict.fromkeys(name for row in rows for name in row)
    return hammer_cli.run_batch(
        {name: [row.get(name) for row in rows] for name in names}, **options
    )


def rate(m, births):
    return root(lambda r: exp(7.5 * r) - exp(-m) * exp(6.5 * r) - births, -m)


@pytest.mark.parametrize(
    ("estimator", "given", "m", "survival", "b"),
    [
        ("pardo", {}, 2 / 31.5, exp(-15 / 31.5), 2.25),
        ("hewitt-hoenig", {}, 4.22 / 24, exp(-4.22 / 3.2), 2.25),
        ("jensen-maturity", {}, 0.22, exp(-1.65), 2.25),
        ("pardo", {"m": 0.4}, 0.4, exp(-3), 2.25),
        ("pardo", {"survival_to_maturity": 0.3}, 2 / 31.5, 0.3, 2.25),
        (
            "pardo",
            {"m": 0.2, "litter": None, "alpha_hat": 3},
            0.2,
            exp(-1.5),
            3 * (exp(1.5) - exp(1.3)),
        ),
    ],
)
def test_every_column(estimator, given, m, survival, b):
    result = run(ROW | given, mortality=estimator)
    found = pick(one(result.table, species="a"), "m_used rmax rmax_no_juvenile_mortality")
    assert found == pytest.approx([m, rate(m, survival * b), rate(m, b)])
    details = one(result.tables["batch_details"], species="a")
    found = pick(details, "age_maturity max_age daughters_per_year survival_to_maturity alpha_hat")
    assert found == pytest.approx([7.5, 24, b, survival, survival * b / (1 - exp(-m))])


def test_a_range_gives_the_rates_at_its_own_percentiles():
    ranged = ROW | {"species": "b", "litter": None, "litter_min": 4, "litter_max": 24}
    result, m = run(ROW, ranged, n=40_000), 2 / 31.5
    expected = [rate(m, exp(-7.5 * m) * litter / 4) for litter in (14, 4.5, 23.5)]
    row = one(result.table, species="b")
    assert pick(row, "rmax lcl ucl") == pytest.approx(expected, rel=0.008)
    assert row["rmax_no_juvenile_mortality"] == pytest.approx(rate(m, 3.5), rel=0.008)
    assert isnan(one(result.table, species="a")["lcl"])


def test_draws_that_mature_after_the_maximum_age_are_replaced_and_counted():
    ranged = ROW | {"max_age": None, "max_age_min": 5, "max_age_max": 15}
    result = run(ranged, n=900)  # a quarter are below 7.5; the rest have a median of 11.25
    assert result.table["m_used"][0] == pytest.approx(2 / 18.75, rel=0.025)
    assert result.tables["batch_details"]["max_age"][0] == 10
    assert any(says(result, "species-redrawn", f" {count} of 900") for count in range(180, 271))


def test_the_counts_in_warnings():
    own = [ROW | {"species": name, "m": m} for name, m in (("b", 0.1), ("cc", 0.5), ("d", 0.6))]
    result = run(ROW, *own)
    assert says(result, "species-cannot-grow|2 of 4|cc")
    assert says(result, "own-mortality|3 of 4")
