"""The methods of rmax for a table of species."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from hammer_cli.analyses.batch.request import BatchRequest
from hammer_cli.analyses.citations import Citations
from hammer_cli.analyses.sentences import listed, paragraphs
from hammer_cli.core.estimators import ESTIMATORS
from hammer_cli.inputs.species.table import SpeciesTable, recorded_species
from hammer_cli.notices import counted
from hammer_cli.results import Result

NEEDS = {"a50": "age at maturity", "tmax": "maximum age"}


def methods(result: Result[BatchRequest], cite: Citations) -> list[str]:
    origin = result.origins[0]
    table = recorded_species(origin.document, origin.id)
    return paragraphs(
        _model(table, cite),
        _mortality(table, result.request, cite),
        _uncertainty(table, result),
    )


def _given(table: SpeciesTable, trait: str) -> int:
    """Count the usable rows that give a trait."""
    return int((~np.isnan(table.low[trait]) & table.faults.usable()).sum())


def _model(table: SpeciesTable, cite: Citations) -> Iterator[str]:
    names = table.columns["species"]
    subject = counted(len(set(names)), "species", "species")
    subject += f" ({len(names):,} sets of values)" if len(set(names)) < len(names) else ""
    yield (
        f"The maximum intrinsic rate of population increase (rmax) was calculated for {subject} "
        f"with the simplified Euler-Lotka equation of {cite('Pardo et al. 2016')}, which includes "
        "survival to maturity. All females were assumed to mature at the same age, and adults had "
        "no maximum age."
    )
    if _given(table, "litter"):
        yield (
            "The number of daughters per year was half of the litter size, divided by the "
            "interval between litters."
        )
    births = ~np.isnan(table.low["litter"] + table.low["interval"])
    if count := int((~births & ~np.isnan(table.low["alpha_hat"]) & table.faults.usable()).sum()):
        yield (
            f"In {counted(count, 'case')}, the number of daughters per year was derived from the "
            "maximum lifetime reproductive rate."
        )
    yield (
        "For comparison, rmax was also calculated with the earlier equation, in which every pup "
        f"survives to maturity {cite.in_brackets('García et al. 2008')}."
    )


def _mortality(table: SpeciesTable, request: BatchRequest, cite: Citations) -> Iterator[str]:
    own, usable = _given(table, "m"), int(table.faults.usable().sum())
    if own == usable:
        yield "Natural mortality (M) was supplied for each species."
    else:
        sources = []
        for estimator in (ESTIMATORS[name] for name in request.mortality):
            traits = listed(NEEDS[need] for need in estimator.needs)
            form = f" in its form \u201c{estimator.form}\u201d" if estimator.form else ""
            sources.append(f"from {traits} following {cite(estimator.citation)}{form}")
        separately = ", with a separate result for each estimator" if sources[1:] else ""
        yield f"Natural mortality (M) was estimated {listed(sources)}{separately}."
        if own:
            yield f"In {counted(own, 'case')}, a supplied value of M replaced the estimate."
    count = _given(table, "survival_to_maturity")
    if count < usable:
        yield "M was the same at all ages, and determined survival to maturity."
    if count:
        yield f"In {counted(count, 'case')}, survival to maturity was supplied, and not derived."


def _uncertainty(table: SpeciesTable, result: Result[BatchRequest]) -> Iterator[str]:
    request = result.request
    ranged = np.any([table.low[name] < high for name, high in table.high.items()], axis=0)
    if count := int((ranged & table.faults.usable()).sum()):
        yield (
            f"In {counted(count, 'case')}, at least one value was given as a range. Each range "
            f"was sampled from an independent uniform distribution with {request.n:,} draws "
            f"(random seed {request.seed}), and rmax was summarised by its median and its "
            "equal-tailed 95% interval."
        )
        if any(notice.code == "species-redrawn" for notice in result.log):
            yield "Draws with maturity after the maximum age, or no positive M, were replaced."
    else:
        yield "All inputs were point values, so uncertainty was not estimated."
    if missing := int(np.isnan(np.array(result.table["rmax"], float)).sum()):
        yield (
            f"In {counted(missing, 'case')}, rmax could not be calculated, because a value was "
            "missing or unusable, or no female survived to maturity."
        )
