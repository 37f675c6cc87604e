"""The opening of a comparison: its first quantity, which variants rebuild, and their yield."""

import math
from collections.abc import Mapping, Sequence

from hammer_cli.age.projection import LONGEST
from hammer_cli.analyses.compare.cells import LABELS, Row, by_variant, number, with_limits
from hammer_cli.analyses.compare.footnotes import yield_is_in_kg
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
    is_few = len(variants) <= MOST_NAMED

    def describe(name: str) -> list[str]:
        if name in YIELDS and is_few and _differ(rows[name]):
            return _yields(name, rows[name], yield_is_in_kg(result))
        return [_medians(name, rows[name])]

    sentences = [f"This report compares {counted(len(variants), 'variant')}."]
    if first != YEARS and _is_shared(rows[first]):
        median = number(next(iter(rows[first].values())))
        sentences = [
            f"All {len(variants):,} variants have the same median of "
            f"\u201c{LABELS[first]}\u201d, {median}."
        ]
    elif first != YEARS:
        sentences += describe(first)
    if YEARS in names:
        sentences += _rebuilding(rows[YEARS], result.request.f)
    ranked = [*(name for name in YIELDS if name in others), *others]
    if second := next((name for name in ranked if name != YEARS and _differ(rows[name])), None):
        sentences += describe(second)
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


def _is_shared(rows: Rows) -> bool:
    """Return whether there are several variants, and all have one median."""
    return 1 < len(rows) == len(_ranked(rows)) and not _differ(rows)


def _yields(name: str, rows: Rows, is_in_kg: bool) -> list[str]:
    """State the yield of each variant, from the highest to the lowest."""
    known, unit = _ranked(rows)[::-1], " kg" if is_in_kg else ""
    subject = "yield at MSY" if name == "yield_msy" else "long-term yield at F"
    amounts = listed(f"{number(rows[key])}{unit} ({key})" for key in known)
    sentences = [
        f"The median {subject}, for each newborn female of the unfished stock, is {amounts}."
    ]
    if not is_in_kg:
        sentences.append("Yield is in kg only for a variant with a length-weight relation.")
    if lacking := [key for key in rows if key not in known]:
        sentences.append(f"The {subject} has no value in {_some(lacking)}.")
    return sentences


def _time(variant: str, row: Row) -> str:
    """Return the median years to rebuild, with the name of the variant and the 95% interval."""
    high = years(row["ucl"]) if math.isfinite(row["ucl"]) else f"more than {LONGEST} years"
    low = f"{row['lcl']:.1f}".removesuffix(".0")
    interval = "" if row["lcl"] == row["ucl"] else f"; 95% interval {low} to {high}"
    return f"{years(row['median'])} ({variant}{interval})"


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
        each = listed(_time(key, rows[key]) for key in rebuilt)
        sentences = [f"{fishing}, the median time to rebuild is {each}."]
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
