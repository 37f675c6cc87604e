"""The count of draws that cannot grow, and the remedies that hammer offers."""

import json
import math
import re
from pathlib import Path

import pytest
from pytest import approx

from hammer_cli import run_stochastic
from tests.plain import one
from tests.support import codes, text_of

SHORT_LIVED = {
    "maturity": {"age": 12},
    "fecundity": {"litter": 8, "cycle_years": 2, "gestation_months": 0},
    "lifespan": {"observed": 22},
}


@pytest.mark.slow
def test_each_offered_remedy_works_with_the_settings_of_the_user(hammer):
    # With this estimator the stock cannot grow, whichever method the command names.
    Path("s.yaml").write_text(json.dumps(SHORT_LIVED))
    command = "fishing s.yaml --n 300 --format csv --set mortality.stochastic=[then-longevity]"
    remedies = re.findall(r"`(--set [^`]+)`", text_of(hammer(command), "most-cannot-grow"))
    assert remedies
    for remedy in remedies:
        run = hammer(f"{command} {remedy}")
        assert "most-cannot-grow" not in codes(run), remedy
        assert float(run.rows[0]["p_cannot_grow"]) < 0.5


def test_draws_without_pups_count_among_the_draws_that_cannot_grow():
    stock = {
        "maturity": {"age": {"min": 10, "max": 24}},
        "fecundity": {"litter": 8, "cycle_years": 2, "gestation_months": 0},
        "lifespan": {"observed": 20, "theoretical": 20},
        "mortality": {"deterministic": 0.1},
    }
    result = run_stochastic(stock, n=500, draws=True)
    (draws,) = result.draws.values()
    # An age at maturity between two birthdays is shared between the two birthdays.
    r0 = [
        sum(2 * math.exp(-0.1 * age) * min(max(age + 1 - maturity, 0), 1) for age in range(21))
        for maturity in draws["maturity_age"]
    ]
    without_pups, too_few_pups = r0.count(0), sum(0 < each <= 1 for each in r0)
    assert without_pups > 50 and too_few_pups > 50
    row = one(result.table, quantity="rmax")
    assert row["p_cannot_grow"] == approx((without_pups + too_few_pups) / 500)
