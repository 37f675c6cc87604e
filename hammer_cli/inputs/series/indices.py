"""The choice of the columns of numbers that are indices of abundance.

A table is either a set of series, which are all fitted, or a set of measures of one series.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.inputs.series.meanings import (
    PLAIN_SIDES,
    QUALIFIERS,
    STANDARDISED,
    WORDS,
    Meaning,
    measure_of,
    words_in,
)
from hammer_cli.inputs.tables.grid import column_label
from hammer_cli.inputs.tables.reading import MOST_OFFERS, Offer, Question, Reading, with_letter
from hammer_cli.inputs.tables.selection import Flag
from hammer_cli.inputs.tables.spelling import resembled_word
from hammer_cli.inputs.tables.vocabulary import UNITS, Role, parse_header
from hammer_cli.inputs.text import first_few, quote
from hammer_cli.notices import counted

FEWEST_TO_COMPARE = 4
LARGEST_LOGARITHM = 50
GENERAL_WORDS = {"est", "estimate", "value"}
"""Words that describe any number, so that columns which share them may be different measures."""
INDEX_ROLES = (None, Role.VALUE)


class Column(NamedTuple):
    """A possible index: a column of numbers, or a series that a table gives in its rows."""

    header: str
    flag: Flag
    """The flag that chooses the column as an index."""
    values: Array
    meaning: Meaning
    upper: str = ""
    """The upper header, which names the block of the column."""
    letter: str = ""

    @property
    def name(self) -> str:
        return f"{self.upper} {self.header}".strip()

    @property
    def label(self) -> str:
        return column_label(self.name, self.letter)

    @property
    def is_empty(self) -> bool:
        return not np.nansum(np.abs(self.values))

    @property
    def is_constant(self) -> bool:
        seen = self.values[~np.isnan(self.values)]
        return bool(seen.size > 1 and np.ptp(seen) == 0)

    @property
    def contradicts_header(self) -> bool:
        """Return whether the header speaks of a logarithm, but the values are too large for one."""
        says_log = {"log", "ln"} & set(words_in(self.header))
        if not says_log or self.meaning.role not in (Role.LOGARITHM, Role.FITTED):
            return False
        return not self.is_empty and bool(np.nanmedian(self.values) > LARGEST_LOGARITHM)

    def offer(self) -> Offer:
        seen = self.values[~np.isnan(self.values)]
        span = f"{seen[0]:,.5g} to {seen[-1]:,.5g}, in " if seen.size else ""
        return Offer([self.flag], with_letter(span + counted(seen.size, "value"), self.letter))


def labels_of(columns: Sequence[Column], most: int = 6) -> str:
    return first_few([column.label for column in columns], most)


def choose_indices(
    reading: Reading, columns: Sequence[Column], census: bool, are_series: bool = False
) -> list[int]:
    """Return the columns to fit. `are_series` says that the names are those of fleets or sites."""
    reasons = _reasons_to_leave_out(columns, census)
    reading.left_out |= {columns[i].name: reason for i, reason in reasons.items()}
    candidates = [i for i in range(len(columns)) if i not in reasons]
    fitted = [columns[i] for i in candidates]
    others = [columns[i] for i in reasons if not columns[i].is_empty]
    if not fitted:
        kinds = "".join(
            f" {c.label} seems to be another kind of column ({c.meaning.role})." for c in others[:3]
        )
        message = f"hammer found no index of abundance with values above zero.{kinds}"
        raise _question(reading, "no-index", message, others)
    if doubt := _doubt_about_headers(fitted):
        raise _question(reading, "ambiguous-index", doubt, fitted)
    if not _is_sure(fitted, _measures_beside(fitted, others), are_series):
        message = (
            f"hammer cannot tell which of these is an index of abundance: {labels_of(fitted)}."
        )
        places = [column for column in others if column.header.lower() in PLAIN_SIDES]
        raise _question(reading, "ambiguous-index", message, fitted + places)
    _require_independent(reading, fitted)
    return candidates


def _reasons_to_leave_out(columns: Sequence[Column], census: bool) -> dict[int, str]:
    """Return the reason for each column that cannot be an index."""
    reasons = {}
    for i, column in enumerate(columns):
        if column.meaning.role not in INDEX_ROLES and not column.contradicts_header:
            reasons[i] = str(column.meaning.role)
        elif column.is_empty:
            reasons[i] = "empty or zero"
    remaining = [i for i in range(len(columns)) if i not in reasons]
    constant = [i for i in remaining if columns[i].is_constant]
    if not census and constant != remaining:
        reasons |= dict.fromkeys(constant, "constant")
    return dict(sorted(reasons.items()))


def _doubt_about_headers(fitted: Sequence[Column]) -> str:
    """Describe the first header that may not mean what it seems to mean, if there is one."""
    for column in fitted:
        if column.contradicts_header:
            return f"{column.label} is named as a logarithm, but its values are too large for one."
        word = resembled_word(column.header, WORDS) if column.meaning.role is None else None
        if word and len(fitted) > 1:
            return f"{column.label} may mean {quote(word)}, which is not an index of abundance."
    return ""


def _measures_beside(fitted: Sequence[Column], others: Sequence[Column]) -> set[str | None]:
    """Return the roles that suggest that the table has several measures of one series."""
    roles: set[str | None] = set()
    for role, owner in (column.meaning for column in others):
        is_own_error = role in (Role.CV, Role.SE) and (owner is not None or len(fitted) == 1)
        if role not in (*INDEX_ROLES, Role.DESCRIPTION) and not is_own_error:
            roles.add(role)
    return roles


def _is_sure(fitted: Sequence[Column], beside: set[str | None], are_series: bool) -> bool:
    """Return whether every one of some columns is certainly a series of one population."""
    if len(fitted) == 1:
        return fitted[0].meaning.role == Role.VALUE or not beside
    if are_series and not beside:
        return True
    is_long = fitted[0].flag[0] == "--column"
    # Upper headers can name species or measures just as well as places.
    if is_long or len({column.upper for column in fitted}) > 1:
        return False
    return _cover_different_years(fitted) or _are_named_as_series(fitted, beside - {Role.CV})


def _cover_different_years(columns: Sequence[Column]) -> bool:
    """Return whether each column has at least two years that each other column lacks."""
    seen = np.array([~np.isnan(column.values) for column in columns])
    own_years = seen.astype(int) @ ~seen.T
    return bool((own_years[~np.eye(len(seen), dtype=bool)] >= 2).all())


def _are_named_as_series(columns: Sequence[Column], beside: set[str | None]) -> bool:
    """Return whether headers name separate series, and not measures of one series."""
    measure, *other_measures = {measure_of(column.header) for column in columns}
    if other_measures or (measure and measure <= GENERAL_WORDS):
        return False
    words = [set(words_in(column.header)) for column in columns]
    shared = set.intersection(*words)
    own_words = [each - shared for each in words]
    if measure:  # cpue_north and cpue_south are series, but cpue_raw and cpue_scaled are not.
        return all(own and not any(map(_is_qualifier, own)) for own in own_words)
    has_total = any(own & {"total", "sum"} for own in own_words)
    has_measure = not shared and any(
        all(map(_is_qualifier, each)) for each in words if len("".join(each)) > 1
    )
    return not (beside or has_total or has_measure)


def _is_qualifier(word: str) -> bool:
    return bool(QUALIFIERS.fullmatch(word)) or word in UNITS


def _require_independent(reading: Reading, columns: Sequence[Column]) -> None:
    """Ask about a series that repeats another series, or that is the sum of other series."""
    values = np.array([column.values for column in columns])
    seen = ~np.isnan(values)
    for pattern in np.unique(seen[seen.sum(axis=1) >= FEWEST_TO_COMPARE], axis=0):
        group = np.flatnonzero((seen == pattern).all(axis=1))
        block = values[group][:, pattern]
        shapes = block / block.sum(axis=1, keepdims=True)
        subsets = [set(range(len(group)))]
        subsets += map(set, combinations(range(len(group)), 3) if len(group) < 12 else ())
        for i, row in enumerate(block):
            copies = [
                (np.abs(block[:i] - row * unit) <= 1e-6 * row * unit) for unit in (1, 1e3, 1e-3)
            ]
            parts = [{int(k)} for copy in copies for k in np.flatnonzero(copy.all(axis=1))]
            # Series with one shape, as exact examples have, can add up by chance.
            if not np.allclose(shapes, shapes[0], rtol=1e-3):
                rests = (subset - {i} for subset in subsets if i in subset and len(subset) > 2)
                parts += [r for r in rests if np.allclose(block[list(r)].sum(axis=0), row, 0.005)]
            if parts and np.ptp(row) > 0:
                whole, rest = columns[group[i]], [columns[k] for k in group[sorted(parts[0])]]
                verb = "repeats" if len(rest) == 1 else "is the sum of"
                message = f"{whole.label} {verb} {labels_of(rest)}."
                others = [column for column in columns if column is not whole]
                offers = [whole.offer(), Offer([c.flag for c in others], "all the other series")]
                raise _question(reading, "series-repeats", message, columns, offers)


def _question(
    reading: Reading,
    code: str,
    message: str,
    columns: Sequence[Column],
    offers: Sequence[Offer] = (),
) -> Question:
    def rank(column: Column) -> tuple[bool, ...]:
        is_standardised = STANDARDISED.fullmatch(parse_header(column.header).name)
        qualified = any(map(QUALIFIERS.fullmatch, words_in(column.header)))
        return not is_standardised, column.meaning.role != Role.VALUE, qualified

    ranked = sorted(columns, key=rank)
    offers = list(offers) or [column.offer() for column in ranked]
    every = [column.flag for column in columns]
    if 1 < len(every) <= 30 and every[0][0] == "--series":
        # Offers of several columns come last, but within the offers that are printed.
        pooled = [*_block_offers(ranked)[:6], Offer(every, "all of these, as separate series")]
        room = MOST_OFFERS - len(pooled)
        offers = [*offers[:room], *pooled, *offers[room:]]
    question = reading.ask(code, message, offers, "Name each index with --series.")
    question.as_recorded = every
    return question


def _block_offers(columns: Sequence[Column]) -> list[Offer]:
    """Offer the columns under each upper header, and the columns that repeat in the blocks."""
    groups: dict[str, list[Flag]] = {}
    for column in (column for column in columns if column.upper):
        groups.setdefault(f"the columns under {quote(column.upper)}", []).append(column.flag)
        groups.setdefault(f"every {quote(column.header)}", []).append(column.flag)
    return [Offer(flags, text) for text, flags in groups.items() if 1 < len(flags) < len(columns)]
