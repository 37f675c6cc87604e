"""A row for each estimator of natural mortality, with its formula, source and inputs."""

from __future__ import annotations

from typing import TypedDict

from hammer_cli.core.estimators import ESTIMATORS, TRAITS
from hammer_cli.request import Request
from hammer_cli.results import Result, table_of


class FormulaRow(TypedDict):
    estimator: str
    formula: str
    citation: str
    needs: str


def run_estimators() -> Result[Request]:
    rows = [
        FormulaRow(
            estimator=name,
            formula=estimator.formula,
            citation=estimator.citation,
            needs="; ".join(TRAITS[need] for need in estimator.needs),
        )
        for name, estimator in ESTIMATORS.items()
    ]
    return Result("estimators", Request(), [], {"estimators": table_of(FormulaRow, rows)})
