"""Table 7 of Cortés (2022), with methods down and stocks across."""

from hammer_cli.age.solvers import METHODS
from hammer_cli.analyses.captions import by_stock
from hammer_cli.analyses.deterministic.request import MEAN
from hammer_cli.core.estimators import cited
from hammer_cli.output.labels import title_of
from hammer_cli.output.sheets import Sheet, fixed
from hammer_cli.results import Result

TITLES = {"deterministic": "Deterministic rmax (per year)"}
LABELS = {name: method.label for name, method in METHODS.items()} | {MEAN: "Mean"}
COUNTED_ONCE = "The mean counts Euler-Lotka and the Leslie matrix once."


def sheets(result: Result) -> list[Sheet]:
    table, origins = result.table, result.origins
    methods = list(dict.fromkeys(table["method"]))
    rows = [[LABELS[name], *map(fixed, table.where(method=name)["rmax"])] for name in methods]
    notes = by_stock(origins, lambda facts: facts.m_at_estimates)
    lifespans = by_stock(origins, lambda facts: facts.lifespan_at_estimates)
    sources = [
        f"{method.label} follows {cited(method.citation)}."
        for name, method in METHODS.items()
        if name in methods and method.label != cited(method.citation)
    ]
    definitions = [COUNTED_ONCE, *sources] if MEAN in methods else sources
    title, header = TITLES["deterministic"], ["Method", *(origin.id for origin in origins)]
    if len(origins) == 1:
        title, header = f"{title_of(origins[0])}: deterministic rmax", ["Method", "rmax (per year)"]
    if len(lifespans) == 1:
        notes += lifespans
    else:
        definitions += lifespans
    sheet = Sheet(title, header, rows, notes, definitions=definitions, table="deterministic")
    return [sheet._replace(stocks=[origin.id for origin in origins], is_brief=True)]
