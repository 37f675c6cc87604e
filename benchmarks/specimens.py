"""Animals simulated from a known life history. Run it to rewrite the table that `init` writes."""

from __future__ import annotations

import math
from pathlib import Path
from statistics import NormalDist
from typing import Any, NamedTuple

import numpy as np

from benchmarks.simulated import write_csv


class Population(NamedTuple):
    linf: float
    k: float
    l0: float
    a50: float
    a95: float
    lifespan: float
    sampled: tuple[float, float]
    """The range of ages that the gear takes."""
    decline: float
    """How fast the numbers sampled fall with age, per year."""
    cv: float
    """The CV of length at linf."""
    scatter: float
    """The power of the mean length to which the SD of length is proportional."""
    litter: float = 8.0


EXAMPLE = Population(210, 0.12, 52, 9, 12, 28, (0, 28), 0.07, 0.05, 1, 10)


def animals(rng: np.random.Generator, truth: Population, n: int) -> dict[str, np.ndarray]:
    """Simulate females. Among the females of one age, the larger tend to mature first."""
    first, last = truth.sampled
    age = (
        first - np.log1p(rng.random(n) * np.expm1(-truth.decline * (last - first))) / truth.decline
    )
    mean = truth.linf + (truth.l0 - truth.linf) * np.exp(-truth.k * age)
    size, own = rng.normal(size=(2, n))
    length = mean + truth.cv * truth.linf * (mean / truth.linf) ** truth.scatter * size
    share = 1 / (1 + np.exp(-math.log(19) * (age - truth.a50) / (truth.a95 - truth.a50)))
    rank = np.array([NormalDist().cdf(z) for z in 0.6 * size + 0.8 * own])
    mature = rank > 1 - share
    weight = 8e-6 * np.maximum(length, 1) ** 3.05 * rng.lognormal(-0.005, 0.1, n)
    pups = 1 + rng.poisson(truth.litter - 1, n)
    litter = np.where(mature & (rng.random(n) < 0.5), pups, np.nan)
    return {"age": age, "length": np.maximum(length, 1), "mature": mature.astype(int)} | {
        "weight": weight,
        "litter": litter,
    }


def as_table(rng: np.random.Generator, n: int) -> dict[str, list[Any]]:
    """Return the example's animals as people record them: rounded, with gaps and some males."""
    males = n // 4
    both = (animals(rng, EXAMPLE, n - males), animals(rng, EXAMPLE._replace(linf=190), males))
    both[1]["litter"][:] = np.nan
    order = rng.permutation(n)

    def column(name: str, decimals: int, recorded: float) -> list[str | None]:
        values = np.concatenate([sex[name] for sex in both])[order]
        kept = (rng.random(n) < recorded) & ~np.isnan(values)
        return [f"{v:.{decimals}f}" if keep else None for v, keep in zip(values, kept, strict=True)]

    return {
        "species": ["simulated shark"] * n,
        "sex": ["f" if i < n - males else "m" for i in order],
        "age": column("age", 1, 0.9),
        "total_length_cm": column("length", 1, 1),
        "weight_kg": column("weight", 2, 0.6),
        "mature": column("mature", 0, 0.9),
        "litter": column("litter", 0, 1),
    }


if __name__ == "__main__":
    templates = Path(__file__).parent.parent / "hammer_cli" / "templates"
    write_csv(as_table(np.random.default_rng(1), 300), templates / "specimens.csv")
