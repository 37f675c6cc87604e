"""This module lays out Table 7 of Cortés (2022), with methods down and stocks across."""

from hammer_cli.age.solvers import METHODS
from hammer_cli.analyses.captions import bases
from hammer_cli.output.sheets import Sheet, fixed
from hammer_cli.results import Result


def sheets(result: Result) -> list[Sheet]:
    table = result.table
    methods = list(dict.fromkeys(table["method"]))
    rows = [[name, *map(fixed, table.where(method=name)["rmax"])] for name in methods]
    header = ["Method", *(origin.id for origin in result.origins)]
    notes = ["The mean counts euler-lotka and leslie once."] if "mean" in methods else []
    notes += bases(result)
    if len(result.origins) > 1:
        return [Sheet("Deterministic rmax (per year)", header, rows, notes)]
    for row in rows:
        row.append(METHODS[row[0]].citation if row[0] in METHODS else "")
    return [Sheet("Deterministic rmax (per year)", [*header, "Source"], rows, notes, (0, 2))]
