"""The rows of the sensitivity tables, apart from the elasticities, which use `QuantityRow`."""

from typing import TypedDict


class VarianceRow(TypedDict):
    stock: str
    quantity: str
    group: str
    first_order: float
    total: float
    first_order_se: float
    total_se: float


class EstimatorRow(TypedDict):
    stock: str
    estimator: str
    median: float
    lcl: float
    ucl: float
    deterministic: float


class AgeRow(TypedDict):
    stock: str
    age: int
    length: float
    weight: float
    mature: float
    m: float
    survivorship: float
    fecundity: float
    stable_age: float
    reproductive_value: float
    length_lcl: float
    length_ucl: float
    mature_lcl: float
    mature_ucl: float
    m_lcl: float
    m_ucl: float
