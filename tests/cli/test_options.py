"""Every option of every command reaches its analysis, and changes the result as it should.

The tests of the numbers check the Python keywords against independent values. Here each flag must
give the result of its keyword, which must differ from the result without it.
"""

import json
import re
import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import hammer_cli as api
from benchmarks.specimens import EXAMPLE, animals
from hammer_cli.cli.app import COMMANDS
from hammer_cli.output.formats import csv_chunks
from tests.support import codes

SET = "--set fecundity.cycle_years=1"
YEARS = list(range(2001, 2013))
INDEX = [9.4, 7.1, 8.3, 6.9, 7.7, 5.8, 6.6, 5.1, 5.9, 4.4, 5.2, 4.1]


def great(*settings):
    return api.load("great", settings)


def trend(table="index.csv", se=None, **settings):
    region = {"name": Path(table).stem, "index": table} | ({"se": se} if se else {})
    document = {"kind": "trend", "generation_length": 5, "regions": [region]} | settings
    return api.from_dict(document, region["name"])


def counted(*settings):
    return api.load("cycle.yaml", ["trend={counts: index.csv}", *settings])


CHANGED = {SET: lambda: {"stocks": great("fecundity.cycle_years=1")}}
DRAWN = {"--n 90": {"n": 90}, "--seed 7": {"seed": 7}}
AGES = {"--first-age 3": {"first_age": 3}, "--last-age 12": {"last_age": 12}}
PUBLISHED = {"--as-published": {"as_published": True}}
STOCK = {"stocks": "great", "n": 80}
# Each command line, its keywords, and each option with the keywords that it stands for.
CASES = {
    "mortality great": (
        {"stocks": "great"},
        {
            "--estimator hamel-cope": {"estimators": "hamel-cope"},
            "--all": {"all_estimators": True},
            "--max-age 5": {"max_age": 5},
            "--set growth.k.value=0.2": lambda: {"stocks": great("growth.k.value=0.2")},
        },
    ),
    "deterministic great": ({"stocks": "great"}, CHANGED | {"--method au": {"methods": "au"}}),
    "stochastic great --n 80": (
        STOCK,
        CHANGED
        | DRAWN
        | PUBLISHED
        | {"--all": {"all_quantities": True}, "--solver eig": {"solver": "eig"}},
    ),
    "sensitivity great --n 80": (STOCK, CHANGED | DRAWN),
    "fishing great --n 80": (STOCK, CHANGED | DRAWN | AGES),
    "msy great --n 80": (STOCK, CHANGED | DRAWN | AGES),
    "priors great --n 80": (
        STOCK,
        CHANGED
        | DRAWN
        | PUBLISHED
        | {
            "--for jabba": {"targets": "jabba"},
            "--vary lifespan=30,33 --pool": {"vary": {"lifespan": [30, 33]}, "pool": True},
            "--r-mapping equilibrium": {"r_mapping": "equilibrium"},
        },
    ),
    "priors great --n 80 --r-mapping equilibrium": (
        STOCK | {"r_mapping": "equilibrium"},
        {"--first-age 3": {"first_age": 3}, "--last-age 20": {"last_age": 20}},
    ),
    "priors great --n 80 --for ss3": (
        STOCK | {"targets": "ss3"},
        {
            "--steepness fixed": {"steepness": "fixed"},
            "--sexes 2": {"sexes": 2},
            "--m at-age --nages 9 --sexes 1": {"m": "at-age", "nages": 9, "sexes": 1},
        },
    ),
    "rebuild great --n 80 --depletion 0.1": (
        STOCK | {"depletion": 0.1},
        CHANGED
        | DRAWN
        | AGES
        | {
            "--depletion 0.2": {"depletion": 0.2},
            "--depletion-of biomass": {"depletion_of": "biomass"},
            "--f 0.01": {"f": 0.01},
            "--target 0.5": {"target": 0.5},
            "--probability 0.5": {"probability": 0.5},
            "--within 30": {"within": 30},
        },
    ),
    "rebuild great --n 80 --depletion 0.1 --first-age 5": (
        STOCK | {"depletion": 0.1, "first_age": 5},
        {"--start all-ages": {"start": "all-ages"}},
    ),
    "compare great --n 80 --depletion 0.1": (
        STOCK | {"depletion": 0.1},
        CHANGED
        | DRAWN
        | AGES
        | {
            "--vary lifespan=30,33": {"vary": {"lifespan": [30, 33]}},
            "--quantity r0": {"quantities": "r0"},
            "--vary lifespan=30,33 --pool": {"vary": {"lifespan": [30, 33]}, "pool": True},
            "--depletion 0.2": {"depletion": 0.2},
            "--depletion-of biomass": {"depletion_of": "biomass"},
            "--f 0.01": {"f": 0.01},
            "--target 0.5": {"target": 0.5},
        },
    ),
    "batch species.csv --n 80": (
        {"table": "species.csv", "n": 80},
        DRAWN
        | {
            "--mortality hewitt-hoenig": {"mortality": "hewitt-hoenig"},
            "--column litter=other": {"columns": {"litter": "other"}},
            "--unit interval=months": {"units": {"interval": "months"}},
            "--missing 20": {"missing": 20},
            "--range A1:G2": {"range": "A1:G2"},
            "--where species=a": {"where": {"species": "a"}},
            "--column max_age=young --skip-bad-rows": {
                "columns": {"max_age": "young"},
                "skip_bad_rows": True,
            },
        },
    ),
    "fit animals.csv": (
        {"table": "animals.csv"},
        {
            "--column length=other": {"columns": {"length": "other"}},
            "--range A1:Z140": {"range": "A1:Z140"},
            "--where area=a": {"where": {"area": "a"}},
            "--unit age=months": {"units": {"age": "months"}},
            "--missing litter=9": {"missing": "litter=9"},
            "--missing sex=m --with-unsexed": {"missing": "sex=m", "with_unsexed": True},
            '--linf "200 (3)"': {"linf": (200, 3)},
            "--sex both": {"sex": "both"},
            "--column mature=code --mature C": {"columns": {"mature": "code"}, "mature": "C"},
            "--length-unit mm --weight-unit g": {"length_unit": "mm", "weight_unit": "g"},
            "--model gompertz": {"model": "gompertz"},
            "--error multiplicative": {"error": "multiplicative"},
            "--l0 55": {"l0": 55},
            "--maturity length": {"maturity": "length"},
            "--litter-line": {"litter_line": True},
            "--base great": {"base": "great"},
            SET: {"overrides": "fecundity.cycle_years=1"},
        },
    ),
    "trend index.csv --gl 5 --n 250": (
        lambda: {"assessment": trend(), "n": 250},
        {
            "--n 300": {"n": 300},
            "--seed 7": {"seed": 7},
            "--gl 6": lambda: {"assessment": trend(generation_length=6)},
            "--se se.csv": lambda: {"assessment": trend(se="se.csv")},
            "--model census": lambda: {"assessment": trend(model="census")},
            "--fixed-obs-error 0.3": lambda: {"assessment": trend(fixed_obs_error=0.3)},
            "--set process_sd=0.1": lambda: {"assessment": trend(process_sd=0.1)},
            "--criterion A1": {"criterion": "A1"},
            "--assessment-year 2015": {"assessment_year": 2015},
            "--until 2014": {"until": 2014},
            "--window jara": {"window": "jara"},
            "--retrospective": {"peels": 5},
            "--peels 1": {"peels": 1},
            "--column value=other": lambda: {"assessment": trend(columns={"value": "other"})},
            "--where boat=a": lambda: {"assessment": trend(where={"boat": "a"})},
            "--range A1:B": lambda: {"assessment": trend(range="A1:B")},
            "--series other": lambda: {"assessment": trend(series="other")},
            "--missing 7.1": lambda: {"assessment": trend(missing="7.1")},
            "--column cv=other --unit cv=percent": lambda: {
                "assessment": trend(columns={"cv": "other"}, units={"cv": "percent"})
            },
        },
    ),
    "trend index.csv --gl 3 --n 250 --peels 1": (
        lambda: {"assessment": trend(generation_length=3), "n": 250, "peels": 1},
        {"--keep-window": {"keep_window": True}},
    ),
    "stage --n 200": ({"n": 200}, {"--n 210": {"n": 210}, "--seed 7": {"seed": 7}} | PUBLISHED),
    "stage cycle.yaml --n 200 --set trend={counts:\\ index.csv}": (
        lambda: {"life_cycle": counted(), "n": 200},
        {
            "--set stages.neonate.f=0": lambda: {"life_cycle": counted("stages.neonate.f=0")},
            "--column value=other": lambda: {"life_cycle": counted("trend.columns.value=other")},
            "--where boat=a": lambda: {"life_cycle": counted("trend.where.boat=a")},
            "--missing 7.1 --unit cv=percent": lambda: {"life_cycle": counted("trend.missing=7.1")},
            "--range A1:B": lambda: {"life_cycle": counted("trend.range=A1:B")},
            "--series other": lambda: {"life_cycle": counted("trend.series=other")},
        },
    ),
    "reproduce --n 50": (
        {"n": 50},
        {"--n 60 --seed 7 --all": {"n": 60, "seed": 7, "all_rows": True}},
    ),
}
# One quick line for each command, for the options that say where its results go.
QUICK = {line.split()[0]: line for line in reversed(CASES)} | {
    "run": "run great --n 80",
    "check": "check great",
    "stocks": "stocks",
    "rerun": "rerun first",
}
OUTPUT_FLAGS = {
    "--help",
    "--quiet",
    "--verbose",
    "--accept",
    "--strict",
    "--format",
    "--table",
    "--out",
    "--draws",
    "--workbook",
    "--document",
    "--no-figures",
    "--figure-format",
    "--jobs",
}
RUN_FLAGS = {
    SET: "stochastic",
    "--n 90": "stochastic",
    "--seed 7": "stochastic",
    "--as-published": "stochastic",
    "--first-age 3": "fishing",
    "--last-age 12": "fishing",
    "--depletion 0.2": "rebuild",
    "--depletion 0.2 --depletion-of biomass": "rebuild",
    "--r-mapping equilibrium": "priors",
    "--steepness fixed --m at-age --nages 9 --sexes 2": "priors --for ss3",
}
OWN_TESTS = {
    "init": {"--kind", "--data-poor"},
    "schema": {"--kind"},
    "check": {"--set", "--kind", "--column", "--where", "--series", "--unit", "--missing", "--sex"}
    | {"--mature", "--length-unit", "--weight-unit", "--with-unsexed", "--skip-bad-rows"}
    | {"--range"},
    "mortality": {"--list"},
    "fit": {"--write"},
}


