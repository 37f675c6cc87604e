"""Whether a fit has converged, and what to tell the user about it."""

from __future__ import annotations

import math
from typing import NamedTuple

from hammer_cli.notices import Log
from hammer_cli.trend.chains import Mixing

ENOUGH_DRAWS = 1000
# With this many chains, an R-hat of 1.2 still means some 800 independent draws.
LARGEST_RHAT = 1.2
LARGEST_DRIFT = 4.5
LONGEST = 16
"""The multiple of their first length up to which chains are doubled until they converge."""
# n draws are worth n independent ones at most, however long the chains. Under the number needed
# they must fail, and near it only almost independent draws pass, so a quick look would turn slow.
FEWEST_TO_LENGTHEN = 2 * ENOUGH_DRAWS
MOST_NAMED = 4
PARAMETERS = {
    "change": "the change",
    "process_sd": "the process SD",
    "observation_sd": "the observation SD",
    "mean_rate": "the mean rate",
    "block_change": "the change of rate in the time block",
    "mean_rate_in_block": "the mean rate in the time block",
    "last_year_over_start": "the relative abundance in the last year",
    "projected_over_start": "the projected relative abundance",
}


class Convergence(NamedTuple):
    parameters: dict[str, Mixing]
    n: int
    """The number of draws asked for."""
    length: int
    """The length of the chains, as a multiple of their first length."""

    @property
    def ess(self) -> int:
        """Return the effective sample size of the change."""
        return round(min(self.parameters["change"].ess, self.n))

    @property
    def reached(self) -> bool:
        return not self.failures()

    def failures(self) -> dict[str, str]:
        """Return a sentence for each check that failed, under the name of its statistic."""
        failures = {}
        if self.ess < ENOUGH_DRAWS:
            failures["ess"] = (
                f"The effective sample size of the change is {self.ess:,}, but {ENOUGH_DRAWS:,} "
                "is needed."
            )
        mixed = self.parameters.items()
        if apart := _beyond(LARGEST_RHAT, {name: each.rhat for name, each in mixed}):
            failures["rhat"] = (
                f"The chains disagree with each other, with an R-hat above {LARGEST_RHAT} for "
                f"{apart}."
            )
        if moving := _beyond(LARGEST_DRIFT, {name: each.drift for name, each in mixed}):
            failures["drift"] = (
                f"The two halves of the chains differ by more than {LARGEST_DRIFT} standard "
                f"errors for {moving}."
            )
        return failures

    def notices(self) -> Log:
        log = Log()
        if self.length > 1:
            log.note(
                "",
                "chains-lengthened",
                "The chains had not converged at their usual length, so hammer ran them for "
                "longer.",
                detail=f"They ran {self.length} times as long, and were thinned to {self.n:,} "
                "draws.",
            )
        if failures := self.failures():
            advice = f"Raise --n to at least {FEWEST_TO_LENGTHEN:,}, or leave it at its default."
            if self.n >= FEWEST_TO_LENGTHEN:
                advice = "Raise --n, fix process_sd, or use fewer variance_groups."
            log.warn(
                "",
                "not-converged",
                "The fit has not converged, so its numbers are not reliable.",
                detail=" ".join(failures.values()),
                to_type=advice,
            )
        return log


def _beyond(limit: float, values: dict[str, float]) -> str:
    """Return the parameters over a limit, worst first.

    A value that could not be computed is over it.
    """
    known = {name: math.inf if math.isnan(value) else value for name, value in values.items()}
    over = sorted((name for name in known if known[name] > limit), key=lambda name: -known[name])
    named = ", ".join(
        f"{_in_words(name)} ({_rounded_up(known[name])})" for name in over[:MOST_NAMED]
    )
    return f"{named} and {len(over) - MOST_NAMED} more" if len(over) > MOST_NAMED else named


def _in_words(parameter: str) -> str:
    name, bracket, series = parameter.partition("[")
    return PARAMETERS.get(name, name) + (f" of {series.removesuffix(']')}" if bracket else "")


def _rounded_up(value: float) -> str:
    """Round a value up, so that a value just over its limit is not shown as equal to the limit."""
    return f"{math.ceil(round(value * 100, 9)) / 100:.2f}" if value < math.inf else "not measurable"
