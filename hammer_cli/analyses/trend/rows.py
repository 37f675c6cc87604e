"""This module covers the rows of the trend tables.

Changes, rates and categories are percentages.
"""

from typing import TypedDict


class Verdict(TypedDict):
    """This class describes the probability of each Red List category, and the likely one."""

    lc: float
    nt: float
    vu: float
    en: float
    cr: float
    status: str


class ChangeLimits(TypedDict):
    """This class describes the change over three generations."""

    median_change: float
    lcl: float
    ucl: float


class Coverage(TypedDict):
    """This class describes what a region's own fit rests on."""

    generation_length: float
    start_year: int | None
    end_year: int | None
    observed_share: float
    projected_share: float
    ess: int | None
    converged: bool | None


class TrendRow(TypedDict):
    region: str
    median_change: float
    lcl: float
    ucl: float
    lc: float
    nt: float
    vu: float
    en: float
    cr: float
    status: str
    criterion: str
    p_decline: float
    weight: float
    generation_length: float
    start_year: int | None
    end_year: int | None
    observed_share: float
    projected_share: float
    ess: int | None
    converged: bool | None
    stock: str


class CategoryRow(TypedDict):
    region: str
    criterion: str
    lc: float
    nt: float
    vu: float
    en: float
    cr: float
    status: str
    stock: str


class AnnualRow(TypedDict):
    region: str
    window: str
    median: float
    lcl: float
    ucl: float
    p_decline: float
    stock: str


class ParameterRow(TypedDict):
    region: str
    parameter: str
    median: float
    lcl: float
    ucl: float
    p_positive: float
    ess: int
    rhat: float
    stock: str


class TrajectoryRow(TypedDict):
    region: str
    year: int
    abundance: float
    lcl: float
    ucl: float
    projected: bool
    model: str
    stock: str


class FittedRow(TypedDict):
    region: str
    series: str
    year: int
    observed: float
    fitted: float
    lcl: float
    ucl: float
    residual: float
    q: float
    stock: str


class DiagnosticRow(TypedDict):
    region: str
    series: str
    observations: int
    rmse: float
    runs_p: float
    control_limit: float
    predictive_p: float
    stock: str


class PeelRow(TypedDict):
    region: str
    peel: int
    last_year: int
    median_change: float
    lcl: float
    ucl: float
    lc: float
    nt: float
    vu: float
    en: float
    cr: float
    status: str
    retrospective_bias: float
    forecast_bias: float
    stock: str


class RegionKey(TypedDict):
    """This class describes what every row of a region's details has."""

    region: str
    stock: str
