"""The row `pooled` summarises the draws of the other rows."""

import math

import numpy as np
import pytest
from hypothesis import assume, given

from hammer_cli import InputError, load, run_compare, run_stochastic
from tests.support import CASES, great, refused, stock_documents

STUDIES = CASES / "stocks" / "two-studies.yaml"
FAST = ["growth.linf=230", "growth.k=0.14"]


def limits(row):
    return [row[name] for name in ("median", "lcl", "ucl")]


def test_the_pool_has_the_percentiles_of_all_draws_together():
    draws = [
        run_stochastic(load(STUDIES, settings), n=2000, draws=True).draws["two-studies"]["rmax"]
        for settings in ([], FAST)
    ]
    result = run_compare(STUDIES, quantities="rmax", pool=True, n=2000)
    base, fast, pooled = result.table.rows()
    assert (pooled["stock"], pooled["variant"]) == ("two-studies", "pooled")
    assert limits(pooled) == pytest.approx(np.quantile(np.concatenate(draws), [0.5, 0.025, 0.975]))
    assert [base["median"], fast["median"]] == pytest.approx([0.090, 0.170], abs=0.002)
    assert math.isnan(pooled["deterministic"])
    assert result.tables["compare_wide"]["rmax_median"][-1] == pooled["median"]


@pytest.mark.slow
@given(stock_documents())
def test_pooling_identical_variants_changes_no_median(document):
    try:
        result = run_compare(document | {"variants": {"twin": {"name": "Twin"}}}, pool=True, n=101)
    except InputError:
        assume(False)
    base, pooled = (result.table.where(variant=name)["median"] for name in ("base", "pooled"))
    assert pooled == pytest.approx(base, nan_ok=True)


def test_draws_that_never_rebuild_keep_their_rank_in_the_pool():
    result = run_compare(
        STUDIES, vary="fishery.selectivity=0.1,0.2,1", depletion=0.2, f=0.1, pool=True, n=200
    )
    years = result.table.where(quantity="years")
    assert np.isnan(years["median"][:-1]).sum() == 2
    assert years["median"][-1] >= np.nanmedian(years["median"][:-1]) and math.isnan(
        years["ucl"][-1]
    )


def test_a_quantity_that_one_variant_lacks_has_no_pooled_value():
    stock = great(fishery={"retention": 1, "release_mortality": 0.5})
    result = run_compare(stock, vary="fishery.retention=0,1", pool=True, n=100)
    pooled = {row["quantity"]: row for row in result.table.where(variant="pooled").rows()}
    assert math.isnan(pooled["f_msy"]["median"]) and pooled["f_msy"]["problem"]
    assert pooled["f_crash"]["median"] > 0


def test_several_files_share_one_pool(hammer):
    done = hammer("compare great smooth --pool --quantity rmax --n 1000 --out r --no-figures")
    assert done.out.count("pooled") >= 2
    *_, pooled = hammer("rerun r --format csv").rows
    assert (pooled["stock"], pooled["variant"]) == ("pooled", "pooled")


def test_a_pool_that_would_mislead_is_refused():
    with refused("pool-of-one"):
        run_compare("great", pool=True, n=50)
    with refused("variant-without-results|lifespan.observed=0"):
        run_compare(STUDIES, vary="lifespan.observed=0,30", pool=True, n=50)
    with refused("name-taken"):
        run_compare(great(variants={"pooled": {"lifespan.observed": 30}}), pool=True, n=50)
