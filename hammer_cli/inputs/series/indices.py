"""This module decides which columns of numbers are indices of abundance, and finds their errors.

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
    Meaning,
    measure_of,
    words_in,
)
from hammer_cli.inputs.tables.reading import Offer, Question, Reading
from hammer_cli.inputs.tables.selection import Flag, listed
from hammer_cli.inputs.tables.vocabulary import UNITS, Role, parse_header
from hammer_cli.inputs.text import quote
from hammer_cli.notices import counted

FEWEST_TO_COMPARE = 4


class Column(NamedTuple):
    """A column of numbers may also be a series that a long table gives in its rows."""

    header: str
    flag: Flag
    """This flag chooses the column as an index."""
    values: Array
    meaning: Meaning

    def offer(self) -> Offer:
        seen = self.values[~np.isnan(self.values)]
        span = f"{seen[0]:,.5g} to {seen[-1]:,.5g}, in " if seen.size else ""
        return Offer([self.flag], span + counted(seen.size, "value"))


def choose_indices(
    reading: Reading, columns: Sequence[Column], census: bool, are_series: bool = False
) -> list[int]:
    """Return the columns to fit. `are_series` says that the names are those of fleets or sites."""
    informative = [i for i, column in enumerate(columns) if np.nansum(np.abs(column.values))]
    candidates = [i for i in informative if columns[i].meaning.role in (None, Role.VALUE)]
    if varying := [i for i in candidates if census or not _is_constant(columns[i].values)]:
        candidates = varying
    for i, (header, _, _, (role, _)) in enumerate(columns):
        if i not in candidates:
            is_other = role not in (None, Role.VALUE)
            reason = role if is_other else "constant" if i in informative else "empty or zero"
            reading.left_out[header] = str(reason)
    others = [columns[i] for i in informative if i not in candidates and i not in varying]
    fitted = [columns[i] for i in candidates]
    if not fitted:
        kinds = "".join(
            f" {quote(c.header)} seems to be another kind of column ({c.meaning.role})."
            for c in others[:3]
        )
        message = f"hammer found no index of abundance with values above zero.{kinds}"
        raise _question(reading, "no-index", message, others)
    beside = {
        role
        for *_, (role, owner) in others
        if role not in (None, Role.VALUE, Role.DESCRIPTION)
        and (role not in (Role.CV, Role.SE) or (owner is None and len(fitted) > 1))
    }
    is_long = fitted[0].flag[0] == "--column"
    if len(fitted) == 1:
        is_sure = fitted[0].meaning.role == Role.VALUE or not beside
    elif are_series and not beside:
        is_sure = True
    else:
        is_sure = not is_long and _are_series(fitted, beside - {Role.CV})
    if not is_sure:
        names = listed((column.header for column in fitted), 6)
        message = f"hammer cannot tell which of these is an index of abundance: {names}."
        places = [column for column in others if column.header.lower() in PLAIN_SIDES]
        raise _question(reading, "ambiguous-index", message, fitted + places)
    _require_independent(reading, fitted)
    return candidates


def _is_constant(values: Array) -> bool:
    seen = values[~np.isnan(values)]
    return seen.size > 1 and np.ptp(seen) == 0


def _are_series(columns: Sequence[Column], beside: set[str]) -> bool:
    """Return whether several columns are separate series, and not measures of one series."""
    seen = np.array([~np.isnan(column.values) for column in columns])
    own_years = seen.astype(int) @ ~seen.T + 2 * np.eye(len(seen))
    if own_years.min() >= 2:
        return True
    words = [set(words_in(column.header)) for column in columns]
    own_words = [each - set.intersection(*words) for each in words]
    measures = {measure_of(column.header) for column in columns}
    if len(measures) > 1:
        return False
    is_qualifier = [[bool(QUALIFIERS.fullmatch(w) or w in UNITS) for w in own] for own in own_words]
    if measures.pop():
        return all(own_words) and not any(map(any, is_qualifier))
    has_total = any(own & {"total", "sum"} for own in own_words)
    is_measure = any(
        all(each) and len(w) == len(each)
        for each, w in zip(is_qualifier, words, strict=True)
        if len("".join(w)) > 1
    )
    return not (beside or has_total or is_measure)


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
                message = f"{quote(whole.header)} {verb} {listed(c.header for c in rest)}."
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

    offers = list(offers) or [column.offer() for column in sorted(columns, key=rank)]
    every = [column.flag for column in columns]
    if 1 < len(every) <= 30 and every[0][0] == "--series":
        offers.insert(11, Offer(every, "all of these, as separate series"))
    question = reading.ask(code, message, offers, "Name each index with --series.")
    question.as_recorded = every
    return question


def error_columns(
    reading: Reading, columns: Sequence[Column], indices: Sequence[int]
) -> dict[int, int]:
    """Return the CV of each index. A CV with no name of an index follows the index."""
    headers = {columns[i].header: i for i in indices}
    sources: dict[int, int] = {}
    cvs = [i for i, column in enumerate(columns) if column.meaning.role == Role.CV]
    lone = [i for i in cvs if columns[i].meaning.owner is None and i not in indices]
    if lone and len(indices) > 1 and sorted(i - 1 for i in lone) != sorted(indices):
        header, shared = columns[lone[0]].header, f"cv={columns[lone[0]].flag[1]}"
        offers = [Offer([("--column", shared)], "the CV of every series")]
        offers += [columns[i].offer() for i in indices]
        message = f"The column {quote(header)} could belong to any of {listed(headers)}."
        raise reading.ask("ambiguous-error", message, offers, "Put the series in its header.")
    for i in sorted(cvs, key=lambda i: (i in lone, "cv" in words_in(columns[i].header))):
        before = next((c for c in columns[:i][::-1] if c.meaning.role in MEASURES), None)
        if (owner := columns[i].meaning.owner) in headers:
            sources.setdefault(headers[str(owner)], i)
        elif i in lone and i - 1 in indices:
            sources.setdefault(i - 1, i)
        elif lone == [i] and (before is None or before.header in headers):
            sources.setdefault(indices[0], i)
    for i, (header, _, _, (role, owner)) in enumerate(columns):
        if (
            role in (Role.CV, Role.SE)
            and owner in (None, *headers)
            and i not in indices
            and not sources
        ):
            reading.log.warn(
                reading.grid.file,
                "error-column-unused",
                f"The column {quote(header)} is not used, because its scale or series is unclear.",
                "Add `--column cv=HEADER` for a CV or a log-scale error, or else `--column "
                "se=HEADER`.",
            )
            break
    return sources


MEASURES = (None, Role.VALUE, Role.CATCH, Role.OTHER_MEASURE)
"""A CV that follows a column with one of these roles may belong to that column."""
