"""The rows of estimates that are drawn together, with their errors and correlations."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from hammer_cli.analyses.input_entries import Entry
from hammer_cli.analyses.input_labels import SYMBOLS
from hammer_cli.analyses.input_rounding import (
    decimals_of_correlations,
    decimals_of_errors,
    rounded,
    was_estimated,
)
from hammer_cli.analyses.input_rows import Row
from hammer_cli.core.distributions import Distribution, Normal
from hammer_cli.core.joint import Joint
from hammer_cli.inputs.stock.parts import BESIDES_ESTIMATES
from hammer_cli.origin import Origin


def joint_rows(section: Entry, joint: Joint, origin: Origin) -> Iterator[Row]:
    """Yield each estimate of a section, and the correlation of each pair that can have one."""
    names = [name for name in section.value if name not in BESIDES_ESTIMATES]
    values = list(joint.values.values())
    factor = np.eye(len(names)) if joint.factor is None else np.array(joint.factor)
    correlation = factor @ factor.T
    errors = np.array([value.sd if type(value) is Normal else 0 for value in values])
    has_matrix = "covariance" in section.value
    digits = decimals_of_errors(errors, correlation)
    for name, value, decimals in zip(names, values, digits, strict=True):
        entry = section.child(name)
        if was_estimated(origin, entry.key):
            yield Row(entry.key, fitted_text(entry, value, decimals))
        elif has_matrix:
            error = rounded(value.sd, decimals + 1)
            yield Row(entry.key, f"{entry.number(value.value)} (SE {error})")
        else:
            yield Row(entry.key, entry.text())

    given, decimals = section.child("correlation"), decimals_of_correlations(correlation)
    for i, j in combinations(range(len(names)), 2):
        if not (values[i].varies and values[j].varies):
            continue
        pair = given.child(f"{names[i]}_{names[j]}") if isinstance(given.value, dict) else given
        text = rounded(correlation[i, j], decimals) if correlation[i, j] else "0"
        if pair.value is None:
            text += "" if has_matrix else " (assumed)"
        elif not was_estimated(origin, pair.key) or len(pair.text()) < len(text):
            text = pair.text()
        symbols = " and ".join(SYMBOLS.get(names[each], "") for each in (i, j))
        yield Row(given.key, text, symbols if section.key == "growth" else "")


def fitted_text(entry: Entry, value: Distribution, decimals: int) -> str:
    """Round a fitted estimate. The weight equation has no errors, and gets four digits."""
    if type(value) is Normal:
        return f"{rounded(value.value, decimals)} (SE {rounded(value.sd, decimals)})"
    if entry.key.startswith("weight.") and not value.varies:
        return f"{value.value:.4g}"
    return entry.text()
