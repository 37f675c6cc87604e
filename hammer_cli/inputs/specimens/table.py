"""The reader of a table of measured animals, which gives arrays in years, cm and kg."""

from __future__ import annotations

import os
import re
from collections import Counter
from collections.abc import Mapping
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.inputs.specimens import codes
from hammer_cli.inputs.specimens.animals import by_animal
from hammer_cli.inputs.specimens.columns import (
    KINDS,
    MEASURES,
    ask_about_misspellings,
    ask_for_missing_roles,
    find_roles,
    header_row,
    kind_of,
)
from hammer_cli.inputs.specimens.measures import read_measures
from hammer_cli.inputs.tables.cells import for_document
from hammer_cli.inputs.tables.grid import Layout, open_table
from hammer_cli.inputs.tables.reading import Offer, Reading, read_or_ask
from hammer_cli.inputs.tables.selection import Selection, listed
from hammer_cli.inputs.tables.vocabulary import BOTH, UNITS, Role, words_of
from hammer_cli.inputs.text import STDIN, quote
from hammer_cli.limits import MAX_TABLE_ROWS, SCHEMA_VERSION
from hammer_cli.notices import Level, counted, texts_at
from hammer_cli.origin import Origin

EXPECTED = "columns such as age, length, mature, weight, litter and sex"
SUMMARY = re.compile(r"((sub|grand)[ -]?)?totals?:?|(sum|mean|average):?", re.IGNORECASE)


class Specimens(NamedTuple):
    origin: Origin
    columns: dict[str, Array]
    """The measures, with NaN for a missing value, and the `row` of each animal."""
    headers: dict[str, str]


def read_specimens(table: Any, selection: Selection, sex: str, with_unsexed: bool) -> Specimens:
    """Read a path, or a dict of columns."""
    layout = Layout(partial(header_row, selection=selection), EXPECTED, MAX_TABLE_ROWS)
    grid, origin = open_table(table, layout)
    read = partial(_read, sex=sex, with_unsexed=with_unsexed)
    (columns, species), reading = read_or_ask(grid, selection, read, origin)
    origin.note("", "table-read", reading.summary())
    roles = {str(role): reading.grid.header[i] for i, (role, _) in reading.used.items()}
    headers = {role: roles[role] for role in map(str, (*MEASURES, Role.ANIMAL)) if role in columns}
    name = "a table of specimens"
    if isinstance(table, str | os.PathLike) and os.fspath(table) != STDIN:
        name = origin.id + os.path.splitext(os.fspath(table))[1]
    which = [f"{header} {' or '.join(values)}" for header, values in selection.where.items()]
    which += ["both sexes" if sex == BOTH else f"{sex}s", *(["unsexed"] if with_unsexed else [])]
    rows = f"{np.unique(columns['row']).size:,} of {len(grid.lines):,} rows"
    origin.document = {
        "schema": SCHEMA_VERSION,
        "kind": "specimens",
        **({"species": species} if species else {}),
        "source": f"{name}, {rows} ({', '.join(which)})",
        "headers": headers,
        "warnings": texts_at(Level.WARNING, (n.about("")._replace(to_type="") for n in origin.log)),
        "columns": {role: for_document(values) for role, values in columns.items()},
    }
    return Specimens(origin, columns, headers)


def _read(reading: Reading, sex: str, with_unsexed: bool) -> tuple[dict[str, Array], str | None]:
    roles = find_roles(reading)
    for role, position in roles.items():
        reading.used[position] = role, ""
        reading.apply_missing_codes(role, position)
    ask_about_misspellings(reading, roles)
    species = _species(reading, roles)
    ask_for_missing_roles(reading, roles)
    sexed, unsexed = codes.rows_of_sex(reading, roles.get(Role.SEX), sex)
    if unsexed.any():
        fate = "uses them only for the growth curve" if with_unsexed else "leaves them out"
        message = (
            f"The table has {counted(unsexed.sum(), 'row')} with no known sex, and hammer {fate}."
        )
        advice = "" if with_unsexed else "To use them for the growth curve, add --with-unsexed."
        reading.log.note(reading.grid.file, "unsexed", message, to_type=advice)
    kept = sexed | (unsexed & with_unsexed)
    reading.grid = reading.grid.only(np.flatnonzero(kept).tolist())
    _require_no_summaries(reading)
    _require_one_kind_of_length(reading, roles)
    columns = read_measures(reading, roles)
    if Role.MATURE in roles:
        by, unit = (Role.LENGTH, "cm") if Role.LENGTH in columns else (Role.AGE, "years")
        sizes = columns.get(by, np.full(kept.sum(), np.nan))
        columns[Role.MATURE] = codes.maturity_of(reading, roles[Role.MATURE], sizes, unit)
    elif reading.selection.mature:
        message = "--mature needs a column for maturity, and hammer found none."
        raise reading.error("missing-column", message, "Use `--column mature=HEADER`.")
    for role in {Role.MATURE, Role.WEIGHT, Role.LITTER} & set(columns):
        columns[role][unsexed[kept]] = np.nan
    columns["row"] = np.array(reading.grid.lines, dtype=float)
    return {str(role): v for role, v in by_animal(reading, roles, columns).items()}, species


