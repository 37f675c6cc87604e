"""The measurements of a table of animals, in years, cm and kg, and the checks of their units."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.errors import input_error
from hammer_cli.inputs.specimens.columns import FACTORS, role_of
from hammer_cli.inputs.stock.plausibility import CONDITION, LONGEST
from hammer_cli.inputs.tables.cells import numbers
from hammer_cli.inputs.tables.reading import Offer, Question, Reading
from hammer_cli.inputs.tables.vocabulary import (
    CENTIMETRES,
    KILOGRAMS,
    UNITS,
    Role,
    parse_header,
    words_of,
)
from hammer_cli.inputs.text import quote
from hammer_cli.limits import MAX_LIFESPAN
from hammer_cli.notices import counted

SHORTEST = 10
"""The least plausible length of the longest animal, in cm. Less suggests lengths in metres."""
LARGEST = {Role.AGE: MAX_LIFESPAN, Role.LENGTH: 2500, Role.WEIGHT: 100_000, Role.LITTER: 10_000}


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
    """Ask about a unit that makes the values implausible, and warn of a unit that is assumed."""
    stated, length = reading.selection.units, columns.get(Role.LENGTH, np.array([np.nan]))
    longest = np.nan_to_num(length).max()
    is_assumed = Role.LENGTH in units and not units[Role.LENGTH]
    is_odd = not SHORTEST <= longest <= (LONGEST if is_assumed else LARGEST[Role.LENGTH])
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
        likely = [unit for unit, cm in CENTIMETRES.items() if SHORTEST <= raw * cm <= LONGEST]
        choices = {
            unit: f"the longest animal is then {raw * CENTIMETRES[unit] / 100:.3g} m"
            for unit in (*likely, units[Role.LENGTH] or "cm")
        }
        message = (
            f"The longest animal is {raw:g}, which is unlikely in {units[Role.LENGTH] or 'cm'}."
        )
        raise _ask_for_unit(reading, "length-unit", message, Role.LENGTH, choices)
    condition = 1e5 * columns.get(Role.WEIGHT, np.nan) / length**3
    if not np.isnan(condition).all() and not {Role.LENGTH, Role.WEIGHT} <= set(stated):
        median, own = (
            np.nanmedian(condition),
            (units[Role.LENGTH] or "cm", units[Role.WEIGHT] or "kg"),
        )
        if not CONDITION[0] <= median <= CONDITION[1]:
            # If both columns have a unit, the values contradict a header.
            fixed = stated if units[Role.LENGTH] and units[Role.WEIGHT] else units
            offers = [
                Offer(
                    [("--length-unit", size), ("--weight-unit", mass)],
                    f"the longest animal is then {longest * cm / CENTIMETRES[own[0]] / 100:.3g} m",
                )
                for size, cm in CENTIMETRES.items()
                for mass, kg in KILOGRAMS.items()
                if fixed.get(Role.LENGTH, "") in ("", size)
                and fixed.get(Role.WEIGHT, "") in ("", mass)
                and 0.2 <= median * kg / KILOGRAMS[own[1]] / (cm / CENTIMETRES[own[0]]) ** 3 <= 3
            ]
            offers.sort(key=lambda offer: ("--length-unit", own[0]) not in offer.flags)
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
