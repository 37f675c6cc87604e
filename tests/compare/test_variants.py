"""Each variant of a comparison equals its own command."""

import math
import textwrap
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import brentq

from hammer_cli import (
    InputError,
    from_dict,
    load,
    run_compare,
    run_fishing,
    run_msy,
    run_rebuild,
    run_stochastic,
)
from hammer_cli.results import merged_tables
from tests.fishing.test_yield_and_rebuilding import FISHED, Plain
from tests.plain import one, pick
from tests.support import CASES, by, changed, codes, refused, says, shared_rows, stock_documents

RULES, SLOTS = (CASES / "stocks" / f"{name}.yaml" for name in ("rules", "slots"))
NUMBERS = "median lcl ucl deterministic p_cannot_grow"
OWN = {
    "rmax": run_stochastic,
    "steepness": run_stochastic,
    "f_crash": run_fishing,
    "f_mer": run_fishing,
    "r_msy": run_msy,
    "years": lambda stock, **draws: run_rebuild(
        stock, depletion=0.2, f=0.01, target=0.4, start="all-ages", **draws
    ),
}


@pytest.mark.slow
@settings(max_examples=8)
@given(stock_documents(), st.floats(0.7, 1.3), st.integers(0, 3))
def test_each_variant_equals_its_own_command(document, factor, first_age):
    k = document["growth"]["k"]["value"]
    vary = {"growth.k.value": [k, k * factor], "fishery.selectivity.first_age": [first_age, 5]}
    options = {"vary": vary, "quantities": list(OWN), "f": 0.01, "depletion": 0.2, "target": 0.4}
    try:
        result = run_compare(document, n=30, seed=4, jobs=1, **options)
    except InputError as error:
        assert codes(error) == ["no-variant-runs"]
        return
    for row in result.table.rows():
        changes = result.tables["compare_variants"].where(variant=row["variant"])
        try:
            stock = from_dict(
                document,
                overrides=list(map("=".join, zip(changes["key"], changes["value"], strict=True))),
            )
            own = one(OWN[row["quantity"]](stock, n=30, seed=4).table, quantity=row["quantity"])
        except InputError:
            assert row["problem"] and math.isnan(row["median"])
            continue
        assert pick(row, NUMBERS) == approx(pick(own, NUMBERS), rel=1e-9, nan_ok=True)
        assert bool(row["problem"]) == math.isnan(own["median"])


def test_three_rules_from_a_common_start_to_a_common_target():
    result = run_compare(RULES, depletion=0.15, f=0.04, target=0.4, n=500)
    years = result.table.where(quantity="years")
    assert by(years, "variant", "median") == {"base": 14, "size limit": 12, "ban": 11}
    assert years["change"] == approx([0, -100 * 2 / 14, -100 * 3 / 14])
    assert result.table.where(quantity="yield_at_f")["change"][2] == -100
    assert one(result.table, variant="ban", quantity="f_msy")["problem"]
    target = one(run_msy(load(RULES, "fishery=null"), n=500).table, quantity="depletion_msy")
    assert run_compare(RULES, depletion=0.15, n=500).options["target"] == target["median"]


def test_the_quantities_of_a_fishery_agree_with_plain_loops():
    document = changed(FISHED, lifespan={"observed": 22, "theoretical": 22, "plus_group": True})
    plain, found = (
        Plain(document),
        by(run_compare(document, f=0.05, n=5).table, "quantity", "median"),
    )
    ages = np.arange(plain.m.size)
    r = brentq(lambda r: (plain.alive(0.05) * np.exp(-r * ages)) @ plain.pups - 1, -0.05, 1)
    expected = [plain.catch(plain.points()[0]), r, plain.depletion(0.05), plain.catch(0.05)]
    assert pick(found, "yield_msy r_at_f depletion_at_f yield_at_f") == approx(expected, rel=1e-7)


def slots():
    vary = [
        "fishery.selectivity.first_age=0..14",
        "fishery.selectivity.last_age=0,2,4,5,7,9,10,14,18,24",
    ]
    return run_compare(SLOTS, vary=vary, quantities=["f_crash", "r_at_f"], f=0.2, n=5, jobs=1).table


def slot(table, first, last, quantity):
    name = f"fishery.selectivity.first_age={first}, fishery.selectivity.last_age={last}"
    return one(table, variant=name, quantity=quantity)


def test_the_harvest_slots_of_shark_demography():
    rows, table = shared_rows("reference/slots.csv"), slots()
    for row in rows:
        crash, r = (
            slot(table, row["first"], row["last"], q)["median"] for q in ("f_crash", "r_at_f")
        )
        assert crash == approx(float(row["f_crash"].replace("NA", "nan")), abs=1e-6, nan_ok=True)
        assert math.exp(r) == approx(float(row["lambda_f0.2"]), abs=1e-6)


def test_an_impossible_slot_leaves_the_other_slots_intact():
    table, r0 = slots(), one(run_stochastic(SLOTS, n=5).table, quantity="r0")["median"]
    assert slot(table, 0, 2, "f_crash")["median"] == approx(math.log(r0) / 3)
    reversed_ages, unreachable = slot(table, 5, 2, "f_crash"), slot(table, 12, 24, "f_crash")
    assert "last_age" in reversed_ages["problem"] and math.isnan(reversed_ages["p_cannot_grow"])
    assert unreachable["problem"] and unreachable["p_cannot_grow"] == 0


