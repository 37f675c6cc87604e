"""The results of a species table."""

import re

from hammer_cli.analyses.batch.request import BatchRequest
from hammer_cli.core.estimators import ESTIMATORS
from hammer_cli.output.labels import draws_of
from hammer_cli.output.sheets import Sheet, fixed
from hammer_cli.results import Result

HEADINGS = {
    "m_used": "M",
    "rmax": "rmax",
    "lcl": "2.5%",
    "ucl": "97.5%",
    "rmax_no_juvenile_mortality": "Earlier rmax",
}
TITLES = {
    "batch": "rmax (per year) by Pardo et al. (2016)",
    "batch_details": "The ages and the intermediate values behind each rmax",
}
LABELS = {
    **{name: estimator.label for name, estimator in ESTIMATORS.items()},
    "age_maturity": "Age at maturity",
    "max_age": "Maximum age",
    "m_used": "M",
    "rmax_no_juvenile_mortality": "Earlier rmax",
}
NAMES_IN_PROBLEMS = {
    **{name: estimator.label for name, estimator in ESTIMATORS.items()},
    "age_maturity": "age at maturity",
    "max_age": "maximum age",
    "survival_to_maturity": "survival to maturity",
    "alpha_hat": "maximum lifetime reproductive rate",
}
REPORT_TITLE = "The maximum growth rate (rmax) and natural mortality (M) of each species, per year"


def report_sheets(result: Result[BatchRequest]) -> list[Sheet]:
    """Return the table with a full caption, and with words for the columns that a problem names."""
    (sheet,) = sheets(result)
    rows = [
        [
            re.sub(r"[\w-]+", lambda name: NAMES_IN_PROBLEMS.get(name[0], name[0]), cell)
            if heading == "Problem"
            else cell
            for heading, cell in zip(sheet.header, row, strict=True)
        ]
        for row in sheet.rows
    ]
    return [sheet._replace(title=REPORT_TITLE, rows=rows)]


def sheets(result: Result[BatchRequest]) -> list[Sheet]:
    table = result.table
    names = [name for name in HEADINGS if name in table]
    columns = [map(fixed, table[name].tolist()) for name in names]
    sources = " or ".join(LABELS.get(name, name) for name in result.request.mortality)
    has_own = any(notice.code == "own-mortality" for notice in result.log)
    unless = ", unless the table gives M" if has_own else ""
    notes = [
        f"Natural mortality (M) comes from {sources}{unless}.",
        "The earlier rmax assumes that every pup matures, so it overstates growth.",
    ]
    if "lcl" in table:
        notes.append(f"A row with a range shows the median of {draws_of(result.request)}.")
    header = ["Species", *(HEADINGS[name] for name in names)]
    cells, text = [table["species"], *columns], [0]
    if any(table["problem"]):
        text.append(len(header))
        header.append("Problem")
        cells.append(table["problem"])
    if result.request.has_several_estimators:
        text.append(len(header))
        header.append("Estimator")
        cells.append([LABELS.get(name, name) for name in table["estimator"]])
    rows = list(zip(*cells, strict=True))
    return [Sheet(TITLES["batch"], header, rows, notes, text, table="batch", is_brief=True)]
