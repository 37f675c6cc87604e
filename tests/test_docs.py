"""The manual: its examples, its links and its generated lists.

The examples of a page are run, in order, in an empty folder. docs/regenerate.py describes the
kinds of block.
"""

import importlib
import re
import shutil

import pytest

from hammer_cli.cli.app import COMMANDS
from hammer_cli.inputs.load import KINDS, reader
from hammer_cli.version import __version__
from tests.support import ROOT

with pytest.MonkeyPatch.context() as patch:
    patch.syspath_prepend(ROOT / "docs")
    from generated import PART, with_current_parts
    from regenerate import BLOCK, PAGES, RUNNERS, SHELL, is_example, missing_tool, regenerate, run

MOST_PAGES = 20
SHELLS = {"sh": SHELL, "zsh": ["zsh", "-e", "-c"]}
SHELL_SECTION = re.compile(r"^## A Unix shell\n.*?(?=^## |\Z)", re.MULTILINE | re.DOTALL)


def page_text(name):
    return (ROOT / name).read_text(encoding="utf-8")


def name_of(value):
    return getattr(value, "name", value)


@pytest.mark.parametrize(
    ("page", "shell"),
    [*((page, "sh") for page in PAGES), (ROOT / "docs" / "tutorial.md", "zsh")],
    ids=name_of,
)
@pytest.mark.slow
def test_the_commands_of_a_page_work(page, shell, tmp_path):
    if not shutil.which(SHELLS[shell][0]):
        pytest.skip(f"{SHELLS[shell][0]} is not installed")
    runners, lacking = RUNNERS | dict.fromkeys(("sh", "console"), SHELLS[shell]), set()
    for block in BLOCK.finditer(page_text(page)):
        language, name, code, shown = block.groups()
        if tool := missing_tool(language, code):
            lacking.add(tool)
        elif name:
            (tmp_path / name).write_text(code, encoding="utf-8")
        elif code.startswith("$ hammer reproduce"):
            continue  # This is slow, so the test of that command compares its output with the page.
        elif is_example(language, code):
            if language == "console":
                code, shown = code.removeprefix("$ ").split("\n", 1)
            printed = run(runners[language], code, tmp_path)
            assert shown is None or printed == shown
    if lacking:
        pytest.skip(f"all ran but the blocks that need {' or '.join(sorted(lacking))}")


def anchors_of(page):
    """Return the anchors that GitHub gives to the headings of a page."""
    headings = re.findall(r"^#+ (.+)$", BLOCK.sub("", page_text(page)), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", [*PAGES, ROOT / "CHANGELOG.md"], ids=name_of)
def test_links_lead_to_files_and_headings_that_exist(page):
    broken = []
    for link in re.findall(r"\]\(([^):]+)\)", BLOCK.sub("", page_text(page))):
        file, _, anchor = link.partition("#")
        target = page.parent / file if file else page
        if not target.exists() or (anchor and anchor not in anchors_of(target)):
            broken.append(link)
    assert broken == []


def test_the_manual_has_few_pages():
    assert len(list((ROOT / "docs").rglob("*.md"))) <= MOST_PAGES


@pytest.mark.parametrize(
    "page", [page for page in PAGES if "<!-- generated" in page_text(page)], ids=name_of
)
def test_generated_lists_are_current_and_help_hides_their_markers(hammer, page):
    text = page_text(page)
    assert len(PART.findall(text)) == text.count("<!-- generated")
    assert text == with_current_parts(text), "Run `make docs`."
    shown = hammer(f"help {page.name}")
    assert shown.status == 0
    assert "<!--" not in shown.out


def test_the_manual_lists_each_flag_of_the_help_once(hammer):
    listed = re.findall(r"^- `(--[\w-]+)", page_text("docs/commands.md"), re.MULTILINE)
    in_help = {
        flag
        for name in COMMANDS
        for flag in re.findall(r"^  (?:-\w, )?(--[\w-]+)", hammer(f"{name} --help").out, re.M)
    }
    assert listed == sorted(in_help - {"--help"})


@pytest.mark.parametrize("block", ["```r\nprint(1)\n```", "```sh\necho 1 | jq .\n```"])
def test_a_page_that_needs_a_missing_program_is_left_unchanged(block, tmp_path, monkeypatch):
    page, text = tmp_path / "page.md", f"```console\n$ echo new\nold\n```\n\n{block}\n"
    page.write_text(text, encoding="utf-8")
    monkeypatch.setattr(shutil, "which", lambda tool: None)
    regenerate(page, tmp_path)
    assert page_text(page) == text


def test_regenerating_replaces_the_output_of_commands_and_of_code(tmp_path):
    page = tmp_path / "page.md"
    form = "```console\n$ echo 1\n{}\n```\n\n```python\nprint(2)\n```\n\n```output\n{}\n```\n"
    page.write_text(form.format("old", "old"), encoding="utf-8")
    regenerate(page, tmp_path)
    assert page_text(page) == form.format(1, 2)


def test_commands_for_users_work_in_every_shell():
    lines = [
        line
        for name in COMMANDS
        for line in importlib.import_module(f"hammer_cli.cli.{name}").EXAMPLES
    ]
    for page in PAGES:
        text = page_text(page)
        if page.name == "other-programs.md":
            text = SHELL_SECTION.sub("", text)
        lines += re.findall(r"`((?:hammer |--)[^`]*)`", text)
        for language, _, code, _ in BLOCK.findall(text):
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
    _, table, symbols = hammer("mortality --list --format markdown").out.split("\n\n")
    assert table in page_text("docs/mortality.md")
    assert symbols in page_text("docs/mortality.md")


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
    words = set(re.findall(r"\w+", "\n".join(map(page_text, PAGES))))
    spellings = re.compile(r"l_inf|l\u221e|[tl]_0|(k|t0|l0)_(linf|k)")
    assert [
        k for k in set(keys_of(reader(kind).FORMAT.schema())) - words if not spellings.fullmatch(k)
    ] == []


def test_one_version_everywhere(hammer):
    assert hammer("--version").out == f"hammer {__version__}\n"
    assert f"version: {__version__}\n" in page_text("CITATION.cff")


def test_shell_completion(tmp_path):
    words = "_HAMMER_COMPLETE=complete_bash COMP_WORDS='hammer stochastic --as' COMP_CWORD=2 hammer"
    assert run(SHELL, words, tmp_path).split() == ["--as-published"]
