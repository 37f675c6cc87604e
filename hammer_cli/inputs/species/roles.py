"""Which column holds each trait. Where that is in doubt, the user is asked."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from hammer_cli.errors import input_error, nearest_names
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
    assigned = dict(named)
    for role, positions in candidates.items():
        best = [i for i in positions if meanings[i].exact] or positions
        if len(best) > 1:
            both = listed(headings.texts[i] for i in best)
            same = len({headings.texts[i] for i in best}) == 1
            advice = (
                "Rename one of them."
                if same
                else f"Name the one to use, such as {headings.flag(role, best[0])}."
            )
            raise input_error(
                headings.file,
                "ambiguous-role",
                f"Any of the {headings.noun}s {both} could be {role}.",
                advice,
            )
        if names.trait_of(role) == "litter" and names.counts_daughters(headings.texts[best[0]]):
            _refuse_daughters(headings, role, best[0])
        assigned[role] = best[0]
    _require(headings, assigned, needed)
    return assigned


def _refuse_daughters(headings: Headings, role: str, position: int) -> None:
    text = headings.texts[position]
    usable = names.unit_of(text, role) is not None
    otherwise = f" If it already counts both sexes, add {headings.flag(role, position)}."
    raise input_error(
        headings.file,
        "female-pups-only",
        f"{quote(text)} seems to count only female pups, but hammer needs the pups of both sexes.",
        f"Give whole litters under the name {role}.{otherwise if usable else ''}",
    )


def _require(headings: Headings, positions: Mapping[str, int], needed: Collection[str]) -> None:
    traits = set(map(names.trait_of, positions))
    if missing := [name for name in needed if name not in traits]:
        flags = " ".join(f"--column {name}=HEADER" for name in missing)
        males = any(
            (meaning := names.meaning_of(text))
            and meaning.role in missing
            and names.sex_of(text) == "male"
            for text in headings.texts
        )
        raise input_error(
            headings.file,
            "missing-column",
            f"hammer found no {headings.noun} for "
            f"{' or '.join(missing)}{' of females' if males else ''}. The table has "
            f"{listed(headings.texts, 40)}.",
            f"Name what to use with `{flags}`.",
        )
    for role, position in positions.items():
        trait, text = names.trait_of(role), quote(headings.texts[position])
        lone = trait not in positions and not {f"{trait}_min", f"{trait}_max"} <= set(positions)
        if lone:
            raise input_error(
                headings.file,
                "half-a-range",
                f"hammer reads {text} as {role}, but the other end of the range is missing.",
                f"Name the other end with --column. To use this {headings.noun} as a single "
                f"value, add {headings.flag(trait, position)}.",
            )
        if names.unit_of(headings.texts[position], role) is None:
            raise input_error(
                headings.file,
                "wrong-unit",
                f"The unit of {text} cannot be used for {role}. Ages and intervals must be in "
                "years, months, weeks or days, and a litter is the number of pups in one birth.",
                f"Correct the header, or name another column with `--column {role}=HEADER`.",
            )


def tell_roles(headings: Headings, positions: Mapping[str, int], fate: str, origin: Origin) -> None:
    """Say how each heading was read, and what became of the others."""
    file, texts = headings.file, headings.texts
    read = []
    for role, i in sorted(positions.items(), key=lambda pair: pair[1]):
        unit, sex = names.unit_of(texts[i], role), names.sex_of(texts[i])
        remark = f" (converted from {unit} to years)" if unit not in ("", "years") else ""
        remark += " (the females' values)" if sex == "female" else ""
        if fold(texts[i]) != role:
            read.append(f"{quote(texts[i])} as {role}{remark}")
        if sex == "male" and names.trait_of(role) not in ("m", "species"):
            origin.log.warn(
                file,
                "male-values",
                f"{quote(texts[i])} seems to contain values for males, but rmax needs values for "
                "females.",
                "Use the values for females if you have them.",
            )
    if read:
        origin.log.note(file, "table-read", f"hammer reads {', '.join(read)}.")
    others = [i for i in range(len(texts)) if i not in positions.values()]
    absent = [role for role in names.NUMERIC if role not in positions]
    lowered = {text.lower() for text in texts}
    for i in others[:200]:
        # Under a group's heading, an M with no F beside it is more likely mortality than males.
        lone_m = texts[i].lower().endswith(" m") and f"{texts[i][:-1]}f".lower() not in lowered
        if meant := "m" if lone_m and "m" in absent else _resembled(texts[i], absent, positions):
            origin.log.warn(
                file,
                "column-resembles-trait",
                f"{texts[i]!r} is {fate}, but its name resembles {meant}.",
                f"If it contains {meant}, add {headings.flag(meant, i)}.",
            )
            others.remove(i)
    if others:
        subject = f"{headings.noun}s" if len(others) > 1 else headings.noun
        shown = listed((texts[i] for i in others), 40)
        verb = "are" if len(others) > 1 else "is"
        origin.log.note(file, "columns-left-out", f"The {subject} {shown} {verb} {fate}.")


def _resembled(text: str, absent: Sequence[str], used: Collection[str]) -> str | None:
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
    near = [role for role in absent if names.trait_of(role) not in {*used, "m"}]
    return starts[-1] if starts else next(iter(nearest_names(text, near)), None)
