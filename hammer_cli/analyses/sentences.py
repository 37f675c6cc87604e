"""Lists and paragraphs for the text of a report."""

from __future__ import annotations

from collections.abc import Iterable


def listed(items: Iterable[str], conjunction: str = "and") -> str:
    """Join items as in a sentence, such as "North, South and Offshore"."""
    *first, last = items
    return f"{', '.join(first)} {conjunction} {last}" if first else last


def paragraphs(*groups: Iterable[str]) -> list[str]:
    """Join each group of sentences into a paragraph, and leave out the empty groups."""
    return [text for group in groups if (text := " ".join(group))]
