"""What holds for every stock and fishery, the fishery's forms, and the cases with no answer."""

import math
from pathlib import Path

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from pytest import approx

from hammer_cli import (
    from_dict,
    run_fishing,
    run_msy,
    run_priors,
    run_rebuild,
    run_stochastic,
)
from hammer_cli.age import equilibrium, projection
from hammer_cli.age.fishery import EVERY_AGE
from hammer_cli.age.monte_carlo import Draws, estimates_of
from hammer_cli.analyses.fisheries import CAVEAT
from tests.plain import one
from tests.support import DATA_POOR, by, changed, great, refused, says, stock_documents

FEW = {"n": 300}
SHARES = st.floats(0.02, 0.98)


@st.composite
def fished_stocks(draw):
    """The point estimates of a stock that can grow, with a fishery of any form."""
    document = draw(stock_documents())
    linf, life = document["growth"]["linf"]["value"], document["lifespan"]["observed"]

    def share():
        size, age = draw(SHARES) * linf, draw(SHARES) * life
        forms = [
            draw(SHARES),
            {"l50": size, "l95": 1.3 * size},
            {"a50": age, "a95": age + 2},
            {"min_length": size},
            {"first_age": int(age / 2), "last_age": int(age)},
            [draw(SHARES) for _ in range(4)],
        ]
        return draw(st.sampled_from(forms))

    document["fishery"] = {"selectivity": share(), "retention": share()}
    document["fishery"]["release_mortality"] = draw(SHARES)
    document["lifespan"]["plus_group"] = draw(st.booleans())
    document["mortality"] = {"deterministic": draw(st.floats(1.5, 5)) / life}
    draws = estimates_of(from_dict(document))
    assume(draws.table.r0[0] > 1.05)
    return draws


def depleted(draws, depletion, from_every_age=False):
    draws = Draws(draws.stock, {**draws.values, "depletion": np.array([depletion])})
    return projection.starting_point(draws, draws.stock.fishery, 0.99, from_every_age, False)


@pytest.mark.slow
@given(fished_stocks())
def test_with_every_age_caught_f_crash_is_rmax(draws):
    assert equilibrium.f_leaving(equilibrium.fished(draws, EVERY_AGE), 1.0) == approx(draws.r)


@pytest.mark.slow
@given(fished_stocks(), SHARES)
def test_with_f_unchanged_a_stock_stays_where_it_starts(draws, depletion):
    state, *_, out_of_reach = depleted(draws, depletion)
    assume(not out_of_reach[0])
    f = equilibrium.f_leaving(state.stock, 1 + depletion * (state.stock.r0 - 1))
    assert projection.path(state, f, 60) == approx(depletion, rel=1e-7)


@pytest.mark.slow
@given(fished_stocks())
def test_a_very_rare_stock_grows_at_rmax(draws):
    path = projection.path(depleted(draws, 1e-40, from_every_age=True).state, 0.0, 8)[:, 0]
    assert np.diff(np.log(path)) == approx(draws.r[0], rel=1e-6)


@pytest.mark.slow
@given(fished_stocks(), SHARES)
def test_unfished_a_stock_rises_steadily_to_1(draws, depletion):
    path = projection.path(depleted(draws, depletion, True).state, 0.0, 8000)[:, 0]
    assert (np.diff(path) > -1e-13).all() and path[-1] == approx(1, abs=1e-3)
    # A fishery on some ages leaves gaps among them, which echo for a while.
    path = projection.path(depleted(draws, depletion).state, 0.0, 100)[:, 0]
    assert path.min() >= depletion * (1 - 1e-7) and path.max() <= 1 + 1e-12


@pytest.mark.slow
@given(fished_stocks())
def test_the_depletion_at_maximum_excess_recruitment(draws):
    stock, root = equilibrium.fished(draws, draws.stock.fishery), np.sqrt(draws.table.r0)
    f = equilibrium.f_leaving(stock, root)
    assume(np.isfinite(f[0]))
    assert equilibrium.yield_and_depletion(stock, f)[1] == approx((root - 1) / (root**2 - 1))


@pytest.mark.slow
@given(fished_stocks(), st.floats(0.01, 0.3))
def test_release_mortality_at_its_extremes(draws, f):
    def under(retention, d):
        fishery = draws.stock.fishery._replace(retention=retention)
        dying = Draws(draws.stock, {**draws.values, "release_mortality": np.array([d])})
        return equilibrium.yield_and_depletion(equilibrium.fished(dying, fishery), f)

    every = EVERY_AGE.retention
    half, ban = every._replace(shares=(0.5,)), every._replace(shares=(0.0,))
    assert under(half, 1.0) == approx(np.array(under(every, 1.0)) * [[0.5], [1]])
    assert under(ban, 0.0) == approx(np.array([[0], [1]]))


