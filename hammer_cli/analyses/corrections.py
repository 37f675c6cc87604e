"""This module covers the results that releases have corrected, so that `rerun` can say which apply
to a record.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

from hammer_cli.age.stock import Stock
from hammer_cli.notices import Log
from hammer_cli.origin import Model
from hammer_cli.results import Result
from hammer_cli.trend.model import Assessment

DRAWN = {"stochastic", "priors", "sensitivity", "fishing"}
USE_NEW = "Use the new results."


def corrections_since(version: str, results: Sequence[Result], models: Sequence[object]) -> Log:
    """Return a warning for each correction that changes these analyses of these models."""
    log = Log()
    if tuple(map(int, re.findall(r"\d+", version)[:2])) >= (1, 1):
        return log
    for model in models:
        used = [r for r in results if isinstance(model, Model) and model.origin in r.origins]
        if isinstance(model, Stock):
            _of_stock(model, used, log)
        elif isinstance(model, Assessment):
            _of_trend(model, used, log)
    if any(result.command == "reproduce" for result in results):
        _of_published_mode("Table 8", log)
    return log


def _of_stock(stock: Stock, results: Sequence[Result], log: Log) -> None:
    document, commands = stock.origin.document, {result.command for result in results}
    maturity, values = document["maturity"], stock.parts["maturity"].values
    if commands & DRAWN and "steepness" not in document:
        log.warn(
            stock.id,
            "corrected-steepness",
            "Since hammer 1.1.0, steepness, SPR at MER and F_MER include first-year survival "
            "once and not twice.",
            f"{USE_NEW} To get the earlier values, add `steepness: {{alpha: r0-s0}}` to the file.",
        )
    unstated = "a" in maturity and not {"correlation", "covariance"} & set(maturity)
    if commands & DRAWN and unstated and all(v.sd and not v.bounded for v in values.values()):
        log.warn(
            stock.id,
            "corrected-correlation",
            "Since hammer 1.1.0, the maturity parameters a and b are correlated even if the file "
            "gives no correlation.",
            f"{USE_NEW} To get the earlier draws, add `correlation: 0` under `maturity`.",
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
    if any(result.options.get("as_published") for result in results):
        _of_published_mode(stock.id, log)


def _of_published_mode(subject: str, log: Log) -> None:
    log.warn(
        subject,
        "corrected-as-published",
        "Since hammer 1.1.0, --as-published follows an earlier version of the author's script, "
        "which also changes rmax.",
        USE_NEW,
    )


def _of_trend(assessment: Assessment, results: Sequence[Result], log: Log) -> None:
    origin = assessment.origin
    for (name, _, survey), given in zip(
        assessment.regions, origin.document["regions"], strict=True
    ):
        region = origin.part(name)
        if survey and survey.zeros.any():
            log.warn(
                region,
                "corrected-zeros",
                "Since hammer 1.1.0, the value that replaces a zero is at most half of the "
                "smallest positive value.",
                f"{USE_NEW} To get the earlier result, add `zeros: jara` to the file.",
            )
        if survey and survey.at_minimum:
            log.warn(
                region,
                "corrected-ten-years",
                "Since hammer 1.1.0, the change is measured over at least ten years.",
                f"{USE_NEW} To get the earlier result, add `minimum_years: 0` to the file.",
            )
        if "read_as" in given:
            log.warn(
                region,
                "corrected-columns",
                "Since hammer 1.1.0, a column that is not an index of abundance is not fitted.",
                f"{USE_NEW} To choose the columns yourself, list them under `series`.",
            )
    if any(notice.code == "chains-lengthened" for result in results for notice in result.log):
        log.warn(
            origin.id,
            "corrected-chains",
            "Since hammer 1.1.0, chains that have not converged are run for longer.",
            USE_NEW,
        )
