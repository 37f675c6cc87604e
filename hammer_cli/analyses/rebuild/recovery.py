"""One stock's recovery: its years, its deadline, the highest F that meets it, and its paths."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from hammer_cli.age import projection
from hammer_cli.age.fishery import Fishery
from hammer_cli.age.monte_carlo import Draws, estimates_of
from hammer_cli.age.quantities import cohort_generation_time
from hammer_cli.age.sampling import BLOCK
from hammer_cli.age.stock import Stock, Values
from hammer_cli.analyses.draws import Findings, MonteCarlo
from hammer_cli.analyses.rebuild.request import ALL_AGES, BIOMASS, RebuildRequest
from hammer_cli.analyses.rebuild.rows import PathRow
from hammer_cli.core.arrays import Array, interval
from hammer_cli.results import summary_of

PATH_DRAWS = BLOCK
"""The most draws for the paths, which keep a value for each draw, year and F."""
NO_FISHING, F_REBUILD = "no fishing", "F_rebuild"


class Scenario(NamedTuple):
    name: str
    f: float
    of_msy: bool = False
    """Whether `f` is a proportion of each draw's own F_MSY."""

    def rates(self, f_msy: Array) -> Array:
        return self.f * (f_msy if self.of_msy else np.ones(f_msy.size))


def scenarios_of(request: RebuildRequest) -> list[Scenario]:
    # Results are kept by name, so two rates must not share one.
    digits = next(
        d for d in range(6, 18) if len({f"{f:.{d}g}" for f in request.f}) == len(request.f)
    )
    asked = [Scenario(f"F = {f:.{digits}g}", f) for f in request.f]
    usual = [Scenario(f"{share:g} F_MSY", share, True) for share in (0.5, 0.75)]
    return [Scenario(NO_FISHING, 0.0), *(asked or usual)]


def reached_by(values: Array, probability: float) -> float:
    """Return the least value that this proportion of the draws does not exceed."""
    return float(np.sort(values)[math.ceil(round(probability * values.size, 6)) - 1])


class Recovery:
    """The projections of one depleted stock under one fishery."""

    def __init__(
        self, run: MonteCarlo, stock: Stock, fishery: Fishery, request: RebuildRequest
    ) -> None:
        self.run, self.stock, self.fishery, self.request = run, stock, fishery, request
        self.scenarios, self.estimates = scenarios_of(request), estimates_of(stock)
        self._starting_points: WeakKeyDictionary[Draws, projection.StartingPoint] = (
            WeakKeyDictionary()
        )

    def times(self) -> tuple[Findings, Values]:
        """Return the years under each scenario, of the draws and of the point estimates."""

        def measure(draws: Draws) -> dict[str, Array]:
            state, f_msy, without_msy, out_of_reach = self._starting_point(draws)
            years = {
                scenario.name: projection.years_to_rebuild(state, scenario.rates(f_msy))
                for scenario in self.scenarios
            }
            return years | {
                "depletion": state.depletion,
                "target": state.target,
                "f_msy": f_msy,
                "generation_time_cohort": cohort_generation_time(
                    draws.assessed.table, state.stock.r0
                ),
                "without_msy": without_msy,
                "out_of_reach": out_of_reach,
            }

        return self.run.start(self.stock, measure), measure(self.estimates)

    def horizon(self, columns: Values) -> float:
        unfished = reached_by(columns[NO_FISHING], self.request.probability)
        total = unfished + interval(columns["generation_time_cohort"]).median
        return total if math.isfinite(total) else math.inf

    def deadline(self, horizon: float) -> int | None:
        """Return the year in which F_rebuild is judged."""
        return self.request.within or (math.floor(horizon) if horizon < math.inf else None)

    def f_rebuild(self, year: int | None, at_estimates: bool = False) -> float:
        """Find the highest F that rebuilds in time.

        Return -inf if even F = 0 is too high, and +inf if no F is too high.
        """
        if year is None:
            return -math.inf

        def measure(draws: Draws) -> dict[str, Array]:
            return {"f": projection.highest_f(self._starting_point(draws).state, year)}

        columns = (
            measure(self.estimates)
            if at_estimates
            else self.run.simulate(self.stock, measure).columns
        )
        f = -reached_by(-columns["f"], self.request.probability)
        return max(f - 1e-7, 0) if f >= 0 else f  # the safe side of the root

    def paths(self, scenarios: list[Scenario], years: int) -> Iterator[PathRow]:
        for scenario in scenarios:

            def measure(draws: Draws, scenario: Scenario = scenario) -> dict[str, Array]:
                state, f_msy, *_ = self._starting_point(draws)
                pups = projection.path(state, f := scenario.rates(f_msy), years)
                pups[1:, np.isinf(state.target)] = -np.inf  # estimates that cannot grow
                rebuilt = projection.is_rebuilt(state, pups)
                by_year = {f"rebuilt/{t}": each for t, each in enumerate(rebuilt)}
                return {"f": f} | by_year | {str(t): each for t, each in enumerate(pups)}

            columns = self.run.simulate(self.stock, measure, PATH_DRAWS).columns
            estimates, f = measure(self.estimates), interval(columns["f"]).median
            for year in range(years + 1):
                yield PathRow(
                    stock=self.stock.id,
                    scenario=scenario.name,
                    f=f,
                    year=year,
                    p_rebuilt=float(columns[f"rebuilt/{year}"].mean()),
                    **summary_of(columns[str(year)], estimates[str(year)]),
                )

    def falling(self, scenarios: list[Scenario]) -> list[str]:
        """Return the scenarios in which the point estimates reach the target and then fall."""
        state, f_msy, *_ = self._starting_point(self.estimates)
        return [s.name for s in scenarios if projection.falls_again(state, s.rates(f_msy))[0]]

    def _starting_point(self, draws: Draws) -> projection.StartingPoint:
        if draws not in self._starting_points:
            request = self.request
            self._starting_points[draws] = projection.starting_point(
                draws,
                self.fishery,
                request.target,
                request.start == ALL_AGES,
                request.needs_msy,
                self.fishery if request.depletion_of == BIOMASS else None,
            )
        return self._starting_points[draws]
