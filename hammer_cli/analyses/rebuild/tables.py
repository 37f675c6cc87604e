"""The years to rebuild, and the chance of having done so by each year."""

from __future__ import annotations

import math

from hammer_cli.analyses.catching import fishery_name, legible
from hammer_cli.analyses.rebuild.options import ALL_AGES, Question
from hammer_cli.analyses.rebuild.recovery import scenarios_of
from hammer_cli.origin import Origin
from hammer_cli.output.labels import LIMITS, SUMMARY, draws_of, title_of
from hammer_cli.output.sheets import Sheet, fixed, with_closing_note
from hammer_cli.results import Result

TERMS = (
    "Depletion is the yearly pups as a share of the unfished. F is fishing mortality per year, and "
    "F_MSY that of the maximum sustainable yield. A cell reads `none` where the stock does not "
    "rebuild in 300 years, or where a note or a warning says why."
)


def sheets(result: Result) -> list[Sheet]:
    found = [
        sheet
        for origin in result.origins
        for sheet in (_main(origin, result), _chances(origin, result))
        if sheet.rows
    ]
    return with_closing_note(found, TERMS)


def _main(origin: Origin, result: Result) -> Sheet:
    question = Question(*(result.options[name] for name in Question._fields))
    *times, horizon, highest = result.table.where(stock=origin.id).rows()
    today, target, generation = result.tables["rebuild_basis"].where(stock=origin.id).rows()
    rows = [
        [name, *(_value(row[column], 2) for column in SUMMARY)]
        for name, row in (("Depletion now", today), ("Depletion when rebuilt", target))
    ]
    for scenario, row in zip(scenarios_of(question), times, strict=True):
        rate = f" (F = {legible(row['f'])})" if scenario.of_msy and row["f"] > 0 else ""
        rows.append([f"Years, {scenario.name}{rate}", *(_value(row[c], 0) for c in SUMMARY)])
    for name, row, decimals in (("Horizon (years)", horizon, 1), ("F_rebuild", highest, 3)):
        value, estimate = (_value(row[column], decimals) for column in ("median", "deterministic"))
        rows.append([name, value, "", "", estimate])
    share = f"{100 * question.probability:g}% of draws"
    when = "at the horizon" if question.within is None else f"in year {question.within}"
    notes = [
        f"The horizon is the year by which {share} have rebuilt unfished, plus a generation of "
        f"{fixed(generation['median'], 1)} years. F_rebuild is the highest F at which {share} are "
        f"rebuilt {when}.",
        *(["The start is that left by F on every age."] if question.start == ALL_AGES else []),
        *result.footnotes.get(origin.id, ()),
    ]
    fishery = fishery_name(origin.document, result.options)
    title = f"{title_of(origin)}: rebuilding {fishery}; {draws_of(result.options)}"
    return Sheet(title, ["Quantity", *LIMITS, "Deterministic"], rows, notes)


def _chances(origin: Origin, result: Result) -> Sheet:
    paths = result.tables["rebuild_by_year"].where(stock=origin.id)
    names = dict.fromkeys(paths["scenario"])
    chances = {name: paths.where(scenario=name)["p_rebuilt"] for name in names}
    last = max(paths["year"], default=-1)
    rows = [
        [str(year), *(_chance(column[year]) for column in chances.values())]
        for year in range(0, last + 1, 5 * max(1, round(last / 50)))
    ]
    return Sheet("The chance of being rebuilt", ["Year", *chances], rows, text=())


def _chance(share: float) -> str:
    """Only a certainty reads as one."""
    return "<1%" if 0 < share < 0.01 else ">99%" if 0.99 < share < 1 else f"{share:.0%}"


def _value(value: float, decimals: int) -> str:
    if math.isnan(value):
        return "none"
    return legible(value, decimals) if decimals > 1 else fixed(value, decimals)  # else it is years
