"""The assembly of the stock file: its values and their sources, its gaps and its warnings."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from hammer_cli.age.mortality import USUAL_ERROR
from hammer_cli.analyses.fit import base, parts
from hammer_cli.analyses.fit.document import (
    NEEDS,
    Document,
    fitted_document,
    gaps_in,
    get,
    warnings_of,
    with_overrides,
)
from hammer_cli.analyses.fit.records import records_of, with_records
from hammer_cli.analyses.fit.request import FitRequest
from hammer_cli.analyses.fit.stock_file import stock_file
from hammer_cli.inputs.specimens.columns import kind_of
from hammer_cli.inputs.specimens.table import Specimens
from hammer_cli.limits import SCHEMA_VERSION
from hammer_cli.notices import Level, Log, texts_at
from hammer_cli.origin import key_of
from hammer_cli.output.files import with_checksum
from hammer_cli.results import Result

OLDEST_USUAL = 100
MORTALITY = 'The manual\'s page "Choose natural mortality" explains this section.'
MAPPING = 'The manual\'s page "Choose a prior" explains this section.'
FITTED = "For the methods of a report. A section that you edit is no longer described as fitted."
EARLIER_MORTALITY = {"error": USUAL_ERROR, "viable": True}
"""The section `mortality` for the repeat of a record of release 1.1.0."""
SIMPLEST = {"maturity": "maturity.a50", "lifespan": "lifespan.observed"}
"""The key that fills each section's gap with one number."""


def write_up(
    specimens: Specimens,
    chosen: Mapping[str, parts.ChosenFit],
    log: Log,
    result: Result[FitRequest],
) -> tuple[set[tuple[str, str]], list[str]]:
    """Add the file and the warnings to a result.

    Return the part and model of each fit in the file, and the keys that the base stock supplied.
    """
    origin, request, base_stock = specimens.origin, result.request, result.request.base
    oldest = _oldest(specimens, parts.GROWTH in chosen, log)
    document = fitted_document(chosen, oldest, request.choices.l0, {})
    comments = _comments(specimens, chosen, request)
    records = records_of(document, specimens, chosen, request)
    taken: list[str] = []
    if base_stock is not None:
        base_stock = base.without_overridden(base_stock, request.overrides)
        if base.in_length(
            base_stock, base.keys_needed(document, base_stock)
        ):  # its numbers stay as they are
            document = fitted_document(
                chosen, oldest, request.choices.l0, base_stock.get("units", {})
            )
            records = records_of(document, specimens, chosen, request)
        header = specimens.headers.get("length", "")
        taken = base.copy_missing_parts(document, base_stock, kind_of(header), header, log)
        comments |= dict.fromkeys(taken, f"From {base_stock['name']}.")
    document["mortality"] = dict(origin.document.get("mortality", EARLIER_MORTALITY))
    if "priors" in origin.document:  # Records before release 1.3.0 have no such section.
        document["priors"] = dict(origin.document["priors"])
    document |= {"schema": SCHEMA_VERSION, "name": origin.id, "source": origin.document["source"]}
    document |= {"species": origin.document["species"]} if "species" in origin.document else {}
    if base_stock is not None:
        document["source"] += f"; the rest from {base_stock['name']}"
    document = with_overrides(document, request.overrides, result.log)
    changed = _changed_parts(document, chosen, request.overrides, comments)
    if "priors" in origin.document:  # A repeat of an earlier record has no section `fitted`.
        document = with_records(document, records)
        comments["fitted"] = FITTED
    # Every later report quotes these warnings, and no later command takes the flags of a fit.
    stored = (notice._replace(to_type="") for notice in log)
    warnings = [*origin.document["warnings"], *texts_at(Level.WARNING, stored)]
    # A repeat of a record of release 1.1.0 lists the warnings as that release did.
    key = "warnings" if "mortality" in origin.document else "assumptions"
    if listed := [*warnings, *document.get(key, ())]:
        document[key] = listed
    result.files[f"{origin.id}.yaml"] = with_checksum(stock_file(document, comments))
    result.log += [notice.about(origin.id) for notice in log]
    result.log += warnings_of(document, request.overrides)
    if gaps := [name for name in gaps_in(document) if NEEDS[name].stand_in is not None]:
        settings = " ".join(f"--set {SIMPLEST.get(gap, gap)}=VALUE" for gap in gaps)
        other = "with --base STOCK or " if base_stock is None else ""
        result.log.note(
            "",
            "stock-incomplete",
            "The stock file lacks some values, and will not run yet.",
            to_type=f"Fill in the file, or fit again {other}with `{settings}`.",
        )
    changed |= {part for part, each in chosen.items() if _key(part, each) in taken}
    return {(part, each.model) for part, each in chosen.items() if part not in changed}, taken