@pytest.mark.slow
@given(fished_stocks())
def test_no_f_yields_more_than_f_msy(draws):
    stock = equilibrium.fished(draws, draws.stock.fishery)
    f = equilibrium.msy_points(stock)["f_msy"]
    many = stock._replace(recruitment=stock.recruitment.take(np.zeros(2000, int)))
    most = equilibrium.yield_and_depletion(many, np.geomspace(1e-4, 5, 2000))[0].max()
    found = equilibrium.yield_and_depletion(stock, np.minimum(np.nan_to_num(f), 5))[0]
    assert found[0] >= most * (1 - 1e-9)


def points(document, **options):
    return run_msy(document, **FEW, **options).table["median"]


def test_equivalent_forms_of_a_fishery_agree():
    slot = points(great(fishery={"selectivity": {"first_age": 2, "last_age": 4}}))
    assert points(great(fishery={"selectivity": [0, 0, 1, 1, "100%", 0]})) == approx(slot)
    replaced = great(fishery={"selectivity": 0.3})
    assert points(replaced, first_age=2, last_age=4) == approx(slot)
    assert says(run_msy(replaced, first_age=2, **FEW), "selectivity-replaced")
    assert points(great(fishery={})) == points(great())
    assert run_fishing(replaced, first_age=2, **FEW).table["median"] == approx(
        run_fishing(great(), first_age=2, **FEW).table["median"]
    )
    total = {"selectivity": {"l50": 155, "l95": 205, "length": "tl"}}
    line = {"to": "tl", "from": "fl", "intercept": 5, "slope": 1.25}
    assert points(great(fishery=total, growth__length="fl", conversions=[line])) == approx(
        points(great(fishery={"selectivity": {"l50": 120, "l95": 160}}))
    )


def test_a_fishery_changes_no_draw_of_the_life_history():
    fishery = {"retention": 0, "release_mortality": "0.9 (0.2)"}
    result = run_stochastic(great(fishery=fishery), draws=True, **FEW)
    assert result.table == run_stochastic(great(), **FEW).table
    assert result.draws["stock"]["release_mortality"].max() <= 1
    assert says(result, "proportion-truncated|31%")


@pytest.mark.parametrize(
    ("fishery", "message"),
    [
        ({"retention": 0}, "missing-key|release_mortality"),
        ({"retention": 0, "release_mortality": 60}, "percentage|0.6"),
        ({"selectivity": {"l50": 120}}, "unknown-form"),
        ({"selectivity": {"a50": 5, "a95": 5}}, "inconsistent-value|50"),
        ({"selectivity": {"first_age": 5, "last_age": 4}}, "inconsistent-value|first_age"),
        ({"selectivity": {"first_age": 5, "max_length": 200}}, "unknown-form"),
        ({"selectivity": [0, 1.5]}, "out-of-range|selectivity.1"),
    ],
)
def test_a_fishery_that_makes_no_sense_is_an_error(fishery, message):
    with refused(message):
        from_dict(great(fishery=fishery))


def test_lengths_need_a_curve_and_the_right_unit():
    with refused("needs-growth"):
        from_dict(changed(DATA_POOR, fishery={"selectivity": {"min_length": 90}}))
    for size, words in ((1800, "fishery-takes-none"), (1.8, "fishery-takes-all")):
        stock = from_dict(great(fishery={"selectivity": {"min_length": size}}))
        assert says(stock, words)
    assert says(run_msy(DATA_POOR, **FEW), "yield-unit|numbers")
    assert says(run_msy(great(weight=None, mortality=None), **FEW), "yield-unit|length cubed")


@pytest.mark.parametrize(
    ("document", "cause", "has_crash"),
    [
        (great(fishery={"retention": 0, "release_mortality": 0.5}), "no yield", True),
        (great(fishery={"selectivity": {"first_age": 30}}), "F = 5", False),
    ],
)
def test_where_there_is_no_msy_a_statement_stands_for_it(document, cause, has_crash):
    result = run_msy(document, **FEW)
    assert says(result, "no-msy", cause)
    for column in ("median", "lcl", "ucl", "deterministic"):
        assert np.isnan(result.table[column][:-1]).all()
    assert (result.table["median"][-1] > 0) == has_crash
    with refused(f"no-msy|{cause}"):
        run_priors(document, r_mapping="equilibrium", targets="jabba", **FEW)


