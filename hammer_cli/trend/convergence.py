"""Whether a fit has converged, and what to tell the user about it."""

from __future__ import annotations

import math
from typing import NamedTuple

from hammer_cli.trend.chains import Mixing

ENOUGH_DRAWS = 1000
# With this many chains, an R-hat of 1.2 still means some 800 independent draws.
LARGEST_RHAT = 1.2
LARGEST_DRIFT = 4.5
LONGEST = 16
"""Chains that have not converged are doubled, up to this many times their first length."""
# n draws are worth n independent ones at most, however long the chains. Under the number needed
# they must fail, and near it only almost independent draws pass, so a quick look would turn slow.
FEWEST_TO_LENGTHEN = 2 * ENOUGH_DRAWS
MOST_NAMED = 4


class Convergence(NamedTuple):
    parameters: dict[str, Mixing]
    n: int
    """The number of draws asked for."""
    length: int
    """Of the chains, as a multiple of their first length."""

    @property
    def ess(self) -> int:
        """The effective sample size of the change."""
        return round(min(self.parameters["change"].ess, self.n))

    @property
    def reached(self) -> bool:
        return not self.failures()

    def failures(self) -> list[str]:
        """A clause for each check that failed, and none for those that passed."""
        found = []
        if self.ess < ENOUGH_DRAWS:
            found.append(
                f"the effective sample size of the change is {self.ess:,}, "
                f"under the {ENOUGH_DRAWS:,} needed"
            )
        mixed = self.parameters.items()
        if apart := _beyond(LARGEST_RHAT, {name: each.rhat for name, each in mixed}):
            found.append(
                f"the chains disagree with one another, with an R-hat above {LARGEST_RHAT} "
                f"for {apart}"
            )
        if moving := _beyond(LARGEST_DRIFT, {name: each.drift for name, each in mixed}):
            found.append(
                f"the chains drift between their first and second halves, by more than "
                f"{LARGEST_DRIFT} standard errors for {moving}"
            )
        return found

    def note(self) -> str | None:
        if self.length == 1:
            return None
        return (
            f"the chains had not converged at their usual length, so they were run {self.length} "
            f"times as long and thinned to the same {self.n:,} draws"
        )

    def warning(self) -> str | None:
        if self.reached:
            return None
        advice = (
            "Do not rely on these numbers yet. Raise --n, which lengthens the chains further; if "
            "that fails too, the data may not tell the variances apart, so set process_sd or use "
            "fewer variance_groups"
            if self.n >= FEWEST_TO_LENGTHEN
            else f"Raise --n to at least {FEWEST_TO_LENGTHEN:,}, or leave it at its default"
        )
        return f"the fit has not converged: {'; '.join(self.failures())}. {advice}"


def _beyond(limit: float, values: dict[str, float]) -> str:
    """The parameters over a limit, worst first. A value that could not be computed is over it."""
    known = {name: math.inf if math.isnan(value) else value for name, value in values.items()}
    over = sorted((name for name in known if known[name] > limit), key=lambda name: -known[name])
    named = ", ".join(f"{name} ({_rounded_up(known[name])})" for name in over[:MOST_NAMED])
    return f"{named} and {len(over) - MOST_NAMED} more" if len(over) > MOST_NAMED else named


def _rounded_up(value: float) -> str:
    """So that a value just over its limit is not shown as equal to it."""
    return f"{math.ceil(round(value * 100, 9)) / 100:.2f}" if value < math.inf else "not measurable"
