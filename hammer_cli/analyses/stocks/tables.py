"""The list of bundled files."""

from hammer_cli.output.sheets import Sheet
from hammer_cli.results import Result

TITLES = {"stocks": "Bundled files"}


def sheets(result: Result) -> list[Sheet]:
    rows = [[row["stock"], row["kind"], row["name"]] for row in result.table.rows()]
    note = (
        "You can give an id in place of a file name. `hammer stocks ID` prints the file, with "
        "its sources."
    )
    header = ["Id", "Kind", "Name"]
    return [Sheet(TITLES["stocks"], header, rows, [note], (0, 1, 2), table="stocks", is_brief=True)]
