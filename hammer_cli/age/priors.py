"""Distributions fitted to draws, for use as priors."""

from __future__ import annotations

import math
from types import ModuleType
from typing import NamedTuple

import numpy as np

from hammer_cli.core.arrays import Array, quantiles
from hammer_cli.errors import not_converged

PRIORS = (
    ("rmax", "lognormal"),
    ("rmax", "normal"),
    ("inflection", "normal"),
    ("shape", "lognormal"),
    ("m", "lognormal"),
    ("steepness", "beta"),
)
STEEPNESS = (0.2, 1.0)
"""The range of Beverton-Holt steepness, and so of the beta distribution."""
SUPPORT = {"normal": (-math.inf, math.inf), "lognormal": (0.0, math.inf), "beta": STEEPNESS}
TAIL_RATIO = 1.4
"""The multiple of the draws' upper limit beyond which a fitted upper limit is too high."""
FEWEST = 10
"""The fewest draws to which a distribution is fitted."""


def _special() -> ModuleType:
    """Import scipy.special on first use, so that `hammer run` can load it beside other work."""
    from scipy import special

    return special


class FittedPrior(NamedTuple):
    """A lognormal by its median and log SD, or a normal or a beta by its mean and SD."""

    distribution: str
    location: float
    scale: float

    @property
    def beta_shapes(self) -> tuple[float, float]:
        low, high = STEEPNESS
        total = (self.location - low) * (high - self.location) / self.scale**2 - 1
        share = (self.location - low) / (high - low)
        return total * share, total * (1 - share)

    def quantile(self, level: float) -> float:
        if not self.scale > 0:
            return self.location
        if self.distribution == "beta":
            low, high = STEEPNESS
            return low + (high - low) * float(_special().betaincinv(*self.beta_shapes, level))
        shift = self.scale * float(_special().ndtri(level))
        return (
            self.location + shift
            if self.distribution == "normal"
            else self.location * math.exp(shift)
        )

    def density(self, x: Array) -> Array:
        """Return the density of a normal or a lognormal. This needs no slow import of scipy."""
        z, width = (x - self.location) / self.scale, np.full_like(x, self.scale)
        if self.distribution == "lognormal":
            x = np.maximum(x, 1e-300)
            z, width = np.log(x / self.location) / self.scale, width * x
        return np.exp(-(z**2) / 2) / (width * math.sqrt(2 * math.pi))

    def cumulative(self, x: Array) -> Array:
        if self.distribution == "beta":
            low, high = STEEPNESS
            return _special().betainc(*self.beta_shapes, np.clip((x - low) / (high - low), 0, 1))
        if self.distribution == "normal":
            return _special().ndtr((x - self.location) / self.scale)
        with np.errstate(divide="ignore"):
            return _special().ndtr(np.log(np.maximum(x, 0) / self.location) / self.scale)


def fit(distribution: str, draws: Array) -> tuple[FittedPrior, int]:
    """Return the fit, and how many draws it leaves out as undefined or outside its range."""
    low, high = SUPPORT[distribution]
    inside = draws[(draws > low) & (draws < high)]
    if inside.size < FEWEST:
        location = scale = math.nan
    elif np.ptp(inside) <= 1e-9 * abs(inside[0]):
        location, scale = inside[0], 0.0
    elif distribution == "normal":
        location, scale = inside.mean(), inside.std()
    elif distribution == "lognormal":
        logs = np.log(inside)
        location, scale = np.exp(logs.mean()), logs.std()
    else:
        a, b = _beta_shapes((inside - low) / (high - low))
        location = low + (high - low) * a / (a + b)
        scale = (high - low) * math.sqrt(a * b / (a + b + 1)) / (a + b)
    return FittedPrior(distribution, float(location), float(scale)), draws.size - inside.size


def with_sound_tail(prior: FittedPrior, draws: Array) -> FittedPrior:
    """Return the lognormal with the draws' mean and SD, if the fitted upper limit is far too high.

    Draws near zero have very negative logarithms, which inflate the maximum-likelihood log SD.
    """
    if prior.distribution != "lognormal" or not prior.scale > 0:
        return prior
    (upper,) = quantiles(draws, [0.975])
    if not prior.quantile(0.975) > TAIL_RATIO * upper:
        return prior
    inside = draws[(draws > 0) & (draws < math.inf)]
    variance = math.log1p(inside.var() / inside.mean() ** 2)
    by_moments = FittedPrior(
        "lognormal", float(inside.mean()) * math.exp(-variance / 2), math.sqrt(variance)
    )
    return min(prior, by_moments, key=lambda fitted: abs(fitted.quantile(0.975) - upper))


def distance(fitted: FittedPrior, draws: Array) -> float:
    """Return the Kolmogorov-Smirnov distance, to within 0.0005.

    Draws outside the fit's range count against it, so fits that leave out different draws can be
    compared, which their likelihoods cannot.
    """
    if not fitted.scale > 0:
        return math.nan
    levels, ordered = (np.arange(2000) + 0.5) / 2000, np.sort(draws[~np.isnan(draws)])
    points = np.interp(levels * (ordered.size - 1), np.arange(ordered.size), ordered)
    return float(np.abs(fitted.cumulative(points) - levels).max())


def _beta_shapes(x: Array) -> Array:
    """Estimate a beta's shapes by Newton's method on the likelihood, starting from the moments."""
    shapes = np.array([x.mean(), 1 - x.mean()]) * (x.mean() * (1 - x.mean()) / x.var() - 1)
    if shapes.sum() > 1e6:  # as good as normal, where the moments are the maximum
        return shapes
    logs = np.array([np.log(x).mean(), np.log1p(-x).mean()])
    for _ in range(200):
        score = logs - _special().digamma(shapes) + _special().digamma(shapes.sum())
        information = np.diag(_special().polygamma(1, shapes)) - _special().polygamma(
            1, shapes.sum()
        )
        step = np.linalg.solve(information, score)
        while (shapes + step <= 0).any():
            step /= 2
        shapes = shapes + step
        if np.abs(step / shapes).max() < 1e-7:
            return shapes
    raise not_converged("the beta distribution for steepness")
