"""Headers as words, so that `Litter size`, `litter_size` and `litterSize (pups)` are one name."""

from __future__ import annotations

import re
from typing import NamedTuple

BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]\s*$")
# A word of capitals ends where a capitalised one starts: CPUEIndex is CPUE and Index.
CHANGE_OF_CASE = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})")


class Header(NamedTuple):
    words: tuple[str, ...]
    """In lower case, without the unit."""
    unit: str
    """What stood in brackets at its end, in lower case. Whoever uses the column must check it."""

    @property
    def name(self) -> str:
        """The words run together, so that `agemat` is `Age_mat`."""
        return "".join(self.words)


def words_of(text: str) -> tuple[str, ...]:
    """Split at punctuation and at changes of case."""
    return tuple(re.findall(r"[^\W_]+", CHANGE_OF_CASE.sub(" ", text).lower()))


def parse_header(text: str) -> Header:
    match = BRACKETS.search(text)
    if match and (words := words_of(text[: match.start()])):
        return Header(words, match[1].strip().lower())
    return Header(words_of(text), "")
