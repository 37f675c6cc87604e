"""A long table, with a row for each species and trait, turned into a row for each species."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence

from hammer_cli.errors import input_error
from hammer_cli.inputs.species import names
from hammer_cli.inputs.species.faults import Fault, Faults
from hammer_cli.inputs.species.roles import Headings, assign_roles, tell_roles
from hammer_cli.inputs.species.values import is_blank
from hammer_cli.inputs.species.wide import WideTraits, exact_roles, needed_roles
from hammer_cli.inputs.tables.grid import Grid
from hammer_cli.inputs.tables.headers import parse_header
from hammer_cli.inputs.tables.selection import Selection, cell_key, listed
from hammer_cli.inputs.text import quote
from hammer_cli.origin import Origin

UNSEXED = {"both", "combined", "pooled", "unsexed", "mixed", "all", "u", "b", "c", "bothsexes"}
UNSEXED |= {"sexescombined", "unspecified", "notspecified"}
SPREADS = {"sd", "se", "cv", "n", "variance", "standarddeviation", "standarderror", "samplesize"}
VALUES = {"raw", "rawvalue", "value", "single", "estimate", "point", "modelderived", "range"}
# Cells that show what a column is, whatever its header. Left out, it would change the numbers.
REVEALING_CELLS = {
    "unit": {word for word, unit in names.UNITS.items() if unit != "years" and len(word) > 2},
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


def read_long(grid: Grid, selection: Selection, needs_max_age: bool, origin: Origin) -> WideTraits:
    at = _layout(grid, selection)
    cells = {role: grid.columns[i] for role, i in at.items()}
    keys = {text: cell_key(text) for text in dict.fromkeys(cells["trait"])}
    spellings = {key: text for text, key in reversed(keys.items())}
    traits = [text for text, key in keys.items() if spellings[key] == text]
    named = {role: text for role, text in selection.columns.items() if role in names.NUMERIC}
    positions = selection._replace(columns=named).positions(grid._replace(header=traits))
    headings = Headings(grid.file, traits, selection, "trait")
    needed = needed_roles(exact_roles(traits) | positions, needs_max_age)
    trait_positions = assign_roles(headings, positions, needed, plain=False)
    role_of = {keys[traits[i]]: role for role, i in trait_positions.items()}
    roles = {row: role_of[keys[t]] for row, t in enumerate(cells["trait"]) if keys[t] in role_of}
    _require_nothing_hidden(grid, at, list(roles), selection)
    species = _species(grid, at)
    used = ", ".join(f"{quote(grid.header[i])} as {role}" for role, i in at.items())
    others = [text for i, text in enumerate(grid.header) if i not in at.values()]
    left = f" It does not use {listed(others, 40)}." if others else ""
    origin.log.note(
        grid.file, "table-read", f"hammer reads this file as a long table, with {used}.{left}"
    )
    tell_roles(headings, trait_positions, "left out", origin)
    return _pivot(grid, cells | {"species": species}, grid.header[at["value"]], roles, origin)


def _layout(grid: Grid, selection: Selection) -> dict[str, int]:
    columns = {role: text for role, text in selection.columns.items() if role not in names.NUMERIC}
    at = selection._replace(columns=columns).positions(grid)
    for role in ("species", *names.LONG_ROLES):
        free = {i: parse_header(t).name for i, t in enumerate(grid.header) if i not in at.values()}
        fits = [i for i, name in free.items() if name == role] or [
            i for i, name in free.items() if (names.LONG.get(name) or names.OTHER.get(name)) == role
        ]
        if role in at:
            continue
        if len(fits) > 1:
            raise input_error(
                grid.file,
                "ambiguous-role",
                f"Any of the columns {listed(grid.header[i] for i in fits)} could be the {role}.",
                "Name the column to use, such as "
                f"{selection.advice('column', role, grid.header[fits[0]])}.",
            )
        if fits:
            at[role] = fits[0]
        elif role in ("species", "trait", "value"):
            raise input_error(
                grid.file,
                "missing-column",
                f"This looks like a long table, but it has no column for the {role}. Its columns "
                f"are {listed(grid.header, 40)}.",
                f"Name the column with `--column {role}=HEADER`.",
            )
    return at


def _require_nothing_hidden(
    grid: Grid, at: Mapping[str, int], rows: Sequence[int], selection: Selection
) -> None:
    for i, (header, cells) in enumerate(zip(grid.header, grid.columns, strict=True)):
        kinds = set() if i in at.values() else {cells[row].lower() for row in rows}
        for role, telltales in REVEALING_CELLS.items():
            if role not in at and (seen := kinds & telltales):
                raise input_error(
                    grid.file,
                    "ambiguous-role",
                    f"The column {quote(header)} contains {quote(min(seen))}, so it may give the "
                    f"{role} of each value.",
                    f"If so, add {selection.advice('column', role, header)}. Otherwise remove the "
                    "column.",
                )


def _species(grid: Grid, at: dict[str, int]) -> Sequence[str]:
    """Whole names, since two genera can share an epithet."""
    cells = grid.columns[at["species"]]
    genus = [i for i, text in enumerate(grid.header) if parse_header(text).name == "genus"]
    if not genus or any(" " in cell or "_" in cell for cell in cells):
        return cells
    at["genus"] = genus[0]
    return [f"{a} {b}".strip() for a, b in zip(grid.columns[genus[0]], cells, strict=True)]


def _pivot(
    grid: Grid,
    cells: Mapping[str, Sequence[str]],
    value_header: str,
    roles: Mapping[int, str],
    origin: Origin,
) -> WideTraits:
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
        if is_blank(cells["value"][row]):
            continue
        i, sex = number[cell_key(cells["species"][row])], names.sex_of(sexes[row])
        statistic = parse_header(statistics[row]).name
        end = names.STATISTICS.get(statistic, "value").removeprefix("value")
        doubt = ""
        if sex == "male" or statistic in SPREADS:
            left["of males" if sex == "male" else "that give a spread or a sample size"] += 1
            continue
        if not (sex or is_blank(sexes[row]) or parse_header(sexes[row]).name in UNSEXED):
            doubt = f"The sex {quote(sexes[row])} is not female, male or both."
        elif not (is_blank(statistics[row]) or statistic in {*names.STATISTICS, *VALUES}):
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
        own = "" if is_blank(units[row]) else f"unit ({units[row].replace('(', '').strip(')')})"
        said = {names.unit_of(text, role) for text in (own, cells["trait"][row])}
        said |= (
            {names.unit_of(value_header, role)} if names.trait_of(role) in names.TIMES else set()
        )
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
        origin.log.note(
            grid.file,
            "rows-left-out",
            "rmax needs one value of each trait for females, so hammer leaves out these rows: "
            f"{counts}.",
        )
    wide = wide._replace(header=["species", *columns], columns=[species, *columns.values()])
    return WideTraits(wide, read_units, faults)
