"""The trait that a header names, with its end of a range, its sex and its unit."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from hammer_cli.age.species import TRAITS
from hammer_cli.inputs.tables.vocabulary import (
    BOTH,
    BRACKETS,
    PER_YEAR,
    SEXES,
    UNITS,
    misspells,
    parse_header,
    words_of,
)
from hammer_cli.inputs.text import by_word, fold

ENDS = ("", "_min", "_max")
NUMERIC = [f"{name}{end}" for name in TRAITS for end in ENDS]
TIMES = ("age_maturity", "max_age", "interval")
OPTIONAL = ("m", "survival_to_maturity", "alpha_hat")
EXACT = {name.replace("_", ""): name for name in ("species", *NUMERIC)}
EXACT |= {"ageatmaturity": "age_maturity", "maximumage": "max_age", "littersize": "litter"}
EXACT |= {"breedinginterval": "interval", "naturalmortality": "m"}
EXACT_UNIT = re.compile(r"[(\[](pups|(per |1?/)?(years?|yrs?|y)(\^?-1|\u207b\u00b9)?)[)\]]$")
# Each of these names has only one meaning. Fecundity may be the pups of a year, and breeding
# frequency may be the inverse of the interval, so hammer asks about such names.
OTHER = by_word(
    {
        "species": "scientificname speciesname sciname latinname binomial taxon taxonname",
        "age_maturity": "tmat amat agemat tm a50 t50 amat50 tmat50 agemat50 age50 matage "
        "maturityage ageofmaturity ageat50maturity ageatsexualmaturity ageatmaturation "
        "ageatfirstmaturity",
        "max_age": "tmax amax agemax longevity lifespan longevitywild maxobservedage "
        "maximumobservedage amaxobserved maximumreportedage",
        "litter": "pups pupsperlitter numberofpups npups litterpups broodsize",
        "interval": "periodicity cycle reproductivecycle breedingcycle reproductiveperiodicity "
        "breedingperiodicity reproductiveinterval birthinterval interbirthinterval cyclelength",
    }
)
HINTS = {
    "species": "spec|name|taxon",
    "age_maturity": "mat|a50",
    "max_age": "longev|lifespan|age",
    "litter": "litter|clutch|pup|fecund|brood|offspring",
    "interval": "interval|cycle|period|frequency",
}
"""Parts of a header that put its column first among the offers for a missing trait."""
LONG = by_word(
    {
        "trait": "trait traitname parameter variable measurementtype",
        "value": "value traitvalue estimate measurementvalue",
        "unit": "unit units traitunit traitunits standard standardname measurementunit",
        "sex": "sex sexname gender",
        "statistic": "statistic stat valuetype valuetypename",
    }
)
LONG_ROLES = tuple(dict.fromkeys(LONG.values()))
ROLES = {
    role: tuple(PER_YEAR) if role in TIMES else () for role in ("species", *NUMERIC, *LONG_ROLES)
}
TIME_UNITS = {word: unit for word, unit in UNITS.items() if unit in PER_YEAR}
STATISTICS = by_word(
    {
        "value": "mean median average avg",
        "_min": "min minimum lower low",
        "_max": "max maximum upper high",
    }
)
COUNTS = {"pups", "pup", "n", "no", "number", "count", "individuals", "offspring", "embryos"}
QUALIFIERS = {*TIME_UNITS, *SEXES, *STATISTICS, "in", "range", "observed"}
DAUGHTERS = re.compile(r"\bfemale (?:pups?|offspring|embryos)\b|\bfemales? only\b")
RATE = re.compile(r"\bper\b|/|-1\b|\u207b|\u22121")
FOREIGN = {"cm", "mm", "kg", "hours", "decades", "quarters", "seasons", "log", "ln", "log10"}
"""Units and scales that no trait can have, whether or not they are in brackets."""
SCALED = re.compile(r"%|\b(?:thousands?|hundreds?|dozens?|x ?10+|'?000s?)\b|\u00d7")


class TraitName(NamedTuple):
    role: str
    exact: bool
    """Whether the header is the role's own name."""
    own_stem: bool = True
    """Whether the header is built on the role's own name, as `litter_mean` is."""


