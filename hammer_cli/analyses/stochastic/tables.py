"""Table 8 of Cortés (2022), with one table for each stock."""

from typing import NamedTuple

from hammer_cli.analyses.captions import annotated
from hammer_cli.analyses.stochastic.request import StochasticRequest
from hammer_cli.output.labels import LIMITS, SUMMARY, draws_of, title_of
from hammer_cli.output.sheets import Sheet, fixed, with_closing_note
from hammer_cli.results import Result, Table


class Quantity(NamedTuple):
    label: str
    decimals: int = 3


QUANTITIES = {
    "rmax": Quantity("rmax (per year)"),
    "generation_time": Quantity("Generation time (years)", 1),
    "r0": Quantity("Net reproductive rate, R0"),
    "s0": Quantity("Age-0 survival, S0", 2),
    "steepness": Quantity("Steepness, h", 2),
    "spr_mer": Quantity("SPR at MER", 2),
    "inflection": Quantity("Inflection point, R"),
    "m": Quantity("M (per year)"),
    "lambda": Quantity("Finite growth rate, lambda"),
    "alpha_hat": Quantity("Lifetime reproductive rate"),
    "shape": Quantity("Production shape, n"),
    "generation_time_r0": Quantity("Generation time T (years)", 1),
    "generation_time_cohort": Quantity("Generation time mu1 (years)", 1),
}

LABELS = {name: quantity.label for name, quantity in QUANTITIES.items()}
TITLES = {"stochastic": "Productivity"}
HEADER = (*LIMITS, "Deterministic")
TERMS = (
    "rmax is the maximum rate of population growth, and M is natural mortality. SPR at MER is the "
    "spawning potential ratio at maximum excess recruitment."
)


def sheets(result: Result[StochasticRequest]) -> list[Sheet]:
    shown = []
    for origin in result.origins:
        title, rows = (
            f"{title_of(origin)}: productivity, from {draws_of(result.request)}",
            _rows(result.table.where(stock=origin.id)),
        )
        shown.append(annotated(Sheet(title, ["Quantity", *HEADER], rows), result, origin))
    return with_closing_note(shown, TERMS)


def _rows(table: Table) -> list[list[str]]:
    rows = []
    for row in table.rows():
        label, decimals = QUANTITIES[row["quantity"]]
        rows.append([label, *(fixed(row[name], decimals) for name in SUMMARY)])
    return rows
