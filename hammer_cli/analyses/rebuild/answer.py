"""The time to rebuild in a few sentences, for the report."""

import math

from hammer_cli.analyses.rebuild.request import RebuildRequest
from hammer_cli.output.labels import with_interval
from hammer_cli.results import Result

HEADLINE = {
    "years_no_fishing": ("Years to rebuild with no fishing", 0),
    "horizon": ("Rebuilding deadline (years)", 1),
    "f_rebuild": ("F_rebuild (per year)", 3),
}


def answer(result: Result[RebuildRequest]) -> list[str]:
    years, deadline, highest = (next(result.table.where(quantity=n).rows()) for n in HEADLINE)
    today, target, _ = result.tables["rebuild_basis"]["median"]
    if math.isnan(years["median"]):
        return ["The stock does not rebuild in most simulations, even with no fishing."]
    if years["median"] == 0:
        return [
            f"The stock is at {today:.0%} of its unfished {result.request.depletion_of}, and "
            f"its target is {target:.0%}.",
            "The stock is already rebuilt in most simulations.",
        ]
    sentences = [
        f"With no fishing, the stock rebuilds from {today:.0%} to {target:.0%} of its unfished "
        f"{result.request.depletion_of} in {with_interval(years, 0, ' years')}."
    ]
    for row in result.table.where(quantity="years").rows() if result.request.f else ():
        outcome = (
            "does not rebuild in most simulations"
            if math.isnan(row["median"])
            else f"rebuilds in {with_interval(row, 0, ' years')}"
        )
        sentences.append(f"With a fishing mortality of {row['f']:g} a year, the stock {outcome}.")
    if not math.isnan(deadline["median"]):
        sentences.append(f"The rebuilding deadline is {deadline['median']:.1f} years.")
    if not math.isnan(highest["median"]):
        within = result.request.within
        when = "at the deadline" if within is None else f"in year {within}"
        sentences.append(
            f"With a fishing mortality of at most {with_interval(highest, 3, ' a year')}, the "
            "stock "
            f"is rebuilt {when} with a probability of {100 * result.request.probability:g}%."
        )
    return sentences
