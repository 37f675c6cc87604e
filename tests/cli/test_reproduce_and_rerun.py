"""The commands `hammer reproduce` and `hammer rerun`."""

import json
import shutil
from pathlib import Path

import pytest

from hammer_cli import run_reproduce
from hammer_cli.age import quantities
from hammer_cli.age.solvers import METHODS
from hammer_cli.analyses.reproduce.published import published_values
from hammer_cli.core.estimators import ESTIMATORS
from tests.support import GREAT_TEXT, ROOT, says, shared_rows


@pytest.mark.slow
def test_reproduce_passes_and_shows_its_gaps(hammer):
    Path("great").write_text("a file of a bundled name must not be taken for it")
    rows = hammer("reproduce --all --format csv --out results").rows
    status = {row["item"]: row["status"] for row in rows}
    assert "fails" not in status.values()
    assert status["scalloped-combined rmax median"] == "matches"
    assert status["great m median"] == "explained"
    assert status["scalloped-gom rmax lcl"] == "unexplained"
    gaps = [
        row for row in rows if (row["source"], row["status"]) == ("cortes-table-8", "unexplained")
    ]
    assert len(gaps) <= 24
    assert status["default: great generation_time ucl"] == "explained"
    assert status["indian median_change"] == "not_run"
    assert all(row["reason"] for row in rows if row["status"] != "matches")
    manual = (ROOT / "docs" / "differences.md").read_text(encoding="utf-8")
    assert Path("results/reproduce_summary.csv").read_text() in manual


@pytest.mark.slow
def test_reproduce_fails_when_a_formula_is_disturbed(hammer, monkeypatch):
    dureuil = ESTIMATORS["dureuil"]
    disturbed = dureuil._replace(function=lambda **traits: 1.01 * dureuil.function(**traits))
    monkeypatch.setitem(ESTIMATORS, "dureuil", disturbed)
    monkeypatch.setattr(quantities, "spr_mer", lambda alpha: alpha**-0.4)
    run = hammer("reproduce --n 2000 --out failed")
    assert (run.status, hammer("rerun failed").status) == (1, 1)
    failed = [line for line in run.out.splitlines() if "Fails" in line]
    assert any(line.startswith("great 0 m") for line in failed)
    assert any(line.startswith("smooth spr_mer median") for line in failed)


@pytest.mark.slow
def test_reproduce_fails_when_a_known_gap_drifts(monkeypatch):
    au = METHODS["au"]
    monkeypatch.setitem(METHODS, "au", au._replace(solve=lambda rates: 0.9999 * au.solve(rates)))
    table = run_reproduce(n=1000).tables["reproduce"].where(source="cortes-table-7")
    gaps = [row.item for row in published_values() if row.known == "au"]
    assert [table.where(item=item)["status"] for item in gaps] == [["fails"]] * 2


def test_the_shipped_values_are_the_published_ones():
    shipped = {row.item: row.printed for row in published_values()}
    for row in shared_rows("reference/table8.csv"):
        assert shipped[f"{row['stock']} {row['quantity']} {row['statistic']}"] == row["published"]
    for row in shared_rows("reference/table7.csv"):
        assert shipped[f"{row['stock']} {row['method']} rmax"] == row["published"]


def csv_files(folder):
    return {path.name: path.read_bytes() for path in Path(folder).glob("*.csv")}


@pytest.mark.slow
@pytest.mark.parametrize(
    "line",
    [
        "run in/mine.yaml smooth in/trend/simulated.yaml scalloped-etp --n 1000 --first-age 2 "
        "--as-published --seed 5 --no-figures",
        "stochastic in/mine.yaml --set growth.k.value=0.1234567890123 --all --n 500 --no-figures",
        "mortality in/mine.yaml --estimator roff --max-age 3",
        "priors in/mine.yaml --for ss3 --nages 9 --sexes 1 --no-figures",
        "batch in/species.csv --mortality hewitt-hoenig --no-figures",
        "trend in/trend/simulated-south.csv --gl in/mine.yaml --peels 1 --criterion A1 --n 500 "
        "--no-figures",
    ],
    ids=lambda line: line.split()[0],
)
def test_a_rerun_gives_the_same_bytes_without_the_inputs(hammer, line):
    shutil.copytree(ROOT / "stocks" / "trend", "in/trend")
    Path("in/mine.yaml").write_text(GREAT_TEXT, encoding="utf-8")
    hammer("init in/species.csv --kind species")
    first = hammer(f"{line} --out first")
    shutil.rmtree("in")
    second = hammer("rerun first/run.json --out second --no-figures")
    assert (first.status, second.status, second.out) == (0, 0, first.out)
    assert csv_files("second") == csv_files("first") != {}


def test_a_damaged_record_is_an_input_error(hammer):
    hammer("deterministic great --out first")
    record = json.loads(Path("first/run.json").read_text())
    assert says(hammer("run first/run.json"), "wrong-kind")
    assert says(hammer("rerun first --out first"), "output-is-input")
    record["analyses"][0]["options"]["unknown"] = 1
    for text in ("", "[]", '{"schema": 2}', json.dumps(record)):
        Path("run.json").write_text(text)
        assert hammer("rerun run.json").status == 2


@pytest.mark.slow
def test_a_median_that_hops_to_its_next_value_in_few_draws_has_not_drifted(hammer):
    assert hammer("reproduce --n 5000").status == 0
