"""How many published values match, and why the others do not."""

from __future__ import annotations

import math
from collections import Counter

from hammer_cli.analyses.reproduce.published import FAILS, SOURCES, STATUSES
from hammer_cli.analyses.reproduce.request import ReproduceRequest
from hammer_cli.output.labels import draws_of, words
from hammer_cli.output.sheets import Sheet
from hammer_cli.results import Result, Table

TITLES = {
    "reproduce_summary": "Published against computed values",
    "reproduce": "Every published value, and the value that hammer computes",
}
LABELS = {"item": "Value", "expected": "Expected value"}


def sheets(result: Result[ReproduceRequest]) -> list[Sheet]:
    table = result.tables["reproduce"]
    kinds = Counter((row["status"], row["reason"]) for row in table.rows() if row["reason"])
    ordered = sorted(kinds, key=lambda kind: STATUSES.index(kind[0]))
    numbers = {reason: str(i + 1) for i, (_, reason) in enumerate(ordered)}
    shown = table if result.request.all_rows else table.where(status=FAILS)
    by_source = [_values(SOURCES[name], shown.where(source=name), numbers) for name in SOURCES]
    reasons = [[numbers[kind[1]], words(kind[0]), str(kinds[kind]), kind[1]] for kind in ordered]
    summary = [
        [SOURCES[row["source"]], *(str(row[status]) for status in STATUSES)]
        for row in result.tables["reproduce_summary"].rows()
    ]
    verdict = (
        "Every value that should match the papers does match, and no value has changed "
        "unexpectedly."
    )
    if FAILS in table["status"]:
        verdict = f"FAILED: {table['status'].count(FAILS)} values differ from what is expected."
    notes = [verdict]
    if not result.request.all_rows:
        notes.append("--all lists every value, with the reason for each difference.")
    name = "reproduce" if result.request.all_rows else ""
    differing = Sheet(
        "Values that differ",
        ["No.", "Status", "Values", "Reason"],
        reasons,
        text=(0, 1, 3),
        table=name,
        is_brief=result.request.all_rows,
    )
    title = f"{TITLES['reproduce_summary']}: {draws_of(result.request)}"
    header = ["Source", *map(words, STATUSES)]
    return [
        *(sheet._replace(table=name, is_brief=True) for sheet in by_source if sheet.rows),
        differing,
        Sheet(title, header, summary, notes, table="reproduce_summary", is_brief=True),
    ]


def _values(title: str, table: Table, numbers: dict[str, str]) -> Sheet:
    rows = [
        [
            row["item"],
            f"{row['published']:.7g}",
            ""
            if math.isnan(row["computed"])
            else f"{row['computed']:.{7 if row['tolerance'] < 1e-5 else 4}g}",
            f"{words(row['status'])} {numbers.get(row['reason'], '')}".strip(),
        ]
        for row in table.rows()
    ]
    return Sheet(title, ["Value", "Published", "Computed", "Status"], rows, text=(0, 3))
