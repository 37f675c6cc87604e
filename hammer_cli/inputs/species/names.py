"""What a header says: its trait, which end of a range, whose sex, and in what unit."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from hammer_cli.age.species import TRAITS
from hammer_cli.inputs.tables.headers import parse_header, words_of
from hammer_cli.inputs.text import by_word, fold

ENDS = ("", "_min", "_max")
NUMERIC = [f"{name}{end}" for name in TRAITS for end in ENDS]
TIMES = ("age_maturity", "max_age", "interval")
OPTIONAL = ("m", "survival_to_maturity", "alpha_hat")
EXACT = {name.replace("_", ""): name for name in ("species", *NUMERIC)}
EXACT |= {"ageatmaturity": "age_maturity", "maximumage": "max_age", "littersize": "litter"}
EXACT |= {"breedinginterval": "interval", "naturalmortality": "m"}
EXACT_UNIT = re.compile(r"[(\[](pups|(per |1?/)?(years?|yrs?|y)(\^?-1|\u207b\u00b9)?)[)\]]$")


def _by_name(**names: str) -> dict[str, str]:
    return by_word(names)


# Names that can mean one thing only. Fecundity may be a year's pups, maturity a length, and
# breeding frequency the inverse of the interval, so those need --column.
OTHER = _by_name(
    species="scientificname speciesname sciname latinname binomial taxon taxonname",
    age_maturity="tmat amat agemat tm a50 t50 amat50 tmat50 agemat50 age50 matage maturityage "
    "ageofmaturity ageat50maturity ageatsexualmaturity ageatmaturation ageatfirstmaturity",
    max_age="tmax amax agemax longevity lifespan longevitywild maxobservedage "
    "maximumobservedage amaxobserved maximumreportedage",
    litter="pups pupsperlitter numberofpups npups litterpups broodsize",
    interval="periodicity cycle reproductivecycle breedingcycle reproductiveperiodicity "
    "breedingperiodicity reproductiveinterval birthinterval interbirthinterval cyclelength",
)
LONG = _by_name(
    trait="trait traitname parameter variable measurementtype",
    value="value traitvalue estimate measurementvalue",
    unit="unit units traitunit traitunits standard standardname measurementunit",
    sex="sex sexname gender",
    statistic="statistic stat valuetype valuetypename",
)
LONG_ROLES = tuple(dict.fromkeys(LONG.values()))
ROLES = ("species", *NUMERIC, *LONG_ROLES)

PER_YEAR = {"years": 1.0, "months": 12.0, "weeks": 365.25 / 7, "days": 365.25}
UNITS = _by_name(
    years="year years yr yrs y",
    months="month months mo mos mon mth mths mnth mnths monthly",
    weeks="week weeks wk wks weekly",
    days="day days d daily",
)
SEXES = _by_name(female="female females fem f", male="male males m")
STATISTICS = _by_name(
    value="mean median average avg", _min="min minimum lower low", _max="max maximum upper high"
)
COUNTS = {"pups", "pup", "n", "no", "number", "count", "individuals", "offspring", "embryos"}
QUALIFIERS = {*UNITS, *SEXES, *STATISTICS, "in", "range"}
DAUGHTERS = re.compile(r"\bfemale (?:pups?|offspring|embryos)\b")
RATE = re.compile(r"\bper\b|/|-1\b|\u207b|\u22121")
# Words that show that a column is in no unit of ours, even outside brackets.
FOREIGN = {"cm", "mm", "kg", "hours", "decades", "quarters", "seasons", "log", "ln", "log10"}


class Meaning(NamedTuple):
    role: str
    exact: bool
    """Whether the header is the role's own name, as opposed to another name for it."""
    own_stem: bool = True
    """Whether it is built on the role's own name, as `litter_mean` is."""


def words_in(text: str) -> tuple[str, ...]:
    return words_of(text.replace("\u2640", " female ").replace("\u2642", " male "))


def trait_of(role: str) -> str:
    return role.removesuffix("_min").removesuffix("_max")


def sex_of(header: str) -> str:
    """One of female, male and both, or nothing."""
    sexes = {SEXES[word] for word in words_in(header) if word in SEXES}
    return "both" if len(sexes) > 1 else "".join(sexes)


def counts_daughters(text: str) -> bool:
    """Whether a litter is given as its female pups, which are half of it."""
    return bool(DAUGHTERS.search(" ".join(words_in(text))))


@lru_cache(maxsize=4096)
def meaning_of(header: str) -> Meaning | None:
    """The role that a header names, whatever its sex or unit."""
    words = words_in(header)
    plain = fold(EXACT_UNIT.sub("", header.strip().lower())).replace("_", "")
    if plain in EXACT:
        return Meaning(EXACT[plain], True)
    if len(words) > 12:
        return None
    unit = words_in(parse_header(header).unit)
    # The longest name first, so that the "max" of "max age" is not taken for the end of a range.
    for size in range(len(words), 0, -1):
        for start in range(len(words) - size + 1):
            name = "".join(words[start : start + size])
            role = EXACT.get(name) or OTHER.get(name)
            rest = [*words[:start], *words[start + size :]]
            if role and all(word in QUALIFIERS or word in unit for word in rest):
                ends = {STATISTICS[word] for word in rest if word in STATISTICS}
                if len(ends) > 1 or (ends and role not in TRAITS) or (rest and role == "species"):
                    return None
                return Meaning(role + "".join(ends - {"value"}), False, name in EXACT)
    return None


def unit_of(header: str, role: str) -> str | None:
    """The unit of time in a header: "" for none, and None for a unit that does not suit."""
    trait, words = trait_of(role), words_in(header)
    if role == "species":
        return ""
    units = {UNITS[word] for word in words if word in UNITS and len(words) > 1}
    allowed = QUALIFIERS | {"per", "1", "\u00b9", "yr\u00b9", "y\u00b9", "year\u00b9", "litter"}
    allowed |= {"observed", "both", "combined", "sexes"}
    allowed |= COUNTS if trait == "litter" else set()
    allowed |= {"proportion"} if trait == "survival_to_maturity" else set()
    bracket = parse_header(header).unit
    if len(units) > 1 or FOREIGN & set(words) or not set(words_in(bracket)) <= allowed:
        return None
    if bracket in ("%", "m") and (bracket == "%" or trait != "m"):
        return None
    if trait == "litter" and counts_daughters(bracket):
        return None
    if trait in TIMES:
        rate = RATE.search(bracket) or "per" in words
        return None if rate else "".join(units)
    if trait == "m":
        return "".join(units)
    return None if units or (trait == "litter" and {"annual", "yearly"} & set(words)) else ""


def divisor(unit: str, role: str) -> float:
    """What a value in that unit is divided by, to be in years, or per year for M."""
    per_year = PER_YEAR[unit or "years"]
    return 1 / per_year if trait_of(role) == "m" else per_year
