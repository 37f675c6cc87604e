"""Which column of a table of animals is which, and in what unit."""

from __future__ import annotations

from collections.abc import Sequence

from hammer_cli.errors import input_error
from hammer_cli.inputs.stock.measures import CM, KG
from hammer_cli.inputs.tables.grid import Grid
from hammer_cli.inputs.tables.headers import parse_header, words_of
from hammer_cli.inputs.tables.selection import Selection, listed
from hammer_cli.inputs.text import by_word, quote

# The kind of length that a header names.
KINDS = dict.fromkeys(("tl", "stl", "totallength"), "tl")
KINDS |= {"fl": "fl", "forklength": "fl", "pcl": "pcl", "dw": "dw", "discwidth": "dw"}
HEADERS = {
    "age": ("age", "ageagree"),
    "length": ("length", "len", "size", *KINDS),
    "mature": ("mature", "mat", "maturity", "maturitystage", "stage"),
    "weight": ("weight", "wgt", "wt", "mass"),
    "litter": ("litter", "littersize", "emb", "embryos", "pups"),
    "sex": ("sex",),
    "species": ("species", "sp"),
}
ROLES = tuple(HEADERS)
EXPECTED = "columns such as age, length, mature, weight, litter and sex"
UNITS = {"age": {"years": 1.0}, "length": CM, "weight": KG}
SPELLINGS = by_word(
    {
        "years": "years year yr yrs y",
        "mm": "mm millimetres millimeters",
        "cm": "cm centimetres centimeters",
        "m": "m metres meters",
        "g": "g gr gram grams",
        "kg": "kg kgs kilograms",
    }
)
OTHER_UNITS = words_of("in inch inches ft feet lb lbs pounds oz t mg month months mo weeks days d")


def header_row(rows: Sequence[Sequence[str]], selection: Selection) -> int | None:
    """The row with the headers that the user names, or else the first with the most roles."""
    if (named := selection.header_row(rows)) is not None:
        return named
    counts = [len({_role_of(cell) for cell in row if len(cell) < 60} - {None}) for row in rows]
    return counts.index(max(counts)) if any(counts) else None


def find_roles(grid: Grid, selection: Selection, unused: Sequence[str]) -> dict[str, int]:
    assigned = selection.positions(grid)
    roles = {i: _role_of(name) for i, name in enumerate(grid.header) if i not in assigned.values()}
    for role in (role for role in ROLES if role not in assigned and role not in unused):
        positions = [i for i in roles if roles[i] == role]
        if len(positions) > 1:
            names = [grid.header[i] for i in positions]
            raise input_error(
                grid.file,
                "ambiguous-role",
                f"Any of the columns {listed(names)} could be the {role}.",
                f"Name the column to use, such as {selection.advice('column', role, names[0])}.",
            )
        if positions:
            assigned[role] = positions[0]
    if not {"age", "length", "litter"} & set(assigned):
        raise input_error(
            grid.file,
            "missing-column",
            "hammer found no column of ages, lengths or litters. The table has "
            f"{listed(grid.header, 40)}.",
            "Name each column with `--column ROLE=HEADER`.",
        )
    return {role: assigned[role] for role in ROLES if role in assigned}


def unit_of(grid: Grid, role: str, position: int, flag: str | None) -> str | None:
    """From the header or the flag, which must agree. None if neither gives one."""
    text = grid.header[position]
    header = parse_header(text)
    words = (*header.words[1:][-1:], *words_of(header.unit))
    units = {SPELLINGS.get(word, word) for word in words if word in (*SPELLINGS, *OTHER_UNITS)}
    if wrong := units - set(UNITS[role]):
        raise input_error(
            grid.file,
            "wrong-unit",
            f"The column {quote(text)} has the unit {wrong.pop()}, but the {role} must be in "
            f"{' or '.join(UNITS[role])}.",
            "Convert the values, and correct the header.",
        )
    if len(units | ({flag} if flag else set())) > 1:
        second = f"differs from --{role}-unit {flag}" if flag else "is ambiguous"
        raise input_error(
            grid.file,
            "units-conflict",
            f"The unit in the header {quote(text)} {second}.",
            "State one unit for this column.",
        )
    return flag or next(iter(units), None)


def kind_of(header: str) -> str | None:
    """The kind of length, where its header says."""
    words = KINDS | {"total": "tl", "fork": "fl", "precaudal": "pcl"}
    kinds = {words[word] for word in words_of(header) if word in words}
    return KINDS.get(_name(header)) or (kinds.pop() if len(kinds) == 1 else None)


def _name(text: str) -> str:
    words = parse_header(text).words
    return "".join(words[:-1] if len(words) > 1 and words[-1] in SPELLINGS else words)


def _role_of(text: str) -> str | None:
    name = _name(text)
    return next((role for role, names in HEADERS.items() if name in names), None)
