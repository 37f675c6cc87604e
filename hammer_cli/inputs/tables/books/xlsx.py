"""The reader of xlsx files, which surveys what calamine leaves out before it reads the values."""

from __future__ import annotations

import contextlib
import io
import posixpath
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from zipfile import ZIP_DEFLATED, ZipFile

from hammer_cli.inputs.tables.books.marks import Mark, Span, with_marks
from hammer_cli.inputs.tables.books.sheet import (
    LocalNames,
    Merge,
    Rows,
    Worksheet,
    as_percentage,
    counts_more_rows,
    open_with_calamine,
    pieces,
    require_compact,
    require_within_limits,
    rows_of,
    shows_percentage,
    xml_parser,
)
from hammer_cli.inputs.tables.books.xlsx_fonts import RichText, marked_styles, rich_strings
from hammer_cli.inputs.tables.delimited import HEAD_ROWS

TRUE = ("1", "true")
DIGITS = "0123456789"
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
ERROR_TYPE = re.compile(rb"""(<(?:[\w.-]+:)?c\s(?:[^<>]*\s)?t\s*=\s*)["']e["']""")
# The built-in date formats of East Asian and Thai Excel, which calamine takes for numbers.
LOCAL_DATES = re.compile(rb'(<(?:[\w.-]+:)?xf\s[^<>]*?numFmtId=)"(2[7-9]|3[0-6]|5[0-8]|7[1-9]|81)"')
FAR_VALUE = re.compile(rb' r="([A-Z]{3}\d+|[A-Z]{1,2}\d{7,})"[^<>/]*><(?:v>|is><t>)[^<\s]')
STRING_COUNT = re.compile(rb"""(<(?:[\w.-]+:)?sst\s[^<>]*?)uniqueCount\s*=\s*["']\d+["']""")


