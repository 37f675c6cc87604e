"""What `hammer check` reports for each kind of file, against values worked by hand."""

import json
import math
from pathlib import Path

import pytest

import hammer_cli
from tests.plain import SHARK, TMAX, VARIED, dureuil, length, shark
from tests.support import changed, says

INDEX = {"year": list(range(2000, 2006)), "a": [9, 8, None, 7, 6, 6], "b": [3, 3, 2, 2, 2, None]}


@pytest.fixture
def check(hammer):
    def run(document):
        Path("file.yaml").write_text(json.dumps(document))
        rows = hammer("check file.yaml --format csv").rows

        def value(quantity, detail=""):
            (row,) = (r for r in rows if r["quantity"] == quantity and detail in r["detail"])
            return float(row["value"] or "nan")

        return value

    return run


def test_a_stock(check):
    value = check(changed(VARIED, fecundity__at_length={"intercept": -6, "slope": 0.1}))
    for name, expected in {
        "lifespan": TMAX,
        "observed_lifespan": 28,
        "age_maturity": 8.3,
        "age_first_breeding": 10.3,
        "length_birth": length(0),
        "length_maturity": length(8.3),
        "weight_birth": 5e-6 * length(0) ** 3.1,
        "weight_maturity": 5e-6 * length(8.3) ** 3.1,
        "litter": 14,
        "litter_maturity": length(8.3) / 10 - 6,
        "litter_last_age": length(36) / 10 - 6,
        "m_birth": dureuil(0),
        "m_last_age": dureuil(36),
    }.items():
        assert value(name) == pytest.approx(expected), name
    assert value("estimator_chance", "then-longevity") == 0.5
    assert value("estimator_chance", "jensen-k") == 0.25
    assert value("lifespan", "0 to 36") > value("age_first_breeding", "adds 2")


def test_the_age_at_a_length_of_maturity_and_the_six_default_estimators(check):
    value = check(changed(SHARK, maturity={"l50": 200, "l95": 220}))
    assert value("age_maturity") == pytest.approx(math.log(5) / 0.12 - 2.2)
    assert value("length_maturity") == pytest.approx(200)
    names = "jensen-k jensen-maturity then-growth then-longevity chen-yuan peterson-wroblewski"
    assert [value("estimator_chance", name) for name in names.split()] == pytest.approx([1 / 6] * 6)


def test_a_trend(check):
    regions = [{"name": "r", "index": INDEX, "weight": 1}]
    value = check({"kind": "trend", "generation_length": 5.3, "regions": regions})
    assert math.isnan(value("region", "2000 to 2005"))
    assert [value(name) for name in ("observations", "generation_length", "weight")] == [10, 5.3, 1]
    assert value("projected_share", "1989 to 2005") == 0


@pytest.mark.parametrize(
    ("definition", "quantity"),
    [
        ("cohort", "generation_time_cohort"),
        ("stable", "generation_time"),
        ("r0", "generation_time_r0"),
    ],
)
def test_a_generation_length_from_a_stock(check, definition, quantity):
    Path("shark.yaml").write_text(json.dumps(SHARK))
    source = {"stock": "shark.yaml", "definition": definition}
    value = check(
        {"kind": "trend", "generation_length": source, "regions": [{"name": "r", "index": INDEX}]}
    )
    assert value("generation_length") == pytest.approx(shark().quantities()[quantity])


def test_a_life_cycle(check):
    """With one-year stages, lambda^2 = litter/2 exp(-Z_young - Z_adult), and the mean M is 0.25."""
    young = {"name": "young", "sex": "female", "years": 1, "next": "adult", "f": 0.3}
    adult = {"name": "adult", "sex": "female", "years": 1, "breeds": True, "m": 0.2}
    value = check(
        {
            "kind": "stage",
            "natural_mortality": {
                "estimators": ["jensen-k", "hamel-cope"],
                "k": [0.1, 0.3],
                "max_age": 27,
            },
            "stages": [young | {"m": {"times_estimate": 2}}, adult | {"f": {"min": 0, "max": 0.2}}],
            "births": {"litter": {"min": 4, "max": 12}},
            "trend": {"slope": -0.02, "se": 0.011},
            "scenarios": {"a": {"all": 0}, "b": {"all": 2}},
        }
    )
    assert [value("litter"), value("stage_years", "young"), value("scenarios")] == [8, 1, 3]
    assert value("estimated_m", "jensen-k") == pytest.approx(0.3)
    assert value("estimated_m", "hamel-cope") == pytest.approx(0.2)
    assert value("lambda", "as fished") == pytest.approx(2 * math.exp(-1.1 / 2))
    assert value("lambda", "unfished") == pytest.approx(2 * math.exp(-0.7 / 2))
    assert value("trend", "0.011") == -0.02


@pytest.mark.parametrize(
    ("changes", "figures"),
    [
        ({"lifespan": 41}, ["observed-exceeds-theoretical|41", f"{TMAX:.1f}"]),
        ({"lifespan": None}, ["no-observed-lifespan", f"{TMAX:.1f}"]),
        (
            {"weight__c": 5e-3},
            ["weight-unit", f"{5e-3 * length(0) ** 3.1:.3g} kg", f"{length(0):.3g} cm"],
        ),
        ({"maturity": {"a50": 35.5, "a95": 38}}, ["breeds-after-lifespan|37.5", "36"]),
        ({"maturity": {"a50": 30.5, "a95": 33}}, ["matures-after-observed|30.5", "28"]),
        (
            {"fecundity__at_age": {"intercept": 40, "slope": 2}},
            ["litter-implausible|56.6", "112", "14"],
        ),
    ],
)
def test_the_figures_in_warnings_of_unlikely_values(changes, figures):
    assert says(hammer_cli.run_mortality(changed(SHARK, **changes)), *figures)
