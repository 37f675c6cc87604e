"""hammer never destroys a file that it did not write, or that the user has changed."""

import hashlib
import io
import json
import os
import shutil
import signal
import subprocess
import sys
import time
import zipfile
from pathlib import Path

import openpyxl
import pytest

from hammer_cli.output.ownership import is_sealed, sealed
from tests.support import CASES, ROOT, codes, says

RELEASED = CASES / "release-1.2.0"  # priors great --n 100 --for jabba --out . --workbook book.xlsx
SURVEY = "year,cpue\n" + "".join(f"{2000 + i},{20 - i + i % 3}\n" for i in range(10))
BOOK = "deterministic great --workbook book.xlsx"


def contents():
    return {path.as_posix(): path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def put(name, text):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text(text)


def assert_kept(hammer, line, name, new_name):
    """Check that a command renames one file, and that a repeat renames nothing more."""
    mine = Path(name).read_bytes()
    run = hammer(line)
    assert run.status == 0 and says(run, "file-kept", name, new_name), run.err
    assert Path(new_name).read_bytes() == mine != Path(name).read_bytes()
    assert_no_copies(hammer, line)


def assert_no_copies(hammer, *lines):
    before = {name for name in contents() if "-kept-" in name}
    for line in lines:
        run = hammer(line)
        assert run.status == 0 and "file-kept" not in codes(run), run.err
    assert {name for name in contents() if "-kept-" in name} == before


@pytest.mark.slow
def test_several_commands_repeated_in_one_folder_make_no_copies(hammer):
    commands = ("stochastic great", "priors great --for ss3 --no-figures", "run great --no-figures")
    assert_no_copies(hammer, *(f"{c} --n {n} --out results" for n in (100, 101) for c in commands))
    hammer("deterministic smooth --out results")
    text = Path("results/run.json").read_text()
    assert '\n  "files": [\n    "deterministic.csv",\n    "run.json"\n  ],\n' in text
    checksums = json.loads(text)["checksums"]
    assert {f"results/{name}" for name in checksums} == set(contents())
    for name in set(checksums) - {"run.json"}:
        assert checksums[name] == hashlib.sha256(Path("results", name).read_bytes()).hexdigest()


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("mortality.csv", "age,deaths\n1,4\n"),
        ("run.json", '{"files": ["mortality.csv"]}'),
        ("run.json", "[1, 2]"),
        ("run.json", "not JSON"),
    ],
)
def test_a_foreign_file_is_renamed_to_an_unused_name(hammer, name, text):
    put(f"results/{name}", text)
    put(taken := "results/" + name.replace(".", "-kept-1."), "taken")
    assert_kept(hammer, "mortality great --out results", f"results/{name}", taken.replace("1", "2"))
    assert Path(taken).read_text() == "taken"


def test_a_foreign_record_vouches_for_no_file(hammer):
    put("results/run.json", '{"files": ["mortality.csv"]}')
    put("results/mortality.csv", "mine")
    assert says(hammer("mortality great --out results"), "file-kept|mortality-kept-1|run-kept-1")


@pytest.mark.slow
@pytest.mark.parametrize("name", ["exports/great-jabba.R", "run.json"])
def test_an_edited_file_is_kept(hammer, name):
    hammer(line := "priors great --n 100 --for jabba --out r --no-figures")
    put(f"r/{name}", Path("r", name).read_text().replace("great", "grand"))
    if name != "run.json":
        assert_no_copies(hammer, "deterministic great --out r")
    assert_kept(hammer, line, f"r/{name}", "r/" + name.replace(".", "-kept-1."))


@pytest.mark.slow
def test_an_edited_stock_file_is_kept_even_if_an_older_record_lists_it(hammer):
    hammer("init a.csv --kind specimens")
    hammer(line := "fit a.csv --out r --no-figures")
    record = json.loads(Path("r/run.json").read_text())
    del record["checksums"]
    put("r/run.json", json.dumps(record))
    put("r/a.yaml", "# mine\n" + Path("r/a.yaml").read_text())
    assert_kept(hammer, line, "r/a.yaml", "r/a-kept-1.yaml")


def test_the_file_behind_a_link_is_kept(hammer):
    put("data/mine.csv", "mine")
    Path("d.csv").symlink_to("data/mine.csv")
    assert says(hammer("stochastic great --n 10 --draws d.csv"), "file-kept|mine-kept-1.csv")
    assert Path("data/mine-kept-1.csv").read_text() == "mine"


def test_the_files_of_release_1_2_make_no_copies(hammer):
    shutil.copytree(RELEASED, "r")
    assert_no_copies(
        hammer,
        "deterministic great --out r --workbook r/book.xlsx",
        "priors great --n 200 --for jabba --out r --no-figures",
    )


