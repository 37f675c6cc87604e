"""This module states how much the variants differ, for the report."""

import math

from hammer_cli.analyses.compare.cells import LABELS, by_variant, number, with_limits
from hammer_cli.analyses.compare.pool import POOLED
from hammer_cli.analyses.compare.request import CompareRequest
from hammer_cli.notices import counted
from hammer_cli.results import Result

MOST_RELEVANT = ("years", "yield_at_f", "yield_msy")


def answer(result: Result[CompareRequest]) -> list[str]:
    variants, names = by_variant(result), result.request.quantities
    pooled = variants.pop(POOLED) if result.request.pool else None
    sentences = []
    for name in dict.fromkeys([*(name for name in MOST_RELEVANT if name in names), *names]):
        rows = {key: own[name] for key, own in variants.items()}
        known = [key for key, row in rows.items() if not math.isnan(row["median"])]
        ranked = [pick(known, key=lambda key: rows[key]["median"]) for pick in (min, max) if known]
        if ranked and (low := number(rows[ranked[0]])) != (high := number(rows[ranked[-1]])):
            lacking = len(rows) - len(known)
            rest = f", and has no value in {counted(lacking, 'variant')}" if lacking else ""
            sentences.append(
                f"The median of \u201c{LABELS[name]}\u201d ranges from {low} ({ranked[0]}) to "
                f"{high} ({ranked[-1]}){rest}."
            )
    return [
        f"This report compares {counted(len(variants), 'variant')}.",
        *(sentences[:2] or ["The variants that have results give the same medians."]),
        *(
            [f"Pooled, \u201c{LABELS[names[0]]}\u201d is {with_limits(pooled[names[0]])}."]
            if pooled
            else []
        ),
    ]
