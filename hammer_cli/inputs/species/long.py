"""The roles of the columns and traits of a table that has a row for each species and trait."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from hammer_cli.inputs.species import names
from hammer_cli.inputs.species.pivot import LongTable, pivot
from hammer_cli.inputs.species.roles import (
    Headings,
    assign_roles,
    exact_roles,
    needed_roles,
    warn_of_doubts,
)
from hammer_cli.inputs.species.units import unit_of
from hammer_cli.inputs.species.wide import WideTraits, whole_names
from hammer_cli.inputs.tables.grid import Grid
from hammer_cli.inputs.tables.reading import Offer, Reading
from hammer_cli.inputs.tables.selection import Selection
from hammer_cli.inputs.tables.vocabulary import cell_key, parse_header
from hammer_cli.inputs.text import quote

# Cells that show what a column is, whatever its header. Left out, it would change the numbers.
REVEALING_CELLS = {
    "unit": {word for word, unit in names.TIME_UNITS.items() if unit != "years" and len(word) > 2},
    "sex": {"male", "males", "m", "\u2642"},
    "statistic": {"min", "minimum", "max", "maximum", "sd", "se"},
}


def is_long(grid: Grid, selection: Selection) -> bool:
    if {"trait", "value"} <= set(selection.columns):
        return True
    roles = {names.LONG.get(parse_header(text).name) for text in grid.header}
    traits = {names.trait_of(m.role) for m in map(names.meaning_of, grid.header) if m}
    long_roles = {"trait", "value"} & (roles | set(selection.columns))
    return "age_maturity" not in traits and (
        len(long_roles) == 2 or (bool(long_roles) and len(traits) < 2)
    )


def read_long(reading: Reading, needs_max_age: bool) -> WideTraits:
    return pivot(reading, _decide(reading, needs_max_age))


def _decide(reading: Reading, needs_max_age: bool) -> LongTable:
    """Give each column and each trait its role, before any value is read."""
    at, selection = _layout(reading), reading.selection
    reading.used |= {i: (role, "") for role, i in at.items()}
    reading.apply_missing_codes("value", at["value"])
    grid = reading.grid
    cells = {role: grid.columns[i] for role, i in at.items()}
    keys = {text: cell_key(text) for text in dict.fromkeys(cells["trait"])}
    spellings = {key: text for text, key in reversed(keys.items())}
    traits = [text for text, key in keys.items() if spellings[key] == text]
    named = {role: text for role, text in selection.columns.items() if role in names.NUMERIC}
    positions = selection._replace(columns=named).positions(
        grid._replace(header=traits, numbers=range(1, len(traits) + 1))
    )
    headings = Headings(reading, traits, is_long=True)
    needed = needed_roles(exact_roles(headings) | positions, needs_max_age)
    positions = assign_roles(headings, positions, needed, plain=False)
    units = {role: unit_of(headings, role, i) for role, i in positions.items()}
    role_of = {keys[traits[i]]: role for role, i in positions.items()}
    roles = {row: role_of[keys[t]] for row, t in enumerate(cells["trait"]) if keys[t] in role_of}
    _require_nothing_hidden(reading, at, list(roles))
    warn_of_doubts(headings, positions)
    used = ", ".join(f"{quote(traits[i])} as {role}" for role, i in positions.items())
    reading.log.note(grid.file, "traits-read", f"From this long table, hammer reads {used}.")
    reading.left_out |= {
        t: "another trait" for i, t in enumerate(traits) if i not in positions.values()
    }
    cells["species"] = whole_names(reading, at["species"])
    letters = dict.fromkeys(names.NUMERIC, grid.letter(at["value"]))
    letters["species"] = grid.letter(at["species"])
    return LongTable(cells, grid.header[at["value"]], roles, units, letters)


def _layout(reading: Reading) -> dict[str, int]:
    grid, selection = reading.grid, reading.selection
    columns = {role: text for role, text in selection.columns.items() if role not in names.NUMERIC}
    at = selection._replace(columns=columns).positions(grid)
    for role in (role for role in ("species", *names.LONG_ROLES) if role not in columns):
        free = {i: parse_header(t).name for i, t in enumerate(grid.header) if i not in at.values()}
        fits = [i for i, name in free.items() if name == role] or [
            i for i, name in free.items() if (names.LONG.get(name) or names.OTHER.get(name)) == role
        ]
        if len(fits) == 1:
            at[role] = fits[0]
        elif fits or role in ("species", "trait", "value"):
            message = f"hammer cannot tell which column of this long table gives the {role}."
            code = "ambiguous-role" if fits else "missing-column"
            raise Headings(reading, grid.header).ask(code, message, role, fits or list(free))
    return at


def _require_nothing_hidden(reading: Reading, at: Mapping[str, int], rows: Sequence[int]) -> None:
    for i, (header, cells) in enumerate(
        zip(reading.grid.header, reading.grid.columns, strict=True)
    ):
        kinds = set() if i in at.values() else {cells[row].lower() for row in rows}
        for role, telltales in REVEALING_CELLS.items():
            if role not in (*at, *reading.selection.columns) and (seen := kinds & telltales):
                message = (
                    f"The column {quote(header)} contains {quote(min(seen))}, so it may give the "
                    f"{role} of each value."
                )
                offers = [
                    reading.offer_column(role, i),
                    Offer([("--column", f"{role}=")], "no column does"),
                ]
                raise reading.ask("ambiguous-role", message, offers, "Remove the column.")
