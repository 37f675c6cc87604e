"""The parts of the manual that are written from the code.

A page marks such a part with the lines `<!-- generated: NAME -->` and `<!-- end -->`.
"""

import re
import subprocess
import sys
from collections import defaultdict
from collections.abc import Callable, Sequence
from enum import Enum
from typing import Any

import typer

from hammer_cli.cli.app import COMMANDS, build_app
from hammer_cli.core.references import references

PART = re.compile(r"^(<!-- generated: (\S+) -->\n).*?^(<!-- end -->)$", re.MULTILINE | re.DOTALL)


def flags() -> str:
    """List each flag once, with each of its meanings and the commands that have that meaning."""
    group: Any = typer.main.get_command(build_app([]))
    spellings: dict[str, str] = {}
    meanings: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for command in COMMANDS:
        for option in group.commands[command].params:
            if option.param_type_name == "option" and not option.hidden:
                flag, *aliases = option.opts
                usage = f"{flag} {option.metavar}" if option.metavar else flag
                spellings.setdefault(flag, ", ".join(f"`{each}`" for each in (usage, *aliases)))
                meanings[flag][_meaning(option)].append(command)
    lines = []
    for flag in sorted(meanings):
        uses = [f"({_named(commands)}): {text}" for text, commands in meanings[flag].items()]
        if len(uses) == 1:
            lines.append(f"- {spellings[flag]} {uses[0]}")
        else:
            lines += [f"- {spellings[flag]}", *(f"  - {use}" for use in uses)]
    return "".join(f"{line}\n" for line in lines)


def _meaning(option: Any) -> str:
    default = option.default.value if isinstance(option.default, Enum) else option.default
    if option.is_flag or default is None:
        return option.help
    return f"{option.help} The default is `{default}`."


def _named(commands: Sequence[str]) -> str:
    others = [name for name in COMMANDS if name not in commands]
    if not others:
        return "all commands"
    if len(others) < len(commands) / 2:
        return f"all commands except {', '.join(others)}"
    return ", ".join(commands)


def works() -> str:
    """List the works in core/references.csv."""
    return "".join(
        f"- {work.text} <https://doi.org/{work.doi}>\n" if work.doi else f"- {work.text}\n"
        for work in references().values()
    )


def estimators() -> str:
    """Return the table of estimators that `hammer mortality --list` prints."""
    command = [sys.executable, "-m", "hammer_cli", "mortality", "--list", "--format", "markdown"]
    printed = subprocess.check_output(command, encoding="utf-8")
    return "".join(line for line in printed.splitlines(keepends=True) if line.startswith("|"))


WRITERS: dict[str, Callable[[], str]] = {
    "flags": flags,
    "references": works,
    "estimators": estimators,
}


def with_current_parts(page: str) -> str:
    """Return the text of a page with each marked part written again."""
    # Without the blank lines, Markdown would read a marker as a part of the list or the table.
    return PART.sub(lambda part: f"{part[1]}\n{WRITERS[part[2]]()}\n{part[3]}", page)
