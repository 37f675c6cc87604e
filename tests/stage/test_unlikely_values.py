"""A stage file has the same guards as a stock file."""

import math

import pytest

from hammer_cli import from_dict, load, run_stage
from tests.support import CASES, changed, great, refused, says, warned

CYCLE = {
    "kind": "stage",
    "stages": [
        {"name": "juvenile", "sex": "female", "years": 6, "next": "adult", "m": 0.2},
        {"name": "adult", "sex": "female", "breeds": True, "m": 0.1},
    ],
    "births": {"litter": 6},
}


def test_a_survival_in_place_of_m_is_named_with_its_m():
    result = run_stage(CASES / "stocks" / "stage-survival-as-m.yaml", n=1000)
    assert says(result, f"mortality-is-survival|{-math.log(0.82):.3f}|{-math.log(0.9):.3f}")
    assert "estimates-cannot-grow" not in warned(result)


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"stages__1__m": 0.9, "births__litter": 300}, "mortality-is-survival"),
        (
            {
                "stages__0__m": 0.75,
                "stages__1__m": 0.75,
                "stages__0__years": 1,
                "births__litter": 100,
            },
            "mortality-is-survival",
        ),
        ({"stages__0__m": 0}, "no-natural-mortality"),
        ({"stages__1__m": 12}, "mortality-is-percentage"),
        ({"stages__0__f": 15}, "mortality-is-percentage"),
        ({"stages__1__m": 0}, "no-natural-mortality"),
        (
            {"stages__1__m": 0, "stages__1__years": 1, "stages__1__next": "adult"},
            "no-natural-mortality",
        ),
        ({"stages__1__m": "0.1 (0.3)"}, "large-standard-error"),
        ({"births__litter": "6 (20)"}, "large-standard-error"),
        ({"births__litter": 900}, "litter-implausible"),
        ({"births__female_fraction": 1}, "female-fraction"),
        ({"births__litter": 0.3}, "estimates-cannot-grow"),
    ],
)
def test_an_unlikely_value_has_one_warning(changes, code):
    assert warned(from_dict(changed(CYCLE, **changes))) == [code]


def test_plausible_life_cycles_have_no_warning():
    small = changed(
        CYCLE, stages__0__years=2, stages__0__m=0.7, stages__1__m=0.55, births__litter=12
    )
    for model in (from_dict(CYCLE), from_dict(small), load("scalloped-etp")):
        assert warned(model) == []


def stated(change):
    return {"kind": "trend", "regions": [{"name": "r", "change": change}]}


def test_a_cv_that_is_a_percentage_is_refused_in_every_kind_of_file():
    for document in (
        stated({"value": -40, "cv": 20}),
        great(growth__k={"value": 0.11, "cv": 10}),
        changed(CYCLE, births__litter={"value": 6, "cv": 20}),
    ):
        with refused("percentage|cv"):
            from_dict(document)
    for cv, se in (("20%", 8), (0.2, 8), (1.5, 60), ("400%", 160)):
        region = from_dict(stated({"value": -40, "cv": cv})).to_dict()["regions"][0]
        assert region["change"]["se"] == pytest.approx(se)


@pytest.mark.parametrize(
    ("change", "codes"),
    [
        ({"value": -60, "cv": 3}, ["stated-change-cut"]),
        ({"value": -90, "se": 10}, []),
        (-0.6, ["change-is-proportion"]),
        (-6, []),
    ],
)
def test_a_doubtful_stated_change_has_a_warning(change, codes):
    assert warned(from_dict(stated(change))) == codes
