"""The roles of the columns of a table of animals."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import permutations

from hammer_cli.inputs.specimens.codes import are_named_stages
from hammer_cli.inputs.tables.delimited import first_row_of_names
from hammer_cli.inputs.tables.grid import Grid
from hammer_cli.inputs.tables.reading import Offer, Reading
from hammer_cli.inputs.tables.selection import Selection, listed
from hammer_cli.inputs.tables.vocabulary import (
    CENTIMETRES,
    KILOGRAMS,
    LABELS,
    PER_YEAR,
    SEXES,
    UNITS,
    Role,
    cell_key,
    misspells,
    names_species,
    parse_header,
    words_of,
)
from hammer_cli.inputs.text import by_word, quote

KINDS = by_word(
    {"tl": "tl stl totallength", "fl": "fl forklength", "pcl": "pcl", "dw": "dw discwidth"}
)
HEADERS = by_word(
    {
        Role.AGE: "age ageagree",
        Role.LENGTH: f"length len size {' '.join(KINDS)}",
        Role.MATURE: "mature mat maturity maturitystage stage",
        Role.WEIGHT: "weight wgt wt mass",
        Role.LITTER: "litter littersize emb embryos pups",
        Role.SEX: "sex gender",
    }
)
HINTS = {
    Role.AGE: r"(?<!st)age|years|band",
    Role.LENGTH: r"le?ngt|^len|size|width",
    Role.MATURE: r"mat(?!e|ch)|stage",
}
"""Parts of a header that suggest that an unused column has a missing role."""
SPELLINGS = HEADERS | dict.fromkeys(("species", "scientificname", "commonname"), Role.SPECIES)
"""The names whose misspellings hammer asks about."""
NUMBER_WORD = "(?:n|no|num|numbers?|counts?|freq|frequency|qty|quantity)"
ANIMALS = "(?:fish|ind|individuals|animals?|sharks?|specimens?|total)"
COUNT = re.compile(
    rf"{NUMBER_WORD}(?:of\w+|{ANIMALS})?|{ANIMALS}(?:counts?|freq|frequency)"
    rf"|\w*{NUMBER_WORD}(?:at|per)(?:age|alk|len|lngt|size)\w*"
)
FACTORS: dict[str, Mapping[str, float]] = {
    Role.AGE: {unit: 1 / per_year for unit, per_year in PER_YEAR.items()},
    Role.LENGTH: CENTIMETRES,
    Role.WEIGHT: KILOGRAMS,
}
MEASURES = (Role.AGE, Role.LENGTH, Role.MATURE, Role.WEIGHT, Role.LITTER)
ROLES = {
    str(r): tuple(FACTORS.get(r, ()))
    for r in (*MEASURES, Role.SEX, Role.SPECIES, Role.ANIMAL, Role.COUNT)
}
PAIRS = (
    (Role.AGE, Role.LENGTH),
    (Role.LENGTH, Role.MATURE),
    (Role.AGE, Role.MATURE),
    (Role.LENGTH, Role.WEIGHT),
    (Role.LITTER,),
)
"""The groups of roles that can be fitted. A table needs at least one group."""


def header_row(rows: Sequence[Sequence[str]], selection: Selection) -> int | None:
    """Return the row with the headers that the user names, or the first row with the most roles."""
    if (named := selection.header_row(rows)) is not None:
        return named
    counts = [len({role_of(cell) for cell in row if len(cell) < 60} - {None}) for row in rows]
    return counts.index(max(counts)) if any(counts) else first_row_of_names(rows)


def role_of(header: str) -> str | None:
    if names_species(header):
        return Role.SPECIES
    name = _name(header)
    return HEADERS.get(name) or HEADERS.get(name.removesuffix("code"))


def kind_of(header: str) -> str | None:
    """Return the kind of length that a header names."""
    words = KINDS | {"total": "tl", "fork": "fl", "precaudal": "pcl"}
    kinds = {words[word] for word in words_of(header) if word in words}
    return KINDS.get(_name(header)) or (kinds.pop() if len(kinds) == 1 else None)


def _name(header: str) -> str:
    words = parse_header(header).words
    return "".join(words[:-1] if len(words) > 1 and words[-1] in UNITS else words)


def find_roles(reading: Reading) -> dict[str, int]:
    grid, named = reading.grid, reading.selection.columns
    assigned = reading.selection.positions(grid)
    known = {i: role_of(name) for i, name in enumerate(grid.header) if i not in assigned.values()}
    for role in (role for role in ROLES if role not in named):
        positions = [
            i for i in known if known[i] == role and not _is_of_other_animals(grid, i, assigned)
        ]
        if role == Role.SPECIES:  # The longest name says most, and all names must agree.
            positions = sorted(positions, key=lambda i: -len(next(iter(reading.counts(i)), "")))[:1]
        elif len({tuple(grid.columns[i]) for i in positions if len(positions) > 1}) > 1:
            message = (
                f"Any of the columns {listed(map(grid.full_name, positions))} could be the {role}."
            )
            offers = [reading.offer_column(role, i) for i in positions]
            raise reading.ask("ambiguous-role", message, offers, f"Use `--column {role}=HEADER`.")
        if positions:
            assigned[role] = max(positions, key=lambda i: len(grid.header[i]))
    if Role.MATURE not in (*assigned, *named):
        hinted = (i for i in known if not known[i] and _is_hinted(reading, Role.MATURE, i))
        if len(stages := list(hinted)) == 1 and are_named_stages(reading.counts(stages[0])):
            assigned[Role.MATURE] = stages[0]
    return assigned


def _is_of_other_animals(grid: Grid, position: int, roles: Mapping[str, int]) -> bool:
    """Return whether a column is in the block of one sex, and a used column in the other's."""
    used = (i for role, i in roles.items() if role in MEASURES)
    own = _sex_of_block(grid, position)
    return bool(own) and any(_sex_of_block(grid, i) not in (None, own) for i in used)


