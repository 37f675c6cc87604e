"""The rows below a header, and how their lengths compare with the header."""

from __future__ import annotations

from hammer_cli.errors import input_error, problem
from hammer_cli.inputs.numbers import NUMBER
from hammer_cli.inputs.tables.delimited import HEAD_ROWS, Cells, HeaderFinder
from hammer_cli.inputs.text import quote
from hammer_cli.notices import Log, Notice, counted
from hammer_cli.origin import Place


def body_of(file: str, rows: Cells, start: int, log: Log) -> tuple[list[list[str]], list[int]]:
    """Return the rows below the header, without blank rows, comments and final footnotes."""
    body, lines, comments = [], [], []
    for row, line in zip(rows.cells[start + 1 :], rows.lines[start + 1 :], strict=True):
        if not "".join(row).strip():
            continue
        if row[0].startswith("#") and (row[0][1:2] in ("", " ", "#") or not any(row[1:])):
            comments.append(line)
            continue
        body.append(row)
        lines.append(line)
    if comments:
        message = (
            f"hammer skips {counted(len(comments), 'comment')}, each a line that starts with #."
        )
        log.note(Place(file, comments[0]), "comment-skipped", message)
    if not body:
        raise input_error(
            file,
            "no-data",
            "The table has a header but no rows.",
            "Check that you gave the right file, and that it was saved.",
        )
    end = len(body)
    while end > 1 and not any(body[end - 1][1:]) and not NUMBER.match(body[end - 1][0].strip()):
        end -= 1
    if end < len(body) and lines[end] > lines[end - 1] + 1:
        log.warn(
            Place(file, lines[end]),
            "footnote-skipped",
            f"The text from {quote(body[end][0])} onwards looks like a footnote, and is skipped.",
            "If these rows are data, remove the blank row above them.",
        )
        del body[end:], lines[end:]
    return body, lines


def head_row_names(rows: Cells, find_header: HeaderFinder) -> None:
    """Give an empty header to R's row names, which only a text file can have."""
    if rows.delimiter is None:
        return
    start = find_header([row.copy() for row in rows.cells[:HEAD_ROWS]])
    if start is None or not any(row[0].isdigit() for row in rows.cells[start + 1 :]):
        return
    body, _ = body_of("", rows, start, Log())
    if _has_unheaded_row_names(rows.cells[start], body, rows.delimiter):
        rows.cells[start].insert(0, "")


def _has_unheaded_row_names(
    header: list[str], body: list[list[str]], delimiter: str | None
) -> bool:
    """Return whether the rows start with names that have no header, as in R's write.table."""
    if not all(len(row) == len(header) + 1 and row[0].isdigit() for row in body):
        return False
    # Between commas the same could be years with a decimal comma in each row.
    counted = [row[0] for row in body] == [str(i + 1) for i in range(len(body))]
    return any(row[-1] for row in body) and (delimiter != "," or (counted and len(body[0][1]) > 3))


def ragged_row(
    row: list[str], width: int, allowed: int, longest: float, delimiter: str | None
) -> Notice | None:
    if len(row) > longest or any(cell.strip() for cell in row[allowed:]):
        advice = "Look for a decimal comma or a comma in a name, or give the cells with --range."
        return problem(
            "", "ragged-table", f"This row has more cells than the {width} of the header.", advice
        )
    if 1 < len(row) < width and delimiter is not None:
        return problem(
            "",
            "ragged-table",
            f"This row has {len(row)} cells, but the header has {width}.",
            "Write NA for each missing value, so that hammer can tell which value is missing.",
        )
    return None
