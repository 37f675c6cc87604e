"""The sampler for census counts: each series is a subpopulation with its own trend.

All but the variances is Gaussian and integrates out. The chains move the variances alone, and
each trend is then drawn exactly.
"""

from __future__ import annotations

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.trend.gaussian import Core, State
from hammer_cli.trend.model import Survey
from hammer_cli.trend.variances import CHAINS, Proposals, Variances, accepted, walk

FIRST_VARIANCE = 0.25
# Series times chains in one core: enough to spread the cost of its loop over the years.
BATCH = 4000


class CensusSampler:
    def __init__(self, survey: Survey, rng: np.random.Generator) -> None:
        self.survey, self.rng = survey, rng
        self.variances = Variances(survey)
        first = survey.observed.argmax(axis=0)
        self.levels = survey.log_index[first, np.arange(len(first))]
        """The prior mean of mu[0]: each series' first log count, even if that came years later."""
        self.y = np.nan_to_num(survey.log_index - self.levels)
        self.phi = self.variances.start(rng)
        self.likelihood = self._log_likelihood(self.phi)

    def step(self, joint: Proposals | None, process: Proposals | None, number: int) -> None:
        if joint is None:
            return
        if self.survey.group_count < 2:
            self._move_together(joint)
            return
        self._move_together(process if process and number % 2 else joint)
        self._move_each_group(np.sqrt((joint.factor**2).sum(axis=1))[-self.survey.group_count :])

    def draw(self, series: int, phi: Array, rng: np.random.Generator) -> State:
        """Return one series' trend, on its own scale, for each column of phi."""
        pieces = [
            self._core(phi[:, start : start + BATCH], slice(series, series + 1))[0].draw(rng)
            for start in range(0, phi.shape[1], BATCH)
        ]
        trend, catchability, rates = (np.hstack(parts) for parts in zip(*pieces, strict=True))
        return State(trend + self.levels[series], catchability, rates)

    def _core(self, phi: Array, series: slice) -> tuple[Core, Array]:
        """Build the Gaussian core of some series, side by side in one batch."""
        weight, normaliser = self.variances.weights(phi, series)
        years, count, chains = weight.shape
        y = np.repeat(self.y[:, series], chains, axis=1)[:, None]
        sigma2 = np.tile(np.exp(phi[0]), count)
        weight = weight.reshape(years, 1, -1)
        return Core(weight, y, sigma2, self.survey.periods, FIRST_VARIANCE), normaliser

    def _log_likelihood(self, phi: Array) -> Array:
        """Return the log likelihood, as series by chains."""
        size, parts = BATCH // CHAINS, []
        for start in range(0, len(self.levels), size):
            core, normaliser = self._core(phi, slice(start, start + size))
            parts.append(core.log_likelihood.reshape(normaliser.shape) + normaliser)
        return np.vstack(parts)

    def _gains(self, tried: Array) -> tuple[Array, Array]:
        prior = self.variances.log_prior
        return self._log_likelihood(tried), prior(tried) - prior(self.phi)

    def _move_together(self, proposals: Proposals) -> None:
        tried, hastings = proposals.propose(self.phi, self.rng)
        likelihood, prior = self._gains(tried)
        gain = (likelihood - self.likelihood).sum(axis=0) + prior.sum(axis=0) + hastings
        moves = accepted(gain, self.rng)
        np.copyto(self.phi, tried, where=moves)
        np.copyto(self.likelihood, likelihood, where=moves)

    def _move_each_group(self, spread: Array) -> None:
        """Move each group on its own: given the process variance, the groups are independent."""
        tried = self.phi.copy()
        tried[1:] = walk(self.phi[1:], 2 * spread[:, None], self.rng)
        likelihood, prior = self._gains(tried)
        change = likelihood - self.likelihood
        gains = np.array([change[members].sum(axis=0) for members in self.variances.members])
        moves = accepted(gains + prior[1:], self.rng)
        np.copyto(self.phi[1:], tried[1:], where=moves)
        np.copyto(self.likelihood, likelihood, where=moves[list(self.survey.groups or ())])
