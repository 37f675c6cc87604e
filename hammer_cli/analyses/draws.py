"""A stock's Monte Carlo, and what every analysis of it tells its user about the draws."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from hammer_cli.age import published
from hammer_cli.age.maturity import breeding, mature_at_birth, median_age
from hammer_cli.age.monte_carlo import Draws, demography, not_growing_under, simulate
from hammer_cli.age.quantities import steepness
from hammer_cli.age.stock import OWN, Stock, Values
from hammer_cli.analyses.arguments import FEW_DRAWS
from hammer_cli.core.arrays import Array, interval
from hammer_cli.results import Result

MANY = 0.025
"""The share of draws past which one kind can set a 95% limit by itself."""


class Unusual(NamedTuple):
    """A kind of unusual draw."""

    what: str
    """Completes "N draws ..."."""
    many: float
    """The share that earns a warning."""
    advice: str


INPUTS = {
    "redrawn": Unusual(
        "were impossible and were drawn again",
        0.05,
        "That narrows the inputs; check their SEs and correlations",
    ),
    "not_viable": Unusual(
        "could not grow and were drawn again",
        0.25,
        "The results then rest on the condition that the stock can grow; compare them with "
        "--set mortality.viable=false",
    ),
    "mature_pups": Unusual(
        "have pups that are already mature",
        MANY,
        "These raise rmax; check the maturity ogive and its SEs",
    ),
    "late_breeding": Unusual(
        "first breed after the end of their lifespan",
        MANY,
        "These lower rmax; check the age at maturity against the lifespan",
    ),
}
OUTCOMES = {
    "not_growing": Unusual(
        "have rmax <= 0",
        MANY,
        "These cannot grow even unfished, and have no inflection point; check M and the litter",
    ),
    "no_root": Unusual(
        "have no rmax from -1 to 3 and are left out", MANY, "Compare them with the default's"
    ),
    "no_pups": Unusual(
        "have no pups",
        0.0,
        "These are left out of rmax and generation time; check maturity against the lifespan, and "
        "any litter relation",
    ),
}


# Draws in which more pups than this are mature are in the tail of the ogive.
TAIL = 0.01
# Leaving them out earns a warning if it moves a limit of rmax by this share, and by this much.
MOVED, LEAST_MOVE = 0.1, 0.002
USUAL_ERROR = 0.31


def blame(stock: Stock) -> str:
    """A further sentence that names the sources of M under which the stock cannot grow, if any."""
    names = ["your own M" if name == OWN else name for name in not_growing_under(stock)]
    return f". At the point estimates, rmax <= 0 under {', '.join(names)}" if names else ""


def error_left_out(stocks: Sequence[Stock]) -> str | None:
    """A warning for those stocks that draw an estimator of M and say nothing of its error."""
    ids = [
        stock.id
        for stock in stocks
        if "error" not in stock.origin.document.get("mortality", {})
        and set(stock.mortality.stochastic) != {OWN}
    ]
    if not ids:
        return None
    return (
        f"{', '.join(ids)}: each estimator of M is taken as exact, so the limits leave out its "
        f"own error and are too narrow. Add it with --set mortality.error={USUAL_ERROR}"
    )


def twice_counted(stock: Stock, columns: Values, estimates: Values) -> str | None:
    """What to say of a stock whose steepness takes R0 S0."""
    if stock.alpha_is_r0:
        return None
    median, estimate = interval(steepness(columns["r0"])).median, steepness(estimates["r0"])[0]
    return (
        "steepness takes R0 S0, as in the paper, which counts first-year survival twice; from R0 "
        f"alone its median is {median:.2f}, and its deterministic value {estimate:.2f}"
    )


def describe_draws(result: Result, stock: Stock, counts: Mapping[str, int]) -> None:
    n = result.options["n"]
    if n < FEW_DRAWS:
        result.warn(f"with --n {n} the limits are mostly chance; use at least {FEW_DRAWS:,} draws")
    if stock.mortality.left_out:
        result.notes.append(
            f"{stock.id}: M is drawn from {', '.join(stock.mortality.stochastic)}; "
            f"the file lacks the inputs for {', '.join(stock.mortality.left_out)}"
        )
    if len(stock.mortality.sources) == 1 and not any(p.varies for p in stock.parts.values()):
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
                blamed = blame(stock) if kind == "not_growing" else ""
                result.warn(f"{stock.id}: {share} {what}. {advice}{blamed}")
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

    solver = options.get("solver", "newton")

    def measure(draws: Draws) -> dict[str, Array]:
        values = draws.values
        found = (
            published.demography(stock, values, solver)
            if as_published
            else demography(draws, solver)
        )
        with np.errstate(all="ignore"):
            found["in_tail"] = mature_at_birth(stock, values) > TAIL
            drawn = {**values, "a50": median_age(stock, values)} if inputs else {}
        drawn.pop("tmax", None)
        return drawn | found

    columns, counts = simulate(stock, measure, options["n"], options["seed"], jobs, as_published)
    counts["not_growing"] = int(np.count_nonzero(columns["rmax"] <= 0))
    counts["no_root" if as_published else "no_pups"] = int(np.isnan(columns["rmax"]).sum())
    if as_published:
        result.warn(published.NOTICE)
    describe_draws(result, stock, counts)
    _warn_of_tail(result, stock, columns["rmax"], columns.pop("in_tail"))
    return columns


def _warn_of_tail(result: Result, stock: Stock, rmax: Array, in_tail: Array) -> None:
    if not 0 < in_tail.mean() < 1:
        return
    kept, without = interval(rmax), interval(rmax[~in_tail])
    for side, before, after in (("lower", kept.lcl, without.lcl), ("upper", kept.ucl, without.ucl)):
        if abs(after - before) > max(MOVED * abs(before), LEAST_MOVE):
            advice = "Check the maturity ogive and its SEs"
            if f"{breeding(stock)}_a" in stock.parts[breeding(stock)].values:
                advice = (
                    "`hammer check` prints the same ogive as {a50, a95}, which has no such tail"
                )
            result.warn(
                f"{stock.id}: in {in_tail.mean():.1%} of the draws over {TAIL:.0%} of pups are "
                f"already mature. Without those, the {side} limit of rmax is {after:.3f}, not "
                f"{before:.3f}. {advice}"
            )
