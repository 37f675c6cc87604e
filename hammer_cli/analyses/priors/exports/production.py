"""This module covers priors for the surplus production models JABBA (2.3.5) and SPiCT (1.3.9).

Both have production r/(n - 1) B (1 - (B/K)^(n - 1)), and lognormal priors on r and the shape n.
"""

from __future__ import annotations

import numpy as np

from hammer_cli.age.priors import FittedPrior
from hammer_cli.age.quantities import inflection_of
from hammer_cli.analyses.fisheries import fishery_name
from hammer_cli.analyses.priors.exports.base import (
    EQUILIBRIUM,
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
INDENT = " " * len("jb <- build_jabba(")


def jabba(priors: Priors, log: Log) -> str:
    r, shape, convention = _r_and_shape(priors, log)
    inflection = float(inflection_of(np.array(shape.location)))
    if not JABBA_SHAPES[0] <= shape.location <= JABBA_SHAPES[1]:
        log.warn(
            "",
            "shape-outside-jabba",
            f"BmsyK is {inflection:.3f}, which is outside the range that JABBA can represent "
            "(0.077 to 0.774). JABBA would use a wrong shape without telling you.",
            "Check the inputs, or export with --r-mapping equilibrium.",
        )
    if abs(shape.location - 1) < 0.002:
        log.warn(
            "",
            "shape-is-one",
            'The shape is 1, and the JABBA model "Pella_m" then divides by zero.',
            'Change model.type to "Fox".',
        )
    lines = comment(
        *convention,
        "r.prior is the median and the log SD. BmsyK is the inflection point of the median shape, "
        f"m = {number(shape.location)}; shape.CV is the log SD of m.",
    )
    lines += [
        'jb <- build_jabba(catch = catch, cpue = cpue, se = se, model.type = "Pella_m",',
        f'{INDENT}r.dist = "lnorm", r.prior = c({number(r.location)}, {number(r.scale)}),',
        f"{INDENT}BmsyK = {number(inflection)}, shape.CV = {number(shape.scale)})",
    ]
    return assemble(priors, "JABBA", lines, log)


def spict(priors: Priors, log: Log) -> str:
    r, shape, convention = _r_and_shape(priors, log)
    lines = comment(
        *convention,
        "Each prior is c(log of the median, log SD, 1). SPiCT skips the one on r if the model "
        "has more than one productivity regime.",
    )
    lines += [
        f"inp$priors${name} <- c(log({number(fit.location)}), {number(fit.scale)}, 1)"
        for name, fit in (("logr", r), ("logn", shape))
    ]
    return assemble(priors, "SPiCT", lines, log)


def _r_and_shape(priors: Priors, log: Log) -> tuple[FittedPrior, FittedPrior, list[str]]:
    from_msy = priors.options["r_mapping"] == EQUILIBRIUM
    names = FROM_MSY.values() if from_msy else FROM_MSY
    r, shape = (priors.fit(name, "lognormal") for name in names)
    if r.scale == 0 or shape.scale == 0:
        raise input_error(
            "",
            "prior-has-no-width",
            "rmax is the same in every draw, but a prior needs a standard deviation above 0.",
            "Give a standard error or a range for at least one input.",
        )
    if from_msy:
        fishery = fishery_name(priors.stock.origin.document, priors.options)
        mapping = (
            f"Convention: r and n give the life table's own MSY {fishery}, as in `hammer msy`. "
            "This r is not rmax. The model's biomass is the biomass that the fishery selects."
        )
        no_msy = priors.left_out["r_msy", "lognormal"]
        return r, shape, [mapping, f"Draws left out: {no_msy:,} with no MSY."]
    if priors.normal_fits_better:
        log.note(
            "",
            "normal-fits-better",
            "A normal distribution fits rmax better than the lognormal that JABBA and SPiCT "
            "require.",
            "`hammer priors` shows the 95% intervals of both distributions.",
        )
    if priors.options["r_mapping"] == "rmax":
        mapping = "Convention: r = rmax, as in Cortes (2022). Growth at low biomass is r/(n - 1)."
    elif shape.location > 1:
        r = r._replace(location=r.location * (shape.location - 1))
        mapping = (
            "Convention: r = rmax (n - 1) at the median n. Growth at low biomass equals rmax only "
            "at the medians, since the model varies r and n independently."
        )
    else:
        raise input_error(
            "",
            "shape-too-low",
            "--r-mapping low-biomass needs a shape above 1, but the shape is "
            f"{shape.location:.3g}.",
            "Use --r-mapping equilibrium.",
        )
    no_r, no_shape = (priors.left_out[name, "lognormal"] for name in ("rmax", "shape"))
    left_out = f"Draws left out: {no_r:,} with rmax <= 0; {no_shape:,} with no shape."
    return r, shape, [mapping, left_out]
