"""This module covers elasticities, sources of uncertainty, and the stable population."""

from __future__ import annotations

import math

from hammer_cli.analyses.captions import annotated
from hammer_cli.analyses.sensitivity.request import SensitivityRequest
from hammer_cli.output.labels import LIMITS, SUMMARY, draws_of, title_of
from hammer_cli.output.sheets import Sheet, fixed
from hammer_cli.results import Result, Table

VARIANCE_NOTE = (
    "`Alone` is the percentage of the variance that would disappear if the input were known "
    "exactly. `In all` adds the input's interactions with other inputs. Mortality is the choice "
    "of estimator, or your own M. Mortality error is the error of the estimator itself. Values "
    "are first limited to their 95% interval, so that a few extreme draws cannot dominate."
)
AGE_COLUMNS = {
    "survivorship": "Survivorship",
    "fecundity": "Daughters a year",
    "stable_age": "Stable proportion",
    "reproductive_value": "Reproductive value",
}


def sheets(result: Result[SensitivityRequest]) -> list[Sheet]:
    shown = []
    for origin in result.origins:
        elasticity, variance, estimators, life = (
            table.where(stock=origin.id) for table in result.tables.values()
        )
        title = f"{title_of(origin)}: elasticity of lambda; {draws_of(result.request)}"
        shown += [
            annotated(_intervals(title, "Vital rate", elasticity, "quantity"), result, origin),
            _variance(variance),
            _intervals(
                "rmax (per year) under each estimator of M", "Estimator", estimators, "estimator"
            ),
            _ages(life),
        ]
    return shown


def _intervals(title: str, heading: str, table: Table, key: str) -> Sheet:
    rows = [[row[key].replace("_", " "), *(fixed(row[n]) for n in SUMMARY)] for row in table.rows()]
    return Sheet(title, [heading, *LIMITS, "Deterministic"], rows)


def _variance(table: Table) -> Sheet:
    rows = [
        [group.replace("_", " ")]
        + [
            fixed(100 * row[name], 0)
            for row in table.where(group=group).rows()
            for name in ("first_order", "total")
        ]
        for group in dict.fromkeys(table["group"])
    ]
    header = ["Input", "rmax alone", "rmax in all", "Steepness alone", "Steepness in all"]
    errors = [se for se in table["first_order_se"] + table["total_se"] if not math.isnan(se)]
    chance = (
        f" The simulation error is up to {200 * max(errors):.0f} percentage points."
        if errors
        else ""
    )
    return Sheet(
        "Sources of uncertainty (% of the variance)",
        header,
        rows,
        [VARIANCE_NOTE + chance],
    )


def _ages(table: Table) -> Sheet:
    step = next(step for step in (1, 2, 5, 10, 20, 50, 100) if len(table["age"]) <= 15 * step)
    rows = [[str(row["age"]), *(fixed(row[name]) for name in AGE_COLUMNS)] for row in table.rows()]
    notes = ["Every age is in the table life_table."] if step > 1 else []
    title = "The stable population, at the estimates"
    return Sheet(title, ["Age", *AGE_COLUMNS.values()], rows[::step], notes, ())
