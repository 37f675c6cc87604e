"""The results that releases have corrected, so that `rerun` can say which apply to a record."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from hammer_cli.age.stock import Stock
from hammer_cli.origin import Model
from hammer_cli.results import Result
from hammer_cli.trend.model import Assessment

DRAWN = {"stochastic", "priors", "sensitivity", "fishing"}


def corrections_since(
    version: str, results: Sequence[Result], models: Sequence[object]
) -> list[str]:
    """A sentence for each correction that changes these analyses of these models."""
    if tuple(map(int, re.findall(r"\d+", version)[:2])) >= (1, 1):
        return []
    found = []
    for model in models:
        used = [r for r in results if isinstance(model, Model) and model.origin in r.origins]
        if isinstance(model, Stock):
            found += [f"{model.id}: {text}" for text in _of_stock(model, used)]
        elif isinstance(model, Assessment):
            found += [f"{model.id}: {text}" for text in _of_trend(model, used)]
    if any(result.command == "reproduce" for result in results):
        found.append("the rows of Table 8 follow the corrected --as-published")
    return [f"corrected since hammer {version}: {text}" for text in dict.fromkeys(found)]


def _of_stock(stock: Stock, results: Sequence[Result]) -> Iterator[str]:
    document, commands = stock.origin.document, {result.command for result in results}
    maturity, values = document["maturity"], stock.parts["maturity"].values
    if commands & DRAWN and "steepness" not in document:
        yield (
            "steepness, SPR at MER and F_MER count first-year survival once. "
            "`steepness: {alpha: r0-s0}` in the file gives the earlier values"
        )
    unstated = "a" in maturity and not {"correlation", "covariance"} & set(maturity)
    if commands & DRAWN and unstated and all(v.sd and not v.bounded for v in values.values()):
        yield (
            "the ogive's a and b have an inferred correlation. `correlation: 0` under maturity "
            "gives the earlier draws"
        )
    age = values.get("maturity_age")
    if age and commands - {"mortality"} and (age.value % 1 or (age.varies and commands & DRAWN)):
        yield (
            "an age at maturity between birthdays is shared between them, and no longer rounded up"
        )
    if any(result.options.get("as_published") for result in results):
        yield "--as-published follows a relative of the author's script, and now changes rmax too"


def _of_trend(assessment: Assessment, results: Sequence[Result]) -> Iterator[str]:
    for (name, _, survey), given in zip(
        assessment.regions, assessment.origin.document["regions"], strict=True
    ):
        if survey and survey.zeros.any():
            yield (
                f"a zero in {name} is never fitted above half of the least real value. "
                "`zeros: jara` gives the earlier result"
            )
        if survey and survey.at_minimum:
            yield f"{name} is measured over ten years. `minimum_years: 0` gives the earlier result"
        if "read_as" in given:
            yield f"columns of {name} that are no index are left out. `series` names those to fit"
    if any("had not converged" in note for result in results for note in result.notes):
        yield "chains that had not converged are lengthened"
