"""The column of each trait, and the questions where a column is in doubt."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from difflib import SequenceMatcher
from itertools import product
from typing import NamedTuple

from hammer_cli.inputs.species import names
from hammer_cli.inputs.tables.reading import Offer, Question, Reading
from hammer_cli.inputs.tables.selection import listed
from hammer_cli.inputs.tables.vocabulary import BOTH, FEMALE, MALE, words_of
from hammer_cli.inputs.text import fold, quote


class Headings(NamedTuple):
    """The headers of a wide table, or the traits of a long table."""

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

    def is_declined(self, role: str) -> bool:
        """Return whether the user has said that no column gives a trait."""
        return self.reading.selection.columns.get(names.trait_of(role)) == ""

    def may_be_months(self, i: int) -> bool:
        """Return whether a last word `m` could be a unit, because no heading names females."""
        has_females = FEMALE in map(names.sex_of, self.texts)
        return words_of(self.texts[i])[1:][-1:] == ("m",) and not has_females


def needed_roles(given: Collection[str], needs_max_age: bool) -> list[str]:
    """Return the traits without which no row could have an rmax."""
    traits = set(map(names.trait_of, given))
    age = ["max_age"] if needs_max_age and "m" not in traits else []
    return ["age_maturity", *age, *([] if "alpha_hat" in traits else ["litter", "interval"])]


def exact_roles(headings: Headings) -> dict[str, int]:
    return {
        meaning.role: i
        for i, meaning in enumerate(map(names.meaning_of, headings.texts))
        if meaning and meaning.exact and not headings.is_declined(meaning.role)
    }


def assign_roles(
    headings: Headings, named: Mapping[str, int], needed: Collection[str], plain: bool
) -> dict[str, int]:
    """Return the position of each role.

    If a `plain` table lacks nothing, only exact names count.
    """
    assigned = dict(named)
    for role, positions in _candidates(headings, named, needed, plain).items():
        assigned[role] = _only_candidate(headings, role, positions)
    _ask_about_misspellings(headings, assigned, needed)
    _require_needed(headings, assigned, needed)
    _require_whole_ranges(headings, assigned)
    return assigned


def _candidates(
    headings: Headings, named: Mapping[str, int], needed: Collection[str], plain: bool
) -> dict[str, list[int]]:
    """Return the headings that could have each role that the user has not settled."""
    free = (pair for pair in enumerate(headings.texts) if pair[0] not in named.values())
    meanings = {i: meaning for i, text in free if (meaning := names.meaning_of(text))}
    exact = {names.trait_of(meaning.role) for meaning in meanings.values() if meaning.exact}
    exact_suffice = plain and set(needed) <= exact | set(map(names.trait_of, named))
    has_minimum = "max_age_min" in (*named, *(meaning.role for meaning in meanings.values()))
    candidates: dict[str, list[int]] = {}
    for i, meaning in meanings.items():
        if _is_settled(meaning.role, named) or headings.is_declined(meaning.role):
            continue
        if not meaning.exact and (exact_suffice or not _may_stand_in(headings, i, meaning, exact)):
            continue
        # With no minimum beside it, "Maximum longevity" is the trait and not the end of a range.
        if meaning.role == "max_age_max" and not (meaning.exact or has_minimum):
            candidates.setdefault("max_age", []).insert(0, i)
        else:
            candidates.setdefault(meaning.role, []).append(i)
    return {
        role: [i for i in positions if meanings[i].exact] or positions
        for role, positions in candidates.items()
    }


def _is_settled(role: str, roles: Collection[str]) -> bool:
    """Return whether some roles include this role, its trait, or both ends of its range."""
    trait = names.trait_of(role)
    return role in roles or trait in roles or {f"{trait}_min", f"{trait}_max"} <= set(roles)


def _may_stand_in(
    headings: Headings, i: int, meaning: names.TraitName, exact_traits: Collection[str]
) -> bool:
    """Return whether a heading that is not an exact name may be used without being named."""
    trait = names.trait_of(meaning.role)
    if trait in names.OPTIONAL:  # A guess would replace an estimate without being asked for.
        return False
    if trait in exact_traits and not meaning.own_stem:
        return False
    is_male = names.sex_of(headings.texts[i]) in (MALE, BOTH)
    return not is_male or (trait in names.TIMES and headings.may_be_months(i))


def _only_candidate(headings: Headings, role: str, positions: Sequence[int]) -> int:
    texts = [headings.texts[i] for i in positions]
    if len(texts) > 1:
        message = f"Any of {listed(texts)} could be {role}."
        raise headings.ask("ambiguous-role", message, role, positions)
    if names.trait_of(role) == "litter" and names.counts_daughters(texts[0]):
        message = (
            f"{quote(texts[0])} seems to count only female pups, but hammer "
            "needs the pups of both sexes. Name the column only if it counts both sexes."
        )
        raise headings.ask("female-pups-only", message, role, positions)
    return positions[0]


def _ask_about_misspellings(
    headings: Headings, assigned: Mapping[str, int], needed: Collection[str]
) -> None:
    """Ask about an unused heading that is one letter away from a trait that has no column."""
    found = set(map(names.trait_of, assigned))
    for i, text in enumerate(headings.texts[:200]):
        if i in assigned.values() or names.sex_of(text) == MALE:
            continue
        role = names.misspelt_trait(text)
        if role not in names.NUMERIC or role in found or headings.is_declined(role):
            continue
        offers = [headings.offer(role, i)]
        if role not in needed:
            offers.append(Offer([("--column", f"{role}=")], f"the table does not give {role}"))
        message = f"{quote(text)} is one letter away from a name for {role}."
        raise headings.reading.ask("misspelt-header", message, offers, "Correct the name.")


def _require_needed(
    headings: Headings, assigned: Mapping[str, int], needed: Collection[str]
) -> None:
    if missing := [name for name in needed if name not in map(names.trait_of, assigned)]:
        message = f"hammer found nothing for {' or '.join(missing)} among {listed(headings.texts)}."
        flags = " ".join(f"--column {name}=HEADER" for name in missing)
        offers = _offers_for(missing, headings, assigned.values())
        raise headings.reading.ask("missing-column", message, offers, f"Use `{flags}`.")


def _require_whole_ranges(headings: Headings, assigned: Mapping[str, int]) -> None:
    for role, i in assigned.items():
        if not _is_settled(trait := names.trait_of(role), assigned):
            message = (
                f"{quote(headings.texts[i])} is one end of a range, but the other end is missing."
            )
            raise headings.ask("half-a-range", message, trait, [i])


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
            and (names.unit_of(text, role) is not None or names.has_remark(text, role))
            and (headings.is_long or headings.reading.counts(i))
        ]
        hinted = [
            i
            for i in free
            if re.search(names.HINTS[role], headings.texts[i], re.IGNORECASE)
            or names.misspelt_trait(headings.texts[i]) == role
        ]
        return sorted(hinted or free, key=lambda i: names.sex_of(headings.texts[i]) != FEMALE)[:6]

    ways = product(*(enumerate(choices(role)) for role in missing))
    for way in sorted(ways, key=lambda way: sum(rank for rank, _ in way)):
        offers = [headings.offer(role, i) for role, (_, i) in zip(missing, way, strict=True)]
        if len({i for _, i in way}) == len(way):
            yield Offer([o.flags[0] for o in offers], "; ".join(o.description for o in offers))


def warn_of_doubts(headings: Headings, positions: Mapping[str, int]) -> None:
    """Warn of the values of males, and of an unused heading that may be a trait."""
    reading = headings.reading
    absent = [role for role in names.NUMERIC if role not in positions]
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
            if headings.is_declined(meant):
                continue
            message = f"hammer does not use {quote(text)}, but its name resembles {meant}."
            advice = f"If it contains {meant}, add `{headings.offer(meant, i).typed()}`."
            reading.log.warn(reading.grid.file, "column-resembles-trait", message, to_type=advice)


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