def _key(part: str, chosen: parts.ChosenFit) -> str:
    if part == parts.LITTER:
        return "fecundity.at_length" if chosen.model == parts.LINE else "fecundity.litter"
    return part.partition("_")[0]


def _oldest(specimens: Specimens, has_curve: bool, log: Log) -> float | None:
    if "age" not in specimens.columns:
        return None
    ages, rows = parts.complete(specimens.columns, "age", "row")
    if not (ages >= 1).any():
        reason = "is at least one year old" if ages.size else "has an age"
        log.warn(
            "",
            "no-lifespan",
            f"The stock file has no lifespan, because no animal {reason}.",
            to_type="Give the oldest known age with `--set lifespan.observed=YEARS`.",
        )
        return None
    oldest = float(ages.max())
    others = ages[ages < oldest]
    if others.size >= 10 and oldest > 2 * np.max(others):
        log.warn(
            "",
            "oldest-outlier",
            f"The oldest age, {oldest:g} in row {rows[ages.argmax()]:.0f}, is more than twice the "
            f"next oldest, {others.max():g}. This age sets the lifespan.",
            "Check that it is not a typing error or a code for a missing value.",
        )
    elif oldest > OLDEST_USUAL:
        log.warn(
            "",
            "ages-in-months",
            f"The oldest age is {oldest:g} years, which is very high.",
            "Check that the ages are in years and not in months.",
        )
    elif not has_curve:
        log.warn(
            "",
            "lifespan-unsupported",
            f"The lifespan is the oldest age, {oldest:g} years, but no growth curve shows that "
            "old animals were sampled.",
            to_type="Compare lifespan.observed with the published lifespan.",
        )
    return oldest


def _comments(
    specimens: Specimens, chosen: Mapping[str, parts.ChosenFit], request: FitRequest
) -> dict[str, str]:
    comments = {"mortality": MORTALITY, "priors": MAPPING}
    length = f"Lengths are the table's {specimens.headers.get('length')}."
    for part, each in chosen.items():
        model, n, fit = each
        if part == parts.GROWTH:
            fixed = "" if request.choices.l0 is None else " l0 was fixed, not fitted."
            if prior := request.choices.linf:
                fixed += f" linf had a prior of {prior[0]:g} ({prior[1]:g}) cm."
            text = f"{model}, n = {n}, {request.error} error, robust SEs.{fixed} {length}"
        elif part == parts.WEIGHT:
            text = (
                f"c * length^d, n = {n}. There are no standard errors, because the distribution "
                "of c is far from normal."
            )
        elif part != parts.LITTER:
            text = f"Firth's logistic regression, n = {n}."
        elif model == parts.LINE:
            text = f"A line through n = {n} litters. {length}"
        else:
            (sizes,) = parts.complete(specimens.columns, "litter")
            spread = f"SD is {fit.sigma:.3g} and range {sizes.min():g} to {sizes.max():g}"
            text = f"The mean of n = {n} litters, whose {spread}."
        comments[_key(part, each)] = text
    if "age" in specimens.columns:
        count = parts.complete(specimens.columns, "age")[0].size
        comments["lifespan"] = f"The oldest of n = {count} aged animals."
    return comments


def _changed_parts(
    document: Document,
    chosen: Mapping[str, parts.ChosenFit],
    overrides: Sequence[str],
    comments: dict[str, str],
) -> set[str]:
    """Return the fits that were left out or replaced whole.

    Each comment says what --set has touched.
    """
    paths = list(map(key_of, overrides))
    replaced = set()
    for key in list(comments):
        if any(f"{key}.".startswith(f"{path}.") for path in paths):
            comments[key] = "Given with --set."
            replaced.add(key)
        elif inner := [path for path in paths if path.startswith(f"{key}.")]:
            comments[key] += f" --set then gave {', '.join(inner)}."
    keys = {part: _key(part, each) for part, each in chosen.items()}
    return {part for part, key in keys.items() if key in replaced or get(document, key) is None}
