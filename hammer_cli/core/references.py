"""Every work that hammer cites, from references.csv.

A blank field there was not confirmed.
"""

from __future__ import annotations

import csv
import functools
import os
from typing import NamedTuple


class Reference(NamedTuple):
    citation: str
    """The short name by which estimators, methods and analyses cite the work."""
    authors: str
    year: str
    title: str
    journal: str
    volume: str
    pages: str
    doi: str

    @property
    def text(self) -> str:
        """Return the full reference, without its DOI."""
        who = f"{self.authors} ({self.year})" if self.year else self.authors
        where = f"{self.journal} {self.volume}".strip()
        if self.pages:
            where += f"{':' if self.volume else ', '}{self.pages}"
        return " ".join(f"{part.rstrip('.')}." for part in (who, self.title, where) if part)


@functools.cache
def references() -> dict[str, Reference]:
    with open(os.path.join(os.path.dirname(__file__), "references.csv"), encoding="utf-8") as file:
        return {row["citation"]: Reference(**row) for row in csv.DictReader(file)}
