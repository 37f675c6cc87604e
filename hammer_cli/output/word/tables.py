"""A table of a Word document, with three rules as in a journal.

The table is written as XML, because python-docx needs a second for a few thousand cells.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from xml.sax.saxutils import escape

from docx.oxml import parse_xml
from docx.oxml.xmlchemy import BaseOxmlElement

from hammer_cli.output.page import Panel
from hammer_cli.output.sheets import printable
from hammer_cli.output.word.styles import CELL, NAMESPACE, TEXT_WIDTH

ROOM = 104
"""The characters that fit across the page. A digit of the tables' font is 4.5 points wide."""
TWIPS = TEXT_WIDTH / 635 / ROOM
"""The width of one character, in Word's twentieths of a point."""
STRETCH, LEAST_ROOM = 1.3, 60
"""Where the page allows, a table is this many times as wide as it needs, and at least this wide."""
UNBROKEN_LINES = 30
"""A table with at most this many lines stays on one page."""
RULE = 'w:val="single" w:sz="6" w:space="0" w:color="000000"'


def table_element(panel: Panel) -> BaseOxmlElement:
    sheet = panel.sheet
    needed = sum(panel.widths)
    stretch = min(ROOM, max(STRETCH * needed, LEAST_ROOM)) / needed
    widths = [int(width * stretch * TWIPS) for width in panel.widths]
    is_short = sum(_lines(cells, panel.widths) for cells in sheet.rows) <= UNBROKEN_LINES
    kept_with_next = len(sheet.rows) - 1 if is_short else 2
    if is_short and (sheet.notes or sheet.closing):
        kept_with_next += 1
    rows = [_row(sheet.header, widths, sheet.text, is_header=True, keeps_next=True)]
    rows += [
        _row(cells, widths, sheet.text, is_header=False, keeps_next=number < kept_with_next)
        for number, cells in enumerate(sheet.rows)
    ]
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    return parse_xml(
        f'<w:tbl {NAMESPACE}><w:tblPr><w:tblW w:w="{sum(widths)}" w:type="dxa"/>'
        f"<w:tblBorders><w:top {RULE}/><w:bottom {RULE}/></w:tblBorders>"
        '<w:tblLayout w:type="fixed"/>'
        '<w:tblCellMar><w:left w:w="60" w:type="dxa"/><w:right w:w="60" w:type="dxa"/>'
        f"</w:tblCellMar></w:tblPr><w:tblGrid>{grid}</w:tblGrid>{''.join(rows)}</w:tbl>"
    )


def _lines(cells: Sequence[str], widths: Sequence[float]) -> int:
    return max(math.ceil(len(cell) / width) for cell, width in zip(cells, widths, strict=True))


def _row(
    cells: Sequence[str],
    widths: Sequence[int],
    text_columns: Sequence[int],
    is_header: bool,
    keeps_next: bool,
) -> str:
    style = f'<w:pStyle w:val="{CELL.replace(" ", "")}"/>{"<w:keepNext/>" if keeps_next else ""}'
    repeat = border = bold = ""
    if is_header:
        repeat, bold = "<w:tblHeader/>", "<w:rPr><w:b/></w:rPr>"
        border = f'<w:tcBorders><w:bottom {RULE}/></w:tcBorders><w:vAlign w:val="bottom"/>'
    parts = [f"<w:tr><w:trPr><w:cantSplit/>{repeat}</w:trPr>"]
    for column, (cell, width) in enumerate(zip(cells, widths, strict=True)):
        side = "left" if column in text_columns else "right"
        parts.append(
            f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{border}</w:tcPr>'
            f'<w:p><w:pPr>{style}<w:jc w:val="{side}"/></w:pPr>'
            f'<w:r>{bold}<w:t xml:space="preserve">{escape(printable(cell))}</w:t></w:r>'
            "</w:p></w:tc>"
        )
    return "".join(parts) + "</w:tr>"
