"""The reader of Excel 97-2003 workbooks, which uses xlrd."""

from __future__ import annotations

import io
from collections.abc import Sequence

import xlrd

from hammer_cli.inputs.tables.books.marks import Mark, Span, with_marks
from hammer_cli.inputs.tables.books.sheet import (
    Merge,
    Rows,
    Worksheet,
    as_percentage,
    encrypted,
    require_compact,
    require_within_limits,
    shows_percentage,
    text_of,
)
from hammer_cli.inputs.tables.delimited import HEAD_ROWS

ESCAPEMENTS = {1: Mark.SUPERSCRIPT, 2: Mark.SUBSCRIPT}


class Xls:
    def __init__(self, file: str, data: bytes) -> None:
        if "EncryptedPackage".encode("utf-16le") in data:
            raise encrypted(file)
        try:
            self.book = xlrd.open_workbook(
                file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
            )
        except xlrd.XLRDError as error:
            raise encrypted(file) if "encrypted" in str(error) else error from None
        self.file = file
        self.marks = {
            i: Mark.STRUCK if font.struck_out else ESCAPEMENTS[font.escapement]
            for i, font in enumerate(self.book.font_list)
            if font.struck_out or font.escapement in ESCAPEMENTS
        }
        self.visible = {sheet.name: not sheet.visibility for sheet in self.book.sheets()}
        # Libraries that cannot calculate save empty text for every formula. Unlike spreadsheet
        # programs, these libraries write no summary of the document.
        self.calculated = "\x05SummaryInformation".encode("utf-16le") in data

    def heads(self, names: Sequence[str]) -> list[Rows]:
        return [self.read(name, HEAD_ROWS).rows for name in names]

    def has_more_rows(self, name: str, limit: int) -> bool:
        return False  # The format has only 65,536 rows, which are quick to read.

    def read(self, name: str, most_rows: int = 1 << 16) -> Worksheet:
        source = self.book.sheet_by_name(name)
        sheet = Worksheet(
            merges=[Merge(range(*merge[:2]), range(*merge[2:])) for merge in source.merged_cells],
            hidden_rows={row for row, info in source.rowinfo_map.items() if info.hidden},
            hidden_columns={column for column, info in source.colinfo_map.items() if info.hidden},
        )
        for row in range(min(source.nrows, most_rows)):
            cells = source.row(row)
            if any(texts := [self._text(cell) for cell in cells]):
                require_within_limits(self.file, row, max(i for i, t in enumerate(texts) if t))
                for column, cell in enumerate(cells if self.marks else ()):
                    runs = source.rich_text_runlist_map.get((row, column), [])
                    texts[column] = self._with_marks(texts[column], cell, runs)
                sheet.rows[row] = texts
            empty = (i for i, c in enumerate(cells) if c.ctype == xlrd.XL_CELL_TEXT and not c.value)
            sheet.unsaved += [(row, column) for column in empty if not self.calculated]
        widths = list(map(len, sheet.rows.values()))
        require_compact(
            self.file, max(sheet.rows, default=0) + 1, max(widths, default=1), sum(widths)
        )
        return sheet

    def _with_marks(self, text: str, cell: xlrd.sheet.Cell, runs: list[tuple[int, int]]) -> str:
        """Write out the marks of a cell. Each run has the place where a font starts."""
        own = self.book.xf_list[cell.xf_index].font_index
        if not runs and own not in self.marks:
            return text
        starts = [(0, own), *runs] if runs else []
        ends = [*(start for start, _ in runs), None]
        spans = [
            Span(cell.value[start:end], self.marks.get(font, Mark.PLAIN))
            for (start, font), end in zip(starts, ends, strict=False)
        ]
        return with_marks(text, spans, self.marks.get(own, Mark.PLAIN))

    def _text(self, cell: xlrd.sheet.Cell) -> str:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#VALUE!")
        if cell.ctype == xlrd.XL_CELL_DATE:
            return text_of(xlrd.xldate_as_datetime(cell.value, self.book.datemode))
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return str(bool(cell.value))
        style = self.book.format_map.get(self.book.xf_list[cell.xf_index].format_key)
        is_percentage = style and shows_percentage(style.format_str or "")
        return as_percentage(text_of(cell.value)) if is_percentage else text_of(cell.value)
