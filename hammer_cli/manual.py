"""The pages of the manual, which the package ships."""

from __future__ import annotations

import functools
import os
import re
from collections.abc import Collection

PACKAGE = os.path.dirname(os.path.abspath(__file__))
SUFFIX = ".md"
EXAMPLE = re.compile(r"^(?:\$ )?hammer ([a-z]+)", re.MULTILINE)
LEAST_SHARE = 0.5
"""The least proportion of a page's examples that make it the page about their command."""
WARNING_HEADER = "| Code | Meaning | Remedy |\n"


def folder() -> str:
    """Return the folder of the pages. It is inside an installed package, and beside a checkout."""
    inside = os.path.join(PACKAGE, "docs")
    return inside if os.path.isdir(inside) else os.path.join(os.path.dirname(PACKAGE), "docs")


def paths() -> dict[str, str]:
    """Return the path of each page by its name, which has a folder only if two pages need it."""
    root = folder()
    found = [
        os.path.join(parent, file)
        for parent, _, files in os.walk(root)
        for file in files
        if file.endswith(SUFFIX)
    ]
    files = [os.path.basename(path) for path in found]
    named = {}
    for file, path in zip(files, found, strict=True):
        name = file if files.count(file) == 1 else os.path.relpath(path, root).replace(os.sep, "/")
        named[name.removesuffix(SUFFIX).lower()] = path
    return dict(sorted(named.items()))


def page(name: str) -> str:
    with open(paths()[name], encoding="utf-8") as file:
        return file.read()


def title(name: str) -> str:
    heading = re.search(r"^# (.+)$", page(name), re.MULTILINE)
    return heading[1] if heading else name


def linked_page(source: str, link: str) -> str | None:
    """Return the name of the page that a link on the page `source` leads to, if there is one."""
    pages = paths()
    target = os.path.normpath(os.path.join(os.path.dirname(pages[source]), link.partition("#")[0]))
    return next((name for name, path in pages.items() if path == target), None)


def page_about(command: str) -> str | None:
    """Return the page that says most about a command.

    In order of preference, that page has the command's name, is linked from the command's row in
    the table of commands, has examples that are mostly of the command, or contains that table.
    """
    if command in paths():
        return command
    row = re.compile(rf"^\| [^|]*`{command}[ `].*", re.MULTILINE)
    listing, shares = None, {}
    for name in paths():
        text = page(name)
        if "| Command |" in text and (found := row.search(text)):
            listing = listing or name
            link = re.search(r"\]\(([^)]+)\)", found[0])
            if link and (linked := linked_page(name, link[1])):
                return linked
        examples = EXAMPLE.findall(text)
        if examples and (share := examples.count(command) / len(examples)) >= LEAST_SHARE:
            shares[name] = share
    return max(shares, key=shares.__getitem__, default=listing)


@functools.cache
def _warning_rows() -> list[tuple[str, str, str, str]]:
    """Return the code, meaning, remedy and page of each warning.

    Every file with `accept` waits for this, so it uses no regular expression.
    """
    found = []
    for name, path in paths().items():
        with open(path, encoding="utf-8") as file:
            _, *sections = file.read().split(WARNING_HEADER)
        for section in sections:
            _rule, *rows = section.partition("\n\n")[0].splitlines()
            for row in rows:
                codes, meaning, remedy = row.removeprefix("| ").removesuffix(" |").split(" | ")
                found += [(code.strip("` "), meaning, remedy, name) for code in codes.split(",")]
    return found


def warnings() -> dict[str, tuple[str, str]]:
    """Return the meaning and the remedy of each warning, by its code."""
    return {code: (meaning, remedy) for code, meaning, remedy, _ in _warning_rows()}


def page_of_warning(code: str) -> str:
    return next(name for listed, _, _, name in _warning_rows() if listed == code)


def topics(commands: Collection[str]) -> list[str]:
    """Return every word that `hammer help` knows."""
    return [*commands, *(topic_of(name, commands) for name in paths()), *warnings()]


def topic_of(name: str, commands: Collection[str]) -> str:
    """Return the word that a user types to get a page."""
    return name + SUFFIX if name in commands or name in warnings() else name
