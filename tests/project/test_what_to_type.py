"""Flags and commands stand only in `to_type`, which the terminal shows and a report leaves out."""

import ast
import html
import json
import re
from pathlib import Path

import pytest

from hammer_cli.notices import merged, warning
from tests.support import ROOT

TYPED = re.compile(r"(?<![\w-])--[a-z]|`hammer ")
NOTICES = ("note", "warn", "warning", "footnote")
EXCEPTIONS = {
    ("init.py", "files-written"),
    ("mortality.py", "setting-unused"),
}
"""The notices of `cli` that never reach a report, and that may therefore name a flag."""


def texts(node, assigned):
    """Yield the constant texts of an expression, and those of the names that it uses."""
    for part in ast.walk(node):
        if isinstance(part, ast.Constant) and isinstance(part.value, str):
            yield part.value
        elif isinstance(part, ast.Name):
            for value in assigned.pop(part.id, ()):
                yield from texts(value, assigned)


def assignments(nodes, line, indent):
    """Return the values that each name can have on a line with this indent."""
    found = {}
    earlier = (n for n in nodes if isinstance(n, ast.Assign | ast.AugAssign) and n.lineno < line)
    for node in sorted(earlier, key=lambda node: node.lineno):
        target = node.targets[0] if isinstance(node, ast.Assign) else node.target
        pairs = [(target, node.value)]
        if isinstance(target, ast.Tuple) and isinstance(node.value, ast.Tuple):
            pairs = zip(target.elts, node.value.elts, strict=False)
        for name, value in pairs:
            values = found.setdefault(ast.unparse(name), [])
            if isinstance(node, ast.Assign) and node.col_offset <= indent:
                values.clear()
            if isinstance(value, ast.Constant | ast.JoinedStr | ast.IfExp):
                values.append(value)
    return found


def read_in_reports(source):
    """Yield the code and each text of a notice, or of the reason why a setting is unused."""
    tree = ast.parse(source)
    for scope in tree.body:
        nodes = list(ast.walk(scope))
        for call in (node for node in nodes if isinstance(node, ast.Call) and node.args):
            name = ast.unparse(call.func).rpartition(".")[2]
            if name == "Unused":
                code, parts = "setting-unused", call.args[:1]
            elif name in NOTICES and len(call.args) > 2:
                code = ast.unparse(call.args[1]).strip("'")
                parts = [*call.args[2:], *(k.value for k in call.keywords if k.arg != "to_type")]
            else:
                continue
            line = source.splitlines()[call.lineno - 1]
            indent = len(line) - len(line.lstrip())
            assigned = assignments([*tree.body, *nodes], call.lineno, indent)
            yield from ((code, text) for part in parts for text in texts(part, assigned))


@pytest.mark.slow
def test_no_notice_names_a_flag_or_a_command_outside_to_type():
    paths = sorted((ROOT / "hammer_cli").rglob("*.py"))
    found = [
        (path.name, *each)
        for path in paths
        for each in read_in_reports(path.read_text(encoding="utf-8"))
    ]
    assert len({code for _, code, _ in found}) > 150
    assert {(file, code) for file, code, text in found if TYPED.search(text)} == EXCEPTIONS


def test_the_scan_follows_a_name_and_passes_over_to_type():
    source = "def f(log):\n a = 'Add --n.'\n log.warn('', 'few', 'Few.', a, to_type='Add --f.')"
    assert list(read_in_reports(source)) == [("few", "Few."), ("few", "Add --n.")]


def test_the_public_advice_is_whole():
    notice = warning("a", "few", "Few draws.", "Use more.", to_type="Raise --n.")
    assert str(notice) == "a: Few draws. Use more. Raise --n."
    assert merged([notice])[0].advice == "Use more. Raise --n."
    assert str(merged([notice])[0]) == str(notice)


def text_of_report():
    page = Path("out/report.html").read_text(encoding="utf-8")
    page = re.sub(r"<(style|pre)\b.*?</\1>", "", page, flags=re.DOTALL)
    return html.unescape(re.sub(r"<[^>]*>", " ", page))


@pytest.mark.slow
@pytest.mark.parametrize(
    "line",
    [
        "run great smooth --n 300 --set steepness.alpha=r0",
        "run great --n 300 --as-published",
        "run great --n 300 --set growth.k=0.12 --set fishery.release_mortality=0.5",
        "compare great --n 300 --vary mortality.viable=true,false --depletion-of biomass",
        "rebuild great --n 300 --depletion 0.9",
        "trend simulated --n 200",
    ],
)
def test_a_report_has_no_flag_and_the_record_keeps_them(hammer, line):
    assert hammer(f"{line} --out out --no-figures").status == 0
    notices = json.loads(Path("out/run.json").read_text(encoding="utf-8"))["notices"]
    assert any(TYPED.search(notice["advice"]) for notice in notices)
    assert not re.findall(rf".{{0,60}}(?:{TYPED.pattern}|`|\bline \d).{{0,60}}", text_of_report())


@pytest.mark.slow
def test_a_report_names_the_setting_that_had_no_effect(hammer):
    hammer("run great --n 300 --set fishery.release_mortality=0.5 --out out --no-figures")
    warnings = text_of_report().rpartition("Warnings")[2].partition("Notes on this run")[0]
    assert "fishery.release_mortality=0.5" in warnings
