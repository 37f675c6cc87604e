"""hammer rerun"""

from typing import Annotated

import typer

from hammer_cli.analyses.rerun import read_record
from hammer_cli.cli import options
from hammer_cli.cli.present import Output, present

EXAMPLES = ("hammer rerun results/run.json --out again",)


def command(
    record: Annotated[
        str, typer.Argument(metavar="RUN_JSON", help="A run.json, or the folder that holds it.")
    ],
    format: options.As = options.Format.table,
    which: options.Which = None,
    out: options.Out = None,
    no_figures: options.NoFigures = False,
    figure_formats: options.FigureFormats = None,
) -> None:
    """Repeat a run from its run.json.

    The record holds the inputs themselves, so the original files are not needed.
    """
    name, repeat = read_record(record)
    output = Output(format, out, which, no_figures=no_figures, figure_formats=figure_formats)
    present(repeat, output, name)
