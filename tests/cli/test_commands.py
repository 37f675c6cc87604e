"""The contract of the command line: columns, formats, exit codes and files."""

import json
import os
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import pytest

from hammer_cli.cli import terminal
from hammer_cli.core.work import report_progress
from tests.support import FIVE, GREAT_TEXT, ROOT, says

HAMMER = [sys.executable, "-m", "hammer_cli"]
ENVIRONMENT = os.environ | {"PYTHONPATH": str(ROOT)}

HEADERS = {
    "stage --n 1000": "scenario,basis,lambda_mean,lambda_sd,p_increase",
    "trend simulated --n 1000": "region,median_change,lcl,ucl,lc,nt,vu,en,cr,status",
    "deterministic great": "stock,method,rmax",
    "stochastic great": "stock,quantity,median,lcl,ucl,deterministic",
    "mortality great": "stock,age,m,estimator",
    "priors great": "stock,quantity,distribution,location,scale",
    "sensitivity great --n 1000": "stock,quantity,median,lcl,ucl,deterministic",
    "fishing great --n 1000": "stock,quantity,first_age,median,lcl,ucl,deterministic",
}


@pytest.mark.slow
@pytest.mark.parametrize("line", HEADERS)
def test_every_format_of_every_analysis(hammer, line):
    quick = " --no-figures" * line.startswith(("trend", "stage", "stochastic", "priors"))
    as_csv = hammer(f"{line} --format csv --out results{quick}")
    assert as_csv.out.startswith(HEADERS[line])
    name = "scenarios" if line.startswith("stage") else line.split()[0]
    assert Path(f"results/{name}.csv").read_text() == as_csv.out
    records = json.loads(hammer(f"{line} --format json").out, parse_constant=pytest.fail)
    assert [list(record) for record in records] == [list(row) for row in as_csv.rows]
    assert "| --: " in hammer(f"{line} --format markdown").out
    table = hammer(line).out
    assert max(map(len, table.splitlines())) <= 80
    assert "\x1b" not in table


def test_with_no_stock_the_folder_comes_before_the_bundle(hammer):
    run = hammer("deterministic --format csv")
    assert tuple(dict.fromkeys(row["stock"] for row in run.rows)) == FIVE
    assert says(run, "default-input")
    Path("stocks").mkdir()
    Path("stocks/mine.yaml").write_text(GREAT_TEXT)
    run = hammer("deterministic --format csv")
    assert {row["stock"] for row in run.rows} == {"mine"}
    assert says(run, "default-input")


def test_bad_files_are_all_named_and_nothing_is_written(hammer):
    Path("a.yaml").write_text(GREAT_TEXT.replace("se: 0.011", "se: -1"))
    Path("b.yaml").write_text(GREAT_TEXT.replace("cycle_years", "cycle_yaers"))
    run = hammer("run great a.yaml b.yaml")
    assert (run.status, run.out) == (2, "")
    assert says(run, "out-of-range|a.yaml|line 9|growth.k.se|0")
    assert says(run, "unknown-key|b.yaml|line 22|fecundity.cycle_yaers|'cycle_years'")
    assert not Path("results").exists()


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("stochastic graet", "no-such-file|'great'"),
        ("stochastic great --n 0", "out-of-range|1"),
        ("stochastic great --n 50000001", "out-of-range|50,000,000"),
        ("stochastic great --seed -1", "out-of-range|--seed"),
        ("stochastic great --solver qr", "unknown-name"),
        ("stochastic great great", "same-id"),
        ("deterministic great --method lesley", "unknown-name|'leslie'"),
        ("mortality great --estimator hoenig", "unknown-name|'hoenig-all'|'hoenig-cetacean'"),
        ("mortality great --format xml", "xml"),
    ],
)
def test_bad_usage_exits_2(hammer, line, message):
    run = hammer(line)
    assert (run.status, run.out) == (2, "")
    assert says(run, message) if run.notices else message in run.err  # the parser has no codes


def test_draws_of_unlike_stocks_share_one_file(hammer):
    assert hammer("stochastic great smooth --n 50 --draws d.csv").status == 0
    lines = [line.split(",") for line in Path("d.csv").read_text().splitlines()]
    assert len(lines) == 101
    assert len(set(map(len, lines))) == 1
    assert {"stock", "linf", "estimator", "litter", "rmax", "steepness"} <= set(lines[0])


@pytest.mark.slow
def test_an_input_is_never_overwritten_even_through_a_link(hammer):
    Path("mine.yaml").write_text(GREAT_TEXT)
    Path("link.csv").symlink_to("mine.yaml")
    run = hammer("stochastic mine.yaml --draws link.csv --out results")
    assert run.status == 2
    assert Path("mine.yaml").read_text() == GREAT_TEXT
    assert sorted(os.listdir()) == ["link.csv", "mine.yaml"]


