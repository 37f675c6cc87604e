"""This module covers a species table's results."""

from hammer_cli.analyses.batch.request import BatchRequest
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


def sheets(result: Result[BatchRequest]) -> list[Sheet]:
    table = result.table
    names = [name for name in HEADINGS if name in table]
    columns = [map(fixed, table[name].tolist()) for name in names]
    notes = [
        f"Natural mortality (M) comes from {' or '.join(result.request.mortality)}, "
        "unless "
        "the table gives m. The earlier equation for rmax "
        "assumes that every pup reaches maturity, so it overstates growth."
    ]
    if "lcl" in table:
        notes.append(
            f"A row with a range shows the median of its simulations ({draws_of(result.request)})."
        )
    header = ["Species", *(HEADINGS[name] for name in names)]
    cells, text = [table["species"], *columns], [0]
    if any(table["problem"]):
        text.append(len(header))
        header.append("Problem")
        cells.append(table["problem"])
    if result.request.has_several_estimators:
        text.append(len(header))
        header.append("Estimator")
        cells.append(table["estimator"])
    rows = list(zip(*cells, strict=True))
    return [Sheet("rmax (per year) by Pardo et al. (2016)", header, rows, notes, text)]
