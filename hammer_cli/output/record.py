"""run.json records everything that is needed to repeat a run."""

from __future__ import annotations

import json
import os
import sys
from collections.abc import Collection, Sequence

import numpy as np

from hammer_cli.inputs.yaml.nodes import to_python
from hammer_cli.limits import SCHEMA_VERSION
from hammer_cli.notices import Level, merged
from hammer_cli.results import Result
from hammer_cli.version import __version__

RECORD = "run.json"
PUBLIC_FIELDS = ("code", "level", "subject", "message", "advice")


def run_record(command: str, results: Sequence[Result], files: Sequence[str]) -> str:
    """Write run.json. It has no date, so the same run always writes the same record."""
    origins = {origin.id: origin for result in results for origin in result.origins}
    simulated = next((result.options for result in results if "seed" in result.options), {})
    notices = merged(notice for result in results for notice in result.log)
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
        "warnings": [str(notice) for notice in notices if notice.level is Level.WARNING],
        "notices": [{name: getattr(notice, name) for name in PUBLIC_FIELDS} for notice in notices],
    }
    if written := [origin for result in results if result.as_written for origin in result.origins]:
        record["as_written"] = {
            o.id: {"file": to_python(o.written), "overrides": o.overrides} for o in written
        }
    # Indenting is slow, and a table's document can hold a million rows.
    inputs = ",\n".join(
        f"    {json.dumps(name)}: {json.dumps(origin.document, allow_nan=False)}"
        for name, origin in origins.items()
    )
    head = json.dumps(record, indent=2, allow_nan=False).removesuffix("\n}")
    return f'{head},\n  "inputs": {{\n{inputs}\n  }}\n}}\n'


def leftovers(folder: str, files: Collection[str]) -> list[str]:
    """Return results in the folder that this run will not replace, and that could be taken for its
    own.
    """
    try:
        with open(os.path.join(folder, RECORD), encoding="utf-8") as file:
            earlier = [str(name) for name in json.load(file)["files"]]
    except (OSError, ValueError, KeyError, TypeError):
        return []
    left = (name for name in earlier if name not in files)
    return [name for name in left if os.path.exists(os.path.join(folder, name))]
