"""The values of the stock file: the fits, the changes that --set makes, and their checks."""

from __future__ import annotations

import copy
import itertools
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from hammer_cli.age.growth import VON_BERTALANFFY
from hammer_cli.age.sampling import LEAST_TRIAL, MostCannotGrow, draw_block
from hammer_cli.age.stock import Stock
from hammer_cli.analyses.fit.parts import AT_AGE, AT_LENGTH, GROWTH, LINE, LITTER, WEIGHT, ChosenFit
from hammer_cli.analyses.remedies import most_cannot_grow
from hammer_cli.errors import InputError, input_error
from hammer_cli.inputs.load import resolve
from hammer_cli.inputs.stock.format import STOCK
from hammer_cli.inputs.stock.measures import CM, KG
from hammer_cli.inputs.text import fold
from hammer_cli.inputs.yaml.nodes import from_python, to_python
from hammer_cli.inputs.yaml.overrides import apply_override
from hammer_cli.limits import DEFAULT_DRAWS, DEFAULT_SEED
from hammer_cli.notices import Level, Log, Notice, warning
from hammer_cli.origin import Origin, Place
from hammer_cli.specimens.estimates import Fitted

Document = dict[str, Any]
FILE = "the stock file"


class StockPart(NamedTuple):
    """One part of a life history, which any of several keys can give."""

    keys: tuple[str, ...]
    meaning: str
    stand_in: object = None
    """A value that lets the rest of the file be checked, or None if the part is optional."""


NEEDS = {
    "growth": StockPart(("growth",), "length at age. Without it, M is estimated from ages alone"),
    "weight": StockPart(("weight",), "optional: {c, d}, for the estimators of M that need weight"),
    "maturity": StockPart(("maturity", "maternity"), "{a50, a95}, or a50 alone", {"age": 1}),
    "fecundity.litter": StockPart(
        tuple(
            f"fecundity.{key}"
            for key in ("litter", "at_length", "at_age", "by_age", "eggs_per_year")
        ),
        "pups of both sexes in a litter",
        10,
    ),
    "fecundity.cycle_years": StockPart(
        ("fecundity.cycle_years", "fecundity.share_pregnant", "fecundity.eggs_per_year"),
        "years between litters",
        5,
    ),
    "fecundity.gestation_months": StockPart(
        (
            "fecundity.gestation_months",
            "maternity",
            "fecundity.incubation_months",
            "fecundity.hatching",
        ),
        "months of gestation",
        0,
    ),
    "lifespan": StockPart(("lifespan",), "the oldest age observed, in years", 50),
}
SEX_RATIO = ("fecundity.female_fraction", "fecundity.sex_ratio")
LENGTH_SECTIONS = ("growth", "weight", "maturity", "maternity", "fecundity.at_length")


def get(document: Mapping[str, Any], key: str) -> Any:
    section: Any = document
    for step in key.split("."):
        section = section.get(step) if isinstance(section, Mapping) else None
    return section


def put(document: Document, key: str, value: object) -> None:
    section, _, name = key.rpartition(".")
    (document.setdefault(section, {}) if section else document)[name] = copy.deepcopy(value)


def gaps_in(document: Mapping[str, Any]) -> list[str]:
    return [
        name for name, need in NEEDS.items() if all(get(document, k) is None for k in need.keys)
    ]


def fitted_document(
    chosen: Mapping[str, ChosenFit],
    oldest: float | None,
    l0: float | None,
    units: Mapping[str, str],
) -> Document:
    """Return the fits, in cm and kg unless `units` says otherwise."""
    cm, kg = CM[units.get("length", "cm")], KG[units.get("weight", "kg")]
    document: Document = {"units": {"length": "cm", "weight": "kg", **units}}
    if GROWTH in chosen:
        model, _, fit = chosen[GROWTH]
        growth = _estimates(fit, {"linf": cm, "l0": cm})
        correlation = growth.pop("correlation")
        growth |= {} if l0 is None else {"l0": _digits(l0 / cm)}
        named = {} if model == VON_BERTALANFFY else {"model": model}
        document["growth"] = named | growth | {"correlation": correlation}
    if WEIGHT in chosen:
        c, d = chosen[WEIGHT].fit.values
        document["weight"] = {"c": _digits(c * cm**d / kg), "d": _digits(d)}
    for part in {AT_AGE, AT_LENGTH} & set(chosen):
        document["maturity"] = _estimates(chosen[part].fit, {"l50": cm, "l95": cm})
    if LITTER in chosen:
        litter = _estimates(chosen[LITTER].fit, {"slope": 1 / cm})
        document["fecundity"] = {"at_length": litter} if chosen[LITTER].model == LINE else litter
    if oldest is not None:
        document["lifespan"] = {"observed": _digits(oldest)}
    return document


