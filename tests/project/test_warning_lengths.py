"""A warning fits three lines of a terminal."""

import ast
from pathlib import Path

import pytest

from tests.support import ROOT

PACKAGE = ROOT / "hammer_cli"
LIMIT = 225
"""The characters that fit three wrapped lines of 80 columns."""
FRAME = len("warning: my-shark: []")
VALUE = len("0.123")
"""The length that is assumed for a value in an f-string."""
EXCEPTIONS = {}
"""The codes of the warnings that may be longer, with the reason for each."""


def length(node, assigned):
    """Return the length of a text, as far as the source shows it."""
    match node:
        case ast.Constant(value=str(text)):
            return len(text)
        case ast.JoinedStr(values=parts):
            return sum(length(part, assigned) for part in parts)
        case ast.FormattedValue(value=value):
            return length(value, assigned) or VALUE
        case ast.IfExp(body=first, orelse=second):
            return max(length(first, assigned), length(second, assigned))
        case ast.Name(id=name):
            earlier = [(line, value) for line, value in assigned(name) if line < node.lineno]
            return length(max(earlier, key=lambda pair: pair[0])[1], assigned) if earlier else 0
    return 0


def warnings_in(path):
    tree = ast.parse(path.read_text(encoding="utf-8"))
    constants = [node for node in tree.body if isinstance(node, ast.Assign)]
    for scope in tree.body:
        nodes = list(ast.walk(scope))

        def assigned(name, nodes=nodes):
            return [
                (node.end_lineno, node.value)
                for node in (*constants, *nodes)
                if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) == name
            ]

        for call in (node for node in nodes if isinstance(node, ast.Call)):
            name = ast.unparse(call.func).rpartition(".")[2]
            if name in ("warn", "warning") and isinstance(call.args[1], ast.Constant):
                texts = [*call.args[1:], *(keyword.value for keyword in call.keywords)]
                yield call.args[1].value, FRAME + sum(length(text, assigned) + 1 for text in texts)


WARNINGS = [each for path in sorted(PACKAGE.rglob("*.py")) for each in warnings_in(path)]


def test_the_constant_texts_of_every_warning_fit_three_lines():
    assert len(WARNINGS) > 100
    too_long = {code: size for code, size in WARNINGS if size > LIMIT}
    assert sorted(too_long) == sorted(EXCEPTIONS), too_long


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ("stochastic great --n 1000 --as-published", "as-published-stock"),
        (
            "priors great --n 1000 --set fecundity.cycle_years=60",
            "most-cannot-grow",
        ),
    ],
)
def test_a_printed_warning_fits_three_lines(hammer, line, code):
    (printed,) = (text for text in hammer(line).err.splitlines() if text.endswith(f"[{code}]"))
    assert len(printed) <= LIMIT


def test_the_terminal_gives_the_new_name_of_every_file_that_was_kept(hammer):
    line, folder = "deterministic great smooth --out out --no-figures", Path("out")
    assert hammer(line).status == 0
    before = set(folder.iterdir())
    for path in before:
        path.write_text("mine")
    err = hammer(line).err
    kept = set(folder.iterdir()) - before
    assert len(kept) > 1
    assert all(path.name in err for path in kept)
