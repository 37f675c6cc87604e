"""Species tables in other layouts give the clean table's numbers or a refusal, never others."""

import csv
import json
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from hammer_cli.analyses.batch.figures import figures
from hammer_cli.analyses.batch.run import run_batch
from hammer_cli.inputs.species.table import recorded_species
from tests.support import CASES, refused, says

TABLES = CASES / "tables"
HEAD = "species,age_maturity,max_age,litter,interval"
TRAITS = HEAD.split(",")[1:]
LONG = "species,trait,value,unit,sex\na,tmat,96,months,F\na,tmat,6,years,M\na,tmax,26,yr,\n"
LONG += "a,litter size,6,pups,\na,cycle,2,years,F\na,Linf,300,cm,F\n"
DUSKY = run_batch(TABLES / "species_clean.csv").table["rmax"][0]


def run(folder, text, **options):
    (folder / "t.csv").write_text(text, encoding="utf-8")
    return run_batch(folder / "t.csv", **options)


@pytest.mark.parametrize("path", sorted(TABLES.glob("species_*.*")), ids=lambda path: path.stem)
def test_each_case_gives_its_twin_and_is_repeated(hammer, path):
    twin = "species_range_clean.csv" if path.stem[8:13] == "range" else "species_clean.csv"
    found, clean = run_batch(path, n=200).table, run_batch(TABLES / twin, n=200).table
    np.testing.assert_array_equal(found["rmax"][:2], clean["rmax"])
    gap = ["max_age is missing; interval is missing"] if "gap" in path.stem else []
    assert list(found.items())[-1] == ("problem", ["", "", *gap])
    hammer(f"batch {path} -n 200 --out a --no-figures")
    hammer("rerun a --out b --no-figures")
    for name in ("batch.csv", "batch_details.csv"):
        assert Path("a", name).read_bytes() == Path("b", name).read_bytes()


@pytest.mark.parametrize(
    ("text", "told"),
    [
        (f"{HEAD} (months)\na,8,26,6,24", "table-read|months"),
        (f"{HEAD}\na,8 yrs,26,6 (2-10),24 months", "units-converted|months"),
        (f"{HEAD}_months\na,8,26,6,biennial", "marks-ignored|'biennial'|2"),
        (f"{HEAD},tmat\na,8,26,6,2,3", "table-read|'tmat'"),
        (f"{HEAD},sex\na,8,26,6,2,F\na,6,20,6,2,M", "male-values|--where sex=F"),
        (
            "taxon,tmat_m,tmat_f,tmax,pups,cycle\na,6,8,26,6,2",
            "table-read|'tmat_f' as age_maturity",
        ),
        (
            "Species,Longevity,Litter,Cycle,Amat,\n,,,,M,F\na,26,6,2,6,8",
            "table-read|'Amat F'|age_mat",
        ),
        (
            "Species,Amax,Litter,Cycle,Amat,Amat\nSpecies,Amax,Litter,Cycle,Male,Female\na,26,6,2,6,8",
            "header-rows-joined",
        ),
        (
            ",Males,,Females,,,\nSpecies,tmat,tmax,tmat,tmax,pups,cycle\na,6,20,8,26,6,2",
            "header-rows-joined",
        ),
        (f"{HEAD}\n,years,years,pups,months\na,8,26,6,24", "table-read"),
        (
            "Species,Amat,Pups,Gestation (months),,,\n,,,Min,Max,Cycle,Amax\na,8,6,9,11,2,26",
            "header-rows-joined",
        ),
        (LONG, "rows-left-out|1"),
    ],
)
def test_what_is_read_is_told(tmp_path, text, told):
    result = run(tmp_path, text)
    assert result.table["rmax"][0] == DUSKY
    assert says(result, told)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"{HEAD}\n" + "a,<5,26,6,2\n" * 9, "only-a-bound|6|--skip-bad-rows"),
        (f"{HEAD}\na,7-Sep,26,6,2", "date-for-range"),
        (f"{HEAD}\na,8,26,2024-02-10 00:00:00,2", "date-for-range"),
        (f"{HEAD}\na,9-7,26,6,2", "inconsistent-value"),
        (f"{HEAD}\na,8,26,6,biannual", "not-a-number"),
        (f"{HEAD},litter_min,litter_max\na,8,26,6,2,7,9", "inconsistent-value"),
        (f"{HEAD} (per year)\na,8,26,6,2", "wrong-unit"),
        (
            "species,tmat,Amat,tmax,litter,cycle\na,8,7,26,6,2",
            "ambiguous-role|--column age_maturity=tmat",
        ),
        ("species,tmat male,tmax,litter,cycle\na,8,26,6,2", "missing-column|age_maturity"),
        ("a,b,c,d,e\nx,8,26,6,2", "missing-column|'d'|'e'|--column"),
        ("species,tmat,tmax,female pups,cycle\na,8,26,3,2", "female-pups-only|--column"),
        ("species,tmat,tmax,litter (female pups),cycle\na,8,26,3,2", "female-pups-only"),
        (LONG.replace("6,pups", "3,female pups"), "wrong-unit|'female pups'"),
        (LONG + "a,tmax,30,yr,\n", "duplicate-entry|max_age|2"),
        (LONG.replace("months", "cm"), "wrong-unit|'cm'"),
        (LONG.replace("unit", "scale"), "ambiguous-role|--column unit=scale"),
        (LONG.replace("sex", "group"), "ambiguous-role|--column sex=group"),
    ],
)
def test_doubt_is_one_refusal(tmp_path, text, message):
    with refused(message) as caught:
        run(tmp_path, text)
    assert len(caught.value.problems) == 1


