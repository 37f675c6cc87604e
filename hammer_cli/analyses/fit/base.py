"""--base: the parts of another stock that fill what the specimens do not give."""

from __future__ import annotations

import copy
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from hammer_cli.analyses.fit.document import (
    LENGTH_SECTIONS,
    NEEDS,
    SEX_RATIO,
    Document,
    gaps_in,
    get,
    put,
)
from hammer_cli.errors import InputError
from hammer_cli.inputs.stock.measures import KINDS, Measures
from hammer_cli.inputs.yaml.parse import NULLS
from hammer_cli.inputs.yaml.values import heading
from hammer_cli.origin import Origin


class Borrowed(NamedTuple):
    keys: list[str]
    warnings: list[str]
    notes: list[str]


def without_rivals(base: Document, overrides: Sequence[str]) -> Document:
    """The base, less what would displace or contradict a value that --set gives."""
    base = copy.deepcopy(base)
    settings = [[side.strip().lower() for side in text.partition("=")] for text in overrides]
    given = {path for path, _, value in settings if value not in NULLS}
    litters, cycles = (NEEDS[f"fecundity.{name}"].keys for name in ("litter", "cycle_years"))
    rivals = [key for keys in (litters, cycles, SEX_RATIO) if given & set(keys) for key in keys]
    for key in rivals + (["maternity"] if "maturity" in given else []):
        if not any(f"{path}.".startswith(f"{key}.") for path, _, _ in settings):
            _drop(base, key)
    return base


def _drop(document: Document, key: str) -> None:
    section, _, name = key.rpartition(".")
    (document.get(section, {}) if section else document).pop(name, None)


def keys_needed(document: Document, base: Document) -> list[str]:
    """The base's keys that fill gaps. Its maternity ogive never displaces a fitted maturity."""
    gaps = gaps_in(document)
    keys = [key for name in gaps for key in NEEDS[name].keys] + list(SEX_RATIO)
    keys = [key for key in dict.fromkeys(keys) if get(base, key) is not None]
    return [key for key in keys if key != "maternity" or "maturity" in gaps]


def in_length(document: Document, keys: list[str] | None = None) -> list[str]:
    """The sections that are stated in lengths."""
    return [
        key
        for key in LENGTH_SECTIONS
        if (keys is None or key in keys)
        and (section := get(document, key)) is not None
        and (key not in ("maturity", "maternity") or "l50" in section)
    ]


def borrow(document: Document, base: Document, kind: str | None, header: str) -> Borrowed:
    """Fill the document's gaps. `kind` is the table's kind of length, if its header says."""
    keys, own, warnings = keys_needed(document, base), in_length(document), []
    for key in keys:
        put(document, key, get(base, key))
    lent = in_length(base, keys)
    kinds = {key: get(base, f"{key}.length") or get(base, "growth.length") for key in lent}
    if lent:
        warnings = _reconcile(document, base, dict.fromkeys(own, kind) | kinds, lent, header)
    if any(get(document, key) is None for key in own):
        # The curve is then the base's, so its other parts need no reconciling.
        spare = [key for key in keys_needed(document, base) if key not in keys]
        for key in spare:
            put(document, key, get(base, key))
        keys += spare
        if spare and "conversions" in base:
            document["conversions"] = base["conversions"]
    _keep_used_conversions(document)
    keys = [key for key in keys if get(document, key) is not None]
    notes = [f"from the base come {', '.join(keys)}" if keys else "nothing comes from the base"]
    if (units := document["units"]) != {"length": "cm", "weight": "kg"}:
        notes.append(
            f"the stock file is in the base's units, {units['length']} and {units['weight']}, and "
            "so is any value given with --set"
        )
    others = [key for key in base if key not in (*heading("stock"), "units", "conversions")]
    if left := [key for key in others if key not in document or key == "mortality"]:
        notes[0] += f"; its {', '.join(left)} settings are not taken, so add any with --set"
    theirs = base.get("lifespan")
    theirs = theirs.get("observed") if isinstance(theirs, dict) else theirs
    theirs = theirs.get("value") if isinstance(theirs, dict) else theirs
    ours = get(document, "lifespan.observed")
    if "lifespan" not in keys and theirs and ours and theirs > ours:
        warnings.append(
            f"the oldest animal is {ours:g}, but the base has one of {theirs:g}. A shorter life "
            f"raises M; to keep the base's, add --set lifespan.observed={theirs:g}"
        )
    return Borrowed(keys, warnings, notes)


def _keep_used_conversions(document: Document) -> None:
    if "conversions" not in document:
        return
    measures = Measures(Origin("", "", document))
    for key in in_length(document):
        measures.line(get(document, key), key)
    conversions = document.pop("conversions")
    if measures.used:
        document["conversions"] = [conversions[i] for i in sorted(measures.used)]


def _reconcile(
    document: Document,
    base: Document,
    kinds: Mapping[str, str | None],
    lent: list[str],
    header: str,
) -> list[str]:
    """State each section's kind of length, and leave out what no conversion joins to the curve."""
    # A section of unknown kind is taken to share the curve's, and a curve of unknown kind the
    # base's own.
    curve = kinds.get("growth") or get(base, "growth.length")
    warnings, names = [], ", ".join(lent)
    if curve and any(kind is None for key, kind in kinds.items() if key not in lent):
        warnings.append(
            f"the table's {header!r} is taken to be {KINDS[curve]}, as the base's growth curve is. "
            "If it is not, the results are wrong: name the column TL, FL, PCL or DW"
        )
    elif None in kinds.values() and len(kinds) > len(lent):
        warnings.append(
            f"the base's {names} and the table's {header!r} are taken to be in one kind of length, "
            "such as total or fork length. Check that they are: if not, the results are wrong"
        )
    if "growth" not in kinds or curve is None:
        return warnings
    stated = {key: kind for key, kind in kinds.items() if kind not in (None, curve)}
    for key in kinds:
        get(document, key).pop("length", None)
    document["growth"]["length"] = curve
    if stated and "conversions" in base:
        document["conversions"] = base["conversions"]
    measures = Measures(Origin("", "", document))
    for key, kind in stated.items():
        try:
            measures.line({"length": kind}, key)
            get(document, key)["length"] = kind
        except InputError:
            _drop(document, key)
            warnings.append(
                f"{key} is left out: it is in {kind}, the growth curve is in {curve}, and the "
                "base has no conversion between them. Add one to the `conversions` of a copy of it"
            )
    return warnings