def trait_of(role: str) -> str:
    return role.removesuffix("_min").removesuffix("_max")


def sex_of(header: str) -> str:
    sexes = {SEXES[word] for word in words_of(header) if word in SEXES}
    return BOTH if len(sexes) > 1 else "".join(sexes)


def counts_daughters(text: str) -> bool:
    """Return whether a litter is given as its female pups, which are half of the litter."""
    return bool(DAUGHTERS.search(" ".join(words_of(text))))


@lru_cache(maxsize=4096)
def meaning_of(header: str) -> TraitName | None:
    """Return the role that a header names, whatever its sex or unit."""
    words = words_of(header)
    plain = fold(EXACT_UNIT.sub("", header.strip().lower())).replace("_", "")
    if plain in EXACT:
        return TraitName(EXACT[plain], True)
    if len(words) > 12:
        return None
    unit = words_of(parse_header(header).unit)
    # Maturity alone could be a length, but maturity in a unit of time is an age.
    others = OTHER | ({"maturity": "age_maturity"} if TIME_UNITS.keys() & words else {})
    # The longest name comes first, so that the "max" of "max age" is not the end of a range.
    for size in range(len(words), 0, -1):
        for start in range(len(words) - size + 1):
            name = "".join(words[start : start + size])
            role = EXACT.get(name) or others.get(name)
            rest = [*words[:start], *words[start + size :]]
            if role and all(word in QUALIFIERS or word in unit for word in rest):
                ends = {STATISTICS[word] for word in rest if word in STATISTICS}
                if len(ends) > 1 or (ends and role not in TRAITS) or (rest and role == "species"):
                    return None
                return TraitName(role + "".join(ends - {"value"}), False, name in EXACT)
    return None


def misspelt_trait(header: str) -> str | None:
    """Return the role whose name is one letter away from a header that names no role."""
    if meaning_of(header):
        return None
    words = parse_header(header).words
    spellings = ("".join(words), "".join(word for word in words if word not in QUALIFIERS))
    near = (
        role
        for name, role in (EXACT | OTHER).items()
        if role == trait_of(role) and any(misspells(own, [name]) for own in spellings)
    )
    return next(near, None)


def has_remark(header: str, role: str) -> bool:
    """Return whether the only fault of a header is a bracket that names no unit or scale."""
    bracket = parse_header(header).unit
    units = UNITS.keys() - {"in"} - (TIME_UNITS.keys() if trait_of(role) in TIMES else set())
    is_unit = (
        (units | FOREIGN | {"annual", "yearly"}) & set(words_of(bracket))
        or RATE.search(bracket)
        or SCALED.search(bracket)
        or counts_daughters(bracket)
    )
    is_sound = unit_of(BRACKETS.sub("", header), role) is not None
    return unit_of(header, role) is None and is_sound and not is_unit


def unit_of(header: str, role: str) -> str | None:
    """Return the unit of time in a header, "" if it has none, or None if its unit is unsuitable."""
    trait, words = trait_of(role), words_of(header)
    if role == "species":
        return ""
    units = {TIME_UNITS[word] for word in words if word in TIME_UNITS and len(words) > 1}
    allowed = QUALIFIERS | {"per", "1", "\u00b9", "yr\u00b9", "y\u00b9", "year\u00b9", "litter"}
    allowed |= {"both", "combined", "sexes"}
    allowed |= COUNTS if trait == "litter" else set()
    allowed |= {"proportion"} if trait == "survival_to_maturity" else set()
    bracket = parse_header(header).unit
    if len(units) > 1 or FOREIGN & set(words) or not set(words_of(bracket)) <= allowed:
        return None
    if bracket == "%" or (bracket == "m" and trait != "m"):
        return None
    if trait in TIMES:
        return None if RATE.search(bracket) or "per" in words else "".join(units)
    if trait == "m":
        return "".join(units)
    is_yearly = trait == "litter" and (
        counts_daughters(bracket) or {"annual", "yearly"} & set(words)
    )
    return None if units or is_yearly else ""


def divisor(unit: str, role: str) -> float:
    """Return the divisor that converts a value to years, or converts M to a rate per year."""
    per_year = PER_YEAR[unit or "years"]
    return 1 / per_year if trait_of(role) == "m" else per_year
