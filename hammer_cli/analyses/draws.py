"""This module covers the start that all Monte Carlo analyses share, and what they tell the user
about the draws.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from hammer_cli.age import published
from hammer_cli.age.maturity import breeding, mature_at_birth, median_age
from hammer_cli.age.monte_carlo import (
    Draws,
    Measure,
    Simulation,
    demography,
    not_growing_under,
    simulate,
)
from hammer_cli.age.quantities import steepness
from hammer_cli.age.stock import OWN, Stock, Values
from hammer_cli.analyses import arguments
from hammer_cli.analyses.arguments import FEW_DRAWS
from hammer_cli.core.arrays import Array, interval
from hammer_cli.notices import Notice, note, warning
from hammer_cli.results import Result

INFLUENTIAL = 0.025
"""Above this proportion, one kind of draw can set a limit of the 95% interval by itself."""
CHECK_GROWTH = "Check the litter size, the age at maturity, the lifespan and natural mortality (M)."
# A draw in which more newborns than this are mature lies in the tail of the ogive.
TAIL = 0.01
# That tail earns a warning if it moves a limit of rmax by this proportion, and by this much.
MOVED, LEAST_MOVE = 0.1, 0.002
USUAL_ERROR = 0.31


class UnusualDraws(NamedTuple):
    clause: str
    """`clause` says what happened in such a draw."""
    many: float
    """`many` gives the proportion of such draws above which the warning is given."""
    warning: Notice


UNUSUAL = {
    "redrawn": UnusualDraws(
        "the life history was impossible and was drawn again",
        0.05,
        warning(
            "",
            "draws-impossible",
            "Many draws were impossible, so the inputs vary less than the file states.",
            "Check the standard errors and the correlations.",
        ),
    ),
    "not_viable": UnusualDraws(
        "the stock could not grow and was drawn again",
        0.25,
        warning(
            "",
            "draws-conditioned",
            "The results depend strongly on the assumption that the stock can grow.",
            "To see the results without this assumption, add `--set mortality.viable=false`.",
        ),
    ),
    "mature_pups": UnusualDraws(
        "more than a tenth of the newborns are mature",
        INFLUENTIAL,
        warning(
            "",
            "mature-newborns",
            "Many draws have mature newborns, which is impossible and raises rmax.",
            "Check the maturity ogive and its standard errors.",
        ),
    ),
    "late_breeding": UnusualDraws(
        "the age of first breeding is greater than the lifespan",
        INFLUENTIAL,
        warning(
            "",
            "draws-breed-late",
            "In many draws most females die before they breed, which lowers rmax.",
            "Compare the age at maturity with the lifespan.",
        ),
    ),
    "not_growing": UnusualDraws(
        "rmax is 0 or less",
        INFLUENTIAL,
        warning(
            "",
            "draws-cannot-grow",
            "In many draws the stock cannot grow even without fishing. Those draws have no "
            "inflection point.",
            CHECK_GROWTH,
        ),
    ),
    "no_root": UnusualDraws(
        "no rmax lies between -1 and 3, so the draw is left out",
        INFLUENTIAL,
        warning(
            "",
            "draws-without-rmax",
            "The published method gives no rmax for many draws.",
            "Compare the results with a run without --as-published.",
        ),
    ),
    "no_pups": UnusualDraws(
        "no pups are born",
        0.0,
        warning(
            "",
            "draws-without-pups",
            "Draws without pups are left out of rmax and generation time.",
            "Compare the age at maturity with the lifespan, and check any equation for litter "
            "size.",
        ),
    ),
}


class MonteCarlo:
    """This class describes the checked arguments of one analysis of some stocks, and the result
    that it fills in.
    """

    def __init__(
        self, command: str, stocks: arguments.Stocks, n: int, seed: int, jobs: int | None
    ) -> None:
        self.stocks = arguments.models(stocks, Stock)
        self.result = Result(
            command, arguments.simulation(n, seed), [s.origin for s in self.stocks]
        )
        self.n, self.seed, self.jobs = n, seed, arguments.jobs(jobs)

    def simulate(self, stock: Stock, measure: Measure, most: int | None = None) -> Simulation:
        """Measure every draw, or only the first draws if `most` limits their number."""
        as_published = self.result.options.get("as_published", False)
        n = min(self.n, most or self.n)
        return simulate(stock, measure, n, self.seed, self.jobs, as_published)

    def note_limit(self, most: int, tables: str) -> None:
        if self.n > most:
            message = f"To save memory, {tables} use only {most:,} of the draws."
            self.result.log.note("", "fewer-draws", message)

    def describe_draws(self, stock: Stock, counts: Mapping[str, int]) -> None:
        """Tell the user what the draws of a stock depend on, and how many draws were unusual."""
        log, n, mortality = self.result.log, self.n, stock.mortality
        if n < FEW_DRAWS:
            log.warn(
                "--n",
                "few-draws",
                f"With only {n} draws, the 95% intervals depend mostly on chance.",
                f"Use at least {FEW_DRAWS:,} draws.",
            )
        if mortality.left_out:
            log.note(
                stock.id,
                "estimators-left-out",
                "The file lacks the inputs for some of the default estimators of natural "
                "mortality.",
                detail=f"The draws use {', '.join(mortality.stochastic)}. They do not use "
                f"{', '.join(mortality.left_out)}.",
            )
        if len(mortality.sources) == 1 and not any(part.varies for part in stock.parts.values()):
            log.warn(
                stock.id,
                "no-uncertainty",
                "No input is uncertain, so all draws are the same and the 95% intervals have no "
                "width.",
                "Give a standard error or a range for each value that has one.",
            )
        for kind, (clause, many, caution) in UNUSUAL.items():
            if not (count := counts.get(kind, 0)):
                continue
            detail = f"In {count:,} of {n:,} draws, {clause}."
            if count <= many * n:
                log.note(stock.id, "unusual-draws", "Some draws were unusual.", detail=detail)
                continue
            if kind == "not_growing":
                detail = f"{detail} {failing_estimators(stock)}".strip()
            log.append(caution._replace(detail=detail).about(stock.id))

    def warn_of_exact_estimators(self, stock: Stock) -> None:
        """Warn if a stock uses an estimator of M, but its file says nothing of the error."""
        section = stock.origin.document.get("mortality", {})
        if "error" not in section and set(stock.mortality.stochastic) != {OWN}:
            self.result.log.warn(
                stock.id,
                "no-mortality-error",
                "The 95% intervals are too narrow, because the estimators of natural mortality "
                "are treated as exact.",
                "To include the error of the estimators, add `--set "
                f"mortality.error={USUAL_ERROR}`.",
            )

    def demography(self, stock: Stock, with_inputs: bool = False) -> dict[str, Array]:
        """Simulate rmax and the related quantities, and describe what is unusual in the draws."""
        as_published = self.result.options.get("as_published", False)
        solver = self.result.options.get("solver", "newton")

        def measure(draws: Draws) -> dict[str, Array]:
            values = draws.values
            quantities = (
                published.demography(stock, values, solver)
                if as_published
                else demography(draws, solver)
            )
            with np.errstate(all="ignore"):
                quantities["in_tail"] = mature_at_birth(stock, values) > TAIL
                inputs = {**values, "a50": median_age(stock, values)} if with_inputs else {}
            inputs.pop("tmax", None)
            return inputs | quantities

        columns, counts = self.simulate(stock, measure)
        counts["not_growing"] = int(np.count_nonzero(columns["rmax"] <= 0))
        counts["no_root" if as_published else "no_pups"] = int(np.isnan(columns["rmax"]).sum())
        if as_published:
            self.result.log.append(published.NOTICE)
        self.describe_draws(stock, counts)
        self._warn_of_tail(stock, columns["rmax"], columns.pop("in_tail"))
        return columns

    def _warn_of_tail(self, stock: Stock, rmax: Array, in_tail: Array) -> None:
        if not 0 < in_tail.mean() < 1:
            return
        part, advice = breeding(stock), "Check the maturity ogive and its standard errors."
        if f"{part}_a" in stock.parts[part].values:
            advice = f"To correct this, copy the `{part}:` line from `hammer check` into your file."
        every, others = interval(rmax), interval(rmax[~in_tail])
        for side, with_tail, without in (
            ("lower", every.lcl, others.lcl),
            ("upper", every.ucl, others.ucl),
        ):
            if abs(with_tail - without) > max(MOVED * abs(with_tail), LEAST_MOVE):
                moves = "raises" if with_tail > without else "lowers"
                self.result.log.warn(
                    stock.id,
                    "maturity-tail",
                    "In some draws some newborn sharks are mature, which is impossible.",
                    advice,
                    f"This happens in {in_tail.mean():.1%} of the draws, and {moves} the {side} "
                    f"limit of rmax from {without:.3f} to {with_tail:.3f}.",
                )


def failing_estimators(stock: Stock) -> str:
    """Return a sentence that names the sources of M with which the stock cannot grow, if any."""
    names = ["your own M" if name == OWN else name for name in not_growing_under(stock)]
    return f"At the point estimates, rmax is 0 or less with {', '.join(names)}." if names else ""


def survival_counted_twice(stock: Stock, columns: Values, estimates: Values) -> list[Notice]:
    """Return the footnote of a stock whose steepness uses R0 S0, with the corrected values."""
    if stock.alpha_is_r0:
        return []
    median, estimate = interval(steepness(columns["r0"])).median, steepness(estimates["r0"])[0]
    footnote = note(
        stock.id,
        "steepness-as-in-paper",
        "This steepness includes first-year survival twice, to match Cortés (2022).",
        detail=f"With first-year survival included once, the median is {median:.2f} and the "
        f"deterministic value is {estimate:.2f}.",
    )
    return [footnote._replace(under_table=True)]
