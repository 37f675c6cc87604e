"""Priors for the surplus production models JABBA (2.3.5) and SPiCT (1.3.9).

Both have production r/(n - 1) B (1 - (B/K)^(n - 1)), and lognormal priors on r and the shape n.
"""

from __future__ import annotations

import math

import numpy as np

from hammer_cli.age.priors import FittedPrior
from hammer_cli.age.quantities import inflection_of
from hammer_cli.age.stock import EQUILIBRIUM, RMAX
from hammer_cli.analyses.draws import refusal
from hammer_cli.analyses.fisheries import fishery_name
from hammer_cli.analyses.priors.curve import has_survival_curve
from hammer_cli.analyses.priors.equilibrium import FROM_MSY, OR_RMAX
from hammer_cli.analyses.priors.exports.base import Priors, assemble, number
from hammer_cli.core.arrays import Z_95, Interval
from hammer_cli.errors import input_error
from hammer_cli.notices import Log

# JABBA finds its shape m on a grid, and takes a wrong one without a word for a BmsyK beyond it.
JABBA_SHAPES = (0.1, 10.0)
# The priors' harvest rate at MSY earns a notice outside these multiples of the life table's rate.
TOO_HIGH, TOO_LOW = 1.2, 0.5
LEAST_LOG_SD = 0.1
"""The log SD below which a prior for r would overrule the data of an assessment."""
WIDE = 0.5
"""The log SD above which a harvest rate is too wide, if that is also twice the life table's."""
INDENT = " " * len("jb <- build_jabba(")


def jabba(priors: Priors, log: Log) -> str:
    r, shape, explanation = _r_and_shape(priors, log)
    inflection = float(inflection_of(np.array(shape.location)))
    if shape.location > JABBA_SHAPES[1] and any(map(has_survival_curve, priors.pool.stocks)):
        raise input_error(
            "",
            "shape-outside-jabba",
            f"BmsyK is {inflection:.3f}, and above 0.774 JABBA silently uses another shape.",
            "Use SPiCT, which has no such limit.",
        )
    if not JABBA_SHAPES[0] <= shape.location <= JABBA_SHAPES[1]:
        log.warn(
            "",
            "shape-outside-jabba",
            "JABBA would use a wrong shape without telling you, because BmsyK is outside 0.077 "
            "to 0.774.",
            detail=f"BmsyK is {inflection:.3f}.",
            to_type="Check the inputs, or use another --r-mapping or SPiCT.",
        )
    if abs(shape.location - 1) < 0.002:
        log.warn(
            "",
            "shape-is-one",
            'The shape is 1, and the JABBA model "Pella_m" then divides by zero.',
            'Change model.type to "Fox".',
        )
    lines = [
        'jb <- build_jabba(catch = catch, cpue = cpue, se = se, model.type = "Pella_m",',
        f'{INDENT}r.dist = "lnorm", r.prior = c({number(r.location)}, {number(r.scale)}),',
        f"{INDENT}BmsyK = {number(inflection)}, shape.CV = {number(shape.scale)})",
    ]
    return assemble(priors, lines, log, explanation)


def spict(priors: Priors, log: Log) -> str:
    r, shape, explanation = _r_and_shape(priors, log)
    lines = [
        f"inp$priors${name} <- c(log({number(fit.location)}), {number(fit.scale)}, 1)"
        for name, fit in (("logr", r), ("logn", shape))
    ]
    return assemble(priors, lines, log, explanation)


