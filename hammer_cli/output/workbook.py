"""An Excel workbook: the tables as laid out for reading, then each in full."""

from __future__ import annotations

import datetime
import io
import math
import re
from collections.abc import Mapping, Sequence

import xlsxwriter

from hammer_cli.errors import input_error
from hammer_cli.notices import Notice
from hammer_cli.output.ownership import sealed
from hammer_cli.output.sheets import Sheet
from hammer_cli.results import Table

PLAIN_NUMBER = re.compile(r"-?\d+(\.\d+)?")
CREATED = datetime.datetime(2000, 1, 1)  # A fixed date lets the same run write the same bytes.


def workbook(
    sheets: Sequence[Sheet], tables: Mapping[str, Table], notices: Sequence[Notice]
) -> bytes:
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        book.set_properties({"created": CREATED, "author": "hammer"})
        _add_laid_out(book, sheets)
        columns = {field: [str(getattr(n, field)) for n in notices] for field in ("level", "code")}
        messages = Table(columns, message=[str(notice) for notice in notices])
        for name, table in (*tables.items(), ("Notices", messages)):
            page, bold = book.add_worksheet(name), book.add_format({"bold": True})
            page.freeze_panes(1, 0)
            for column, (header, values) in enumerate(table.items()):
                page.set_column(column, column, max(14, len(header) + 2))
                _write(page, 0, column, header, bold)
                for row, value in enumerate(
                    values.tolist() if hasattr(values, "tolist") else values, 1
                ):
                    _write(page, row, column, value)
    return sealed(buffer.getvalue())


def _add_laid_out(book: xlsxwriter.Workbook, sheets: Sequence[Sheet]) -> None:
    page, row, widths = book.add_worksheet("For reading"), 0, dict[int, int]()
    bold = book.add_format({"bold": True})
    right = book.add_format({"align": "right"})
    headings = [
        book.add_format({"bold": True, "top": 1, "bottom": 1, "text_wrap": True, "align": side})
        for side in ("right", "left")
    ]
    rounded = [book.add_format({"num_format": f"{0:.{digits}f}"}) for digits in range(21)]
    for sheet in sheets:
        for text in (sheet.title, *sheet.lead):
            _write(page, row, 0, text, bold if text is sheet.title else None)
            row += 1
        for column, text in enumerate(sheet.header):
            _write(page, row, column, text, headings[column in sheet.text])
        for cells in sheet.rows:
            row += 1
            for column, text in enumerate(cells):
                widths[column] = max(widths.get(column, 14), len(text) + 2)
                if column in sheet.text:
                    _write(page, row, column, text)
                elif PLAIN_NUMBER.fullmatch(text):
                    _write(
                        page,
                        row,
                        column,
                        float(text),
                        rounded[min(len(text.partition(".")[2]), 20)],
                    )
                else:
                    _write(page, row, column, text, right)
        for text in sheet.notes:
            row += 1
            _write(page, row, 0, text)
        row += 2
    for column, width in widths.items():
        page.set_column(column, column, min(width, 50))


def _write(
    page: xlsxwriter.worksheet.Worksheet, row: int, column: int, value: object, style: object = None
) -> None:
    """Write a value as its own type, so that text never becomes a formula or a number."""
    if value is None or value == "" or (isinstance(value, float) and not math.isfinite(value)):
        return
    writers = {str: page.write_string, bool: page.write_boolean}
    write = next((w for kind, w in writers.items() if isinstance(value, kind)), page.write_number)
    if write(row, column, value, style):
        raise input_error(
            "--workbook",
            "too-large",
            f"The sheet {page.name} has more rows, or a longer text, than Excel allows.",
            "Use --out, which saves CSV files.",
        )