def test_flags_are_recorded_and_bad_rows_break_nothing(hammer):
    rows = "x,8,26,6,2,N\ny,<5,26,6,2,N\nz,7-9,26,-1,2,N\nw,8,26,6,2,S"
    Path("t.csv").write_text(f"a,b,c,d,e,sea\n{rows}")
    flags = " ".join(f"--column {r}={h}" for r, h in zip(HEAD.split(","), "abcde", strict=True))
    assert (
        "only a bound"
        in hammer(f"batch t.csv {flags} --where sea=N --skip-bad-rows --out a --no-figures").out
    )
    options = json.loads(Path("a/run.json").read_text())["analyses"][0]["options"]
    assert (options["where"], options["columns"]["litter"]) == ({"sea": ["N"]}, "d")
    again = hammer("rerun a --out b --no-figures --format csv").rows
    assert [bool(row["rmax"]) for row in again] == [True, False, False]
    assert Path("a/batch.csv").read_bytes() == Path("b/batch.csv").read_bytes()


def test_a_length_at_maturity_is_not_offered_as_mortality(tmp_path):
    assert not run(tmp_path, f"{HEAD},Lm\na,8,26,6,2,100").warnings


def test_figures_count_the_rows_with_no_rmax(tmp_path):
    _, against, _ = figures(run(tmp_path, f"{HEAD}\na,8,26,6,2\nb,8,,6,2"))
    assert "Not shown: 1 with no rmax" in against.draw()[0].axes[0].get_title()


def test_a_heading_above_exact_names_changes_nothing(tmp_path):
    table = run(tmp_path, f"Species,Females,,,,\n{HEAD},m\na,8,26,6,2,0.2").table
    assert table["m_used"][0] == 0.2


def test_an_older_record_keeps_its_copied_columns():
    values = dict(zip(HEAD.split(","), (["a"], [8], [26], [6], [2]), strict=True))
    older = recorded_species({"columns": values | {"tmat": ["3"], "problem": ["x"]}}, "t")
    (row,) = run_batch(older).table.rows()
    assert (row["rmax"], row["tmat"], row["problem_input"], row["problem"]) == (DUSKY, "3", "x", "")


NAMES = {
    "age_maturity": ["age_maturity", "tmat", "Age at maturity", "AgeMat"],
    "max_age": ["max_age", "Amax", "Longevity"],
    "litter": ["litter", "Litter size", "Fecundity"],
    "interval": ["interval", "Periodicity", "cycle"],
}
EXTRAS = ["Linf", "Gestation (months)", "Lmat", "Length at maturity (cm)", "tmat male", "year"]
SHARK = st.tuples(st.integers(2, 15), st.integers(16, 60), st.integers(1, 40), st.integers(1, 3))


@pytest.mark.slow
@seed(2016)
@settings(max_examples=60, deadline=None, database=None)
@given(st.lists(SHARK, min_size=1, max_size=3), st.randoms(use_true_random=False))
def test_a_rewritten_table_gives_no_other_number(tmp_path_factory, sharks, random):
    species = [f"shark {letter}" for letter in "abc"[: len(sharks)]]
    clean = dict(zip(TRAITS, zip(*sharks, strict=True), strict=True))
    columns = [(name, "", [77] * len(sharks)) for name in random.sample(EXTRAS, 2)]
    for trait, values in clean.items():
        name, mark = random.choice(NAMES[trait]), random.choice(["{}", "~{}", "{}*", "{0}-{0}"])
        subs = ["", "Female", "Mean", *([] if trait == "litter" else ["months"])]
        sub = random.choice(subs)
        columns.append(
            (name, sub, [mark.format(v * (12 if sub == "months" else 1)) for v in values])
        )
        if sub == "Female":
            columns.append((name, "Male", [v + 1 for v in values]))
    random.shuffle(columns)
    body = [[name, *(c[2][i] for c in columns)] for i, name in enumerate(species)]
    upper, lower = ([column[i] for column in columns] for i in (0, 1))
    merged = ["" if i and name == upper[i - 1] else name for i, name in enumerate(upper)]
    kinds = (["months"], ["Female", "Male"], ["Mean"])
    layouts = [
        [["Species", *(f"{name} {sub}" for name, sub, _ in columns)], *body],
        [["Species", *merged], ["", *lower], *body],
        [["Species", *upper], ["Species", *(sub or name for name, sub, _ in columns)], *body],
        [["species", "trait", "value", "unit", "sex", "statistic"]]
        + [
            [shark, name, cells[i], *(sub if sub in kind else "" for kind in kinds)]
            for name, sub, cells in columns
            for i, shark in enumerate(species)
        ],
    ]
    path = tmp_path_factory.getbasetemp() / "rewritten.csv"
    with path.open("w", newline="") as file:
        csv.writer(file).writerows(random.choice(layouts))
    if "Fecundity" in upper:
        with refused("missing-column|litter="):
            run_batch(path)
    else:
        expected = run_batch({"species": species} | clean).table["rmax"]
        np.testing.assert_array_equal(run_batch(path).table["rmax"], expected)
