"""Every table of a stock says what its numbers assume, in the same words."""

from __future__ import annotations

from hammer_cli.origin import Origin
from hammer_cli.output.sheets import Sheet
from hammer_cli.results import Result

LEADING = "cannot-grow-proportion"
"""The note with this code stands under the title of a table, and not under its rows."""


def annotated(sheet: Sheet, result: Result, origin: Origin) -> Sheet:
    """Add a stock's footnotes to its main table, with its method for M and its lifespan."""
    own = dict.fromkeys(n.about("") for n in result.log if n.under_table and n.subject == origin.id)
    footnotes = [str(notice) for notice in own if notice.code != LEADING]
    return sheet._replace(
        lead=[str(notice) for notice in own if notice.code == LEADING],
        notes=[" ".join(origin.basis), *footnotes, *sheet.notes],
    )


def bases(result: Result, sentences: slice = slice(None)) -> list[str]:
    """Return the method for M and the lifespan of each stock, for a table of several stocks."""
    several = len(result.origins) > 1
    return [
        (f"{origin.id}: " if several else "") + " ".join(origin.basis[sentences])
        for origin in result.origins
    ]
