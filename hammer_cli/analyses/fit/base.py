"""The parts that the specimens do not give, copied from the --base stock."""

from __future__ import annotations

import copy
from collections.abc import Mapping, Sequence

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
from hammer_cli.notices import Log
from hammer_cli.origin import Origin


def without_overridden(base: Document, overrides: Sequence[str]) -> Document:
    """Return the base, less what would displace or contradict a value that --set gives."""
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
    """Return the base's keys that fill gaps.

    Its maternity ogive never displaces a fitted maturity.
    """
    gaps = gaps_in(document)
    keys = [key for name in gaps for key in NEEDS[name].keys] + list(SEX_RATIO)
    keys = [key for key in dict.fromkeys(keys) if get(base, key) is not None]
    return [key for key in keys if key != "maternity" or "maturity" in gaps]


def in_length(document: Document, keys: list[str] | None = None) -> list[str]:
    """Return the sections that are stated in lengths."""
    return [
        key
        for key in LENGTH_SECTIONS
        if (keys is None or key in keys)
        and (section := get(document, key)) is not None
        and (key not in ("maturity", "maternity") or "l50" in section)
    ]


def copy_missing_parts(
    document: Document, base: Document, kind: str | None, header: str, log: Log
) -> list[str]:
    """Fill the document's gaps from the base, and return the keys that were copied.

    `kind` is the table's kind of length, if its header states one.
    """
    keys, own = keys_needed(document, base), in_length(document)
    for key in keys:
        put(document, key, get(base, key))
    copied = in_length(base, keys)
    kinds = {key: get(base, f"{key}.length") or get(base, "growth.length") for key in copied}
    if copied:
        _reconcile(document, base, dict.fromkeys(own, kind) | kinds, copied, header, log)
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
    log.note(
        "", "copied-from-base", f"hammer copied {', '.join(keys) or 'nothing'} from the base stock."
    )
    if (units := document["units"]) != {"length": "cm", "weight": "kg"}:
        log.note(
            "",
            "base-units",
            f"The stock file uses the units of the base stock, {units['length']} and "
            f"{units['weight']}.",
            to_type="Use the same units in any value that you give with --set.",
        )
    descriptions = (*heading("stock"), "units", "conversions", "fitted")
    others = [key for key in base if key not in descriptions]
    if left := [key for key in others if key not in document]:
        log.note(
            "",
            "not-copied-from-base",
            f"hammer did not copy these sections of the base stock: {', '.join(left)}.",
            to_type="If you need any of their settings, add them with --set.",
        )
    theirs = base.get("lifespan")
    theirs = theirs.get("observed") if isinstance(theirs, dict) else theirs
    theirs = theirs.get("value") if isinstance(theirs, dict) else theirs
    ours = get(document, "lifespan.observed")
    if "lifespan" not in keys and theirs and ours and theirs > ours:
        log.warn(
            "",
            "base-lives-longer",
            f"The oldest animal is {ours:g} years old, but the base stock lives to {theirs:g}. A "
            "shorter lifespan raises natural mortality.",
            to_type=f"To keep the longer lifespan, add `--set lifespan.observed={theirs:g}`.",
        )
    return keys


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
    copied: list[str],
    header: str,
    log: Log,
) -> None:
    """State each section's kind of length, and leave out any section that cannot be converted."""
    # A section of unknown kind is taken to share the curve's, and a curve of unknown kind the
    # base's own.
    curve = kinds.get("growth") or get(base, "growth.length")
    if curve and any(kind is None for key, kind in kinds.items() if key not in copied):
        log.warn(
            "",
            "length-kind-assumed",
            f"hammer assumes that the column {header!r} is {KINDS[curve]}, as in the base stock. "
            "Otherwise the results are wrong.",
            "Name the column TL, FL, PCL or DW to state its kind of length.",
        )
    elif None in kinds.values() and len(kinds) > len(copied):
        log.warn(
            "",
            "length-kind-assumed",
            f"hammer assumes that the column {header!r} has the same kind of length as the base "
            f"stock's {', '.join(copied)}. Otherwise the results are wrong.",
            "Check that the kinds of length are the same.",
        )
    if "growth" not in kinds or curve is None:
        return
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
            log.warn(
                "",
                "no-conversion",
                f"The section {key} is left out, because it uses {KINDS[kind or curve]} and the "
                f"growth curve uses {KINDS[curve]}.",
                "Add a line under `conversions` in a copy of the base stock.",
            )