def _r_and_shape(priors: Priors, log: Log) -> tuple[FittedPrior, FittedPrior, list[str]]:
    """Return the two priors, with the sentences that a reviewer needs to judge them."""
    sample, stocks = priors.sample, priors.pool.stocks
    if sample.obstacle:
        raise refusal(sample.obstacle)
    mapping, factor = priors.pool.mapping(priors.request), 1.0
    r_name, shape_name = FROM_MSY.values() if mapping == EQUILIBRIUM else FROM_MSY
    r, shape = priors.fit(r_name, "lognormal"), priors.fit(shape_name, "lognormal")
    if r.scale == 0 or shape.scale == 0:
        raise input_error(
            "",
            "prior-has-no-width",
            "r or the shape is the same in every draw, but a prior needs a standard deviation "
            "above 0.",
            "Give a standard error or a range for at least one input."
            + (f" {OR_RMAX}" if mapping == EQUILIBRIUM else ""),
        )
    if mapping == EQUILIBRIUM:
        convention = "r is not rmax: r and the shape n give the MSY of the exploitable biomass."
    elif mapping == RMAX:
        convention = "r = rmax, as in Cortes (2022). With shape n, low-biomass growth is r/(n - 1)."
    elif shape.location > 1:
        factor = shape.location - 1
        r = r._replace(location=r.location * factor)
        convention = "r = rmax (n - 1) at the median shape n, so low-biomass growth is about rmax."
    else:
        raise input_error(
            "",
            "shape-too-low",
            "The mapping low-biomass needs a shape above 1, but the shape is "
            f"{shape.location:.3g}.",
            "Use --r-mapping equilibrium.",
        )
    implied = r.location / shape.location
    below = np.mean(factor * sample.draws[r_name] < r.quantile(0.025))
    message = "Some draws of r lie below the 95% interval of its prior."
    log.note("", "draws-below-prior", message, detail=f"This applies to {below:.1%} of the draws.")
    if mapping == EQUILIBRIUM:
        _check_width(r, shape, sample.harvest, log)
    else:
        _check_against_life_table(priors, log)
    _compare_harvest_rates(implied, sample.harvest.median, mapping, log)
    fisheries = {fishery_name(stock.origin.document, priors.request) for stock in stocks}
    fishery = fisheries.pop() if len(fisheries) == 1 else "in the fishery of each variant"
    own = f"gives a median of about {sample.harvest.median:.3g}"
    if math.isnan(sample.harvest.median):
        own = f"has no MSY in most draws{' of a variant' if priors.request.pool else ''}"
    harvest = (
        f"These priors imply a harvest rate at MSY of {implied:.3g} (r/n). The life table {own}, "
        f"{fishery}."
    )
    if mapping == EQUILIBRIUM:
        harvest += (
            f" This r needs this shape. A Schaefer model needs r = {2 * sample.harvest.median:.3g}."
        )
    sentences = [
        convention,
        priors.coverage("r", r_name, r, factor),
        priors.coverage("n", shape_name, shape),
        harvest,
    ]
    return r, shape, sentences


def _check_width(r: FittedPrior, shape: FittedPrior, harvest: Interval, log: Log) -> None:
    """Check the spread of r, and of r/n, which is wide if the draws of r and n rise together."""
    implied = math.hypot(r.scale, shape.scale)
    own = math.log(harvest.ucl / harvest.lcl) / (2 * Z_95)
    if implied > max(WIDE, 2 * own):
        log.warn(
            "",
            "harvest-prior-too-wide",
            "Independent priors on r and n make the harvest rate too uncertain.",
            "Fix n, and give r the log SD of the life table.",
            f"The log SD is {implied:.2f}, and {own:.2f} in the life table.",
        )
    if r.scale < LEAST_LOG_SD:
        log.warn(
            "",
            "prior-too-narrow",
            "The prior for r is so narrow that it would overrule the data.",
            "Give the uncertainty of M and of any steepness, or widen the prior.",
            f"Its log SD is {r.scale:.3f}.",
        )


def _check_against_life_table(priors: Priors, log: Log) -> None:
    """Describe what a prior that comes from rmax leaves out."""
    if any(stock.states_recruitment for stock in priors.pool.stocks):
        log.warn(
            "",
            "mapping-ignores-curve",
            "This prior for r comes from rmax, so it ignores the file's stock-recruit curve.",
            to_type="To follow the curve, use `--r-mapping equilibrium`.",
        )
    if priors.fits["rmax", "normal"].best and not priors.fits["rmax", "lognormal"].best:
        log.note(
            "",
            "normal-fits-better",
            "A normal distribution fits rmax better than the lognormal that JABBA and SPiCT "
            "require.",
        )


def _compare_harvest_rates(implied: float, own: float, mapping: str, log: Log) -> None:
    advice, to_type = "", "To match the life table, add `--r-mapping equilibrium`."
    if mapping == EQUILIBRIUM:
        to_type = ""
        advice = "A lognormal describes these draws poorly. Export any variants separately."
    detail = f"The rates are {implied:.3g} and {own:.3g}."
    if implied > TOO_HIGH * own:
        log.warn(
            "",
            "harvest-overstated",
            "The priors imply a higher harvest rate at MSY than the life table.",
            advice,
            detail,
            to_type=to_type,
        )
    elif implied < TOO_LOW * own:
        log.note(
            "",
            "harvest-understated",
            "The priors imply under half of the life table's harvest rate at MSY.",
            advice,
            detail,
            to_type=to_type,
        )
