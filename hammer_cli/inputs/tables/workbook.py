"""The choice of the sheet of a workbook that has the table, and the rows of that sheet."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Sequence

from hammer_cli.errors import InputError, input_error
from hammer_cli.inputs.tables.books.merges import header_row, spread
from hammer_cli.inputs.tables.books.ods import Ods
from hammer_cli.inputs.tables.books.sheet import Book, Rows, Worksheet, cell_name, encrypted
from hammer_cli.inputs.tables.books.xlsx import Xlsx
from hammer_cli.inputs.tables.delimited import HEAD_ROWS, Cells, HeaderFinder
from hammer_cli.inputs.text import Source, first_few, fold
from hammer_cli.limits import MAX_TABLE_COLUMNS, MAX_WORKBOOK_BYTES
from hammer_cli.origin import Origin

QUICK_ROWS = 10_000
"""The number of rows that are quick enough to read and then count exactly."""


def split_workbook(
    source: Source,
    find_header: HeaderFinder,
    wanted: str | None,
    max_rows: int,
    too_long: InputError,
    origin: Origin,
) -> Cells:
    file = source.name
    sheet = _read(source, find_header, wanted, max_rows, too_long)
    if sheet.unsaved:
        cells = _some("cell", [cell_name(*place) for place in sheet.unsaved])
        raise input_error(
            f"{file}, row {sheet.unsaved[0][0] + 1}",
            "unsaved-formula",
            f"The workbook has a formula with no saved value in {cells}.",
            "Open the workbook in a spreadsheet program, recalculate it and save it.",
        )
    if covered := spread(file, sheet.rows, sheet.merges, find_header):
        origin.log.warn(
            file,
            "merged-cells",
            f"Merged cells hide another value in {_some('cell', covered)}. hammer uses the value "
            "that the sheet shows.",
            "If the hidden value is the right one, unmerge the cells.",
        )
    if hidden := [str(row + 1) for row in sheet.rows if row in sheet.hidden_rows]:
        origin.log.note(
            file,
            "hidden-rows",
            f"hammer also reads the hidden {_some('row', hidden)}.",
            "Delete any rows that should be left out.",
        )
    starts = (
        next((i for i, text in enumerate(row) if text), MAX_TABLE_COLUMNS)
        for row in sheet.rows.values()
    )
    margin = min(starts, default=0)
    hidden_columns = frozenset(column + 1 - margin for column in sheet.hidden_columns)
    lines = [row + 1 for row in sheet.rows]
    return Cells(_without_margins(sheet.rows, margin), lines, None, hidden_columns, margin)


def _read(
    source: Source,
    find_header: HeaderFinder,
    wanted: str | None,
    max_rows: int,
    too_long: InputError,
) -> Worksheet:
    try:
        book = _open(source, max_rows, too_long)
        if wanted is None:
            name = _choose(book, source.name, find_header)
        else:
            name = _named(book, source.name, wanted)
        # A long table is refused before it is parsed. The rows down to the header do not count.
        [head] = book.heads([name])
        header = header_row(head, find_header)
        above = HEAD_ROWS if header is None else sum(row <= header for row in head)
        if book.has_more_rows(name, max(max_rows + above, QUICK_ROWS)):
            raise too_long
        return book.read(name)
    except (InputError, MemoryError):
        raise
    except BaseException as error:
        # A damaged file can raise almost anything, and calamine's panics are not Exceptions.
        if not isinstance(error, Exception) and type(error).__name__ != "PanicException":
            raise
        raise input_error(
            source.name,
            "damaged-workbook",
            "This file cannot be read as an xlsx, xls or ods workbook, and may be damaged "
            f"({error}).",
            "Open it in a spreadsheet program and save it again, or save it as CSV.",
        ) from None


def _open(source: Source, max_rows: int, too_long: InputError) -> Book:
    file = source.name
    if not source.data.startswith(b"PK"):
        from hammer_cli.inputs.tables.books.xls import Xls

        return Xls(file, source.data)
    archive = zipfile.ZipFile(io.BytesIO(source.data))
    if sum(entry.file_size for entry in archive.infolist()) > MAX_WORKBOOK_BYTES:
        raise input_error(
            file,
            "too-large",
            "The contents of this workbook are larger than the limit of "
            f"{MAX_WORKBOOK_BYTES / 1e6:g} MB.",
            "Save the table as CSV.",
        )
    names = archive.namelist()
    if "encrypted-package" in names or any(entry.flag_bits & 1 for entry in archive.infolist()):
        raise encrypted(file)
    if "xl/workbook.bin" in names:
        raise input_error(
            file,
            "not-a-workbook",
            "hammer cannot read a binary Excel workbook (xlsb).",
            "Save the table as xlsx or CSV.",
        )
    return Ods(file, archive, max_rows, too_long) if "content.xml" in names else Xlsx(file, archive)


def _named(book: Book, file: str, wanted: str) -> str:
    if wanted in book.visible:
        return wanted
    names = [name for name in book.visible if fold(name) == fold(wanted)]
    if len(names) != 1:
        raise input_error(
            file,
            "no-such-sheet",
            f"The workbook has no sheet named {wanted!r}.",
            f"Choose one of these sheets: {', '.join(book.visible)}.",
        )
    return names[0]


def _choose(book: Book, file: str, find_header: HeaderFinder) -> str:
    def with_tables(names: list[str]) -> list[str]:
        heads = zip(names, book.heads(names), strict=True) if names else ()
        return [name for name, head in heads if header_row(head, find_header) is not None]

    if not book.visible:
        raise input_error(
            file,
            "no-such-sheet",
            "The workbook has no sheet with cells.",
            "Save the table as xlsx or CSV.",
        )
    shown = [name for name, visible in book.visible.items() if visible]
    if len(shown) == len(book.visible) == 1:
        return shown[0]
    tables = with_tables(shown)
    if len(tables) > 1:
        raise input_error(
            file,
            "several-sheets",
            f"The workbook has a table on several sheets: {', '.join(tables)}.",
            f'Add the sheet to the file name, such as "{file}#{tables[0]}".',
        )
    if tables:
        return tables[0]
    hidden = [name for name in book.visible if name not in shown]
    if tables := with_tables(hidden) if shown else hidden:
        raise input_error(
            file,
            "hidden-sheet",
            "The workbook has no table on a visible sheet.",
            f'To read a hidden sheet, add it to the file name, such as "{file}#{tables[0]}".',
        )
    return shown[0]


def _without_margins(rows: Rows, left: int) -> list[list[str]]:
    """Return rows from the first column in use, where comments and footnotes are looked for."""
    cells = list(rows.values())
    if left:
        width = max(map(len, cells))
        return [row[left:] + [""] * (width - len(row)) for row in cells]
    for row in cells:
        while len(row) > 1 and not row[-1]:
            row.pop()
    return cells


def _some(noun: str, names: Sequence[str]) -> str:
    return f"{noun}{'s' if len(names) > 1 else ''} {first_few(names, 5)}"
