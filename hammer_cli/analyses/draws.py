"""This module covers the start that all Monte Carlo analyses share, and what they tell the user
about the draws.
"""

from __future__ import annotations

import math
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
    estimates_of,
    not_growing_under,
    simulate,
)
from hammer_cli.age.mortality import USUAL_ERROR
from hammer_cli.age.quantities import steepness
from hammer_cli.age.sampling import MostCannotGrow
from hammer_cli.age.stock import OWN, Stock, Values
from hammer_cli.analyses import arguments
from hammer_cli.analyses.arguments import FEW_DRAWS
from hammer_cli.analyses.captions import LEADING
from hammer_cli.analyses.remedies import method_matters, most_cannot_grow
from hammer_cli.core.arrays import Array, interval
from hammer_cli.errors import InputError
from hammer_cli.notices import Level, Notice, note, warning
from hammer_cli.results import QuantityRow, Result, Summary

INFLUENTIAL = 0.025
"""Above this proportion, one kind of draw can set a limit of the 95% interval by itself."""
CHECK_GROWTH = "Check the litter size, the age at maturity, the lifespan and natural mortality (M)."
# A draw in which more newborns than this are mature lies in the tail of the ogive.
TAIL = 0.01
# That tail earns a warning if it moves a limit of rmax by this proportion, and by this much.
MOVED, LEAST_MOVE = 0.1, 0.002
STATED, OPTIMISTIC, CONDITIONED = 0.01, 0.1, 0.25
"""Above these proportions of draws that cannot grow, a table states the proportion, a warning says
that hammer left the draws out, and a warning says that the file left them out."""
# A file with no method gets one notice, `no-method`, in place of these.
CAUSED_BY_METHOD = {
    "estimators-left-out",
    "no-mortality-error",
    "draws-cannot-grow",
    "rmax-signs-differ",
    "r0-below-one",
}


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
    "at_ceiling": UnusualDraws(
        "the life history cannot reach the steepness that you gave, so the draw uses its own "
        "highest steepness",
        0.25,
        warning(
            "",
            "steepness-at-ceiling",
            "Many draws use a lower steepness than the file gives.",
            "Check that steepness.h and natural mortality come from the same assessment.",
        ),
    ),
}


