"""Animals, and a given length at birth, that disagree with the rest of the table."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.inputs.text import first_few
from hammer_cli.specimens.estimates import Fitted
from hammer_cli.specimens.growth import OUTLYING, AgedSample, fit_curve, outliers

MOST_ROWS_NAMED = 8
FAR = 4
"""A factor from the median. Unlike an SD, a median is not moved by the slip that it is to find."""
L0_ERRORS, L0_SHARE = 3, 0.1
"""A fixed L0 is doubted where it is both this many SEs and this share from the estimate."""
KEPT = "None is dropped; check for a slip"


def in_growth(sample: AgedSample, rows: Array, model: str, fit: Fitted) -> Iterator[str]:
    if (far := rows[outliers(sample, model, fit)]).size:
        yield (
            f"(outliers): the length is over {OUTLYING} sigma from the curve in {_named(far)}. "
            f"{KEPT}"
        )
    # With no young animals, it is the estimate that is to be doubted.
    if sample.l0 is None or sample.age.min() > 2:
        return
    free = fit_curve(replace(sample, l0=None), model)
    if isinstance(free, Fitted):
        l0, se = free["l0"], free.errors[-1]
        if abs(sample.l0 - l0) > max(L0_ERRORS * se, L0_SHARE * l0):
            yield (
                f"(l0): --l0 is {sample.l0:g} cm, but the animals give {l0:.1f}, with an SE of "
                f"{se:.2g}. A wrong l0 biases k; check its unit and its kind of length"
            )


def in_weight(columns: Mapping[str, Array]) -> Iterator[str]:
    condition = columns["weight"] / columns["length"] ** 3
    ratio = condition / np.nanmedian(condition)
    if (far := columns["row"][(ratio > FAR) | (ratio < 1 / FAR)]).size:
        yield (
            f"(outliers): the weight is over {FAR} times, or under 1/{FAR} of, what is usual for "
            f"the length in {_named(far)}. {KEPT}"
        )


def in_litters(columns: Mapping[str, Array]) -> Iterator[str]:
    litter, rows = columns["litter"], columns["row"]
    median = np.nanmedian(litter)
    if (far := rows[litter > FAR * median]).size:
        yield f"(outliers): it is over {FAR} times the median, {median:g}, in {_named(far)}. {KEPT}"
    if "mature" in columns and (young := rows[(litter > 0) & (columns["mature"] == 0)]).size:
        yield f"(immature): an immature animal has a litter in {_named(young)}. {KEPT}"
    if np.nanmin(litter) == np.nanmax(litter):
        yield (
            f"(constant): every litter is {median:g}, so it has no uncertainty. Check that the "
            "column counts pups"
        )


def _named(rows: Array) -> str:
    named = first_few(rows.astype(int).tolist(), MOST_ROWS_NAMED)
    return f"{'rows' if rows.size > 1 else 'row'} {named}"
