"""The reader of OpenDocument spreadsheets.

It does not use calamine, which writes out every repeated row of every sheet as it opens the file,
and tells nothing of merged cells, errors or formulas.
"""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple
from zipfile import ZipFile

from hammer_cli.errors import InputError
from hammer_cli.inputs.tables.books.marks import Span, with_marks
from hammer_cli.inputs.tables.books.ods_fonts import Fonts
from hammer_cli.inputs.tables.books.sheet import (
    LAST_ROW,
    MAX_EMPTY_CELLS,
    LocalNames,
    Merge,
    Rows,
    Worksheet,
    as_percentage,
    counts_more_rows,
    encrypted,
    pieces,
    require_compact,
    require_within_limits,
    text_of,
    too_large,
    xml_parser,
)
from hammer_cli.inputs.tables.delimited import HEAD_ROWS
from hammer_cli.limits import MAX_TABLE_COLUMNS

OFFICE, TABLE, STYLE, TEXT = (
    f"urn:oasis:names:tc:opendocument:xmlns:{name}:1.0:"
    for name in ("office", "table", "style", "text")
)
CALC_TYPE = "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0:value-type"
CELLS = ("table-cell", "covered-table-cell")
SPACES = {"s": " ", "tab": "\t", "line-break": "\n"}
ERROR = re.compile(r"#\S+[!?]|#N/[ADV]|Err:\d+")


class Run(NamedTuple):
    """Equal cells side by side in a row, which are written out only once their number is known."""

    columns: range
    text: str | None
    """The text of each cell, or None for a formula with no saved value."""
    height: int
    width: int


class Band(NamedTuple):
    """Consecutive equal rows."""

    rows: range
    runs: list[Run]
    hidden: bool


class Ods:
    def __init__(self, file: str, archive: ZipFile, max_rows: int, too_long: InputError) -> None:
        self.file = file
        manifest = "META-INF/manifest.xml"
        if manifest in archive.namelist() and b"encryption-data" in archive.read(manifest):
            raise encrypted(file)
        # All sheets share one part, so their rows are counted together, before any is parsed.
        xml = pieces(archive.open("content.xml"))
        if counts_more_rows(xml, b"table-row>", (b"value-type", b"p>"), max(max_rows, LAST_ROW)):
            raise too_long
        content = _Content(_named_styles(archive))
        parser = xml_parser(namespaces=True)
        parser.StartElementHandler = content.start
        parser.EndElementHandler = content.end
        parser.CharacterDataHandler = content.text
        for piece in pieces(archive.open("content.xml")):
            parser.Parse(piece)
        parser.Parse(b"", True)
        self.visible, self.sheets, self.hidden = content.visible, content.sheets, content.hidden

    def heads(self, names: Sequence[str]) -> list[Rows]:
        return [
            {
                row: _written_out(band.runs)
                for band in self.sheets[name][:HEAD_ROWS]
                for row in range(band.rows.start, min(band.rows.stop, HEAD_ROWS))
            }
            for name in names
        ]

    def has_more_rows(self, name: str, limit: int) -> bool:
        filled = (band for band in self.sheets[name] if any(run.text for run in band.runs))
        return sum(len(band.rows) for band in filled) > limit

    def read(self, name: str) -> Worksheet:
        bands, sheet = self.sheets[name], Worksheet(hidden_columns=self.hidden[name])
        height = width = stored = cells = 0
        for rows, runs, _ in bands:
            for run in runs:
                if run.text:
                    require_within_limits(self.file, rows[-1], run.columns[-1])
                    height, width = rows.stop, max(width, run.columns.stop)
                    stored += 1
                cells += len(rows) * len(run.columns)
        if cells > MAX_EMPTY_CELLS + stored:
            raise too_large(
                self.file,
                f"The sheet repeats its cells more than the limit of {MAX_EMPTY_CELLS:,} times.",
            )
        require_compact(self.file, height, width, stored)
        for rows, runs, hidden in bands:
            if any(texts := _written_out(runs)):
                sheet.rows.update((row, texts.copy()) for row in rows)
                sheet.hidden_rows.update(rows if hidden else ())
            for run in runs:
                if run.text is None:
                    sheet.unsaved.append((rows.start, run.columns.start))
                elif run.height > 1 or run.width > 1:
                    sheet.merges += (
                        Merge(range(row, row + run.height), range(column, column + run.width))
                        for row in rows
                        for column in run.columns
                    )
        return sheet


