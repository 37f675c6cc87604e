"""Results reach R, notebooks, Excel and LaTeX whole, and commands suit Windows."""

import io
import os
import pickle
import re
import shutil
import subprocess
import sys
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
import yaml

import hammer_cli as api
from hammer_cli.cli import terminal
from hammer_cli.inputs.locate import bundled_files
from hammer_cli.output import files
from tests.support import ROOT, codes, great

ODD = "=1+1 tiburón & 50% a_b #1 {x} ~^ $ \\ [y] <z> --"
TEMPLATES = ROOT / "hammer_cli" / "templates"


def species_table(rows=1):
    names = [ODD, "007", "[a]"] + [f"Species {i}" for i in range(rows)]
    traits = {"age_maturity": 7, "max_age": 25, "litter": 8, "interval": 2}
    pd.DataFrame({"species": names, **traits}).to_csv("odd species.csv", index=False)


def test_a_workbook_has_every_table_in_full_and_text_stays_text(hammer):
    species_table()
    assert hammer(["batch", "odd species.csv", "--workbook", "out/book.xlsx"]).status == 0
    book, result = openpyxl.load_workbook("out/book.xlsx"), api.run_batch("odd species.csv")
    assert book.sheetnames == ["For reading", *result.tables, "Notices"]
    for cell in (book["batch"]["A2"], book["For reading"]["A3"]):
        assert (cell.value, cell.data_type) == (ODD, "s")
    assert book["batch"]["A3"].value == "007"
    saved = pd.read_excel("out/book.xlsx", "batch", engine="openpyxl")["rmax"]
    assert list(saved) == pytest.approx(list(result.table["rmax"]), rel=1e-15)
    assert book["For reading"]["C3"].value == round(saved[0], 3)


def test_a_workbook_needs_its_ending_and_never_replaces_an_input(hammer):
    assert codes(hammer("deterministic great --workbook a.csv")) == ["wrong-file-ending"]
    pd.read_csv(TEMPLATES / "species.csv", comment="#").to_excel("own.xlsx", index=False)
    assert codes(hammer("batch own.xlsx --workbook own.xlsx")) == ["output-is-input"]


@pytest.mark.slow
def test_latex_escapes_text_and_compiles(hammer):
    species_table(50)
    Path("odd.yaml").write_text(yaml.safe_dump(great(name=ODD)))
    text = hammer(["batch", "odd species.csv", "--format", "latex"]).out
    text += hammer("stochastic odd.yaml --n 50 --format latex").out
    assert r"tiburón \& 50\% a\_b \#1 \{x\}" in text
    assert text.count(r"\caption{") == text.count(r"\bottomrule") == 2
    if not shutil.which("pdflatex"):
        pytest.skip("pdflatex is missing")
    head = r"\documentclass{article}\usepackage{booktabs,longtable}\begin{document}"
    Path("t.tex").write_text(f"{head}\n{text}\\end{{document}}", encoding="utf-8")
    done = subprocess.run(["pdflatex", "-interaction=nonstopmode", "t.tex"], capture_output=True)
    assert done.returncode == 0, done.stdout


