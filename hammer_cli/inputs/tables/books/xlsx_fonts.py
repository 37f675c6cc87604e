"""The marks that fonts give to the cells of an xlsx file, and to parts of their text."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from hammer_cli.inputs.tables.books.marks import Mark, Span
from hammer_cli.inputs.tables.books.sheet import LocalNames, xml_parser

POSITIONS = {"superscript": Mark.SUPERSCRIPT, "subscript": Mark.SUBSCRIPT}
STRING_START = re.compile(rb"(?=<(?:[\w.-]+:)?si[\s/>])")
STRING_END = re.compile(rb"</(?:[\w.-]+:)?si\s*>")
RUN_FONT = b"rPr"


class RichText:
    """The spans of one string, gathered from the events of a parser."""

    def __init__(self) -> None:
        self.spans: list[Span] = []
        self.mark: Mark | None = None
        self.in_text = self.is_phonetic = False

    def start(self, tag: str, given: Mapping[str, str]) -> None:
        self.in_text = tag == "t" and not self.is_phonetic
        if tag == "r":
            self.mark = None
        elif tag == "rPr":
            self.mark = Mark.PLAIN
        elif tag == "rPh":
            self.is_phonetic = True
        elif self.mark is not None:
            self.mark = _changed(self.mark, tag, given)

    def text(self, text: str) -> None:
        if self.in_text:
            self.spans.append(Span(text, self.mark))

    def end(self) -> None:
        self.in_text = False


def marked_styles(elements: Sequence[tuple[str, Mapping[str, str]]]) -> dict[str, Mark]:
    """Return the mark of each cell style that has one, from the elements of styles.xml."""
    fonts: list[Mark] = []
    styles: list[int] = []
    section = ""
    for tag, given in elements:
        if tag in ("fonts", "fills", "cellStyleXfs", "cellXfs", "dxfs"):
            section = tag
        elif section == "cellXfs" and tag == "xf":
            styles.append(int(given.get("fontId", 0)))
        elif section == "fonts" and tag == "font":
            fonts.append(Mark.PLAIN)
        elif section == "fonts" and fonts:
            fonts[-1] = _changed(fonts[-1], tag, given)
    marked = {i: mark for i, mark in enumerate(fonts) if mark is not Mark.PLAIN}
    return {str(i): marked[font] for i, font in enumerate(styles) if font in marked}


def rich_strings(xml: bytes) -> dict[str, list[Span]]:
    """Return the spans of each shared string that has fonts of its own, by its number."""
    # Only such strings are parsed, so that a large workbook of plain text costs one search.
    strings = STRING_START.split(xml)[1:] if RUN_FONT in xml else []
    return {str(i): _spans(string) for i, string in enumerate(strings) if RUN_FONT in string}


def _spans(string: bytes) -> list[Span]:
    rich, local, parser = RichText(), LocalNames(), xml_parser()
    parser.StartElementHandler = lambda tag, given: rich.start(local[tag], given)
    parser.EndElementHandler = lambda _: rich.end()
    parser.CharacterDataHandler = rich.text
    parser.Parse(STRING_END.split(string)[0])
    return rich.spans


def _changed(mark: Mark, tag: str, given: Mapping[str, str]) -> Mark:
    """Return the mark of a font after one more of its properties."""
    if tag == "strike" and given.get("val", "1") in ("1", "true"):
        return Mark.STRUCK
    if tag == "vertAlign" and mark is not Mark.STRUCK:
        return POSITIONS.get(given.get("val", ""), Mark.PLAIN)
    return mark
