"""This module covers the years to rebuild, and the probability of having done so by each year."""

from __future__ import annotations

import math

from hammer_cli.analyses.captions import annotated
from hammer_cli.analyses.fisheries import fishery_name, two_digits_or_more
from hammer_cli.analyses.rebuild.recovery import scenarios_of
from hammer_cli.analyses.rebuild.request import ALL_AGES, RebuildRequest
from hammer_cli.origin import Origin
from hammer_cli.output.labels import LIMITS, SUMMARY, draws_of, title_of
from hammer_cli.output.sheets import Sheet, fixed, with_closing_note
from hammer_cli.results import Result

TERMS = (
    "F is fishing mortality per year, and F_MSY is the F that gives the maximum sustainable "
    "yield. A cell reads `none` if the stock does not rebuild within 300 years, or for a reason "
    "that a note or a warning gives."
)


def sheets(result: Result[RebuildRequest]) -> list[Sheet]:
    shown = [
        sheet
        for origin in result.origins
        for sheet in (_main(origin, result), _chances(origin, result))
        if sheet.rows
    ]
    return with_closing_note(shown, TERMS)


def _main(origin: Origin, result: Result[RebuildRequest]) -> Sheet:
    request = result.request
    *times, horizon, highest = result.table.where(stock=origin.id).rows()
    today, target, generation = result.tables["rebuild_basis"].where(stock=origin.id).rows()
    rows = [
        [name, *(_value(row[column], 2) for column in SUMMARY)]
        for name, row in (("Depletion now", today), ("Depletion when rebuilt", target))
    ]
    for scenario, row in zip(scenarios_of(request), times, strict=True):
        rate = f" (F = {two_digits_or_more(row['f'])})" if scenario.of_msy and row["f"] > 0 else ""
        rows.append([f"Years, {scenario.name}{rate}", *(_value(row[c], 0) for c in SUMMARY)])
    for name, row, decimals in (("Deadline (years)", horizon, 1), ("F_rebuild", highest, 3)):
        value, estimate = (_value(row[column], decimals) for column in ("median", "deterministic"))
        rows.append([name, value, "", "", estimate])
    required = f"{100 * request.probability:g}%"
    when = "at the deadline" if request.within is None else f"in year {request.within}"
    notes = [
        "The rebuilding deadline is the time needed to rebuild without fishing, with a "
        f"probability of {required}, plus one generation of {fixed(generation['median'], 1)} "
        f"years. F_rebuild is the highest F at which the stock is rebuilt {when} with a "
        f"probability of {required}.",
    ]
    if request.start == ALL_AGES:
        notes.append("The age structure in year 0 is the result of fishing all ages equally.")
    fishery = fishery_name(origin.document, result.request)
    title = f"{title_of(origin)}: rebuilding {fishery}; {draws_of(result.request)}"
    sheet = Sheet(
        title,
        ["Quantity", *LIMITS, "Deterministic"],
        rows,
        [] if math.isnan(today["median"]) else notes,
    )
    return annotated(sheet, result, origin)


def _chances(origin: Origin, result: Result[RebuildRequest]) -> Sheet:
    paths = result.tables["rebuild_by_year"].where(stock=origin.id)
    names = dict.fromkeys(paths["scenario"])
    chances = {name: paths.where(scenario=name)["p_rebuilt"] for name in names}
    last = max(paths["year"], default=-1)
    rows = [
        [str(year), *(_chance(column[year]) for column in chances.values())]
        for year in range(0, last + 1, 5 * max(1, round(last / 50)))
    ]
    return Sheet("The probability of being rebuilt", ["Year", *chances], rows, text=())


def _chance(share: float) -> str:
    """Format a probability so that only a certainty reads as 0% or 100%."""
    return "<1%" if 0 < share < 0.01 else ">99%" if 0.99 < share < 1 else f"{share:.0%}"


def _value(value: float, decimals: int) -> str:
    if math.isnan(value):
        return "none"
    return (
        two_digits_or_more(value, decimals) if decimals > 1 else fixed(value, decimals)
    )  # else it is years
