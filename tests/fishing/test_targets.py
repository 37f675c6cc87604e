"""Each F reaches its target in the life table, or has no number."""

import numpy as np
import pytest

from hammer_cli.analyses.fishing.run import run_fishing
from hammer_cli.analyses.mortality.run import run_mortality
from hammer_cli.analyses.stochastic.run import run_stochastic
from tests.support import DATA_POOR, by, changed, great, says


@pytest.mark.parametrize(("first", "last"), [(0, None), (4, None), (2, 6), (0, 0), (7, 200)])
def test_each_f_put_back_into_the_life_table_reaches_its_target(first, last):
    def fished(f):
        rates = run_mortality("great").table["m"]
        rates = [
            m + f * (first <= x <= (99 if last is None else last)) for x, m in enumerate(rates)
        ]
        table = run_stochastic(great(mortality={"deterministic": rates}), n=1).table
        return by(table, "quantity", "deterministic")

    f_crash, f_mer = run_fishing("great", first_age=first, last_age=last, n=50).table[
        "deterministic"
    ]
    assert fished(f_crash)["rmax"] == pytest.approx(0, abs=1e-10)
    assert fished(f_mer)["r0"] / fished(0)["r0"] == pytest.approx(fished(0)["spr_mer"])


def test_fishing_every_age_takes_f_from_r():
    result, rmax = (
        run_fishing("smooth", n=2000),
        run_stochastic("smooth", n=2000).table["median"][0],
    )
    assert result.table["median"][0] == pytest.approx(rmax)
    curve = result.tables["fishing_curve"]
    assert curve["median"] == pytest.approx([rmax - f for f in curve["f"]])


@pytest.mark.slow
def test_where_no_f_reaches_the_target_there_is_no_number(hammer):
    run = hammer("fishing great --first-age 20 --format csv -v")
    assert (run.rows[0]["median"], run.rows[0]["deterministic"]) == ("", "")
    assert says(run, "f-unbounded")


def test_a_shrinking_stock_can_bear_no_fishing():
    result = run_fishing(changed(DATA_POOR, mortality__deterministic=0.3), n=10)
    assert np.isnan(result.table["median"]).all() and result.table["p_cannot_grow"] == [1, 1]
    assert says(result, "most-cannot-grow")
