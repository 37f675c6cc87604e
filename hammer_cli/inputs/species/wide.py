"""A table with a row for each species, with its columns named by their roles."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from hammer_cli.errors import input_error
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
        raise input_error(
            grid.file,
            "role-conflict",
            f"The role {stray[0]} applies only to a long table.",
            "If this is a long table, add `--column trait=HEADER --column value=HEADER`.",
        )
    given = exact_roles(grid.header) | named
    texts = list(grid.header)
    if "species" not in given and not texts[0]:
        texts[0] = "species"  # as row names
    if "" in texts:
        raise input_error(
            grid.file,
            "ambiguous-header",
            f"Column {texts.index('') + 1} has no header.",
            "Give it a header, or delete it.",
        )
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
    positions = assign_roles(headings, named, needed, plain=not joined and not unfilled)
    tell_roles(headings, positions, "copied but not used", origin)
    _check_other_columns(grid, positions, sex, selection, origin)
    roles = {i: role for role, i in positions.items()}
    header = [roles.get(i, text) for i, text in enumerate(texts)]
    for i, name in enumerate(header):
        if i not in roles and name in (*OUTPUTS, *names.NUMERIC, "species"):
            header[i] = free_name(name, header)
            origin.note(
                name,
                "column-renamed",
                "The results have a column with the same name, so your column is renamed "
                f"{header[i]}.",
            )
        elif i not in roles and header.count(name) > 1:
            if not joined:
                raise input_error(
                    grid.file,
                    "ambiguous-header",
                    f"The table has two columns named {name}.",
                    "Rename one of them.",
                )
            header[i] = f"{name} {i + 1}"
    units = {role: names.unit_of(texts[i], role) or "" for role, i in positions.items()}
    grid = grid._replace(header=header)
    return WideTraits(grid, units, Faults(grid, grid.columns[positions["species"]]))


def free_name(name: str, taken: Collection[str]) -> str:
    name += "_input"
    return free_name(name, taken) if name in taken else name


def _check_other_columns(
    grid: Grid, positions: Mapping[str, int], sex: int | None, selection: Selection, origin: Origin
) -> None:
    """A column that is only copied can still say that a row is of males, or not in years."""
    for i, (header, cells) in enumerate(zip(grid.header, grid.columns, strict=True)):
        if i in positions.values():
            continue
        words, kinds = parse_header(header).words, list(dict.fromkeys(cells))
        sexed = i == sex or bool({"sex", "gender"} & set(words))
        males = {c for c in kinds if names.sex_of(c) == "male"} if sexed else set()
        males |= {c for c in kinds if c.lower() in ("male", "males")}
        if males:
            female = next((c for c in kinds if names.sex_of(c) == "female"), None)
            advice = (
                f"To use only females, add {selection.advice('where', header, female)}."
                if female
                else "Replace these rows with values for females."
            )
            origin.log.warn(
                grid.file,
                "male-values",
                f"The column {quote(header)} marks {sum(c in males for c in cells):,} of "
                f"{len(cells):,} rows as males. Their rmax is not valid, because rmax needs "
                "values for females.",
                advice,
            )
        if words[-1:] in (("unit",), ("units",)):
            odd = [c for c in kinds if names.UNITS.get(c.lower(), "years") != "years"]
            meaning = names.meaning_of(" ".join(words[:-1]))
            said = (
                f"hammer does not use the unit {quote(odd[0])} in the column {quote(header)}."
                if odd
                else ""
            )
            if odd and meaning and meaning.role in positions:
                raise input_error(
                    grid.file,
                    "unit-column",
                    said,
                    "Write the unit in each cell, such as 18 months.",
                )
            if odd and words[:-1] in ((), ("age",), ("time",)):
                origin.log.warn(
                    grid.file,
                    "unit-column",
                    said,
                    "If it is the unit of an age or an interval, write it in each cell, such as "
                    "18 months.",
                )
