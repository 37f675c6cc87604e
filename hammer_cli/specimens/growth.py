"""Length at age by least squares, with a robust covariance.

Each curve is g(L) = g(Linf) + (g(L0) - g(Linf)) exp(-k age), for its own g.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from hammer_cli.age.growth import VON_BERTALANFFY
from hammer_cli.core.arrays import Array
from hammer_cli.core.least_squares import bounded_least_squares
from hammer_cli.notices import Notice, warning
from hammer_cli.specimens.estimates import Fit, Fitted, Refusal, clustered_covariance

NAMES = ("linf", "k", "l0")
FEWEST, FEWEST_AGES, FEW = 10, 4, 30
# In simulations, Linf's limits hold it in 97% of fits whose largest CV is 0.25 to 0.5, in 91% of
# those up to 1, and in 73% beyond.
IMPRECISE_CV, REFUSED_CV = 0.25, 0.5
BETTER_AICC = 10
OUTLYING = 4
"""The number of residual SDs from the curve beyond which a length is an outlier."""


class Scale(NamedTuple):
    of: Callable[[Array], Array]
    inverse: Callable[[Array], Array]
    slope: Callable[[Array], Array]


SCALES = {
    VON_BERTALANFFY: Scale(np.positive, np.positive, np.ones_like),
    "gompertz": Scale(np.log, np.exp, np.reciprocal),
    "logistic": Scale(np.reciprocal, np.reciprocal, lambda length: -1 / length**2),
}


def length_at(model: str, linf: Array, k: Array, l0: Array, age: Array) -> Array:
    """Return the length at age.

    Unlike a stock's curve, this works when L0 exceeds Linf during a search.
    """
    g, u = SCALES[model], np.exp(-k * age)
    return g.inverse(g.of(linf) * (1 - u) + g.of(l0) * u)


@dataclass(frozen=True)
class AgedSample:
    """Animals with both an age and a length, and how they are to be fitted."""

    age: Array
    length: Array
    multiplicative: bool = False
    l0: float | None = None
    linf: tuple[float, float] | None = None
    """The mean and the SD of a normal prior on Linf."""
    animal: Array | None = None

    @property
    def free(self) -> int:
        return 3 if self.l0 is None else 2

    def complete(self, values: Array) -> tuple[Array, Array, Array]:
        """Return Linf, k and L0, from those that are estimated."""
        return values[0], values[1], values[2] if self.l0 is None else np.array(self.l0)

    def residuals(self, model: str, values: Array) -> Array:
        expected = length_at(model, *self.complete(values), self.age)
        return np.log(self.length / expected) if self.multiplicative else self.length - expected

    def jacobian(self, model: str, values: Array) -> Array:
        """Return the Jacobian of the expected length, or of its log for a multiplicative error."""
        g, (linf, k, l0) = SCALES[model], self.complete(values)
        u, expected = np.exp(-k * self.age), length_at(model, linf, k, l0, self.age)
        slopes = (g.slope(linf) * (1 - u), (g.of(linf) - g.of(l0)) * self.age * u, g.slope(l0) * u)
        divisor = g.slope(expected) * (expected if self.multiplicative else 1)
        return np.column_stack(slopes[: self.free]) / divisor[:, None]


def fit_curves(sample: AgedSample) -> dict[str, Fit]:
    """Fit all three curves, and add a warning to any curve that another fits far better."""
    fits = {model: fit_curve(sample, model) for model in SCALES}
    scores = {model: fit.aicc for model, fit in fits.items() if isinstance(fit, Fitted)}
    best = min(scores, key=scores.__getitem__, default="")
    for model, fit in fits.items():
        if isinstance(fit, Fitted) and (gap := fit.aicc - scores[best]) > BETTER_AICC:
            advice = f"To use that curve, add `--model {best}`."
            if model == VON_BERTALANFFY:
                advice += " The estimators of natural mortality that need k will be unavailable."
            message = f"The {best} curve fits better, by {gap:.1f} in AICc."
            caution = warning("", "other-curve-better", message, to_type=advice)
            fits[model] = replace(fit, cautions={**fit.cautions, "other-curve": caution})
    return fits


def fit_curve(sample: AgedSample, model: str) -> Fit:
    n, names = sample.age.size, NAMES[: sample.free]
    if n < FEWEST:
        return Refusal(
            "too-few",
            f"The fit needs {FEWEST} animals with an age and a length, but the table has {n}.",
        )
    # Half years, since whole ones would merge the seasons in which young animals are aged.
    if (ages := np.unique(np.round(2 * sample.age)).size) < FEWEST_AGES:
        reason = (
            f"The fit needs {FEWEST_AGES} different ages, to the nearest half year, but the table "
            f"has {ages}."
        )
        return Refusal("ages", reason)
    longest = sample.length.max()
    low = np.log([longest / 10, 1e-4, longest / 1000][: sample.free])
    high = np.log([longest * 10, 20, longest][: sample.free])
    logs = _search(sample, model, low, high)
    if logs is None:
        return Refusal(
            "unsettled", "The fit did not converge, so the data do not determine the curve."
        )
    at_bound = np.minimum(logs - low, high - logs) < 0.001
    at_bound[2:] &= logs[2:] > (low + high)[2:] / 2  # A length at birth near zero is a fair curve.
    if at_bound.any():
        return Refusal(
            "bound", f"The estimate of {names[at_bound.argmax()]} reached an implausible value."
        )
    values = np.exp(logs)
    linf, _, l0 = sample.complete(values)
    if l0 >= linf:
        return Refusal("shrinking", "Length does not increase with age.")
    residuals = sample.residuals(model, values)
    covariance = _covariance(sample, sample.jacobian(model, values), residuals)
    # L0 can be close to zero, so its standard error is judged against Linf.
    scales = np.array([linf, values[1], linf][: sample.free])
    cvs = np.nan_to_num(np.sqrt(np.diag(covariance)) / scales, nan=np.inf, posinf=np.inf)
    loosest = (
        f"The standard error of {names[cvs.argmax()]} is {cvs.max():.0%} of "
        f"{'linf' if cvs.argmax() == 2 else 'its estimate'}."
    )
    if not np.isfinite(cvs.max()):
        return Refusal(
            "cv", "The data do not determine the curve, so its standard errors are infinite."
        )
    if cvs.max() > REFUSED_CV:
        return Refusal("cv", f"{loosest} Above {REFUSED_CV:.0%}, the 95% intervals are unreliable.")
    cautions = _gaps(sample, float(linf))
    if cvs.max() > IMPRECISE_CV:
        cautions = {
            "imprecise": warning(
                "", "fit-imprecise", loosest, "Add more old or young animals if you can."
            )
        } | cautions
    rss = float(residuals @ residuals)
    sigma = math.sqrt(rss / (n - sample.free))
    return Fitted(names, values, covariance, sigma, _aicc(sample, rss), cautions)


def _search(sample: AgedSample, model: str, low: Array, high: Array) -> Array | None:
    """Minimise (n/2) ln(RSS/n) + (Linf - mean)^2 / (2 SD^2), in the logarithms of the parameters.

    For a fixed residual SD, the prior is one more observation. The two are updated in turn.
    """
    mean, sd = sample.linf or (0.0, math.inf)

    def objective(logs: Array) -> float:
        rss = np.sum(sample.residuals(model, np.exp(logs)) ** 2)
        return sample.age.size * np.log(rss + 1e-300) + ((np.exp(logs[0]) - mean) / sd) ** 2

    def solve(start: Array, weight: float) -> Array | None:
        prior = weight * np.eye(sample.free)[0]
        return bounded_least_squares(
            lambda logs: np.append(
                sample.residuals(model, np.exp(logs)), weight * (mean - np.exp(logs[0]))
            ),
            lambda logs: -np.vstack([sample.jacobian(model, np.exp(logs)), prior]) * np.exp(logs),
            start,
            low,
            high,
        )

    def settle(logs: Array) -> Array | None:
        for _ in range(200):
            sigma = np.sqrt(np.mean(sample.residuals(model, np.exp(logs)) ** 2))
            new = solve(logs, sigma / sd)
            if new is None or np.abs(new - logs).max() < 1e-7:
                return new
            logs = new
        return None

    start = _start(sample, model, low, high)
    if sample.linf is None:
        return solve(start, 0)
    near_prior = np.clip(
        np.append(np.log([mean, 2 / sample.age.max()]), start[2:]), low + 1e-6, high - 1e-6
    )
    ends = [end for end in map(settle, (start, near_prior)) if end is not None]
    return min(ends, key=objective, default=None)


def _covariance(sample: AgedSample, jacobian: Array, residuals: Array) -> Array:
    if sample.animal is None:
        covariance = _hc3(jacobian, residuals)
    else:
        covariance = clustered_covariance(jacobian, residuals, sample.animal)
    if sample.linf is None or not np.isfinite(covariance).all():
        return covariance
    # The estimate is a weighted mean of the data and the prior, and both are uncertain.
    information, prior = jacobian.T @ jacobian / np.mean(residuals**2), np.zeros(covariance.shape)
    prior[0, 0] = sample.linf[1] ** -2
    inverse = np.linalg.inv(information + prior)
    return inverse @ (information @ covariance @ information + prior) @ inverse


def age_at_zero_length(fit: Fitted, l0: float | None) -> tuple[float, float]:
    """Return t0 of a von Bertalanffy curve, with its standard error by the delta method."""
    linf, k, l0 = fit["linf"], fit["k"], fit["l0"] if l0 is None else l0
    t0 = math.log(1 - l0 / linf) / k
    slopes = np.array([l0 / linf / (k * (linf - l0)), -t0 / k, -1 / (k * (linf - l0))])[
        : len(fit.names)
    ]
    return t0, math.sqrt(slopes @ fit.covariance @ slopes)


def far_from_curve(sample: AgedSample, model: str, fit: Fitted) -> Array:
    return np.abs(sample.residuals(model, fit.values)) > OUTLYING * fit.sigma


def _start(sample: AgedSample, model: str, low: Array, high: Array) -> Array:
    """Return the best of 40 values of k. At a given k the curve is linear in g(Linf) and g(L0)."""
    g, length = SCALES[model], sample.length
    weights = 1 / np.abs(g.slope(length)) / (length if sample.multiplicative else 1)
    target, starts = g.of(length) * weights, []
    for k in np.geomspace(0.05, 20, 40) / sample.age.max():
        u = np.exp(-k * sample.age)
        design = np.array([(1 - u) * weights, u * weights])
        known = 0 if sample.l0 is None else g.of(np.array(sample.l0)) * design[1]
        design = design[: sample.free - 1]
        ends = np.linalg.lstsq(design @ design.T, design @ (target - known), rcond=None)[0]
        with np.errstate(all="ignore"):
            ends = g.inverse(ends)
        fallback = np.array([10 * length.max(), length.min()])[: ends.size]
        ends = np.where(np.isfinite(ends) & (ends > 0), ends, fallback)
        starts.append(np.clip(np.log(np.insert(ends, 1, k)), low + 1e-6, high - 1e-6))
    return min(starts, key=lambda logs: np.sum(sample.residuals(model, np.exp(logs)) ** 2))


def _hc3(jacobian: Array, residuals: Array) -> Array:
    """Return the HC3 covariance, which stays valid when the scatter changes with age."""
    q, r = np.linalg.qr(jacobian)
    with np.errstate(all="ignore"):
        try:
            influence = np.linalg.solve(r, q.T) * (residuals / (1 - (q**2).sum(axis=1)))
        except np.linalg.LinAlgError:
            return np.full(r.shape, np.inf)
        return influence @ influence.T


def _aicc(sample: AgedSample, rss: float) -> float:
    """Return AICc on the scale of the lengths, so that the two forms of error can be compared."""
    n, count = sample.age.size, sample.free + 1
    deviance = n * math.log(2 * math.pi * rss / n) + n if rss else -math.inf
    deviance += 2 * float(np.log(sample.length).sum()) if sample.multiplicative else 0
    return deviance + 2 * count * n / (n - count - 1)


def _gaps(sample: AgedSample, linf: float) -> dict[str, Notice]:
    cautions = {}
    if sample.age.size < FEW:
        cautions["few"] = warning(
            "",
            "few-animals",
            f"The fit uses only {sample.age.size} animals.",
            "Compare the estimates with published values, and add animals if you can.",
        )
    if linf > 1.25 * (longest := sample.length.max()):
        cautions["no-old"] = warning(
            "",
            "no-old-animals",
            f"linf is {linf:.0f} cm, far above the longest animal, {longest:.0f} cm. The sample "
            "may lack old animals.",
            to_type="Check the lifespan, and give a published linf with its SD, such as "
            '`--linf "120 (6)"`.',
        )
    if sample.linf and abs(distance := (linf - sample.linf[0]) / sample.linf[1]) > 3:
        cautions["prior"] = warning(
            "",
            "linf-contradicts-prior",
            f"linf is {linf:.0f} cm, which is {abs(distance):.1f} SDs from the mean of its prior.",
            "Check the kind of length of the prior, and the ages of the largest animals.",
        )
    if sample.l0 is None and (youngest := sample.age.min()) > 2:
        cautions["no-young"] = warning(
            "",
            "no-young-animals",
            f"The youngest animal is {youngest:.3g} years old, so the length at birth is "
            "extrapolated.",
            to_type="If the length at birth is well known, give it in cm with --l0.",
        )
    return cautions
