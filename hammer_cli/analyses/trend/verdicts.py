"""The Red List category of a change, from its draws, and the rows that report it."""

from __future__ import annotations

from collections.abc import Mapping
from math import nan
from typing import NamedTuple

import numpy as np

from hammer_cli.analyses.trend.rows import (
    CategoryRow,
    ChangeLimits,
    Coverage,
    Period,
    TrendRow,
    Verdict,
)
from hammer_cli.core.arrays import Array, Interval, interval
from hammer_cli.trend import categories
from hammer_cli.trend.model import Assessment, Survey, Window

NO_VERDICT = Verdict(lc=nan, nt=nan, vu=nan, en=nan, cr=nan, status=None)
NO_PERIOD = Period(start_year=None, end_year=None)
NO_FIT = Coverage(
    generation_length=nan,
    observed_share=nan,
    projected_share=nan,
    backcast_share=nan,
    ess=None,
    converged=None,
)


class Judgement(NamedTuple):
    """The result of one region under one criterion."""

    limits: ChangeLimits
    verdict: Verdict
    period: Period
    p_decline: float


NO_JUDGEMENT = Judgement(
    ChangeLimits(median_change=nan, lcl=nan, ucl=nan), NO_VERDICT, NO_PERIOD, nan
)


def change_limits(change: Interval) -> ChangeLimits:
    median, lcl, ucl = categories.settled(np.array(change)).tolist()
    return ChangeLimits(median_change=median, lcl=lcl, ucl=ucl)


def period_of(survey: Survey, window: Window) -> Period:
    return Period(
        start_year=survey.first_year + window.start, end_year=survey.first_year + window.end
    )


def verdict_of(assessment: Assessment, probabilities: Mapping[str, float]) -> Verdict:
    p = probabilities
    if not assessment.near_threatened:
        p = {**p, "lc": round(p["lc"] + p["nt"], 12), "nt": 0}
    return Verdict(
        lc=p["lc"],
        nt=p["nt"] if assessment.near_threatened else nan,
        vu=p["vu"],
        en=p["en"],
        cr=p["cr"],
        status=categories.likely_status(p, assessment.status_rule),
    )


def judge(assessment: Assessment, change: Array, criterion: str, period: Period) -> Judgement:
    verdict = verdict_of(assessment, categories.probabilities(change, criterion))
    limits = change_limits(interval(change))
    return Judgement(limits, verdict, period, categories.share_declining(change))


def summary_row(
    assessment: Assessment,
    region: str,
    weight: float | None,
    judgements: Mapping[str, Judgement],
    coverage: Coverage = NO_FIT,
) -> TrendRow:
    limits, verdict, period, p_decline = judgements.get(assessment.criterion, NO_JUDGEMENT)
    return TrendRow(
        region=region,
        **limits,
        **verdict,
        **period,
        **coverage,
        criterion=assessment.criterion,
        p_decline=p_decline,
        weight=nan if weight is None else weight,
        stock=assessment.id,
        assessment_year=assessment.present,
    )


def category_rows(
    assessment: Assessment, region: str, judgements: Mapping[str, Judgement]
) -> list[CategoryRow]:
    return [
        CategoryRow(
            region=region, criterion=name, **verdict, **limits, **period, stock=assessment.id
        )
        for name, (limits, verdict, period, _) in judgements.items()
    ]
