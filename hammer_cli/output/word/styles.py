"""An empty document with the page and the styles of a working paper."""

from __future__ import annotations

import datetime

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Cm, Pt
from docx.text.paragraph import Paragraph

MARGIN = Cm(2)
PAGE_WIDTH, PAGE_HEIGHT = Cm(21), Cm(29.7)
TEXT_WIDTH = PAGE_WIDTH - 2 * MARGIN
FONT = "Times New Roman"
"""Word has this font, and LibreOffice has one with the same widths."""
NAMESPACE = nsdecls("w")
CREATED = datetime.datetime(2000, 1, 1)  # A fixed date lets the same run write the same bytes.

CELL, NOTE, REFERENCE = "Table Text", "Table Note", "Bibliography"
# The size of each style, and the space before and after it, in points.
SIZES = {
    "Normal": (11, 0, 7),
    "Title": (18, 0, 12),
    "Heading 1": (15, 18, 6),
    "Heading 2": (12.5, 14, 4),
    "Caption": (10, 10, 4),
    CELL: (9, 1, 1),
    NOTE: (9, 3, 8),
    REFERENCE: (10, 0, 4),
}


def blank_document(title: str) -> Document:
    document = docx.Document()
    properties = document.core_properties
    properties.title, properties.author, properties.comments = title[:255], "hammer", ""
    properties.created = properties.modified = CREATED
    _set_styles(document)
    _set_page(document)
    # The template has the mode of Word 2010, which later versions announce in their title bar.
    for setting in document.settings.element.iter(qn("w:compatSetting")):
        if setting.get(qn("w:name")) == "compatibilityMode":
            setting.set(qn("w:val"), "15")
    return document


def add_field(paragraph: Paragraph, instruction: str, shown: str) -> None:
    """Add a field that Word can update, such as the number of a table, with its present value."""
    field = (
        f'<w:fldSimple {NAMESPACE} w:instr="{instruction}"><w:r><w:t>{shown}</w:t></w:r>'
        "</w:fldSimple>"
    )
    paragraph._p.append(parse_xml(field))


def _set_styles(document: Document) -> None:
    styles = document.styles
    for name in (CELL, NOTE, REFERENCE):
        styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = styles["Normal"]
    for name, (size, before, after) in SIZES.items():
        font, spacing = styles[name].font, styles[name].paragraph_format
        styles[name].element.get_or_add_rPr().clear()  # The template uses the fonts of a theme.
        font.name, font.size, font.bold = FONT, Pt(size), name.startswith(("Title", "Heading"))
        spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(before), Pt(after), 1.0
    styles["Normal"].paragraph_format.line_spacing = 1.1
    hanging = styles[REFERENCE].paragraph_format
    hanging.left_indent, hanging.first_line_indent = Cm(0.7), Cm(-0.7)


def _set_page(document: Document) -> None:
    (section,) = document.sections
    section.page_width, section.page_height = PAGE_WIDTH, PAGE_HEIGHT
    section.left_margin = section.right_margin = MARGIN
    section.top_margin = section.bottom_margin = MARGIN
    section.footer_distance = Cm(1)
    (footer,) = section.footer.paragraphs
    footer.alignment = WD_ALIGN_PARAGRAPH.CENTER
    add_field(footer, "PAGE", "1")