class Xlsx:
    def __init__(self, file: str, archive: ZipFile) -> None:
        self.file, self.archive = file, archive
        self.entries = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
        main = dict(self._relations("").values())["officeDocument"]
        related = self._relations(main)
        self.shared = dict(related.values())
        self.visible: dict[str, bool] = {}
        self.parts: dict[str, str] = {}
        self.from_1904 = self.uncalculated = False
        for tag, given in self._elements(main):
            if tag == "sheet" and related.get(given["id"], ("",))[0] == "worksheet":
                self.parts[given["name"]] = related[given["id"]][1]
                self.visible[given["name"]] = given.get("state", "visible") == "visible"
            elif tag == "workbookPr":
                self.from_1904 |= given.get("date1904") in TRUE
            elif tag == "calcPr":
                self.uncalculated = given.get("fullCalcOnLoad") in TRUE

    def heads(self, names: Sequence[str]) -> list[Rows]:
        return self._values([[self._head(self.parts[name])] for name in names])

    def has_more_rows(self, name: str, limit: int) -> bool:
        return counts_more_rows(self._xml(self.parts[name]), b"row>", (b"v>", b"is>"), limit)

    def read(self, name: str) -> Worksheet:
        # The usual far-off cell is found ten times sooner than by the survey, which finds any.
        for piece in self._xml(self.parts[name]):
            for far in FAR_VALUE.findall(piece):
                require_within_limits(self.file, *_position(far.decode()))
        styles = self._elements(self.shared["styles"]) if "styles" in self.shared else []
        strings = self.shared.get("sharedStrings", "xl/sharedStrings.xml")
        rich = rich_strings(b"".join(self._xml(strings))) if strings.lower() in self.entries else {}
        survey = _Survey(self.file, self._percentage_styles(styles), marked_styles(styles), rich)
        survey.walk(self._xml(self.parts[name]))
        require_compact(self.file, survey.height, survey.width, survey.filled)
        sheet = survey.sheet
        # Programs that cannot calculate save 0 for every formula, and ask Excel to do it later.
        if self.uncalculated and not survey.has_results:
            sheet.unsaved = sorted(sheet.unsaved + survey.zeros)
        if not sheet.unsaved:
            [sheet.rows] = self._values([self._xml(self.parts[name])])
            for row, column in survey.percentages:
                sheet.rows[row][column] = as_percentage(sheet.rows[row][column])
            for row, column, spans, mark in survey.marked:
                if column < len(cells := sheet.rows.get(row, [])):
                    cells[column] = with_marks(cells[column], spans, mark)
        return sheet

    @staticmethod
    def _percentage_styles(elements: Sequence[tuple[str, dict[str, str]]]) -> set[str]:
        custom = (given for tag, given in elements if tag == "numFmt")
        formats = {"9", "10"} | {f["numFmtId"] for f in custom if shows_percentage(f["formatCode"])}
        start = next((i for i, (tag, _) in enumerate(elements) if tag == "cellXfs"), len(elements))
        styles = (given for tag, given in elements[start:] if tag == "xf")
        return {str(i) for i, style in enumerate(styles) if style.get("numFmtId") in formats}

    def _xml(self, part: str) -> Iterator[bytes]:
        return pieces(self.archive.open(self.entries[part.lower()]))

    def _elements(self, part: str) -> list[tuple[str, dict[str, str]]]:
        elements, local, parser = [], LocalNames(), xml_parser()
        parser.StartElementHandler = lambda tag, given: elements.append(
            (local[tag], {local[key]: value for key, value in given.items()})
        )
        for piece in self._xml(part):
            parser.Parse(piece)
        parser.Parse(b"", True)
        return elements

    def _relations(self, part: str) -> dict[str, tuple[str, str]]:
        """Return the kind and path of each part that this one refers to."""
        folder, name = posixpath.split(part)
        return {
            given["Id"]: (
                posixpath.basename(given["Type"]),
                posixpath.normpath(posixpath.join(folder, given["Target"])).lstrip("/"),
            )
            for tag, given in self._elements(posixpath.join(folder, "_rels", f"{name}.rels"))
            if tag == "Relationship"
        }

    def _head(self, part: str) -> bytes:
        """Return the start of a sheet, so that a large sheet without the table costs little."""
        parser, local, seen = xml_parser(), LocalNames(), bytearray()
        row = 0

        def start(tag: str, given: dict[str, str]) -> None:
            nonlocal row
            if local[tag] == "row":
                row = int(given.get("r", row + 1))
                if row > HEAD_ROWS:
                    prefix = tag.removesuffix("row")
                    closing = f"</{prefix}sheetData></{prefix}worksheet>"
                    seen[parser.CurrentByteIndex :] = closing.encode()
                    raise _Enough
            elif local[tag] == "c" and "r" in given:
                place = _position(given["r"])
                if place[0] >= HEAD_ROWS or place[1] >= 1 << 14:
                    raise ValueError(f"cell {given['r']} is out of place")

        parser.StartElementHandler = start
        with contextlib.suppress(_Enough):
            for piece in self._xml(part):
                seen += piece
                parser.Parse(piece)
        return bytes(seen)

    def _values(self, sheets: Sequence[Iterable[bytes]]) -> list[Rows]:
        """Give calamine a workbook of just these sheets, so that it reads only what was checked."""
        numbers = range(len(sheets))
        listed = "".join(f'<sheet name="{i}" sheetId="{i + 1}" r:id="r{i}"/>' for i in numbers)
        link = '<Relationship Id="r{0}" Type="' + RELATIONS + '/{1}" Target="{2}"/>'
        links = "".join(link.format(i, "worksheet", f"worksheets/{i}.xml") for i in numbers)
        root = link.format(0, "officeDocument", "xl/workbook.xml")
        parts: dict[str, Iterable[bytes]] = {
            "_rels/.rels": [f"<Relationships>{root}</Relationships>".encode()],
            "xl/_rels/workbook.xml.rels": [f"<Relationships>{links}</Relationships>".encode()],
            "xl/workbook.xml": [
                f'<workbook xmlns:r="{RELATIONS}"><workbookPr date1904="{self.from_1904:d}"/>'
                f"<sheets>{listed}</sheets></workbook>".encode()
            ],
        }
        for i in numbers:
            parts[f"xl/worksheets/{i}.xml"] = map(_errors_as_text, sheets[i])
        for kind, pattern, plain in (
            ("styles", LOCAL_DATES, rb'\1"14"'),
            ("sharedStrings", STRING_COUNT, rb"\1"),  # calamine would set aside room for that many
        ):
            part = self.shared.get(kind, f"xl/{kind}.xml")
            if part.lower() in self.entries:
                parts[f"xl/{kind}.xml"] = [pattern.sub(plain, xml) for xml in self._xml(part)]
        packed = io.BytesIO()
        with ZipFile(packed, "w", ZIP_DEFLATED, compresslevel=1) as archive:
            for path, xml in parts.items():
                with archive.open(path, "w") as entry:
                    entry.writelines(xml)
        book = open_with_calamine(packed.getvalue())
        return [rows_of(book.get_sheet_by_index(i)) for i in numbers]


class _Enough(Exception):
    """The signal that stops the parser."""


