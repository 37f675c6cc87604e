"""The column that gives the CV of each index."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from hammer_cli.inputs.series.indices import Column, labels_of
from hammer_cli.inputs.series.meanings import words_in
from hammer_cli.inputs.tables.reading import Offer, Reading
from hammer_cli.inputs.tables.vocabulary import Role

MEASURES = (None, Role.VALUE, Role.CATCH, Role.OTHER_MEASURE)
"""The roles of the columns that can own a CV which follows them."""


def error_columns(
    reading: Reading, columns: Sequence[Column], indices: Sequence[int]
) -> dict[int, int]:
    """Return the CV of each index. A CV belongs to the nearest index in its own block."""
    if reading.selection.rules_out(Role.CV):
        _warn_of_unused_error(reading, columns, indices)
        return {}
    cvs = [i for i, c in enumerate(columns) if c.meaning.role == Role.CV and i not in indices]
    owners = {i: _owner(columns, i) for i in cvs}
    lone = [i for i in cvs if columns[i].meaning.owner is None]
    for upper in dict.fromkeys(columns[i].upper for i in lone):
        own = [i for i in lone if columns[i].upper == upper]
        rivals = [i for i in indices if columns[i].upper == upper]
        _require_clear_owners(reading, columns, own, rivals or ([] if upper else indices))
    sources: dict[int, int] = {}
    for i in sorted(cvs, key=lambda i: (i in lone, "cv" in words_in(columns[i].header))):
        if i in lone and i - 1 in indices and columns[i - 1].upper == columns[i].upper:
            sources.setdefault(i - 1, i)
        elif (owner := owners[i]) is not None and owner in indices:
            sources.setdefault(owner, i)
        elif owner is None and lone == [i] and len(indices) == 1 and not columns[i].upper:
            sources.setdefault(indices[0], i)
    if not sources:
        _warn_of_unused_error(reading, columns, indices)
    return sources


def flags_for_no_errors(named: Mapping[str, str]) -> str:
    """Return the flags that leave out all errors, given the header of each named role."""
    # Without the named SE, hammer would use a CV of the same table.
    return "--column se= --column cv=" if named.get(Role.SE) else "--column cv="


def _owner(columns: Sequence[Column], position: int) -> int | None:
    """Return the column that an error's header names, or else the measure before the error."""
    error = columns[position]
    nearest_first = [*range(position - 1, -1, -1), *range(position + 1, len(columns))]
    block = [i for i in nearest_first if columns[i].upper == error.upper]
    if error.meaning.owner is not None:
        named = [i for i in nearest_first if columns[i].header == error.meaning.owner]
        return next((i for i in named if i in block or len(named) == 1), None)
    measures = (i for i in block if columns[i].meaning.role in MEASURES)
    return next((i for i in measures if i < position or error.upper), None)


def _require_clear_owners(
    reading: Reading, columns: Sequence[Column], lone: Sequence[int], indices: Sequence[int]
) -> None:
    """Ask about CVs that name no index, unless a CV follows each of the indices."""
    if len(indices) > 1 and not {i + 1 for i in indices} <= set(lone):
        error, rivals = columns[lone[0]], [columns[i] for i in indices]
        offers = [column.offer() for column in rivals]
        shared = Offer([("--column", f"cv={error.flag[1]}")], "the CV of every series")
        offers.insert(min(len(offers), 11), shared)
        message = f"The column {error.label} could belong to any of {labels_of(rivals)}."
        raise reading.ask("ambiguous-error", message, offers, "Put the series in its header.")


def _warn_of_unused_error(
    reading: Reading, columns: Sequence[Column], indices: Sequence[int]
) -> None:
    owners = (None, *(columns[i].header for i in indices))
    roles = [role for role in (Role.CV, Role.SE) if not reading.selection.rules_out(role)]
    for i, column in enumerate(columns):
        role, owner = column.meaning
        if role in roles and owner in owners and i not in indices:
            reading.log.warn(
                reading.grid.file,
                "error-column-unused",
                f"The column {column.label} is not used, because its scale or series is unclear.",
                to_type="Add `--column cv=HEADER` for a CV or a log-scale error, or else `--column "
                "se=HEADER`.",
            )
            return
