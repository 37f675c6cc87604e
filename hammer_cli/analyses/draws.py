"""What every Monte Carlo analysis tells its user about the draws."""

from __future__ import annotations

from collections.abc import Mapping

from hammer_cli.age.stock import Stock
from hammer_cli.analyses.arguments import FEW_DRAWS
from hammer_cli.results import Result

# Each kind of unusual draw, and the share of them that earns a warning. Past 2.5%, the draws of
# one kind can set a 95% limit by themselves.
UNUSUAL = {
    "redrawn": ("were impossible and drawn again", 0.05),
    "mature_pups": ("have pups that are already mature", 0.025),
    "late_breeding": ("first breed after their lifespan", 0.025),
    "not_growing": ("have rmax <= 0, so no inflection point", 0.025),
    "no_pups": ("have no pups, so no rmax, and are left out of it", 0.0),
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
    rare = []
    for kind, (phrase, many) in UNUSUAL.items():
        count = counts.get(kind, 0)
        if count > many * n:
            result.warnings.append(
                f"{stock.id}: {count:,} of {n:,} draws ({count / n:.1%}) {phrase}"
            )
        elif count:
            rare.append(f"{count:,} {phrase}")
    if rare:
        result.notes.append(f"{stock.id}: of {n:,} draws, {'; '.join(rare)}")
