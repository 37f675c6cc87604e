"""A region's observations made ready for the log scale: its zeros, and its standard errors."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.errors import InputError
from hammer_cli.inputs.series.read import Series, read_series
from hammer_cli.inputs.series.reading import Purpose
from hammer_cli.inputs.tables.selection import listed
from hammer_cli.inputs.text import fold
from hammer_cli.inputs.trend.settings import Settings

BLANK_SE = 0.01
LIKELY_SE = 1.5


def stand_ins(index: Series, span: tuple[int, int], settings: Settings) -> Array:
    """The values, with what stands in for each zero. It is found before any years are cut."""
    values, rule = index.values.copy(), settings.get("zeros", "auto")
    inside = (index.years >= span[0]) & (index.years <= span[1])
    for name, column in zip(index.names, values.T, strict=True):
        zeros, seen = column == 0, np.flatnonzero(~np.isnan(column) & inside)
        if not zeros.any():
            continue
        least, tenth = column[column > 0].min(), 0.1 * np.nanmean(column)
        # JARA's tenth of the mean can exceed the last real counts, and turn a collapse into a rise.
        stand_in = {"auto": min(tenth, least / 2), "jara": tenth, "missing": np.nan}.get(rule, rule)
        column[zeros] = stand_in
        if not (zeros & inside).any():
            continue
        years = ", ".join(map(str, index.years[zeros & inside]))
        if rule == "missing":
            used = "those years are treated as not observed"
        else:
            used = f"a zero has no logarithm, so {stand_in:.4g} is fitted in its place"
            used += ", which is above some real values" if stand_in > least else ""
        settings.warn(f"{name} is 0 in {years}; {used}. --set zeros= chooses another rule")
        if zeros[seen[-1]]:
            settings.warn(
                f"{name} ends in zeros, so its true decline is at least as large as the one "
                "fitted, and may be complete"
            )
    return values


def standard_errors(index: Series, keys: Mapping[str, Any], settings: Settings) -> Array:
    """On the log scale: from the index's own table, or from a table of their own; else zeros."""
    if "se" in settings.own:
        purpose, key = Purpose(is_errors=True), settings.key("se")
        table = read_series(settings.own["se"], key, keys, purpose, settings.origin)
        file, se = table.file, _matched(table, index)
    elif index.errors is not None:
        file, se = index.file, index.errors.copy()
    else:
        return np.zeros(index.values.shape)
    settings.own["se"] = index._replace(values=se).as_document()
    seen = ~np.isnan(index.values)
    if (blank := seen & np.isnan(se)).any():
        se[blank] = BLANK_SE
        settings.warn(
            f"{blank.sum()} observations have no SE, and take {BLANK_SE} as in JARA. That weighs "
            "them heavily, so give their SEs if you can"
        )
    if se[seen].max() > LIKELY_SE:
        message = (
            f"an SE is {se[seen].max():.3g}; SEs must be on the log scale, or CVs as fractions. "
            "Give a column in the index's units with --column se=HEADER, and put % in the header "
            "of a CV in percent"
        )
        if np.median(se[seen & ~blank]) > 2 * LIKELY_SE:
            raise InputError(f"{file}: {message}")
        settings.warn(message)
    return se


def _matched(table: Series, index: Series) -> Array:
    """The SE table's columns in the order of the index's: by name, apart from an "se" or "cv"."""
    if not np.array_equal(table.years, index.years):
        odd = np.setxor1d(table.years, index.years)
        raise InputError(
            f"{table.file}: an SE table must have the shape of its index, {index.file}; "
            f"{odd[0]} is in only one"
        )
    if len(table.names) == len(index.names) == 1 or table.names == index.names:
        return table.values.copy()
    ours, theirs = (
        ["_".join(w for w in fold(name).split("_") if w not in ("se", "cv")) for name in t.names]
        for t in (index, table)
    )
    if set(index.names) <= set(table.names):
        ours, theirs = index.names, table.names
    if len(set(ours)) < len(ours) or any(theirs.count(name) != 1 for name in ours):
        raise InputError(
            f"{table.file}: its series must have the index's names: {listed(index.names)}"
        )
    return table.values[:, [theirs.index(name) for name in ours]]
