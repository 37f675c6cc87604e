"""The estimators of natural mortality."""

import numpy as np
import pytest

from hammer_cli.analyses.mortality.run import run_mortality
from hammer_cli.core.estimators import ESTIMATORS
from tests.support import DATA_POOR, changed, great, refused, says, shared_rows

COLUMNS = {"tmax": "tmax", "a50": "tmat", "k": "K", "linf": "Linf", "t0": "t0"}
COLUMNS |= {"exponent": "beta", "length": "L", "grams": "W", "age": "age"}
LABELS = {"then_nls": "then-longevity", "jensen_tmat": "jensen-maturity"}
LABELS |= {"frisk_tmat": "frisk-maturity"}
HAMMERHEAD = {"tmax": 35, "a50": 8.1, "k": 0.11, "linf": 323.9, "t0": -2.06, "exponent": 3.028}
HAMMERHEAD |= {"length": 200, "grams": 85_000, "age": 35}


def test_against_other_programs_and_published_values():
    for row in shared_rows("cases/mortality.csv"):
        estimator = ESTIMATORS[LABELS.get(row["estimator"], row["estimator"].replace("_", "-"))]
        found = estimator(**{name: np.array(float(row[COLUMNS[name]])) for name in estimator.needs})
        assert found == pytest.approx(float(row["M"]), abs=float(row["tol"])), row


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("dureuil-survivorship", 0.115102),
        ("pardo", 0.046404),
        ("roff", 0.229555),
        ("lorenzen-1996", 0.114143),
        ("lorenzen-1996-ocean", 0.115759),
        ("lorenzen-2022", 0.228298),
        ("chen-watanabe", 0.162651),
        ("chen-yuan", 0.118730),
    ],
)
def test_against_arithmetic(name, expected):
    estimator = ESTIMATORS[name]
    found = estimator(**{trait: np.array(HAMMERHEAD[trait], float) for trait in estimator.needs})
    assert found == pytest.approx(expected, abs=1e-6)


def test_weight_reaches_the_estimator_in_grams():
    birth = 323.9 * (1 - np.exp(-0.11 * 2.06))
    table = run_mortality("great", estimators="peterson-wroblewski").table
    assert table["m"][0] == pytest.approx(1.92 * (9.275e-3 * birth**3.028) ** -0.25)


@pytest.mark.parametrize(
    ("age", "expected"), [("observed", 0.154), ("linf95", 0.215), ("theoretical", 0.136)]
)
def test_the_file_chooses_the_longevity(age, expected):
    document = great(mortality={"deterministic": "hamel-cope", "longevity": {"hamel-cope": age}})
    assert run_mortality(document).table["m"][0] == pytest.approx(expected, abs=5e-4)


def test_a_negative_m_is_an_error_when_named_and_a_note_in_a_comparison():
    with refused("estimator-fails|age 49"):
        run_mortality("great", estimators="chen-watanabe", max_age=50)
    result = run_mortality("great", all_estimators=True, max_age=50)
    rates = result.table.where(estimator="chen-watanabe")["m"]
    assert rates[48] == pytest.approx(2.78, abs=0.005)
    assert np.isnan(rates[49:]).all()
    assert says(result, "estimator-fails|chen-watanabe")


def test_with_no_growth_curve_dureuil_is_the_adult_rate():
    rates = run_mortality(changed(DATA_POOR, mortality=None)).table["m"]
    assert rates == pytest.approx([np.exp(1.551 - 1.066 * np.log(60))] * 61)


def test_a_gompertz_rate_never_stands_in_for_von_bertalanffy_k():
    document = great(growth={"model": "gompertz", "linf": 300, "k": 0.2, "l0": 65})
    with refused("estimator-lacks-input"):
        run_mortality(document)
    used = run_mortality(changed(document, mortality=None), all_estimators=True).table["estimator"]
    assert not any({"k", "t0"} & set(ESTIMATORS[name].needs) for name in used)
