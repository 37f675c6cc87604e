"""Which column holds each trait. Where that is in doubt, the user is asked."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from hammer_cli.errors import InputError, suggest
from hammer_cli.inputs.species import names
from hammer_cli.inputs.tables.selection import Selection, listed
from hammer_cli.inputs.text import fold, quote
from hammer_cli.origin import Origin

EXPECTED = "the columns species, age_maturity, max_age, litter and interval"


class Headings(NamedTuple):
    """A table's headers, or the traits of a long table."""

    file: str
    texts: Sequence[str]
    selection: Selection
    noun: str = "column"

    def flag(self, role: str, position: int) -> str:
        return self.selection.advice("column", role, self.texts[position])


def assign_roles(
    headings: Headings, named: Mapping[str, int], needed: Collection[str], plain: bool
) -> dict[str, int]:
    """The position of each role. In a `plain` table that lacks nothing, only exact names count."""
    meanings = {
        i: meaning
        for i, text in enumerate(headings.texts)
        if i not in named.values() and (meaning := names.meaning_of(text))
    }
    exact = {names.trait_of(meaning.role) for meaning in meanings.values() if meaning.exact}
    complete = plain and set(needed) <= exact | set(map(names.trait_of, named))
    candidates: dict[str, list[int]] = {}
    for i, meaning in meanings.items():
        trait, text = names.trait_of(meaning.role), headings.texts[i]
        ranged = {f"{trait}_min", f"{trait}_max"} <= set(named)
        if meaning.role in named or trait in named or ranged:
            continue
        if meaning.exact or not (
            complete
            or trait in names.OPTIONAL  # a guess would replace an estimate unasked
            or (trait in exact and not meaning.own_stem)
            or names.sex_of(text) in ("male", "both")
        ):
            candidates.setdefault(meaning.role, []).append(i)
    found = dict(named)
    for role, positions in candidates.items():
        best = [i for i in positions if meanings[i].exact] or positions
        if len(best) > 1:
            both = listed(headings.texts[i] for i in best)
            same = len({headings.texts[i] for i in best}) == 1
            advice = "rename one" if same else f"say which, as in {headings.flag(role, best[0])}"
            raise InputError(
                f"{headings.file}: has {'two' if len(best) == 2 else len(best)} "
                f"{headings.noun}s named {role} or read as it ({both}); {advice}"
            )
        if names.trait_of(role) == "litter" and names.counts_daughters(headings.texts[best[0]]):
            _refuse_daughters(headings, role, best[0])
        found[role] = best[0]
    _require(headings, found, needed)
    return found


def _refuse_daughters(headings: Headings, role: str, position: int) -> None:
    text = headings.texts[position]
    usable = names.unit_of(text, role) is not None
    otherwise = f". If it counts both already, give {headings.flag(role, position)}"
    raise InputError(
        f"{headings.file}: {quote(text)} seems to count female pups only, but a litter is the pups "
        f"of both sexes; give whole litters under the name {role}{otherwise if usable else ''}"
    )


def _require(headings: Headings, found: Mapping[str, int], needed: Collection[str]) -> None:
    traits = set(map(names.trait_of, found))
    if missing := [name for name in needed if name not in traits]:
        flags = " ".join(f"--column {name}=HEADER" for name in missing)
        males = any(
            (meaning := names.meaning_of(text))
            and meaning.role in missing
            and names.sex_of(text) == "male"
            for text in headings.texts
        )
        raise InputError(
            f"{headings.file}: has no {headings.noun} {' or '.join(missing)}"
            f"{' for females' if males else ''}; it has {listed(headings.texts, 40)}. "
            f"Say which to use with {flags}"
        )
    for role, position in found.items():
        trait, text = names.trait_of(role), quote(headings.texts[position])
        lone = trait not in found and not {f"{trait}_min", f"{trait}_max"} <= set(found)
        if lone:
            raise InputError(
                f"{headings.file}: {text} is read as {role}, but a range needs both of its "
                f"ends; name the other with --column, or use this one as the value with "
                f"{headings.flag(trait, position)}"
            )
        if names.unit_of(headings.texts[position], role) is None:
            raise InputError(
                f"{headings.file}: {text} has a unit that cannot be used for {role}. Ages and "
                "intervals are in years, months, weeks or days, and a litter is the pups of one "
                f"birth; correct the header, or name another with --column {role}=HEADER"
            )


def tell_roles(headings: Headings, found: Mapping[str, int], fate: str, origin: Origin) -> None:
    """Say how each heading was read, and what became of the others."""
    file, texts = headings.file, headings.texts
    read = []
    for role, i in sorted(found.items(), key=lambda pair: pair[1]):
        unit, sex = names.unit_of(texts[i], role), names.sex_of(texts[i])
        remark = f" (converted from {unit} to years)" if unit not in ("", "years") else ""
        remark += " (the females' values)" if sex == "female" else ""
        if fold(texts[i]) != role:
            read.append(f"{quote(texts[i])} as {role}{remark}")
        if sex == "male" and names.trait_of(role) not in ("m", "species"):
            origin.warnings.append(
                f"{file}: {quote(texts[i])} seems to hold males' values, but rmax needs females'"
            )
    if read:
        origin.notes.append(f"{file}: read {', '.join(read)}")
    others = [i for i in range(len(texts)) if i not in found.values()]
    absent = [role for role in names.NUMERIC if role not in found]
    doubts, lowered = [], {text.lower() for text in texts}
    for i in others[:200]:
        # Under a group's heading, an M with no F beside it is more likely mortality than males.
        lone_m = texts[i].lower().endswith(" m") and f"{texts[i][:-1]}f".lower() not in lowered
        if meant := "m" if lone_m and "m" in absent else _resembled(texts[i], absent, found):
            doubts.append(f"{texts[i]!r}: did you mean {meant!r}? Give {headings.flag(meant, i)}")
            others.remove(i)
    if doubts:
        origin.warnings.append(f"{file}: {fate}: {'; '.join(doubts)}")
    if others:
        subject = f"{headings.noun}s" if len(others) > 1 else headings.noun
        shown = listed((texts[i] for i in others), 40)
        verb = "are" if len(others) > 1 else "is"
        origin.notes.append(f"{file}: the {subject} {shown} {verb} {fate}")


def _resembled(text: str, absent: Sequence[str], found: Collection[str]) -> str | None:
    """The role that an unused heading may have been meant for."""
    meaning, sex = names.meaning_of(text), names.sex_of(text)
    if meaning:
        if sex == "female" or names.trait_of(meaning.role) in names.OPTIONAL:
            return meaning.role
        return meaning.role if names.trait_of(meaning.role) in absent and not sex else None
    starts = [role for role in absent if fold(text).startswith(f"{role}_")]
    if "mortality" in names.words_in(text) and "m" in absent:
        return "m"
    # Lm and Wm are a letter away from m, but are sizes at maturity.
    near = [role for role in absent if names.trait_of(role) not in {*found, "m"}]
    hint = suggest(text, near)
    return starts[-1] if starts else hint.split("'")[1] if hint.startswith("did") else None
