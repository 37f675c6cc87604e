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


class Sorted(NamedTuple):
    """Positions of columns, by what their headers say."""

    indices: list[int]
    spreads: dict[int, Spread]


def sort_columns(reading: Reading, headers: Mapping[int, str], chosen: Sequence[int]) -> Sorted:
    """Of some columns of numbers. No header overrules the indices that the user has `chosen`."""
    everything = names.by_name(headers.values())
    spreads = {
        i: found
        for i, header in headers.items()
        if i not in chosen
        and not reading.purpose.is_errors
        and (found := names.spread(header, everything))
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
    for i, found in list(spreads.items()):
        # Upper and Lower may be places, unless they stand beside a column named as an index.
        plain = parse_header(headers[i]).name in names.PLAIN_SIDES
        if found.kind == LIMIT and plain and not (chosen or named or len(indices) == 1):
            indices.append(i)
            del spreads[i]
    return Sorted(sorted(indices), spreads)


def errors_of(
    reading: Reading,
    headers: Mapping[int, str],
    found: Sorted,
    read: Callable[[Sequence[int]], list[Array]],
) -> dict[int, Array]:
    """The log-scale SE of each index that has one. `read` gives the numbers of some columns."""
    given = {kind: reading.roles[kind] for kind in ("cv", "se") if kind in reading.roles}
    if len(given) > 1:
        raise reading.error("--column names both a cv and an se; give one of them")
    if given:
        ((kind, position),) = given.items()
        sources = dict.fromkeys(found.indices, position)
    else:
        kind, sources = "cv", _pair(reading, headers, found) if reading.purpose.takes_errors else {}
    for i, spread in found.spreads.items():
        if i not in sources.values():
            reading.left_out[headers[i]] = WHAT[spread.kind]
            wanted = spread.of is None or spread.of in (headers[k] for k in found.indices)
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


def _pair(reading: Reading, headers: Mapping[int, str], found: Sorted) -> dict[int, int]:
    """Each index's CV or log-scale SE, by name; one with no name belongs to the index before it."""
    usable = {i: s for i, s in found.spreads.items() if s.kind in (CV, LOG_SE)}
    lone = [i for i, spread in usable.items() if spread.of is None]
    beside = len(lone) == len(found.indices) and all(i - 1 in found.indices for i in lone)
    if lone and len(found.indices) > 1 and not beside:
        first, error = names.likeliest(headers[i] for i in found.indices), headers[lone[0]]
        advice = reading.selection.advice
        raise reading.error(
            f"the column {quote(error)} could belong to any of "
            f"{listed(headers[i] for i in found.indices)}. Fit one, as with "
            f"{advice('series', first)}, or use it for all with {advice('column', 'cv', error)}"
        )
    if len(lone) == 1 and _is_of_another(reading, headers, lone[0], found.indices[0]):
        lone = []
    sources: dict[int, int] = {}
    for i in sorted(usable, key=lambda i: (usable[i].of is None, usable[i].kind != LOG_SE)):
        for index in found.indices:
            if usable[i].of == headers[index] or (i in lone and (len(lone) == 1 or index == i - 1)):
                sources.setdefault(index, i)
    return sources


def _is_of_another(reading: Reading, headers: Mapping[int, str], error: int, index: int) -> bool:
    """Whether a CV follows a measure that is not fitted, and comes before the index."""
    before = headers.get(error - 1, "")
    kind = reading.left_out.get(before)
    if kind not in ("not chosen", "a catch", *(way[0] for way in names.GIVES_WAY)):
        return False
    said = f"the column {quote(headers[error])} follows {quote(before)}"
    if error < index:
        flag = reading.selection.advice("column", "cv", headers[error])
        reading.warn(f"{said}, so is not used. If it is of {quote(headers[index])}, give {flag}")
    elif kind == "a catch":
        reading.warn(
            f"{said}, but is used for {quote(headers[index])}. If it is the catch's, name it "
            f"{quote(f'{before} {headers[error]}')}"
        )
    return error < index


def _ask_for_scale(reading: Reading, header: str) -> None:
    if reading.purpose.takes_errors:
        advice = reading.selection.advice
        reading.warn(
            f"the column {quote(header)} could be on the index's scale or the log scale, so is not "
            f"used. Give {advice('column', 'se', header)} if it is in the index's units, or "
            f"{advice('column', 'cv', header)} if it is on the log scale"
        )