@pytest.fixture
def run(hammer):
    Path("cycle.yaml").write_text(hammer("stocks scalloped-etp").out, encoding="utf-8")
    boat = ["a"] * 11 + ["b"]
    other = [value * (1 + 0.1 * (i % 3)) for i, value in enumerate(INDEX)]
    index = {"year": YEARS, "north": INDEX, "other": other}
    pd.DataFrame(index | {"boat": boat}).to_csv("index.csv", index=False)
    pd.DataFrame({"year": YEARS, "north": 0.2, "other": 0.3}).to_csv("se.csv", index=False)
    Path("species.csv").write_text(
        "species,age_maturity,max_age,litter,interval,other,young\na,7-9,26,6,2,9,3\nb,5,20,4,1,7,30\n"
    )
    table = pd.DataFrame(animals(np.random.default_rng(3), EXAMPLE, 160))
    table["sex"], table["area"] = ["f", "f", "f", "m"] * 40, ["a", "a", "b", "a", "a"] * 32
    table["other"] = table["length"] * 1.1
    table["code"] = np.where(table["age"] > 11, "C", "B")
    table.to_csv("animals.csv", index=False)
    return lambda line: hammer(shlex.split(line))


def flags_in(text):
    return set(re.findall(r"(?<![\w-])--[a-z][\w-]*", text))


