"""Logistic ogives by Firth's (1993) penalised likelihood, which has a maximum for any sample."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from hammer_cli.age.maturity import as_ages
from hammer_cli.core.arrays import Array
from hammer_cli.notices import warning
from hammer_cli.specimens.estimates import Fit, Fitted, Refusal, clustered_covariance

FIRTH, LIKELIHOOD = "firth", "ml"
NAMES = {"age": ("a50", "a95"), "length": ("l50", "l95")}
FEWEST, FEW = 3, 10
MOST_STEPS = 2000
MOST_UNLIKELY, UNLIKELY = 5, 0.001
"""The most animals to flag, and the limit for a stage's probability times the sample size."""


def is_separated(x: Array, mature: Array) -> bool:
    """Return whether no immature animal is older, or longer, than the first mature one."""
    return bool(x[~mature].max() <= x[mature].min())


def fit_ogives(x: Array, mature: Array, by: str, animal: Array | None = None) -> dict[str, Fit]:
    """Fit an ogive by Firth's method, and by maximum likelihood where that estimate exists."""
    fits = {FIRTH: fit_ogive(x, mature, by, animal)}
    if isinstance(fits[FIRTH], Fitted) and not is_separated(x, mature):
        fits[LIKELIHOOD] = _ogive(x, mature, by, False, animal)
    return fits


def fit_ogive(x: Array, mature: Array, by: str, animal: Array | None = None) -> Fit:
    classes = int((~mature).sum()), int(mature.sum())
    counts = "{:,} immature and {:,} mature".format(*classes)
    if min(classes) < FEWEST:
        return Refusal(
            "too-few",
            f"The fit needs {FEWEST} immature and {FEWEST} mature animals, but the table has "
            f"{counts}.",
        )
    if x.min() == x.max():
        return Refusal("falling", f"Every animal has the same {by}.")
    fit = _ogive(x, mature, by, True, animal)
    if isinstance(fit, Refusal):
        return fit
    middle, name = fit.values[0], fit.names[0]
    outside, vague = not x.min() <= middle <= x.max(), fit.errors[0] > middle / 2
    if outside and vague:
        return Refusal(
            "runaway",
            f"The estimate of {name}, {middle:.3g}, is very uncertain and lies beyond the {by} of "
            "every animal.",
        )
    cautions, advice = {}, f"Add animals near the {by} at maturity."
    if is_separated(x, mature):
        cautions["separated"] = warning(
            "",
            "maturity-separated",
            f"Immature and mature animals do not overlap in {by}, so the ogive's slope is "
            "uncertain and probably too low.",
            advice,
        )
    if min(classes) < FEW:
        cautions["few"] = warning(
            "",
            "few-animals",
            f"The fit uses only {counts} animals.",
            "Compare the estimates with published values, and add animals if you can.",
        )
    if outside:
        cautions["extrapolated"] = warning(
            "", "maturity-extrapolated", f"{name} lies beyond the {by} of every animal.", advice
        )
    if vague:
        cautions["imprecise"] = warning(
            "",
            "fit-imprecise",
            f"The standard error of {name} is more than half of its estimate.",
            advice,
        )
    return replace(fit, cautions=cautions)


def unlikely_stages(x: Array, mature: Array, by: str, fit: Fitted) -> tuple[Array, Fitted]:
    """Return the animals whose stage is very unlikely, and the ogive fitted without them."""

    def surprise(ogive: Fitted) -> Array:
        logit = np.log(19) * (x - ogive.values[0]) / np.diff(ogive.values)
        return np.logaddexp(0, np.where(mature, -logit, logit))

    order = np.argsort(-surprise(fit))[: min(MOST_UNLIKELY, x.size // 10)]
    for count in range(order.size, 0, -1):
        others = np.delete(np.arange(x.size), order[:count])
        without = fit_ogive(x[others], mature[others], by)
        if isinstance(without, Fitted) and surprise(without)[order[:count]].min() > np.log(
            x.size / UNLIKELY
        ):
            return order[:count], without
    return order[:0], fit


def _ogive(x: Array, mature: Array, by: str, penalised: bool, animal: Array | None) -> Fit:
    centre, spread = x.mean(), x.std()
    regression = logistic_regression((x - centre) / spread, mature, penalised)
    if regression is None:
        return Refusal("unsettled", "The fit did not converge.")
    (a, b), covariance = regression
    if animal is not None and not is_separated(x, mature):
        design = np.column_stack([np.ones(x.size), (x - centre) / spread])
        p = np.clip(np.exp(-np.logaddexp(0, -design @ (a, b))), 1e-12, 1 - 1e-12)
        root = np.sqrt(p * (1 - p))
        covariance = clustered_covariance(design * root[:, None], (mature - p) / root, animal)
    if b <= 1e-8:
        return Refusal(
            "falling",
            f"The proportion mature does not increase with {by}, so the maturity codes may be "
            "reversed.",
        )
    points, covariance = as_ages(a, b, covariance)
    points = centre + spread * points
    if points[0] <= 0:
        return Refusal("negative", f"More than half of the animals would be mature at {by} 0.")
    return Fitted(NAMES[by], points, covariance * spread**2)


def logistic_regression(z: Array, mature: Array, penalised: bool) -> tuple[Array, Array] | None:
    """Return the intercept and slope, with the inverse of their information. z is standardised."""
    levels, group, size = np.unique(z, return_inverse=True, return_counts=True)
    successes = np.bincount(group, mature)
    design = np.array([np.ones(levels.size), levels])

    def at(line: Array) -> tuple[float, Array, Array, Array]:
        logit = line @ design
        log_none = -np.logaddexp(0, logit)
        share, weights = np.exp(logit + log_none), size * np.exp(logit + 2 * log_none)
        information = (design * weights) @ design.T
        sign, log_det = np.linalg.slogdet(information)
        objective = successes @ logit + size @ log_none + (log_det / 2 if penalised else 0)
        return objective if sign > 0 else -np.inf, share, weights, information

    line = np.zeros(2)
    objective, share, weights, information = at(line)
    for _ in range(MOST_STEPS):
        inverse = np.linalg.inv(information)
        score = successes - size * share
        if penalised:
            score += weights * (design * (inverse @ design)).sum(axis=0) * (0.5 - share)
        step = inverse @ (design @ score)
        # The cap grows with a steep line, or a large separated sample would take for ever.
        cap = max(5, np.abs(line).max() / 10)
        step *= cap / max(np.abs(step).max(), cap)
        while np.abs(step).max() >= 1e-8 and (trial := at(line + step))[0] < objective:
            step /= 2
        if np.abs(step).max() < 1e-8 * cap / 5:
            return line, inverse
        line = line + step
        objective, share, weights, information = trial
    return None
