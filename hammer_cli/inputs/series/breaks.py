"""Whether one series may really be several, end to end, or several may be one."""

from __future__ import annotations

import unicodedata
from collections.abc import Collection, Sequence

from hammer_cli.inputs.series import names
from hammer_cli.inputs.series.reading import Reading
from hammer_cli.inputs.tables.cells import is_missing
from hammer_cli.inputs.tables.headers import words_of
from hammer_cli.inputs.tables.selection import cell_key, listed
from hammer_cli.inputs.text import quote


def check_unbroken(
    reading: Reading, labels: Sequence[str], indices: Sequence[int], taken: Collection[int]
) -> None:
    """Refuse a gear, place or identifier that changes within a series. Warn of any other label."""
    header, selection = reading.grid.header, reading.selection
    free = [i for i in range(len(header)) if i not in taken and i not in indices]
    changing = [i for i in free if _is_label(reading, i) and _changes(reading, labels, indices, i)]
    if not changing or reading.purpose.is_errors:
        return
    i = min(changing, key=lambda i: not names.is_group(header[i]))
    said = (
        f"The column {quote(header[i])} changes within a series ({listed(reading.distinct(i))}), "
        "so the rows may belong to several series."
    )
    split = selection.advice("column", "series", header[i])
    if (
        selection.series
        or {"series", "value"} & set(reading.roles)
        or not names.is_group(header[i])
    ):
        reading.origin.log.warn(
            reading.grid.file,
            "series-may-be-several",
            said,
            f"If they are several series, add {split}.",
        )
        return
    varying = [k for k in indices if len(reading.distinct(k)) > 1] or indices
    keep = (
        selection.advice("column", "value", header[varying[0]])
        if len(varying) == 1
        else " ".join(selection.advice("series", header[k]) for k in varying)
    )
    raise reading.error(
        "series-may-be-several",
        said,
        f"To fit each as a series, add {split}. If they are one series, add {keep}.",
    )


def check_spelling(reading: Reading, labels: Sequence[str]) -> None:
    """Warn of series whose names differ only in punctuation or in how a letter is encoded."""
    first: dict[str, str] = {}
    for label in dict.fromkeys(labels):
        key = "".join(words_of(unicodedata.normalize("NFKC", label)))
        if first.setdefault(key, label) != label:
            reading.origin.log.warn(
                reading.grid.file,
                "similar-series-names",
                f"hammer reads {quote(first[key])} and {quote(label)} as two series.",
                "If they are one series, spell the name the same way on every row.",
            )
            return


def _is_label(reading: Reading, position: int) -> bool:
    header = reading.grid.header[position]
    coded = names.is_group(header) or names.meaning(header, False) == "a time of year"
    return reading.is_text(position) or (coded and reading.repeats_whole_numbers(position))


def _changes(reading: Reading, labels: Sequence[str], indices: Sequence[int], i: int) -> bool:
    """Whether it cuts a series into parts, of two rows or more on average."""
    columns = reading.grid.columns
    if len(reading.distinct(i)) < 2:
        return False
    for index in indices:
        parts = {
            (label, cell_key(cell))
            for label, cell, value in set(zip(labels, columns[i], columns[index], strict=True))
            if not is_missing(value) and not is_missing(cell)
        }
        if len({label for label, _ in parts}) < len(parts) <= len(labels) / 2:
            return True
    return False
