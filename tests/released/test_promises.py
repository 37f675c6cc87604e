"""What a release promised still holds. interface.json and schema-1/ may grow, but never change."""

import inspect
import json
import re
from pathlib import Path

import pandas as pd

import hammer_cli
from hammer_cli.core.estimators import ESTIMATORS
from hammer_cli.results import merged_tables
from tests.support import ROOT

HERE = Path(__file__).parent
FILES = HERE / "schema-1"
PROMISED = json.loads((HERE / "interface.json").read_text())


def columns():
    stock = FILES / "stock.yaml"
    results = [hammer_cli.run_mortality(stock), hammer_cli.run_deterministic(stock)]
    for name in ("stochastic", "priors", "sensitivity", "fishing", "msy"):
        results.append(getattr(hammer_cli, f"run_{name}")(stock, n=100))
    results += [
        hammer_cli.run_rebuild(stock, depletion=0.2, n=100),
        hammer_cli.run_compare(FILES / "1.2" / "rules.yaml", n=100),
        hammer_cli.run_trend(FILES / "1.2" / "census.yaml", n=100),
        hammer_cli.run_fit(FILES / "1.1" / "specimens.csv"),
        hammer_cli.run_batch(FILES / "species.csv", n=100),
        hammer_cli.run_trend(FILES / "trend.yaml", peels=1, n=100),
        hammer_cli.run_stage(as_published=True, n=100),
        hammer_cli.run_reproduce(n=100),
    ]
    return {name: list(table) for name, table in merged_tables(results).items()}


def test_columns_are_added_only_on_the_right_and_are_in_the_manual():
    found, manual = columns(), (ROOT / "docs" / "commands.md").read_text(encoding="utf-8")
    for name, promised in PROMISED["columns"].items():
        assert found[name][: len(promised)] == promised
    for name in set(found) - {"batch"}:
        assert f"| `{name}` | {', '.join(found[name])} |" in manual


def test_commands_keep_their_flags(hammer):
    for command, flags in PROMISED["flags"].items():
        assert set(flags) <= set(re.findall(r"--[\w-]+", hammer(f"{command} --help").out))


def test_python_names_keep_their_parameters():
    assert set(PROMISED["estimators"]) <= set(ESTIMATORS)
    for name, parameters in PROMISED["python"].items():
        assert name in hammer_cli.__all__
        if parameters:
            assert set(parameters) <= set(inspect.signature(getattr(hammer_cli, name)).parameters)


def test_files_and_records_of_schema_1_open_whole(hammer):
    record = json.loads((FILES / "run.json").read_text())
    for name, document in record["inputs"].items():
        assert hammer_cli.load(FILES / f"{name}.yaml").to_dict() == document
    run = hammer(["rerun", FILES / "run.json", "--no-figures"])
    corrected = {n.code: n.subject for n in run.notices if n.code.startswith("corrected-")}
    assert corrected == {
        "corrected-steepness": "stock, data-poor",
        "corrected-maturity-age": "data-poor",
        "corrected-growing-draws": "stock",
        "corrected-lognormal": "stock",
        "corrected-window": "trend",
    }


def test_with_the_keys_that_restore_them_the_results_are_those_of_release_1_0(hammer):
    record = json.loads((FILES / "run.json").read_text())
    record["inputs"]["stock"]["steepness"] = {"alpha": "r0-s0"}
    Path("run.json").write_text(json.dumps(record))
    assert hammer("rerun run.json --out again --no-figures").status == 0
    for path in (FILES / "results").iterdir():  # as that release wrote them
        then, now = pd.read_csv(path), pd.read_csv(Path("again", path.name))
        same = (then["stock"] != "data-poor") | (path.name == "deterministic.csv")
        if "p_cannot_grow" in now and path.name in ("fishing.csv", "priors.csv"):
            same &= now["p_cannot_grow"] == 0  # The changelog names this correction.
        pd.testing.assert_frame_equal(now[then.columns][same], then[same], rtol=1e-6, obj=path.name)


def without_prose(document):
    return re.sub(r'"summary": ".*?"', "", json.dumps(document, sort_keys=True))


def test_the_files_and_records_of_release_1_1_give_its_results(hammer):
    folder = FILES / "1.1"
    for name, document in json.loads((folder / "run.json").read_text())["inputs"].items():
        now = hammer_cli.load(folder / f"{name}.yaml").to_dict()
        assert without_prose(now) == without_prose(document)
    for record in ("run.json", "fit.json"):
        assert hammer(["rerun", folder / record, "--out", "again", "--no-figures"]).status == 0
    for path in (folder / "results").iterdir():
        then, now = pd.read_csv(path), pd.read_csv(Path("again", path.name))
        if path.name == "fit.csv":
            now = now[now["parameter"] != "t0"].reset_index(drop=True)
        # The changelog names the corrections of these lognormal priors and of the harvest rate.
        same = then.index >= 0
        if path.name in ("priors.csv", "msy.csv"):
            same = ~then["quantity"].isin(["r_msy", "harvest_msy"])
        if path.name == "priors.csv":
            same &= then["quantity"] != "rmax"
        pd.testing.assert_frame_equal(now[then.columns][same], then[same], rtol=1e-5, obj=path.name)


def test_the_files_and_record_of_release_1_2_give_its_results(hammer):
    folder = FILES / "1.2"
    files = [folder / "rules.yaml", folder / "census.yaml", "--n", "500", "--depletion", "0.2"]
    for out, line in (("new", ["run", *files]), ("again", ["rerun", folder / "run.json"])):
        assert hammer([*line, "--out", out, "--no-figures"]).status == 0
        for path in (folder / "results").iterdir():
            then, now = pd.read_csv(path), pd.read_csv(Path(out, path.name))
            pd.testing.assert_frame_equal(now[then.columns], then, rtol=1e-5, obj=path.name)


def test_the_files_and_record_of_release_1_3_give_its_results(hammer):
    folder = FILES / "1.3"
    files = [folder / f"{name}.yaml" for name in ("skate", "survival", "fitted", "surveys")]
    run = ["run", *files, "--n", "500", "--depletion", "0.2"]
    for out, line in (("new", run), ("again", ["rerun", folder / "run.json"])):
        assert hammer([*line, "--out", out, "--no-figures"]).status == 0
        assert "lengths at age of 90 animals" in Path(out, "report.html").read_text("utf-8")
        for path in (folder / "results").iterdir():
            then, now = pd.read_csv(path), pd.read_csv(Path(out, path.name))
            pd.testing.assert_frame_equal(now[then.columns], then, rtol=1e-5, obj=path.name)