def flags_of(run, command):
    return set(re.findall(r"^  (?:-\w, )?(--[\w-]+)", run(f"{command} --help").out, re.MULTILINE))


def files_of(result):
    tables = {f"{name}.csv": "".join(csv_chunks(table)) for name, table in result.tables.items()}
    return (
        tables | result.files | {f"exports/{name}": text for name, text in result.exports.items()}
    )


def keywords(given):
    return given() if callable(given) else given


@pytest.mark.slow
@pytest.mark.parametrize("line", CASES)
def test_each_option_gives_the_result_of_its_keyword(run, line):
    command, (usual, options) = line.split()[0], CASES[line]
    analyse = getattr(api, f"run_{command}")
    without = files_of(analyse(**keywords(usual)))
    no_figures = "--no-figures" if "--no-figures" in flags_of(run, command) else ""
    for number, (option, given) in enumerate(options.items()):
        done = run(f"{line} {option} --out out{number} {no_figures}")
        assert done.status == 0 or codes(done, "error") == ["not-reproduced"], (option, done.err)
        expected = files_of(analyse(**keywords(usual) | keywords(given)))
        assert expected != without, option
        for name, text in expected.items():
            assert Path(f"out{number}", name).read_text(encoding="utf-8") == text, (option, name)


@pytest.mark.slow
@pytest.mark.parametrize(("option", "command"), RUN_FLAGS.items())
def test_each_option_of_run_gives_the_result_of_the_single_command(run, option, command):
    assert run(f"run great --n 80 {option} --no-figures").status == 0
    assert run(f"{command} great --n 80 {option} --out alone --no-figures").status == 0
    name = "exports/great-ss3.txt" if "ss3" in command else f"{command}.csv"
    together, alone = (
        Path(folder, name).read_text().splitlines() for folder in ("results", "alone")
    )
    assert [x for x in together if x[0] != "#"] == [x for x in alone if x[0] != "#"]


