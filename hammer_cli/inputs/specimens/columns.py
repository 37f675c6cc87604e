"""This module gives the columns of a table of animals their roles and their units."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import permutations

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.errors import input_error
from hammer_cli.inputs.stock.plausibility import CONDITION, LONGEST
from hammer_cli.inputs.tables.cells import numbers
from hammer_cli.inputs.tables.delimited import first_row_of_names
from hammer_cli.inputs.tables.reading import Offer, Question, Reading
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
    names_species,
    parse_header,
    words_of,
)
from hammer_cli.inputs.text import by_word, quote
from hammer_cli.limits import MAX_LIFESPAN
from hammer_cli.notices import counted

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
"""An unused column with one of these parts in its header could have a role that is missing."""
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
"""A fit needs one of these groups of roles."""
SHORTEST = 10
"""If the longest animal is shorter than this many cm, the lengths are probably in metres."""
LARGEST = {Role.AGE: MAX_LIFESPAN, Role.LENGTH: 2500, Role.WEIGHT: 100_000, Role.LITTER: 10_000}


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
        positions = [i for i in known if known[i] == role]
        if role == Role.SPECIES:  # The longest name says most, and all names must agree.
            positions = sorted(positions, key=lambda i: -len(next(iter(reading.counts(i)), "")))[:1]
        elif len({tuple(grid.columns[i]) for i in positions if len(positions) > 1}) > 1:
            message = (
                f"Any of the columns {listed(grid.header[i] for i in positions)} could be the "
                f"{role}."
            )
            offers = [reading.offer_column(role, i) for i in positions]
            raise reading.ask("ambiguous-role", message, offers, f"Use `--column {role}=HEADER`.")
        if positions:
            assigned[role] = max(positions, key=lambda i: len(grid.header[i]))
    return assigned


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
    return bool(
        re.fullmatch(
            r"n|no|num|number|count|freq(uency)?|(n|no|num|number)(at(age|alk|length)|of\w+)|n(fish|ind)",
            _name(header),
        )
    )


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


def read_measures(reading: Reading, roles: Mapping[str, int]) -> dict[str, Array]:
    """Return the columns of numbers in years, cm and kg."""
    positions: dict[str, int] = {role: roles[role] for role in LARGEST if role in roles}
    read = numbers(reading.grid, list(positions.values()), reading.log)
    columns: dict[str, Array] = dict(zip(positions, read, strict=True))
    units = {role: _unit_of(reading, role, i) for role, i in positions.items() if role in FACTORS}
    for role, values in columns.items():
        reading.used[roles[role]] = role, units.get(role, "")
        reading.require_no_negatives(roles[role], values, zeros=role in (Role.AGE, Role.LITTER))
        values *= FACTORS[role][units[role]] if units.get(role) else 1
    _check_units(reading, roles, columns, units)
    for role, values in columns.items():
        if (rows := np.flatnonzero(values > LARGEST[Role(role)])).size:
            place, cell = (
                reading.grid.place(rows[0], reading.grid.header[roles[role]]),
                reading.grid.columns[roles[role]][rows[0]],
            )
            message = (
                f"The value {cell} is too large for any shark. This applies to "
                f"{counted(rows.size, 'row')}."
            )
            advice = (
                "Check the value and its unit. If it marks a missing value, give it to --missing."
            )
            raise input_error(place, "out-of-range", message, advice)
    if Role.LITTER in columns:
        columns[Role.LITTER][columns[Role.LITTER] == 0] = np.nan  # The female is not pregnant.
    return columns


def _unit_of(reading: Reading, role: str, position: int) -> str:
    if stated := reading.selection.units.get(role):
        return stated
    text = reading.grid.header[position]
    for i, other in enumerate(
        reading.grid.header
    ):  # A column such as `Age unit` may give the unit.
        *own, last = words_of(other) or ("",)
        if last in ("unit", "units") and own and role_of(" ".join(own)) == role:
            if len(values := list(reading.counts(i))) > 1:
                message = f"The column {quote(other)} gives the rows different units of {role}."
                raise reading.ask("mixed-units", message, reading.offer_rows(i), "Use one unit.")
            text = f"{text} ({values[0]})" if values else text
    header = parse_header(text)
    bracket = words_of(header.unit)
    words = (
        *header.words[1:][-1:],
        *(bracket[1:] if len(bracket) > 1 and bracket[0] == "in" else bracket),
    )
    units = {UNITS[word] for word in words if word in UNITS}
    if len(units) > 1 or units - set(FACTORS[role]):
        message = f"hammer cannot tell the unit of {role} from the header {quote(text)}."
        if units & {"other", "t"}:
            advice = f"Convert the values to {' or '.join(FACTORS[role])}, and correct the header."
            raise reading.error("wrong-unit", message, advice)
        raise _ask_for_unit(
            reading, "ambiguous-unit", message, role, dict.fromkeys(FACTORS[role], "")
        )
    return "".join(units)


def _ask_for_unit(
    reading: Reading, code: str, message: str, role: str, units: Mapping[str, str]
) -> Question:
    offers = [
        Offer(
            [("--unit", f"age={unit}") if role == Role.AGE else (f"--{role}-unit", unit)],
            text or f"the values are in {unit}",
        )
        for unit, text in units.items()
    ]
    return reading.ask(code, message, offers, "Check the values and their units.")


def _check_units(
    reading: Reading,
    roles: Mapping[str, int],
    columns: Mapping[str, Array],
    units: Mapping[str, str],
) -> None:
    """Ask for a unit under which the values are implausible, and warn of a unit that is assumed."""
    stated, length = reading.selection.units, columns.get(Role.LENGTH, np.array([np.nan]))
    longest = np.nan_to_num(length).max()
    is_assumed = Role.LENGTH in units and not units[Role.LENGTH]
    is_odd = not SHORTEST <= longest <= LONGEST if is_assumed else longest > LARGEST[Role.LENGTH]
    if longest and is_odd and Role.LENGTH not in stated:
        rest = length[length < longest / 2]
        if rest.size > 0.9 * (length > 0).sum() and SHORTEST <= rest.max() <= LONGEST:
            place = reading.grid.place(
                int(np.nanargmax(length)), reading.grid.header[roles[Role.LENGTH]]
            )
            message = (
                f"A length of {longest:g} cm is unlikely, because most animals are at most "
                f"{rest.max():g} cm long."
            )
            advice = (
                "Check this value for a typing error. If it is right, state the unit with "
                "--length-unit."
            )
            raise input_error(place, "length-outlier", message, advice)
        raw = longest / CENTIMETRES[units[Role.LENGTH] or "cm"]
        choices = {
            unit: f"the longest animal is then {raw * cm / 100:.3g} m"
            for unit, cm in CENTIMETRES.items()
            if SHORTEST <= raw * cm <= LONGEST or unit == "cm"
        }
        message = (
            f"The longest animal is {raw:g}, which is unlikely in {units[Role.LENGTH] or 'cm'}."
        )
        raise _ask_for_unit(reading, "length-unit", message, Role.LENGTH, choices)
    condition = 1e5 * columns.get(Role.WEIGHT, np.nan) / length**3
    if not np.isnan(condition).all() and not (units[Role.LENGTH] and units[Role.WEIGHT]):
        median, own = (
            np.nanmedian(condition),
            (units[Role.LENGTH] or "cm", units[Role.WEIGHT] or "kg"),
        )
        if not CONDITION[0] <= median <= CONDITION[1]:
            offers = [
                Offer(
                    [("--length-unit", size), ("--weight-unit", mass)],
                    f"the longest animal is then {longest * cm / CENTIMETRES[own[0]] / 100:.3g} m",
                )
                for size, cm in CENTIMETRES.items()
                for mass, kg in KILOGRAMS.items()
                if units[Role.LENGTH] in ("", size)
                and units[Role.WEIGHT] in ("", mass)
                and 0.2 <= median * kg / KILOGRAMS[own[1]] / (cm / CENTIMETRES[own[0]]) ** 3 <= 3
            ]
            message = (
                f"The weights are implausible for these lengths if the units are {own[1]} and "
                f"{own[0]}."
            )
            raise reading.ask(
                "weight-unit",
                message,
                offers,
                "State both units with --length-unit and --weight-unit.",
            )
    for role, usual, size in (
        (Role.LENGTH, "cm", f"The longest animal is then {longest / 100:.3g} m."),
        (
            Role.WEIGHT,
            "kg",
            f"The heaviest animal is then {np.nan_to_num(columns.get(Role.WEIGHT, 0)).max():.3g} "
            "kg.",
        ),
    ):
        if role in units and not units[role]:
            message = (
                f"The header {quote(reading.grid.header[roles[role]])} gives no unit, so hammer "
                f"assumes {usual}. {size}"
            )
            reading.log.warn(
                reading.grid.file, "unit-assumed", message, f"State the unit with --{role}-unit."
            )
