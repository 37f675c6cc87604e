"""The values of each checked file, laid out for reading."""

import math

from hammer_cli.analyses.check.request import CheckRequest
from hammer_cli.core.estimators import ESTIMATORS
from hammer_cli.output.labels import title_of, words
from hammer_cli.output.sheets import Sheet
from hammer_cli.results import Result

TITLES = {
    "check": "The values that hammer will use",
    "check_columns": "The role and unit of each column",
    "check_rows": "The first rows that are used",
}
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
    "lambda": "Lambda",
    "length_converted": "Length converted",
    "m_combined": "M combined",
    "uncertain": "Uncertain inputs",
    "m_birth": "M at age 0",
    "m_last_age": "M at the last age",
    "estimator_error": "Log SD of its error",
    "estimator_chance": "Proportion of M draws",
    "projected_share": "Proportion projected",
}
OF_ESTIMATORS = ("estimated_m", "estimator_error", "estimator_chance")
"""The quantities whose detail is the name of an estimator."""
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
            detail = row["detail"]
            if name in OF_ESTIMATORS and detail in ESTIMATORS:
                detail = ESTIMATORS[detail].label
            rows.append([label, "" if math.isnan(value) else f"{value:.4g}", detail])
            previous = name
        sheet = Sheet(
            f"{title_of(origin)}: the values that hammer will use",
            ["Quantity", "Value", "Detail"],
            rows,
            notes,
            (0, 2),
            definitions=origin.basis,
            table="check",
            is_brief=True,
        )
        shown.append(sheet)
    return shown


def _table_sheets(result: Result[CheckRequest]) -> list[Sheet]:
    rows = [
        [row["column"], row["header"], row["role"] or "not used", row["unit"], row["detail"]]
        for row in result.table.rows()
    ]
    title = f"{result.origins[0].file}, read as a table of {result.request.kind}"
    note = "If this is another kind of table, give --kind abundance, species or specimens."
    first = dict(list(result.tables["check_rows"].items())[:8])
    header = ["Column", "Header", "Role", "Unit", "Values"]
    first_rows = list(zip(*first.values(), strict=True))
    return [
        Sheet(title, header, rows, [note], range(5), table="check_columns", is_brief=True),
        Sheet(TITLES["check_rows"], list(first), first_rows, is_brief=True),
    ]
