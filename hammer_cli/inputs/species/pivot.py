"""The values of a long table, rearranged into a row for each species."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from hammer_cli.inputs.species import names
from hammer_cli.inputs.species.faults import Fault, Faults
from hammer_cli.inputs.species.wide import WideTraits
from hammer_cli.inputs.tables.reading import Reading
from hammer_cli.inputs.tables.selection import listed
from hammer_cli.inputs.tables.vocabulary import (
    FEMALE,
    MALE,
    UNSEXED,
    cell_key,
    is_missing,
    parse_header,
)
from hammer_cli.inputs.text import quote

POOLED = UNSEXED | {
    "both",
    "combined",
    "pooled",
    "mixed",
    "all",
    "b",
    "c",
    "bothsexes",
    "sexescombined",
    "notspecified",
}
SPREADS = {"sd", "se", "cv", "n", "variance", "standarddeviation", "standarderror", "samplesize"}
VALUES = {"raw", "rawvalue", "value", "single", "estimate", "point", "modelderived", "range"}

Slot = tuple[int, str]
"""A cell of the wide table: the number of a species, and a role."""


class LongTable(NamedTuple):
    """A long table whose columns and traits have their roles."""

    cells: Mapping[str, Sequence[str]]
    value_header: str
    roles: Mapping[int, str]
    """The role of the trait on each row that is used."""
    units: Mapping[str, str]
    """The unit that the user or the name of the trait gives to each role."""
    letters: Mapping[str, str]
    """The letter of the column that gives the values of each role."""

    def cell(self, column: str, row: int) -> str:
        return self.cells[column][row] if column in self.cells else ""

    def sex(self, row: int) -> str:
        return names.sex_of(self.cell("sex", row))

    def statistic(self, row: int) -> str:
        return parse_header(self.cell("statistic", row)).name

    def end(self, row: int) -> str:
        """Return `_min` or `_max` if the statistic of a row is an end of a range, or else ""."""
        return names.STATISTICS.get(self.statistic(row), "value").removeprefix("value")


def pivot(reading: Reading, table: LongTable) -> WideTraits:
    """Choose the row that gives each trait of each species, and then copy its value and unit."""
    first_rows: dict[str | float, int] = {}
    for row, name in enumerate(table.cells["species"]):
        first_rows.setdefault(cell_key(name), row)
    species = [table.cells["species"][row] for row in first_rows.values()]
    grid = reading.grid._replace(lines=[reading.grid.lines[row] for row in first_rows.values()])
    faults, left_out = Faults(grid, species, table.letters), Counter[str]()

    numbers = {key: i for i, key in enumerate(first_rows)}
    sources = _sources(reading, table, numbers, faults, left_out)
    _settle_maximum_ages(sources)
    present = {*table.roles.values(), *(role for _, role in sources)}
    sources = _preferring_females(table, sources, left_out)
    _note_rows_left_out(reading, left_out)

    columns = {role: [""] * len(species) for role in names.NUMERIC if role in present}
    units = {role: [""] * len(species) for role in columns}
    for (i, role), rows in sources.items():
        faults.lines[i, role] = reading.grid.lines[rows[0]]
        if len(rows) > 1:
            values = listed((table.cell("value", row) for row in rows), 3)
            message = (
                f"The trait has {len(rows)} values ({values}). Choose one with --where "
                "HEADER=VALUE."
            )
            faults.bad.append(Fault(i, role, "duplicate-entry", message))
        elif (unit := _unit(reading, table, rows[0], role)) is None:
            written = quote(table.cell("unit", rows[0]) or table.value_header)
            message = f"The unit {written} cannot be used for this trait."
            faults.bad.append(Fault(i, role, "wrong-unit", message))
        else:
            columns[role][i], units[role][i] = table.cell("value", rows[0]), unit
    grid = grid._replace(header=["species", *columns], columns=[species, *columns.values()])
    return WideTraits(grid, units, faults)


def _sources(
    reading: Reading,
    table: LongTable,
    numbers: Mapping[str | float, int],
    faults: Faults,
    left_out: Counter[str],
) -> dict[Slot, list[int]]:
    """Return the rows that could fill each slot, and record what becomes of the other rows."""
    sources: dict[Slot, list[int]] = {}
    for row, named in table.roles.items():
        if is_missing(table.cell("value", row)):
            continue
        if table.sex(row) == MALE:
            left_out["of males"] += 1
        elif table.statistic(row) in SPREADS:
            left_out["that give a spread or a sample size"] += 1
        else:
            i, end = numbers[cell_key(table.cell("species", row))], table.end(row)
            role = names.trait_of(named) + end if end else named
            faults.lines[i, role] = reading.grid.lines[row]
            if doubt := _doubt(table, row):
                faults.bad.append(Fault(i, role, "unknown-name", doubt))
            else:
                sources.setdefault((i, role), []).append(row)
    return sources


def _doubt(table: LongTable, row: int) -> str:
    """Return why the sex or the statistic of a row cannot be used, or "" if both can."""
    sex, statistic, role = table.cell("sex", row), table.cell("statistic", row), table.roles[row]
    if not (table.sex(row) or is_missing(sex) or parse_header(sex).name in POOLED):
        return f"The sex {quote(sex)} is not female, male or both."
    if not (is_missing(statistic) or table.statistic(row) in {*names.STATISTICS, *VALUES}):
        return f"The statistic {quote(statistic)} is not mean, median, min or max."
    if role != names.trait_of(role) and not role.endswith(table.end(row)):
        return f"The statistic {quote(statistic)} contradicts the name of the trait."
    return ""


def _settle_maximum_ages(sources: dict[Slot, list[int]]) -> None:
    """Make the greatest age that was seen the maximum age itself, unless a least age is given."""
    for i in sorted(i for i, role in sources if role == "max_age_max"):
        if (i, "max_age") not in sources and (i, "max_age_min") not in sources:
            sources[i, "max_age"] = sources.pop((i, "max_age_max"))


def _preferring_females(
    table: LongTable, sources: Mapping[Slot, list[int]], left_out: Counter[str]
) -> dict[Slot, list[int]]:
    """Leave out the rows of both sexes, for each trait that also has a row of females."""
    females = {
        slot: [row for row in rows if table.sex(row) == FEMALE] for slot, rows in sources.items()
    }
    has_females = {(i, names.trait_of(role)) for (i, role), rows in females.items() if rows}
    chosen = {}
    for (i, role), rows in sources.items():
        kept = females[i, role] if (i, names.trait_of(role)) in has_females else rows
        left_out["of both sexes, where females have their own"] += len(rows) - len(kept)
        if kept:
            chosen[i, role] = kept
    return chosen


def _unit(reading: Reading, table: LongTable, row: int, role: str) -> str | None:
    """Return the unit of a row, or None if its units are unsuitable or disagree."""
    trait, of_trait = names.trait_of(role), table.units[table.roles[row]]
    if trait in reading.selection.units:
        return of_trait
    cell = table.cell("unit", row)
    own = "" if is_missing(cell) else f"unit ({cell.replace('(', '').strip(')')})"
    said = {of_trait, names.unit_of(own, role)}
    if trait in names.TIMES:
        said.add(names.unit_of(table.value_header, role))
    said.discard("")
    return None if len(said) > 1 else next(iter(said), "")


def _note_rows_left_out(reading: Reading, left_out: Counter[str]) -> None:
    if counts := [f"{count:,} {kind}" for kind, count in left_out.items() if count]:
        message = (
            "rmax needs one value of each trait for females, so hammer leaves out these rows: "
            f"{', and '.join(counts)}."
        )
        reading.log.note(reading.grid.file, "rows-left-out", message)
