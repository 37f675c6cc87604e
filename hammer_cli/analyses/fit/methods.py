"""The methods of a fit to measured animals."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from hammer_cli.age.growth import CURVE_NAMES
from hammer_cli.analyses.citations import Citations
from hammer_cli.analyses.fit import parts
from hammer_cli.analyses.fit.provenance import (
    ERRORS,
    constraints_of,
    sample_of,
    sentences_of,
)
from hammer_cli.analyses.fit.records import SECTIONS, record_of
from hammer_cli.analyses.fit.request import FitRequest
from hammer_cli.analyses.sentences import listed, paragraphs
from hammer_cli.results import Result
from hammer_cli.specimens.maturity import LIKELIHOOD

SEXES = {"female": "females", "male": "males", "both": "both sexes together"}


def methods(result: Result[FitRequest], cite: Citations) -> list[str]:
    return paragraphs(
        [*_sample(result), *_growth(result)],
        _other_fits(result, cite),
        [*_uncertainty(result), *_life_history(result)],
    )


def _fitted(result: Result[FitRequest], *wanted: str) -> list[dict[str, Any]]:
    rows = result.tables["fit_models"].where(status="fitted").rows()
    return [row for row in rows if row["part"] in wanted]


def _has_repeats(result: Result[FitRequest]) -> bool:
    return "animal" in result.tables["fit_sample"]["role"]


def _record(result: Result[FitRequest], fit: dict[str, Any]) -> dict[str, Any]:
    return record_of(fit["part"], fit["model"], fit["n"], result.request, _has_repeats(result))


def _sample(result: Result[FitRequest]) -> Iterator[str]:
    request = result.request
    yield f"Life-history parameters were estimated for {SEXES[request.sex]} from measured animals."
    if where := request.selection.where:
        kept = [f"{header} was {listed(values, 'or')}" for header, values in where.items()]
        yield f"Only records in which {listed(kept)} were used."
    if request.with_unsexed and request.sex != "both":
        yield "Any animals of unknown sex contributed only their ages and lengths."
    if codes := request.selection.mature:
        yield f"Animals recorded as {listed(codes, 'or')} were classed as mature."
    for row in result.tables["fit_sample"].where(role="animal").rows():
        yield f"The observations came from {row['n']:,} individually identified animals."
    if any(result.tables["fit_models"]["dropped"]):
        yield "Each fit left out the records that lacked one of the measurements that it needed."


def _growth(result: Result[FitRequest]) -> Iterator[str]:
    fits = _fitted(result, parts.GROWTH)
    refused = result.tables["fit_models"].where(part=parts.GROWTH, status="refused")["model"]
    if fits:
        record = _record(result, fits[0])
        curves = "curves were" if len(fits) > 1 else "curve was"
        yield (
            f"The {listed(CURVE_NAMES[fit['model']] for fit in fits)} growth {curves} fitted to "
            f"the lengths at age of {sample_of(record)} by least squares, with "
            f"{ERRORS[record['error']]}."
        )
        yield from constraints_of(record)
    if refused:
        names = listed((CURVE_NAMES[model] for model in refused), "or")
        yield f"The data did not determine the {names} curve."
    if len(fits) > 1:
        yield "The curves were compared by Akaike's criterion for small samples (AICc)."
    for fit in (fit for fit in fits if fit["used"]):
        is_best = result.request.choices.model == parts.BEST
        reason = " because it had the lowest AICc" if is_best else ""
        yield f"The {CURVE_NAMES[fit['model']]} curve was adopted{reason}."


def _other_fits(result: Result[FitRequest], cite: Citations) -> Iterator[str]:
    ogives = _fitted(result, parts.AT_AGE, parts.AT_LENGTH)
    penalised = [fit for fit in ogives if fit["model"] != LIKELIHOOD]
    for fit in penalised:
        yield from sentences_of("maturity", _record(result, fit), cite)
    if plain := [parts.TITLES[fit["part"]] for fit in ogives if fit not in penalised]:
        verb = "were" if len(plain) > 1 else "was"
        yield f"For comparison, {listed(plain)} {verb} also fitted by maximum likelihood."
    yield from _adopted(
        penalised, {parts.AT_AGE: "ogive at age", parts.AT_LENGTH: "ogive at length"}, "part"
    )
    for fit in _fitted(result, parts.WEIGHT, parts.LITTER):
        yield from sentences_of(SECTIONS[fit["part"]], _record(result, fit), cite)
    litters = {parts.MEAN: "mean litter size", parts.LINE: "regression of litter size"}
    yield from _adopted(_fitted(result, parts.LITTER), litters, "model")


def _adopted(fits: list[dict[str, Any]], names: dict[str, str], column: str) -> list[str]:
    """Say which of several rival fits the life history uses."""
    return [f"The {names[fit[column]]} was adopted." for fit in fits if fit["used"] and fits[1:]]


def _uncertainty(result: Result[FitRequest]) -> Iterator[str]:
    if not _fitted(result, *parts.TITLES):
        return
    has_growth = bool(_fitted(result, parts.GROWTH))
    ogives = _fitted(result, parts.AT_AGE, parts.AT_LENGTH)
    if _has_repeats(result):
        is_separated = any("separated" in fit["warnings"] for fit in ogives)
        exception = ", except for an ogive whose immature and mature animals did not overlap"
        yield (
            "Standard errors allowed for repeated observations by a jackknife that left out one "
            f"animal at a time{exception if is_separated else ''}."
        )
    elif has_growth:
        yield "The standard errors of growth were robust to unequal variance (the HC3 estimator)."
    yield "Each 95% interval was the estimate plus or minus 1.96 standard errors."
    yield (
        "The intervals did not allow for systematic ageing error, the selectivity of the gear or "
        "the choice of the model."
    )
    if has_growth and ogives:
        yield "Growth and maturity were fitted separately, and were treated as independent."


def _life_history(result: Result[FitRequest]) -> Iterator[str]:
    request = result.request
    if request.base is not None and not result.usage.get("--base"):
        yield f"Other parameters were taken from the stock \u201c{request.base['name']}\u201d."
    if request.overrides:
        yield "Values that were specified separately took precedence over the fitted values."
