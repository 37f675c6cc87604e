"""The tables of the elasticities, the sources of uncertainty and the stable population."""

from __future__ import annotations

import math

from hammer_cli.age.mortality import label_of
from hammer_cli.age.stock import OWN
from hammer_cli.analyses.captions import annotated
from hammer_cli.analyses.sensitivity.request import SensitivityRequest
from hammer_cli.core.estimators import ESTIMATORS
from hammer_cli.output.labels import LIMITS, SUMMARY, draws_of, title_of, words
from hammer_cli.output.sheets import Sheet, fixed
from hammer_cli.results import Result, Table

TITLES = {
    "sensitivity": "Elasticity of lambda",
    "sensitivity_variance": "Sources of uncertainty",
    "sensitivity_estimators": "rmax under each estimator of M",
    "life_table": "The life table at the point estimates",
}
ESTIMATOR_LABELS = {name: label_of(name) for name in (*ESTIMATORS, OWN)}
SOURCES = {
    "growth": "growth",
    "maturity": "maturity",
    "litter": "litter size",
    "hatching": "the proportion of eggs that hatch",
    "lifespan": "the lifespan",
    "mortality": "natural mortality",
    "mortality_error": "the error of the estimator of M",
}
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
LABELS = AGE_COLUMNS | {
    "length": "Length (cm)",
    "weight": "Weight (kg)",
    "mature": "Proportion mature",
    **{
        f"{name}_{side}": f"{label}, {limit}"
        for name, label in (("length", "Length"), ("mature", "Mature"), ("m", "M"))
        for side, limit in (("lcl", "2.5%"), ("ucl", "97.5%"))
    },
}


def sheets(result: Result[SensitivityRequest]) -> list[Sheet]:
    shown = []
    for origin in result.origins:
        elasticity, variance, estimators, life = (
            table.where(stock=origin.id) for table in result.tables.values()
        )
        title = f"elasticity of lambda, from {draws_of(result.request)}"
        by_estimator = _intervals(
            "rmax (per year) under each estimator of M", "Estimator", estimators, "estimator"
        )
        own = [
            annotated(_intervals(title, "Vital rate", elasticity, "quantity"), result, origin),
            _variance(variance),
            by_estimator._replace(table="sensitivity_estimators"),
            _ages(life),
        ]
        shown += [
            sheet._replace(title=f"{title_of(origin)}: {sheet.title}", stocks=[origin.id])
            for sheet in own
        ]
    return shown


def _intervals(title: str, heading: str, table: Table, key: str) -> Sheet:
    rows = [
        [ESTIMATOR_LABELS.get(row[key]) or words(row[key]), *(fixed(row[n]) for n in SUMMARY)]
        for row in table.rows()
    ]
    return Sheet(title, [heading, *LIMITS, "Deterministic"], rows)


def _largest_source(table: Table) -> list[str]:
    known = [row for row in table.where(quantity="rmax").rows() if row["total"] > 0]
    if not known:
        return []
    largest = max(known, key=lambda row: row["total"])
    return [f"The largest source of uncertainty in rmax is {SOURCES[largest['group']]}."]


def _variance(table: Table) -> Sheet:
    rows = [
        [words(group)]
        + [
            fixed(100 * row[name], 0)
            for row in table.where(group=group).rows()
            for name in ("first_order", "total")
        ]
        for group in dict.fromkeys(table["group"])
    ]
    header = ["Input", "rmax alone", "rmax in all", "Steepness alone", "Steepness in all"]
    errors = [se for se in table["first_order_se"] + table["total_se"] if not math.isnan(se)]
    definitions = [VARIANCE_NOTE]
    if errors:
        definitions.append(
            f"The simulation error is up to {200 * max(errors):.0f} percentage points."
        )
    return Sheet(
        "sources of uncertainty (% of the variance)",
        header,
        rows,
        _largest_source(table),
        definitions=definitions,
        table="sensitivity_variance",
        is_brief=True,
    )


def _ages(table: Table) -> Sheet:
    step = next(step for step in (1, 2, 5, 10, 20, 50, 100) if len(table["age"]) <= 15 * step)
    rows = [[str(row["age"]), *(fixed(row[name]) for name in AGE_COLUMNS)] for row in table.rows()]
    to_type = ["`--table life_table` gives every age."] if step > 1 else []
    title = "the stable population, at the estimates"
    return Sheet(title, ["Age", *AGE_COLUMNS.values()], rows[::step], to_type, (), to_type=to_type)
