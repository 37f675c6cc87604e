"""The header of a table of species, which may have two rows."""

from __future__ import annotations

import re
from collections.abc import Sequence

from hammer_cli.inputs.numbers import NUMBER
from hammer_cli.inputs.species import names
from hammer_cli.inputs.tables.delimited import first_row_of_names
from hammer_cli.inputs.tables.selection import Selection
from hammer_cli.inputs.tables.vocabulary import SEXES, is_missing, parse_header, words_of

SUBHEADS = names.QUALIFIERS | names.COUNTS | {"sd", "se", "cv", "combined", "both", "ref", "cm"}
STARTS_WITH_NUMBER = re.compile(r"\W*\d+(?![\d%/])")
LONGEST_HEADING = 29
"""The most characters in a heading. A longer text is a sentence, and describes no column."""


class HeaderSearch:
    """A header finder that remembers the headers which it joined from two rows."""

    def __init__(self, selection: Selection) -> None:
        # In a long table, a trait is named by a cell and not by a header.
        is_long = "trait" in selection.columns
        columns = {
            k: v for k, v in selection.columns.items() if not is_long or k not in names.NUMERIC
        }
        self.selection = selection._replace(columns=columns)
        self.joined: list[list[str]] = []

    def __call__(self, rows: Sequence[Sequence[str]]) -> int | None:
        scores = [_score(row) for row in rows]
        best = scores.index(max(scores)) if max(scores, default=0) > 1 else None
        start = self.selection.header_row(rows) if best is None else best
        for top in range(min(len(rows), 10) - 1) if start is None else (start, start - 1):
            if top >= 0 and _is_pair(rows, top, lower_is_header=top + 1 == start):
                header = _join(rows[top], rows[top + 1])
                lower = rows[top + 1]
                if isinstance(lower, list) and (
                    _score(header) > 1 or self.selection.header_row([header]) == 0
                ):
                    # The reader takes one row as the header, and the table's width from it.
                    lower[:] = header
                    self.joined.append([name for name in header if name])
                    return top + 1
        return first_row_of_names(rows) if start is None else start


def _score(row: Sequence[str]) -> float:
    cells = [cell.strip() for cell in row[:1000] if 0 < len(cell) < 200]
    known = sum(bool(names.meaning_of(c)) or parse_header(c).name in names.LONG for c in cells)
    return known - 0.5 * any(map(NUMBER.fullmatch, cells))


def _is_subhead(cell: str) -> bool:
    words = words_of(cell)
    return bool(words) and set(words) <= SUBHEADS


def _is_pair(rows: Sequence[Sequence[str]], top: int, lower_is_header: bool) -> bool:
    """Return whether a row and the row below it are the two rows of one header."""
    if top + 1 >= len(rows):
        return False
    upper, lower = ([cell.strip() for cell in row] for row in rows[top : top + 2])
    if any(STARTS_WITH_NUMBER.match(cell) for cell in (*upper, *lower)):
        return False
    if lower_is_header:
        return _has_headings(upper) and not _is_title(upper) and not _adds_nothing(upper, lower)
    has_subheads = any(_is_subhead(cell) for cell in lower if not is_missing(cell))
    return has_subheads and not _names_a_species(upper, lower)


def _has_headings(row: Sequence[str]) -> bool:
    """Return whether a row names a trait, a sex or a unit for the columns below it."""
    return any(names.meaning_of(cell) or _carried_by_heading(cell) for cell in row)


def _is_title(row: Sequence[str]) -> bool:
    """Return whether a row is a comment, or one text that starts in the first cell."""
    if len(row) < 2 or row[0].startswith("#"):
        return True
    return bool(row[0]) and len(set(filter(None, row))) < 2


def _adds_nothing(upper: Sequence[str], lower: Sequence[str]) -> bool:
    """Return whether the lower row has exact names, whose meaning the upper row leaves alone."""
    exact = {names.trait_of(m.role) for m in map(names.meaning_of, lower) if m and m.exact}
    if not ({"species", "age_maturity"} <= exact and exact & {"litter", "alpha_hat"}):
        return False
    carried = (word for cell in upper for word in _carried_by_heading(cell))
    kinds = {SEXES.get(word) or names.TIME_UNITS[word] for word in carried}
    return kinds <= {"female", "years"} and all(lower[i] for i in _known_at(upper, len(lower)))


def _names_a_species(header: Sequence[str], row: Sequence[str]) -> bool:
    """Return whether the row below a header is a species, although it has no numbers."""
    return any(
        _heads_species(above)
        and below not in ("", above)
        and not _heads_species(below)
        and below.lower() not in ("name", "units")
        for above, below in zip(header, row, strict=False)
    )


def _heads_species(cell: str) -> bool:
    meaning = names.meaning_of(cell)
    return meaning is not None and meaning.role == "species"


def _carried_by_heading(cell: str) -> list[str]:
    return _carried(cell) if len(cell) <= LONGEST_HEADING else []


def _known_at(row: Sequence[str], width: int) -> list[int]:
    return [i for i, cell in enumerate(row[:width]) if names.meaning_of(cell)]


def _carried(group: str) -> list[str]:
    """Return the sex or the unit that a group's heading gives to every column below it."""
    words = words_of(group)
    return [word for word in words if len(word) > 1 and (word in SEXES or word in names.TIME_UNITS)]


def _join(upper: Sequence[str], lower: Sequence[str]) -> list[str]:
    width = max(len(upper), len(lower))
    above, below = (
        [" ".join(cell.split()) for cell in row] + [""] * (width - len(row))
        for row in (upper, lower)
    )
    header, group, merged, of_traits = [], "", False, False
    for top, sub in zip(above, below, strict=True):
        sub = "" if is_missing(sub) else sub
        if top:
            # A heading with nothing below it is merged downwards, not across.
            group, merged = top, bool(sub) and sub != top
            of_traits = not _is_subhead(sub)
        spanning = group if top or merged else ""
        mortality = sub.lower() == "m" and "mortality" in spanning.lower()
        if not sub or (top and sub.startswith(top)):  # The row may have been joined already.
            header.append(sub or top)
        elif names.meaning_of(sub) and (mortality or not spanning or not _is_subhead(sub)):
            # The months of "Gestation (months)" above Min and Max are not the next trait's.
            carried = _carried(spanning) if top or of_traits else []
            carried = [word for word in carried if word not in words_of(sub)]
            header.append(" ".join([*carried, sub]))
        else:
            header.append(f"{spanning if _is_subhead(sub) else top} {sub}".strip())
    return header