@pytest.mark.parametrize(
    ("options", "told"),
    [
        ({"vary": "fecundity.cycle=1,2"}, "unknown-key|cycle"),
        ({"vary": "fecundity.cycle_years="}, "bad-setting"),
        ({"vary": "lifespan=30..20"}, "bad-setting"),
        ({"vary": {"lifespan": []}}, "bad-setting"),
        ({"vary": "lifespan=1..999999999"}, "too-many-variants"),
        ({"vary": ["lifespan=1..50", "fecundity.litter=1..50"]}, "too-many-variants|2,500"),
        ({"vary": "fecundity.litter=-1,-2"}, "out-of-range"),
        ({"quantities": "r_at_f"}, "missing-flag|--f"),
        ({"target": 0.4}, "missing-flag|--depletion"),
    ],
)
def test_a_bad_request_is_an_error(options, told):
    with refused(told):
        run_compare("great", **options)


def test_notices_appear_once_and_an_idle_key_earns_a_warning():
    result = run_compare(
        "great", vary=["au.z_ratio=1.5,2", "lifespan={observed: 30},{observed: 33}"], n=1000
    )
    assert says(result, "variant-changes-nothing|au.z_ratio") and says(
        result, "no-mortality-error|4"
    )
    assert len(codes(result)) == len(set(codes(result)))
    assert says(run_rebuild([RULES, SLOTS], depletion=0.2, n=5), "rules-not-comparable")


@pytest.mark.slow
def test_a_comparison_has_figures_and_repeats_from_the_file_as_written(hammer):
    Path("s.yaml").write_text(
        RULES.read_text().replace("litter: 28", "litter: {value: 28, cv: 0.2}")
    )
    first = hammer(
        "compare s.yaml --vary fecundity.litter.value=14,28 --n 200 --format csv --out a"
    )
    assert hammer("rerun a --format csv").rows == first.rows
    assert Path("a/figures/s-compare.png").exists()
    grid = "--vary fishery.selectivity.first_age=5..10 --vary fishery.selectivity.last_age=7..11"
    shown = hammer(
        ["compare", SLOTS, *grid.split(), "--quantity", "f_crash", "--n", "5", "--out", "b"]
    ).out
    assert (
        "no limit" in shown
        and " x " in shown
        and Path("b/figures/slots-compare-f_crash.png").exists()
    )
    assert (
        hammer("run s.yaml --n 200 --no-figures").status == 0
        and Path("results/compare.csv").exists()
    )
    assert hammer("stochastic s.yaml --n 200 --format csv").rows[0]["stock"] == "s"


def test_the_wide_table_has_every_number_of_the_long_table():
    vary = {"fecundity.cycle_years": [1, 2], "fishery.release_mortality": [0.3, 7]}
    result = run_compare([RULES, SLOTS], vary=vary, quantities=["rmax", "f_crash"], n=50)
    wide, parts = result.tables["compare_wide"], ("median", "lcl", "ucl")
    numbers = [f"{name}_{part}" for name in ("rmax", "f_crash") for part in parts]
    assert list(wide) == ["stock", "variant", *vary, *numbers] and len(wide["stock"]) == 16
    for row in result.table.rows():
        own = one(wide, stock=row["stock"], variant=row["variant"])
        found = [own[f"{row['quantity']}_{part}"] for part in parts]
        assert found == approx([row[part] for part in parts], nan_ok=True)
        assert all(f"{key}={own[key]}" in row["variant"] for key in vary)


def test_wide_tables_with_different_columns_are_stacked():
    first = run_compare("great", vary="fecundity.cycle_years=1,2", quantities="rmax", n=20)
    second = run_compare("smooth", quantities="r0", n=20)
    wide = merged_tables([first, second])["compare_wide"]
    assert wide["fecundity.cycle_years"] == ["1", "2", None]
    assert wide["rmax_median"] == approx([*first.table["median"], math.nan], nan_ok=True)
    assert wide["r0_median"] == approx([math.nan, math.nan, *second.table["median"]], nan_ok=True)


@pytest.mark.parametrize("third", ["lifespan.observed=30,40", "fishery.selectivity.first_age=0,3"])
def test_twelve_variants_fit_in_45_lines_and_every_panel_names_them(hammer, third):
    keys = f"--vary fecundity.cycle_years=1,2,3 --vary mortality.error=0,0.1 --vary {third}"
    done = hammer(f"compare great {keys} --n 1000")
    lines = done.out.splitlines()
    told = [part for line in done.err.splitlines() for part in textwrap.wrap(line, 78)]
    assert len(lines) + len(told) <= 45 and max(map(len, lines)) <= 80
    expected = [
        [a, b, c] for a in "123" for b in ("0", "0.1") for c in third.split("=")[1].split(",")
    ]
    rules = [i for i, line in enumerate(lines) if line.startswith("---")]
    assert len(rules) == 2 and "`x`" not in done.out
    for i in rules:
        assert [line.split()[:3] for line in lines[i + 1 : i + 13]] == expected


def test_notices_and_facts_are_those_of_the_variants():
    stock, code = load("great", "lifespan.observed=41"), "observed-exceeds-theoretical"
    assert code in codes(stock)
    shorter = run_compare(stock, vary="lifespan.observed=30,33", quantities="rmax", n=20)
    assert code not in codes(shorter) and not says(shorter, "variant-basis|41")
    assert says(shorter, "variant-details|30 to 39.8|33 to 39.8")
    longer = run_compare(stock, vary="lifespan.observed=30,44,47", quantities="rmax", n=20)
    assert says(longer, f"{code}|2 of 3")
    assert says(longer, "variant-details|44 years, and|47 years, and")


def test_a_cell_without_a_number_says_why(hammer):
    flags = "--vary fishery.retention=1,0 --set fishery.release_mortality=0 --depletion 0.1 --f 1"
    shown = hammer(["compare", SLOTS, *flags.split(), "--n", "5"]).out
    assert all(words in shown for words in (">300", "no limit", "no MSY"))
    assert "none" not in shown
