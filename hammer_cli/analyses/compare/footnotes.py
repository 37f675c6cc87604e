"""The sentences under the table of a comparison, each only where it applies."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from hammer_cli.analyses.compare import cells
from hammer_cli.analyses.compare.request import YEARS, CompareRequest
from hammer_cli.analyses.compare.variant_notices import DETAILS
from hammer_cli.analyses.fisheries import ages_fished
from hammer_cli.analyses.rebuild.request import BIOMASS
from hammer_cli.inputs.text import first_few
from hammer_cli.notices import merged
from hammer_cli.output.labels import NO_LIMIT
from hammer_cli.output.sheets import UNDEFINED, Sheet
from hammer_cli.results import Result

MOST_CAUSES = 3
"""The short output explains at most this many reasons why a variant has no result."""
IMPOSSIBLE = f"`{cells.IMPOSSIBLE}` marks an impossible variant."
OTHER_CAUSES = "The column `problem` of the table `compare` gives the other causes."
MEANINGS = {
    NO_LIMIT: f"`{NO_LIMIT}` means that enough females escape the fishery at any F.",
    cells.NO_MSY: f"`{cells.NO_MSY}` means that most draws have no maximum sustainable yield.",
}

Settings = Sequence[tuple[str, str]]
"""The heading and the cell of each column that identifies a variant."""


def with_footnotes(sheet: Sheet, result: Result[CompareRequest]) -> Sheet:
    logged = [notice for notice in result.log if notice.under_table]
    details = [line for n in logged if n.code == DETAILS for line in n.detail.splitlines() if line]
    facts = [str(n.about("")) for n in merged(n for n in logged if n.code != DETAILS)]
    causes = _causes(result, (cells.IMPOSSIBLE, UNDEFINED))
    marks = _cells_shown(result)
    notes = [
        *facts,
        *_of_fishing(result.request),
        *_of_yield(result),
        *([IMPOSSIBLE] if cells.IMPOSSIBLE in marks else []),
        *causes[:MOST_CAUSES],
    ]
    if len(causes) > MOST_CAUSES:
        notes.append(OTHER_CAUSES)
    to_type = [*sheet.to_type, OTHER_CAUSES, *(n.to_type for n in logged if n.to_type)]
    definitions = [
        *causes[MOST_CAUSES:],
        *(sentence for mark, sentence in MEANINGS.items() if mark in marks),
        *_causes(result, (cells.NO_MSY,)),
        *details,
    ]
    return sheet._replace(notes=[*sheet.notes, *notes], definitions=definitions, to_type=to_type)


def by_settings(note: str, variants: Mapping[str, Settings]) -> str:
    """Replace the names that start a note with the settings that only those variants share."""
    for colon in (i for i in range(len(note)) if note.startswith(": ", i)):
        names = note[:colon].split("; ")
        if not all(name in variants for name in names):
            continue
        groups = [variants[name] for name in names]
        shared = [each for each in groups[0] if all(each in own for own in groups)]
        if shared and sum(set(shared) <= set(own) for own in variants.values()) == len(names):
            groups = [shared]
        described = (", ".join(f"{heading} {cell}" for heading, cell in own) for own in groups)
        return "; ".join(described) + note[colon:]
    return note


def _of_fishing(request: CompareRequest) -> Iterator[str]:
    names = request.quantities
    if request.f is not None:
        yield f"The fishing mortality F is {request.f:g} a year."
    elif YEARS in names:
        yield "The years to rebuild assume no fishing, so fishing rules do not affect them."
    if YEARS in names:
        yield (
            "Every variant starts from fishing on all ages, and is rebuilt at a depletion of "
            f"{request.target:.3g} in {request.depletion_of}."
        )
        if request.depletion_of == BIOMASS:
            yield "The selectivity of the first variant measures the biomass of all."
    if request.has_ages and request.depends_on_fishery:
        yield f"Every variant is fished {ages_fished(request)}."


def yield_is_in_kg(result: Result[CompareRequest]) -> bool:
    """Return whether every variant is sure to have a length-weight relation."""
    changed = {key.partition(".")[0].lower() for key in result.tables["compare_variants"]["key"]}
    has_weights = all({"growth", "weight"} <= origin.document.keys() for origin in result.origins)
    return has_weights and not changed & {"growth", "weight"}


def _of_yield(result: Result[CompareRequest]) -> Iterator[str]:
    if not {"yield_msy", "yield_at_f"} & set(result.request.quantities):
        return
    if yield_is_in_kg(result):
        yield "Yield is in kg for each newborn female of the unfished stock."
    else:
        yield (
            "Yield is for each newborn female of the unfished stock, in kg if the file has a "
            "length-weight relation. Without that relation, compare only the changes."
        )


def _cells_shown(result: Result[CompareRequest]) -> set[str]:
    rows = list(result.table.rows())
    shown = set(map(cells.number, rows))
    if not cells.numeric_grid(result):
        shown |= {cells.number(row, "ucl") for row in rows}
    return shown


def _causes(result: Result[CompareRequest], marks: tuple[str, ...]) -> list[str]:
    """Return the reasons for the cells that have one of these marks."""
    causes: dict[str, dict[str, None]] = {}
    for name, own in cells.by_variant(result).items():
        for row in own.values():
            if row["problem"] and cells.number(row) in marks:
                causes.setdefault(row["problem"], {})[name] = None
    return [f"{first_few(list(names), 1)}: {problem}" for problem, names in causes.items()]
