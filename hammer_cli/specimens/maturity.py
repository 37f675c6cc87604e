"""Logistic ogives by Firth's (1993) penalised likelihood, which has a maximum for any sample."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from hammer_cli.age.maturity import as_ages
from hammer_cli.core.arrays import Array
from hammer_cli.specimens.estimates import Fit, Fitted, Refusal

FIRTH, LIKELIHOOD = "firth", "ml"
NAMES = {"age": ("a50", "a95"), "length": ("l50", "l95")}
FEWEST, FEW = 3, 10
MOST_STEPS = 2000


def is_separated(x: Array, mature: Array) -> bool:
    """Whether no immature animal is older, or longer, than the first mature one."""
    return bool(x[~mature].max() <= x[mature].min())


def fit_ogives(x: Array, mature: Array, by: str) -> dict[str, Fit]:
    """Firth's, and plain maximum likelihood beside it wherever that exists."""
    fits = {FIRTH: fit_ogive(x, mature, by)}
    if isinstance(fits[FIRTH], Fitted) and not is_separated(x, mature):
        fits[LIKELIHOOD] = _ogive(x, mature, by, penalised=False)
    return fits


def fit_ogive(x: Array, mature: Array, by: str) -> Fit:
    classes = int((~mature).sum()), int(mature.sum())
    counts = "{:,} immature and {:,} mature".format(*classes)
    if min(classes) < FEWEST:
        return Refusal("too-few", f"it needs {FEWEST} animals in each class, and has {counts}")
    if x.min() == x.max():
        return Refusal("falling", f"every animal has the same {by}")
    fit = _ogive(x, mature, by, penalised=True)
    if isinstance(fit, Refusal):
        return fit
    middle, name = fit.values[0], fit.names[0]
    outside, vague = not x.min() <= middle <= x.max(), fit.errors[0] > middle / 2
    if outside and vague:
        return Refusal("runaway", f"{name} ran away to {middle:.3g}, beyond every animal's {by}")
    cautions = {
        "separated": is_separated(x, mature)
        and f"the immature and the mature do not overlap in {by}, so the slope is a rough, low "
        "guess",
        "few": min(classes) < FEW and f"it rests on only {counts} animals",
        "extrapolated": outside and f"{name} lies beyond every animal's {by}",
        "imprecise": vague and f"the SE of {name} is over half of its estimate",
    }
    return replace(fit, cautions={code: text for code, text in cautions.items() if text})


def _ogive(x: Array, mature: Array, by: str, penalised: bool) -> Fit:
    centre, spread = x.mean(), x.std()
    found = logistic_regression((x - centre) / spread, mature, penalised)
    if found is None:
        return Refusal("unsettled", "the search did not settle")
    (a, b), covariance = found
    if b <= 1e-8:
        return Refusal("falling", f"the share mature does not rise with {by}; check the codes")
    points, covariance = as_ages(a, b, covariance)
    points = centre + spread * points
    if points[0] <= 0:
        return Refusal("negative", f"over half would be mature at {by} 0")
    return Fitted(NAMES[by], points, covariance * spread**2)


def logistic_regression(z: Array, mature: Array, penalised: bool) -> tuple[Array, Array] | None:
    """The intercept and slope, with the inverse of their information. z is standardised."""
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
