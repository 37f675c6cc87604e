"""`hammer help`, which reads nothing but the manual."""

import re

import pytest

from hammer_cli import manual
from hammer_cli.cli.app import COMMANDS
from tests.support import codes

FENCED = re.compile(r"^ *```.*?^ *```$", re.MULTILINE | re.DOTALL)


def words(text):
    return re.findall(r"\w+", text)


@pytest.mark.parametrize("name", manual.paths())
def test_a_page_fits_80_columns_and_loses_nothing(hammer, name):
    source, shown = manual.page(name), hammer(f"help {name}.md").out
    source = re.sub(r"(?m)^<!--.*-->$", "", source)
    assert FENCED.findall(shown) == FENCED.findall(source)
    assert set(words(re.sub(r"\]\([^)]*\)", "", source))) <= set(words(shown))
    prose = FENCED.sub("", shown)
    assert not re.search(r"\]\(\S+\.md|^\|", prose, re.MULTILINE)
    lines = [line for line in prose.splitlines() if not line.startswith("    ")]
    assert [line for line in lines if len(line) > 80 and " " in line.strip()] == []
    assert set(re.findall(r"\(`hammer help (\S+)`\)", prose)) <= set(manual.topics(COMMANDS))


@pytest.mark.parametrize("name", COMMANDS)
def test_a_command_gives_its_help(hammer, name):
    run = hammer(f"help {name}")
    assert run.status == 0
    assert run.out.startswith(hammer(f"{name} --help").out)


@pytest.mark.parametrize("typed", ["few-draws", "[few-draws]", "FEW_DRAWS"])
def test_a_code_gives_its_meaning_its_remedy_and_how_to_accept_it(hammer, typed):
    shown = " ".join(hammer(f"help {typed}").out.split())
    assert all(cell in shown for cell in manual.warnings()["few-draws"])
    assert "accept: [few-draws]" in shown


def test_an_unknown_topic_gets_a_suggestion(hammer):
    run = hammer("help no-mortality-eror")
    assert (run.status, codes(run), run.out) == (2, ["unknown-name"], "")
    assert "'no-mortality-error'" in run.err


def test_pages_can_have_any_name_and_folder(hammer, tmp_path, monkeypatch):
    (tmp_path / "tasks").mkdir()
    (tmp_path / "first.md").write_text("# Begin\n\nSee [the\ndecline](tasks/trend.md#a).\n")
    (tmp_path / "tasks" / "trend.md").write_text("# Declines\n\n```sh\nhammer msy great\n```\n")
    manual.warnings()  # The codes are cached, and must stay those of the real manual.
    monkeypatch.setattr(manual, "folder", lambda: str(tmp_path))
    listed = [line.split() for line in hammer("help").out.splitlines()]
    assert listed[2:4] == [["first", "Begin"], ["trend.md", "Declines"]]
    assert "See the decline (`hammer help trend.md`)." in hammer("help first").out
    assert hammer("help trend.md").out.startswith("Declines\n")
    assert all("`hammer help trend.md`" in hammer(f"help {name}").out for name in ("trend", "msy"))


def test_the_shell_completes_topics(hammer, monkeypatch):
    monkeypatch.setenv("_HAMMER_COMPLETE", "complete_bash")
    monkeypatch.setenv("COMP_WORDS", "hammer help no-mort")
    monkeypatch.setenv("COMP_CWORD", "2")
    assert hammer([]).out.split() == ["no-mortality-error"]
