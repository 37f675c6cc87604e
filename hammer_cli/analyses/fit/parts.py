"""Every fit that a table allows, and the choice of those that the stock file takes."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from hammer_cli.age.growth import VON_BERTALANFFY
from hammer_cli.analyses.fit import slips
from hammer_cli.core.arrays import Array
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


class Wishes(NamedTuple):
    model: str = VON_BERTALANFFY
    multiplicative: bool = False
    l0: float | None = None
    maturity: str | None = None
    litter_line: bool = False


class Attempt(NamedTuple):
    part: str
    model: str
    n: int
    fit: Fit


class Chosen(NamedTuple):
    model: str
    n: int
    fit: Fitted


def complete(columns: Mapping[str, Array], *roles: str) -> list[Array]:
    """Those columns, in the rows that have all of them."""
    rows = ~np.isnan([columns[role] for role in roles]).any(axis=0)
    return [columns[role][rows] for role in roles]


def attempts_of(columns: Mapping[str, Array], wishes: Wishes) -> Iterator[Attempt]:
    def has(*roles: str) -> bool:
        return all(role in columns for role in roles)

    if has("age", "length"):
        sample = _sample(columns, wishes)
        for model, fit in fit_curves(sample).items():
            yield Attempt(GROWTH, model, sample.age.size, fit)
    for part, by in ((AT_AGE, "age"), (AT_LENGTH, "length")):
        if has(by, "mature"):
            x, mature = complete(columns, by, "mature")
            for model, fit in fit_ogives(x, mature == 1, by).items():
                yield Attempt(part, model, x.size, fit)
    if has("length", "weight"):
        length, weight = complete(columns, "length", "weight")
        yield Attempt(WEIGHT, POWER, length.size, fit_weight(length, weight))
    if has("litter"):
        (litter,) = complete(columns, "litter")
        yield Attempt(LITTER, MEAN, litter.size, fit_mean_litter(litter))
    if has("length", "litter"):
        length, litter = complete(columns, "length", "litter")
        yield Attempt(LITTER, LINE, length.size, fit_line(length, litter))


def choose(
    attempts: list[Attempt], columns: Mapping[str, Array], wishes: Wishes, spare_curve: bool
) -> tuple[dict[str, Chosen], list[str]]:
    """What the file takes, by part, and the warnings. `spare_curve` says that --base has one."""
    curves = {
        model: fit.aicc
        for part, model, _, fit in attempts
        if part == GROWTH and isinstance(fit, Fitted)
    }
    best = min(curves, key=curves.__getitem__, default=VON_BERTALANFFY)
    models = {
        GROWTH: best if wishes.model == BEST else wishes.model,
        AT_AGE: FIRTH,
        AT_LENGTH: FIRTH,
        WEIGHT: POWER,
        LITTER: LINE if wishes.litter_line else MEAN,
    }
    chosen, warnings = {}, []
    for part, model, n, fit in (each for each in attempts if each.model == models[each.part]):
        if isinstance(fit, Refusal):
            advice = _other_ways(best if curves else None, fit, wishes) if part == GROWTH else ""
            warnings.append(f"{TITLES[part]} is refused: {fit.reason}{advice}")
        else:
            chosen[part] = Chosen(model, n, fit)
            warnings += [f"{TITLES[part]} ({code}): {text}" for code, text in fit.cautions.items()]
    warnings += _slips(columns, wishes, chosen)
    if wishes.maturity == "length":
        chosen.pop(AT_AGE, None)
    elif wishes.maturity == "age" or AT_AGE in chosen:
        chosen.pop(AT_LENGTH, None)
    if GROWTH not in chosen and not spare_curve:
        for part in (AT_LENGTH, *([LITTER] if wishes.litter_line else [])):
            if chosen.pop(part, None):
                warnings.append(f"{TITLES[part]} is left out: it needs a growth curve")
    elif GROWTH in chosen and AT_LENGTH in chosen:
        linf, _, l0 = _sample(columns, wishes).complete(chosen[GROWTH].fit.values)
        if not l0 < (l50 := chosen[AT_LENGTH].fit["l50"]) < linf:
            del chosen[AT_LENGTH]
            warnings.append(
                f"{TITLES[AT_LENGTH]} is left out: l50, {l50:.1f} cm, must lie between l0 and "
                f"linf, {l0:.1f} and {linf:.1f} cm"
            )
    return chosen, warnings


def _sample(columns: Mapping[str, Array], wishes: Wishes) -> AgedSample:
    age, length = complete(columns, "age", "length")
    return AgedSample(age, length, wishes.multiplicative, wishes.l0)


def _other_ways(fitted: str | None, refusal: Refusal, wishes: Wishes) -> str:
    ways = [f"`--model {fitted}` could be fitted"] if fitted else []
    if wishes.l0 is None and refusal.code not in ("too-few", "ages"):
        # Never applied unasked: with L0 10% too high, k's limits hold it in 55% of samples of 200.
        ways.append("if the length at birth is well known, try giving it in cm as --l0")
    return "".join(f"; {way}" for way in ways)


def _slips(
    columns: Mapping[str, Array], wishes: Wishes, chosen: Mapping[str, Chosen]
) -> Iterator[str]:
    found = {}
    if GROWTH in chosen:
        (model, _, fit), rows = chosen[GROWTH], complete(columns, "age", "length", "row")[2]
        found[GROWTH] = slips.in_growth(_sample(columns, wishes), rows, model, fit)
    if WEIGHT in chosen:
        found[WEIGHT] = slips.in_weight(columns)
    if LITTER in chosen:
        found[LITTER] = slips.in_litters(columns)
    return (f"{TITLES[part]} {text}" for part, texts in found.items() for text in texts)
