"""Eigen-analysis of projection matrices (Caswell 2001).

Columns are "from", rows are "to".

Each function takes one matrix or a stack of them.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from hammer_cli.core.arrays import Array


class Eigensystem(NamedTuple):
    growth: Array
    """Lambda, the dominant eigenvalue."""
    stable: Array
    """The stable stage distribution, which sums to 1."""
    elasticity: Array
    """The elasticities of lambda to the entries of the matrix, which sum to 1."""


def dominant_eigenvalue(matrix: Array) -> Array:
    """Return the largest real part of any eigenvalue.

    The modulus would not do, because a periodic life cycle has several of equal modulus.
    """
    return np.linalg.eigvals(matrix).real.max(axis=-1)


def eigensystem(matrix: Array) -> Eigensystem:
    growth, right = _dominant(matrix)
    _, left = _dominant(np.swapaxes(matrix, -1, -2))
    flow = matrix * left[..., :, None] * right[..., None, :]
    return Eigensystem(growth, right, flow / flow.sum(axis=(-1, -2), keepdims=True))


def _dominant(matrix: Array) -> tuple[Array, Array]:
    values, vectors = np.linalg.eig(matrix)
    first = values.real.argmax(axis=-1)
    vector = np.abs(np.take_along_axis(vectors, first[..., None, None], axis=-1)[..., 0])
    return values.real.max(axis=-1), vector / vector.sum(axis=-1, keepdims=True)
