"""The reader of a table that has a row for each species."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from hammer_cli.inputs.species import names, roles
from hammer_cli.inputs.species.faults import Faults
from hammer_cli.inputs.species.units import unit_of
from hammer_cli.inputs.tables.grid import Grid
from hammer_cli.inputs.tables.reading import Reading
from hammer_cli.inputs.tables.vocabulary import FEMALE, MALE, is_missing, parse_header
from hammer_cli.inputs.text import quote

OUTPUTS = ("m_used", "rmax", "rmax_no_juvenile_mortality", "lcl", "ucl", "problem")


class WideTraits(NamedTuple):
    grid: Grid
    units: Mapping[str, str | Sequence[str]]
    """The unit of time of each role, for its whole column or for each row."""
    faults: Faults


def read_wide(reading: Reading, needs_max_age: bool, joined: bool) -> WideTraits:
    """Give each column its role and unit. `joined` says that the header had two rows."""
    grid = reading.grid
    named = reading.selection.positions(grid)
    sex = named.pop("sex", None)
    if stray := [role for role in named if role in names.LONG_ROLES]:
        message = f"The role {stray[0]} applies only to a long table."
        advice = "If this is a long table, add `--column trait=HEADER --column value=HEADER`."
        raise reading.error("role-conflict", message, advice)
    given = roles.exact_roles(roles.Headings(reading, grid.header)) | named
    texts = list(grid.header)
    if "species" not in given and not texts[0]:
        texts[0] = "species"  # R writes the names of rows under an empty header.
    # Where m or alpha_hat has gaps, the traits that they replace are wanted under any name.
    has_gaps = any(
        role in given and any(map(is_missing, set(grid.columns[given[role]])))
        for role, trait in (("m", "max_age"), ("alpha_hat", "litter"), ("alpha_hat", "interval"))
        if trait not in map(names.trait_of, given)
    )
    headings = roles.Headings(reading, texts)
    needed = ["species", *roles.needed_roles(given, needs_max_age)]
    positions = roles.assign_roles(headings, named, needed, plain=not joined and not has_gaps)
    units = {role: unit_of(headings, role, i) for role, i in positions.items()}
    roles.warn_of_doubts(headings, positions)
    for role, i in positions.items():
        reading.used[i] = role, units[role]
        reading.apply_missing_codes(names.trait_of(role), i)
    _check_other_columns(reading, positions, sex)
    columns = list(reading.grid.columns)
    columns[positions["species"]] = whole_names(reading, positions["species"])
    header = [reading.used.get(i, (text,))[0] for i, text in enumerate(texts)]
    for i, name in enumerate(header):
        if i not in reading.used and name in (*OUTPUTS, *names.NUMERIC, "species"):
            header[i] = free_name(name, header)
            message = (
                f"The results also have a column {name}, so your column is renamed {header[i]}."
            )
            reading.log.note(grid.file, "column-renamed", message)
        elif i not in reading.used and (not name or header.count(name) > 1):
            header[i] = f"{name} {i + 1}" if name else reading.name(i)
    letters = {role: grid.letter(i) for role, i in positions.items()}
    grid = grid._replace(header=header, columns=columns)
    return WideTraits(grid, units, Faults(grid, columns[positions["species"]], letters))


def whole_names(reading: Reading, position: int) -> Sequence[str]:
    """Join the genus to the epithet, because two genera can share an epithet."""
    grid, cells = reading.grid, reading.grid.columns[position]
    genus = [i for i, text in enumerate(grid.header) if parse_header(text).name == "genus"]
    if not genus or genus[0] == position:
        return cells
    reading.used[genus[0]] = "genus", ""
    pairs = zip(grid.columns[genus[0]], cells, strict=True)
    return [
        b
        if is_missing(a) or is_missing(b) or not b[:1].islower() or b.startswith(a.lower())
        else f"{a} {b}"
        for a, b in pairs
    ]


def free_name(name: str, taken: Collection[str]) -> str:
    name += "_input"
    return free_name(name, taken) if name in taken else name


def _check_other_columns(reading: Reading, positions: Mapping[str, int], sex: int | None) -> None:
    """Check whether an unused column marks rows as males, or gives a unit other than years."""
    grid = reading.grid
    for i in (i for i in range(len(grid.header)) if i not in positions.values()):
        header, words, kinds = (
            grid.header[i],
            parse_header(grid.header[i]).words,
            set(grid.columns[i]),
        )
        is_sex = i == sex or {"sex", "gender"} & set(words)
        males = {
            c
            for c in kinds
            if c.lower() in ("male", "males") or (is_sex and names.sex_of(c) == MALE)
        }
        if males:
            females = (
                o
                for o in reading.offer_rows(i)
                if names.sex_of(o.flags[0][1].rpartition("=")[2]) == FEMALE
            )
            offer = next(females, None)
            reading.log.warn(
                grid.file,
                "male-values",
                f"The column {quote(header)} marks {sum(c in males for c in grid.columns[i]):,} of "
                f"{len(grid.lines):,} rows as males, but rmax needs values for females.",
                to_type=f"To use only females, add `{offer.typed()}`."
                if offer
                else "Replace these rows with values for females.",
            )
        if words[-1:] not in (("unit",), ("units",)):
            continue
        meaning = names.meaning_of(" ".join(words[:-1]))
        if odd := sorted(c for c in kinds if names.TIME_UNITS.get(c.lower(), "years") != "years"):
            message = f"hammer does not use the unit {quote(odd[0])} in the column {quote(header)}."
            advice = "Write the unit of an age or an interval in each cell, such as 18 months."
            if meaning and meaning.role in positions:
                raise reading.error("unit-column", message, advice)
            if words[:-1] in ((), ("age",), ("time",)):
                reading.log.warn(grid.file, "unit-column", message, advice)