def with_overrides(document: Document, overrides: Sequence[str], log: Log) -> Document:
    """Apply --set. A mistake in a setting is an error, even while the file has gaps."""
    if not overrides:
        return document
    root = from_python(document, Place(FILE))
    for setting in overrides:
        root = apply_override(root, setting, log)
    changed: Document = to_python(root)
    for name in gaps_in(changed):
        if (stand_in := NEEDS[name].stand_in) is not None:
            root = apply_override(root, f"{name}={stand_in}", Log())
    STOCK.read(root, "", Origin(FILE, FILE))
    _refuse_relabelling(document, changed)
    try:
        resolve(root, Origin(FILE, FILE))
    except InputError as error:
        from_setting = any(notice.subject != FILE for notice in error.notices)
        if from_setting and not {"maturity", "lifespan"} & set(gaps_in(changed)):
            raise
    return changed


def _refuse_relabelling(before: Document, after: Document) -> None:
    """Refuse a --set that changes a unit or the growth model but keeps the fitted numbers."""

    def kept(key: str) -> bool:
        return get(before, key) is not None and get(after, key) is not None

    def differs(key: str, usual: str) -> bool:
        return fold(str(get(before, key) or usual)) != fold(str(get(after, key) or usual))

    measured = any(kept(key) for key in ("growth", "weight", "maturity.l50", "fecundity.at_length"))
    for role, usual, used in (("length", "cm", measured), ("weight", "kg", kept("weight"))):
        if used and differs(f"units.{role}", usual):
            raise input_error(
                f"--set units.{role}",
                "relabels-fit",
                "This setting would change the unit of the stock file without converting its "
                "numbers.",
                f"To state the unit of the table, use --{role}-unit.",
            )
    k = [get(each, "growth.k.value") or get(each, "growth.k") for each in (before, after)]
    if kept("growth.k") and str(k[0]) == str(k[1]) and differs("growth.model", VON_BERTALANFFY):
        raise input_error(
            "--set growth.model",
            "relabels-fit",
            "This setting would use the estimates of one growth curve in another curve.",
            "To choose the curve, use --model.",
        )


def warnings_of(document: Document, overrides: Sequence[str]) -> list[Notice]:
    """Return the warnings that the file will earn when it is run, as far as its gaps allow."""
    gaps, filled = gaps_in(document), copy.deepcopy(document)
    if {"maturity", "lifespan"} & set(gaps):
        return []
    for name in (name for name in gaps if NEEDS[name].stand_in is not None):
        put(filled, name, NEEDS[name].stand_in)
    origin = Origin(FILE, FILE, overrides=list(overrides))
    try:
        stock = resolve(from_python(filled, Place(FILE)), origin)
    except InputError as error:
        return [
            warning(
                FILE,
                "stock-invalid",
                "The stock file will not run as it is.",
                detail=str(notice._replace(subject="", advice="")),
                to_type=notice.advice,
            )
            for notice in error.notices
        ]
    assert isinstance(stock, Stock)
    if filled == document:
        try:
            draw_block(stock.conditioned, DEFAULT_SEED, 0, LEAST_TRIAL)
        except MostCannotGrow as most:
            origin.log.append(
                most_cannot_grow(stock, most.proportion, DEFAULT_DRAWS, DEFAULT_SEED)._replace(
                    message="Other commands will give no results for this file, because the "
                    f"stock cannot grow even without fishing in {most.proportion:.0%} of "
                    "the draws. Is the lifespan too short?"
                )
            )
        except InputError:
            pass  # the analyses report draws that are impossible
    return [
        notice
        for notice in origin.log
        if notice.level is Level.WARNING and notice.code != "fit-warning"
    ]


def _estimates(fit: Fitted, units: Mapping[str, float]) -> Document:
    section: Document = {
        name: {"value": _digits(value / units.get(name, 1)), "se": _digits(se / units.get(name, 1))}
        for name, value, se in zip(fit.names, fit.values, fit.errors, strict=True)
    }
    pairs = list(itertools.combinations(range(len(fit.names)), 2))
    if not pairs:
        return section
    correlation = _rounded(fit.correlation)
    named = {f"{fit.names[i]}_{fit.names[j]}": float(correlation[i, j]) for i, j in pairs}
    return section | {"correlation": named if "linf" in section else named.popitem()[1]}


def _rounded(correlation: np.ndarray) -> np.ndarray:
    """Round correlations to five decimals, or to more if five would change the narrowest spread."""
    least = np.linalg.eigvalsh(correlation)[0]
    for decimals in range(5, 15):
        rounded = correlation.round(decimals)
        if abs(np.linalg.eigvalsh(rounded)[0] - least) <= 0.1 * least:
            break
    return rounded


def _digits(value: float) -> float:
    return float(f"{value:.6g}")