def _sex_of_block(grid: Grid, position: int) -> str | None:
    words = {word.removesuffix("s") for word in words_of(grid.upper(position))}
    sexes = words & {"female", "male"}
    return sexes.pop() if len(sexes) == 1 else None


def ask_about_misspellings(reading: Reading, roles: Mapping[str, int]) -> None:
    """Ask about an unused header that is one letter away from a role that has no column."""
    settled = {*roles, *reading.selection.columns}
    for i, header in enumerate(reading.grid.header):
        if i in roles.values() or role_of(header):
            continue
        near = (role for name, role in SPELLINGS.items() if misspells(_name(header), [name]))
        role = next((role for role in near if role not in settled), None)
        if role and _would_matter(reading, role, i):
            message = f"The header {quote(header)} is one letter away from a name for {role}."
            offers = [
                reading.offer_column(role, i),
                Offer([("--column", f"{role}=")], f"the table has no column for {role}"),
            ]
            raise reading.ask("misspelt-header", message, offers, "Correct the header.")


def _would_matter(reading: Reading, role: str, i: int) -> bool:
    if role == Role.SPECIES:
        return len(reading.counts(i)) > 1
    return bool(reading.counts(i)) and (role in (Role.SEX, Role.MATURE) or not reading.is_text(i))


def ask_for_missing_roles(reading: Reading, roles: Mapping[str, int]) -> None:
    """Ask where an unused column could be the age, the length, the maturity or the sex."""
    grid, named = reading.grid, reading.selection.columns
    free = [
        i for i, name in enumerate(grid.header) if i not in roles.values() and not role_of(name)
    ]
    for role in (role for role in (*HINTS, Role.SEX) if role not in (*roles, *named)):
        if likely := [
            i for i in free if _is_hinted(reading, role, i) and _could_be(reading, role, i)
        ]:
            message = (
                f"hammer found no column for {role}, but {listed(grid.header[i] for i in likely)} "
                "could be one."
            )
            offers = [reading.offer_column(role, i) for i in likely[:10]]
            offers.append(Offer([("--column", f"{role}=")], f"the table has no column for {role}"))
            raise reading.ask("missing-column", message, offers, f"Use `--column {role}=HEADER`.")
    if not any(set(pair) <= set(roles) for pair in PAIRS):
        has = " and ".join(role for role in MEASURES if role in roles) or "none of these"
        message = (
            "Nothing can be fitted. A fit needs two of age, length and maturity for each animal, "
            f"but hammer found {has} among {listed(grid.header)}."
        )
        advice = "Give a table with one row for each animal, and name its columns with --column."
        raise reading.ask("missing-column", message, _pair_offers(reading, roles, free), advice)


def _is_hinted(reading: Reading, role: str, i: int) -> bool:
    header = reading.grid.header[i]
    if role == Role.SEX:
        sexes = [SEXES.get(str(cell_key(code))) for code in reading.counts(i)]
        return len(set(sexes) - {None}) == 2 and len(sexes) < 5
    is_label = role != Role.MATURE and (LABELS | {"type", "unit", "units"}) & set(words_of(header))
    return (
        bool(
            re.search(HINTS[Role(role)], header.lower())
            or (role == Role.LENGTH and kind_of(header))
        )
        and not is_label
    )


def _could_be(reading: Reading, role: str, i: int) -> bool:
    kinds = len(reading.counts(i))
    if role in (Role.MATURE, Role.SEX):
        return 1 < kinds < 30
    return kinds > 3 and not reading.is_text(i) and not is_count(reading.grid.header[i])


def is_count(header: str) -> bool:
    name = _name(header)
    return bool(COUNT.fullmatch(name)) or misspells(name, ("number", "frequency"))


def _pair_offers(
    reading: Reading, roles: Mapping[str, int], free: Sequence[int]
) -> Iterator[Offer]:
    for pair in PAIRS[:3]:
        lacking = [role for role in pair if role not in roles]
        for way in permutations(free[:12], len(lacking)):
            parts = list(zip(lacking, way, strict=True))
            if all(
                _could_be(reading, r, i) and (r != Role.MATURE or len(reading.counts(i)) < 8)
                for r, i in parts
            ):
                offers = [reading.offer_column(*part) for part in parts]
                yield Offer([o.flags[0] for o in offers], "; ".join(o.description for o in offers))
