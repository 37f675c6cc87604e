"""hammer init"""

import os
import shlex
from typing import Annotated

import typer

from hammer_cli.analyses.arguments import choice
from hammer_cli.cli.terminal import emit, tell
from hammer_cli.errors import InputError
from hammer_cli.inputs.load import TABLE_ENDINGS
from hammer_cli.inputs.locate import PACKAGE
from hammer_cli.output.files import Staging

EXAMPLES = (
    "hammer init my-shark.yaml",
    "hammer init rare-shark.yaml --data-poor",
)
# Each kind's template, and the command to try on it.
TEMPLATES = {
    "stock": ("stock.yaml", "stochastic"),
    "trend": ("trend.yaml", "trend"),
    "stage": ("stage.yaml", "stage"),
    "species": ("species.csv", "batch"),
    "specimens": ("specimens.csv", "fit"),
}


def command(
    file: Annotated[
        str | None, typer.Argument(metavar="FILE", help="Where to write it; stdout if omitted.")
    ] = None,
    kind: Annotated[
        str, typer.Option("--kind", metavar="KIND", help=f"{', '.join(TEMPLATES)}.")
    ] = "stock",
    data_poor: Annotated[
        bool, typer.Option("--data-poor", help="A stock with no growth curve.")
    ] = False,
) -> None:
    """Write a commented file to edit.

    It runs as written, with made-up values, and shows the other forms that each part can take.
    The kind `specimens` is a table of simulated animals, for `hammer fit`.
    """
    kind = choice(kind, TEMPLATES, "--kind")
    if data_poor and kind != "stock":
        raise InputError("--data-poor: is a form of the stock file, so needs --kind stock")
    template, analysis = TEMPLATES[kind]
    path = os.path.join(PACKAGE, "templates", "data-poor.yaml" if data_poor else template)
    with open(path, encoding="utf-8") as source:
        text = source.read()
    if file is None or file == "-":
        emit([text])
        tell("note", f"To save this, name a file: hammer init my-{template}")
        return
    is_table = template.endswith(".csv")
    if file.lower().endswith(TABLE_ENDINGS) and not (is_table and file.lower().endswith(".csv")):
        raise InputError(
            f"{file}: name a .yaml file, or a .csv file with --kind species or --kind specimens"
        )
    if os.path.lexists(file):
        raise InputError(f"{file}: already exists, and is never overwritten; choose another name")
    with Staging(set()) as staging:
        staging.write(file, text)
    name = shlex.quote(file)
    check = "" if is_table else f"`hammer check {name}` and "
    about = ", a table of simulated animals" if kind == "specimens" else ""
    advice = f"Put in your own values, then run {check}`hammer {analysis} {name}`"
    tell("note", f"Wrote {file}{about}. {advice}")
