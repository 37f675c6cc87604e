"""This module covers lines for the control file of Stock Synthesis 3.30."""

from __future__ import annotations

import math

from hammer_cli.age.mortality import rate_at_estimates
from hammer_cli.age.priors import STEEPNESS, FittedPrior
from hammer_cli.age.stock import OWN, Stock
from hammer_cli.analyses.draw_notices import CHECK_GROWTH
from hammer_cli.analyses.priors.exports.base import Priors, assemble, comment, number
from hammer_cli.analyses.priors.request import AT_AGE, PRIOR
from hammer_cli.core.estimators import ESTIMATORS
from hammer_cli.errors import input_error
from hammer_cli.notices import Log
from hammer_cli.output.attention import is_routine

NO_PRIOR, FULL_BETA, LOGNORMAL = 0, 2, 3
SEXES = ("females", "males (a copy of the females)")


def control_lines(priors: Priors, log: Log) -> str:
    """Write each line of the control file, followed by a comment that says where it goes."""
    at_age = priors.request.m == AT_AGE
    lines = _m_at_age(priors, log) if at_age else _m_prior(priors, log)
    lines += _low_density(priors.stock) + _steepness(priors, log)
    lines += comment("These lines are for Stock Synthesis 3.30. Do not paste them as one block.")
    return assemble(priors, lines, log)


def _low_density(stock: Stock) -> list[str]:
    """Say that an estimated M suits rmax, and give the M that assessments more often use."""
    if stock.mortality.deterministic == OWN and set(stock.mortality.stochastic) == {OWN}:
        return []
    text = "This is M at low density, which is lower than the M usually measured."
    if stock.observed_lifespan:
        usual = float(ESTIMATORS["hamel-cope"](tmax=stock.observed_lifespan))
        text += f" For comparison, hamel-cope gives {usual:.3g} at the observed lifespan."
    return comment(text)


def _line(bounds: tuple[float, float], *values: float, label: str) -> str:
    return f"{'  '.join(map(number, (*bounds, *values)))}  0 0 0 0 0 0 0  # {label}"


def _steepness(priors: Priors, log: Log) -> list[str]:
    alpha = "R0" if priors.stock.alpha_is_r0 else "R0 S0"
    # The routine note has the corrected deterministic value, which a fixed steepness needs.
    is_fixed = priors.request.steepness != PRIOR
    notes = [notice for notice in priors.steepness_notes if is_fixed or not is_routine(notice)]
    convention = [
        "Where: in place of the second spawner-recruitment line, after SR_LN(R0).",
        f"Steepness for Beverton-Holt (option 3): h = a/(4 + a), with a = {alpha}.",
        *(f"Note: {notice.about('')}" for notice in notes),
    ]
    fit = FittedPrior("beta", priors.steepness, 0.0)
    if priors.request.steepness == PRIOR:
        fit = priors.fit("steepness", "beta")
        if fit.scale == 0:
            log.note(
                "",
                "exported-as-fixed",
                "Steepness is the same in every draw, so it is exported as a fixed value with no "
                "prior.",
            )
    if fit.scale == 0:
        if not fit.location > STEEPNESS[0]:
            raise input_error(
                "",
                "steepness-too-low",
                f"Steepness is {fit.location:.3f}, but Stock Synthesis needs a value above 0.2.",
                CHECK_GROWTH,
            )
        line = _line(STEEPNESS, fit.location, fit.location, 0, NO_PRIOR, -4, label="SR_BH_steep")
        return [line, *comment(*convention, "It is fixed at its deterministic value.")]
    a, b = fit.beta_shapes
    if min(a, b) <= 1:
        log.warn(
            "",
            "beta-peaks-at-bound",
            "The beta prior for steepness is highest at one end of its range.",
            "Consider exporting a fixed value with --steepness fixed.",
            f"Its parameters are a = {a:.2f} and b = {b:.2f}.",
        )
    left_out = priors.left_out["steepness", "beta"]
    prior = (
        f"The beta has 95% from {fit.quantile(0.025):.3f} to {fit.quantile(0.975):.3f}. Do not "
        f"edit LO and HI, which define it. Draws left out: {left_out:,} below 0.2."
    )
    line = _line(
        STEEPNESS, fit.location, fit.location, fit.scale, FULL_BETA, 4, label="SR_BH_steep"
    )
    return [line, *comment(*convention, prior)]


def _m_prior(priors: Priors, log: Log) -> list[str]:
    fit = priors.fit("m", "lognormal")
    # Bounds five SDs out clip nothing that matters; a lognormal needs LO above 0.
    reach = max(4, math.exp(5 * fit.scale))
    bounds = (float(f"{fit.location / reach:.2g}"), float(f"{fit.location * reach:.2g}"))
    if fit.scale > 0:
        prior = (math.log(fit.location), fit.scale, LOGNORMAL, 3)
        form = priors.coverage("M", "m", fit)
    else:
        log.note(
            "",
            "exported-as-fixed",
            "Natural mortality is the same in every draw, so it is exported as a fixed value "
            "with no prior.",
        )
        prior, form = (fit.location, 0, NO_PRIOR, -3), "M is fixed."
    lines = [_line(bounds, fit.location, *prior, label="NatM_uniform_Fem_GP_1")]
    lines += comment("Where: in place of the first mortality and growth line (natM_type 0).", form)
    if priors.request.sexes != 2:
        return lines + comment("This M is for females. --sexes 2 also writes a line for males.")
    lines.append(_line(bounds, fit.location, *prior, label="NatM_uniform_Mal_GP_1"))
    return lines + comment(
        "Where: in place of the males' first line, unless their lines are offsets."
    )


def _m_at_age(priors: Priors, log: Log) -> list[str]:
    stock, nages = priors.stock, priors.request.nages
    assert nages is not None, "the request refuses M at age without it"
    estimator, last = stock.mortality.deterministic, stock.last_age
    m_at_age = rate_at_estimates(stock, estimator, last)
    if nages > last:
        log.note(
            "",
            "ages-past-lifespan",
            f"The ages {last + 1} to {nages} are beyond the lifespan, so they repeat the natural "
            f"mortality at age {last}.",
        )
    elif m_at_age[nages] > 1.05 * m_at_age[-1]:
        log.warn(
            "",
            "plus-group-mortality",
            f"The plus group gets the natural mortality of age {nages}, but older animals have a "
            "lower mortality.",
            "Consider a larger Nages in your model.",
        )
    row = " ".join(number(m_at_age[min(age, last)]) for age in range(nages + 1))
    lines = comment(
        "Where: in place of the natM_type line, with the rows directly below it. Remove the NatM "
        "lines from the mortality and growth parameters.",
        f"M by {estimator} at ages 0 to Nages = {nages}, for one growth pattern. It is fixed.",
    )
    if priors.request.sexes == 1:
        lines += comment("This is for one sex. A two-sex model needs a row for males: --sexes 2.")
    rows = [f"{row}  # {label}" for label in SEXES[: priors.request.sexes]]
    return ["3  # natM_type", *rows, *lines]
