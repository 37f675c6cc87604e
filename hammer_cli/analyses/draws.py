"""A stock's Monte Carlo, and what every analysis of it tells its user about the draws."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from hammer_cli.age import published
from hammer_cli.age.maturity import median_age
from hammer_cli.age.monte_carlo import Draws, demography, simulate
from hammer_cli.age.stock import Stock
from hammer_cli.analyses.arguments import FEW_DRAWS
from hammer_cli.core.arrays import Array
from hammer_cli.results import Result


class Unusual(NamedTuple):
    """A kind of unusual draw."""

    what: str
    """Completes "N draws ..."."""
    many: float
    """The share that earns a warning. Past 2.5%, one kind can set a 95% limit by itself."""
    advice: str


INPUTS = {
    "redrawn": Unusual(
        "were impossible and were drawn again",
        0.05,
        "That narrows the inputs; check their SEs and correlations",
    ),
    "mature_pups": Unusual(
        "have pups that are already mature",
        0.025,
        "These raise rmax; check the maturity ogive and its SEs",
    ),
    "late_breeding": Unusual(
        "first breed after the end of their lifespan",
        0.025,
        "These lower rmax; check the age at maturity against the lifespan",
    ),
}
OUTCOMES = {
    "not_growing": Unusual(
        "have rmax <= 0",
        0.025,
        "These cannot grow even unfished, and have no inflection point; check M and the litter",
    ),
    "no_pups": Unusual(
        "have no pups",
        0.0,
        "These are left out of rmax and generation time; check maturity against the lifespan",
    ),
}


def describe_draws(result: Result, stock: Stock, counts: Mapping[str, int]) -> None:
    n = result.options["n"]
    if n < FEW_DRAWS:
        result.warn(f"with --n {n} the limits are mostly chance; use at least {FEW_DRAWS:,} draws")
    if stock.mortality.left_out:
        result.notes.append(
            f"{stock.id}: M is drawn from {', '.join(stock.mortality.stochastic)}; "
            f"the file lacks the inputs for {', '.join(stock.mortality.left_out)}"
        )
    if len(stock.mortality.stochastic) == 1 and not any(p.varies for p in stock.parts.values()):
        result.warn(
            f"{stock.id}: no input is uncertain and there is one source of M, so all draws are "
            "the same and the limits equal the median. Give an SE or a range where you have one"
        )
    for kinds in (INPUTS, OUTCOMES):
        rare = {}
        for kind, (what, many, advice) in kinds.items():
            count = counts.get(kind, 0)
            if count > many * n:
                share = f"{count:,} of {n:,} draws ({count / n:.1%})"
                result.warn(f"{stock.id}: {share} {what}. {advice}")
            elif count:
                rare[f"{count:,} {what}"] = count / n
        if rare:
            note = f"{stock.id}: of {n:,} draws, {'; '.join(rare)}"
            result.notes.append(note)
            result.routine[note] = max(rare.values())


def simulate_demography(
    stock: Stock, result: Result, jobs: int | None = None, inputs: bool = False
) -> dict[str, Array]:
    """The draws that a result's options ask for. What is unusual in them goes into the result."""
    options = result.options
    as_published = options.get("as_published", False)

    def measure(draws: Draws) -> dict[str, Array]:
        found = demography(draws, options.get("solver", "newton"), as_published)
        return (
            {**draws.values, "a50": median_age(stock, draws.values), **found} if inputs else found
        )

    columns, counts = simulate(stock, measure, options["n"], options["seed"], jobs)
    counts["not_growing"] = int(np.count_nonzero(columns["rmax"] <= 0))
    counts["no_pups"] = int(np.count_nonzero(np.isnan(columns["rmax"])))
    if as_published:
        result.warn(published.NOTICE)
    describe_draws(result, stock, counts)
    return columns
