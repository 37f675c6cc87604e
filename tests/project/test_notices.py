"""Notices: their merging, their levels, and the manual's list of warnings."""

import ast
import json
import re
from pathlib import Path

import pytest

import hammer_cli
from hammer_cli.notices import Place, merged, note, warning
from tests.support import FIVE, GREAT_TEXT, ROOT, codes, warned

WARNING_CALLS = ("warn", "warning")
ERROR_CALLS = ("error", "input_error", "run_error", "problem", "node_error")


def calls(names):
    """Yield the code, message and advice of each notice that the source makes, as syntax trees."""
    for path in (ROOT / "hammer_cli").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if not isinstance(node, ast.Call):
                continue
            name = getattr(node.func, "id", None) or getattr(node.func, "attr", None)
            for i, argument in enumerate(node.args[:3] if name in names else []):
                text = getattr(argument, "value", None)
                is_code = isinstance(text, str) and re.fullmatch(r"[a-z][a-z0-9-]+", text)
                follows = getattr(node.args[min(i + 1, len(node.args) - 1)], "value", "")
                if is_code and not re.fullmatch(r"[a-z][a-z0-9-]+", str(follows)):
                    to_type = [each.value for each in node.keywords if each.arg == "to_type"]
                    yield text, *node.args[i + 1 : i + 3], *to_type
                    break


def test_the_manual_lists_exactly_the_warnings_that_exist():
    manual = (ROOT / "docs" / "warnings.md").read_text(encoding="utf-8")
    listed = {
        code
        for cell in re.findall(r"^\| (`.*?) \|.+\|.+\|$", manual, re.MULTILINE)
        for code in re.findall(r"`(.*?)`", cell)
    }
    assert listed == {code for code, *_ in calls(WARNING_CALLS)}


def test_every_warning_and_error_has_a_message_and_advice_in_whole_sentences():
    made = list(calls(WARNING_CALLS + ERROR_CALLS))
    assert len(made) > 300
    for code, message, *advice in made:
        assert advice, code
        for text in (message, *advice):
            if isinstance(text, ast.Constant):
                assert text.value.endswith((".", "?")), (code, text.value)


def test_notices_with_one_code_are_merged_and_keep_each_subjects_numbers():
    notices = [
        warning("a", "tail", "Said once.", "Do this.", "It is 1."),
        note("a", "other", "A note."),
        warning("b", "tail", "Said once.", "Do this.", "It is 2."),
        warning("a", "tail", "Said once.", "Do this.", "It is 1."),
        warning("c", "tail", "Said once.", "Do this.", "It is 2."),
    ]
    tail, other = merged(notices)
    assert (tail.code, tail.subject, tail.advice) == ("tail", "a, b, c", "Do this.")
    assert str(tail) == "Said once. a: It is 1. b, c: It is 2. Do this."
    assert str(other) == "a: A note."


def test_merging_loses_no_message_and_no_advice():
    first = warning(Place("a.yaml", 3, "growth"), "unit", "In mm.", "Add mm.")
    (both,) = merged([first, warning(Place("b.yaml", 4, "growth"), "unit", "In m.", "Add m.")])
    for part in ("a.yaml, line 3, growth: In mm.", "b.yaml, line 4, growth: In m.", "Add m."):
        assert part in str(both)
    assert [str(notice) for notice in merged([first, first])] == [str(first)]


def test_twelve_variants_of_a_stock_give_no_more_warnings_than_one(hammer):
    for i in range(12):
        text = GREAT_TEXT.replace("observed: 35", f"observed: {24 + i}")
        Path(f"v{i}.yaml").write_text(text.replace("correlation: -0.99", ""), encoding="utf-8")
    alone, together = (hammer(f"priors {files} --n 1000") for files in ("v0.yaml", "."))
    assert len(codes(together)) == len({(n.code, n.level) for n in together.notices})
    assert "correlation-assumed" in warned(alone)
    assert set(warned(together)) <= {*warned(alone), "maturity-tail"}


def test_a_result_has_its_notices_and_their_text():
    result = hammer_cli.run_priors(list(FIVE), n=1000)
    assert all(isinstance(notice, hammer_cli.Notice) for notice in result.notices)
    for level, texts in (("warning", result.warnings), ("note", result.notes)):
        assert texts == [str(notice) for notice in result.notices if notice.level == level] != []


@pytest.mark.slow
def test_a_default_run_has_at_most_three_warnings_and_records_its_notices(hammer):
    run = hammer("run --no-figures -v")
    assert sorted(warned(run)) == ["harvest-overstated", "maturity-tail", "no-mortality-error"]
    record = json.loads(Path("results/run.json").read_text(encoding="utf-8"))
    recorded = [notice for notice in record["notices"] if notice["level"] == "warning"]
    assert [notice["code"] for notice in recorded] == warned(run)
    assert all(notice["advice"] and notice["subject"] for notice in recorded)
    assert len(record["warnings"]) == 3


@pytest.mark.slow
@pytest.mark.parametrize(
    ("init", "commands"),
    [
        ("a.yaml", ["run", "msy", "rebuild --depletion 0.2", "check", "mortality --all"]),
        ("a.yaml --data-poor", ["run", "msy", "rebuild --depletion 0.2", "check"]),
        ("a.yaml --kind trend", ["run"]),
        ("a.yaml --kind stage", ["run"]),
        ("a.csv --kind species", ["batch"]),
        ("a.csv --kind specimens", ["fit"]),
    ],
)
def test_a_file_from_init_earns_no_warning(hammer, init, commands):
    assert warned(hammer(f"init {init}")) == []
    for command in commands:
        run = hammer(f"{command} {init.split()[0]}" + (" --no-figures" if command == "run" else ""))
        assert (run.status, warned(run)) == (0, []), run.err


@pytest.mark.parametrize("line", ["priors --quiet --n 1000", "--quiet priors --n 1000"])
def test_quiet_hides_notes_and_nothing_else(hammer, line):
    quiet, usual = hammer(line), hammer("priors --n 1000")
    assert quiet.out == usual.out and "note:" in usual.err
    assert quiet.err.splitlines() == [x for x in usual.err.splitlines() if not x.startswith("note")]
    assert hammer("priors --quiet --n 0").err.startswith("error:")
