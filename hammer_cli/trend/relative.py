"""The sampler for relative indices: one trend under all series.

Two features are not Gaussian: each step's noise is bounded by ln 2, and q has an inverse gamma
prior. So every iteration proposes from the Gaussian core, which mixes at once while the bound is
slack, and then makes Gibbs sweeps of the exact model, which mix where the bound bites.
"""

from __future__ import annotations

import math

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.trend.gaussian import RATE_VARIANCE, Core, State, rate_precision
from hammer_cli.trend.model import Survey
from hammer_cli.trend.variances import CHAINS, Proposals, Variances, accepted, vague_prior, walk
from hammer_cli.trend.wide import WideCore, quicker_core

BOUND = math.log(2)
SWEEPS = 2
# JARA's prior is flat in ln q above 0.001 and a wall below it, so there its result depends on a
# series' units. Past this point the prior is put on q over its rough estimate instead.
SMALLEST_Q = 5e-4


class RelativeSampler:
    def __init__(self, survey: Survey, rng: np.random.Generator) -> None:
        """Start the chains. The survey's first series must be its reference series."""
        self.rng, self.periods = rng, survey.periods
        self.variances = Variances(survey)
        self.core_type = quicker_core(survey.years, len(survey.names))
        # Each series is centred, for precision; `levels` undoes that.
        self.levels = _rough_levels(survey)
        self.y = np.nan_to_num(survey.log_index - self.levels)[:, :, None]
        log_q = self.levels - self.levels[0]
        self.rescaled = log_q < math.log(SMALLEST_Q)
        self.log_q = np.where(self.rescaled, 0, log_q)[:, None]
        self.phi = self.variances.start(rng)
        self.state = self._core(self.phi)[0].draw(rng)
        trend, drift = self.state.trend, self.periods @ self.state.rates
        for t, step in enumerate(drift):  # start within the bounds
            expected = trend[t] + step
            trend[t + 1] = np.clip(trend[t + 1], expected - 0.9 * BOUND, expected + 0.9 * BOUND)

    def step(self, joint: Proposals | None, process: Proposals | None, number: int) -> None:
        many_groups = len(self.variances.free) > 2
        self._jump(process if process and many_groups and number % 2 else joint)
        weight = self.variances.weights(self.phi)[0]
        for _ in range(SWEEPS):
            self._update_trend(weight)
            self._update_rates()
            self._update_catchability(weight)
            if self.variances.survey.process_sd is None:
                self._update_process_variance()
        if self.variances.survey.group_count:
            self._update_observation_variances()

    def _core(self, phi: Array) -> tuple[Core | WideCore, Array]:
        weight, normaliser = self.variances.weights(phi)
        core = self.core_type(weight, self.y, np.exp(phi[0]), self.periods, first_variance=1.0)
        prior = self.variances.log_prior(phi).sum(axis=0)
        return core, core.log_likelihood + normaliser.sum(axis=0) + prior

    def _noise(self, state: State) -> Array:
        return np.diff(state.trend, axis=0) - self.periods @ state.rates

    def _log_correction(self, state: State) -> Array:
        """Return what the Gaussian core leaves out, but for the bound's normalising constant."""
        inside = np.abs(self._noise(state)).max(axis=0) < BOUND
        return np.where(inside, vague_prior(state.catchability + self.log_q).sum(axis=0), -np.inf)

    def _jump(self, proposals: Proposals | None) -> None:
        """Make two Metropolis moves from one factorisation: a new state, and then new variances."""
        phi, hastings = proposals.propose(self.phi, self.rng) if proposals else (self.phi, 0)
        both = np.hstack([self.phi, phi])
        core, posterior = self._core(both)
        posterior -= len(self.periods) * _log_mass_inside(both[0])
        drawn = core.draw(self.rng)
        corrections, current = self._log_correction(drawn), self._log_correction(self.state)
        gains = (0, posterior[CHAINS:] - posterior[:CHAINS] + hastings)
        for half, gain in zip((slice(CHAINS), slice(CHAINS, None)), gains, strict=True):
            moves = accepted(corrections[half] - current + gain, self.rng)
            current = np.where(moves, corrections[half], current)
            for old, new in zip((*self.state, self.phi), (*drawn, both), strict=True):
                np.copyto(old, new[:, half], where=moves)

    def _update_trend(self, weight: Array) -> None:
        trend, catchability, rates = self.state
        link, drift = np.exp(-self.phi[0]), self.periods @ rates
        precision = weight.sum(axis=1) + link
        precision[1:-1] += link
        precision[0] += 1
        data = np.einsum("tsb,tsb->tb", weight, self.y - catchability)
        for parity in (slice(0, None, 2), slice(1, None, 2)):  # alternate years are independent
            ahead, behind = trend[:-1] + drift, trend[1:] - drift
            # What each neighbour expects. The first and last years hear twice from their only one.
            before = np.vstack([behind[:1], ahead])[parity]
            after = np.vstack([behind, ahead[-1:]])[parity]
            neighbours = np.r_[0.5, np.ones(len(trend) - 2), 0.5][parity, None]
            mean = (data[parity] + link * neighbours * (before + after)) / precision[parity]
            low, high = np.maximum(before, after) - BOUND, np.minimum(before, after) + BOUND
            trend[parity] = _slice_normal(
                trend[parity], mean, precision[parity], low, high, self.rng
            )

    def _update_rates(self) -> None:
        rates, steps = self.state.rates, np.diff(self.state.trend, axis=0)
        sigma2, prior = np.exp(self.phi[0]), rate_precision(len(rates))
        for k, period in enumerate(self.periods.T):
            own = steps[period > 0]
            pull = prior[k, k] * rates[k] - prior[k] @ rates - (k == 0) * sigma2 / 2 / RATE_VARIANCE
            precision = len(own) / sigma2 + prior[k, k]
            mean = (own.sum(axis=0) / sigma2 + pull) / precision
            low, high = own.max(axis=0) - BOUND, own.min(axis=0) + BOUND
            rates[k] = _slice_normal(rates[k], mean, precision, low, high, self.rng)

    def _update_catchability(self, weight: Array) -> None:
        current, precision = self.state.catchability[1:], weight[:, 1:].sum(axis=0)
        gaps = np.einsum("tsb,tsb->sb", weight[:, 1:], self.y[:, 1:] - self.state.trend[:, None])
        tried = gaps / precision + self.rng.standard_normal(current.shape) / np.sqrt(precision)
        gain = vague_prior(tried + self.log_q[1:]) - vague_prior(current + self.log_q[1:])
        np.copyto(current, tried, where=accepted(gain, self.rng))

    def _update_process_variance(self) -> None:
        steps, squares = len(self.periods), (self._noise(self.state) ** 2).sum(axis=0)

        def log_density(value: Array) -> Array:
            sigma2 = np.exp(value)
            likelihood = -steps * (value / 2 + _log_mass_inside(value)) - squares / sigma2 / 2
            rate_prior = -((self.state.rates[0] + sigma2 / 2) ** 2) / RATE_VARIANCE / 2
            return likelihood + rate_prior + self.variances.log_prior(value[None])[0]

        current = log_density(self.phi[0])
        for _ in range(2):
            tried = walk(self.phi[0], 3.5 / math.sqrt(steps), self.rng)
            density = log_density(tried)
            moves = accepted(density - current, self.rng)
            self.phi[0], current = np.where(moves, (tried, density), (self.phi[0], current))

    def _update_observation_variances(self) -> None:
        variances = self.variances
        squares = (self.y - self.state.trend[:, None] - self.state.catchability) ** 2

        def log_density(phi: Array) -> Array:
            weight, normaliser = variances.weights(phi)
            by_series = normaliser - np.einsum("tsb,tsb->sb", weight, squares) / 2
            return variances.members @ by_series + variances.log_prior(phi)[1:]

        tried = self.phi.copy()
        counts = variances.members @ variances.mask.sum(axis=0)
        tried[1:] = walk(self.phi[1:], 4 / np.sqrt(counts), self.rng)
        moves = accepted(log_density(tried) - log_density(self.phi), self.rng)
        np.copyto(self.phi[1:], tried[1:], where=moves)


def _rough_levels(survey: Survey) -> Array:
    """Return the prior mean of mu[0], the reference's first value, on each series' scale."""
    means = np.nanmean(survey.log_index, axis=0)
    return means - means[0] + survey.log_index[0, 0]


def _log_mass_inside(log_variance: Array) -> Array:
    """Return ln Z: how much of the noise's normal lies within the bounds."""
    edges = BOUND / np.sqrt(2 * np.exp(log_variance))
    return np.log(np.fromiter(map(math.erf, edges.tolist()), float, edges.size))


def _slice_normal(
    current: Array, mean: Array, precision: Array, low: Array, high: Array, rng: np.random.Generator
) -> Array:
    """Make one slice-sampling step on a truncated normal.

    The step is exact, and moves even far in a tail.
    """
    reach = np.sqrt((current - mean) ** 2 + 2 * rng.exponential(size=current.shape) / precision)
    low, high = np.maximum(low, mean - reach), np.minimum(high, mean + reach)
    return low + (high - low) * rng.random(current.shape)
