"""This module lays out Table 6 of Cortés (2022), with ages down and stocks or estimators across."""

from __future__ import annotations

from hammer_cli.analyses.captions import bases
from hammer_cli.analyses.mortality.request import MortalityRequest
from hammer_cli.core.estimators import ESTIMATORS
from hammer_cli.output.labels import title_of
from hammer_cli.output.sheets import Sheet, fixed, with_closing_note
from hammer_cli.results import Result


def sheets(result: Result[MortalityRequest]) -> list[Sheet]:
    rates: dict[str, dict[str, list[float]]] = {origin.id: {} for origin in result.origins}
    for row in result.table.rows():
        rates[row["stock"]].setdefault(row["estimator"], []).append(row["m"])
    # The file's own method for M does not describe estimators that the user has asked for.
    shown_basis = slice(1 if result.request.is_chosen else 0, None)
    if all(len(by_name) == 1 for by_name in rates.values()):
        used = {stock: next(iter(by_name)) for stock, by_name in rates.items()}
        columns = {stock: rates[stock][name] for stock, name in used.items()}
        names = set(used.values())
        listed = names if len(names) == 1 else [f"{name} for {s}" for s, name in used.items()]
        note = f"Estimator: {'; '.join(listed)}."
        return [
            _by_age("Natural mortality at age (per year)", columns)._replace(
                notes=[note, *bases(result, shown_basis)]
            )
        ]
    shown = [_constant(rates)]
    for origin in result.origins:
        columns = {name: m for name, m in rates[origin.id].items() if not _is_constant(name)}
        shown.append(_by_age(f"{title_of(origin)}: natural mortality at age (per year)", columns))
    return with_closing_note(
        [sheet for sheet in shown if sheet.rows], " ".join(bases(result, shown_basis))
    )


def _is_constant(name: str) -> bool:
    return name in ESTIMATORS and not ESTIMATORS[name].by_age


def _constant(rates: dict[str, dict[str, list[float]]]) -> Sheet:
    rows = [
        [
            name,
            *(fixed(by_name[name][0] if name in by_name else None) for by_name in rates.values()),
        ]
        for name in filter(_is_constant, ESTIMATORS)
        if any(name in by_name for by_name in rates.values())
    ]
    title = "Natural mortality, the same at all ages (per year)"
    if len(rates) > 1:
        return Sheet(title, ["Estimator", *rates], rows)
    rows = [[*row, ESTIMATORS[row[0]].formula] for row in rows]
    return Sheet(title, ["Estimator", *rates, "Formula"], rows, text=(0, 2))


def _by_age(title: str, columns: dict[str, list[float]]) -> Sheet:
    rows = [
        [str(age), *(fixed(m[age]) if age < len(m) else "" for m in columns.values())]
        for age in range(max(map(len, columns.values()), default=0))
    ]
    return Sheet(title, ["Age", *columns], rows, text=())


def report_sheets(result: Result[MortalityRequest], across: int = 5) -> list[Sheet]:
    """Return one stock's long table of age and M, set in several columns to fit a page."""
    (sheet,) = sheets(result)
    height = -(-len(sheet.rows) // across)
    cells = [*sheet.rows, *[["", ""]] * (height * across - len(sheet.rows))]
    rows = [[cell for pair in cells[i::height] for cell in pair] for i in range(height)]
    return [sheet._replace(header=["Age", "M"] * across, rows=rows)]
