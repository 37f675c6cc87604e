"""The way in which hammer would read a table, shown without running an analysis."""

from __future__ import annotations

import math
from typing import Any, TypedDict

from hammer_cli.analyses import arguments
from hammer_cli.analyses.batch.request import unused_species_flags
from hammer_cli.analyses.check.request import (
    ABUNDANCE,
    KINDS,
    SPECIES,
    SPECIMENS,
    CheckRequest,
    check_request,
)
from hammer_cli.analyses.fit.request import specimen_selection, unused_specimen_flags
from hammer_cli.analyses.settings import naming_unused_settings, usage_of
from hammer_cli.analyses.unused_columns import unused_flags
from hammer_cli.errors import InputError
from hammer_cli.inputs.locate import stem
from hammer_cli.inputs.series.plan import TablePurpose
from hammer_cli.inputs.series.read import read_series
from hammer_cli.inputs.species import names
from hammer_cli.inputs.species.header_rows import HeaderSearch
from hammer_cli.inputs.species.long import is_long
from hammer_cli.inputs.species.table import read_species
from hammer_cli.inputs.specimens import columns
from hammer_cli.inputs.specimens.table import read_specimens
from hammer_cli.inputs.tables.grid import Layout, open_table
from hammer_cli.inputs.tables.ranges import within
from hammer_cli.inputs.tables.reading import Reading
from hammer_cli.inputs.tables.selection import KEYWORDS, Selection, selection_of
from hammer_cli.inputs.tables.vocabulary import BOTH, FEMALE, MALE, Role, cell_key, parse_header
from hammer_cli.limits import MAX_TABLE_ROWS
from hammer_cli.origin import Origin
from hammer_cli.results import Result, Table, table_of

FIRST_ROWS = 5


class ColumnRow(TypedDict):
    column: str
    header: str
    role: str
    unit: str
    n: int
    min: float
    max: float
    detail: str


@naming_unused_settings
def check_table(path: str, kind: str | None, flags: dict[str, Any]) -> Result[CheckRequest]:
    kind = arguments.choice(kind, KINDS, "--kind") if kind else _kind_of(path, flags)
    request = check_request(kind, flags)
    keywords = [flags[name] for name in KEYWORDS]
    if kind == SPECIES:
        selection = selection_of(names.ROLES, *keywords)._replace(
            skip_bad_rows=flags["skip_bad_rows"]
        )
        species = read_species(within(path, selection.range), selection, needs_max_age=True)
        origin, unused = species.origin, unused_species_flags(species)
    elif kind == SPECIMENS:
        own = ("columns", "where", "units", "missing", "mature", "length_unit", "weight_unit")
        selection = specimen_selection(*(flags[name] for name in (*own, "range")))
        sex = arguments.choice(flags["sex"] or FEMALE, (FEMALE, MALE, BOTH), "--sex")
        specimens = read_specimens(
            within(path, selection.range), selection, sex, flags["with_unsexed"]
        )
        origin, unused = specimens.origin, unused_specimen_flags(specimens, sex, request.flags)
    else:
        origin = Origin(stem(path), path)
        read_series(path, "", dict(zip(KEYWORDS, keywords, strict=True)), TablePurpose(), origin)
        unused = unused_flags(origin.readings)
    reading: Reading = origin.readings[0]
    grid, result = reading.grid, Result("check", request, [origin])
    result.usage = usage_of(request, []) | dict(unused)
    result.tables["check_columns"] = table_of(
        ColumnRow, (_describe(reading, i) for i in range(len(grid.header)))
    )
    used = sorted(reading.used)
    result.tables["check_rows"] = Table(
        {reading.name(i): list(grid.columns[i][:FIRST_ROWS]) for i in used}
    )
    return result


def _kind_of(path: str, flags: dict[str, Any]) -> str:
    """Tell the kind of table from the flags and from the headers."""
    named = {text.partition("=")[0] for text in flags["columns"] or ()}
    if flags["series"] or Role.YEAR in named:
        return ABUNDANCE
    try:
        grid, _ = open_table(
            within(path, flags["range"]), Layout(HeaderSearch(Selection()), "", MAX_TABLE_ROWS)
        )
    except InputError:
        return ABUNDANCE
    traits = named | {meaning.role for meaning in map(names.meaning_of, grid.header) if meaning}
    if (
        {"age_maturity", "max_age", "interval"} & traits
        or "trait" in named
        or (
            is_long(grid, Selection())
            and "trait" in (names.LONG.get(parse_header(h).name) for h in grid.header)
        )
    ):
        return SPECIES
    return (
        SPECIMENS
        if (named | set(map(columns.role_of, grid.header))) & {Role.AGE, Role.LENGTH, Role.MATURE}
        else ABUNDANCE
    )


def _describe(reading: Reading, i: int) -> ColumnRow:
    header, counts = reading.grid.full_name(i), reading.counts(i)
    role, unit = reading.used.get(i, ("", ""))
    values = [key for key in map(cell_key, counts) if isinstance(key, float)]
    return ColumnRow(
        column=f"col{reading.grid.numbers[i]}",
        header=header,
        role=str(role),
        unit=unit,
        n=sum(counts.values()),
        min=min(values, default=math.nan),
        max=max(values, default=math.nan),
        detail=reading.describe(i),
    )