def _species(reading: Reading, roles: Mapping[str, int]) -> str | None:
    """Return the one species of the table.

    Several species are pooled only if --where names them.
    """
    grid, log, is_named = reading.grid, reading.log, Role.SPECIES in reading.selection.columns
    position = roles.get(Role.SPECIES)
    if position is None:
        return None
    counts = reading.counts(position)
    others = range(0 if is_named else len(grid.header))
    if not any(reading.is_selected(i) and len(reading.counts(i)) > 1 for i in (position, *others)):
        reading.require_one_species(others, position)
    if len(counts) > 1:
        message = f"Several species are fitted together: {listed(counts)}."
        log.warn(
            grid.file, "species-pooled", message, "Check that these names all refer to one stock."
        )
    elif counts and (unnamed := len(grid.lines) - sum(counts.values())):
        message = (
            f"hammer found {counted(unnamed, 'row')} with no species, and assumes {listed(counts)}."
        )
        advice = "Fill in the species, or choose the rows with --where."
        log.warn(grid.file, "species-assumed", message, to_type=advice)
    return str(next(iter(counts))) if len(counts) == 1 else None


def _require_no_summaries(reading: Reading) -> None:
    """Refuse a row of totals or means that stands among the rows of the animals."""
    grid = reading.grid
    labels = grid.columns[0]
    rows = [row for row, label in enumerate(labels) if SUMMARY.fullmatch(label)]
    if rows and 2 * len(rows) < len(labels) and not reading.is_selected(0):
        message = (
            f"Row {grid.lines[rows[0]]} ({quote(labels[rows[0]])}) seems to be a summary and "
            "not an animal."
        )
        advice = "Remove the rows of totals and means, or choose the animals with --range."
        raise reading.error("totals", message, advice)


def _require_one_kind_of_length(reading: Reading, roles: Mapping[str, int]) -> None:
    """Ask about a column that gives different rows different kinds or units of length."""
    for i, header in enumerate(reading.grid.header if Role.LENGTH in roles else ()):
        first = list(dict.fromkeys(reading.grid.columns[i]))[:10]
        if i in roles.values() or reading.is_selected(i) or not 1 < len(first) < 10:
            continue
        words, values = (
            set(words_of(header)),
            [cell for cell in first if cell.upper() not in ("", "NA")],
        )
        is_named = words & {"length", "len", "lngt", *KINDS} and words & {
            "type",
            "kind",
            "code",
            "unit",
            "units",
        }
        kinds = {kind_of(value) or UNITS.get(value.lower()) for value in values}
        if len(values) > 1 and (is_named or len(kinds & {*KINDS.values(), "mm", "cm", "in"}) > 1):
            message = (
                f"The column {quote(header)} shows that the rows have different kinds or units of "
                "length."
            )
            advice = "Convert the lengths to one kind and one unit."
            # Here a mark such as "." is a code, although elsewhere it is a missing value.
            offers = (
                Offer([("--where", f"{reading.name(i)}={code}")], counted(count, "row"))
                for code, count in Counter(reading.grid.columns[i]).most_common()
                if code in values
            )
            raise reading.ask("mixed-lengths", message, offers, advice)


def recorded_specimens(document: dict[str, Any], id: str) -> Specimens:
    """Read the record of a run, in which the rows are chosen and the units are settled."""
    columns = {str(role): np.array(cells, float) for role, cells in document["columns"].items()}
    headers = {str(role): str(header) for role, header in document["headers"].items()}
    if {v.shape for v in columns.values()} != {(columns["row"].size,)} or "source" not in document:
        raise ValueError("columns of different lengths")
    if {*headers, "row"} != set(columns) or not set(headers) <= {*MEASURES, Role.ANIMAL}:
        raise ValueError("columns that are not measures")
    origin = Origin(id, id, document)
    for text in document["warnings"]:
        message = "The table earned a warning when hammer first read it."
        origin.warn("", "recorded-warning", message, "Check the original table.", str(text))
    return Specimens(origin, columns, headers)
