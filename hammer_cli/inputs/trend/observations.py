"""A region's zeros and standard errors, made ready for the log scale."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.errors import InputError, input_error
from hammer_cli.inputs.series.error_columns import flags_for_no_errors
from hammer_cli.inputs.series.plan import TablePurpose
from hammer_cli.inputs.series.read import Series, read_series
from hammer_cli.inputs.tables.selection import listed
from hammer_cli.inputs.text import fold
from hammer_cli.inputs.trend.settings import Settings
from hammer_cli.notices import Level, counted, warning

BLANK_SE = 0.01
LIKELY_SE = 1.5


def stand_ins(index: Series, span: tuple[int, int], settings: Settings) -> Array:
    """Return the values with each zero replaced.

    The replacement is found before any years are cut.
    """
    values, rule = index.values.copy(), settings.get("zeros", "auto")
    log = settings.origin.log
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
            used = "Those years are treated as missing."
        else:
            used = f"hammer uses {stand_in:.4g} in those years."
            used += " That value is above some of the observed values." if stand_in > least else ""
        log.warn(
            settings.region,
            "zeros-replaced",
            "The model cannot fit a zero.",
            detail=f"{name} is 0 in {years}. {used}",
            to_type="Compare the results of other rules, such as `--set zeros=missing` and `--set "
            "zeros=0.01`.",
        )
        if zeros[seen[-1]]:
            log.warn(
                settings.region,
                "ends-in-zeros",
                "A series ends in zeros, so the true decline is at least as large as the fitted "
                "decline, and may be complete.",
                "Report the fitted decline as a minimum.",
                f"This applies to {name}.",
            )
    return values


def standard_errors(index: Series, keys: Mapping[str, Any], settings: Settings) -> Array:
    """Return the standard errors on the log scale, or zeros if the region has none.

    A separate table of errors is preferred to the errors in the table of the index.
    """
    if "se" in settings.own:
        purpose, key = TablePurpose(is_errors=True), settings.key("se")
        table = read_series(settings.own["se"], key, keys, purpose, settings.origin)
        file, se = table.file, _matched(table, index)
        remedy = "remove `--se` or the key `se`"
    elif index.errors is not None:
        file, se = index.file, index.errors.copy()
        remedy = f"use `{flags_for_no_errors(keys.get('columns', {}))}`"
    else:
        return np.zeros(index.values.shape)
    settings.own["se"] = index._replace(values=se).as_document()
    seen = ~np.isnan(index.values)
    if (blank := seen & np.isnan(se)).any():
        se[blank] = BLANK_SE
        lacking = [name for name, gaps in zip(index.names, blank.T, strict=True) if gaps.any()]
        settings.origin.log.warn(
            settings.region,
            "missing-standard-errors",
            "Observations with no standard error get more weight.",
            "Fill in the missing errors.",
            f"hammer uses {BLANK_SE} for {counted(blank.sum(), 'observation')} "
            f"of {listed(lacking)}.",
            to_type=f"To fit all series without errors, {remedy}.",
        )
    if se[seen].max() > LIKELY_SE:
        notice = warning(
            settings.region,
            "standard-error-scale",
            f"A standard error is {se[seen].max():.3g}, which is very large for a CV or the log "
            "scale.",
            to_type="For errors in the units of the index, give `--column se=HEADER`. For a CV in "
            "percent, put % in the header.",
        )
        if np.median(se[seen & ~blank]) > 2 * LIKELY_SE:
            raise InputError(notice._replace(level=Level.ERROR).about(file))
        settings.origin.log.append(notice)
    return se


def _matched(table: Series, index: Series) -> Array:
    """Return the columns of a table of errors in the order of the index's series.

    Columns are matched by name, ignoring the words "se" and "cv".
    """
    if not np.array_equal(table.years, index.years):
        odd = np.setxor1d(table.years, index.years)
        raise input_error(
            table.file,
            "error-table-differs",
            f"The year {odd[0]} is in only one of this table and the table of abundance, "
            f"{index.file}.",
            "Give the two tables the same years.",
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
        raise input_error(
            table.file,
            "error-table-differs",
            "hammer cannot match the columns of this table to the series of abundance.",
            f"Name the columns {listed(index.names)}.",
        )
    return table.values[:, [theirs.index(name) for name in ours]]