@pytest.mark.slow
def test_stdin_and_a_closed_pipe():
    process = subprocess.Popen(
        [*HAMMER, "mortality", "-", "--all", "--max-age", "45", "--format", "json"],
        **dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE),
        env=ENVIRONMENT,
    )
    process.stdin.write(GREAT_TEXT.encode())
    process.stdin.close()
    assert b'"stock": "stdin"' in process.stdout.read(100)
    process.stdout.close()
    assert (process.stderr.read(), process.wait()) == (b"", 0)


@pytest.mark.slow
def test_ctrl_c_while_writing_ends_quietly_and_keeps_the_earlier_file(tmp_path):
    (tmp_path / "d.csv").write_text("earlier")
    process = subprocess.Popen(
        [*HAMMER, "stochastic", "great", "--n", "300000", "--draws", "d.csv"],
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        env=ENVIRONMENT,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    while len(os.listdir(tmp_path)) == 1 and process.poll() is None:
        time.sleep(0.01)
    process.send_signal(signal.SIGINT)
    assert b"Traceback" not in process.stderr.read()
    assert process.wait() == 130
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("d.csv", "earlier")]


@pytest.mark.slow
def test_a_write_that_fails_leaves_earlier_results_whole(hammer, tmp_path):
    resource = pytest.importorskip("resource")
    hammer("mortality great --out results")
    before = {path.name: path.read_bytes() for path in Path("results").iterdir()}
    failed = subprocess.run(
        [*HAMMER, "mortality", "--all", "--out", "results"],
        capture_output=True,
        text=True,
        env=ENVIRONMENT,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (50_000, 50_000)),
    )
    assert failed.returncode == 1
    assert "error: results/mortality.csv" in failed.stderr
    assert {path.name: path.read_bytes() for path in Path("results").iterdir()} == before


@pytest.mark.slow
def test_a_read_only_folder_is_refused_before_the_run(hammer, monkeypatch):
    monkeypatch.setattr(os, "access", lambda *_: False)
    run = hammer("stochastic great --n 50000000 --out results")
    assert run.status == 1
    assert says(run, "cannot-write|results")


@pytest.mark.slow
@pytest.mark.parametrize(("line", "allowed"), [("stochastic great", set()), ("--help", {"rich"})])
def test_a_usual_run_imports_nothing_heavy(line, allowed):
    run = subprocess.run(
        [sys.executable, "-X", "importtime", *HAMMER[1:], *line.split()],
        capture_output=True,
        text=True,
        env=ENVIRONMENT,
    )
    imported = {line.split("|")[-1].strip().split(".")[0] for line in run.stderr.splitlines()}
    assert run.returncode == 0 and "typer" in imported
    assert imported & {"scipy", "matplotlib", "jinja2", "openpyxl", "rich", "pydantic"} == allowed


@pytest.mark.slow
@pytest.mark.parametrize("has_links", [True, False])
def test_a_file_that_cannot_be_replaced_leaves_every_file_as_it_was(hammer, monkeypatch, has_links):
    def files():
        return {path: path.read_bytes() for path in Path("results").rglob("*") if path.is_file()}

    def unless_open(source, target):
        if target.endswith("priors.csv"):
            raise PermissionError(13, "Permission denied")
        replace(source, target)

    def no_links(*_):
        raise OSError("not supported")

    hammer("priors great --n 100 --out results --no-figures")
    before, replace = files(), os.replace
    monkeypatch.setattr(os, "replace", unless_open)
    if not has_links:
        monkeypatch.setattr(os, "link", no_links)
    Path("results/fishing.csv").write_text("earlier")
    before[Path("results/fishing.csv")] = b"earlier"
    run = hammer("run smooth --n 100 --no-figures")
    assert run.status == 1 and says(run, "cannot-replace|priors.csv")
    assert files() == before and not Path("results/exports").exists()


def test_the_progress_bar_starts_no_thread_that_a_fork_could_copy(monkeypatch):
    monkeypatch.setattr(terminal, "BAR_DELAY", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    threads = threading.active_count()
    with terminal.progress_bar():
        report_progress("work", 0.5)
        assert "rich.progress" in sys.modules and threading.active_count() == threads


@pytest.mark.slow
def test_one_job_forks_no_process(hammer, monkeypatch):
    monkeypatch.setattr(os, "fork", lambda: pytest.fail("hammer forked"))
    assert hammer("msy great smooth --n 100 --jobs 1 --out results").status == 0
    assert len(list(Path("results/figures").iterdir())) == 3


def test_the_help_groups_the_commands_by_task(hammer):
    shown = hammer("--help").out
    assert shown.index("Start here") < shown.index("│ init") < shown.index("How fast a stock")


@pytest.mark.slow
def test_a_name_with_an_accent_survives_a_c_locale(tmp_path):
    (tmp_path / "tiburón.yaml").write_text(GREAT_TEXT, encoding="utf-8")
    run = subprocess.run(
        [*HAMMER, "priors", "tiburón.yaml", "--for", "spict", "--n", "1000", "--out", "año"],
        cwd=tmp_path,
        capture_output=True,
        env=ENVIRONMENT | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"},
    )
    assert "(tiburón)" in run.stdout.decode()
    assert (tmp_path / "año" / "exports" / "tiburón-spict.R").exists()
