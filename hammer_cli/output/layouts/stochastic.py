"""Table 8: one block a stock."""

from hammer_cli.output.labels import LIMITS, QUANTITIES, SUMMARY, draws_of, title_of
from hammer_cli.output.sheets import Sheet, fixed
from hammer_cli.results import Result, Table

HEADER = (*LIMITS, "Deterministic")


def sheets(result: Result) -> list[Sheet]:
    return [
        Sheet(
            f"{title_of(origin)}: {draws_of(result.options)}",
            ["Quantity", *HEADER],
            _rows(result.table.where(stock=origin.id)),
            _notes(result.table.where(stock=origin.id)),
        )
        for origin in result.origins
    ]


def _rows(table: Table) -> list[list[str]]:
    rows = []
    for row in table.rows():
        label, decimals = QUANTITIES[row["quantity"]]
        rows.append([label, *(fixed(row[name], decimals) for name in SUMMARY)])
    return rows


def _notes(table: Table) -> list[str]:
    """Why a value lies outside the range that its name suggests."""
    rows = {row["quantity"]: row for row in table.rows()}
    notes = []
    if rows["steepness"]["lcl"] < 0.2:
        notes.append(
            "Steepness below 0.2, or SPR above 1, marks a stock that barely replaces itself."
        )
    if rows["inflection"]["ucl"] > 1:
        notes.append("R is a regression on ln(rmax), which passes 1 as rmax nears 0.")
    return notes
