"""The spawner-recruitment lines of Stock Synthesis: the file's curve, or the life table's."""

from __future__ import annotations

from hammer_cli.age.monte_carlo import at_estimates
from hammer_cli.age.priors import STEEPNESS, FittedPrior
from hammer_cli.age.quantities import derive
from hammer_cli.age.recruitment import BETA, ZFRAC
from hammer_cli.analyses.draw_notices import CHECK_GROWTH
from hammer_cli.analyses.draws import refusal
from hammer_cli.analyses.priors.curve import (
    BOUNDS,
    STATED_H,
    betas_of,
    derives_zfrac,
    has_survival_curve,
)
from hammer_cli.analyses.priors.exports.base import Priors, comment
from hammer_cli.analyses.priors.exports.ss3_lines import FULL_BETA, NO_PRIOR, parameter_line
from hammer_cli.analyses.priors.request import FIXED
from hammer_cli.analyses.priors.sample import AT_ESTIMATES
from hammer_cli.analyses.stated_recruitment import StatedCurve, impossible_steepness, stated_curve
from hammer_cli.core.arrays import interval
from hammer_cli.errors import input_error
from hammer_cli.inputs.stock.recruitment import LEAST_BETA, MOST_BETA
from hammer_cli.notices import Log

WHERE = "Where: in place of the second spawner-recruitment line, after SR_LN(R0)."
STEEPNESS_LABEL = "SR_BH_steep"


def recruitment_lines(priors: Priors, log: Log) -> list[str]:
    pool = priors.pool
    curves = list(filter(None, map(stated_curve, pool.stocks)))
    if not curves:
        return _of_life_table(priors, log)
    if len(betas_of(pool.stocks)) > 1:
        raise input_error(
            "",
            "pool-curves-differ",
            "The variants differ in their kind of stock-recruit curve or in beta, but a Stock "
            "Synthesis model has one curve.",
            "Give every variant the same beta, or export each curve separately.",
        )
    for member in pool.members:
        if impossible := impossible_steepness(member.stock):
            if has_survival_curve(member.stock):  # its zfrac would be above 1
                raise refusal(pool.named(impossible, member))
            log.append(impossible)
    write = _beverton_holt if curves[0].beta is None else _survival_curve
    median = interval(priors.sample.draws["steepness"]).median
    return write(priors, curves[0], log) + comment(
        f"For comparison, the life table's median Beverton-Holt steepness is {median:.3f}: "
        f"{_convention(priors)}."
    )


def _convention(priors: Priors) -> str:
    forms = sorted({"R0" if stock.alpha_is_r0 else "R0 S0" for stock in priors.pool.stocks})
    return f"h = a/(4 + a), with a = {' or '.join(forms)}"


def _of_life_table(priors: Priors, log: Log) -> list[str]:
    is_fixed = priors.request.steepness == FIXED
    # The routine note has the corrected deterministic value, which a fixed steepness needs.
    codes = ("steepness-as-in-paper", *([AT_ESTIMATES] if is_fixed else []))
    convention = [
        WHERE,
        f"Steepness for Beverton-Holt (option 3): {_convention(priors)}.",
        *(f"Note: {n.about('')}" for n in priors.sample.notices if n.code in codes),
    ]
    if is_fixed:
        (stock,) = priors.pool.stocks
        h = float(derive(stock, at_estimates(stock), "steepness")[0])
    elif (fit := priors.fit("steepness", "beta")).scale > 0:
        line, prior = _with_prior(priors, "steepness", STEEPNESS, STEEPNESS_LABEL, log)
        return [line, *comment(*convention, prior)]
    else:
        h = fit.location
        log.note(
            "",
            "exported-as-fixed",
            "Steepness is the same in every draw, so it is exported as a fixed value with no "
            "prior.",
        )
    if not h > STEEPNESS[0]:
        raise input_error(
            "",
            "steepness-too-low",
            f"Steepness is {h:.3f}, but Stock Synthesis needs a value above 0.2.",
            CHECK_GROWTH,
        )
    line = _fixed(STEEPNESS, h, STEEPNESS_LABEL)
    return [line, *comment(*convention, "It is fixed at its deterministic value.")]


def _beverton_holt(priors: Priors, curve: StatedCurve, log: Log) -> list[str]:
    line, form = _stated(priors, STATED_H, curve.h, STEEPNESS_LABEL, log)
    source = "This is the file's own steepness, for Beverton-Holt (option 3)."
    if not all(stock.states_recruitment for stock in priors.pool.stocks):
        source += " A variant that states no steepness has the steepness of its life table."
    return [line, *comment(WHERE, source, form)]


def _survival_curve(priors: Priors, curve: StatedCurve, log: Log) -> list[str]:
    assert curve.zfrac is not None and curve.beta is not None
    stocks = priors.pool.stocks
    line, form = _stated(priors, ZFRAC, curve.zfrac, "SR_surv_zfrac", log)
    sentences = [
        "Where: these two lines replace the one line of steepness, after SR_LN(R0).",
        "Also change the first line of the spawner-recruitment section to 7, which selects the "
        "survival curve. Stock Synthesis ignores the labels.",
        form,
    ]
    if any(map(derives_zfrac, stocks)):
        sentences.append("zfrac follows from h at the point estimates, without their uncertainty.")
    if any(stock.parts[BETA].varies for stock in stocks):
        log.note(
            "",
            "exported-as-fixed",
            "The file's beta is uncertain, but Stock Synthesis gets its estimate as a fixed value.",
        )
    if curve.beta != 1:
        sentences.append("Versions before 3.30.24.2 give wrong reference points with this beta.")
    beta = _fixed((LEAST_BETA, MOST_BETA), curve.beta, "SR_surv_Beta")
    return [line, beta, *comment(*sentences)]


def _stated(priors: Priors, name: str, estimate: float, label: str, log: Log) -> tuple[str, str]:
    """Return the line of a file's own h or zfrac, and a sentence about its form."""
    if (name, "beta") in priors.fits and priors.fit(name, "beta").scale > 0:
        return _with_prior(priors, name, BOUNDS[name], label, log)
    return _fixed(BOUNDS[name], estimate, label), f"{label} is fixed."


def _fixed(bounds: tuple[float, float], value: float, label: str) -> str:
    return parameter_line(bounds, value, value, 0, NO_PRIOR, -4, label=label)


def _with_prior(
    priors: Priors, name: str, bounds: tuple[float, float], label: str, log: Log
) -> tuple[str, str]:
    """Return the line of a parameter that has a full beta prior, and a sentence about the prior."""
    fit = priors.fit(name, "beta")
    _check_peak(fit, log)
    sentence = (
        f"The beta {'prior of zfrac ' if name == ZFRAC else ''}has 95% from "
        f"{fit.quantile(0.025):.3f} to {fit.quantile(0.975):.3f}. Do not edit LO and HI, which "
        "define it."
    )
    if (left_out := priors.fits[name, "beta"].left_out) or name == "steepness":
        sentence += f" Draws left out: {left_out:,} below {bounds[0]:g}."
    values = (fit.location, fit.location, fit.scale, FULL_BETA, 4)
    return parameter_line(bounds, *values, label=label), sentence


def _check_peak(fit: FittedPrior, log: Log) -> None:
    a, b = fit.beta_shapes
    if min(a, b) <= 1:
        log.warn(
            "",
            "beta-peaks-at-bound",
            "The beta prior for steepness or zfrac is highest at one end of its range.",
            detail=f"Its parameters are a = {a:.2f} and b = {b:.2f}.",
            to_type="Consider --steepness fixed, without --pool.",
        )
