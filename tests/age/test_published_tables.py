"""Tables 6, 7 and 8 of Cortés (2022), against the reference files."""

import numpy as np
import pytest

from hammer_cli.analyses.deterministic.run import run_deterministic
from hammer_cli.analyses.mortality.run import run_mortality
from hammer_cli.analyses.reproduce.published import published_values
from hammer_cli.analyses.sensitivity.run import run_sensitivity
from hammer_cli.analyses.stochastic.run import run_stochastic
from tests.support import FIVE, says, shared_rows


def test_every_cell_of_table_6():
    table = run_mortality(FIVE, max_age=53).table
    found = {(row["stock"], row["age"]): row["m"] for row in table.rows()}
    for row in shared_rows("reference/table6.csv"):
        assert f"{found[row['stock'], int(row['age'])]:.3f}" == f"{float(row['m']):.3f}", row


def test_table_7():
    table = run_deterministic(FIVE).table
    for row in shared_rows("reference/table7.csv"):
        (rmax,) = table.where(stock=row["stock"], method=row["method"])["rmax"]
        assert rmax == pytest.approx(float(row["spec"]), abs=1e-6), row
        assert rmax == pytest.approx(float(row["published"]), abs=1e-3), row


@pytest.mark.slow
@pytest.mark.parametrize("column", ["spec", "spec_as_published"])
def test_table_8(column):
    result = run_stochastic(FIVE, n=100_000, as_published=column != "spec")
    for row in shared_rows("reference/table8.csv"):
        if not row[column]:  # the published row for M is no interval
            continue
        median = 0.04 if row["quantity"] == "r0" else 0.02
        tolerance = {"median": median, "deterministic": 1e-4}.get(row["statistic"], 0.05)
        (value,) = result.table.where(stock=row["stock"], quantity=row["quantity"])[
            row["statistic"]
        ]
        assert value == pytest.approx(float(row[column]), rel=tolerance), row
    assert says(result, "as-published-stock") == (column != "spec")


@pytest.mark.slow
def test_the_causes_that_reproduce_gives_for_deterministic_values():
    printed = {row.item: float(row.printed) for row in published_values()}
    ages = run_sensitivity(FIVE, n=1).tables["life_table"]
    gulf = ages.where(stock="scalloped-gom")
    r0 = np.dot(gulf["survivorship"][:52], gulf["fecundity"][:52])
    assert r0 == pytest.approx(printed["scalloped-gom r0 deterministic"], abs=5e-4)
    for stock in ("great", "smooth"):
        m = run_mortality(stock, max_age=ages.where(stock=stock)["age"][-1] + 1).table["m"]
        mean = -np.log(np.exp(-np.array(m)).mean())
        assert mean == pytest.approx(printed[f"{stock} m deterministic"], abs=5e-4)
