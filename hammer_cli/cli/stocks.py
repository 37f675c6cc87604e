"""The command `hammer stocks`."""

import os
from typing import Annotated

import typer

from hammer_cli.analyses.arguments import choice
from hammer_cli.analyses.stocks.run import run_stocks
from hammer_cli.cli import options
from hammer_cli.cli.destination import Output
from hammer_cli.cli.present import present
from hammer_cli.cli.terminal import emit, tell
from hammer_cli.inputs.locate import bundled_files
from hammer_cli.notices import note

EXAMPLES = ("hammer stocks", "hammer stocks great > my-copy.yaml")


@options.shared("format")
def command(
    output: Output,
    name: Annotated[
        str | None,
        typer.Argument(metavar="NAME", help="Print the bundled file that has this name."),
    ] = None,
) -> None:
    """List the files that come with hammer, or print one of them."""
    if name is None:
        present(run_stocks, output)
        return
    files = bundled_files()
    path = files[choice(name, files, "hammer stocks")]
    with open(path, encoding="utf-8") as file:
        text = file.read()
    emit([text])
    if ".csv" in text:
        tell(
            note(
                name,
                "needs-tables",
                "This file refers to CSV tables.",
                f"If you copy the file, also copy the tables from {os.path.dirname(path)}.",
            )
        )
