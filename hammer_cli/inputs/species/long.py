"""This module turns a table with a row for each species and trait into a row for each species."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence

from hammer_cli.inputs.species import names
from hammer_cli.inputs.species.faults import Fault, Faults
from hammer_cli.inputs.species.roles import (
    Headings,
    assign_roles,
    exact_roles,
    needed_roles,
    unit_of,
    warn_of_doubts,
)
from hammer_cli.inputs.species.wide import WideTraits, whole_names
from hammer_cli.inputs.tables.grid import Grid
from hammer_cli.inputs.tables.reading import Offer, Reading
from hammer_cli.inputs.tables.selection import Selection, listed
from hammer_cli.inputs.tables.vocabulary import UNSEXED, cell_key, is_missing, parse_header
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
    needed = needed_roles(exact_roles(traits) | positions, needs_max_age)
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
    return _pivot(reading, cells, grid.header[at["value"]], roles, units)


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


def _pivot(
    reading: Reading,
    cells: Mapping[str, Sequence[str]],
    value_header: str,
    roles: Mapping[int, str],
    trait_units: Mapping[str, str],
) -> WideTraits:
    grid = reading.grid
    first: dict[str | float, int] = {}
    for row, name in enumerate(cells["species"]):
        first.setdefault(cell_key(name), row)
    number = {key: i for i, key in enumerate(first)}
    species = [cells["species"][row] for row in first.values()]
    wide = grid._replace(lines=[grid.lines[row] for row in first.values()])
    faults, left = Faults(wide, species), Counter[str]()
    blank = [""] * len(grid.lines)
    sexes, statistics, units = (cells.get(role, blank) for role in ("sex", "statistic", "unit"))
    sources: dict[tuple[int, str], list[int]] = {}
    for row, role in roles.items():
        if is_missing(cells["value"][row]):
            continue
        i, sex = number[cell_key(cells["species"][row])], names.sex_of(sexes[row])
        statistic = parse_header(statistics[row]).name
        end = names.STATISTICS.get(statistic, "value").removeprefix("value")
        doubt = ""
        if sex == "male" or statistic in SPREADS:
            left["of males" if sex == "male" else "that give a spread or a sample size"] += 1
            continue
        if not (sex or is_missing(sexes[row]) or parse_header(sexes[row]).name in POOLED):
            doubt = f"The sex {quote(sexes[row])} is not female, male or both."
        elif not (is_missing(statistics[row]) or statistic in {*names.STATISTICS, *VALUES}):
            doubt = f"The statistic {quote(statistics[row])} is not mean, median, min or max."
        elif end and role != names.trait_of(role) and not role.endswith(end):
            doubt = f"The statistic {quote(statistics[row])} contradicts the name of the trait."
        role = names.trait_of(role) + end if end else role
        faults.lines[i, role] = grid.lines[row]
        if doubt:
            faults.bad.append(Fault(i, role, "unknown-name", doubt))
        else:
            sources.setdefault((i, role), []).append(row)
    # The greatest age that was seen is the maximum age itself, unless a least one is given.
    for i in range(len(species)):
        if (i, "max_age_max") in sources and not {
            (i, "max_age"),
            (i, "max_age_min"),
        } & sources.keys():
            sources[i, "max_age"] = sources.pop((i, "max_age_max"))
    females = {
        (i, names.trait_of(role))
        for (i, role), rows in sources.items()
        if any(names.sex_of(sexes[row]) == "female" for row in rows)
    }
    present = {*roles.values(), *(role for _, role in sources)}
    columns = {role: [""] * len(species) for role in names.NUMERIC if role in present}
    read_units = {role: [""] * len(species) for role in columns}
    for (i, role), rows in sources.items():
        if (i, names.trait_of(role)) in females:
            kept = [row for row in rows if names.sex_of(sexes[row]) == "female"]
            left["of both sexes, where females have their own"] += len(rows) - len(kept)
            if not (rows := kept):
                continue
        row = rows[0]
        faults.lines[i, role] = grid.lines[row]
        own = "" if is_missing(units[row]) else f"unit ({units[row].replace('(', '').strip(')')})"
        said = {names.unit_of(own, role), trait_units[roles[row]]}
        if names.trait_of(role) in reading.selection.units:
            said = {trait_units[roles[row]]}
        elif names.trait_of(role) in names.TIMES:
            said.add(names.unit_of(value_header, role))
        if len(rows) > 1:
            values = listed((cells["value"][row] for row in rows), 3)
            message = (
                f"The trait has {len(rows)} values ({values}). Choose one with --where "
                "HEADER=VALUE."
            )
            faults.bad.append(Fault(i, role, "duplicate-entry", message))
        elif None in said or len(said - {""}) > 1:
            unit = quote(units[row] or value_header)
            faults.bad.append(
                Fault(i, role, "wrong-unit", f"The unit {unit} cannot be used for this trait.")
            )
        else:
            columns[role][i], read_units[role][i] = cells["value"][row], "".join(filter(None, said))
    if +left:
        counts = ", and ".join(f"{count:,} {kind}" for kind, count in (+left).items())
        reading.log.note(
            grid.file,
            "rows-left-out",
            "rmax needs one value of each trait for females, so hammer leaves out these rows: "
            f"{counts}.",
        )
    wide = wide._replace(header=["species", *columns], columns=[species, *columns.values()])
    return WideTraits(wide, read_units, faults)
