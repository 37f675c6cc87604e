"""The registry of mortality estimators."""

from hammer_cli.output.sheets import Sheet
from hammer_cli.results import Result

TITLES = {"estimators": "Estimators of natural mortality"}
SYMBOLS = (
    "K and t0 are von Bertalanffy's; Linf and L are in cm; W is wet weight in g; d is the "
    "length-weight exponent; a50 and tmax are the ages of maturity and longevity, in years."
)


def sheets(result: Result) -> list[Sheet]:
    rows = [[row["estimator"], row["formula"], row["citation"]] for row in result.table.rows()]
    header = ["Estimator", "M per year", "Source"]
    title = TITLES["estimators"]
    return [Sheet(title, header, rows, [SYMBOLS], (0, 1, 2), table="estimators", is_brief=True)]
