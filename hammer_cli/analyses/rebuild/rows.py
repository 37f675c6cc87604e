"""The rows of the tables of `hammer rebuild`."""

from typing import TypedDict


class RebuildRow(TypedDict):
    stock: str
    quantity: str
    f: float
    median: float
    lcl: float
    ucl: float
    deterministic: float
    p_cannot_grow: float


class PathRow(TypedDict):
    stock: str
    scenario: str
    f: float
    year: int
    p_rebuilt: float
    median: float
    lcl: float
    ucl: float
    deterministic: float