def _named_styles(archive: ZipFile) -> Fonts:
    fonts, local, parser = Fonts(), LocalNames(), xml_parser(namespaces=True)
    parser.StartElementHandler = lambda tag, given: fonts.start(local[tag], given)
    for piece in pieces(archive.open("styles.xml")) if "styles.xml" in archive.namelist() else ():
        parser.Parse(piece)
    return fonts


def _written_out(runs: list[Run]) -> list[str]:
    texts: list[str] = []
    for run in runs:
        if run.text and run.columns.start < MAX_TABLE_COLUMNS:
            texts += [""] * (run.columns.start - len(texts))
            texts += [run.text] * min(len(run.columns), MAX_TABLE_COLUMNS)
    return texts


class _Content:
    """The sheets, gathered as the parser walks through content.xml."""

    def __init__(self, fonts: Fonts) -> None:
        self.fonts, self.has_marks = fonts, False
        self.column_styles: list[tuple[int, str]] = []
        """The first column of each group of columns, and the style of its cells."""
        self.row_style = ""
        self.open_styles: list[str] = []
        self.spans: list[tuple[str, tuple[str, ...]]] = []
        """Each part of the cell's text, with the styles that enclose it."""
        self.local = LocalNames()
        self.visible: dict[str, bool] = {}
        self.sheets: dict[str, list[Band]] = {}
        self.hidden_styles: set[str] = set()
        self.hidden: dict[str, set[int]] = {}
        self.hidden_columns: set[int] = set()
        self.style = ""
        self.bands: list[Band] = []
        self.band = Band(range(0), [], False)
        self.column = self.skipping = 0
        self.cell: dict[str, str] | None = None
        self.paragraphs: list[list[str]] = []
        self.in_paragraph = False

    def start(self, tag: str, given: dict[str, str]) -> None:
        tag = self.local[tag]
        if self.skipping or tag in ("annotation", "shapes", "dde-links"):
            self.skipping += 1
        elif self.cell is not None:
            if self.in_paragraph:
                self.text(SPACES.get(tag, ""))
                if tag == "span":
                    self.open_styles.append(given.get(TEXT + "style-name", ""))
            elif tag in ("p", "h"):
                if self.has_marks:
                    self.spans.append(("\n" if self.paragraphs else "", ()))
                    self.open_styles = [given.get(TEXT + "style-name", "")]
                self.paragraphs.append([])
                self.in_paragraph = True
            else:  # a drawing, whose text is not the cell's
                self.skipping = 1
        elif tag in CELLS:
            self.cell, self.paragraphs, self.spans = given, [], []
        elif tag == "table-row":
            top, self.column = self.band.rows.stop, 0
            self.row_style = given.get(TABLE + "default-cell-style-name", "")
            rows = range(top, top + _count(given, "rows-repeated"))
            self.band = Band(rows, [], given.get(TABLE + "visibility", "visible") != "visible")
        elif tag == "table":
            name = given[TABLE + "name"]
            self.has_marks, self.column_styles = self.fonts.has_marks(), [(0, "")]
            self.visible[name] = given.get(TABLE + "style-name") not in self.hidden_styles
            self.bands = self.sheets[name] = []
            self.band, self.column = Band(range(0), [], False), 0
            self.hidden_columns = self.hidden[name] = set()
        elif tag == "table-column":
            start, self.column = self.column, self.column + _count(given, "columns-repeated")
            self.column_styles.append((start, given.get(TABLE + "default-cell-style-name", "")))
            if given.get(TABLE + "visibility", "visible") != "visible":
                self.hidden_columns.update(range(start, min(self.column, MAX_TABLE_COLUMNS)))
        elif tag == "style":
            self.style = given.get(STYLE + "name", "")
            self.fonts.start(tag, given)
        elif tag == "table-properties" and given.get(TABLE + "display") == "false":
            self.hidden_styles.add(self.style)
        else:
            self.fonts.start(tag, given)

    def text(self, text: str) -> None:
        if self.in_paragraph and not self.skipping:
            self.paragraphs[-1].append(text)
            if self.has_marks:
                self.spans.append((text, tuple(self.open_styles)))

    def end(self, tag: str) -> None:
        tag = self.local[tag]
        if self.skipping:
            self.skipping -= 1
        elif tag in ("p", "h"):
            self.in_paragraph = False
        elif tag == "span" and self.in_paragraph:
            self.open_styles.pop()
        elif tag in CELLS and self.cell is not None:
            given, self.cell = self.cell, None
            columns = range(self.column, self.column + _count(given, "columns-repeated"))
            self.column = columns.stop
            text = _value(given, ["".join(parts) for parts in self.paragraphs])
            span = _count(given, "rows-spanned"), _count(given, "columns-spanned")
            if text and self.has_marks:
                for own, style in self._styles(columns, given):
                    self.band.runs.append(Run(own, self._with_marks(text, style), *span))
            elif text != "" or span != (1, 1):
                self.band.runs.append(Run(columns, text, *span))
        elif tag == "table-row" and self.band.runs:
            self.bands.append(self.band)

    def _styles(self, columns: range, given: dict[str, str]) -> list[tuple[range, str]]:
        """Split equal cells by style, which a cell with none takes from its row or column."""
        if style := given.get(TABLE + "style-name") or self.row_style:
            return [(columns, style)]
        first, last = (
            bisect_right(self.column_styles, column, key=lambda group: group[0])
            for column in (columns[0], columns[-1])
        )
        groups = self.column_styles[first - 1 : last]
        edges = [columns.start, *(start for start, _ in groups[1:]), columns.stop]
        return [(range(edges[i], edges[i + 1]), name) for i, (_, name) in enumerate(groups)]

    def _with_marks(self, text: str, style: str) -> str:
        spans = [Span(part, self.fonts.mark(style, *inner)) for part, inner in self.spans]
        return with_marks(text, spans, self.fonts.mark(style))


