"""The widths of a table's columns on a printed page, in characters."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from hammer_cli.output.sheets import Sheet, display_length, split_columns

LONGEST_WORD = 22
"""The length above which a word is broken, so that one name cannot push columns off the page."""
NARROWEST_TEXT = 12
PADDING = 2


class Panel(NamedTuple):
    """As many columns of a table as fit across a page."""

    sheet: Sheet
    widths: Sequence[float]


def fitted(sheet: Sheet, room: int) -> list[Panel]:
    """Split a table into panels that fit the room. Words wrap, and numbers never do.

    Every panel repeats the key columns. The first has the lead, and the last has the notes.
    """
    columns = range(len(sheet.header))
    least = [_least_width(sheet, i) for i in columns]
    wanted = [max(least[i], _longest(sheet.rows, i), _header_width(sheet, i)) for i in columns]
    groups = split_columns(least, room - PADDING, sheet.keys)
    panels = []
    for group in groups:
        part = _with_columns(sheet, group)
        if group is not groups[0]:
            part = part._replace(lead=())
        if group is not groups[-1]:
            part = part._replace(notes=(), definitions=(), closing=())
        widths = _share([least[i] for i in group], [wanted[i] for i in group], room)
        panels.append(Panel(part, widths))
    return panels


def _longest(rows: Sequence[Sequence[str]], column: int) -> int:
    return max((display_length(row[column]) for row in rows), default=1)


def _longest_word(text: str) -> int:
    return min(LONGEST_WORD, max(map(display_length, re.split(r"\s|(?<=[a-z]-)", text))))


def _header_width(sheet: Sheet, column: int) -> int:
    return min(display_length(sheet.header[column]), LONGEST_WORD)


def _least_width(sheet: Sheet, column: int) -> int:
    body = _longest(sheet.rows, column)
    if column in sheet.text:
        word = max((_longest_word(row[column]) for row in sheet.rows), default=1)
        body = min(body, max(word, NARROWEST_TEXT))
    return max(body, _longest_word(sheet.header[column]))


def _share(least: Sequence[int], wanted: Sequence[int], room: int) -> list[float]:
    """Give the spare room to the columns that would otherwise wrap, the narrowest first."""
    spare = room - sum(least) - PADDING * len(least)
    if spare <= 0:
        return [(width + PADDING) * room / (room - spare) for width in least]
    widths = list(least)
    for _ in range(min(spare, sum(wanted) - sum(least))):
        wrapped = (i for i in range(len(widths)) if widths[i] < wanted[i])
        widths[min(wrapped, key=lambda i: widths[i] ** 2 / wanted[i])] += 1
    return [width + PADDING for width in widths]


def _with_columns(sheet: Sheet, columns: Sequence[int]) -> Sheet:
    return sheet._replace(
        header=[sheet.header[i] for i in columns],
        rows=[[row[i] for i in columns] for row in sheet.rows],
        text=[place for place, i in enumerate(columns) if i in sheet.text],
    )
