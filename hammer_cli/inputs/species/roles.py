"""This module finds the column of each trait and its unit, and asks where either is in doubt."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from difflib import SequenceMatcher
from itertools import product
from typing import NamedTuple

from hammer_cli.inputs.species import names
from hammer_cli.inputs.tables.reading import Offer, Question, Reading
from hammer_cli.inputs.tables.selection import listed
from hammer_cli.inputs.tables.vocabulary import BOTH, FEMALE, MALE, PER_YEAR, words_of
from hammer_cli.inputs.text import fold, quote


class Headings(NamedTuple):
    """The headings are the headers of a wide table, or the traits of a long table."""

    reading: Reading
    texts: Sequence[str]
    is_long: bool = False

    def offer(self, role: str, i: int) -> Offer:
        if self.is_long:
            return Offer([("--column", f"{role}={self.texts[i]}")], "a trait of this table")
        return self.reading.offer_column(role, i)

    def ask(self, code: str, message: str, role: str, positions: Sequence[int]) -> Question:
        offers = [self.offer(role, i) for i in positions]
        return self.reading.ask(code, message, offers, f"Use `--column {role}=HEADER`.")

    def may_be_months(self, i: int) -> bool:
        """Return whether a last word `m` could be a unit, because no heading names females."""
        has_females = FEMALE in map(names.sex_of, self.texts)
        return words_of(self.texts[i])[1:][-1:] == ("m",) and not has_females


def needed_roles(given: Collection[str], needs_max_age: bool) -> list[str]:
    """Return the traits without which no row could have an rmax."""
    traits = set(map(names.trait_of, given))
    age = ["max_age"] if needs_max_age and "m" not in traits else []
    return ["age_maturity", *age, *([] if "alpha_hat" in traits else ["litter", "interval"])]


def exact_roles(texts: Sequence[str]) -> dict[str, int]:
    meanings = enumerate(map(names.meaning_of, texts))
    return {meaning.role: i for i, meaning in meanings if meaning and meaning.exact}


def assign_roles(
    headings: Headings, named: Mapping[str, int], needed: Collection[str], plain: bool
) -> dict[str, int]:
    """Return the position of each role.

    If a `plain` table lacks nothing, only exact names count.
    """
    free = (pair for pair in enumerate(headings.texts) if pair[0] not in named.values())
    meanings = {i: meaning for i, text in free if (meaning := names.meaning_of(text))}
    exact = {names.trait_of(meaning.role) for meaning in meanings.values() if meaning.exact}
    complete = plain and set(needed) <= exact | set(map(names.trait_of, named))
    has_minimum = "max_age_min" in (*named, *(meaning.role for meaning in meanings.values()))
    candidates: dict[str, list[int]] = {}
    for i, (role, is_exact, own_stem) in meanings.items():
        trait = names.trait_of(role)
        if role in named or trait in named or {f"{trait}_min", f"{trait}_max"} <= set(named):
            continue
        is_male = names.sex_of(headings.texts[i]) in (MALE, BOTH)
        is_male &= not (trait in names.TIMES and headings.may_be_months(i))
        # A guess at an optional trait would replace an estimate without being asked for.
        is_spare = complete or trait in names.OPTIONAL or (trait in exact and not own_stem)
        if is_exact or not (is_spare or is_male):
            is_maximum = role == "max_age_max" and not (is_exact or has_minimum)
            rivals = candidates.setdefault(trait if is_maximum else role, [])
            rivals.insert(0 if is_maximum else len(rivals), i)
    assigned = dict(named)
    for role, positions in candidates.items():
        best = [i for i in positions if meanings[i].exact] or positions
        if len(best) > 1:
            message = f"Any of {listed(headings.texts[i] for i in best)} could be {role}."
            raise headings.ask("ambiguous-role", message, role, best)
        if names.trait_of(role) == "litter" and names.counts_daughters(headings.texts[best[0]]):
            message = (
                f"{quote(headings.texts[best[0]])} seems to count only female pups, but hammer "
                "needs the pups of both sexes. Name the column only if it counts both sexes."
            )
            raise headings.ask("female-pups-only", message, role, best)
        assigned[role] = best[0]
    if missing := [name for name in needed if name not in map(names.trait_of, assigned)]:
        message = f"hammer found nothing for {' or '.join(missing)} among {listed(headings.texts)}."
        flags = " ".join(f"--column {name}=HEADER" for name in missing)
        offers = _offers_for(missing, headings, assigned.values())
        raise headings.reading.ask("missing-column", message, offers, f"Use `{flags}`.")
    for role, i in assigned.items():
        trait = names.trait_of(role)
        if trait not in assigned and not {f"{trait}_min", f"{trait}_max"} <= set(assigned):
            message = (
                f"{quote(headings.texts[i])} is one end of a range, but the other end is missing."
            )
            raise headings.ask("half-a-range", message, trait, [i])
    return assigned


def _offers_for(
    missing: Sequence[str], headings: Headings, taken: Collection[int]
) -> Iterator[Offer]:
    """Yield an offer for each way to fill all missing roles, with the likeliest headings first."""

    def choices(role: str) -> list[int]:
        free = [
            i
            for i, text in enumerate(headings.texts)
            if i not in taken
            and names.sex_of(text) != MALE
            and names.unit_of(text, role) is not None
            and (headings.is_long or headings.reading.counts(i))
        ]
        hinted = [i for i in free if re.search(names.HINTS[role], headings.texts[i], re.IGNORECASE)]
        return sorted(hinted or free, key=lambda i: names.sex_of(headings.texts[i]) != FEMALE)[:6]

    ways = product(*(enumerate(choices(role)) for role in missing))
    for way in sorted(ways, key=lambda way: sum(rank for rank, _ in way)):
        offers = [headings.offer(role, i) for role, (_, i) in zip(missing, way, strict=True)]
        if len({i for _, i in way}) == len(way):
            yield Offer([o.flags[0] for o in offers], "; ".join(o.description for o in offers))


def unit_of(headings: Headings, role: str, i: int) -> str:
    """Return the unit of time that the user or the heading gives, or "" if there is none."""
    trait, text = names.trait_of(role), headings.texts[i]
    if stated := headings.reading.selection.units.get(trait):
        return stated
    unit = names.unit_of(text, role)
    if trait in names.TIMES and not unit and headings.may_be_months(i):
        message = f"The m in {quote(text)} could mean months, metres or males."
        raise ask_for_unit(headings.reading, trait, message, {"months": "", "years": ""})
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


def warn_of_doubts(headings: Headings, positions: Mapping[str, int]) -> None:
    """Warn of the values of males, and of an unused heading that may be a trait."""
    reading, absent = headings.reading, [role for role in names.NUMERIC if role not in positions]
    roles, lowered = {i: role for role, i in positions.items()}, set(map(str.lower, headings.texts))
    for i, text in enumerate(headings.texts[:200]):
        # Under a group's heading, an M with no F beside it is more likely mortality than males.
        lone_m = text.lower().endswith(" m") and f"{text[:-1]}f".lower() not in lowered
        if i in roles:
            is_male = names.sex_of(text) == MALE and not headings.may_be_months(i)
            if is_male and names.trait_of(roles[i]) not in ("m", "species"):
                message = (
                    f"{quote(text)} seems to describe males, but rmax needs values for females."
                )
                advice = "Use the values for females if you have them."
                reading.log.warn(reading.grid.file, "male-values", message, advice)
        elif meant := "m" if lone_m and "m" in absent else _resembled(text, absent):
            message = f"hammer does not use {quote(text)}, but its name resembles {meant}."
            advice = f"If it contains {meant}, add `{headings.offer(meant, i).typed()}`."
            reading.log.warn(reading.grid.file, "column-resembles-trait", message, advice)


def _resembled(text: str, absent: Sequence[str]) -> str | None:
    meaning, sex = names.meaning_of(text), names.sex_of(text)
    if meaning:
        if sex == FEMALE or names.trait_of(meaning.role) in names.OPTIONAL:
            return meaning.role
        return meaning.role if names.trait_of(meaning.role) in absent and not sex else None
    if "mortality" in words_of(text) and "m" in absent:
        return "m"
    name = fold(text)
    near = (
        r
        for r in absent[::-1]
        if name.startswith(f"{r}_") or SequenceMatcher(None, name, r).ratio() > 0.85
    )
    return next(near, None)
