"""The unit of each trait, from its heading, and the check of that unit against the values."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.inputs.species import names
from hammer_cli.inputs.species.roles import Headings
from hammer_cli.inputs.tables.reading import Offer, Question, Reading
from hammer_cli.inputs.tables.vocabulary import PER_YEAR, parse_header, words_of
from hammer_cli.inputs.text import quote

USUAL_YEARS = {"age_maturity": (0.5, 60), "max_age": (3, 150), "interval": (0.2, 8)}
"""The range of plausible medians, in years, for a column with no unit."""
CREDIBLE_YEARS = {"age_maturity": (0.5, 200), "max_age": (2, 600), "interval": (0.2, 8)}
"""The range of plausible medians, in years, for a column whose header gives the unit."""


def unit_of(headings: Headings, role: str, i: int) -> str:
    """Return the unit of time that the user or the heading gives, or "" if there is none."""
    trait, text = names.trait_of(role), headings.texts[i]
    if stated := headings.reading.selection.units.get(trait):
        return stated
    unit = names.unit_of(text, role)
    if trait in names.TIMES and not unit and headings.may_be_months(i):
        message = f"The m in {quote(text)} could mean months, metres or males."
        raise ask_for_unit(headings.reading, trait, message, {"months": "", "years": ""})
    if names.has_remark(text, role):
        return _unit_beside_remark(headings, role, i)
    if unit is None:
        message = f"The unit of {quote(text)} cannot be used for {role}."
        advice = (
            "Ages and intervals must be in years, months, weeks or days, and a litter is the "
            "number of pups in one birth. Correct the header, or name another column."
        )
        raise headings.reading.error("wrong-unit", message, advice)
    return unit


def ask_for_unit(reading: Reading, trait: str, message: str, units: Mapping[str, str]) -> Question:
    offers = [
        Offer([("--unit", f"{trait}={unit}")], text or f"the values are in {unit}")
        for unit, text in units.items()
    ]
    return reading.ask("ambiguous-unit", message, offers, f"Use one of {', '.join(PER_YEAR)}.")


def _unit_beside_remark(headings: Headings, role: str, i: int) -> str:
    """Have the user confirm that a bracket is a remark, because it could be an unknown unit."""
    reading, trait, text = headings.reading, names.trait_of(role), headings.texts[i]
    remark = quote(parse_header(text).unit)
    message = f"hammer cannot tell whether {remark} in {quote(text)} is a remark or a unit."
    if trait in names.TIMES:
        said = [names.TIME_UNITS[word] for word in words_of(text) if word in names.TIME_UNITS]
        raise ask_for_unit(reading, trait, message, dict.fromkeys([*said, "years", "months"], ""))
    if role not in reading.selection.columns:
        meaning = "pups of both sexes in one litter" if trait == "litter" else role
        offer = Offer(headings.offer(role, i).flags, f"a remark; the values are {meaning}")
        raise reading.ask("ambiguous-unit", message, [offer], "Remove the bracket.")
    return names.unit_of(" ".join(parse_header(text).words), role) or ""


def require_plausible_units(
    reading: Reading, units: Mapping[str, str | Sequence[str]], columns: Mapping[str, Array]
) -> None:
    """Ask for the unit of a column whose median is implausible as it was read."""
    for role in (role for role in columns if role in names.NUMERIC):
        trait, values = names.trait_of(role), columns[role][columns[role] > 0]
        if trait not in USUAL_YEARS or trait in reading.selection.units or not values.size:
            continue
        unit, years = units.get(role, units.get(trait, "")), float(np.median(values))
        if not any(unit) and years > USUAL_YEARS[trait][1]:
            raise _ask_about_median(reading, trait, years, "years")
        least, most = CREDIBLE_YEARS[trait]
        if unit and isinstance(unit, str) and not least <= years <= most:
            raise _ask_about_median(reading, trait, years * PER_YEAR[unit], unit)


def _ask_about_median(reading: Reading, trait: str, median: float, doubted: str) -> Question:
    least, most = USUAL_YEARS[trait]
    likely = [unit for unit in reversed(PER_YEAR) if least <= median / PER_YEAR[unit] <= most]
    units = {
        unit: f"the median is then {median / PER_YEAR[unit]:.3g} years"
        for unit in (*likely, doubted)
    }
    message = f"The median of {trait} is {median:g}, which is unlikely in {doubted}."
    return ask_for_unit(reading, trait, message, units)
