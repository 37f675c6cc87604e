"""Every estimator of M against its published formula."""

from math import exp, log

import pytest

import hammer_cli
from tests.plain import SHARK, TMAX, dureuil, length, one
from tests.support import changed, says

K, LINF, T0, A50, D = 0.12, 250, -2.2, 8.3, 3.1
AGE_95 = T0 + log(20) / K


def grams(age):
    return 1000 * 5e-6 * length(age) ** D


def chen_watanabe(age):
    change = T0 - log(1 - exp(K * T0)) / K
    if age <= change:
        return K / (1 - exp(-K * (age - T0)))
    q, d = exp(-K * (change - T0)), age - change
    return K / (1 - q + q * K * d - q * K**2 * d**2 / 2)


FORMULAS = {
    "dureuil": dureuil,
    "dureuil-regression": exp(1.583) / TMAX**1.087,
    "dureuil-survivorship": log(1 / 0.0178) / TMAX,
    "dureuil-froese": log(1 / 0.015) / TMAX,
    "hamel-cope": 5.4 / TMAX,
    "hewitt-hoenig": 4.22 / TMAX,
    "hoenig-all": exp(1.44) / TMAX**0.982,
    "hoenig-cetacean": exp(0.941) / TMAX**0.873,
    "hoenig-fish": exp(1.46) / TMAX**1.01,
    "chen-yuan": exp(1.46) / AGE_95**1.01,
    "then-longevity": 4.899 / TMAX**0.916,
    "then-inverse": 5.109 / TMAX,
    "then-loglinear": exp(1.717) / TMAX**1.01,
    "jensen-k": 0.18,
    "hamel-cope-k": 0.186,
    "then-growth": 4.118 * K**0.73 / LINF**0.33,
    "frisk-k": 0.436 * K**0.42,
    "frisk-k-log": K**0.42 / exp(0.83),
    "jensen-maturity": 1.65 / A50,
    "frisk-maturity": 1 / 5.522,
    "hisano": 1.65 / 10.5,
    "rikhter-efanov": 1.521 / A50**0.72 - 0.155,
    "pardo": 2 / (A50 + TMAX),
    "roff": 3 * K / (exp(K * A50) - 1),
    "alverson-carney": 3 * K / (exp(0.38 * K * TMAX) - 1),
    "zhang-megrey-pelagic": D * K / (exp(K * (0.302 * TMAX - T0)) - 1),
    "zhang-megrey-demersal": D * K / (exp(K * (0.44 * TMAX - T0)) - 1),
    "peterson-wroblewski": lambda x: 1.92 / grams(x) ** 0.25,
    "lorenzen-1996": lambda x: 3 / grams(x) ** 0.288,
    "lorenzen-1996-ocean": lambda x: 3.69 / grams(x) ** 0.305,
    "lorenzen-2022": lambda x: exp(0.28) * (LINF / length(x)) ** 1.3 * K**1.08,
    "charnov": lambda x: K * (LINF / length(x)) ** 1.5,
    "gislason": lambda x: exp(0.55) * K * LINF**1.44 / length(x) ** 1.61,
    "chen-watanabe": chen_watanabe,
}


@pytest.fixture(scope="module")
def compared():
    return hammer_cli.run_mortality(SHARK, all_estimators=True).table


@pytest.mark.parametrize("name", FORMULAS)
def test_an_estimator_gives_its_formula_at_every_age(compared, name):
    formula, found = FORMULAS[name], compared.where(estimator=name)
    expected = [formula(x) if callable(formula) else formula for x in range(37)]
    assert found["age"] == list(range(37))
    assert found["m"] == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize(
    ("choice", "age"),
    [("drawn", TMAX), ("observed", 28), ("theoretical", TMAX), ("linf95", AGE_95)],
)
def test_each_choice_of_longevity(choice, age):
    stock = changed(SHARK, mortality={"longevity": {"hamel-cope": choice}})
    table = hammer_cli.run_mortality(stock, estimators="hamel-cope", max_age=2).table
    assert table["m"] == pytest.approx([5.4 / age] * 3)


def test_a_list_of_m_starts_at_birth_and_its_last_value_repeats():
    result = hammer_cli.run_mortality(changed(SHARK, mortality__deterministic=[0.5, 0.3, 0.1]))
    assert result.table["m"] == pytest.approx([0.5, 0.3] + [0.1] * 35)
    assert says(result, "list-too-short|age 2|36")


def test_the_first_age_past_the_pole_is_empty_and_named():
    pole = next(x for x in range(99) if chen_watanabe(x) < 0)
    result = hammer_cli.run_mortality(SHARK, all_estimators=True, max_age=60)
    found = [one(result.table, estimator="chen-watanabe", age=x)["m"] for x in (pole - 1, pole)]
    assert found == pytest.approx([chen_watanabe(pole - 1), float("nan")], nan_ok=True)
    assert says(result, "estimator-fails|chen-watanabe", f"age {pole}")
