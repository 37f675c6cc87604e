"""The rows of the stage model's tables, in which `stock` is the file's id."""

from typing import TypedDict


class ScenarioRow(TypedDict):
    scenario: str
    basis: str
    lambda_mean: float
    lambda_sd: float
    p_increase: float
    median: float
    lcl: float
    ucl: float
    ess: int
    stock: str


class ObservedRow(TypedDict):
    scale: str
    slope: float
    se: float
    reconstructed: bool
    p_tail: float
    stock: str


class RateRow(TypedDict):
    stage: str | None
    rate: str
    basis: str
    mean: float
    sd: float
    stock: str
    min: float
    max: float


class ElasticityRow(TypedDict):
    stage: str
    sex: str
    basis: str
    survival: float
    growth: float
    reproduction: float
    total: float
    survival_rate: float
    stock: str
    total_lcl: float
    total_ucl: float


class FilterRow(TypedDict):
    set: str
    count: int
    share: float
    lambda_mean: float
    lambda_sd: float
    lambda_min: float
    lambda_max: float
    p_increase: float
    stock: str


# `lambda` is a keyword, so cannot be declared in a class.
ProjectionRow = TypedDict(
    "ProjectionRow", {"run": str, "lambda": float, "year": int, "abundance": float, "stock": str}
)
