"""This module covers priors for the surplus production models JABBA (2.3.5) and SPiCT (1.3.9).

Both have production r/(n - 1) B (1 - (B/K)^(n - 1)), and lognormal priors on r and the shape n.
"""

from __future__ import annotations

import math

import numpy as np

from hammer_cli.age.priors import FittedPrior
from hammer_cli.age.quantities import inflection_of
from hammer_cli.age.stock import EQUILIBRIUM, RMAX
from hammer_cli.analyses.fisheries import fishery_name
from hammer_cli.analyses.priors.exports.base import (
    FROM_MSY,
    Priors,
    assemble,
    comment,
    number,
)
from hammer_cli.errors import input_error
from hammer_cli.notices import Log

# JABBA finds its shape m on a grid, and takes a wrong one without a word for a BmsyK beyond it.
JABBA_SHAPES = (0.1, 10.0)
# The priors' harvest rate at MSY earns a notice outside these multiples of the life table's rate.
TOO_HIGH, TOO_LOW = 1.2, 0.5
INDENT = " " * len("jb <- build_jabba(")


def jabba(priors: Priors, log: Log) -> str:
    r, shape, explanation = _r_and_shape(priors, log)
    inflection = float(inflection_of(np.array(shape.location)))
    if not JABBA_SHAPES[0] <= shape.location <= JABBA_SHAPES[1]:
        log.warn(
            "",
            "shape-outside-jabba",
            "JABBA would use a wrong shape without telling you, because BmsyK is outside 0.077 "
            "to 0.774.",
            "Check the inputs, or export with --r-mapping equilibrium.",
            f"BmsyK is {inflection:.3f}.",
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
    return assemble(priors, lines + comment(*explanation), log)


def spict(priors: Priors, log: Log) -> str:
    r, shape, explanation = _r_and_shape(priors, log)
    lines = [
        f"inp$priors${name} <- c(log({number(fit.location)}), {number(fit.scale)}, 1)"
        for name, fit in (("logr", r), ("logn", shape))
    ]
    return assemble(priors, lines + comment(*explanation), log)


def _r_and_shape(priors: Priors, log: Log) -> tuple[FittedPrior, FittedPrior, list[str]]:
    """Return the two priors, with the sentences that a reviewer needs to judge them."""
    mapping, factor = priors.request.r_mapping, 1.0
    r_name, shape_name = FROM_MSY.values() if mapping == EQUILIBRIUM else FROM_MSY
    r, shape = priors.fit(r_name, "lognormal"), priors.fit(shape_name, "lognormal")
    if r.scale == 0 or shape.scale == 0:
        raise input_error(
            "",
            "prior-has-no-width",
            "r or the shape is the same in every draw, but a prior needs a standard deviation "
            "above 0.",
            "Give a standard error or a range for at least one input.",
        )
    fishery = fishery_name(priors.stock.origin.document, priors.request)
    if mapping == EQUILIBRIUM:
        convention = (
            "r and the shape n give the life table's own MSY, so this r is not rmax. The "
            "model's biomass is the biomass that the fishery selects."
        )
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
            "--r-mapping low-biomass needs a shape above 1, but the shape is "
            f"{shape.location:.3g}.",
            "Use --r-mapping equilibrium.",
        )
    implied = r.location / shape.location
    below = np.mean(factor * priors.draws[r_name] < r.quantile(0.025))
    message = "Some draws of r lie below the 95% interval of its prior."
    log.note("", "draws-below-prior", message, detail=f"This applies to {below:.1%} of the draws.")
    if mapping != EQUILIBRIUM:
        _compare_harvest_rates(implied, priors.harvest, log)
        if priors.normal_fits_better:
            log.note(
                "",
                "normal-fits-better",
                "A normal distribution fits rmax better than the lognormal that JABBA and SPiCT "
                "require.",
            )
    own = (
        "has no MSY in most draws"
        if math.isnan(priors.harvest)
        else f"gives a median of about {priors.harvest:.3g}"
    )
    sentences = [
        convention,
        priors.coverage("r", r_name, r, factor),
        priors.coverage("n", shape_name, shape),
        f"These priors imply a harvest rate at MSY of {implied:.3g} (r/n). The life table {own}, "
        f"{fishery}.",
    ]
    return r, shape, sentences


def _compare_harvest_rates(implied: float, own: float, log: Log) -> None:
    advice = "To match the life table, add `--r-mapping equilibrium`."
    detail = f"The rates are {implied:.3g} and {own:.3g}."
    if implied > TOO_HIGH * own:
        log.warn(
            "",
            "harvest-overstated",
            "The priors imply a higher harvest rate at MSY than the life table.",
            advice,
            detail,
        )
    elif implied < TOO_LOW * own:
        log.note(
            "",
            "harvest-understated",
            "The priors imply under half of the life table's harvest rate at MSY.",
            advice,
            detail,
        )
