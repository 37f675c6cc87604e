"""The command `hammer help`."""

import os
import sys
from typing import Annotated

import typer

from hammer_cli import manual
from hammer_cli.cli import options
from hammer_cli.cli.app import COMMANDS, build_app
from hammer_cli.cli.destination import Output
from hammer_cli.cli.manual_text import PageLayout
from hammer_cli.cli.terminal import emit, width_of
from hammer_cli.errors import input_error, nearest_names

EXAMPLES = ("hammer help", "hammer help stochastic", "hammer help no-mortality-error")
WIDEST = 100
"""The longest line of prose that is easy to read, however wide the terminal is."""


@options.shared()
def command(
    output: Output,
    topic: Annotated[
        str | None,
        typer.Argument(
            metavar="[TOPIC]",
            help="A command, the code of a warning, or a page of the manual. If you give none, "
            "hammer lists the pages.",
            show_default=False,
        ),
    ] = None,
) -> None:
    """Explain a command or a warning, or print a page of the manual.

    If a page has the same name as a command, add .md to the name to get the page.
    """
    name = (topic or "").strip(" []`").lower()
    code, page = name.replace("_", "-"), name.removesuffix(manual.SUFFIX)
    if not name:
        _print(_contents())
    elif name in COMMANDS:
        _print_command(name)
    elif code in manual.warnings():
        _print(_warning(code), manual.page_of_warning(code))
    elif page in manual.paths():
        _print(manual.page(page), page)
    else:
        advice = "`hammer help` lists the pages of the manual."
        if near := nearest_names(page, manual.topics(COMMANDS))[:3]:
            advice = f"Did you mean {' or '.join(map(repr, near))}?"
        message = f"No command, warning or page of the manual has the name {topic!r}."
        raise input_error("", "unknown-name", message, advice)


def _topic_of(page: str) -> str:
    return manual.topic_of(page, COMMANDS)


def _contents() -> str:
    rows = "".join(f"| {_topic_of(page)} | {manual.title(page)} |\n" for page in manual.paths())
    return (
        f"| Page | Title |\n|---|---|\n{rows}\n"
        "To read a page, run `hammer help PAGE`. `hammer help COMMAND` explains a command, and "
        "`hammer --help` lists the commands. `hammer help CODE` explains a warning, whose code is "
        "in square brackets at the end of the warning."
    )


def _warning(code: str) -> str:
    meaning, remedy = (cell.removesuffix(".") for cell in manual.warnings()[code])
    return (
        f"# The warning {code}\n\nMeaning: {meaning}.\n\nRemedy: {remedy}.\n\n"
        f"If you have read this warning and accept it, add `--accept {code}` to the command, or "
        "add this line to your file. The report still shows an accepted warning.\n\n"
        f"    accept: [{code}]\n\n"
        f"`hammer help {_topic_of(manual.page_of_warning(code))}` lists all warnings."
    )


def _print_command(name: str) -> None:
    build_app([name])([name, "--help"], prog_name="hammer", standalone_mode=False)
    if page := manual.page_about(name):
        emit(["\n"])
        _print(f'For the page "{manual.title(page)}", run `hammer help {_topic_of(page)}`.')


def _print(markdown: str, source: str = "") -> None:
    """Print Markdown whose links start from the page `source`."""

    def destination(link: str) -> str:
        if "://" in link:
            return link
        if link.startswith("#") or not source:
            return ""
        page = manual.linked_page(source, link)
        if page is None:
            return f"{os.path.basename(link.partition('#')[0])} in hammer's source code"
        return "" if page == source else f"`hammer help {_topic_of(page)}`"

    layout = PageLayout(min(width_of(sys.stdout), WIDEST), destination)
    emit(f"{line}\n" for line in layout.lines(markdown))
