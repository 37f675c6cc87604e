"""Headers that are almost a word which hammer knows."""

from __future__ import annotations

from collections.abc import Iterable

from hammer_cli.inputs.tables.vocabulary import parse_header

FEWEST_LETTERS = 6
"""The shortest name to compare, because shorter words are often one letter apart by chance."""


def resembled_word(header: str, words: Iterable[str]) -> str | None:
    """Return a word from which a header differs by one letter, or by two swapped letters."""
    name = parse_header(header).stem
    if len(name) < FEWEST_LETTERS:
        return None
    return next((word for word in words if _is_one_slip(name, word)), None)


def _is_one_slip(name: str, word: str) -> bool:
    same = 0
    while same < len(name) and name[same] == word[same : same + 1]:
        same += 1
    ours, theirs = name[same:], word[same:]
    is_swap = ours[:2] == theirs[:2][::-1] and ours[2:] == theirs[2:]
    return name != word and (is_swap or ours[1:] in (theirs, theirs[1:]) or ours == theirs[1:])
