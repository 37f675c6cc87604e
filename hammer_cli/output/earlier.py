"""What earlier runs left in a results folder, according to its run.json."""

from __future__ import annotations

import json
import os
from collections.abc import Collection

from hammer_cli.limits import MAX_RECORD_BYTES
from hammer_cli.output.ownership import file_checksum
from hammer_cli.output.record import RECORD, is_as_written

KEYS_OF_EVERY_RECORD = {"schema", "version", "command", "analyses", "files", "inputs"}


class EarlierFiles:
    """The files that hammer wrote in a folder, each with the checksum that it had then."""

    def __init__(self, folder: str) -> None:
        self.folder = folder
        self.checksums: dict[str, str] = {}
        self.has_own_record = False
        if os.path.isfile(path := os.path.join(folder, RECORD)):
            try:
                self._read(path)
            except (OSError, ValueError, TypeError, AttributeError, RecursionError):
                self.checksums = {}  # Another program wrote this run.json, or it is damaged.

    def _read(self, path: str) -> None:
        with open(path, encoding="utf-8", newline="") as file:
            text = file.read(MAX_RECORD_BYTES)
        record = json.loads(text.removeprefix("\ufeff"))
        if not record.keys() >= KEYS_OF_EVERY_RECORD:
            return
        if "checksums" in record:
            stated = record["checksums"].items()
            self.checksums = {name: str(value) for name, value in stated if self._has(name)}
            self.has_own_record = is_as_written(text, self.checksums.get(RECORD, ""))
        else:  # Records up to release 1.2.0 only list their files, which then count as unchanged.
            for name in filter(self._has, record["files"]):
                if checksum := file_checksum(os.path.join(self.folder, name)):
                    self.checksums[name] = checksum
            self.has_own_record = True

    def _has(self, name: str) -> bool:
        return os.path.isfile(os.path.join(self.folder, name))

    def is_own(self, name: str, path: str) -> bool:
        """Return whether hammer wrote the file of this name, and nobody has changed it since."""
        if name == RECORD:
            return self.has_own_record
        return name in self.checksums and file_checksum(path) == self.checksums[name]

    def leftovers(self, files: Collection[str]) -> list[str]:
        """Return the earlier files that a new run leaves, which could be mistaken for its own."""
        return [name for name in self.checksums if name not in files and name != RECORD]
