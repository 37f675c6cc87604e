"""A row for each bundled file, with its kind, name, species and source."""

from __future__ import annotations

from typing import TypedDict

from hammer_cli.inputs.load import load_all
from hammer_cli.inputs.locate import bundled_files
from hammer_cli.request import Request
from hammer_cli.results import Result, table_of


class BundledRow(TypedDict):
    stock: str
    kind: str
    name: str
    species: str | None
    source: str | None


def run_stocks() -> Result[Request]:
    rows = [
        BundledRow(
            stock=model.id,
            kind=model.kind,
            name=model.origin.name,
            species=model.origin.document.get("species"),
            source=model.origin.document.get("source"),
        )
        for model in load_all(bundled_files().values())
    ]
    return Result("stocks", Request(), [], {"stocks": table_of(BundledRow, rows)})
