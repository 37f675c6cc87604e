"""The short output of trend, stage, fit, batch, check, reproduce and the two lists."""

import re
import textwrap

import pytest

from hammer_cli.analyses.registry import ANALYSES
from tests.support import CASES

SURVEY = ["trend", CASES / "tables" / "clean.csv", "--gl", 8, "--n", 2000]
REGIONS = ["trend", "simulated", "--n", 2000]
STAGE = ["stage", "scalloped-etp", "--n", 4000]
FIT = ["fit", CASES / "fit" / "clean.csv"]
BATCH = ["batch", CASES / "tables" / "species_range.csv", "--n", 200]
CHECK_TABLE = ["check", CASES / "tables" / "clean.csv"]
SCREEN = 24


@pytest.fixture(autouse=True)
def narrow(monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")


def wrapped(text):
    """Wrap stderr as a terminal does, without the folders that depend on the checkout."""
    text = text.replace(f"{CASES.parent.parent}/", "")
    return [part for line in text.splitlines() for part in textwrap.wrap(line, 80)]


def flat(text):
    return " ".join(text.split())


@pytest.mark.parametrize(
    ("line", "most"),
    [
        (SURVEY, 24),
        (REGIONS, 24),
        (STAGE, 32),
        ([*STAGE, "--n", 20000, "--as-published"], 32),
        (FIT, 32),
        (BATCH, 24),
        (CHECK_TABLE, 24),
        (["stocks"], 24),
    ],
)
def test_the_answer_is_short_and_a_table_is_on_the_last_screen(hammer, line, most):
    run = hammer(line)
    lines = [*run.out.splitlines(), *wrapped(run.err)]
    rules = [number for number, text in enumerate(lines) if text.startswith("----")]
    assert run.status == 0
    assert len(lines) <= most
    assert max(map(len, run.out.splitlines())) <= 80
    assert rules[0] < 6
    assert len(wrapped(run.err)) < SCREEN - 6


@pytest.mark.parametrize(
    "line",
    [
        SURVEY,
        STAGE,
        [*STAGE, "--n", 20000, "--as-published"],
        ["trend", CASES / "tables" / "extinct.csv", "--gl", 8, "--n", 2000],
        ["fit", CASES / "fit" / "ogives-disagree.csv"],
    ],
)
def test_a_warning_fits_three_lines(hammer, line):
    warnings = [text for text in hammer(line).err.splitlines() if text.startswith("warning: ")]
    assert warnings
    assert [text for text in warnings if len(wrapped(text)) > 3] == []


@pytest.mark.slow
@pytest.mark.parametrize(("line", "region"), [(SURVEY, "clean"), (REGIONS, "South")])
def test_trend_keeps_the_most_threatened_result(hammer, line, region):
    rows = hammer([*line, "--table", "trend_categories", "--format", "csv"]).rows
    statuses = [r["status"] for r in rows if r["region"] == region and r["criterion"] != "A1"]
    worst = max(statuses, key=["LC", "NT", "VU", "EN", "CR"].index)
    sentence = re.search(r"most threatened[^.]*", flat(hammer(line).out))[0]
    assert region in sentence
    assert f"{worst} under A" in sentence


def test_a_footnote_appears_only_where_it_applies(hammer):
    assert not re.search("DD|overall|global", hammer(SURVEY).out)
    assert "*" not in hammer(FIT).out
    plain = hammer(["batch", CASES / "tables" / "species_clean.csv"]).out
    assert "draws" not in plain
    assert "gives m" not in flat(plain)


@pytest.mark.slow
def test_verbose_keeps_what_the_short_output_leaves_out(hammer):
    published = [*STAGE, "--n", 20000, "--as-published"]
    for line, text in ((FIT, "Gompertz"), (SURVEY, "RMSE"), (published, "applied twice")):
        assert text not in flat(hammer(line).out)
        assert text in flat(hammer([*line, "-v"]).out)


@pytest.mark.parametrize(
    "line", [[*SURVEY, "--n", 200], STAGE, FIT, BATCH, CHECK_TABLE, ["check", "great"]]
)
def test_every_table_has_a_title_and_can_be_printed(hammer, line):
    refusal = hammer([*line, "--table", "absent"]).notices[-1]
    names = refusal.advice.partition(": ")[2].rstrip(".").split(", ")
    assert set(names) <= set(ANALYSES[line[0]].titles)
    titles = set()
    for name in names:
        run = hammer([*line, "--table", name])
        assert run.status == 0
        assert "\n---" in run.out
        assert not re.search(r"\b[Nn]one\b", run.out)
        titles.add(run.out.splitlines()[0])
    assert len(titles) == len(names)


@pytest.mark.slow
def test_the_summary_of_reproduce_fits_one_screen(hammer):
    lines = hammer("reproduce --n 2000 --table reproduce_summary").out.splitlines()
    assert len(lines) <= SCREEN
    assert any(text.startswith("Cortés (2022), Table 8") for text in lines)
