"""The tables of a comparison."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import TypedDict

from hammer_cli.analyses.compare.measures import Outcomes
from hammer_cli.analyses.compare.request import CompareRequest
from hammer_cli.analyses.compare.variants import Variant
from hammer_cli.results import Limits, Table, table_of


class ComparisonRow(TypedDict):
    stock: str
    variant: str
    quantity: str
    median: float
    lcl: float
    ucl: float
    deterministic: float
    change: float
    p_cannot_grow: float
    problem: str


class SettingRow(TypedDict):
    stock: str
    variant: str
    key: str
    value: str


def tables_of(
    variants: Sequence[Variant], outcomes: Sequence[Outcomes], request: CompareRequest
) -> dict[str, Table]:
    long = table_of(ComparisonRow, _rows(variants, outcomes, request.quantities))
    settings = (
        SettingRow(stock=variant.stock_id, variant=variant.name, key=key, value=value)
        for variant in variants
        for key, value in variant.settings
    )
    return {
        "compare": long,
        "compare_variants": table_of(SettingRow, settings),
        "compare_wide": _wide(variants, long, request),
    }


def _wide(variants: Sequence[Variant], long: Table, request: CompareRequest) -> Table:
    """Return the comparison with a row for each variant."""
    wide = Table(stock=[v.stock_id for v in variants], variant=[v.name for v in variants])
    for i, key in enumerate(request.vary):
        wide[key] = [variant.varied[i] for variant in variants]
    for name in request.quantities:
        own = long.where(quantity=name)
        wide |= {f"{name}_{column}": own[column] for column in Limits.__annotations__}
    return wide


def _rows(
    variants: Sequence[Variant], outcomes: Sequence[Outcomes], names: Sequence[str]
) -> Iterable[ComparisonRow]:
    for variant, own in zip(variants, outcomes, strict=True):
        for name in names:
            summary, p_cannot_grow, problem, _ = own[name]
            first = outcomes[0][name].summary["median"]
            change = 100 * (summary["median"] / first - 1) if 0 < first < math.inf else math.nan
            yield ComparisonRow(
                stock=variant.stock_id,
                variant=variant.name,
                quantity=name,
                **summary,
                change=change,
                p_cannot_grow=p_cannot_grow,
                problem=problem,
            )
