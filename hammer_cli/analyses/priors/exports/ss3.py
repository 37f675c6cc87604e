"""Lines for the control file of Stock Synthesis 3.30."""

from __future__ import annotations

import math
from collections.abc import Sequence

from hammer_cli.age.mortality import rate_at_estimates
from hammer_cli.age.stock import OWN, Stock
from hammer_cli.analyses.priors.exports.base import Priors, assemble, comment, number
from hammer_cli.analyses.priors.exports.ss3_lines import LOGNORMAL, NO_PRIOR, parameter_line
from hammer_cli.analyses.priors.exports.ss3_recruitment import recruitment_lines
from hammer_cli.analyses.priors.request import AT_AGE
from hammer_cli.core.estimators import ESTIMATORS
from hammer_cli.notices import Log

SEXES = ("females", "males (a copy of the females)")


def control_lines(priors: Priors, log: Log) -> str:
    """Write each line of the control file, followed by a comment that says where it goes."""
    at_age = priors.request.m == AT_AGE
    lines = _m_at_age(priors, log) if at_age else _m_prior(priors, log)
    lines += _low_density(priors.pool.stocks) + recruitment_lines(priors, log)
    lines += comment("These lines are for Stock Synthesis 3.30. Do not paste them as one block.")
    return assemble(priors, lines, log)


def _low_density(stocks: Sequence[Stock]) -> list[str]:
    """Say that an estimated M suits rmax, and give the M that assessments more often use."""
    is_estimated = [{s.mortality.deterministic, *s.mortality.stochastic} != {OWN} for s in stocks]
    if not any(is_estimated):
        return []
    subject = "This is" if all(is_estimated) else "Some variants estimate"
    text = f"{subject} M at low density, which is lower than the M usually measured."
    lifespan, *others = {stock.observed_lifespan for stock in stocks}
    if lifespan and not others:
        usual = float(ESTIMATORS["hamel-cope"](tmax=lifespan))
        text += f" For comparison, hamel-cope gives {usual:.3g} at the observed lifespan."
    return comment(text)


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
    lines = [parameter_line(bounds, fit.location, *prior, label="NatM_uniform_Fem_GP_1")]
    lines += comment("Where: in place of the first mortality and growth line (natM_type 0).", form)
    if priors.request.sexes != 2:
        return lines + comment("This M is for females. --sexes 2 also writes a line for males.")
    lines.append(parameter_line(bounds, fit.location, *prior, label="NatM_uniform_Mal_GP_1"))
    return lines + comment(
        "Where: in place of the males' first line, unless their lines are offsets."
    )


def _m_at_age(priors: Priors, log: Log) -> list[str]:
    (stock,), nages = priors.pool.stocks, priors.request.nages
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
