"""The command `hammer rerun`."""

from typing import Annotated

import typer

from hammer_cli.analyses.rerun import read_record
from hammer_cli.cli import options
from hammer_cli.cli.destination import Output
from hammer_cli.cli.present import present

EXAMPLES = ("hammer rerun results/run.json --out again",)


@options.shared(*options.REPORT)
def command(
    output: Output,
    record: Annotated[
        str,
        typer.Argument(metavar="RUN_JSON", help="A run.json file, or the folder that contains it."),
    ],
) -> None:
    """Repeat an earlier run from its run.json file.

    That file contains the inputs, so you do not need the original files.
    """
    name, repeat = read_record(record)
    present(repeat, output, name)
