"""The tables of the years to rebuild, and of the probability of being rebuilt by each year."""

from __future__ import annotations

import math

from hammer_cli.age.projection import LONGEST
from hammer_cli.analyses.captions import annotated
from hammer_cli.analyses.fisheries import fishery_name, two_digits_or_more
from hammer_cli.analyses.rebuild.recovery import scenarios_of
from hammer_cli.analyses.rebuild.request import ALL_AGES, RebuildRequest
from hammer_cli.origin import Origin
from hammer_cli.output.labels import LIMITS, NO_LIMIT, SUMMARY, draws_of, title_of
from hammer_cli.output.sheets import UNDEFINED, Sheet, fixed, with_closing_note
from hammer_cli.results import Result

TITLES = {
    "rebuild": "Rebuilding",
    "rebuild_by_year": "Depletion and the probability of being rebuilt, by year",
    "rebuild_basis": "The start, the target and the generation time",
}
LABELS = {
    "depletion": "Depletion now",
    "target": "Depletion when rebuilt",
    "generation_time_cohort": "Generation time of a cohort (years)",
    "p_rebuilt": "Probability of being rebuilt",
}
TERMS = (
    "F is fishing mortality per year, and F_MSY is the F that gives the maximum sustainable yield."
)
NEVER = f">{LONGEST}"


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
    has_results = not math.isnan(today["median"])
    rows = [
        [LABELS[row["quantity"]], *(two_digits_or_more(row[column], 2) for column in SUMMARY)]
        for row in (today, target)
    ]

    def years(value: float, decimals: int = 0) -> str:
        return NEVER if has_results and math.isnan(value) else fixed(value, decimals)

    for scenario, row in zip(scenarios_of(request), times, strict=True):
        rate = f" (F = {two_digits_or_more(row['f'])})" if scenario.of_msy and row["f"] > 0 else ""
        rows.append([f"Years, {scenario.name}{rate}", *(years(row[c]) for c in SUMMARY)])
    deadline, at_estimates = (years(horizon[c], 1) for c in ("median", "deterministic"))
    rows.append(["Deadline (years)", deadline, "", "", "" if deadline == NEVER else at_estimates])
    is_unbounded = any(
        n.code == "f-rebuild-unbounded" and n.subject == origin.id for n in result.log
    )
    f = NO_LIMIT if is_unbounded else two_digits_or_more(highest["median"])
    estimate = "" if f in (NO_LIMIT, UNDEFINED) else two_digits_or_more(highest["deterministic"])
    rows.append(["F_rebuild", f, "", "", estimate])
    required = f"{100 * request.probability:g}%"
    when = "at the deadline" if request.within is None else f"in year {request.within}"
    notes = [
        f"F_rebuild is the highest F that rebuilds the stock {when} with a probability of "
        f"{required}."
    ]
    definition = (
        "The rebuilding deadline is the time needed to rebuild without fishing, with a "
        f"probability of {required}, plus one generation of {fixed(generation['median'], 1)} years."
    )
    if request.start == ALL_AGES:
        notes.append("The age structure in year 0 is the result of fishing all ages equally.")
    fishery = fishery_name(origin.document, result.request)
    title = f"{title_of(origin)}: rebuilding {fishery}, from {draws_of(result.request)}"
    sheet = Sheet(
        title,
        ["Quantity", *LIMITS, "Deterministic"],
        rows,
        notes if has_results else [],
        definitions=[definition] if has_results else [],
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
    title = f"{title_of(origin)}: the probability of being rebuilt"
    return Sheet(title, ["Year", *chances], rows, text=(), stocks=[origin.id])


def _chance(share: float) -> str:
    """Format a probability so that only a certainty reads as 0% or 100%."""
    return "<1%" if 0 < share < 0.01 else ">99%" if 0.99 < share < 1 else f"{share:.0%}"
