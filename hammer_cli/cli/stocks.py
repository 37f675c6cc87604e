"""hammer stocks"""

import os
from typing import Annotated

import typer

from hammer_cli.analyses.arguments import choice
from hammer_cli.analyses.stocks.run import run_stocks
from hammer_cli.cli import options
from hammer_cli.cli.present import Output, present
from hammer_cli.cli.terminal import emit, tell
from hammer_cli.inputs.locate import bundled_files

EXAMPLES = ("hammer stocks", "hammer stocks great > my-copy.yaml")


def command(
    name: Annotated[
        str | None, typer.Argument(metavar="NAME", help="Print this file, to read or to copy.")
    ] = None,
    format: options.As = options.Format.table,
) -> None:
    """List the bundled files, or print one."""
    files = bundled_files()
    if name is not None:
        path = files[choice(name, files, "NAME")]
        with open(path, encoding="utf-8") as file:
            text = file.read()
        emit([text])
        if ".csv" in text:
            tell("note", f"A copy needs the tables that it names, from {os.path.dirname(path)}")
        return
    present(run_stocks, Output(format))
