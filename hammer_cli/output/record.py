"""The file run.json, which records everything that is needed to repeat a run."""

from __future__ import annotations

import json
import sys
from collections.abc import Collection, Mapping, Sequence

import numpy as np

from hammer_cli.inputs.yaml.nodes import to_python
from hammer_cli.limits import SCHEMA_VERSION
from hammer_cli.notices import Level, merged
from hammer_cli.output.ownership import text_checksum
from hammer_cli.results import Result
from hammer_cli.version import __version__

RECORD = "run.json"
PUBLIC_FIELDS = ("code", "level", "subject", "message", "advice", "accepted")
UNSIGNED = "0" * 64
"""What stands in the place of the record's own checksum while that checksum is computed."""


def run_record(
    command: str,
    results: Sequence[Result],
    files: Collection[str],
    checksums: Mapping[str, str],
    input_checksums: Collection[str],
) -> str:
    """Write run.json. It has no date, so the same run always writes the same record.

    `files` are the other files of this run. `checksums` also cover earlier runs in the folder.
    """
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
        # The R functions that users have saved read this key line by line.
        "files": sorted([*files, RECORD]),
        "checksums": dict(sorted({**checksums, RECORD: UNSIGNED}.items())),
        "input_checksums": sorted(input_checksums),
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
    text = f'{head},\n  "inputs": {{\n{inputs}\n  }}\n}}\n'
    return text.replace(_own_entry(UNSIGNED), _own_entry(text_checksum(text)), 1)


def is_as_written(text: str, checksum: str) -> bool:
    """Return whether the text of a record agrees with the checksum that it gives for itself."""
    return text_checksum(text.replace(_own_entry(checksum), _own_entry(UNSIGNED), 1)) == checksum


def _own_entry(checksum: str) -> str:
    return f'\n    "{RECORD}": "{checksum}"'