def _count(given: dict[str, str], what: str) -> int:
    count = int(given.get(f"{TABLE}number-{what}", 1))
    if count < 1:
        raise ValueError(f"it has {count} {what.replace('-', ' ')}")
    return count


def _value(given: dict[str, str], paragraphs: list[str]) -> str | None:
    shown, kind = "\n".join(paragraphs), given.get(OFFICE + "value-type")
    formula = TABLE + "formula" in given
    # Beside an error's text, its value is saved as 0 or as empty text.
    if "error" in (kind, given.get(CALC_TYPE)) or (formula and ERROR.fullmatch(shown)):
        return shown or "#VALUE!"
    if kind in ("float", "percentage", "currency"):
        if value := given.get(OFFICE + "value"):
            return (
                as_percentage(text_of(float(value)))
                if kind == "percentage"
                else text_of(float(value))
            )
    elif kind in ("date", "time", "boolean"):
        if value := given.get(f"{OFFICE}{kind}-value"):
            return value.title() if kind == "boolean" else _date(value)
    elif paragraphs or OFFICE + "string-value" in given:
        return text_of(given.get(OFFICE + "string-value") or shown)
    return None if formula else text_of(shown)


def _date(iso: str) -> str:
    return re.sub(r"(?<=\d)T", " ", iso.removesuffix("T00:00:00"))
