"""Finding a species table's header, which may take two rows."""

from __future__ import annotations

import re
from collections.abc import Sequence

from hammer_cli.inputs.numbers import NUMBER
from hammer_cli.inputs.species import names
from hammer_cli.inputs.tables.cells import is_missing
from hammer_cli.inputs.tables.headers import parse_header
from hammer_cli.inputs.tables.selection import Selection

SUBHEADS = names.QUALIFIERS | names.COUNTS | {"sd", "se", "cv", "combined", "both", "ref", "cm"}


class HeaderSearch:
    """Finds the header for the common reader, and remembers what it saw."""

    def __init__(self, selection: Selection) -> None:
        self.selection = selection
        self.joined: list[list[str]] = []
        self.widest: list[str] = []
        """The likeliest header of a table in which none was found."""

    def __call__(self, rows: Sequence[Sequence[str]]) -> int | None:
        scores = [_score(row) for row in rows]
        best = scores.index(max(scores)) if max(scores, default=0) > 1 else None
        named = self._named(rows)
        start = best if named is None else named
        for top in range(min(len(rows), 10) - 1) if start is None else (start, start - 1):
            if top >= 0 and _is_pair(rows, top, lower_is_header=top + 1 == start):
                header = _join(rows[top], rows[top + 1])
                lower = rows[top + 1]
                if isinstance(lower, list) and (_score(header) > 1 or self._named([header]) == 0):
                    # The reader takes one row as the header, and the table's width from it.
                    lower[:] = header
                    self.joined.append([name for name in header if name])
                    return top + 1
        if start is None:
            for row in rows[:10]:
                filled = [cell.strip() for cell in row if cell.strip()]
                if len(filled) > len(self.widest) and not any(map(NUMBER.fullmatch, filled)):
                    self.widest = filled
        return start

    def _named(self, rows: Sequence[Sequence[str]]) -> int | None:
        row_number = self.selection.header_row(rows)
        if row_number is None:  # in a long table, a trait is named by a cell and not by a header
            columns = {k: v for k, v in self.selection.columns.items() if k not in names.NUMERIC}
            row_number = self.selection._replace(columns=columns).header_row(rows)
        return row_number


def _score(row: Sequence[str]) -> float:
    cells = [cell.strip() for cell in row[:1000] if 0 < len(cell) < 200]
    known = sum(bool(names.meaning_of(c)) or parse_header(c).name in names.LONG for c in cells)
    return known - 0.5 * any(map(NUMBER.fullmatch, cells))


def _is_subhead(cell: str) -> bool:
    words = names.words_in(cell)
    return bool(words) and set(words) <= SUBHEADS


def _is_pair(rows: Sequence[Sequence[str]], top: int, lower_is_header: bool) -> bool:
    if top + 1 >= len(rows):
        return False
    upper, lower = ([cell.strip() for cell in row] for row in rows[top : top + 2])
    if any(re.match(r"\W*\d+(?![\d%/])", cell) for cell in (*upper, *lower)):
        return False
    if lower_is_header:
        # A title fills the first cell alone, or every cell that it is merged across.
        if not any(upper) or upper[0].startswith("#") or len(upper) < 2:
            return False
        if upper[0] and len(set(filter(None, upper))) < 2:
            return False
        # Exact names need no heading above them, unless it says males, or not years.
        exact = {names.trait_of(m.role) for m in map(names.meaning_of, lower) if m and m.exact}
        if {"species", "age_maturity"} <= exact and exact & {"litter", "alpha_hat"}:
            carried = [word for cell in upper if len(cell) < 30 for word in _carried(cell)]
            kinds = {names.SEXES.get(word) or names.UNITS[word] for word in carried}
            if kinds <= {"female", "years"} and all(lower[i] for i in _known_at(upper, len(lower))):
                return False
        return any(names.meaning_of(cell) or (len(cell) < 30 and _carried(cell)) for cell in upper)
    for above, below in zip(upper, lower, strict=False):
        meaning = names.meaning_of(above)
        if meaning and meaning.role == "species" and below not in ("", above):
            said = names.meaning_of(below)
            if not (said and said.role == "species") and below.lower() not in ("name", "units"):
                return False  # it is a species, with no numbers
    return any(_is_subhead(cell) for cell in lower if not is_missing(cell))


def _known_at(row: Sequence[str], width: int) -> list[int]:
    return [i for i, cell in enumerate(row[:width]) if names.meaning_of(cell)]


def _carried(group: str) -> list[str]:
    """What a group's heading says of every column below it: a sex, or a unit."""
    words = names.words_in(group)
    return [
        word for word in words if len(word) > 1 and (word in names.SEXES or word in names.UNITS)
    ]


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
        if not sub or sub == top:
            header.append(top)
        elif names.meaning_of(sub) and (mortality or not spanning or not _is_subhead(sub)):
            # The months of "Gestation (months)" above Min and Max are not the next trait's.
            carried = _carried(spanning) if top or of_traits else []
            carried = [word for word in carried if word not in names.words_in(sub)]
            header.append(" ".join([*carried, sub]))
        else:
            header.append(f"{spanning if _is_subhead(sub) else top} {sub}".strip())
    return header
