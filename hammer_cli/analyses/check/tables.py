"""This module lays out the values of each checked file."""

import math

from hammer_cli.analyses.check.request import CheckRequest
from hammer_cli.output.labels import title_of, words
from hammer_cli.output.sheets import Sheet
from hammer_cli.results import Result

LABELS = {
    "age_maturity": "Age at maturity",
    "age_first_breeding": "Age at first breeding",
    "length_birth": "Length at birth",
    "length_maturity": "Length at maturity",
    "weight_birth": "Weight at birth",
    "weight_maturity": "Weight at maturity",
    "litter_maturity": "Litter at maturity",
    "litter_last_age": "Litter at the last age",
    "stage_years": "Years in each stage",
    "estimated_m": "M by each estimator",
    "lambda": "lambda",
    "length_converted": "Length converted",
    "m_combined": "M combined",
    "uncertain": "Uncertain inputs",
    "m_birth": "M at age 0",
    "m_last_age": "M at the last age",
    "estimator_error": "Log SD of its error",
    "estimator_chance": "Share of the draws of M",
}
AS_AGES = "The same ogive, to paste. In this form its draws have no tail of mature pups:"


def sheets(result: Result[CheckRequest]) -> list[Sheet]:
    if "check_columns" in result.tables:
        return _table_sheets(result)
    shown = []
    for origin in result.origins:
        rows, previous = [], None
        notes: list[str] = []
        for row in result.table.where(stock=origin.id).rows():
            name, value = row["quantity"], row["value"]
            if name == "maturity_as_ages":  # on a line of its own, to be pasted
                notes = [*(notes or [AS_AGES]), row["detail"]]
                continue
            label = "" if name == previous else LABELS.get(name, words(name))
            rows.append([label, "" if math.isnan(value) else f"{value:.4g}", row["detail"]])
            previous = name
        title = f"{title_of(origin)} resolves to"
        shown.append(
            Sheet(title, ["Quantity", "Value", "Detail"], rows, [*origin.basis, *notes], (0, 2))
        )
    return shown


def _table_sheets(result: Result[CheckRequest]) -> list[Sheet]:
    rows = [
        [row["column"], row["header"], row["role"] or "not used", row["unit"], row["detail"]]
        for row in result.table.rows()
    ]
    title = f"{result.origins[0].file}, read as a table of {result.request.kind}"
    note = "If this is another kind of table, give --kind abundance, species or specimens."
    first = dict(list(result.tables["check_rows"].items())[:8])
    return [
        Sheet(title, ["Column", "Header", "Role", "Unit", "Values"], rows, [note], range(5)),
        Sheet("The first rows that are used", list(first), list(zip(*first.values(), strict=True))),
    ]
