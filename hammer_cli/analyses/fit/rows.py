"""The rows of the tables of `hammer fit`."""

from __future__ import annotations

import itertools
import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import TypedDict

import numpy as np

from hammer_cli.age.growth import VON_BERTALANFFY
from hammer_cli.analyses.fit.parts import GROWTH, FitAttempt, complete
from hammer_cli.core.arrays import Z_95, Array
from hammer_cli.results import Table, table_of
from hammer_cli.specimens.estimates import Fitted
from hammer_cli.specimens.growth import age_at_zero_length


class EstimateRow(TypedDict):
    part: str
    model: str
    parameter: str
    estimate: float
    se: float
    n: int
    used: bool
    lcl: float
    ucl: float


class FitRow(TypedDict):
    part: str
    model: str
    n: int
    dropped: int
    sigma: float
    aicc: float
    status: str
    warnings: str
    reason: str
    used: bool
    akaike_weight: float


class CovarianceRow(TypedDict):
    part: str
    model: str
    first: str
    second: str
    covariance: float
    correlation: float


class MeasureRow(TypedDict):
    role: str
    header: str
    n: int
    missing: int
    min: float
    max: float


def tables_of(
    attempts: Sequence[FitAttempt],
    used: Collection[tuple[str, str]],
    columns: Mapping[str, Array],
    headers: Mapping[str, str],
    l0: float | None,
) -> dict[str, Table]:
    """Build the tables of a fit. `used` names the part and model of each fit in the stock file."""
    total = columns["row"].size
    scores = np.array(
        [a.fit.aicc for a in attempts if a.part == GROWTH and isinstance(a.fit, Fitted)]
    )
    estimates = (row for each in attempts for row in _estimates(each, each[:2] in used, l0))
    return {
        "fit": table_of(EstimateRow, estimates),
        "fit_models": table_of(
            FitRow, (_fit(each, each[:2] in used, total, scores) for each in attempts)
        ),
        "fit_covariance": table_of(CovarianceRow, itertools.chain(*map(_covariances, attempts))),
        "fit_sample": table_of(MeasureRow, (_measure(*each, columns) for each in headers.items())),
    }


def _estimates(attempt: FitAttempt, used: bool, l0: float | None) -> Iterator[EstimateRow]:
    part, model, n, fit = attempt
    if isinstance(fit, Fitted):
        fixed = [("l0", l0, math.nan)] if part == GROWTH and l0 is not None else []
        if (part, model) == (GROWTH, VON_BERTALANFFY):
            fixed.append(("t0", *age_at_zero_length(fit, l0)))
        for name, value, se in (*zip(fit.names, fit.values, fit.errors, strict=True), *fixed):
            yield EstimateRow(
                part=part,
                model=model,
                parameter=name,
                estimate=value,
                se=se,
                n=n,
                used=used,
                lcl=value - Z_95 * se,
                ucl=value + Z_95 * se,
            )


def _fit(attempt: FitAttempt, used: bool, total: int, scores: Array) -> FitRow:
    fit, weight = attempt.fit, math.nan
    if attempt.part == GROWTH and isinstance(fit, Fitted) and np.isfinite(scores).all():
        weight = math.exp((scores.min() - fit.aicc) / 2) / np.exp((scores.min() - scores) / 2).sum()
    return FitRow(
        part=attempt.part,
        model=attempt.model,
        n=attempt.n,
        dropped=total - attempt.n,
        sigma=fit.sigma if isinstance(fit, Fitted) else math.nan,
        aicc=fit.aicc if isinstance(fit, Fitted) else math.nan,
        status="fitted" if isinstance(fit, Fitted) else "refused",
        warnings=" ".join(fit.cautions) if isinstance(fit, Fitted) else fit.code,
        reason="" if isinstance(fit, Fitted) else fit.reason,
        used=used,
        akaike_weight=weight,
    )


def _covariances(attempt: FitAttempt) -> Iterator[CovarianceRow]:
    part, model, _, fit = attempt
    if not isinstance(fit, Fitted):
        return
    for i, j in itertools.combinations_with_replacement(range(len(fit.names)), 2):
        if not np.isnan(fit.covariance[i, j]):
            yield CovarianceRow(
                part=part,
                model=model,
                first=fit.names[i],
                second=fit.names[j],
                covariance=fit.covariance[i, j],
                correlation=1.0 if i == j else fit.correlation[i, j],
            )


def _measure(role: str, header: str, columns: Mapping[str, Array]) -> MeasureRow:
    (values,) = complete(columns, role)
    return MeasureRow(
        role=role,
        header=header,
        n=np.unique(values).size if role == "animal" else values.size,
        missing=columns[role].size - values.size,
        min=values.min(initial=math.inf),
        max=values.max(initial=-math.inf),
    )
