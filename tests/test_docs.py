"""The manual's commands are run, in order, in an empty folder for each page.

A `console` block must print what it shows. A block whose fence names a file is saved as it.
"""

import importlib
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from hammer_cli.cli.app import COMMANDS
from hammer_cli.inputs.load import KINDS, reader
from hammer_cli.version import __version__
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w+) ?(\S*)\n(.*?)^```", re.MULTILINE | re.DOTALL)
RUNNERS = {
    "sh": ["bash", "-eo", "pipefail", "-c"],
    "zsh": ["zsh", "-e", "-c"],
    "python": [sys.executable, "-c"],
    "r": ["Rscript", "-e"],
}
PATH = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"


def run(language, code, folder):
    done = subprocess.run(
        [*RUNNERS[language], code],
        cwd=folder,
        env=os.environ | {"PATH": PATH},
        capture_output=True,
        encoding="utf-8",
    )
    assert done.returncode == 0, f"{code}\n{done.stderr}"
    return done.stdout


def page_text(name):
    return (ROOT / name).read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("page", "shell"),
    [*((page, "sh") for page in PAGES), (ROOT / "docs" / "tutorial.md", "zsh")],
    ids=lambda value: getattr(value, "name", value),
)
def test_the_commands_of_a_page_work(page, shell, tmp_path):
    text, lacking = page.read_text(encoding="utf-8"), []
    for link in re.findall(r"\]\(([^)#:]+)[#)]", text):
        assert (page.parent / link).exists(), link
    for language, name, code in BLOCK.findall(text):
        tool = "Rscript" if language == "r" else "jq" if " jq " in code else RUNNERS[shell][0]
        if not shutil.which(tool):
            lacking.append(tool)
        elif name:
            (tmp_path / name).write_text(code, encoding="utf-8")
        elif code.startswith("$ hammer reproduce"):
            continue  # This is slow, so the test of that command compares its output with the page.
        elif language == "console":
            command, shown = code.removeprefix("$ ").split("\n", 1)
            assert run(shell, command, tmp_path) == shown
        elif language in RUNNERS and not code.startswith(("make ", "uv ")):
            run(shell if language == "sh" else language, code, tmp_path)
    if lacking:
        pytest.skip(f"all ran but the blocks that need {' or '.join(sorted(set(lacking)))}")


def test_commands_for_users_work_in_every_shell():
    texts = [page.read_text(encoding="utf-8") for page in PAGES if page.name != "recipes.md"]
    lines = [
        line
        for name in COMMANDS
        for line in importlib.import_module(f"hammer_cli.cli.{name}").EXAMPLES
    ]
    for text in texts:
        lines += re.findall(r"`((?:hammer |--)[^`]*)`", text)
        for language, _, code in BLOCK.findall(text):
            lines += {"sh": code.splitlines(), "console": code[2:].splitlines()[:1]}.get(
                language, []
            )
    assert len(lines) > 100
    assert [line for line in lines if re.search(r"['$]| #|\\$|<<", line)] == []


@pytest.mark.parametrize("name", COMMANDS)
def test_each_commands_help_has_examples_with_flags_that_exist(hammer, name):
    shown = hammer(f"{name} --help").out
    usage, examples = shown.split("Examples:")
    for example in importlib.import_module(f"hammer_cli.cli.{name}").EXAMPLES:
        assert example in examples
        if example.startswith(f"hammer {name}"):
            assert set(re.findall(r"--[\w-]+", example)) <= set(re.findall(r"--[\w-]+", usage))
    assert f"`{name}" in page_text("docs/commands.md")


def test_the_table_of_estimators_is_the_registry(hammer):
    table = hammer("mortality --list --format markdown").out.split("\n\n", 1)[1]
    assert table in page_text("docs/mortality.md")


def keys_of(schema):
    if isinstance(schema, dict):
        yield from (
            key for key, value in schema.get("properties", {}).items() if "description" in value
        )
    for child in (
        schema.values() if isinstance(schema, dict) else schema if isinstance(schema, list) else ()
    ):
        yield from keys_of(child)


@pytest.mark.parametrize("kind", KINDS)
def test_every_key_is_in_the_manual(kind):
    words = set(re.findall(r"\w+", page_text("docs/files.md") + page_text("docs/stocks.md")))
    spellings = re.compile(r"l_inf|l\u221e|[tl]_0|(k|t0|l0)_(linf|k)")
    assert [
        k for k in set(keys_of(reader(kind).FORMAT.schema())) - words if not spellings.fullmatch(k)
    ] == []


def test_one_version_everywhere(hammer):
    assert hammer("--version").out == f"hammer {__version__}\n"
    assert f"version: {__version__}\n" in page_text("CITATION.cff")


def test_shell_completion(tmp_path):
    words = "_HAMMER_COMPLETE=complete_bash COMP_WORDS='hammer stochastic --as' COMP_CWORD=2 hammer"
    assert run("sh", words, tmp_path).split() == ["--as-published"]
