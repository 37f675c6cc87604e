"""The row `pooled`, which summarises the draws of all variants together."""

from __future__ import annotations

import math
from collections.abc import Sequence
from statistics import fmean

import numpy as np

from hammer_cli.analyses import arguments
from hammer_cli.analyses.compare.measures import Outcome, Outcomes
from hammer_cli.analyses.compare.request import CompareRequest
from hammer_cli.analyses.compare.variants import Variant
from hammer_cli.errors import input_error
from hammer_cli.results import NO_SUMMARY, summary_of

POOLED = "pooled"
INCOMPLETE = "The pool has no value, because one of its variants has none."


def check_pool(variants: Sequence[Variant], request: CompareRequest) -> None:
    if len(variants) < 2:
        raise input_error(
            "--pool",
            "pool-of-one",
            "A pool needs at least two variants.",
            "Add --vary, another file, or `variants` in the file.",
        )
    if any(POOLED in (variant.name, variant.stock_id) for variant in variants):
        raise input_error(
            "--pool",
            "name-taken",
            f"The name {POOLED} is used for the pool itself.",
            "Give the variant or the file another name.",
        )
    arguments.require_room(request.n, len(variants) * len(request.quantities))


def pooled_row(variants: Sequence[Variant]) -> Variant:
    """Return the identity of the pool, which belongs to a stock only if all its variants do."""
    first = variants[0]
    is_one_stock = all(variant.stock_id == first.stock_id for variant in variants)
    return first._replace(
        stock_id=first.stock_id if is_one_stock else POOLED,
        named=POOLED,
        name=POOLED,
        varied=("",) * len(first.varied),
        settings=(),
    )


def pooled_outcomes(variants: Sequence[Variant], outcomes: Sequence[Outcomes]) -> Outcomes:
    """Pool each quantity. Leaving out a variant that has no results would bias the pool."""
    for variant, own in zip(variants, outcomes, strict=True):
        if failure := next((each for each in own.values() if each.draws is None), None):
            raise input_error(
                f"{variant.stock_id}, {variant.name}",
                "variant-without-results",
                f"This variant has no results, so it cannot be pooled. {failure.problem}",
                "Correct or remove the variant.",
            )
    return {name: _pooled([own[name] for own in outcomes]) for name in outcomes[0]}


def _pooled(outcomes: Sequence[Outcome]) -> Outcome:
    p_cannot_grow = fmean(outcome.p_cannot_grow for outcome in outcomes)
    if any(math.isnan(outcome.summary["median"]) for outcome in outcomes):
        return Outcome(NO_SUMMARY, p_cannot_grow, INCOMPLETE)
    draws = np.concatenate([outcome.draws for outcome in outcomes if outcome.draws is not None])
    summary = summary_of(draws, np.array([math.nan]))
    problem = (
        "" if math.isfinite(summary["median"]) else next(o.problem for o in outcomes if o.problem)
    )
    return Outcome(summary, p_cannot_grow, problem)
