"""A table as people read it, and its layout in a terminal and in Markdown.

The terminal layout is plain padding, not rich: importing rich would add a fifth to a usual run.
"""

from __future__ import annotations

import itertools
import math
import re
import textwrap
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

GAP = "  "
UNDEFINED = "n/a"
NARROWEST_TEXT, NARROWEST_KEY = 26, 14
"""The least widths at which words wrap. The second is for one of several key columns."""


class Sheet(NamedTuple):
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    notes: Sequence[str] = ()
    """The facts that are needed to read the table. Each applies to this table."""
    text: Sequence[int] = (0,)
    """The columns that hold words, which are set to the left and may wrap."""
    lead: Sequence[str] = ()
    """The sentences that stand between the title and the table."""
    definitions: Sequence[str] = ()
    """Further notes, which the short output leaves out."""
    table: str = ""
    """The name of the table that the sheet shows with all its rows, for --table."""
    stocks: Sequence[str] = ()
    """The ids of the inputs that the sheet is about."""
    is_brief: bool = False
    """Whether the sheet belongs to the short output."""
    closing: Sequence[str] = ()
    """The notes that this sheet shares with those of other stocks, set apart after its own."""
    keys: int = 1
    """The number of leading columns that identify a row. Every panel repeats them."""
    to_type: Sequence[str] = ()
    """The sentences in the notes that tell the user what to type. A report leaves them out."""

    def footnotes(self) -> list[str]:
        """Return the notes as paragraphs. A note that starts with some stocks stands alone."""
        paragraphs: list[str] = []
        for notes in (self.notes, self.closing):
            for is_plain, group in itertools.groupby(notes, _is_plain):
                texts = list(group)
                paragraphs += [" ".join(texts)] if is_plain else texts
        return paragraphs

    def in_full(self) -> Sheet:
        return self._replace(notes=[*self.notes, *self.definitions], definitions=())


def with_closing_note(sheets: Sequence[Sheet], note: str) -> list[Sheet]:
    """Add a definition that applies to all the tables, once, under the last table."""
    *others, last = sheets
    return [*others, last._replace(definitions=[*last.definitions, note])]


def fixed(value: float | None, decimals: int = 3, sign: str = "") -> str:
    """Return a number for reading. One that would fill the line gets an exponent."""
    if value is None or not math.isfinite(value):
        return UNDEFINED
    if abs(value) >= 1e7:
        return f"{value:{sign}.1e}"
    return f"{value:{sign}z.{decimals}f}"


