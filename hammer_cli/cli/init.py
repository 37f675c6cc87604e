"""The command `hammer init`."""

import os
from typing import Annotated

import typer

from hammer_cli.analyses.arguments import choice
from hammer_cli.cli import options
from hammer_cli.cli.destination import Output
from hammer_cli.cli.options import option, switch
from hammer_cli.cli.terminal import emit, tell
from hammer_cli.errors import input_error
from hammer_cli.inputs.load import TABLE_ENDINGS
from hammer_cli.inputs.locate import PACKAGE
from hammer_cli.notices import note
from hammer_cli.output.files import Staging

EXAMPLES = (
    "hammer init my-shark.yaml",
    "hammer init rare-shark.yaml --data-poor",
    "hammer init hammer.R --kind r",
)
# Each kind's template, and the command to try on it.
TEMPLATES = {
    "stock": ("stock.yaml", "stochastic"),
    "trend": ("trend.yaml", "trend"),
    "stage": ("stage.yaml", "stage"),
    "species": ("species.csv", "batch"),
    "specimens": ("specimens.csv", "fit"),
    "r": ("hammer.R", ""),
}


@options.shared()
def command(
    output: Output,
    file: Annotated[
        str | None,
        typer.Argument(
            metavar="FILE", help="The name of the new file. With no name, hammer prints the text."
        ),
    ] = None,
    kind: Annotated[
        str, option("--kind", "KIND", f"The kind of file: {', '.join(TEMPLATES)}.")
    ] = "stock",
    data_poor: Annotated[
        bool, switch("--data-poor", "Write a stock file that needs no growth curve.")
    ] = False,
) -> None:
    """Write an example file for you to edit.

    The file has made-up values and runs as it is. Its comments show other ways to give each value.
    The kind `specimens` is a table of simulated animals for `hammer fit`. The kind `r` is a
    function that runs hammer from R.
    """
    kind = choice(kind, TEMPLATES, "--kind")
    if data_poor and kind != "stock":
        raise input_error(
            "--data-poor",
            "flags-conflict",
            "This option applies only to a stock file.",
            "Remove --kind or --data-poor.",
        )
    template, analysis = TEMPLATES[kind]
    path = os.path.join(PACKAGE, "templates", "data-poor.yaml" if data_poor else template)
    with open(path, encoding="utf-8") as source:
        text = source.read()
    if file is None or file == "-":
        emit([text])
        tell(
            note(
                "",
                "not-saved",
                "The text was printed but not saved.",
                f"To save it, add a file name, such as my-{template}.",
            )
        )
        return
    is_table = template.endswith(".csv")
    if file.lower().endswith(TABLE_ENDINGS) and not (is_table and file.lower().endswith(".csv")):
        raise input_error(
            file,
            "wrong-file-ending",
            f"A {kind} file cannot have this ending.",
            "Use .yaml for a stock, trend or stage file. Use .csv with --kind species or --kind "
            "specimens.",
        )
    if kind != "r" and file.lower().endswith(".r"):
        raise input_error(
            file,
            "wrong-file-ending",
            f"A {kind} file cannot have this ending.",
            "For the R function, add --kind r.",
        )
    if os.path.lexists(file):
        raise input_error(
            file,
            "file-exists",
            "This file already exists, and hammer will not overwrite it.",
            "Choose another name.",
        )
    with Staging(set()) as staging:
        staging.write(file, text)
    if kind == "r":
        tell(
            note(
                "",
                "files-written",
                f"hammer wrote {file}.",
                f'In R, run source("{file}"), and then hammer("stochastic", "silky").',
            )
        )
        return
    name = file if all(c.isalnum() or c in "._-/" for c in file) else f'"{file}"'
    check = "" if is_table else f"`hammer check {name}` and "
    values = "simulated animals" if kind == "specimens" else "made-up values"
    tell(
        note(
            "",
            "files-written",
            f"hammer wrote {file}, with {values}.",
            f"Put in your own values, and then run {check}`hammer {analysis} {name}`.",
        )
    )
