"""The Markdown of the manual, laid out for a terminal or a pipe."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Callable, Iterator, Sequence

BLOCK = re.compile(
    r"""
      (?P<code>^[ ]*```.*\n(?:.*\n)*?[ ]*```$ | (?:^[ ]{4}.*\n)+)
    | (?P<comment>^<!--.*-->$)
    | (?P<heading>^\#+[ ].*)
    | (?P<table>(?:^\|.*\n)+)
    | (?P<prose>^.*\S.*(?:\n(?![ ]*(?:```|[-*][ ]|\d+\.[ ])|\#+[ ]|\||<!--).*\S.*)*)
    """,
    re.MULTILINE | re.VERBOSE,
)
INLINE = re.compile(
    r"(?P<code>`[^`]*`)"
    r"|(?P<image>!?)\[(?P<words>[^\[\]]*)\]\((?P<target>[^)\s]*)\)"
    r"|<(?P<address>https?://[^>]*)>"
    r"|\*\*(?P<bold>[^*]+)\*\*"
)
ITEM = re.compile(r" *(?:[-*]|\d+\.) ")
SHORT_CODE = 40
"""The length up to which a piece of code stays on one line."""
GLUE = "\0"
GAP = "  "


class PageLayout:
    """Lays out Markdown. `destination` gives the words that follow a link, from its target."""

    def __init__(self, width: int, destination: Callable[[str], str]) -> None:
        self.width = width
        self.destination = destination

    def lines(self, markdown: str) -> Iterator[str]:
        markdown, end = markdown + "\n", 0
        for block in BLOCK.finditer(markdown):
            if block["comment"]:
                continue
            if end and "\n\n" in markdown[end - 1 : block.start()]:
                yield ""
            text, end = block[0].rstrip("\n"), block.end()
            if block["code"]:
                yield from text.split("\n")
            elif block["heading"]:
                yield from self._heading(text)
            elif block["table"]:
                yield from self._table(text)
            else:
                marker = item[0] if (item := ITEM.match(text)) else ""
                yield from self._wrap(self._plain(text[len(marker) :]), marker, " " * len(marker))

    def _heading(self, text: str) -> list[str]:
        marks, _, words = text.partition(" ")
        lines = self._wrap(self._plain(words))
        return [*lines, ("=" if marks == "#" else "-") * max(map(len, lines), default=0)]

    def _table(self, text: str) -> Iterator[str]:
        """Align a table that fits the width. Otherwise give each row as a labelled list."""
        header, _, *rows = (
            [self._plain(cell.replace("\\|", "|")) for cell in re.split(r"(?<!\\)\|", line)[1:-1]]
            for line in text.split("\n")
        )
        widths = [max(map(len, column)) for column in zip(header, *rows, strict=False)]
        if sum(widths) + len(GAP) * (len(widths) - 1) > self.width:
            yield from self._records(header, rows)
            return
        for row in (header, ["-" * width for width in widths], *rows):
            yield GAP.join(map(str.ljust, row, widths)).rstrip()

    def _records(self, header: Sequence[str], rows: Sequence[Sequence[str]]) -> Iterator[str]:
        for position, row in enumerate(rows):
            if position:
                yield ""
            for column, (label, cell) in enumerate(zip(header, row, strict=False)):
                if cell:
                    text = f"{label}: {cell}" if label else cell
                    yield from self._wrap(text, GAP if column else "", GAP * 2)

    def _plain(self, text: str) -> str:
        return INLINE.sub(self._words, re.sub(r"\s*\n\s*", " ", text.strip()))

    def _words(self, found: re.Match[str]) -> str:
        if found["image"]:
            return f"(Figure, not shown here: {found['words']}.)"
        if found["words"] is not None:
            where = self.destination(found["target"])
            return f"{found['words']} ({where})" if where else found["words"]
        return found["code"] or found["address"] or self._plain(found["bold"])

    def _wrap(self, text: str, first: str = "", later: str = "") -> list[str]:
        def glued(code: re.Match[str]) -> str:
            return code[0].replace(" ", GLUE) if len(code[0]) <= SHORT_CODE else code[0]

        lines = textwrap.wrap(
            re.sub(r"`[^`]*`", glued, text),
            self.width,
            initial_indent=first,
            subsequent_indent=later,
            break_on_hyphens=False,
            break_long_words=False,
        )
        return [line.replace(GLUE, " ") for line in lines]
