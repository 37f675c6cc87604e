"""Superscripts, subscripts and struck-out parts of numbers, kept visible in a cell's text.

A workbook stores a 6 with the footnote 1 as the text 61. Written as 6¹, the cell is refused
wherever a number is needed, and does no harm anywhere else.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

from hammer_cli.inputs.text import unpaste

STROKE = "\u0336"
RAISED, LOWERED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "₀₁₂₃₄₅₆₇₈₉₊₋"
STARTS_AS_NUMBER = re.compile(r"\W*(?:(?:ca?|approx|about)\W+)?\d", re.IGNORECASE)


class Mark(Enum):
    PLAIN = auto()
    SUPERSCRIPT = auto()
    SUBSCRIPT = auto()
    STRUCK = auto()


class Span(NamedTuple):
    """A part of a cell's text in one font."""

    text: str
    mark: Mark | None = None
    """None if the part has the font of its cell."""


def with_marks(text: str, spans: Sequence[Span], of_cell: Mark) -> str:
    """Return a number with its marks written out. Other text, such as A50, stays as it is."""
    if not STARTS_AS_NUMBER.match(text):
        return text
    spans = spans or [Span(text)]
    written = [_written(span.text, span.mark or of_cell) for span in spans]
    return text if written == [span.text for span in spans] else unpaste("".join(written))


def has_marks(text: str) -> bool:
    """Return whether a text is a number with a superscript, a subscript or a struck-out part."""
    is_marked = not set(text).isdisjoint(STROKE + RAISED + LOWERED)
    return is_marked and not any(map(str.isalpha, text))


def _written(text: str, mark: Mark) -> str:
    if mark is Mark.STRUCK:
        return "".join(letter if letter.isspace() else letter + STROKE for letter in text)
    # A raised letter or asterisk cannot be taken for a part of the number.
    if mark is Mark.PLAIN or not any(map(str.isdigit, text)):
        return text
    digits = RAISED if mark is Mark.SUPERSCRIPT else LOWERED
    return text.translate(str.maketrans("0123456789+-", digits))
