"""What growth depends on: elasticities, the stable population, and the sources of variance."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

import numpy as np

from hammer_cli.age.life_table import LifeTable, survivorship
from hammer_cli.age.solvers.euler_lotka import parent_shares
from hammer_cli.age.stock import Stock, Values, ceil_age
from hammer_cli.core.arrays import Array, quantiles

GROUPS = {
    "growth": ("growth", "weight"),
    "maturity": ("maturity", "maternity", "gestation"),
    "litter": ("litter", "litter_relation", "cycle"),
    "lifespan": ("lifespan",),
    "mortality": ("own_m",),
}


def elasticities(table: LifeTable, r: Array, alpha: Array) -> dict[str, Array]:
    """Return lambda's elasticities to fertility and to juvenile and adult survival. They sum to 1.

    Survival at age x acts on all births after x. Juveniles are ages 1 to the last before first
    breeding. Survival at age 0 acts on every birth once, as fertility does, and is counted in it.
    The years in the egg count as juvenile years.
    """
    table, alpha = table.from_laying(), alpha + table.delay
    shares, age = parent_shares(table.maternity, r), table.age
    if table.plus_group:
        beyond = table.years_beyond(r)
        shares[-1] *= 1 + beyond
        age = np.vstack([np.repeat(age[:-1], r.size, axis=1), age[-1] + beyond])
    years = np.maximum(age - 1, 0)
    young = np.minimum(years, np.maximum(ceil_age(alpha) - 1, 0))
    mean_age = (age * shares).sum(axis=0)
    return {
        "fertility": 1 / mean_age,
        "juvenile_survival": (young * shares).sum(axis=0) / mean_age,
        "adult_survival": ((years - young) * shares).sum(axis=0) / mean_age,
    }


def stable_population(table: LifeTable, r: Array) -> tuple[Array, Array]:
    """Return each age's proportion just after the births, and its reproductive value (newborn 1).

    That value is of births yet to come, as in the Leslie matrix with a post-breeding census. Eggs
    are not among the ages, and an egg is worth less than a newborn by the growth until it hatches.
    """
    births = table.fecundity * np.exp(-r * table.delay) if table.delay else table.fecundity
    weights = parent_shares(survivorship(table.survival), r)
    value = np.zeros_like(weights)
    if table.plus_group:
        weights[-1] *= 1 + table.years_beyond(r)
        value[-1] = births[-1] * table.years_beyond(r)
    for x in range(len(value) - 2, -1, -1):
        value[x] = table.survival[x] * np.exp(-r) * (births[x + 1] + value[x + 1])
    return weights / weights.sum(axis=0), value


def input_groups(stock: Stock) -> dict[str, list[str]]:
    """Return the names of the drawn values in each group.

    The choice of estimator is in `mortality`.
    """
    groups = {
        group: [
            name for part in parts if part in stock.parts for name in stock.parts[part].estimates()
        ]
        for group, parts in GROUPS.items()
    }
    groups["mortality"].append("estimator")
    if "m_error" in stock.parts:
        groups["mortality_error"] = list(stock.parts["m_error"].values)
    if stock.lays_eggs:
        groups["hatching"] = ["hatching"]
    return groups


def pick_and_freeze(
    model: Callable[[Values], dict[str, Array]],
    first: Values,
    groups: Mapping[str, Iterable[str]],
    known: dict[str, Array] | None = None,
) -> dict[str, Array]:
    """Return a model's results for two independent samples, and with each group swapped.

    Draws are independent, so each one's neighbour serves as the second sample. Keys are
    `sample/result`, where the sample is "first", "second" or a group. `known` gives the
    results of the first sample, if the caller has them.
    """
    samples = {"first": known or model(first)}
    samples["second"] = {name: np.roll(values, 1) for name, values in samples["first"].items()}
    for group, names in groups.items():
        samples[group] = model({**first, **{name: np.roll(first[name], 1) for name in names}})
    return {f"{k}/{name}": values for k in samples for name, values in samples[k].items()}


class VarianceShare(NamedTuple):
    first_order: float
    total: float
    first_order_se: float
    total_se: float


def sobol(first: Array, second: Array, swapped: Array, clip: bool = True) -> VarianceShare:
    """Return a group's first-order and total shares of the variance.

    The estimators are those of Saltelli et al. (2010) and Jansen (1999). With `clip`, values are
    first clipped to their 95% limits, or a few extreme draws would set the shares.
    """
    low, high = quantiles(np.append(first, second), (0.025, 0.975)) if clip else (-np.inf, np.inf)
    defined = ~np.isnan(first + second + swapped)
    a, b, mixed = (np.clip(values[defined], low, high) for values in (first, second, swapped))
    both = np.append(a, b)
    if a.size < 2 or np.ptp(both) <= 1e-12:
        return VarianceShare(*[np.nan] * 4)
    terms = np.array([(b - both.mean()) * (mixed - a), (mixed - a) ** 2 / 2]) / both.var()
    return VarianceShare(*terms.mean(axis=1), *(terms.std(axis=1) / np.sqrt(a.size)))