class MonteCarlo:
    """This class describes the checked arguments of one analysis of some stocks, and the result
    that it fills in.
    """

    def __init__(
        self,
        command: str,
        stocks: arguments.Stocks,
        n: int,
        seed: int,
        jobs: int | None,
        growing_only: bool = False,
    ) -> None:
        """With `growing_only`, the analysis describes only the draws that can grow, in any file."""
        self.stocks = arguments.models(stocks, Stock)
        self.result = Result(
            command, arguments.simulation(n, seed), [s.origin for s in self.stocks]
        )
        self.n, self.seed, self.jobs, self.growing_only = (
            n,
            seed,
            arguments.jobs(jobs),
            growing_only,
        )
        self.p_cannot_grow: dict[str, float] = {}

    def simulate(self, stock: Stock, measure: Measure, most: int | None = None) -> Simulation:
        """Measure every draw, or only the first draws if `most` limits their number."""
        as_published = self.result.options.get("as_published", False)
        stock = stock.conditioned if self.growing_only and not as_published else stock
        return simulate(
            stock, measure, min(self.n, most or self.n), self.seed, self.jobs, as_published
        )

    def start(self, stock: Stock, measure: Measure) -> dict[str, Array] | None:
        """Make the first simulation of a stock, and describe its draws.

        Where most draws cannot grow, a file that asks for `viable` is refused, and another file
        gets a warning and None. A measure that keeps every draw must give `rmax`.
        """

        def with_ceiling(draws: Draws) -> dict[str, Array]:
            return measure(draws) | {
                "at_ceiling": steepness(draws.table.r0) < draws.values["assessment_h"]
            }

        uses_h = "steepness" in stock.parts and self.uses_steepness
        if uses_h and (notice := impossible_steepness(stock)):
            raise InputError(notice._replace(level=Level.ERROR))
        try:
            columns, counts = self.simulate(stock, with_ceiling if uses_h else measure)
        except MostCannotGrow as most:
            notice = most_cannot_grow(stock, most.proportion, self.n, self.seed)
            if stock.mortality.viable:
                raise InputError(notice._replace(level=Level.ERROR)) from None
            self.result.log.append(notice)
            if stock.mortality.is_default:
                self.result.log.append(method_matters(stock, most.proportion, self.n, self.seed))
            self.p_cannot_grow[stock.id] = most.proportion
            self.result.footnote(
                stock.id,
                LEADING,
                f"In {most.proportion:.0%} of the draws the stock cannot grow, so there are no "
                "results.",
            )
            return None
        if uses_h:
            counts["at_ceiling"] = int(columns.pop("at_ceiling").sum())
        is_conditioned = "not_viable" in counts
        if not is_conditioned:
            kind = "no_root" if self.result.options.get("as_published") else "no_pups"
            counts[kind] = int(np.isnan(columns["rmax"]).sum())
            counts["not_viable"] = int(np.count_nonzero(columns["rmax"] <= 0)) + counts["no_pups"]
        self._describe_draws(stock, counts)
        self._describe_growth(stock, counts["not_viable"], is_conditioned)
        return columns

    @property
    def uses_steepness(self) -> bool:
        """Return whether this analysis uses the steepness of an assessment, if a file gives one."""
        return (
            self.growing_only
            and self.result.options.get("r_mapping", "equilibrium") == "equilibrium"
        )

    def finish(self) -> Result:
        """Return the result, without the notices that one notice about the method replaces."""
        default = {stock.id for stock in self.stocks if stock.mortality.is_default}
        log = self.result.log
        log[:] = [n for n in log if n.subject not in default or n.code not in CAUSED_BY_METHOD]
        return self.result

    def _describe_growth(self, stock: Stock, count: int, is_conditioned: bool) -> None:
        log, proportion = self.result.log, count / self.n
        self.p_cannot_grow[stock.id] = proportion
        detail = f"This applies to {count:,} of {self.n:,} draws."
        if proportion > STATED:
            fate = (
                "The results describe the other draws."
                if is_conditioned
                else "The results include these draws."
            )
            self.result.footnote(
                stock.id,
                LEADING,
                f"In {proportion:.1%} of the draws the stock cannot grow even without fishing. "
                f"{fate}",
            )
        if stock.mortality.is_default and proportion > OPTIMISTIC:
            log.append(method_matters(stock, proportion, self.n, self.seed))
        if not is_conditioned and proportion > INFLUENTIAL:
            log.warn(
                stock.id,
                "draws-cannot-grow",
                "In many draws the stock cannot grow even without fishing. Those draws have no "
                "inflection point.",
                CHECK_GROWTH,
                f"{detail} {failing_estimators(stock)}".strip(),
            )
        elif is_conditioned and proportion > (
            CONDITIONED if stock.mortality.viable else OPTIMISTIC
        ):
            log.warn(
                stock.id,
                "draws-conditioned",
                "The results assume that the stock can grow, and leave out many draws in which "
                "it cannot. This is the optimistic reading of the inputs.",
                f"{CHECK_GROWTH} To see all draws, run `hammer stochastic` with `--set "
                "mortality.viable=false`.",
                detail,
            )

    def row(self, stock: Stock, quantity: str, summary: Summary) -> QuantityRow:
        """Return the row of one quantity, with the proportion of draws that cannot grow."""
        return QuantityRow(
            stock=stock.id, quantity=quantity, **summary, p_cannot_grow=self.p_cannot_grow[stock.id]
        )

    def note_limit(self, most: int, tables: str) -> None:
        if self.n > most:
            message = f"To save memory, {tables} use only {most:,} of the draws."
            self.result.log.note("", "fewer-draws", message)

    def _describe_draws(self, stock: Stock, counts: Mapping[str, int]) -> None:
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
            log.append(caution._replace(detail=detail).about(stock.id))

    def warn_of_exact_estimators(self, stock: Stock) -> None:
        """Warn if a stock uses an estimator of M, but its file says nothing of the error."""
        is_stated = "error" in stock.origin.document.get("mortality", {})
        if not (is_stated or stock.mortality.errors or set(stock.mortality.stochastic) == {OWN}):
            self.result.log.warn(
                stock.id,
                "no-mortality-error",
                "The 95% intervals are too narrow, because the estimators of natural mortality "
                "are treated as exact.",
                "To include the error of the estimators, add `--set "
                f"mortality.error={USUAL_ERROR}`.",
            )

    def demography(self, stock: Stock, with_inputs: bool = False) -> dict[str, Array] | None:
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

        if as_published:
            self.result.log.append(published.NOTICE)
        if columns := self.start(stock, measure):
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


def impossible_steepness(stock: Stock) -> Notice | None:
    """Return a warning if the file's steepness is above R0/(4 + R0) (Brooks et al. 2010)."""
    estimates = estimates_of(stock)
    h, ceiling = estimates.values.get("assessment_h", [0])[0], steepness(estimates.table.r0)[0]
    if h <= ceiling:
        return None
    advice = (
        f"Give a steepness of at most {math.floor(1000 * ceiling) / 1000:.3f}, or check that "
        "natural mortality is the value that your assessment uses."
    )
    if ceiling <= 0.2:
        advice = f"No steepness is possible, because the stock cannot grow. {CHECK_GROWTH}"
    return warning(
        stock.origin.place("steepness.h"),
        "steepness-impossible",
        f"A steepness of {h:g} is impossible for this life history, because females do not "
        "produce enough pups.",
        advice,
    )


def failing_estimators(stock: Stock) -> str:
    """Return a sentence that names the sources of M with which the stock cannot grow, if any."""
    names = [
        "your own M" if name == OWN else f"the estimator {name}"
        for name in not_growing_under(stock)
    ]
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
