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
        )
        for origin in result.origins
    ]


def _rows(table: Table) -> list[list[str]]:
    rows = []
    for row in table.rows():
        label, decimals = QUANTITIES[row["quantity"]]
        rows.append([label, *(fixed(row[name], decimals) for name in SUMMARY)])
    return rows
