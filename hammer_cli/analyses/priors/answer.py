"""The main priors of a stock in a few sentences, for the report."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from hammer_cli.age.quantities import inflection_of
from hammer_cli.age.stock import EQUILIBRIUM, LOW_BIOMASS, RMAX
from hammer_cli.analyses.priors.equilibrium import FROM_MSY
from hammer_cli.analyses.priors.exports import TARGETS
from hammer_cli.analyses.priors.request import PriorsRequest
from hammer_cli.analyses.sentences import listed
from hammer_cli.output.sheets import fixed
from hammer_cli.results import Result

SUBJECTS = {
    "rmax": "the maximum growth rate (rmax)",
    "r_msy": "the r of a production model with the life table's MSY",
    "m": "natural mortality (M)",
}
MODELS = {"jabba": "JABBA", "spict": "SPiCT"}
MEANINGS_OF_R = {
    EQUILIBRIUM: "which gives the life table's MSY and is not rmax",
    RMAX: "which is the maximum growth rate (rmax)",
    LOW_BIOMASS: "which is rmax multiplied by (n - 1)",
}
Fit = Mapping[str, Any]


def answer(result: Result[PriorsRequest]) -> list[str]:
    fits = {
        row["quantity"]: row
        for row in result.table.rows()
        if row["distribution"] == "lognormal" and not math.isnan(row["scale"])
    }
    mapping = _mapping(result, fits)
    lead = _of_production_model(result, mapping, fits)
    stated = {EQUILIBRIUM: "r_msy", RMAX: "rmax"}.get(mapping) if lead else None
    others = [
        _prior(subject, fits[name])
        for name, subject in SUBJECTS.items()
        if name in fits and name != stated
    ]
    if "rmax" not in fits:
        others.insert(0, "No lognormal prior could be fitted to the maximum growth rate (rmax).")
    return [*lead, *_of_pool(result), *others]


def _mapping(result: Result[PriorsRequest], fits: Mapping[str, Fit]) -> str:
    """Return the mapping that the run used. One variant of a pool can set it for all."""
    request, document = result.request, result.origins[0].document
    if not request.reads_mapping:
        return request.r_mapping or RMAX
    if "r_msy" in fits:
        return EQUILIBRIUM
    return document.get("priors", {}).get("r_mapping") or RMAX


def _of_production_model(
    result: Result[PriorsRequest], mapping: str, fits: Mapping[str, Fit]
) -> list[str]:
    """State the r, the shape and the BmsyK that were exported, or that are at MSY."""
    id = result.origins[0].id
    # The part of a result that belongs to one of several stocks has the log, but no exports.
    has_all = not any(n.code == "no-export" and n.subject == id for n in result.log)
    models = [
        name
        for target, name in MODELS.items()
        if target in result.request.targets
        and (has_all or f"{id}-{target}.{TARGETS[target].ending}" in result.exports)
    ]
    names = list(FROM_MSY.values() if mapping == EQUILIBRIUM else FROM_MSY)
    is_wanted = models or (mapping == EQUILIBRIUM and not result.request.targets)
    if not is_wanted or not all(name in fits for name in names):
        return []
    r, shape = (fits[name] for name in names)
    n = shape["location"]
    if mapping == LOW_BIOMASS:
        r = {**r, **{name: r[name] * (n - 1) for name in ("location", "lcl", "ucl")}}
    model = listed(models or ["a production model"])
    return [
        _prior(f"r in {model}, {MEANINGS_OF_R[mapping]},", r),
        f"The prior for the shape n has a median of {fixed(n)} and a log SD of "
        f"{fixed(shape['scale'])}, so the biomass at MSY is "
        f"{fixed(float(inflection_of(np.array(n))))} of the unfished biomass (BmsyK).",
    ]


def _of_pool(result: Result[PriorsRequest]) -> list[str]:
    if not result.request.pool:
        return []
    named = 1 + len(result.origins[0].document.get("variants", ()))
    count = named * math.prod(map(len, result.request.vary.values()))
    return [f"The priors pool the draws of {count:,} variants, with equal weight."]


def _prior(subject: str, fit: Fit) -> str:
    median, sd, low, high = (fixed(fit[name]) for name in ("location", "scale", "lcl", "ucl"))
    return (
        f"The lognormal prior for {subject} has a median of {median} a year and a log SD of {sd} "
        f"(95% interval {low} to {high})."
    )
