"""Rows of text from an xlsx workbook."""

from __future__ import annotations

import io
import warnings
import zipfile
from itertools import islice
from typing import Any

from hammer_cli.errors import InputError
from hammer_cli.inputs.tables.delimited import HEAD_ROWS, Cells, HeaderFinder, within_width
from hammer_cli.inputs.text import Source, fold, unpaste
from hammer_cli.limits import MAX_WORKBOOK_BYTES


class Typed(str):
    """The text of a cell that is stored as a number, so needs no guess at its decimal mark."""


def split_workbook(
    source: Source, find_header: HeaderFinder, sheet: str | None, max_rows: int, too_long: str
) -> Cells:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl warns of styles, which do not matter here
            has_formulas = _survey(source, max_rows + HEAD_ROWS, too_long)
            name = _choose(source, find_header, sheet)
            values = _values(source, name, computed=True)
            written = _values(source, name, computed=False) if has_formulas else values
    except (InputError, MemoryError):
        raise
    except Exception as error:  # a damaged file can make openpyxl raise almost anything
        raise InputError(f"{source.name}: cannot be read as an xlsx workbook ({error})") from None
    for number, (row, formulas) in enumerate(zip(values, written, strict=True), 1):
        # A formula whose result is empty text is saved like one that was never calculated.
        pairs = zip(row, formulas, strict=False) if has_formulas else ()
        if any(value is None and text and '""' not in str(text) for value, text in pairs):
            raise InputError(
                f"{source.name}, row {number}: has a formula with no saved value; "
                "open the workbook in a spreadsheet and save it"
            )
    cells = [list(map(_text, row)) for row in values]
    return Cells(cells, range(1, len(cells) + 1), None)


def _survey(source: Source, max_rows: int, too_long: str) -> bool:
    """Apply the limits before anything is parsed, and see whether there are formulas."""
    has_formulas = False
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > MAX_WORKBOOK_BYTES:
            limit = f"the limit of {MAX_WORKBOOK_BYTES / 1e6:g} MB"
            raise InputError(f"{source.name}: unpacks to more than {limit}; save it as CSV")
        for name in archive.namelist():
            if name.startswith("xl/worksheets/") and name.endswith(".xml"):
                with archive.open(name) as sheet:
                    rows, tail = 0, b""
                    while chunk := sheet.read(1 << 22):
                        rows += chunk.count(b"</c></row>")
                        if rows > max_rows:
                            raise InputError(too_long)
                        has_formulas = has_formulas or b"f>" in tail + chunk
                        tail = chunk[-1:]
    return has_formulas


def _open(source: Source, computed: bool) -> Any:
    from openpyxl import load_workbook

    return load_workbook(io.BytesIO(source.data), read_only=True, data_only=computed)


def _rows(worksheet: Any, file: str) -> Any:
    worksheet.reset_dimensions()  # some programs record a size that is too small
    return (within_width(row, file) for row in worksheet.iter_rows(values_only=True))


def _values(source: Source, name: str, computed: bool) -> list[list[Any]]:
    return list(_rows(_open(source, computed)[name], source.name))


def _choose(source: Source, find_header: HeaderFinder, wanted: str | None) -> str:
    sheets = _open(source, computed=True).worksheets
    if wanted is not None:
        names = [sheet.title for sheet in sheets if fold(sheet.title) == fold(wanted)]
        if not names:
            listed = ", ".join(sheet.title for sheet in sheets)
            raise InputError(f"{source.name}: has no sheet {wanted!r}; it has {listed}")
        return names[0]
    names = []
    for sheet in sheets:
        head = [
            [_text(value) for value in row] for row in islice(_rows(sheet, source.name), HEAD_ROWS)
        ]
        if find_header(head) is not None:
            names.append(sheet.title)
    if len(names) > 1:
        raise InputError(
            f"{source.name}: has a table on several sheets ({', '.join(names)}); "
            f"name one, as in '{source.name}#{names[0]}'"
        )
    return names[0] if names else sheets[0].title


def _text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Typed(repr(value))
    return unpaste(str(value))
