"""The fished ages and the rebuilding deadline keep their meaning in every analysis."""

import math

import numpy as np
import pytest
from pytest import approx

from hammer_cli import (
    from_dict,
    run_fishing,
    run_msy,
    run_priors,
    run_rebuild,
)
from hammer_cli.age.equilibrium import fished, msy_points
from hammer_cli.age.monte_carlo import Draws, estimates_of
from tests.plain import SHARK, VARIED, one, pick
from tests.support import changed, great


@pytest.mark.parametrize("analyse", [run_fishing, run_msy])
def test_a_last_age_alone_fishes_from_birth(analyse):
    def medians(selectivity, **ages):
        stock = changed(SHARK, fishery={"selectivity": selectivity})
        return analyse(stock, n=20, **ages).table["median"]

    assert medians(1, last_age=12) == approx(medians([1] * 13 + [0]))
    assert medians(1, last_age=12) != approx(medians([0] + [1] * 12 + [0]))
    assert analyse(SHARK, n=20, last_age=12).table["median"] == approx(medians([1] * 13 + [0]))


def test_the_equilibrium_prior_uses_the_ages_that_are_fished():
    def r_of_prior(**ages):
        table = run_priors(VARIED, n=200, r_mapping="equilibrium", **ages).table
        return pick(one(table, quantity="r_msy"), "draws_lcl draws_ucl")

    for ages in ({"first_age": 4}, {"last_age": 20}):
        at_msy = pick(one(run_msy(VARIED, n=200, **ages).table, quantity="r_msy"), "lcl ucl")
        assert r_of_prior(**ages) == approx(at_msy) != approx(r_of_prior())


def test_the_ages_past_a_draws_plus_group_stay_in_that_group():
    """A short-lived draw in a long table must equal a stock whose table ends at that age."""

    def stock(theoretical):
        lifespan = {"observed": 14, "theoretical": theoretical, "plus_group": True}
        fishery = {"selectivity": {"l50": 190, "l95": 230}}
        return from_dict(
            changed(SHARK, lifespan=lifespan, fishery=fishery, mortality={"deterministic": 0.12})
        )

    long, short = stock(30), stock(14)
    draw = Draws(long, long.estimates() | {"lifespan": np.array([14.5])})
    assert len(draw.table.age) == 31
    expected = msy_points(fished(estimates_of(short), short.fishery))
    for name, value in msy_points(fished(draw, long.fishery)).items():
        assert value == approx(expected[name], rel=1e-6), name


def test_the_deterministic_f_rebuild_is_judged_at_the_deterministic_deadline():
    def row(quantity, **options):
        return one(run_rebuild(great(), depletion=0.1, n=200, **options).table, quantity=quantity)

    own, of_draws = (math.floor(row("horizon")[name]) for name in ("deterministic", "median"))
    highest = row("f_rebuild")["deterministic"]
    assert highest == approx(row("f_rebuild", within=own)["deterministic"])
    assert highest != approx(row("f_rebuild", within=of_draws)["deterministic"], rel=1e-3)
