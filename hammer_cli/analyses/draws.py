"""What every Monte Carlo analysis tells its user about the draws."""

from __future__ import annotations

from collections.abc import Mapping

from hammer_cli.age.stock import Stock
from hammer_cli.analyses.arguments import FEW_DRAWS
from hammer_cli.results import Result

# Each kind of unusual draw, and the share of them that earns a warning. Past 2.5%, the draws of
# one kind can set a 95% limit by themselves.
INPUTS = {
    "redrawn": ("drawn again as impossible", 0.05),
    "mature_pups": ("with pups that are already mature", 0.025),
    "late_breeding": ("with first breeding after the lifespan", 0.025),
}
OUTCOMES = {
    "not_growing": ("with rmax <= 0, which have no inflection point", 0.025),
    "no_pups": ("with no pups, which are left out of rmax and generation time", 0.0),
}


def describe_draws(result: Result, stock: Stock, counts: Mapping[str, int]) -> None:
    n = result.options["n"]
    if n < FEW_DRAWS:
        few = f"with --n {n} the limits are mostly chance; use at least {FEW_DRAWS:,} draws"
        result.warnings += [] if few in result.warnings else [few]
    if stock.mortality.left_out:
        result.notes.append(
            f"{stock.id}: M is drawn from {', '.join(stock.mortality.stochastic)}; "
            f"inputs are lacking for {', '.join(stock.mortality.left_out)}"
        )
    if len(stock.mortality.stochastic) == 1 and not any(p.varies for p in stock.parts.values()):
        result.warnings.append(
            f"{stock.id}: no input is uncertain and there is one source of M, so all draws are "
            "the same and the limits equal the median"
        )
    for kinds in (INPUTS, OUTCOMES):
        rare = []
        for kind, (phrase, many) in kinds.items():
            count = counts.get(kind, 0)
            if count > many * n:
                share = f"{count:,} of {n:,} ({count / n:.1%})"
                result.warnings.append(f"{stock.id}: draws {phrase}: {share}")
            elif count:
                rare.append(f"{count:,} {phrase}")
        if rare:
            result.notes.append(f"{stock.id}: of {n:,} draws, {'; '.join(rare)}")
