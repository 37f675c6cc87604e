"""The opening of a comparison: its first quantity, which variants rebuild, and their yield."""

import math
from collections.abc import Mapping, Sequence

from hammer_cli.age.projection import LONGEST
from hammer_cli.analyses.compare.cells import LABELS, Row, by_variant, number, with_limits
from hammer_cli.analyses.compare.measures import NEVER
from hammer_cli.analyses.compare.pool import POOLED
from hammer_cli.analyses.compare.request import YEARS, CompareRequest
from hammer_cli.analyses.methods_wording import years
from hammer_cli.analyses.sentences import listed
from hammer_cli.notices import counted
from hammer_cli.results import Result

YIELDS = ("yield_at_f", "yield_msy")
MOST_NAMED = 6
Rows = Mapping[str, Row]
"""The row of each variant, for one quantity."""


def answer(result: Result[CompareRequest]) -> list[str]:
    variants, names = by_variant(result), result.request.quantities
    pooled = variants.pop(POOLED) if result.request.pool else None
    rows = {name: {key: own[name] for key, own in variants.items()} for name in names}
    first, *others = names
    sentences = [f"This report compares {counted(len(variants), 'variant')}."]
    if first != YEARS:
        sentences.append(_medians(first, rows[first]))
    if YEARS in names:
        sentences += _rebuilding(rows[YEARS], result.request.f)
    ranked = [*(name for name in YIELDS if name in others), *others]
    if second := next((name for name in ranked if name != YEARS and _differ(rows[name])), None):
        sentences.append(_medians(second, rows[second]))
    for name in (name for name in (first, second) if name in YIELDS and YEARS in names):
        if _differ(rows[name]) and rows[YEARS][best := _ranked(rows[name])[-1]]["problem"] == NEVER:
            sentences.append(f"The variant with the highest yield ({best}) does not rebuild.")
    if pooled:
        sentences.append(f"Pooled, \u201c{LABELS[first]}\u201d is {with_limits(pooled[first])}.")
    return list(dict.fromkeys(sentences))


def _ranked(rows: Rows) -> list[str]:
    """Return the variants that have a median, from the lowest to the highest."""
    known = (key for key, row in rows.items() if not math.isnan(row["median"]))
    return sorted(known, key=lambda key: rows[key]["median"])


def _differ(rows: Rows) -> bool:
    return len({number(rows[key]) for key in _ranked(rows)}) > 1


def _medians(name: str, rows: Rows) -> str:
    subject, ranked = f"The median of \u201c{LABELS[name]}\u201d", _ranked(rows)
    if not ranked:
        return f"{subject} has no value in any variant."
    lacking = len(rows) - len(ranked)
    rest = f", and has no value in {counted(lacking, 'variant')}" if lacking else ""
    low, high = number(rows[ranked[0]]), number(rows[ranked[-1]])
    if low == high:
        where = counted(len(ranked), "variant") if lacking else "every variant"
        return f"{subject} is {low} in {where}{rest}."
    return f"{subject} ranges from {low} ({ranked[0]}) to {high} ({ranked[-1]}){rest}."


def _rebuilding(rows: Rows, f: float | None) -> list[str]:
    """Say which variants rebuild and when, which never do, and which have no result."""
    rebuilt = _ranked(rows)
    never = [key for key, row in rows.items() if row["problem"] == NEVER]
    unknown = [key for key in rows if key not in {*rebuilt, *never}]
    fishing = f"With a fishing mortality of {f:g} a year" if f else "With no fishing"
    times = [f"{years(rows[key]['median'])} ({key})" for key in rebuilt]
    if not rebuilt:
        sentences = [f"{fishing}, the stock rebuilds in no variant."] if never else []
    elif len(rebuilt) <= MOST_NAMED:
        sentences = [f"{fishing}, the median time to rebuild is {listed(times)}."]
    else:
        sentences = [
            f"{fishing}, the stock rebuilds in {len(rebuilt):,} variants, in a median time from "
            f"{times[0]} to {times[-1]}."
        ]
    if never:
        sentences.append(
            f"In most simulations the stock does not rebuild within {LONGEST} years in "
            f"{_some(never)}."
        )
    if unknown:
        sentences.append(f"The time to rebuild has no value in {_some(unknown)}.")
    return sentences


def _some(variants: Sequence[str]) -> str:
    names = list(variants[:MOST_NAMED])
    if rest := len(variants) - len(names):
        names.append(f"{rest:,} more")
    return f"{counted(len(variants), 'variant')} ({listed(names)})"