R_SCRIPT = """
source("hammer.R")
quietly <- function(...) suppressMessages(suppressWarnings(hammer(...)))
for (name in c("stochastic", "priors", "sensitivity", "fishing", "msy", "compare"))
  stopifnot(is.data.frame(quietly(name, "silky", n = 100)[[name]]))
for (name in c("mortality", "deterministic")) stopifnot(nrow(quietly(name, "silky")[[name]]) > 5)
rebuilt <- quietly("rebuild", "silky", depletion = "0.2 (0.02)", f = c(0.01, 0.02), n = 100)
stopifnot(c(0.01, 0.02) %in% rebuilt$rebuild$f)
stopifnot(nrow(quietly("stage", n = 500)$scenarios) == 20)
stopifnot(nrow(quietly("reproduce", n = 10000)$reproduce) > 500)
survey <- data.frame(year = 1991:1996, cpue = 9:4)
stopifnot(nrow(quietly("trend", survey, gl = 3, n = 250)$trend) == 1)
fitted <- quietly("fit", "animals.csv")
stopifnot(is.logical(fitted$fit$used), length(attr(fitted, "text")) == 1)
writeLines(quietly("batch", "odd species.csv")$batch$species[1:2], "names.txt", useBytes = TRUE)
medians <- quietly("stochastic", "great", n = 1e2, all = TRUE)$stochastic$median
cat(format(medians[9], digits = 15), "\\n")
cat(tryCatch(hammer("stochastic", "great", n = 100), warning = conditionMessage), "\\n")
cat(tryCatch(hammer("stochastic", "no such.yaml"), error = conditionMessage))
"""


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("Rscript"), reason="R is missing")
def test_the_r_function_runs_every_analysis(hammer):
    hammer("init hammer.R --kind r")
    hammer("init animals.csv --kind specimens")
    species_table()
    Path("script.R").write_text(R_SCRIPT)
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(
        ["Rscript", "script.R"], env=os.environ | {"PATH": path}, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    number, warning, error = done.stdout.splitlines()
    expected = api.run_stochastic("great", n=100, all_quantities=True)
    assert float(number) == pytest.approx(expected.table["median"][8], rel=1e-12)
    assert warning.startswith(expected.warnings[0])
    assert error.startswith("no such.yaml: ")
    assert Path("names.txt").read_text(encoding="utf-8").splitlines() == [ODD, "007"]


@pytest.mark.slow
def test_a_result_suits_a_notebook():
    result = api.run_msy(great(name="<b>shark</b>"), n=100)
    html = result._repr_html_()
    assert "<table>" in html and "&lt;b&gt;shark" in html and "Warning:" in html
    assert list(result.table.to_pandas()["quantity"]) == result.table["quantity"]
    (figure,) = result.figures().values()
    assert figure._repr_png_().startswith(b"\x89PNG")
    with pytest.raises(KeyError, match="draws=True"):
        api.run_stochastic("great", n=10).draws["great"]


@pytest.mark.slow
@pytest.mark.parametrize("name", bundled_files())
def test_a_pickled_model_gives_the_same_results(name):
    model = api.load(name)
    copy = pickle.loads(pickle.dumps(model))
    run = getattr(api, {"stock": "run_stochastic"}.get(model.kind, f"run_{model.kind}"))
    first, second = run(model, n=250), run(copy, n=250)
    pd.testing.assert_frame_equal(first.table.to_pandas(), second.table.to_pandas())
    assert (first.notices, copy.to_dict()) == (second.notices, model.to_dict())


def test_a_pattern_is_expanded_unless_a_file_has_that_name(hammer):
    def stocks():
        return re.findall(r"^(\S+),mean", hammer("deterministic *.yaml --format csv").out, re.M)

    assert codes(hammer("deterministic *.yaml")) == ["no-such-file"]
    for name in "ba":
        Path(f"{name}.yaml").write_text(yaml.safe_dump(great()))
    assert stocks() == ["a", "b"]
    shutil.copy("a.yaml", "*.yaml")
    assert stocks() == ["*"]


def test_a_missing_drive_is_an_error(monkeypatch):
    with monkeypatch.context() as patch, pytest.raises(api.InputError) as raised:
        patch.setattr(os.path, "exists", lambda path: False)
        files.require_writable("results")
    assert raised.value.notices[0].code == "no-such-drive"


@pytest.mark.slow
def test_ids_that_differ_in_case_are_refused_where_their_files_would_collide(hammer, monkeypatch):
    for path in (Path("x/reef.yaml"), Path("y/Reef.yaml")):
        path.parent.mkdir()
        path.write_text(yaml.safe_dump(great()))
    monkeypatch.setattr(files, "_ignores_case", lambda path: True)
    assert codes(hammer("priors x y --n 100 --for jabba --out out")) == ["outputs-collide"]
    assert not Path("out").exists()
    assert hammer("deterministic x y --out out").status == 0


def test_the_older_console_of_windows_gets_no_colour(monkeypatch):
    console = type("Console", (io.StringIO,), {"isatty": lambda self: True})()
    for name in ("WT_SESSION", "TERM_PROGRAM", "TERM", "NO_COLOR"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr(sys, "platform", "win32")
    assert not terminal.wants_colour(console)
    monkeypatch.setenv("WT_SESSION", "1")
    assert terminal.wants_colour(console)