def test_a_stock_that_cannot_grow_has_no_recovery():
    result = run_rebuild(changed(DATA_POOR, mortality__deterministic=0.4), depletion=0.9, **FEW)
    assert says(result, "most-cannot-grow") and np.isnan(result.table["median"]).all()
    assert not result.tables["rebuild_by_year"]["year"]


def test_a_harmless_fishery_borrows_its_start_and_target_and_has_no_highest_f():
    ban = great(fishery={"retention": 0, "release_mortality": 0})
    result, usual = (run_rebuild(stock, depletion=0.15, **FEW) for stock in (ban, great()))
    assert result.table["median"][:3] == usual.table["median"][:1] * 3
    assert math.isnan(result.table["median"][-1]) and says(result, "f-rebuild-unbounded")
    assert says(result, "msy-substituted|300 of 300") and says(result, "start-substituted")


def test_a_stock_above_its_target_takes_no_time_but_can_fall_below_it():
    result = run_rebuild("great", depletion=0.8, f=0.2, **FEW)
    assert result.table["median"][:2] == [0, 0] and says(result, "nothing-to-rebuild")
    chances = result.tables["rebuild_by_year"].where(scenario="F = 0.2")["p_rebuilt"]
    assert chances[0] > 0.99 and chances[-1] == 0


def test_too_short_a_time_or_too_high_an_f():
    result = run_rebuild("great", depletion=0.05, f=0.5, within=2, **FEW)
    found = by(result.table, "quantity", "median")
    assert np.isnan([found["years"], found["f_rebuild"]]).all()
    assert says(result, "no-f-rebuild|70%") and says(result, "draws-rebuild-slowly")


@pytest.mark.parametrize("depletion", ["15% (2%)", {"value": 0.15, "log_sd": 0.13}])
def test_the_depletion_may_be_uncertain(depletion):
    basis = run_rebuild("great", depletion=depletion, n=2000).tables["rebuild_basis"]
    row = one(basis, quantity="depletion")
    assert [row["median"], row["lcl"], row["ucl"]] == approx([0.15, 0.113, 0.191], abs=0.006)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--depletion 15", "percentage|0.15"),
        ("--depletion 0", "out-of-range|0"),
        ("--depletion -0.1", "out-of-range|0"),
        ("--depletion nan", "not-a-number|--depletion"),
        ("", "missing-flag|--depletion"),
        ("--depletion 0.1 --target 40", "percentage|0.4"),
        ("--depletion 0.1 --target 1", "out-of-range|1"),
        ("--depletion 0.1 --within 2050", "calendar-year"),
        ("--depletion 0.1 --f -1", "out-of-range|--f"),
    ],
)
def test_bad_flags(hammer, flags, message):
    run = hammer(f"rebuild great {flags}")
    assert run.status == 2 and says(run, message)


@pytest.mark.slow
def test_run_adds_each_only_where_it_is_asked_for_and_rerun_repeats_it(hammer):
    Path("a.yaml").write_text(str(great(fishery={"selectivity": {"first_age": 1}})))
    hammer("run great --n 200 --no-figures --out plain")
    assert not list(Path("plain").glob("msy*")) + list(Path("plain").glob("rebuild*"))
    assert hammer("run great a.yaml --n 200 --depletion 0.2 --no-figures --out r").status == 0
    assert "great" not in Path("r/msy.csv").read_text()
    assert "great" in Path("r/rebuild.csv").read_text()
    report = Path("r/report.html").read_text()
    assert "--r-mapping" in report and report.count(CAVEAT.message) == 1
    assert hammer("rerun r --no-figures --out s").status == 0
    for table in Path("r").glob("*.csv"):
        assert table.read_text() == Path("s", table.name).read_text()


@pytest.mark.slow
@pytest.mark.parametrize("command", ["msy", "rebuild --depletion 0.15"])
def test_each_draws_its_figure_even_for_a_ban(hammer, command):
    ban = "--set fishery.retention=0 --set fishery.release_mortality=0.5"
    assert hammer(f"{command} great {ban} --n 200 --out r").status == 0
    assert [path.stem for path in Path("r/figures").iterdir()] == [f"great-{command.split()[0]}"]


