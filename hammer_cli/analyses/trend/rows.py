"""The rows of the trend tables.

Changes, rates and categories are percentages.
"""

from typing import TypedDict


class Verdict(TypedDict):
    """The probability of each Red List category, and the status that follows from them."""

    lc: float
    nt: float
    vu: float
    en: float
    cr: float
    status: str | None


class ChangeLimits(TypedDict):
    """The median percentage change over a period, with its 95% interval."""

    median_change: float
    lcl: float
    ucl: float


class Period(TypedDict):
    start_year: int | None
    end_year: int | None


class Coverage(TypedDict):
    """The basis of one region's result: its generation length, data coverage and convergence."""

    generation_length: float
    observed_share: float
    projected_share: float
    backcast_share: float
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
    status: str | None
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
    backcast_share: float
    assessment_year: int | None


class CategoryRow(TypedDict):
    region: str
    criterion: str
    lc: float
    nt: float
    vu: float
    en: float
    cr: float
    status: str | None
    stock: str
    median_change: float
    lcl: float
    ucl: float
    start_year: int | None
    end_year: int | None


class WindowRow(TypedDict):
    region: str
    start_year: int | None
    end_year: int | None
    median_change: float
    lcl: float
    ucl: float
    stock: str


class ToDateRow(WindowRow):
    depletion: float
    log_sd: float


class SeriesRow(TypedDict):
    region: str
    series: str
    median_change: float
    lcl: float
    ucl: float
    rate: float
    rate_lcl: float
    rate_ucl: float
    proportion: float
    stock: str


class JointRow(TypedDict):
    region: str
    year: int
    index: float
    log_se: float
    series_count: int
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
    backcast: bool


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
    status: str | None
    retrospective_bias: float
    forecast_bias: float
    stock: str


class RegionKey(TypedDict):
    """The columns that every row of a region's details has."""

    region: str
    stock: str
