"""Table 6 of Cortés (2022), with ages down and stocks or estimators across."""

from __future__ import annotations

from hammer_cli.age.mortality import label_of
from hammer_cli.age.stock import OWN
from hammer_cli.analyses.captions import by_stock
from hammer_cli.analyses.mortality.request import MortalityRequest
from hammer_cli.core.estimators import ESTIMATORS
from hammer_cli.output.labels import title_of
from hammer_cli.output.sheets import Sheet, fixed
from hammer_cli.results import Result

TITLES = {"mortality": "Natural mortality at age (per year)"}
LABELS = {name: label_of(name) for name in (*ESTIMATORS, OWN)}


def sheets(result: Result[MortalityRequest]) -> list[Sheet]:
    rates: dict[str, dict[str, list[float]]] = {origin.id: {} for origin in result.origins}
    for row in result.table.rows():
        rates[row["stock"]].setdefault(row["estimator"], []).append(row["m"])
    if all(len(by_name) == 1 for by_name in rates.values()):
        shown = [_one_estimator_each(rates, result)]
    else:
        shown = [_constant(rates)]
        for origin in result.origins:
            own = {
                LABELS[name]: m for name, m in rates[origin.id].items() if not _is_constant(name)
            }
            shown.append(_by_age(f"{title_of(origin)}: natural mortality at age (per year)", own))
    *others, last = (s._replace(table="mortality", is_brief=True) for s in shown if s.rows)
    lifespans = by_stock(result.origins, lambda facts: facts.lifespan_at_estimates)
    return [*others, last._replace(notes=[*last.notes, *lifespans])]


def _one_estimator_each(
    rates: dict[str, dict[str, list[float]]], result: Result[MortalityRequest]
) -> Sheet:
    columns = {stock: m for stock, by_name in rates.items() for m in by_name.values()}
    notes = by_stock(result.origins, lambda facts: facts.m_at_estimates)
    if result.request.is_chosen:  # The file's own method does not describe a chosen estimator.
        names = dict.fromkeys(LABELS[name] for by_name in rates.values() for name in by_name)
        notes = [f"The source of M is {' or '.join(names)}."]
    return _by_age(TITLES["mortality"], columns)._replace(notes=notes)


def _is_constant(name: str) -> bool:
    return name in ESTIMATORS and not ESTIMATORS[name].by_age


def _constant(rates: dict[str, dict[str, list[float]]]) -> Sheet:
    rows = [
        [
            LABELS[name],
            name,
            *(fixed(by_name[name][0] if name in by_name else None) for by_name in rates.values()),
        ]
        for name in filter(_is_constant, ESTIMATORS)
        if any(name in by_name for by_name in rates.values())
    ]
    title = "Natural mortality, the same at all ages (per year)"
    formulas = [f"{name}: M = {ESTIMATORS[name].formula}" for _, name, *_ in rows]
    return Sheet(title, ["Estimator", "Name", *rates], rows, text=(0, 1), definitions=formulas)


def _by_age(title: str, columns: dict[str, list[float]]) -> Sheet:
    rows = [
        [str(age), *(fixed(m[age]) if age < len(m) else "" for m in columns.values())]
        for age in range(max(map(len, columns.values()), default=0))
    ]
    return Sheet(title, ["Age", *columns], rows, text=())


def report_sheets(result: Result[MortalityRequest], across: int = 5) -> list[Sheet]:
    """Return a column for each stock, or one stock's ages in several columns to fit a page."""
    if len(result.origins) > 1:
        return sheets(result)
    (sheet,) = sheets(result)
    height = -(-len(sheet.rows) // across)
    cells = [*sheet.rows, *[["", ""]] * (height * across - len(sheet.rows))]
    rows = [[cell for pair in cells[i::height] for cell in pair] for i in range(height)]
    return [sheet._replace(header=["Age", "M"] * across, rows=rows)]
