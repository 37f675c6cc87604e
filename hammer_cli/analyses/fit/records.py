"""The entries of a stock file's section `fitted`."""

from __future__ import annotations

from collections.abc import Mapping

from hammer_cli.analyses.fit import parts
from hammer_cli.analyses.fit.document import Document
from hammer_cli.analyses.fit.request import FitRequest
from hammer_cli.inputs.specimens.table import Specimens
from hammer_cli.inputs.stock.fitted import checksum_of, is_fitted

SECTIONS = {
    parts.GROWTH: "growth",
    parts.AT_AGE: "maturity",
    parts.AT_LENGTH: "maturity",
    parts.WEIGHT: "weight",
    parts.LITTER: "fecundity",
}


def record_of(part: str, model: str, n: int, request: FitRequest, repeated: bool) -> Document:
    """Return what the methods need to know about one fit."""
    record: Document = {"n": n}
    choices = request.choices
    if part == parts.GROWTH:
        record |= {"model": model, "error": request.error}
        if choices.model == parts.BEST:
            record["lowest_aicc"] = True
        if choices.l0 is not None:
            record["fixed_l0_cm"] = choices.l0
        if choices.linf:
            record["linf_prior_cm"] = dict(zip(("mean", "sd"), choices.linf, strict=True))
    elif part == parts.LITTER:
        record["model"] = model
    elif part != parts.WEIGHT:
        record["by"] = "age" if part == parts.AT_AGE else "length"
    return record | ({"repeated": True} if repeated else {})


def records_of(
    fits: Document, specimens: Specimens, chosen: Mapping[str, parts.ChosenFit], request: FitRequest
) -> Document:
    """Return the record of each section of `fits`, which has nothing but the fitted values."""
    repeated = "animal" in specimens.columns
    records = {
        SECTIONS[part]: record_of(part, each.model, each.n, request, repeated)
        for part, each in chosen.items()
    }
    if "lifespan" in fits:
        (ages,) = parts.complete(specimens.columns, "age")
        records["lifespan"] = {"n": ages.size} | ({"repeated": True} if repeated else {})
    return {name: each | {"checksum": checksum_of(fits, name)} for name, each in records.items()}


def with_records(document: Document, records: Document) -> Document:
    """Add the records of the sections that --base and --set have left as they were fitted."""
    recorded = document | {"fitted": records}
    kept = {name: record for name, record in records.items() if is_fitted(recorded, name)}
    return {"fitted": kept} | document if kept else document
