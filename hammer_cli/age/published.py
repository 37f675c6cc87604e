"""What `--as-published` changes: the conventions behind Table 8 of Cortés (2022).

The author's script is not public. These are those of an earlier relative of it, which H. Bowlby's
2020 porbeagle model embeds and credits to him. He has not confirmed them.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from hammer_cli.age.fecundity import daughters, litter_at_age
from hammer_cli.age.growth import curve_of
from hammer_cli.age.life_table import LifeTable, survival_at_age, table_from
from hammer_cli.age.maturity import breeding, gestation_years, ogive
from hammer_cli.age.quantities import derive, inflection, measure
from hammer_cli.age.sampling import LEAST_TRIAL, Streams
from hammer_cli.age.solvers.euler_lotka import discounted
from hammer_cli.age.solvers.leslie import STACK_ENTRIES, leslie_matrices
from hammer_cli.age.stock import Stock, Values, age_column, take
from hammer_cli.core.arrays import Array, stream
from hammer_cli.core.matrices import dominant_eigenvalue
from hammer_cli.core.roots import rising_root
from hammer_cli.limits import MAX_LIFESPAN
from hammer_cli.notices import warning

NOTICE = warning(
    "--as-published",
    "as-published-stock",
    "This run repeats the apparent errors behind Table 8 of Cortés (2022).",
    "Use these numbers only to check the paper.",
    to_type="For an assessment, remove --as-published.",
)
ROOTS = (-1.0, 3.0)
"""The range in which the script looks for r. A draw with no root there is left out."""


def as_in_paper(stock: Stock) -> Stock:
    return replace(stock.unconditioned(), alpha_is_r0=False)


def draw_block(stock: Stock, seed: int, block: int, size: int) -> dict[str, Array]:
    """Draw a block as the script does, with no draw replaced.

    Each draw has its own tmax and a whole lifespan.
    """
    if stock.lays_eggs:
        raise stock.origin.error(
            "fecundity",
            "as-published-eggs",
            "This stock lays eggs, but the calculations of Cortés (2022) describe only live birth.",
            "Remove --as-published.",
        )
    count = max(size, LEAST_TRIAL)
    values = Streams(stock, seed, block).unchecked_draws(count)
    tmax = values.get("tmax", np.full(count, stock.tmax))
    if stock.tmax_from_curve:
        with np.errstate(all="ignore"):
            tmax = curve_of(stock.growth_model, values).age_at_share(0.99)
    observed = values.get("observed_lifespan", stock.observed_lifespan or tmax)
    lifespan = np.round(observed + (tmax - observed) * stream(seed, block, 101).random(count))
    lifespan = np.where((lifespan > 0) & (lifespan <= MAX_LIFESPAN), lifespan, 0)  # 0 has no root
    return take(values | {"lifespan": lifespan, "tmax": tmax}, slice(size))


def demography(stock: Stock, values: Values, solver: str) -> dict[str, Array]:
    """Return the script's quantities, with NaN in all of them for a draw that has no root."""
    with np.errstate(all="ignore"):
        table = _life_table(stock, values)
        r = _growth_rate(table, solver)
        # Each age's own M has acted since birth, and the sums stop one age short.
        births = np.power(table.survival, table.age) * table.fecundity
        if not table.plus_group:
            births *= table.age < table.last_age
        quantities = measure(table._replace(maternity=births), r)
    return {name: np.where(np.isnan(r), np.nan, column) for name, column in quantities.items()}


def for_estimates(stock: Stock, measured: dict[str, Array]) -> dict[str, Array]:
    generation_time = derive(stock, measured, "generation_time_r0")
    return measured | {"inflection": inflection(measured["rmax"], generation_time)}


def _life_table(stock: Stock, values: Values) -> LifeTable:
    last_age = values["lifespan"]
    age = age_column(max(int(last_age.max()), 1))
    litter = litter_at_age(stock, values, age, least=-np.inf)
    fecundity = np.round(
        ogive(stock, values, age - gestation_years(stock, values), breeding(stock)), 2
    )
    fecundity *= daughters(litter, stock.female_fraction, values["cycle_years"])
    # The script takes the position of the first age that is over half mature, counted from 1.
    mature = (np.round(ogive(stock, values, age), 2) > 0.5) & (age <= last_age)
    survival = survival_at_age(
        stock, {**values, "jensen-maturity a50": 1.0 + mature.argmax(axis=0)}, age
    )
    return table_from(stock, age, last_age, survival, fecundity)


def _growth_rate(table: LifeTable, solver: str) -> Array:
    """Find r by bracketing, because negative births would mislead Newton's method."""
    births = table.maternity.copy()
    births[0] = 0

    def shortfall(r: Array, columns: Array) -> Array:
        total = discounted(births.take(columns, axis=1), r)[0]
        if table.plus_group:
            beyond = table._replace(survival=table.survival[-1:, columns]).years_beyond(r)
            total += births[-1, columns] * np.exp(-r * table.age[-1]) * beyond
        return -np.arcsinh(np.nan_to_num(total) - 1)

    everything = np.arange(births.shape[1])
    low, high = (shortfall(np.full(everything.size, end), everything) for end in ROOTS)
    rows = np.flatnonzero((low < 0) & (high > 0) & np.isfinite(births).all(axis=0))
    r = np.full(everything.size, np.nan)
    if solver == "eig":
        stack = max(1, STACK_ENTRIES // len(births) ** 2)
        for some in np.split(rows, range(stack, rows.size, stack)):
            matrices = leslie_matrices(
                table.survival[:, some], table.fecundity[:, some], table.plus_group
            )
            r[some] = np.log(dominant_eigenvalue(matrices))
    else:
        start, end = np.full(rows.size, 0.0), np.full(rows.size, 0.25)
        r[rows] = rising_root(lambda x, some: shortfall(x, rows[some]), start, end)
    return r
