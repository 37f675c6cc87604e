"""Many short chains run side by side, and how well they have mixed."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple, Protocol

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.core.work import report_progress
from hammer_cli.trend.variances import CHAINS, Proposals, Variances

WARM_UP = 40


class Sampler(Protocol):
    variances: Variances
    phi: Array

    def step(self, joint: Proposals | None, process: Proposals | None, number: int) -> None:
        """Make one iteration, with proposals for all free variances and for the process alone."""


def kept_iterations(n: int) -> int:
    return max(-(-n // CHAINS), 4)


def iterate(sampler: Sampler, kept: int, spacing: int, label: str) -> Iterator[int]:
    """Warm up, then stop `kept` times, `spacing` iterations apart.

    The proposals change only in the warm-up.
    """
    free, length = sampler.variances.free, kept * spacing
    warm_up = max(WARM_UP * (1 if len(free) <= 2 else 2), length // 3)
    history: list[Array] = []
    joint = process = None
    for number in range(warm_up + length):
        if number <= warm_up and len(free):
            history = [*history[-59:], sampler.phi.copy()]
            if number % 4 == 0 or number == warm_up:
                joint = Proposals(free, history)
                process = Proposals(free[:1], history) if free[0] == 0 else None
        with np.errstate(all="ignore"):
            sampler.step(joint, process, number)
        report_progress(label, number / (warm_up + length))
        if number >= warm_up and (number - warm_up + 1) % spacing == 0:
            yield (number - warm_up) // spacing


class Mixing(NamedTuple):
    ess: float
    rhat: float
    drift: float
    """The distance between the two halves of the chains, in standard errors."""


def mixing(draws: Array) -> Mixing:
    """Measure how well the chains have mixed.

    The chains are independent, so the spread of their means measures the error directly.
    """
    chains = draws.reshape(-1, CHAINS)
    total = chains.var()
    if not total > 1e-24:
        return Mixing(draws.size, 1.0, 0.0)
    half = len(chains) // 2
    shifts = chains[-half:].mean(axis=0) - chains[:half].mean(axis=0)
    with np.errstate(divide="ignore", invalid="ignore"):
        return Mixing(
            float(min(CHAINS * total / chains.mean(axis=0).var(ddof=1), draws.size)),
            float(np.sqrt(total / chains.var(axis=0, ddof=1).mean())),
            float(abs(shifts.mean()) / shifts.std() * np.sqrt(CHAINS)),
        )
