"""Questions about a table, and the flags that hammer offers as answers."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from hammer_cli.errors import InputError, problem
from hammer_cli.inputs.tables.selection import Flag
from hammer_cli.inputs.tables.shape import SheetShape

SPECIAL = re.compile(r'["$`\\]')


class Offer(NamedTuple):
    flags: Sequence[Flag]
    description: str

    def typed(self) -> str:
        """Return the flags with double quotes, which work in bash, zsh, PowerShell and cmd.exe."""
        parts = (" ".join(text.split()) for flag in self.flags for text in flag if text)
        escaped = (SPECIAL.sub(r"\\\g<0>", text) for text in parts)
        return " ".join(t if re.fullmatch(r"[\w.=/+-]+", t) else f'"{t}"' for t in escaped)


def with_letter(description: str, letter: str) -> str:
    return f"{description} (column {letter})" if letter else description


class Question(InputError):
    """A doubt about a table, with the offers that could settle it, the likeliest first."""

    offers: Iterable[Offer] = ()
    as_recorded: Sequence[Flag] = ()
    """The flags that repeat an earlier run, which fitted every column of its record."""
    otherwise: InputError | None = None
    """The error to report if none of the offers works."""


def range_offers(shape: SheetShape) -> Iterator[Offer]:
    if shape.grid.offers_ranges and not shape.is_rectangle:
        for area, description in shape.rectangles():
            yield Offer([("--range", str(area))], description)


def shape_question(shape: SheetShape) -> Question:
    advice = "Give the header and the data alone with --range, such as `--range B3:E40`."
    if not shape.grid.offers_ranges:
        advice = "Remove the cells that are not data, or give one --range that suits every table."
    question = Question(problem(shape.grid.file, *shape.describe(), advice))
    question.offers = range_offers(shape)
    return question