@pytest.mark.slow
def test_check_shows_the_ages_that_a_fishery_takes(hammer):
    fishery = {"selectivity": [0, 0.1, 0.8, 0.5, 0.2], "retention": 0, "release_mortality": 0.3}
    Path("a.yaml").write_text(str(great(fishery=fishery)))
    shown = hammer("check a.yaml --format csv").out
    assert 'selectivity,0.8,"at its highest; half of that or more from age 2 to 3' in shown
    assert "retention,0.0," in shown and "release_mortality,0.3," in shown


def test_a_last_age_that_reaches_a_plus_group_fishes_all_of_it():
    stock = changed(DATA_POOR, lifespan={"observed": "30 (3)", "plus_group": True})
    bounded, open_ended = (run_fishing(stock, last_age=age, **FEW).table for age in (30, None))
    assert bounded["ucl"] == open_ended["ucl"]


@pytest.mark.parametrize("l0", [42, 55, 61.3, 70])
def test_a_slot_that_ends_at_the_length_at_birth_includes_newborns(l0):
    def under(**slot):
        growth = {"linf": 323.9, "k": 0.11, "l0": l0}
        return points(great(growth=growth, fishery={"selectivity": slot}))

    assert under(min_length=l0) == approx(under(first_age=0))
    assert under(max_length=l0) == approx(under(last_age=0))


def mixed():
    """About one draw in eight cannot grow, and nor can the point estimates."""
    return changed(DATA_POOR, mortality__deterministic={"min": 0.08, "mode": 0.16, "max": 0.16})


def test_point_estimates_that_cannot_grow_have_no_depletion_by_year():
    paths = run_rebuild(mixed(), depletion=0.2, **FEW).tables["rebuild_by_year"]
    row = one(paths, scenario="no fishing", year=1)
    assert 0.2 < row["lcl"] < row["median"] < row["ucl"] < 0.25
    assert math.isnan(row["deterministic"])


def test_rates_that_differ_only_in_a_late_digit_keep_their_own_results():
    paths = run_rebuild("great", depletion=0.2, f=[0.03, 0.03000001], **FEW).tables[
        "rebuild_by_year"
    ]
    assert one(paths, scenario="F = 0.03000001", year=0)["f"] == 0.03000001
    assert one(paths, scenario="F = 0.03", year=0)["f"] == 0.03


@pytest.mark.parametrize("analysis", [run_msy, run_fishing, run_priors])
def test_these_analyses_give_the_results_of_the_draws_that_can_grow(analysis):
    stated = analysis(changed(mixed(), mortality__viable=True), n=2000)
    unstated = analysis(mixed(), n=2000)
    np.testing.assert_equal(dict(unstated.table), dict(stated.table))
    assert 0.1 < unstated.table["p_cannot_grow"][0] < 0.25
    assert says(unstated, "draws-conditioned") and not says(stated, "draws-conditioned")


def test_what_holds_only_at_the_point_estimates_is_said_of_them():
    harmless = {"min": 0, "mode": 0, "max": 1}
    stock = great(fishery={"retention": 0, "release_mortality": harmless})
    assert says(run_msy(stock, **FEW), "f-crash-unbounded")
    result = run_rebuild(stock, depletion=0.15, **FEW)
    assert result.table["median"][-1] > 0 and math.isnan(result.table["deterministic"][-1])
    assert says(result, "estimates-without-f-rebuild|F = 5")
    assert says(result, "estimates-substituted")


def test_there_is_nothing_to_rebuild_also_where_no_f_is_too_high():
    result = run_rebuild("great", depletion=0.8, first_age=30, **FEW)
    assert says(result, "nothing-to-rebuild") and says(result, "f-rebuild-unbounded")


@pytest.mark.slow
def test_the_small_rates_of_a_long_life_keep_two_digits(hammer):
    stock = changed(
        DATA_POOR, maturity={"age": 150}, lifespan={"observed": 400}, mortality__deterministic=0.026
    )
    Path("a.yaml").write_text(str(stock))
    f_msy = run_msy(stock, n=1).table["median"][0]
    highest = run_rebuild(stock, depletion=0.45, n=1).table["median"][-1]
    assert 1e-4 < f_msy < 1e-3 and 1e-4 < highest < 1e-3
    assert f"{f_msy:.5f}" in hammer("msy a.yaml --n 1").out
    assert f"{highest:.5f}" in hammer("rebuild a.yaml --n 1 --depletion 0.45").out
    assert "0.0040" in hammer("rebuild great --n 1 --depletion 0.004").out
