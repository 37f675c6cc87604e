"""The roles, and the words for missing values, units and sexes, that all table readers share."""

from __future__ import annotations

import re
from collections.abc import Iterable
from enum import StrEnum
from typing import NamedTuple

from hammer_cli.inputs.numbers import NUMBER, tidy
from hammer_cli.inputs.text import by_word


class Role(StrEnum):
    """What a column contains. A table of species also has a role for each trait."""

    YEAR = "year"
    VALUE = "value"
    SERIES = "series"
    CV = "cv"
    SE = "se"
    SPECIES = "species"
    SEX = "sex"
    AGE = "age"
    LENGTH = "length"
    MATURE = "mature"
    WEIGHT = "weight"
    LITTER = "litter"
    ANIMAL = "animal"
    COUNT = "count"
    # hammer recognises the roles below only in order to leave their columns out.
    LIMIT = "limit"
    CATCH = "catch"
    EFFORT = "effort"
    FITTED = "fitted value"
    LOGARITHM = "logarithm"
    OTHER_MEASURE = "other measure"
    DESCRIPTION = "description"


MISSING = {"", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "null", "none", "-", "--", ".", "?"}
MISSING |= {"unknown", "unk", "nd", "n.d.", "no data", "not available"}
PER_YEAR = {"years": 1.0, "months": 12.0, "weeks": 365.25 / 7, "days": 365.25}
CENTIMETRES = {"mm": 0.1, "cm": 1.0, "m": 100.0, "in": 2.54}
KILOGRAMS = {"g": 0.001, "kg": 1.0, "lb": 0.45359237}
UNITS = by_word(
    {
        "years": "year years yr yrs y",
        "months": "month months mo mos mon mth mths mnth mnths monthly",
        "weeks": "week weeks wk wks weekly",
        "days": "day days d daily",
        "mm": "mm millimetres millimeters",
        "cm": "cm centimetres centimeters",
        "m": "m metres meters",
        "in": "in inch inches",
        "g": "g gr gram grams",
        "kg": "kg kgs kilograms",
        "lb": "lb lbs pound pounds",
        "t": "t mt tonnes tons",
        "other": "ft feet fm oz mg hours",
        "percent": "percent pct perc",
        "proportion": "proportion",
    }
)
FEMALE, MALE, BOTH = "female", "male", "both"
SEXES = by_word({FEMALE: "female females fem f \u2640", MALE: "male males m \u2642"})
UNSEXED = {
    "u",
    "unsexed",
    "juvenile",
    "j",
    "immature",
    "undetermined",
    "indeterminate",
    "unspecified",
}
LABELS = {"name", "names", "id", "code", "no", "number", "label", "key", "abbrev"}
"""Words that may follow a name without changing its meaning, as in `species_code`."""
TAXA = {"species", "sp", "spp", "spec", "taxon", "binomial", "scientific", "science", "sci"}
TAXA |= {"latin", "common", "genus", "aphia"}
SHORTEST_MISSPELT = 6
"""The shortest name to check. In a shorter name, one other letter often makes another word."""
BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]\s*$")
# A word of capitals ends where a capitalised word starts: CPUEIndex is CPUE and Index.
CHANGE_OF_CASE = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})")


class Header(NamedTuple):
    """A header as its words and its unit, so that `Litter size` matches `litter_size (pups)`."""

    words: tuple[str, ...]
    unit: str
    """The text in brackets at the end of the header."""

    @property
    def name(self) -> str:
        return "".join(self.words)

    @property
    def stem(self) -> str:
        """Return the name without a last word such as `code`."""
        has_label = len(self.words) > 1 and self.words[-1] in LABELS
        return "".join(self.words[:-1] if has_label else self.words)


def words_of(text: str) -> tuple[str, ...]:
    """Split a text into lower-case words, at punctuation and at changes of case."""
    return tuple(re.findall(r"[^\W_]+|[\u2640\u2642]", CHANGE_OF_CASE.sub(" ", text).lower()))


def parse_header(text: str) -> Header:
    match = BRACKETS.search(text)
    if match and (words := words_of(text[: match.start()])):
        return Header(words, match[1].strip().lower())
    return Header(words_of(text), "")


def is_missing(cell: str) -> bool:
    return tidy(cell).lower() in MISSING


def cell_key(cell: str) -> str | float:
    """Return a key under which `2` equals `2.0`, and `Fictus_shark` equals `fictus shark`."""
    text = cell.strip()
    if NUMBER.fullmatch(text):
        return float(text)
    return " ".join(text.lower().replace("_", " ").split())


def misspells(name: str, known: Iterable[str]) -> bool:
    """Return whether a name is a known name with one letter added, lost, changed or swapped."""
    is_long = sum(map(str.isalpha, name)) >= SHORTEST_MISSPELT
    return is_long and any(_is_one_letter_away(name, other) for other in known)


def _is_one_letter_away(a: str, b: str) -> bool:
    if a == b or abs(len(a) - len(b)) > 1:
        return False
    while a and b and a[0] == b[0]:
        a, b = a[1:], b[1:]
    is_swapped = a[:2] == b[:2][::-1] and a[2:] == b[2:]
    return is_swapped or a[1:] in (b, b[1:]) or a == b[1:]


def names_species(header: str) -> bool:
    words = {word.removesuffix("name") for word in parse_header(header).words} - LABELS - {""}
    return bool(words) and words <= TAXA


def names_identifier(header: str) -> bool:
    return parse_header(header).words[-1:] in (("id",), ("code",))
