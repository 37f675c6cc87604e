"""What a user must be told of a recovery: the unusual draws, and why a number is missing."""

from __future__ import annotations

import math

import numpy as np

from hammer_cli.age.equilibrium import HIGHEST_F, yield_measure
from hammer_cli.age.projection import LONGEST
from hammer_cli.age.stock import Values
from hammer_cli.analyses import catching
from hammer_cli.analyses.draws import MANY, blame
from hammer_cli.analyses.rebuild.recovery import NO_FISHING, Recovery
from hammer_cli.analyses.rebuild.rows import RebuildRow
from hammer_cli.core.arrays import Array
from hammer_cli.results import Result


def explain(
    recovery: Recovery, columns: Values, estimates: Values, rows: list[RebuildRow], result: Result
) -> None:
    stock, n = recovery.stock, recovery.n
    failing = np.isinf(columns["target"])
    if failing.mean() > 0.5:
        result.warn(
            f"{stock.id}: the stock cannot rebuild: {failing.sum():,} of {n:,} draws cannot grow "
            f"even unfished. Check M, the litter and maturity{blame(stock)}"
        )
        return
    there = columns[NO_FISHING] == 0
    kinds = {
        "cannot grow even unfished, so never rebuild": failing,
        "are at or above their target already, so take 0 years": there,
        **_borrowing(columns),
    }
    slow = {name: ~failing & np.isinf(columns[name]) for name, *_ in recovery.scenarios}
    counts = ", ".join(
        f"{among.sum():,} with {name}" for name, among in slow.items() if among.any()
    )
    kinds[f"can grow, but are not rebuilt in {LONGEST} years ({counts})"] = np.any(
        list(slow.values()), axis=0
    )
    for what, among in kinds.items():
        if among.any():
            text = f"{stock.id}: {among.sum():,} of {n:,} draws {what}"
            (result.warnings if among.mean() > MANY else result.notes).append(text)
    horizon, highest = (row["median"] for row in rows[-2:])
    year, share = recovery.deadline(horizon), f"{recovery.question.probability * 100:g}% of draws"
    if math.isinf(horizon):
        result.warn(f"{stock.id}: there is no horizon: even unfished, fewer than {share} rebuild")
    if year is not None and math.isinf(highest):
        cause = (
            f"even at F = {HIGHEST_F:g}, {share} are at their target in year {year}, since this "
            "fishery kills too few to prevent it"
            if highest > 0
            else f"even unfished, fewer than {share} are at their target in year {year}"
        )
        result.warn(f"{stock.id}: there is no F_rebuild: {cause}")
    if there.mean() > 0.5:
        text = "the depletion is above the target in most draws, so there is nothing to rebuild"
        if math.isfinite(highest):
            text += (
                ". F_rebuild is only the highest F that has not yet taken the stock below it in "
                f"year {year}, and may not be sustainable; see `hammer msy`"
            )
        result.warn(f"{stock.id}: {text}")
    for what, among in _borrowing(estimates).items():
        if among[0] and not kinds[what].all():
            result.footnote(stock.id, f"the point estimates {what}")
    if np.isinf(estimates["target"][0]):
        result.footnote(stock.id, "the point estimates cannot grow even unfished, so never rebuild")
    elif math.isinf(estimate := rows[-1]["deterministic"]):
        cause = (
            f"meet their target even at F = {HIGHEST_F:g}"
            if estimate > 0
            else "do not meet their target in time even unfished"
        )
        result.footnote(
            stock.id, f"there is no deterministic F_rebuild: the point estimates {cause}"
        )
    if recovery.question.target is None and yield_measure(stock) != "weight":
        result.footnote(stock.id, f"the target is at the MSY in {yield_measure(stock)}")
    catching.note_steepness(stock, result)


def _borrowing(columns: Values) -> dict[str, Array]:
    """The draws that take something from a fishery on every age."""
    return {
        "have no F_MSY in this fishery, so take it, and any target that is not given, from one "
        "that catches and keeps every age": columns["without_msy"],
        "could not be brought down to this depletion by this fishery, so start from the ages that "
        "F on every age leaves": columns["out_of_reach"],
    }
