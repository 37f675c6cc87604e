"""Every fit that a table allows, and the choice of the fits that the stock file uses."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from hammer_cli.age.growth import VON_BERTALANFFY
from hammer_cli.analyses.fit import outliers
from hammer_cli.core.arrays import Array
from hammer_cli.notices import Log, Notice
from hammer_cli.output.labels import capitalised
from hammer_cli.specimens.estimates import Fit, Fitted, Refusal
from hammer_cli.specimens.growth import AgedSample, fit_curves
from hammer_cli.specimens.maturity import FIRTH, fit_ogives
from hammer_cli.specimens.regressions import fit_line, fit_mean_litter, fit_weight

BEST = "best"
GROWTH, AT_AGE, AT_LENGTH = "growth", "maturity_age", "maturity_length"
WEIGHT, LITTER = "weight", "litter"
POWER, MEAN, LINE = "power", "mean", "linear"
TITLES = {
    GROWTH: "growth",
    AT_AGE: "maturity at age",
    AT_LENGTH: "maturity at length",
    WEIGHT: "weight at length",
    LITTER: "litter size",
}


class FitChoices(NamedTuple):
    model: str = VON_BERTALANFFY
    multiplicative: bool = False
    l0: float | None = None
    maturity: str | None = None
    litter_line: bool = False
    linf: tuple[float, float] | None = None


class FitAttempt(NamedTuple):
    part: str
    model: str
    n: int
    fit: Fit


class ChosenFit(NamedTuple):
    model: str
    n: int
    fit: Fitted


def complete(columns: Mapping[str, Array], *roles: str) -> list[Array]:
    """Return the named columns, in the rows that have a value in all of them."""
    rows = ~np.isnan([columns[role] for role in roles]).any(axis=0)
    return [columns[role][rows] for role in roles]


def _animals(columns: Mapping[str, Array], *roles: str) -> Array | None:
    return complete(columns, "animal", *roles)[0] if "animal" in columns else None


def attempts_of(columns: Mapping[str, Array], choices: FitChoices) -> Iterator[FitAttempt]:
    def has(*roles: str) -> bool:
        return all(role in columns for role in roles)

    if has("age", "length"):
        sample = _sample(columns, choices)
        for model, fit in fit_curves(sample).items():
            yield FitAttempt(GROWTH, model, sample.age.size, fit)
    for part, by in ((AT_AGE, "age"), (AT_LENGTH, "length")):
        if has(by, "mature"):
            x, mature = complete(columns, by, "mature")
            for model, fit in fit_ogives(
                x, mature == 1, by, _animals(columns, by, "mature")
            ).items():
                yield FitAttempt(part, model, x.size, fit)
    if has("length", "weight"):
        length, weight = complete(columns, "length", "weight")
        yield FitAttempt(
            WEIGHT,
            POWER,
            length.size,
            fit_weight(length, weight, _animals(columns, "length", "weight")),
        )
    if has("litter"):
        (litter,) = complete(columns, "litter")
        yield FitAttempt(
            LITTER, MEAN, litter.size, fit_mean_litter(litter, _animals(columns, "litter"))
        )
    if has("length", "litter"):
        length, litter = complete(columns, "length", "litter")
        yield FitAttempt(
            LITTER,
            LINE,
            length.size,
            fit_line(length, litter, _animals(columns, "length", "litter")),
        )


def choose(
    attempts: list[FitAttempt],
    columns: Mapping[str, Array],
    choices: FitChoices,
    has_other_curve: bool,
    log: Log,
) -> dict[str, ChosenFit]:
    """Choose the fit of each part. `has_other_curve` says whether --base or --set gives growth."""
    curves = {
        model: fit.aicc
        for part, model, _, fit in attempts
        if part == GROWTH and isinstance(fit, Fitted)
    }
    best = min(curves, key=curves.__getitem__, default=VON_BERTALANFFY)
    models = {
        GROWTH: best if choices.model == BEST else choices.model,
        AT_AGE: FIRTH,
        AT_LENGTH: FIRTH,
        WEIGHT: POWER,
        LITTER: LINE if choices.litter_line else MEAN,
    }
    chosen = {}
    for part, model, n, fit in (each for each in attempts if each.model == models[each.part]):
        if isinstance(fit, Refusal):
            advice = _other_ways(best if curves else None, fit, choices) if part == GROWTH else ""
            log.warn(
                "",
                "fit-refused",
                f"{capitalised(TITLES[part])} could not be fitted. {fit.reason}",
                to_type=advice or "Check the data, or give this part with --base or --set.",
            )
        else:
            chosen[part] = ChosenFit(model, n, fit)
            log += [notice._replace(key=TITLES[part]) for notice in fit.cautions.values()]
    log += _outliers(columns, choices, chosen)
    if choices.maturity == "length":
        chosen.pop(AT_AGE, None)
    elif choices.maturity == "age" or AT_AGE in chosen:
        chosen.pop(AT_LENGTH, None)
    if GROWTH not in chosen and not has_other_curve:
        for part in (AT_LENGTH, *([LITTER] if choices.litter_line else [])):
            if chosen.pop(part, None):
                log.warn(
                    "",
                    "fit-needs-growth",
                    f"The fit of {TITLES[part]} is left out of the stock file, because it needs a "
                    "growth curve.",
                    to_type="Give a growth curve with --base or --set.",
                )
    elif GROWTH in chosen and AT_LENGTH in chosen:
        linf, _, l0 = _sample(columns, choices).complete(chosen[GROWTH].fit.values)
        if not l0 < (l50 := chosen[AT_LENGTH].fit["l50"]) < linf:
            del chosen[AT_LENGTH]
            log.warn(
                "",
                "l50-outside-curve",
                f"The stock file omits maturity at length, because l50 ({l50:.1f} cm) is outside "
                f"the growth curve ({l0:.1f} to {linf:.1f} cm).",
                to_type="Check the lengths and stages, or give maturity with --set.",
            )
    return chosen


def _sample(columns: Mapping[str, Array], choices: FitChoices) -> AgedSample:
    age, length = complete(columns, "age", "length")
    return AgedSample(
        age,
        length,
        choices.multiplicative,
        choices.l0,
        choices.linf,
        _animals(columns, "age", "length"),
    )


def _other_ways(fitted: str | None, refusal: Refusal, choices: FitChoices) -> str:
    ways = [f"Try --model {fitted}, which could be fitted."] if fitted else []
    if choices.l0 is None and refusal.code not in ("too-few", "ages"):
        # Never applied unasked: with L0 10% too high, k's limits hold it in 55% of samples of 200.
        ways.append("If the length at birth is well known, give it in cm with --l0.")
    if choices.linf is None and refusal.code not in ("too-few", "ages"):
        ways.append(
            'If linf is known from elsewhere, give it as a prior, such as `--linf "120 (6)"`.'
        )
    return " ".join(ways)


def _outliers(
    columns: Mapping[str, Array], choices: FitChoices, chosen: Mapping[str, ChosenFit]
) -> Iterator[Notice]:
    if GROWTH in chosen:
        (model, _, fit), rows = chosen[GROWTH], complete(columns, "age", "length", "row")[2]
        yield from outliers.in_growth(_sample(columns, choices), rows, model, fit)
    for part, by in ((AT_AGE, "age"), (AT_LENGTH, "length")):
        if part in chosen:
            x, stage, rows = complete(columns, by, "mature", "row")
            yield from outliers.in_maturity(x, stage, rows, by, chosen[part].fit)
            break
    if {GROWTH, AT_AGE, AT_LENGTH} <= set(chosen):
        curve = _sample(columns, choices).complete(chosen[GROWTH].fit.values)
        yield from outliers.between_ogives(
            chosen[GROWTH].model, curve, chosen[AT_AGE].fit, chosen[AT_LENGTH].fit
        )
    if WEIGHT in chosen:
        yield from outliers.in_weight(columns)
    if LITTER in chosen:
        yield from outliers.in_litters(columns)
