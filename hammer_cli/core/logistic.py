"""The logistic curve as fisheries state it: by the points at which it reaches 50% and 95%."""

from __future__ import annotations

import math

import numpy as np

from hammer_cli.core.arrays import Array

LOGIT_95 = math.log(19)


def logistic(middle: Array | float, end: Array | float, x: Array) -> Array:
    with np.errstate(over="ignore"):
        return 1 / (1 + np.exp(LOGIT_95 * (middle - x) / (end - middle)))
