"""A report as a plain structure, of which the HTML page and the Word document are renderings."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from hammer_cli.core.references import Reference
from hammer_cli.output.sheets import Sheet

MOST_ROWS = 2000


class Paragraph(NamedTuple):
    text: str
    italic: str = ""
    """The part of the text that is set in italics, such as a scientific name."""


class Bullets(NamedTuple):
    items: Sequence[Sequence[str]]
    """The lines of each item."""


class Illustration(NamedTuple):
    caption: str
    png: bytes


class Listing(NamedTuple):
    """The text of a file, which the page folds away and the document leaves out."""

    name: str
    text: str


class Chapter(NamedTuple):
    """A heading and what stands under it, which may be further chapters."""

    heading: str
    blocks: Sequence[Block]
    role: str = ""
    """The name by which the page styles and links the chapter."""
    is_folded: bool = False


Block = Paragraph | Bullets | Sheet | Illustration | Listing | Reference | Chapter


class Report(NamedTuple):
    title: str
    answer: Sequence[str]
    opening: Sequence[Block]
    """The main figure and table, which follow the answer."""
    chapters: Sequence[Chapter]


def shortened(sheet: Sheet) -> Sheet:
    """Return a table with no more rows than a report can show, and say if any are missing."""
    if len(sheet.rows) <= MOST_ROWS:
        return sheet
    note = f"These are the first {MOST_ROWS:,} of {len(sheet.rows):,} rows."
    return sheet._replace(rows=sheet.rows[:MOST_ROWS], notes=[note, *sheet.notes])
