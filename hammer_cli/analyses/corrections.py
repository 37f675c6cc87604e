"""The results that releases have corrected, so that `rerun` can say which apply to a record."""

from __future__ import annotations

import re
from collections.abc import Sequence

from hammer_cli.age.growth import at_birthdays
from hammer_cli.age.stock import EQUILIBRIUM, Stock
from hammer_cli.notices import Log
from hammer_cli.origin import Model
from hammer_cli.results import Result
from hammer_cli.trend.model import Assessment

DRAWN = {"stochastic", "priors", "sensitivity", "fishing"}
GROWING_ONLY = {"priors", "fishing", "msy", "rebuild"}
USE_NEW = "Use the new results."


def corrections_since(version: str, results: Sequence[Result], models: Sequence[object]) -> Log:
    """Return a warning for each correction that changes these analyses of these models."""
    log, release = Log(), tuple(map(int, re.findall(r"\d+", version)[:2]))
    for model in models:
        used = [r for r in results if isinstance(model, Model) and model.origin in r.origins]
        if isinstance(model, Stock) and release < (1, 1):
            _of_stock(model, used, log)
        if isinstance(model, Stock) and release < (1, 2):
            _of_growing_draws(model, used, log)
        if isinstance(model, Stock) and release < (1, 3):
            _of_comparison(model, used, log)
            _of_exports(model, used, log)
        if isinstance(model, Assessment) and release < (1, 1):
            _of_trend(model, used, log)
        if isinstance(model, Assessment) and release < (1, 2):
            log.warn(
                model.id,
                "corrected-window",
                "This run repeats the period used before hammer 1.2.0, which is one year short "
                "of three generations.",
                to_type="Run `hammer trend` on the original file to get the corrected result.",
            )
        if isinstance(model, Assessment) and release < (1, 3):
            _of_red_list(model, used, log)
    if release < (1, 1) and any(result.command == "reproduce" for result in results):
        _of_published_mode("Table 8", log)
    return log


def _is_as_published(result: Result) -> bool:
    return getattr(result.request, "as_published", False)


def _of_comparison(stock: Stock, results: Sequence[Result], log: Log) -> None:
    for result in (result for result in results if result.command == "compare"):
        is_aligned = any(notice.code == "variants-replace-draws" for notice in result.log)
        if is_aligned or (result.request.depletion and result.request.depletion_of == "biomass"):
            log.warn(
                stock.id,
                "corrected-comparison",
                "Since hammer 1.3.0, the variants of a file share one rule for the draws that "
                "cannot grow, and one selectivity measures their biomass.",
                USE_NEW,
            )


def _of_exports(stock: Stock, results: Sequence[Result], log: Log) -> None:
    requests = [result.request for result in results if result.exports]
    is_changed = any("ss3" in r.targets or r.r_mapping != EQUILIBRIUM for r in requests)
    if stock.states_recruitment and is_changed:
        log.warn(
            stock.id,
            "corrected-exports",
            "Since hammer 1.3.0, exports follow steepness.h. This run keeps its earlier mapping "
            "for r.",
            to_type="Run `hammer priors` on the original file to get the corrected exports.",
        )


def _of_stock(stock: Stock, results: Sequence[Result], log: Log) -> None:
    document, commands = stock.origin.document, {result.command for result in results}
    maturity, values = document["maturity"], stock.parts["maturity"].values
    if commands & DRAWN and "steepness" not in document:
        log.warn(
            stock.id,
            "corrected-steepness",
            "Since hammer 1.1.0, steepness, SPR at MER and F_MER include first-year survival once.",
            to_type=f"{USE_NEW} For the earlier values, add `steepness: {{alpha: r0-s0}}`.",
        )
    unstated = "a" in maturity and not {"correlation", "covariance"} & set(maturity)
    if commands & DRAWN and unstated and all(v.sd and not v.bounded for v in values.values()):
        log.warn(
            stock.id,
            "corrected-correlation",
            "Since hammer 1.1.0, the maturity parameters a and b are correlated by default.",
            to_type=f"{USE_NEW} To get the earlier draws, add `correlation: 0` under `maturity`.",
        )
    age = values.get("maturity_age")
    if age and commands - {"mortality"} and (age.value % 1 or (age.varies and commands & DRAWN)):
        log.warn(
            stock.id,
            "corrected-maturity-age",
            "Since hammer 1.1.0, an age at maturity that is not a whole number is divided "
            "between the two nearest ages. It used to be rounded up.",
            USE_NEW,
        )
    if any(map(_is_as_published, results)):
        _of_published_mode(stock.id, log)


def _of_growing_draws(stock: Stock, results: Sequence[Result], log: Log) -> None:
    for result in (result for result in results if result.command in GROWING_ONLY):
        is_published, own = _is_as_published(result), result.table.where(stock=stock.id)
        if any(own["p_cannot_grow"]) and not (stock.mortality.viable or is_published):
            log.warn(
                stock.id,
                "corrected-growing-draws",
                "Since hammer 1.2.0, priors, fishing, msy and rebuild describe only the draws "
                "that can grow.",
                USE_NEW,
            )
        if any(n.code == "prior-by-moments" and n.subject == stock.id for n in result.log):
            log.warn(
                stock.id,
                "corrected-lognormal",
                "Since hammer 1.2.0, a lognormal prior that would be far too wide has the mean "
                "and SD of its draws.",
                USE_NEW,
            )
        if stock.fishery and "r_msy" in own["quantity"]:
            selectivity = stock.fishery.selectivity
            if selectivity.at(at_birthdays(stock, selectivity.by)).max() < 0.999:
                log.warn(
                    stock.id,
                    "corrected-selectivity",
                    "Since hammer 1.2.0, the exploitable biomass uses a selectivity that is "
                    "scaled to a maximum of 1. This changes the harvest rate and r.",
                    USE_NEW,
                )


def _of_published_mode(subject: str, log: Log) -> None:
    log.warn(
        subject,
        "corrected-as-published",
        "Since hammer 1.1.0, the published method follows an earlier version of the author's "
        "script, which also changes rmax.",
        to_type=USE_NEW,
    )


def _of_red_list(assessment: Assessment, results: Sequence[Result], log: Log) -> None:
    from hammer_cli.analyses.trend.corrected import corrected_in_1_3

    for result in (result for result in results if result.command == "trend"):
        log += corrected_in_1_3(assessment, result)


def _of_trend(assessment: Assessment, results: Sequence[Result], log: Log) -> None:
    origin = assessment.origin
    for (name, _, survey, _), given in zip(
        assessment.regions, origin.document["regions"], strict=True
    ):
        region = origin.part(name)
        if survey and survey.zeros.any():
            log.warn(
                region,
                "corrected-zeros",
                "Since hammer 1.1.0, a zero becomes at most half of the smallest positive value.",
                to_type=f"{USE_NEW} To get the earlier result, add `zeros: jara` to the file.",
            )
        if survey and survey.at_minimum:
            log.warn(
                region,
                "corrected-ten-years",
                "Since hammer 1.1.0, the change is measured over at least ten years.",
                to_type=f"{USE_NEW} To get the earlier result, add `minimum_years: 0` to the file.",
            )
        if "read_as" in given:
            log.warn(
                region,
                "corrected-columns",
                "Since hammer 1.1.0, a column that is not an index of abundance is not fitted.",
                to_type=f"{USE_NEW} To choose the columns yourself, list them under `series`.",
            )
    if any(notice.code == "chains-lengthened" for result in results for notice in result.log):
        log.warn(
            origin.id,
            "corrected-chains",
            "Since hammer 1.1.0, chains that have not converged are run for longer.",
            USE_NEW,
        )
