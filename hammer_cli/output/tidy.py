"""Any table of results, laid out for reading with its columns as they are."""

from __future__ import annotations

import math
from collections.abc import Mapping

from hammer_cli.output.labels import words
from hammer_cli.output.sheets import UNDEFINED, Sheet
from hammer_cli.results import Table

COLUMNS = {
    "lcl": "2.5%",
    "ucl": "97.5%",
    "f": "F",
    "m": "M",
    "sd": "SD",
    "se": "SE",
    "n": "n",
    "rmax": "rmax",
    "p_cannot_grow": "Draws that cannot grow",
}
CODED = {"quantity", "estimator", "method", "group", "parameter", "basis"}
CODED |= {"part", "model", "first", "second"}
"""The columns whose cells are hammer's own names, and never the user's text."""


def tidy_sheet(title: str, table: Table, labels: Mapping[str, str]) -> Sheet:
    """Lay out a table with five significant digits. `labels` has words for columns and names."""

    def cell(column: str, value: object) -> str:
        if isinstance(value, float):
            return f"{value:.5g}" if math.isfinite(value) else UNDEFINED
        if isinstance(value, bool):
            return "yes" if value else "no"
        if value is None:
            return ""
        return labels.get(str(value), str(value)) if column in CODED else str(value)

    columns = list(table.values())
    text = [i for i, column in enumerate(columns) if any(isinstance(v, str) for v in column)]
    rows = [[cell(column, value) for column, value in row.items()] for row in table.rows()]
    header = [COLUMNS.get(name) or labels.get(name) or words(name) for name in table]
    keys = next((i for i in range(len(columns)) if i not in text), 1)
    return Sheet(title, header, rows, text=text, keys=max(keys, 1))
