"""run.json: everything needed to repeat a run."""

from __future__ import annotations

import json
import os
import sys
from collections.abc import Collection, Sequence

import numpy as np

from hammer_cli.limits import SCHEMA_VERSION
from hammer_cli.results import Result
from hammer_cli.version import __version__

RECORD = "run.json"


def run_record(command: str, results: Sequence[Result], files: Sequence[str]) -> str:
    """It holds no date and no path, so the same run always writes the same record."""
    origins = {origin.id: origin for result in results for origin in result.origins}
    simulated = next((result.options for result in results if "seed" in result.options), {})
    record: dict[str, object] = {
        "schema": SCHEMA_VERSION,
        "version": __version__,
        "command": command,
        "seed": simulated.get("seed"),
        "n": simulated.get("n"),
        "python": sys.version.split()[0],
        "numpy": np.__version__,
        "analyses": [
            {
                "command": result.command,
                "inputs": [origin.id for origin in result.origins],
                "options": result.options,
            }
            for result in results
        ],
        "files": sorted(files),
        "warnings": list(dict.fromkeys(text for result in results for text in result.warnings)),
    }
    # Indenting is slow, and a table's document can hold a million rows.
    inputs = ",\n".join(
        f"    {json.dumps(name)}: {json.dumps(origin.document, allow_nan=False)}"
        for name, origin in origins.items()
    )
    head = json.dumps(record, indent=2, allow_nan=False).removesuffix("\n}")
    return f'{head},\n  "inputs": {{\n{inputs}\n  }}\n}}\n'


def leftovers(folder: str, files: Collection[str]) -> list[str]:
    """Results in the folder that this run will not replace, and that could be taken for its own."""
    try:
        with open(os.path.join(folder, RECORD), encoding="utf-8") as file:
            earlier = [str(name) for name in json.load(file)["files"]]
    except (OSError, ValueError, KeyError, TypeError):
        return []
    left = (name for name in earlier if name not in files)
    return [name for name in left if os.path.exists(os.path.join(folder, name))]
