"""A table with a row for each species, with its columns named by their roles."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from hammer_cli.errors import InputError
from hammer_cli.inputs.species import names
from hammer_cli.inputs.species.faults import Faults
from hammer_cli.inputs.species.roles import Headings, assign_roles, tell_roles
from hammer_cli.inputs.tables.cells import is_missing
from hammer_cli.inputs.tables.grid import Grid
from hammer_cli.inputs.tables.headers import parse_header
from hammer_cli.inputs.tables.selection import Selection
from hammer_cli.inputs.text import quote
from hammer_cli.origin import Origin

OUTPUTS = ("m_used", "rmax", "rmax_no_juvenile_mortality", "lcl", "ucl", "problem")


class WideTraits(NamedTuple):
    grid: Grid
    units: Mapping[str, str | Sequence[str]]
    """Each role's unit of time, for its whole column or for each row."""
    faults: Faults


def needed_roles(given: Collection[str], needs_max_age: bool) -> list[str]:
    """The traits without which no row could have an rmax."""
    traits = set(map(names.trait_of, given))
    age = ["max_age"] if needs_max_age and "m" not in traits else []
    return ["age_maturity", *age, *([] if "alpha_hat" in traits else ["litter", "interval"])]


def exact_roles(texts: Sequence[str]) -> dict[str, int]:
    meanings = enumerate(map(names.meaning_of, texts))
    return {meaning.role: i for i, meaning in meanings if meaning and meaning.exact}


def read_wide(
    grid: Grid, selection: Selection, needs_max_age: bool, joined: bool, origin: Origin
) -> WideTraits:
    named = selection.positions(grid)
    sex = named.pop("sex", None)
    if stray := [role for role in named if role in names.LONG_ROLES]:
        raise InputError(
            f"{grid.file}: --column {stray[0]} is for a long table, whose columns are named with "
            "--column trait=HEADER --column value=HEADER"
        )
    given = exact_roles(grid.header) | named
    texts = list(grid.header)
    if "species" not in given and not texts[0]:
        texts[0] = "species"  # as row names
    if "" in texts:
        raise InputError(f"{grid.file}: has no name for column {texts.index('') + 1}")
    needed = ["species", *needed_roles(given, needs_max_age)]
    # Where m or alpha_hat has gaps, the traits that they stand for are wanted under any name.
    unfilled = [
        trait
        for role, traits in (("m", ["max_age"]), ("alpha_hat", ["litter", "interval"]))
        if role in given and any(map(is_missing, set(grid.columns[given[role]])))
        for trait in traits
        if trait not in map(names.trait_of, given)
    ]
    headings = Headings(grid.file, texts, selection)
    found = assign_roles(headings, named, needed, plain=not joined and not unfilled)
    tell_roles(headings, found, "copied but not used", origin)
    _check_other_columns(grid, found, sex, selection, origin)
    roles = {i: role for role, i in found.items()}
    header = [roles.get(i, text) for i, text in enumerate(texts)]
    for i, name in enumerate(header):
        if i not in roles and name in (*OUTPUTS, *names.NUMERIC, "species"):
            header[i] = free_name(name, header)
            origin.warn(name, f"is also a column of the results, so is kept as {header[i]}")
        elif i not in roles and header.count(name) > 1:
            if not joined:
                raise InputError(f"{grid.file}: has two columns named {name}; rename one")
            header[i] = f"{name} {i + 1}"
    units = {role: names.unit_of(texts[i], role) or "" for role, i in found.items()}
    grid = grid._replace(header=header)
    return WideTraits(grid, units, Faults(grid, grid.columns[found["species"]]))


def free_name(name: str, taken: Collection[str]) -> str:
    name += "_input"
    return free_name(name, taken) if name in taken else name


def _check_other_columns(
    grid: Grid, found: Mapping[str, int], sex: int | None, selection: Selection, origin: Origin
) -> None:
    """A column that is only copied can still say that a row is of males, or not in years."""
    for i, (header, cells) in enumerate(zip(grid.header, grid.columns, strict=True)):
        if i in found.values():
            continue
        words, kinds = parse_header(header).words, list(dict.fromkeys(cells))
        sexed = i == sex or bool({"sex", "gender"} & set(words))
        males = {c for c in kinds if names.sex_of(c) == "male"} if sexed else set()
        males |= {c for c in kinds if c.lower() in ("male", "males")}
        if males:
            female = next((c for c in kinds if names.sex_of(c) == "female"), None)
            advice = f"; give {selection.advice('where', header, female)}" if female else ""
            origin.warnings.append(
                f"{grid.file}: {sum(c in males for c in cells):,} of {len(cells):,} rows are of "
                f"males by {quote(header)}. Their rmax is not valid, since it needs females' "
                f"values{advice}"
            )
        if words[-1:] in (("unit",), ("units",)):
            odd = [c for c in kinds if names.UNITS.get(c.lower(), "years") != "years"]
            meaning = names.meaning_of(" ".join(words[:-1]))
            said = f"{grid.file}: {quote(header)} holds {quote(odd[0])}" if odd else ""
            if odd and meaning and meaning.role in found:
                raise InputError(f"{said}; write the unit in each cell, as in 18 months")
            if odd and words[:-1] in ((), ("age",), ("time",)):
                origin.warnings.append(
                    f"{said}, but is not used. If it is the unit of an age or an interval, "
                    "write it in each cell, as in 18 months"
                )
