"""The start of every Monte Carlo analysis of a stock."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hammer_cli.age import published
from hammer_cli.age.maturity import mature_at_birth, median_age
from hammer_cli.age.monte_carlo import Draws, Measure, Simulation, demography, simulate
from hammer_cli.age.recruitment import H
from hammer_cli.age.sampling import MostCannotGrow
from hammer_cli.age.stock import Stock
from hammer_cli.analyses import draw_notices
from hammer_cli.analyses.remedies import most_cannot_grow
from hammer_cli.analyses.stated_recruitment import impossible_steepness
from hammer_cli.core.arrays import Array
from hammer_cli.errors import InputError
from hammer_cli.notices import Level, Notice
from hammer_cli.request import SimulationRequest
from hammer_cli.results import QuantityRow, Summary

TAIL = 0.01
"""The proportion of mature newborns above which a draw lies in the tail of the ogive."""


class Findings(NamedTuple):
    """What the first simulation of a stock found."""

    stock_id: str
    columns: dict[str, Array]
    """The measure of each draw. There are no columns if most draws cannot grow."""
    p_cannot_grow: float
    notices: list[Notice]
    obstacle: Notice | None = None
    """The warning that says why there are no columns. It is also among the notices."""

    def required(self) -> dict[str, Array]:
        """Return the columns, or refuse the stock if there are none."""
        if self.obstacle:
            raise refusal(self.obstacle)
        return self.columns

    def row(self, quantity: str, summary: Summary) -> QuantityRow:
        return QuantityRow(
            stock=self.stock_id, quantity=quantity, **summary, p_cannot_grow=self.p_cannot_grow
        )


def refusal(notice: Notice) -> InputError:
    return InputError(notice._replace(level=Level.ERROR))


@dataclass(frozen=True)
class MonteCarlo:
    """The simulations of one analysis."""

    request: SimulationRequest
    growing_only: bool = False
    """Whether the analysis describes only the draws that can grow, in any file."""
    uses_steepness: bool = False
    """Whether the analysis uses the steepness of an assessment, if a file gives one."""
    as_published: bool = False

    def simulate(self, stock: Stock, measure: Measure, most: int | None = None) -> Simulation:
        """Measure every draw, or only the first draws if `most` limits their number."""
        n, seed, jobs = self.request.n, self.request.seed, self.request.jobs
        stock = stock.conditioned if self.growing_only and not self.as_published else stock
        return simulate(stock, measure, min(n, most or n), seed, jobs, self.as_published)

    def start(self, stock: Stock, measure: Measure) -> Findings:
        """Make the first simulation of a stock, and describe its draws.

        Where most draws cannot grow, a file that asks for `viable` is refused, and another file
        gets no columns. A measure that keeps every draw must give `rmax`.
        """

        def with_ceiling(draws: Draws) -> dict[str, Array]:
            at_ceiling = draws.assessed.table.r0 >= draws.table.r0
            return measure(draws) | {"at_ceiling": at_ceiling}

        uses_h = self.uses_steepness and H in stock.estimates()
        if uses_h and (notice := impossible_steepness(stock)):
            raise refusal(notice)
        try:
            columns, counts = self.simulate(stock, with_ceiling if uses_h else measure)
        except MostCannotGrow as most:
            return self._without_draws(stock, most.proportion)
        if uses_h:
            counts["at_ceiling"] = int(columns.pop("at_ceiling").sum())
        is_conditioned = "not_viable" in counts
        if not is_conditioned:
            kind = "no_root" if self.as_published else "no_pups"
            counts[kind] = int(np.isnan(columns["rmax"]).sum())
            counts["not_viable"] = int(np.count_nonzero(columns["rmax"] <= 0)) + counts["no_pups"]
        notices = draw_notices.describe(stock, self.request, counts, is_conditioned)
        return Findings(stock.id, columns, counts["not_viable"] / self.request.n, notices)

    def _without_draws(self, stock: Stock, proportion: float) -> Findings:
        obstacle = most_cannot_grow(stock, proportion, self.request.n, self.request.seed)
        if stock.mortality.viable:
            raise refusal(obstacle) from None
        notices = draw_notices.describe_failure(stock, self.request, proportion)
        return Findings(stock.id, {}, proportion, [obstacle, *notices], obstacle)

    def demography(
        self, stock: Stock, solver: str = "newton", with_inputs: bool = False
    ) -> Findings:
        """Simulate rmax and the related quantities, and describe what is unusual in the draws."""

        def measure(draws: Draws) -> dict[str, Array]:
            values = draws.values
            quantities = (
                published.demography(stock, values, solver)
                if self.as_published
                else demography(draws, solver)
            )
            with np.errstate(all="ignore"):
                quantities["in_tail"] = mature_at_birth(stock, values) > TAIL
                inputs = {**values, "a50": median_age(stock, values)} if with_inputs else {}
            inputs.pop("tmax", None)
            return inputs | quantities

        found = self.start(stock, measure)
        notices = [published.NOTICE, *found.notices] if self.as_published else found.notices
        if found.columns:
            in_tail = found.columns.pop("in_tail")
            notices += draw_notices.maturity_tail(stock, found.columns["rmax"], in_tail)
        return found._replace(notices=notices)


def of_fishing(request: SimulationRequest) -> MonteCarlo:
    """Return the simulations of an analysis of fishing."""
    return MonteCarlo(request, growing_only=True, uses_steepness=True)