@pytest.mark.slow
@pytest.mark.parametrize("command", sorted(set(QUICK) - {"reproduce"}))
def test_the_options_that_say_where_results_go(run, command, monkeypatch):
    drawn = []
    monkeypatch.setattr(
        "hammer_cli.output.pictures.draw",
        lambda _, formats, jobs, log: drawn.append((formats, jobs)) or [],
    )
    if command == "rerun":
        run("msy great --n 80 --no-figures --out first")
    line, flags = QUICK[command], flags_of(run, command)
    as_csv, as_json = run(f"{line} --format csv"), run(f"{line} --format json --quiet")
    records = json.loads(as_json.out)
    assert list((records["stochastic"] if command == "run" else records)[0]) == list(as_csv.rows[0])
    assert "note:" not in as_json.err
    if "--out" in flags:
        further = " --figure-format svg" if "--figure-format" in flags else ""
        further += " --jobs 1" if "--jobs" in flags else ""
        drawn.clear()
        assert run(f"{line} --format csv --out saved{further}").out == as_csv.out
        saved = {
            path.stem: path.read_text(encoding="utf-8") for path in Path("saved").glob("*.csv")
        }
        assert as_csv.out in saved.values()
    if "--no-figures" in flags:
        assert run(f"{line} --out plain --no-figures").status == 0
        assert drawn == (
            [(["svg"], 1 if "--jobs" in flags else None)] if "--figure-format" in flags else []
        )
    if {"--table", "--out"} <= flags:
        others = [name for name, text in saved.items() if text != as_csv.out]
        name = others[0] if others else command
        assert run(f"{line} --format csv --table {name}").out == saved[name]
        if not others:  # The only table is also the usual one, so only a refusal shows a change.
            assert codes(run(f"{line} --table absent"), "error") == ["unknown-name"]
    if "--draws" in flags:
        assert run(f"{line} --draws draws.csv").status == 0
        assert len(pd.read_csv("draws.csv")) % int(re.search(r"--n (\d+)", line)[1]) == 0


def test_the_options_of_the_commands_without_an_analysis(run):
    kinds = ("stock", "trend", "stage")
    for kind in kinds:
        run(f"init {kind}.yaml --kind {kind}")
        assert api.load(f"{kind}.yaml").kind == kind
        assert json.loads(run(f"schema --kind {kind}").out)["properties"]["kind"]["enum"] == [kind]
    run("init poor.yaml --data-poor")
    assert "growth" not in api.load("poor.yaml").to_dict()
    cycle = [
        row["value"]
        for row in run(f"check great {SET} --format csv").rows
        if row["quantity"] == "cycle"
    ]
    assert cycle == ["1.0"]
    assert "formula" in run("mortality --list --format csv").rows[0]
    assert [run("fit animals.csv --write -").out] == list(api.run_fit("animals.csv").files.values())


@pytest.mark.parametrize("command", COMMANDS)
def test_no_option_is_without_a_test(run, command):
    tested = OUTPUT_FLAGS | OWN_TESTS.get(command, set())
    for line, (_, options) in CASES.items():
        tested |= flags_in(" ".join(options)) if line.startswith(command) else set()
    tested |= flags_in(" ".join(RUN_FLAGS)) if command == "run" else set()
    flags = flags_of(run, command)
    assert "--quiet" in flags and flags <= tested
