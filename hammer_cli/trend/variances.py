"""The variances of the trend model: their priors, and proposals for their chains.

`phi` holds logarithms, with one column a chain: the process variance in row 0, then the estimated
observation variance of each group.
"""

from __future__ import annotations

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.trend.gaussian import log_product
from hammer_cli.trend.model import Survey

CHAINS = 250
VAGUE = 0.001
"""The shape and rate of JARA's inverse gamma priors."""
# Below this range the prior is under exp(-1000); above it an SD would pass 50 on the log scale.
LOWEST, HIGHEST = -14.0, 8.0
TAIL = 5
"""The degrees of freedom of the independent proposals, whose tails must outlast the posterior's."""


def vague_prior(log_value: Array) -> Array:
    """Return the log density of the logarithm of an IG(0.001, 0.001) variable."""
    return -VAGUE * (log_value + np.exp(-log_value))


class Variances:
    def __init__(self, survey: Survey) -> None:
        self.survey = survey
        self.largest_sd = 1.0 if survey.has_own_trends else 0.5
        self.free = np.arange(survey.process_sd is not None, 1 + survey.group_count)
        self.mask = survey.observed[:, :, None].astype(float)
        self.fixed = np.where(survey.observed, survey.fixed_variance, 1)[:, :, None]
        self.members = np.equal.outer(np.arange(survey.group_count), survey.groups or ())
        """A mask of the series in each group, as groups by series."""

    def start(self, rng: np.random.Generator) -> Array:
        """Return starting variances, scattered over SDs from 0.03 to 0.6."""
        phi = rng.uniform(-7, -1, (1 + self.survey.group_count, CHAINS))
        if self.survey.process_sd is not None:
            phi[0] = 2 * np.log(self.survey.process_sd)
        return phi

    def log_prior(self, phi: Array) -> Array:
        """Return the log prior of each row of phi. A fixed process variance has no prior."""
        inside = np.clip(phi, LOWEST, HIGHEST)
        prior = np.where(inside == phi, vague_prior(inside), -np.inf)
        prior[0] -= (np.maximum(inside[0] / 2 - np.log(self.largest_sd), 0) / 0.2) ** 2 / 2
        if self.survey.process_sd is not None:
            prior[0] = 0
        return prior

    def estimated(self, phi: Array, series: slice = slice(None)) -> Array:
        """Return tau^2, series by chains."""
        if self.survey.groups is None:
            return np.zeros((len(self.survey.names[series]), phi.shape[1]))
        return np.exp(phi[1:][list(self.survey.groups[series])])

    def weights(self, phi: Array, series: slice = slice(None)) -> tuple[Array, Array]:
        """Return 1/variance by year, series and chain, and each series' sum of -ln(variance)/2."""
        mask = self.mask[:, series]
        variance = mask * self.estimated(phi, series)
        variance += self.fixed[:, series]
        normaliser = -log_product(variance) / 2
        return np.divide(mask, variance, out=variance), normaliser


class Proposals:
    """Moves for some rows of phi, shaped by the spread of the chains during warm-up."""

    def __init__(self, rows: Array, history: list[Array]) -> None:
        recent = np.hstack(history[-max(1, len(history) // 3) :])[rows]
        self.rows = rows
        self.mean = recent.mean(axis=1, keepdims=True)
        covariance = np.atleast_2d(np.cov(recent)) + 1e-4 * np.eye(len(rows))
        self.factor = np.linalg.cholesky(covariance)
        self.inverse = np.linalg.inv(self.factor)

    def propose(self, phi: Array, rng: np.random.Generator) -> tuple[Array, Array]:
        """Return a new phi, and its Hastings term.

        Most jump anywhere, by a t; the rest take a step.
        """
        size, chains = len(self.rows), phi.shape[1]
        here = self.inverse @ (phi[self.rows] - self.mean)
        noise = rng.standard_normal((size, chains))
        jumps = rng.random(chains) < (0.75 if size <= 10 else 0.25)
        far = noise * np.sqrt(TAIL / rng.chisquare(TAIL, chains))
        there = np.where(jumps, far, here + noise * 2 / np.sqrt(size))
        spread = np.log((TAIL + (there**2).sum(axis=0)) / (TAIL + (here**2).sum(axis=0)))
        proposed = phi.copy()
        proposed[self.rows] = self.mean + self.factor @ there
        return proposed, np.where(jumps, (TAIL + size) / 2 * spread, 0)


def walk(values: Array, scale: Array | float, rng: np.random.Generator) -> Array:
    """Take a symmetric step of random size, which suits both a narrow peak and a flat tail."""
    size = scale * np.exp(0.7 * rng.standard_normal(values.shape))
    return values + size * rng.standard_normal(values.shape)


def accepted(log_ratio: Array, rng: np.random.Generator) -> Array:
    """Apply the Metropolis rule.

    A proposal that is too extreme to evaluate gives NaN, and is refused.
    """
    return log_ratio > -rng.exponential(size=log_ratio.shape)
