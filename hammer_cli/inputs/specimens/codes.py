"""The codes for sex and maturity in a table of animals."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.errors import input_error
from hammer_cli.inputs.tables.books.marks import has_marks
from hammer_cli.inputs.tables.reading import Offer, Reading
from hammer_cli.inputs.tables.vocabulary import (
    BOTH,
    FEMALE,
    MALE,
    SEXES,
    UNSEXED,
    Role,
    cell_key,
    is_missing,
)
from hammer_cli.inputs.text import first_few, quote
from hammer_cli.notices import counted

MATURE_STAGES = {"mature", "adult", "adults", "pregnant", "gravid"}
IMMATURE_STAGES = {"immature", "juvenile", "juveniles", "subadult", "sub-adult", "neonate", "yoy"}
MATURE: tuple[str | float, ...] = (1.0, "y", "yes", "true", *MATURE_STAGES)
IMMATURE = (0.0, "n", "no", "false", *IMMATURE_STAGES)


def rows_of_sex(reading: Reading, position: int | None, sex: str) -> tuple[Array, Array]:
    """Return which rows have the wanted sex, and which rows have no known sex."""
    grid, log = reading.grid, reading.log
    every = np.ones(len(grid.lines), dtype=bool)
    if sex != FEMALE:
        animals = "males" if sex == MALE else "both sexes together"
        message = f"This fit describes {animals}, but a stock file should describe females."
        log.warn(
            grid.file, "not-females", message, "Fit the females alone before you estimate rmax."
        )
    elif position is None:
        message = f"hammer found no column for sex, so it assumes that every animal is {sex}."
        advice = "If the table gives the sex, name that column with `--column sex=HEADER`."
        log.warn(grid.file, "sex-assumed", message, to_type=advice)
    if sex == BOTH or position is None:
        return every, ~every
    counts = {
        c: n
        for c, n in reading.counts(position).items()
        if not _is_unknown(c) and cell_key(c) not in UNSEXED
    }
    if any(cell_key(code) not in SEXES for code in counts):
        if len(counts) == 1 and reading.is_selected(position):
            message = f"hammer assumes that the code {_listed(counts)} means {sex}."
            log.warn(grid.file, "sex-assumed", message, "Check the meaning of this code.")
            return every, ~every
        message = f"hammer cannot tell which of these codes means {sex}: {_listed(counts)}."
        offers = () if reading.is_selected(position) else reading.offer_rows(position)
        raise reading.ask("unknown-sex-codes", message, offers, "Choose one code with --where.")
    sexes = {cell: SEXES.get(str(cell_key(cell))) for cell in set(grid.columns[position])}
    if sex not in sexes.values():
        message = f"No animal is {sex}. The column for sex has {_listed(counts) or 'only blanks'}."
        raise reading.error("no-such-value", message, "Choose the animals to fit with --sex.")
    column = np.array([sexes[cell] or "" for cell in grid.columns[position]])
    return column == sex, column == ""


def maturity_of(reading: Reading, position: int, sizes: Array, unit: str) -> Array:
    """Return 1 for a mature animal, 0 for an immature animal, and NaN for an unknown stage."""
    _require_no_marks(reading, position)
    cells, given = reading.grid.columns[position], reading.selection.mature
    counts = {c: n for c, n in sorted(reading.counts(position).items()) if not _is_unknown(c)}
    numbers = {cell_key(code): i for i, code in enumerate(counts)}
    known = {cell: numbers.get(cell_key(cell), -1) for cell in set(cells)}
    stages = np.array([known[cell] for cell in cells])
    if any(isinstance(key, float) and 0 < key < 1 for key in numbers):
        message = (
            "The column for maturity has proportions, but hammer needs the stage of each animal."
        )
        raise reading.error(
            "proportions-mature",
            message,
            "Give a row for each animal, or counts of mature and immature animals with `--column "
            "count=HEADER`.",
        )
    own = {code: sizes[(stages == i) & (sizes >= 0)] for i, code in enumerate(counts)}
    medians = {code: float(np.median(each)) if each.size else np.nan for code, each in own.items()}

    def described(codes: list[str]) -> str:
        return (
            first_few(
                codes,
                20,
                lambda c: (
                    f"{quote(c)} ({counted(counts[c], 'row')}, median {medians[c]:.3g} {unit})"
                ),
            )
            or "none"
        )

    if not given and not set(numbers) <= {*MATURE, *IMMATURE}:
        order = sorted(counts, key=lambda code: np.nan_to_num(medians[code]))
        offers = [
            Offer([("--mature", ",".join(sorted(order[i:])))], f"immature: {', '.join(order[:i])}")
            for i in 1 + np.argsort(-np.diff([medians[code] for code in order]))
        ]
        message = f"hammer cannot tell which of these codes mean mature: {described(order)}."
        raise reading.ask(
            "unknown-maturity-codes",
            message,
            offers,
            "List the mature codes, such as `--mature C,D,E`.",
        )
    named = set(map(cell_key, given)) or set(MATURE)
    adult = [code for code in counts if cell_key(code) in named]
    young = [code for code in counts if code not in adult]
    if given and counts and not adult:
        message = f"No animal has the code {' or '.join(map(quote, given))} that --mature names."
        raise reading.error(
            "no-such-value", message, f"Choose from these codes: {_listed(counts)}."
        )
    if left_out := [code for code in young if cell_key(code) in MATURE_STAGES]:
        reading.log.warn(
            reading.grid.file,
            "mature-stage-left-out",
            f"The stage {' and '.join(map(quote, left_out))} counts as immature.",
            to_type="If these animals are mature, add their stage to --mature.",
        )
    mature = np.array([*(float(code in adult) for code in counts), np.nan])[stages]
    if not reading.selection.missing_codes(Role.MATURE) and (
        code := _unexamined(own, young, adult)
    ):
        offers = [
            Offer([("--missing", "mature=")], "these animals were examined, and are immature"),
            Offer([("--missing", f"mature={code}")], "these animals were not examined"),
        ]
        message = (
            f"The code {described([code])} counts as immature, but these animals have sizes like "
            'the whole sample. Check whether the code means "not examined".'
        )
        raise reading.ask("stage-doubtful", message, offers, "Check the meaning of this code.")
    message = f"The mature codes are {described(adult)}. The immature codes are {described(young)}."
    reading.log.note(reading.grid.file, "maturity-codes", message)
    return mature


def are_named_stages(codes: Iterable[str]) -> bool:
    """Return whether codes are plain words for both classes, such as Adult and Juvenile."""
    keys = {cell_key(code) for code in codes if not _is_unknown(code)}
    has_both = bool(keys & MATURE_STAGES and keys & IMMATURE_STAGES)
    return has_both and keys <= MATURE_STAGES | IMMATURE_STAGES


def _require_no_marks(reading: Reading, position: int) -> None:
    """Refuse a stage with a footnote, which would otherwise count as one more immature code."""
    grid, cells = reading.grid, reading.grid.columns[position]
    if marked := [cell for cell in dict.fromkeys(cells) if has_marks(cell)]:
        place = grid.place(cells.index(marked[0]), grid.header[position])
        message = f"The stage {quote(marked[0])} has a raised, lowered or struck-out part."
        raise input_error(place, "not-a-number", message, "Write the plain code of the stage.")


def _unexamined(sizes: Mapping[str, Array], young: list[str], adult: list[str]) -> str | None:
    """Return an immature code that may mean "not examined", if there is one.

    Its animals have sizes like the whole sample, while another immature code has smaller animals.
    """
    everyone = np.sort(np.concatenate([np.empty(0), *sizes.values()]))
    adults = np.concatenate([np.empty(0), *(sizes[code] for code in adult)])
    medians = [np.median(sizes[code]) for code in young if sizes[code].size]
    doubted = (code for code in young if cell_key(code) not in IMMATURE_STAGES)
    for code in (code for code in doubted if sizes[code].size >= 5 and adults.size):
        own = np.sort(sizes[code])
        ranks = [np.searchsorted(each, everyone, "right") / each.size for each in (own, everyone)]
        is_alike = np.abs(ranks[0] - ranks[1]).max() < 0.2 + 0.5 / np.sqrt(own.size)
        if is_alike and own[-1] >= np.quantile(adults, 0.1) and min(medians) < np.median(own):
            return code
    return None


def _is_unknown(code: str) -> bool:
    key = cell_key(code)
    return is_missing(code) or key == "u" or (isinstance(key, float) and key < 0)


def _listed(counts: Mapping[str, int]) -> str:
    return first_few(sorted(counts), 12, lambda code: f"{quote(code)} ({counts[code]:,})")
