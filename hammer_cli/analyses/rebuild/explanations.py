"""The notices about a recovery: which draws are unusual, and why a number is missing."""

from __future__ import annotations

import math

import numpy as np

from hammer_cli.age.equilibrium import HIGHEST_F, yield_unit
from hammer_cli.age.projection import LONGEST
from hammer_cli.age.stock import Values
from hammer_cli.analyses import fisheries
from hammer_cli.analyses.draw_notices import INFLUENTIAL
from hammer_cli.analyses.rebuild.recovery import NO_FISHING, Recovery
from hammer_cli.analyses.rebuild.request import BIOMASS, PUPS
from hammer_cli.analyses.rebuild.rows import RebuildRow
from hammer_cli.core.arrays import Array
from hammer_cli.notices import Log, Notice, note, warning
from hammer_cli.results import Result

# Each column marks the draws that use a value from a fishery on every age.
SUBSTITUTES = {
    "without_msy": warning(
        "",
        "msy-substituted",
        "Where this fishery has no F_MSY, hammer uses the F_MSY and target of fishing all ages.",
        to_type="To avoid this, give --target and --f.",
    ),
    "out_of_reach": warning(
        "",
        "start-substituted",
        "Where this fishery cannot cause the depletion, hammer assumes past fishing on all ages.",
        to_type="Check the selectivity, or add --start all-ages.",
    ),
}
MEASURED_IN = {
    PUPS: "Depletion is the yearly number of pups, as a proportion of the unfished number.",
    BIOMASS: "Depletion is the exploitable biomass, as a proportion of the unfished biomass.",
}
ALREADY = note(
    "",
    "draws-already-rebuilt",
    "Some draws need 0 years, because the stock is already at or above its target.",
)


def explain(
    recovery: Recovery, columns: Values, estimates: Values, rows: list[RebuildRow], result: Result
) -> None:
    stock = recovery.stock
    result.footnote(stock.id, "depletion-measure", MEASURED_IN[recovery.request.depletion_of])
    kinds = [(ALREADY, columns[NO_FISHING] == 0)]
    kinds += [(notice, columns[name]) for name, notice in SUBSTITUTES.items()]
    for notice, draws in kinds:
        if draws.any():
            result.log.append(_graded(notice, draws, _count(draws)).about(stock.id))
    slow = {name: np.isinf(columns[name]) for name, *_ in recovery.scenarios}
    if np.any(list(slow.values())):
        counts = (
            f"With {name}, this applies to {draws.sum():,} of {draws.size:,} draws."
            for name, draws in slow.items()
            if draws.any()
        )
        message = f"Some draws that can grow are not rebuilt within {LONGEST} years."
        result.log.note(stock.id, "draws-rebuild-slowly", message, detail=" ".join(counts))
    _explain_deadline(recovery, columns, rows, result.log)
    _explain_estimates(stock.id, columns, estimates, rows[-1]["deterministic"], result)
    if recovery.request.target is None and (unit := yield_unit(stock)):
        result.footnote(
            stock.id,
            "yield-unit",
            f"The target is the stock at MSY, with yield measured in {unit}.",
        )
    fisheries.note_steepness(stock, result)


def _count(draws: Array) -> str:
    return f"This applies to {draws.sum():,} of {draws.size:,} draws."


def _graded(notice: Notice, draws: Array, detail: str) -> Notice:
    """Turn a warning into a note if its draws are too few to set a limit of the 95% interval."""
    notice = notice._replace(detail=detail)
    return notice if draws.mean() > INFLUENTIAL else notice.as_note()


def _explain_deadline(
    recovery: Recovery, columns: Values, rows: list[RebuildRow], log: Log
) -> None:
    horizon, highest = (row["median"] for row in rows[-2:])
    id, year = recovery.stock.id, recovery.deadline(horizon)
    required = f"{recovery.request.probability * 100:g}%"
    if math.isinf(horizon):
        log.warn(
            id,
            "no-deadline",
            "There is no rebuilding deadline, because the probability of rebuilding stays below "
            f"{required} even without fishing.",
            to_type="Check the inputs, or give a lower --probability or --target.",
        )
    if year is not None and highest == math.inf:
        log.note(
            id,
            "f-rebuild-unbounded",
            f"F_rebuild has no upper limit. Even at F = {HIGHEST_F:g}, the probability of being "
            f"rebuilt in year {year} is at least {required}.",
        )
    elif year is not None and highest == -math.inf:
        log.warn(
            id,
            "no-f-rebuild",
            f"There is no F_rebuild, because the probability of being rebuilt in year {year} is "
            f"below {required} even without fishing.",
            to_type="Allow more years with --within, or give a lower --probability.",
        )
    if (columns[NO_FISHING] == 0).mean() > 0.5:
        detail = "F_rebuild may not be sustainable."
        log.warn(
            id,
            "nothing-to-rebuild",
            "The stock is already above its target in most draws.",
            detail=detail if math.isfinite(highest) else "",
            to_type="If your depletion is a biomass, add `--depletion-of biomass`. Otherwise use "
            "`hammer msy`.",
        )


def _explain_estimates(
    id: str, columns: Values, estimates: Values, f_rebuild: float, result: Result
) -> None:
    for name, notice in SUBSTITUTES.items():
        if estimates[name][0] and not columns[name].all():
            result.footnote(
                id,
                "estimates-substituted",
                f"{notice.message} This applies to the deterministic column.",
            )
    if np.isinf(estimates["target"][0]):
        result.footnote(
            id,
            "estimates-never-rebuild",
            "At the point estimates, the stock cannot grow even without fishing, so it never "
            "rebuilds.",
        )
    elif math.isinf(f_rebuild):
        outcome = "does not rebuild in time even without fishing"
        if f_rebuild > 0:
            outcome = f"rebuilds in time even at F = {HIGHEST_F:g}"
        result.footnote(
            id,
            "estimates-without-f-rebuild",
            f"There is no deterministic F_rebuild. At the point estimates, the stock {outcome}.",
        )