class _Survey:
    """The extent of a sheet, and its merged cells, hidden parts, formulas and marks."""

    def __init__(
        self,
        file: str,
        percentage_styles: set[str],
        marked_styles: dict[str, Mark],
        rich_strings: dict[str, list[Span]],
    ) -> None:
        self.marked_styles, self.rich_strings = marked_styles, rich_strings
        self.marked: list[tuple[int, int, Sequence[Span], Mark]] = []
        self.inline: RichText | None = None
        self.percentage_styles = percentage_styles
        self.percentages: list[tuple[int, int]] = []
        self.file, self.sheet, self.local = file, Worksheet(), LocalNames()
        self.row = self.column = -1
        self.height = self.width = self.filled = 0
        self.cell: dict[str, str] = {}
        self.formula = self.in_value = self.has_results = False
        self.saved: str | None = None
        self.zeros: list[tuple[int, int]] = []

    def walk(self, xml: Iterable[bytes]) -> None:
        parser = xml_parser()
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._text
        for piece in xml:
            parser.Parse(piece)
        parser.Parse(b"", True)

    def _start(self, tag: str, given: dict[str, str]) -> None:
        tag = self.local[tag]
        if tag == "c":
            self.cell, self.formula, self.saved = given, False, None
            if "r" in given:
                self.row, self.column = _position(given["r"])
            else:
                self.column += 1
        elif tag in ("v", "is"):
            self.saved, self.in_value = "", True
        elif tag == "f":
            self.formula = True
        elif self.inline or (tag == "r" and self.in_value):
            self.inline = self.inline or RichText()
            self.inline.start(tag, given)
        elif tag == "row":
            self.row, self.column = int(given.get("r", self.row + 2)) - 1, -1
            if given.get("hidden") in TRUE:
                self.sheet.hidden_rows.add(self.row)
        elif tag == "col" and given.get("hidden") in TRUE:
            last = min(int(given["max"]), 1 << 14)
            self.sheet.hidden_columns.update(range(int(given["min"]) - 1, last))
        elif tag == "mergeCell":
            rows, columns = zip(*map(_position, given["ref"].split(":")), strict=True)
            self.sheet.merges.append(
                Merge(range(min(rows), max(rows) + 1), range(min(columns), max(columns) + 1))
            )

    def _text(self, text: str) -> None:
        if self.in_value:
            self.saved = (self.saved or "") + text.strip()
            if self.inline:
                self.inline.text(text)

    def _note_marks(self) -> None:
        spans = self.inline.spans if self.inline else []
        if self.cell.get("t") == "s":
            spans = self.rich_strings.get(self.saved or "", [])
        mark = self.marked_styles.get(self.cell.get("s", "0"), Mark.PLAIN)
        if self.saved and (spans or mark is not Mark.PLAIN):
            self.marked.append((self.row, self.column, spans, mark))
        self.inline = None

    def _end(self, tag: str) -> None:
        if self.inline:
            self.inline.end()
        if self.local[tag] != "c":
            return
        self.in_value = False
        if self.inline or self.marked_styles or self.rich_strings:
            self._note_marks()
        kind = self.cell.get("t")
        is_text = self.saved is not None and kind in ("str", "inlineStr", "s")
        if self.formula or kind == "e":
            if not self.saved and not is_text:
                self.sheet.unsaved.append((self.row, self.column))
            elif self.saved == "0" and kind in (None, "n"):
                self.zeros.append((self.row, self.column))
            elif self.formula:
                self.has_results = True
        if self.saved and not is_text and self.cell.get("s") in self.percentage_styles:
            self.percentages.append((self.row, self.column))
        if self.saved or is_text:  # calamine makes room for empty text too
            self.filled += 1
            if self.row >= self.height or self.column >= self.width:
                if self.saved:
                    require_within_limits(self.file, self.row, self.column)
                self.height = max(self.height, self.row + 1)
                self.width = max(self.width, self.column + 1)


def _errors_as_text(xml: bytes) -> bytes:
    """Keep errors such as #DIV/0! as text. calamine would turn them into missing values."""
    return ERROR_TYPE.sub(rb'\1"str"', xml) if b'"e"' in xml or b"'e'" in xml else xml


def _position(name: str) -> tuple[int, int]:
    letters = name.rstrip(DIGITS)
    return int(name[len(letters) :]) - 1, _column(letters)


@cache
def _column(letters: str) -> int:
    if not re.fullmatch(r"\$?[A-Za-z]{1,3}\$?", letters):
        raise ValueError(f"{letters!r} is not a column")
    number = 0
    for letter in letters.strip("$").upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1