def printable(text: str) -> str:
    """Return text that can neither move a terminal's cursor nor end a comment's line."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else " " if c.isspace() else ascii(c)[1:-1] for c in text)


def wrap(text: str, width: int, indent: str = "") -> list[str]:
    return textwrap.wrap(
        printable(text),
        width,
        subsequent_indent=indent,
        break_on_hyphens=False,
        break_long_words=False,
    )


def as_markdown(sheet: Sheet) -> str:
    def escape(text: str) -> str:
        return re.sub(r"([\\|*`<>\[\]&]|(?<!\w)_|_(?!\w))", r"\\\1", printable(text))

    def line(cells: Sequence[str]) -> str:
        return f"| {' | '.join(map(escape, cells))} |"

    rule = "|".join(" :-- " if i in sheet.text else " --: " for i in range(len(sheet.header)))
    table = "\n".join([line(sheet.header), f"|{rule}|", *map(line, sheet.rows)])
    parts = [
        f"**{escape(sheet.title)}**",
        *map(escape, sheet.lead),
        table,
        *map(escape, (*sheet.notes, *sheet.closing)),
    ]
    return "\n\n".join(parts) + "\n"


def as_text(sheet: Sheet, width: int, colour: bool = False) -> str:
    """Lay out a table for a terminal.

    Words wrap, and columns that do not fit go into a further panel.
    """

    def styled(text: str, code: int) -> str:
        return f"\x1b[{code}m{text}\x1b[0m" if colour else text

    header = [printable(cell) for cell in sheet.header]
    rows = [[printable(cell) for cell in row] for row in sheet.rows]
    widths = _widths(header, rows, sheet, width)
    lines = [styled(line, 1) for line in wrap(sheet.title, width)]
    lines += [line for sentence in sheet.lead for line in wrap(sentence, width)]
    for number, panel in enumerate(split_columns(widths, width, sheet.keys)):
        layout = [(i, widths[i], i in sheet.text) for i in panel]
        if number > 0:
            lines.append("")
        lines += _row(header, layout, from_bottom=True)
        lines.append(styled(GAP.join("-" * widths[i] for i in panel), 2))
        lines += [line for row in rows for line in _row(row, layout)]
    lines += [styled(line, 2) for line in _packed(sheet.notes, width)]
    if sheet.closing:
        lines += ["", *(styled(line, 2) for line in _packed(sheet.closing, width))]
    return "\n".join(lines) + "\n"


def count_panels(sheet: Sheet, width: int) -> int:
    """Return the number of panels that a table needs in a terminal of this width."""
    return len(split_columns(_widths(sheet.header, sheet.rows, sheet, width), width, sheet.keys))


def _is_plain(note: str) -> bool:
    """Return whether a note can continue another, which it cannot if it starts with stocks."""
    return ": " not in note


def _packed(notes: Sequence[str], width: int) -> list[str]:
    """Wrap some notes. A plain sentence continues the last line if it fits there whole."""
    lines: list[str] = []
    is_open = False
    for note in map(printable, notes):
        is_plain = _is_plain(note)
        if is_open and is_plain and display_length(f"{lines[-1]} {note}") <= width:
            lines[-1] += f" {note}"
        else:
            lines += wrap(note, width)
        is_open = is_plain and bool(lines)
    return lines


def display_length(text: str) -> int:
    if text.isascii():
        return len(text)
    wide = sum(unicodedata.east_asian_width(c) in "WF" for c in text)
    return len(text) + wide - sum(map(bool, map(unicodedata.combining, text)))


def _pieces(text: str) -> list[str]:
    """Return the parts between which a line may break."""
    return text.split() if " " in text.strip() else re.findall(r"[^_-]*[_-]+|[^_-]+", text) or [""]


def _widths(
    header: Sequence[str], rows: Sequence[Sequence[str]], sheet: Sheet, room: int
) -> list[int]:
    body = [max((display_length(row[i]) for row in rows), default=1) for i in range(len(header))]
    widths = [max(size, display_length(name)) for size, name in zip(body, header, strict=True)]

    def excess() -> int:
        return sum(widths) + len(GAP) * (len(widths) - 1) - room

    if excess() > 0:
        longest = [max(map(display_length, _pieces(name))) for name in header]
        widths = [max(size, min(word, 16)) for size, word in zip(body, longest, strict=True)]
    wide_keys = [i for i in sheet.text if i < sheet.keys and widths[i] > NARROWEST_KEY]
    for i in sorted(sheet.text, key=widths.__getitem__, reverse=True):
        if excess() > 0:
            least = NARROWEST_KEY if i in wide_keys and len(wide_keys) > 1 else NARROWEST_TEXT
            widths[i] = max(widths[i] - excess(), min(widths[i], least))
    return widths


def split_columns(widths: list[int], room: int, keys: int) -> list[list[int]]:
    """Return the columns of each panel. Every panel starts with the key columns."""
    panels = [list(range(keys))]
    for i in range(keys, len(widths)):
        used = sum(widths[j] + len(GAP) for j in panels[-1])
        if used + widths[i] > room and len(panels[-1]) > keys:
            panels.append(list(range(keys)))
        panels[-1].append(i)
    return panels


def _row(
    cells: list[str], layout: list[tuple[int, int, bool]], from_bottom: bool = False
) -> list[str]:
    columns = [
        [cells[i]] if display_length(cells[i]) <= width else _fold(cells[i], width)
        for i, width, _ in layout
    ]
    height = max(map(len, columns))
    if height > 1:
        blanks = [[""] * (height - len(column)) for column in columns]
        pairs = zip(blanks, columns, strict=True)
        columns = [blank + column if from_bottom else column + blank for blank, column in pairs]
    lines = []
    for level in range(height):
        parts = []
        for column, (_, width, left) in zip(columns, layout, strict=True):
            padding = " " * (width - display_length(column[level]))
            parts.append(column[level] + padding if left else padding + column[level])
        lines.append(GAP.join(parts).rstrip())
    return lines


def _fold(text: str, width: int) -> list[str]:
    # textwrap breaks after a hyphen, but knows nothing of underscores or of wide characters.
    width = max(1, width * len(text) // display_length(text))
    if " " not in text and "_" in text and "-" not in text:
        return [line.replace("-", "_") for line in textwrap.wrap(text.replace("_", "-"), width)]
    return textwrap.wrap(text, width)
