"""hammer schema"""

import json
from typing import Annotated

import typer

from hammer_cli.analyses.arguments import choice
from hammer_cli.cli.terminal import emit
from hammer_cli.inputs.load import KINDS, reader

EXAMPLES = ("hammer schema > stock.schema.json",)


def command(
    kind: Annotated[
        str, typer.Option("--kind", metavar="KIND", help=f"{', '.join(KINDS)}.")
    ] = "stock",
) -> None:
    """Print the JSON Schema that gives completion in an editor.

    Save it beside your file, and make the file's first line
    `# yaml-language-server: $schema=stock.schema.json`.
    """
    kind = choice(kind, KINDS, "--kind")
    head = {"$schema": "http://json-schema.org/draft-07/schema#", "title": f"hammer {kind} file"}
    emit([json.dumps(head | reader(kind).FORMAT.schema(), indent=1), "\n"])
