"""Standard output, TSV, numbers as R writes them, and completion in a shell."""

import csv
import io
import json
import os
import re
from pathlib import Path

import pytest

from hammer_cli.cli.app import COMMANDS
from hammer_cli.output.formats import tsv_chunks
from hammer_cli.results import Table
from tests.support import ROOT, codes


def cells(text, delimiter=","):
    return list(csv.reader(io.StringIO(text), delimiter=delimiter))


@pytest.mark.parametrize(
    ("flags", "code"),
    [
        ("--out -", "not-a-folder"),
        ("--workbook -", "wrong-file-ending"),
        ("--draws - --format latex", "flags-conflict"),
        ("--draws - --table scenarios", "flags-conflict"),
    ],
)
def test_a_dash_never_names_a_file(hammer, flags, code):
    run = hammer(f"stage {flags}")
    assert (run.status, codes(run, "error"), os.listdir()) == (2, [code], [])


@pytest.mark.slow
@pytest.mark.parametrize("command", ["stochastic great smooth", "trend simulated", "stage"])
def test_draws_are_printed_in_place_of_the_table(hammer, command):
    line = f"{command} --n 300 --draws"
    printed = hammer(f"{line} -").out
    assert cells(hammer(f"{line} - --format tsv").out, "\t") == cells(printed)
    header, *rows = cells(printed)
    objects = json.loads(hammer(f"{line} - --format json").out)
    assert [list(each) for each in objects] == [header] * len(rows)
    assert os.listdir() == []
    hammer(f"{line} d.csv")
    assert printed == Path("d.csv").read_text()


def test_tsv_has_the_cells_of_csv(hammer):
    line = "deterministic great --format"
    assert cells(hammer(f"{line} tsv").out, "\t") == cells(hammer(f"{line} csv").out)
    text = "".join(tsv_chunks(Table(name=["a, b", "c\td", "=1"], x=[0.1, None, 2])))
    assert text == 'name\tx\na, b\t0.1\n"c\td"\t\n\'=1\t2\n'


@pytest.mark.parametrize("form", ["1e2", "1e+02", "1E2", "0.1e3"])
def test_a_whole_number_may_have_an_exponent(hammer, form):
    assert hammer(f"stochastic great -n {form} --seed={form} --out r --no-figures").status == 0
    record = json.loads(Path("r/run.json").read_text())
    assert (record["n"], record["seed"]) == (100, 100)
    assert len(hammer("mortality great --max-age 1e1 --format csv").rows) == 11


@pytest.mark.parametrize("form", ["1.5", "1e-1", "1.25e1", "1e", "inf", "1e99", "1e999999999"])
def test_other_numbers_are_refused(hammer, form):
    run = hammer(f"stochastic great --n {form}")
    assert (run.status, run.out) == (2, "")


@pytest.fixture
def complete(hammer, monkeypatch):
    def words(line):
        monkeypatch.setenv("_HAMMER_COMPLETE", "complete_bash")
        monkeypatch.setenv("COMP_WORDS", f"hammer {line}")
        monkeypatch.setenv("COMP_CWORD", str(line.count(" ") + 1))
        run = hammer([])
        assert run.err == ""
        return set(run.out.split())

    return words


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("stochastic smooth gre", "great green.yaml"),
        ("stochastic my", ""),
        ("stochastic simul", ""),
        ("stocks gre", "great"),
        ("priors --n 1 --n 2 --for ", "jabba spict ss3"),
        ("run --r-mapping ", "rmax low-biomass equilibrium"),
        ("mortality --estimator hamel", "hamel-cope hamel-cope-k"),
        ("compare --quantity f_c", "f_crash"),
        ("msy --table ", "msy msy_curve"),
    ],
)
def test_the_shell_completes_names_and_values(complete, line, expected):
    Path("green.yaml").touch()
    Path("mine.yaml").touch()
    assert complete(line) == set(expected.split())


@pytest.mark.slow
def test_the_shell_completes_every_table_of_the_manual_and_every_kind_of_file(complete):
    manual = (ROOT / "docs" / "commands.md").read_text(encoding="utf-8")
    section = manual.partition("| Table | Columns |")[2].partition("\n\n")[0]
    assert complete("rerun --table ") == set(re.findall(r"^\| `(\w+)`", section, re.MULTILINE))
    assert "simulated" in complete("trend ") - complete("stage ")
    assert complete("") == set(COMMANDS)
