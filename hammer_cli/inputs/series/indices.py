"""Which of a table's columns are indices, and which give their uncertainty."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.inputs.series import names
from hammer_cli.inputs.series.names import BARE_SE, CV, LIMIT, LOG_SE, VARIANCE, Spread
from hammer_cli.inputs.series.reading import Reading
from hammer_cli.inputs.tables.headers import parse_header
from hammer_cli.inputs.tables.selection import listed
from hammer_cli.inputs.text import quote

WHAT = {
    CV: "a CV that is not used",
    LOG_SE: "an SE that is not used",
    BARE_SE: "an SE of unknown scale",
    VARIANCE: "a variance of unknown scale",
    LIMIT: "a limit of an interval",
}


class ColumnKinds(NamedTuple):
    """Positions of columns, by what their headers say."""

    indices: list[int]
    spreads: dict[int, Spread]


def sort_columns(
    reading: Reading, headers: Mapping[int, str], chosen: Sequence[int]
) -> ColumnKinds:
    """Of some columns of numbers. No header overrules the indices that the user has `chosen`."""
    everything = names.by_name(headers.values())
    spreads = {
        i: spread
        for i, header in headers.items()
        if i not in chosen
        and not reading.purpose.is_errors
        and (spread := names.spread(header, everything))
    }
    rest = {i: header for i, header in headers.items() if i not in spreads}
    named = [
        header
        for header in rest.values()
        if names.is_index(header) and not names.meaning(header, False)
    ]
    indices = []
    for i, header in rest.items():
        beside_index = any(other != header for other in named)
        kind = names.meaning_beside(header, everything) or names.meaning(header, beside_index)
        if i in chosen or not (chosen or kind):
            indices.append(i)
        else:
            reading.left_out[header] = kind or "not chosen"
    for i, spread in list(spreads.items()):
        # Upper and Lower may be places, unless they stand beside a column named as an index.
        plain = parse_header(headers[i]).name in names.PLAIN_SIDES
        if spread.kind == LIMIT and plain and not (chosen or named or len(indices) == 1):
            indices.append(i)
            del spreads[i]
    return ColumnKinds(sorted(indices), spreads)


def errors_of(
    reading: Reading,
    headers: Mapping[int, str],
    kinds: ColumnKinds,
    read: Callable[[Sequence[int]], list[Array]],
) -> dict[int, Array]:
    """The log-scale SE of each index that has one. `read` gives the numbers of some columns."""
    given = {kind: reading.roles[kind] for kind in ("cv", "se") if kind in reading.roles}
    if len(given) > 1:
        raise reading.error(
            "role-conflict", "--column names both a cv and an se.", "Name only one of the two."
        )
    if given:
        ((kind, position),) = given.items()
        sources = dict.fromkeys(kinds.indices, position)
    else:
        kind, sources = "cv", _pair(reading, headers, kinds) if reading.purpose.takes_errors else {}
    for i, spread in kinds.spreads.items():
        if i not in sources.values():
            reading.left_out[headers[i]] = WHAT[spread.kind]
            wanted = spread.of is None or spread.of in (headers[k] for k in kinds.indices)
            if spread.kind in (BARE_SE, VARIANCE) and wanted and not sources:
                _ask_for_scale(reading, headers[i])
    errors, known = {}, names.by_name(headers.values())
    for index, position in sources.items():
        header = headers[position]
        value, error = read([index, position])
        spread = names.spread(header, known) or Spread(CV, None, "%" in header)
        error = np.sqrt(error) if spread.kind == VARIANCE else error
        if kind == "se":
            errors[index] = np.divide(
                error, value, out=np.full(value.size, np.nan), where=value > 0
            )
            how = "an SE in the index's units"
        else:
            errors[index] = error / 100 if spread.percent else error
            how = "a CV in percent" if spread.percent else "a CV or log-scale SE"
        root = ", by its square root" if spread.kind == VARIANCE else ""
        reading.used.append(f"{quote(header)} as {how} of {quote(headers[index])}{root}")
    return errors


def _pair(reading: Reading, headers: Mapping[int, str], kinds: ColumnKinds) -> dict[int, int]:
    """Each index's CV or log-scale SE, by name; one with no name belongs to the index before it."""
    usable = {i: s for i, s in kinds.spreads.items() if s.kind in (CV, LOG_SE)}
    lone = [i for i, spread in usable.items() if spread.of is None]
    beside = len(lone) == len(kinds.indices) and all(i - 1 in kinds.indices for i in lone)
    if lone and len(kinds.indices) > 1 and not beside:
        first, error = names.likeliest(headers[i] for i in kinds.indices), headers[lone[0]]
        advice = reading.selection.advice
        raise reading.error(
            "ambiguous-error",
            f"The column {quote(error)} could belong to any of "
            f"{listed(headers[i] for i in kinds.indices)}.",
            f"Choose one series, such as {advice('series', first)}. To use the column for all "
            f"series, add {advice('column', 'cv', error)}.",
        )
    if len(lone) == 1 and _is_of_another(reading, headers, lone[0], kinds.indices[0]):
        lone = []
    sources: dict[int, int] = {}
    for i in sorted(usable, key=lambda i: (usable[i].of is None, usable[i].kind != LOG_SE)):
        for index in kinds.indices:
            if usable[i].of == headers[index] or (i in lone and (len(lone) == 1 or index == i - 1)):
                sources.setdefault(index, i)
    return sources


def _is_of_another(reading: Reading, headers: Mapping[int, str], error: int, index: int) -> bool:
    """Whether a CV follows a measure that is not fitted, and comes before the index."""
    before = headers.get(error - 1, "")
    kind = reading.left_out.get(before)
    if kind not in ("not chosen", "a catch", *(way[0] for way in names.GIVES_WAY)):
        return False
    log, file = reading.origin.log, reading.grid.file
    said = f"The column {quote(headers[error])} follows {quote(before)}"
    if error < index:
        flag = reading.selection.advice("column", "cv", headers[error])
        log.warn(
            file,
            "error-column-doubtful",
            f"{said}, so hammer does not use it.",
            f"If it belongs to {quote(headers[index])}, add {flag}.",
        )
    elif kind == "a catch":
        log.warn(
            file,
            "error-column-doubtful",
            f"{said}, but hammer uses it for {quote(headers[index])}.",
            f"If it belongs to the catch, rename it {quote(f'{before} {headers[error]}')}.",
        )
    return error < index


def _ask_for_scale(reading: Reading, header: str) -> None:
    if reading.purpose.takes_errors:
        advice = reading.selection.advice
        reading.origin.log.warn(
            reading.grid.file,
            "error-scale-unknown",
            f"The column {quote(header)} is not used, because it could be in the units of the "
            "index or on the log scale.",
            f"If it is in the units of the index, add {advice('column', 'se', header)}. If it is "
            f"on the log scale, add {advice('column', 'cv', header)}.",
        )
