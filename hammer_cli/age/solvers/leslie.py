"""The Leslie matrix (Caswell 2001): birth pulse, post-breeding census.

Its dominant eigenvalue comes from the matrix itself, so that it checks the Euler-Lotka solver.
"""

import numpy as np

from hammer_cli.age.life_table import LifeTable
from hammer_cli.age.solvers.base import Method
from hammer_cli.age.solvers.euler_lotka import largest_term_rate
from hammer_cli.core.arrays import Array
from hammer_cli.core.matrices import dominant_eigenvalue

STACK_ENTRIES = 1_000_000


def leslie_matrices(survival: Array, fecundity: Array, plus_group: bool = False) -> Array:
    """Build each draw's Leslie matrix: P_x below the diagonal, P_x m_(x+1) in the first row."""
    ages, draws = survival.shape
    matrix = np.zeros((draws, ages, ages))
    matrix[:, 0, :-1] = (survival[:-1] * fecundity[1:]).T
    matrix[:, np.arange(1, ages), np.arange(ages - 1)] = survival[:-1].T
    if plus_group:
        matrix[:, 0, -1] = survival[-1] * fecundity[-1]
        matrix[:, -1, -1] = np.where(fecundity[-1] > 0, survival[-1], 0)  # or it is no growth rate
    return matrix


def solve(table: LifeTable) -> Array:
    table = table.from_laying()
    r = np.full(table.last_age.size, np.nan)
    breeding = np.flatnonzero(table.maternity.any(axis=0))
    stack = max(1, STACK_ENTRIES // len(table.age) ** 2)
    for start in range(0, breeding.size, stack):
        rows = breeding[start : start + stack]
        matrix = leslie_matrices(
            table.survival[:, rows], table.fecundity[:, rows], table.plus_group
        )
        _balance(matrix, largest_term_rate(table.maternity[:, rows])[:, None])
        r[rows] = np.log(dominant_eigenvalue(matrix))
    return r


def _balance(matrix: Array, log_scale: Array) -> None:
    """Rescale the age classes, which changes no eigenvalue, so that no entry exceeds the scale.

    LAPACK's own balancing is not enough where fertilities span hundreds of orders of magnitude.
    """
    below = np.arange(1, matrix.shape[1])
    survival = matrix[:, below, below - 1]
    with np.errstate(divide="ignore"):
        log_unit = np.cumsum(np.log(survival) - log_scale, axis=1)
        matrix[:, 0, 1:] = np.exp(np.log(matrix[:, 0, 1:]) + log_unit)
    matrix[:, below, below - 1] = np.where(survival > 0, np.exp(log_scale), 0)


METHOD = Method(
    "Leslie matrix", "Caswell 2001", lambda rates: solve(rates.table), allows_delay=True
)
