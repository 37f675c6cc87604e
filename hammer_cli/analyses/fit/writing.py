"""The stock file put together: its values, where each came from, its gaps and its warnings."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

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
from hammer_cli.analyses.fit.stock_file import stock_file
from hammer_cli.inputs.specimens.roles import kind_of
from hammer_cli.inputs.specimens.table import Specimens
from hammer_cli.limits import SCHEMA_VERSION
from hammer_cli.origin import key_of
from hammer_cli.output.files import sealed
from hammer_cli.output.labels import capitalised
from hammer_cli.results import Result

OLDEST_USUAL = 100
MORTALITY = (
    "error is the log SD of an estimator's own error (Hamel and Cope 2022). viable draws again "
    "wherever a draw could not grow even unfished."
)
SIMPLEST = {"maturity": "maturity.a50", "lifespan": "lifespan.observed"}
"""The key that fills a section's gap with one number."""


def write_up(
    specimens: Specimens, chosen: Mapping[str, parts.Chosen], warnings: list[str], result: Result
) -> set[tuple[str, str]]:
    """Add the file and the warnings to a result. Returns the part and model of each fit in it."""
    origin, options, lent = specimens.origin, result.options, result.options["base"]
    oldest = _oldest(specimens, parts.GROWTH in chosen, warnings)
    document = fitted_document(chosen, oldest, options["l0"], {})
    comments = _comments(specimens, chosen, options)
    taken: list[str] = []
    if lent is not None:
        lent = base.without_rivals(lent, options["overrides"])
        if base.in_length(lent, base.keys_needed(document, lent)):  # its numbers stay as they are
            document = fitted_document(chosen, oldest, options["l0"], lent.get("units", {}))
        header = specimens.headers.get("length", "")
        borrowed = base.borrow(document, lent, kind_of(header), header)
        taken = borrowed.keys
        comments |= dict.fromkeys(taken, f"From {lent['name']}.")
        warnings += borrowed.warnings
        result.notes += [f"{origin.id}: {note}" for note in borrowed.notes]
    document |= {"schema": SCHEMA_VERSION, "name": origin.id, "source": origin.document["source"]}
    document |= {"species": origin.document["species"]} if "species" in origin.document else {}
    if lent is not None:
        document["source"] += f"; the rest from {lent['name']}"
    document = with_overrides(document, options["overrides"], result.warnings)
    changed = _changed_parts(document, chosen, options["overrides"], comments)
    if listed := [*origin.document["warnings"], *warnings, *document.get("assumptions", ())]:
        document["assumptions"] = list(map(capitalised, listed))
    result.files[f"{origin.id}.yaml"] = sealed(stock_file(document, comments))
    result.warnings += [f"{origin.id}: {warning}" for warning in warnings]
    result.warnings += warnings_of(document, options["overrides"])
    if gaps := [name for name in gaps_in(document) if NEEDS[name].stand_in is not None]:
        settings = " ".join(f"--set {SIMPLEST.get(gap, gap)}=VALUE" for gap in gaps)
        other = "with --base STOCK or " if lent is None else ""
        result.warn(
            f"the stock file will not run until it has {', '.join(gaps)}. Fill in its gaps, or "
            f"fit again {other}with {settings}"
        )
    changed |= {part for part, each in chosen.items() if _key(part, each) in taken}
    return {(part, each.model) for part, each in chosen.items() if part not in changed}


def _key(part: str, chosen: parts.Chosen) -> str:
    if part == parts.LITTER:
        return "fecundity.at_length" if chosen.model == parts.LINE else "fecundity.litter"
    return part.partition("_")[0]


def _oldest(specimens: Specimens, has_curve: bool, warnings: list[str]) -> float | None:
    if "age" not in specimens.columns:
        return None
    ages, rows = parts.complete(specimens.columns, "age", "row")
    if not (ages >= 1).any():
        reason = "is a year old" if ages.size else "has an age"
        warnings.append(f"the lifespan is left out: no animal {reason}")
        return None
    oldest = float(ages.max())
    others = ages[ages < oldest]
    if others.size >= 10 and oldest > 2 * np.max(others):
        warnings.append(
            f"the oldest age, {oldest:g} in row {rows[ages.argmax()]:.0f}, is over twice the next, "
            f"{others.max():g}. It sets the lifespan and so M; check that it is no slip or code"
        )
    elif oldest > OLDEST_USUAL:
        warnings.append(f"the oldest age is {oldest:g}; check that the ages are years, not months")
    elif not has_curve:
        warnings.append(
            f"the lifespan is the oldest age, {oldest:g}, with no fitted curve to show that old "
            "animals were sampled. If they were not, M will be too high; check lifespan.observed"
        )
    return oldest


def _comments(
    specimens: Specimens, chosen: Mapping[str, parts.Chosen], options: Mapping[str, object]
) -> dict[str, str]:
    comments = {"mortality": MORTALITY}
    length = f"Lengths are the table's {specimens.headers.get('length')}."
    for part, each in chosen.items():
        model, n, fit = each
        if part == parts.GROWTH:
            fixed = "" if options["l0"] is None else " l0 was fixed, not fitted."
            text = f"{model}, n = {n}, {options['error']} error, robust SEs.{fixed} {length}"
        elif part == parts.WEIGHT:
            text = f"c * length^d, n = {n}. It has no SEs, since c is far from normal."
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
    chosen: Mapping[str, parts.Chosen],
    overrides: list[str],
    comments: dict[str, str],
) -> set[str]:
    """The fits that were left out or replaced whole. Each comment says what --set has touched."""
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
