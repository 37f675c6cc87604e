"""Lists and paragraphs for the text of a report."""

from __future__ import annotations

from collections.abc import Iterable


def listed(items: Iterable[str], conjunction: str = "and") -> str:
    """Return "a, b and c", with semicolons if an item has a comma."""
    *first, last = items
    if not first:
        return last
    if any("," in item for item in (*first, last)):
        return f"{'; '.join(first)}; {conjunction} {last}"
    is_nested = any(f" {conjunction} " in item for item in (*first, last))
    return f"{', '.join(first)}{',' if is_nested else ''} {conjunction} {last}"


def paragraphs(*groups: Iterable[str]) -> list[str]:
    """Join each group of sentences into a paragraph, and leave out the empty groups."""
    return [text for group in groups if (text := " ".join(group))]
