"""This module covers the list of bundled files."""

from hammer_cli.output.sheets import Sheet
from hammer_cli.results import Result


def sheets(result: Result) -> list[Sheet]:
    rows = [[row["stock"], row["kind"], row["name"]] for row in result.table.rows()]
    note = (
        "You can give an id in place of a file name. `hammer stocks ID` prints the file, with "
        "its sources."
    )
    return [Sheet("Bundled files", ["Id", "Kind", "Name"], rows, [note], (0, 1, 2))]
