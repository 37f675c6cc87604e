"""The command `hammer schema`."""

import json
from typing import Annotated

from hammer_cli.analyses.arguments import choice
from hammer_cli.cli import options
from hammer_cli.cli.destination import Output
from hammer_cli.cli.options import option
from hammer_cli.cli.terminal import emit
from hammer_cli.inputs.load import KINDS, reader

EXAMPLES = ("hammer schema > stock.schema.json",)


@options.shared()
def command(
    output: Output,
    kind: Annotated[
        str, option("--kind", "KIND", f"The kind of file: {', '.join(KINDS)}.")
    ] = "stock",
) -> None:
    """Print a JSON Schema, with which an editor can complete and check your files.

    Save the schema beside your file. Then make this the first line of your file:
    `# yaml-language-server: $schema=stock.schema.json`.
    """
    kind = choice(kind, KINDS, "--kind")
    head = {"$schema": "http://json-schema.org/draft-07/schema#", "title": f"hammer {kind} file"}
    emit([json.dumps(head | reader(kind).FORMAT.schema(), indent=1), "\n"])