@pytest.mark.slow
@pytest.mark.parametrize("given", ["trend.csv --gl 3", "trend.xlsx --gl 3", "mine.yaml"])
def test_a_rerun_never_destroys_the_original_input(hammer, given):
    put("trend.csv", SURVEY)
    put("mine.yaml", "kind: trend\ngeneration_length: 3\nregions: [{name: a, index: trend.csv}]")
    book = openpyxl.Workbook()
    for row in SURVEY.splitlines():
        book.active.append(row.split(","))
    book.save("trend.xlsx")
    first = hammer(f"trend {given} --n 100 --no-figures --out res")
    assert first.status == 0, first.err
    assert hammer("rerun res --out again --no-figures").status == 0
    before = contents()
    for record in ("res/run.json", "again"):
        run = hammer(f"rerun {record} --out . --no-figures --workbook trend.xlsx")
        assert (run.status, codes(run), contents()) == (2, ["output-is-input"], before)


@pytest.mark.slow
def test_a_rerun_keeps_an_input_that_has_changed(hammer):
    put("trend.csv", SURVEY)
    hammer("trend trend.csv --gl 3 --n 100 --no-figures --out res")
    put("trend.csv", SURVEY + "2010,9\n")
    assert_kept(hammer, "rerun res --out . --no-figures", "trend.csv", "trend-kept-1.csv")


@pytest.mark.parametrize("has_links", [True, False])
def test_a_late_failure_undoes_the_renaming(hammer, monkeypatch, has_links):
    def unless_record(source, target):
        if target.endswith("run.json"):
            raise PermissionError(13, "Permission denied")
        replace(source, target)

    def no_links(*_):
        raise OSError("not supported")

    for name in ("r/mortality.csv", "r/run.json", "book.xlsx"):
        put(name, f"my {name}")
    before, replace = contents(), os.replace
    monkeypatch.setattr(os, "replace", unless_record)
    if not has_links:
        monkeypatch.setattr(os, "link", no_links)
    run = hammer("mortality great --out r --workbook book.xlsx")
    assert (codes(run), contents()) == (["cannot-replace"], before)


@pytest.mark.slow
@pytest.mark.parametrize("command", ["stochastic great smooth", "trend simulated", "stage"])
def test_draws_replace_only_draws(hammer, command):
    put("d.csv", "stock,region,basis\na,b,c\n")
    assert_kept(hammer, f"{command} --n 300 --draws d.csv", "d.csv", "d-kept-1.csv")
    Path("empty.csv").touch()
    assert_no_copies(hammer, *(f"{command} --n 301 --draws {n}.csv" for n in ("d", "empty")))


@pytest.mark.slow
@pytest.mark.parametrize("released", [False, True])
@pytest.mark.parametrize("program", ["openpyxl", "soffice"])
def test_a_workbook_that_another_program_saved_is_kept(hammer, tmp_path, program, released):
    assert_no_copies(hammer, BOOK, BOOK.replace("great", "smooth"))
    if released:
        shutil.copy(RELEASED / "book.xlsx", ".")
    if program == "openpyxl":
        openpyxl.load_workbook("book.xlsx").save("book.xlsx")
    else:
        if not shutil.which(program):
            pytest.skip("LibreOffice is missing")
        profile = f"-env:UserInstallation={(tmp_path.parent / 'office').as_uri()}"
        convert = ["--headless", "--convert-to", "xlsx", "--outdir", "saved", "book.xlsx"]
        subprocess.run([program, profile, *convert], check=True, capture_output=True)
        os.replace("saved/book.xlsx", "book.xlsx")
    assert_kept(hammer, BOOK, "book.xlsx", "book-kept-1.xlsx")


def test_any_office_file_can_be_sealed(tmp_path):
    buffer, path = io.BytesIO(), tmp_path / "report.docx"
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("word/document.xml", "<document/>")
    path.write_bytes(sealed(buffer.getvalue()))
    assert is_sealed(path)
    with zipfile.ZipFile(path, "a") as archive:  # This way of editing keeps the comment.
        assert archive.read("word/document.xml") == b"<document/>"
        archive.writestr("word/comments.xml", "<comments/>")
    assert not is_sealed(path)


@pytest.mark.slow
@pytest.mark.skipif(not hasattr(signal, "SIGHUP"), reason="Windows has no SIGHUP")
@pytest.mark.parametrize("nohup", [False, True])
def test_a_closed_terminal_leaves_no_temporary_file(tmp_path, nohup):
    process = subprocess.Popen(
        [sys.executable, "-m", "hammer_cli", "stochastic", "great", "--n=5e4", "--draws=d.csv"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(ROOT)},
        preexec_fn=lambda: signal.signal(
            signal.SIGHUP, signal.SIG_IGN if nohup else signal.SIG_DFL
        ),
    )
    while not os.listdir(tmp_path) and process.poll() is None:
        time.sleep(0.01)
    process.send_signal(signal.SIGHUP)
    assert (process.wait(), os.listdir(tmp_path)) == ((0, ["d.csv"]) if nohup else (130, []))


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("Rscript"), reason="R is missing")
def test_the_r_function_of_release_1_2_reads_only_the_files_of_its_run(hammer):
    hammer("mortality great --out r")
    shutil.copy(RELEASED / "hammer.R", ".")
    script = 'source("hammer.R"); cat(names(hammer("deterministic", "great", out = "r")))'
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"PATH": path, "PYTHONPATH": str(ROOT)}
    done = subprocess.run(["Rscript", "-e", script], env=environment, capture_output=True)
    assert done.stdout == b"deterministic", done.stderr
