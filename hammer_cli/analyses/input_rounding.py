"""The digits of the inputs that nobody typed: fitted estimates, correlations and lifespans."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from hammer_cli.age.stock import floor_age
from hammer_cli.core.arrays import Array
from hammer_cli.inputs.stock import fitted
from hammer_cli.origin import Origin

FITTED_KEYS = ("growth", "weight", "maturity", "fecundity.litter", "fecundity.at_length")
"""What `hammer fit` can estimate. The rest of `fecundity` is always typed."""
EARLIER_SOURCE = re.compile(r", [\d,]+ of [\d,]+ rows\b")
"""Before release 1.3.0, only its source tells that `hammer fit` wrote a file."""
MOST_DECIMALS = 15


def was_estimated(origin: Origin, key: str) -> bool:
    """Return whether `hammer fit` estimated a key, and no --set has changed the key since."""
    document, section = origin.document, key.partition(".")[0]
    is_changed = any(
        f"{key}.".startswith(f"{changed}.") or changed.startswith(f"{key}.")
        for changed in origin.overridden()
    )
    if is_changed or not key.startswith(FITTED_KEYS):
        return False
    if "fitted" in document:
        return fitted.is_fitted(document, key)
    return _is_from_earlier_fit(document, section)


def _is_from_earlier_fit(document: Mapping[str, Any], section: str) -> bool:
    """Recognise the source that `hammer fit` wrote, and its six digits in every number."""
    if not EARLIER_SOURCE.search(document.get("source", "")):
        return False
    return any(float(f"{x:.5g}") != x == float(f"{x:.6g}") for x in _numbers(document[section]))


def _numbers(value: object) -> list[float]:
    if isinstance(value, dict):
        return [number for item in value.values() for number in _numbers(item)]
    return [value] if isinstance(value, float) else []


def decimals_of_errors(errors: Array, correlation: Array) -> list[int]:
    """Return the decimals that give two digits of each error. An error of 0 gets all decimals.

    Estimates that are almost perfectly correlated get more, because rounding must not move an
    estimate far compared with its error when the other estimates are known.
    """
    inflation = np.diag(np.linalg.inv(correlation + 1e-12 * np.eye(len(errors))))
    return [
        max(1 - math.floor(math.log10(float(f"{error:.2g}"))), math.ceil(-math.log10(known / 2)))
        if error
        else MOST_DECIMALS
        for error, known in zip(errors, errors / np.sqrt(inflation), strict=True)
    ]


def decimals_of_correlations(correlation: Array) -> int:
    """Return three decimals, or more if three would change the narrowest spread."""
    least = np.linalg.eigvalsh(correlation)[0]
    for decimals in range(3, MOST_DECIMALS):
        if abs(np.linalg.eigvalsh(correlation.round(decimals))[0] - least) <= 0.1 * least + 1e-12:
            return decimals
    return MOST_DECIMALS


def rounded(value: float, decimals: int) -> str:
    return f"{round(value, decimals):z.{max(decimals, 0)}f}"


def years(age: float) -> str:
    """Return an age with one decimal, or with more if one would give another last age."""
    decimals = 1
    while floor_age(round(age, decimals)) != floor_age(age):
        decimals += 1
    return rounded(age, decimals).removesuffix(".0")
