"""The blocks of a report as Word's own headings, paragraphs, tables and numbered captions."""

from __future__ import annotations

import io
import zipfile
from collections import Counter
from collections.abc import Sequence

from docx.shared import Cm, Emu, Pt

from hammer_cli.core.references import Reference
from hammer_cli.output.ownership import sealed
from hammer_cli.output.page import fitted
from hammer_cli.output.report import Block, Bullets, Chapter, Illustration, Paragraph, Report
from hammer_cli.output.sheets import Sheet, printable
from hammer_cli.output.word.styles import NOTE, REFERENCE, TEXT_WIDTH, add_field, blank_document
from hammer_cli.output.word.tables import ROOM, table_element

TALLEST_FIGURE = Cm(22.5)
"""A taller figure is scaled down, so that its caption stays on its page."""


def as_document(report: Report) -> bytes:
    writer = DocumentWriter(report.title)
    writer.add([Paragraph(" ".join(report.answer)), *report.opening, *report.chapters], level=1)
    buffer = io.BytesIO()
    writer.document.save(buffer)
    return sealed(_undated(buffer))


class DocumentWriter:
    """A document, with the count of its tables and figures so far."""

    def __init__(self, title: str) -> None:
        self.document = blank_document(printable(title))
        self.counts: Counter[str] = Counter()
        self.document.add_heading(printable(title), 0)

    def add(self, blocks: Sequence[Block], level: int) -> None:
        """Append some blocks, whose chapters have headings of this level."""
        for block in blocks:
            match block:
                case Chapter():
                    self.document.add_heading(printable(block.heading), level)
                    self.add(block.blocks, level + 1)
                case Paragraph():
                    self._add_paragraph(block)
                case Bullets():
                    for lines in block.items:
                        self.document.add_paragraph("\n".join(map(printable, lines)), "List Bullet")
                case Sheet():
                    self._add_table(block)
                case Illustration():
                    self._add_figure(block)
                case Reference():
                    link = f" https://doi.org/{block.doi}" if block.doi else ""
                    self.document.add_paragraph(block.text + link, REFERENCE)

    def _add_paragraph(self, block: Paragraph) -> None:
        parts = block.text.partition(block.italic) if block.italic else (block.text, "", "")
        before, italic, after = map(printable, parts)
        paragraph = self.document.add_paragraph(before)
        if italic:
            paragraph.add_run(italic).italic = True
            paragraph.add_run(after)

    def _add_table(self, sheet: Sheet) -> None:
        self._add_caption("Table", " ".join([f"{sheet.title.rstrip('.')}.", *sheet.lead]))
        for number, panel in enumerate(fitted(sheet, ROOM)):
            if number:
                continued = f"Table {self.counts['Table']}, continued."
                paragraph = self.document.add_paragraph(continued, "Caption")
                paragraph.paragraph_format.keep_with_next = True
            self.document.element.body.sectPr.addprevious(table_element(panel))
        self.document.add_paragraph("\n".join(map(printable, sheet.footnotes())), NOTE)

    def _add_figure(self, figure: Illustration) -> None:
        paragraph = self.document.add_paragraph()
        spacing = paragraph.paragraph_format
        spacing.keep_with_next, spacing.space_before, spacing.space_after = True, Pt(12), Pt(0)
        picture = paragraph.add_run().add_picture(io.BytesIO(figure.png), width=Emu(TEXT_WIDTH))
        if picture.height > TALLEST_FIGURE:
            picture.width = Emu(picture.width * TALLEST_FIGURE // picture.height)
            picture.height = TALLEST_FIGURE
        for side in ("distL", "distR"):  # LibreOffice would otherwise add a margin.
            picture._inline.set(side, "0")
        picture._inline.docPr.set("descr", printable(figure.caption))
        self._add_caption("Figure", figure.caption)

    def _add_caption(self, kind: str, text: str) -> None:
        self.counts[kind] += 1
        paragraph = self.document.add_paragraph(f"{kind} ", "Caption")
        add_field(paragraph, f"SEQ {kind} \\* ARABIC", str(self.counts[kind]))
        paragraph.add_run(f". {printable(text)}")
        paragraph.paragraph_format.keep_with_next = kind == "Table"


def _undated(archive: io.BytesIO) -> bytes:
    """Pack an archive again with no times of day, so that the same run writes the same bytes."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(archive) as source, zipfile.ZipFile(buffer, "w") as target:
        for name in source.namelist():
            method = zipfile.ZIP_STORED if name.endswith(".png") else zipfile.ZIP_DEFLATED
            target.writestr(zipfile.ZipInfo(name), source.read(name), method)
    return buffer.getvalue()
