"""Excel 97-2003. calamine reads the values; the records are walked first for what it does not tell.

The layouts are those of Microsoft's [MS-CFB] and [MS-XLS].
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from struct import iter_unpack, unpack_from

from hammer_cli.errors import input_error
from hammer_cli.inputs.tables.books.sheet import (
    Merge,
    Rows,
    Worksheet,
    encrypted,
    first_rows,
    open_with_calamine,
    require_compact,
    require_within_limits,
    rows_of,
)

BOF, EOF, FILEPASS, BOUNDSHEET, DIMENSIONS = 0x809, 0x0A, 0x2F, 0x85, 0x200
ROW, MERGECELLS, FORMULA, BOOLERR, MULRK = 0x208, 0xE5, 0x06, 0x205, 0xBD
VALUES = {FORMULA, BOOLERR, MULRK, 0x203, 0x204, 0x27E, 0xFD, 0xD6}
ERRORS = {0: "#NULL!", 7: "#DIV/0!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
LAST_SECTOR = 0xFFFFFFFA
SMALL_SECTOR, SMALL_STREAM = 64, 4096


class Xls:
    def __init__(self, file: str, data: bytes) -> None:
        self.file = file
        container = _Container(data)
        if "encryptedpackage" in container.streams:
            raise encrypted(file)
        name = next((name for name in ("workbook", "book") if name in container.streams), None)
        if name is None:
            raise input_error(
                file,
                "not-a-workbook",
                "This file is not a workbook.",
                "Save the table as xlsx or CSV.",
            )
        size, offsets = container.locate(name)
        self.stream = b"".join(data[offset : offset + size] for offset in offsets)
        # Libraries that cannot calculate save empty text for every formula. Unlike spreadsheet
        # programs they write no summary of the document, which is all that tells the two apart.
        self.calculated = "\x05summaryinformation" in container.streams
        self.declared: list[int] = []
        self.area = self.filled = 0
        tabs = []
        for kind, _, body in self._records(0):
            if kind == FILEPASS:
                raise encrypted(file)
            if kind == BOUNDSHEET:
                tabs.append(unpack_from("<IBB", body))
        # calamine loads every sheet as it opens the file, so each is checked first.
        surveys = [self._survey(start) for start, _, _ in tabs]
        # It also sets aside room for the size that a sheet declares, so that record is blanked.
        patched = bytearray(data)
        for at in (start + byte for start in self.declared for byte in (0, 1)):
            patched[offsets[at // size] + at % size] = 0
        self.book = open_with_calamine(bytes(patched))
        names = self.book.sheet_names
        self.surveys = dict(zip(names, surveys, strict=True))
        self.visible = {
            name: not state & 3
            for name, (_, state, kind) in zip(names, tabs, strict=True)
            if kind == 0  # not a chart or a macro
        }

    def heads(self, names: Sequence[str]) -> list[Rows]:
        return [first_rows(self.read(name).rows) for name in names]

    def has_more_rows(self, name: str, limit: int) -> bool:
        return False  # the format holds only 65,536 rows, which are quick to read

    def read(self, name: str) -> Worksheet:
        sheet, errors = self.surveys[name]
        rows = rows_of(self.book.get_sheet_by_name(name))
        for row, column, text in errors:  # calamine gives them as blanks
            cells = rows.setdefault(row, [])
            cells += [""] * (column + 1 - len(cells))
            cells[column] = text
        sheet.rows = dict(sorted(rows.items()))
        return sheet

    def _records(self, at: int) -> Iterator[tuple[int, int, bytes]]:
        """The kind, place and body of a sheet's records, without those of charts set in it."""
        depth = 0
        while True:
            kind, length = unpack_from("<HH", self.stream, at)
            depth += (kind == BOF) - (kind == EOF)
            if depth < 1:
                return
            if depth == 1 or kind == DIMENSIONS:
                yield kind, at, self.stream[at + 4 : at + 4 + length]
            at += 4 + length

    def _survey(self, start: int) -> tuple[Worksheet, list[tuple[int, int, str]]]:
        sheet, errors, height, width = Worksheet(), [], 0, 0
        for kind, at, body in self._records(start):
            if kind in VALUES:
                row, column = unpack_from("<HH", body)
                last = column + (len(body) - 12) // 6 if kind == MULRK else column
                require_within_limits(self.file, row, last)
                height, width = max(height, row + 1), max(width, last + 1)
                self.filled += last + 1 - column
                if kind == BOOLERR and body[7]:
                    errors.append((row, column, ERRORS.get(body[6], "#VALUE!")))
                elif kind == FORMULA and body[12:14] == b"\xff\xff":  # its value is not a number
                    if body[6] == 2:
                        errors.append((row, column, ERRORS.get(body[8], "#VALUE!")))
                    elif body[6] == 3 and not self.calculated:
                        sheet.unsaved.append((row, column))
            elif kind == ROW and body[12] & 0x20:
                sheet.hidden_rows.add(unpack_from("<H", body)[0])
            elif kind == MERGECELLS:
                sheet.merges += (
                    Merge(range(top, bottom + 1), range(left, right + 1))
                    for top, bottom, left, right in iter_unpack("<4H", body[2:])
                )
            elif kind == DIMENSIONS:
                self.declared.append(at)
        require_compact(self.file, height, width, self.filled - self.area // 4)
        self.area += height * width
        return sheet, errors


class _Container:
    """A compound file: named streams, each a chain of sectors."""

    def __init__(self, data: bytes) -> None:
        self.data = data
        if (shift := unpack_from("<H", data, 30)[0]) not in (9, 12):
            raise ValueError("its sectors have an unknown size")
        self.size = 1 << shift
        directory, _, _, self.small_table, _, more, _ = unpack_from("<7I", data, 48)
        tables = list(unpack_from("<109I", data, 76))
        while more < LAST_SECTOR and len(tables) * self.size <= len(data):
            *listed, more = self._numbers([more])
            tables += listed
        tables = [sector for sector in tables if sector < LAST_SECTOR]
        if more < LAST_SECTOR or len(tables) * self.size > len(data):
            raise ValueError("its sectors run in a circle")
        self.table = self._numbers(tables)
        entries = self._bytes(_chain(self.table, directory))
        self.root = unpack_from("<I", entries, 116)[0]
        self.streams: dict[str, tuple[int, int]] = {}
        for name, length, kind, start, size in iter_unpack("<64sHB49xII4x", entries):
            if kind == 2:
                self.streams.setdefault(
                    name[: length - 2].decode("utf-16le").lower(), (start, size)
                )

    def locate(self, name: str) -> tuple[int, list[int]]:
        """The size of a stream's sectors, and where each lies in the file."""
        start, length = self.streams[name]
        if length >= SMALL_STREAM:
            return self.size, [(sector + 1) * self.size for sector in _chain(self.table, start)]
        holders = _chain(self.table, self.root)
        small = _chain(self._numbers(_chain(self.table, self.small_table)), start)
        places = (divmod(sector * SMALL_SECTOR, self.size) for sector in small)
        return SMALL_SECTOR, [(holders[i] + 1) * self.size + offset for i, offset in places]

    def _bytes(self, sectors: list[int]) -> bytes:
        return b"".join(self.data[(i + 1) * self.size : (i + 2) * self.size] for i in sectors)

    def _numbers(self, sectors: list[int]) -> list[int]:
        return [number for (number,) in iter_unpack("<I", self._bytes(sectors))]


def _chain(table: list[int], sector: int) -> list[int]:
    sectors: list[int] = []
    while sector < LAST_SECTOR:
        if len(sectors) > len(table):
            raise ValueError("its sectors run in a circle")
        sectors.append(sector)
        sector = table[sector]
    return sectors
