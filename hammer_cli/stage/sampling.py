"""Draws from the priors, and from the priors weighted by the observed trend.

The trend can lie far in the priors' tail, where plain weighting keeps 1 draw in 400. So the draws
come from a proposal that is moved there in steps, and are weighted exactly for it. It works on
normal scores, where every prior is a standard normal.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from hammer_cli.core.arrays import Array, effective_size, stream
from hammer_cli.core.distributions import Distribution, level_of
from hammer_cli.core.work import report_progress
from hammer_cli.stage.life_cycle import LifeCycle, StageRates
from hammer_cli.stage.model import growth_rate
from hammer_cli.stage.observed import Slope

TAIL = 15
"""The degrees of freedom of the proposal, whose tails must outlast the posterior's."""
ROUNDS = 12
PILOT = 4000


class Sample(NamedTuple):
    rates: StageRates
    r: Array
    weights: Array
    """The weight of each draw. The weights sum to 1."""


def priors_of(cycle: LifeCycle) -> list[Distribution]:
    return [*(s.m for s in cycle.stages), *(s.f for s in cycle.stages), cycle.litter]


def negative_share(prior: Distribution) -> float:
    """Return how much of a normal prior lies below zero, where it is cut off."""
    return float(level_of(np.array(-prior.value / prior.sd))) if prior.sd and prior.low < 0 else 0.0


def rates_at(cycle: LifeCycle, scores: Array, truncate: bool = True) -> StageRates:
    """Return the rates at these normal scores: one row for each M, then each F, then the litter."""
    least = 0.0 if truncate else -math.inf
    pairs = zip(priors_of(cycle), scores, strict=True)
    values = np.array([prior.cut_at(least).at_scores(score) for prior, score in pairs])
    count = len(cycle.stages)
    return StageRates(values[:count], values[count:-1], values[-1])


def prior_scores(cycle: LifeCycle, n: int, rng: np.random.Generator) -> Array:
    return rng.standard_normal((2 * len(cycle.stages) + 1, n))


def from_priors(cycle: LifeCycle, n: int, seed: int) -> Sample:
    rates = rates_at(cycle, prior_scores(cycle, n, stream(seed, 0)))
    return Sample(rates, growth_rate(cycle, rates), np.full(n, 1 / n))


def tail_probability(prior: Sample, trend: Slope) -> float:
    """Return the prior probability of observing a trend at least this far to its side."""
    above = float(level_of((prior.r - trend.value) / trend.se).mean())
    return min(above, 1 - above)


def given_trend(cycle: LifeCycle, prior: Sample, trend: Slope, seed: int) -> Sample:
    def log_likelihood(r: Array) -> Array:
        return -(((r - trend.value) / trend.se) ** 2) / 2

    plain = prior._replace(weights=_normalised(log_likelihood(prior.r)))
    n, count, priors = prior.r.size, len(cycle.stages), priors_of(cycle)
    acting = [*cycle.growth_stages, *(count + i for i in cycle.growth_stages), 2 * count]
    acting = [i for i in acting if priors[i].varies]
    if effective_size(plain.weights) > n / 3 or not acting:
        return plain
    rng, proposal = stream(seed, 1), Proposal(np.zeros(len(acting)), np.eye(len(acting)))

    def draw(size: int) -> tuple[Array, Array, StageRates, Array]:
        scores = prior_scores(cycle, size, rng)
        scores[acting], log_ratio = proposal.draw(size, rng)
        rates = rates_at(cycle, scores)
        return scores[acting], log_ratio, rates, growth_rate(cycle, rates)

    power, finished = 0.0, 0
    for number in range(ROUNDS):
        report_progress("weighting by the trend", number / ROUNDS)
        scores, log_ratio, _, r = draw(max(PILOT, 150 * len(acting)))
        power = _next_power(log_ratio, log_likelihood(r), power)
        proposal = Proposal.fitted(scores, _normalised(log_ratio + power * log_likelihood(r)))
        finished += power == 1
        if finished == 2:
            break
    _, log_ratio, rates, r = draw(n)
    moved = Sample(rates, r, _normalised(log_ratio + log_likelihood(r)))
    # With few draws, luck must not favour the priors' single nearest one.
    return (
        plain if effective_size(plain.weights) > max(effective_size(moved.weights), 30) else moved
    )


class Proposal(NamedTuple):
    """A multivariate t distribution of normal scores."""

    mean: Array
    factor: Array

    @staticmethod
    def fitted(scores: Array, weights: Array) -> Proposal:
        mean = scores @ weights
        gaps = scores - mean[:, None]
        variances, axes = np.linalg.eigh((gaps * weights) @ gaps.T)
        # A spread that is within sampling error of the prior's is taken to be the prior's.
        noise = math.sqrt(len(mean) / effective_size(weights))
        variances[(variances > max(1 - noise, 0) ** 2) & (variances < (1 + noise) ** 2)] = 1
        return Proposal(mean, axes * np.sqrt(np.maximum(variances, 1e-12)))

    def draw(self, n: int, rng: np.random.Generator) -> tuple[Array, Array]:
        """Return scores, and the log of prior over proposal density, up to a constant."""
        size = len(self.mean)
        t = rng.standard_normal((size, n)) * np.sqrt(TAIL / rng.chisquare(TAIL, n))
        scores = self.mean[:, None] + self.factor @ t
        density = -(TAIL + size) / 2 * np.log1p((t**2).sum(axis=0) / TAIL)
        return scores, -(scores**2).sum(axis=0) / 2 - density


def _next_power(log_ratio: Array, log_likelihood: Array, power: float) -> float:
    """Return the largest power of the likelihood that keeps a quarter of the effective size."""
    floor = effective_size(_normalised(log_ratio + power * log_likelihood)) / 4
    tried = 1.0
    while effective_size(_normalised(log_ratio + tried * log_likelihood)) < floor:
        tried = power + (tried - power) * 0.7
    return tried


def _normalised(log_weights: Array) -> Array:
    weights = np.exp(log_weights - log_weights.max())
    return weights / weights.sum()
