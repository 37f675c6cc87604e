"""The options of a fit to measured animals, and the columns that each option needs."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from numbers import Real

from hammer_cli.age.growth import MODELS, VON_BERTALANFFY
from hammer_cli.analyses import arguments
from hammer_cli.analyses.fit import parts
from hammer_cli.analyses.fit.document import Document
from hammer_cli.analyses.settings import DESCRIPTIONS, replaced_by
from hammer_cli.analyses.unused_columns import judged_settings, roles_of_columns
from hammer_cli.core.arrays import Array
from hammer_cli.errors import input_error
from hammer_cli.inputs.numbers import NUMBER
from hammer_cli.inputs.specimens.columns import ROLES
from hammer_cli.inputs.specimens.table import Specimens
from hammer_cli.inputs.tables.selection import Pairs, Selection, Texts, selection_of, texts_of
from hammer_cli.inputs.tables.vocabulary import MALE, Role
from hammer_cli.origin import key_of
from hammer_cli.request import Request, Unused

ADDITIVE, MULTIPLICATIVE = ERRORS = ("additive", "multiplicative")
NO_CURVE = Unused(
    "a growth curve needs ages and lengths, and the table does not have both",
    "If the table has both, name the columns with `--column age=HEADER --column length=HEADER`.",
)
NOTHING_COPIED = Unused(
    "the table and your settings already give every part that the base stock could supply",
    "To use a value of the base stock in the stock file, give that value with --set.",
)


@dataclass(frozen=True)
class FitRequest(Request):
    """The checked options of `hammer fit`."""

    selection: Selection
    sex: str
    with_unsexed: bool
    choices: parts.FitChoices
    base: Document | None
    overrides: tuple[str, ...]
    flags: frozenset[str]
    """The flags that the user gave, among those whose use the other fields do not show."""

    @property
    def error(self) -> str:
        return ERRORS[self.choices.multiplicative]

    @property
    def has_other_curve(self) -> bool:
        """Return whether --base or --set gives a growth curve."""
        is_set = any(setting.startswith("growth") for setting in self.overrides)
        return is_set or "growth" in (self.base or {})

    def record(self) -> dict[str, object]:
        selection, choices = self.selection, self.choices
        return selection.record() | {
            "sex": self.sex,
            "mature": list(selection.mature),
            "length_unit": selection.units.get("length"),
            "weight_unit": selection.units.get("weight"),
            "with_unsexed": self.with_unsexed,
            "linf": choices.linf and list(choices.linf),
            "model": choices.model,
            "error": self.error,
            "l0": choices.l0,
            "maturity": choices.maturity,
            "litter_line": choices.litter_line,
            "base": self.base,
            "overrides": list(self.overrides),
        }

    def unused_for(
        self, specimens: Specimens, copied: Sequence[str]
    ) -> Iterator[tuple[str, Unused]]:
        """Yield each setting without effect. `copied` has the keys that the base stock supplied."""
        yield from unused_specimen_flags(specimens, self.sex, self.flags)
        if not {"age", "length"} <= set(specimens.columns):
            yield from ((flag, NO_CURVE) for flag in ("--model", "--error") if flag in self.flags)
        if self.base is not None and all(_is_set(key, self.overrides) for key in copied):
            yield "--base", NOTHING_COPIED
        for position, setting in enumerate(self.overrides):
            key, later = key_of(setting), self.overrides[position + 1 :]
            if key not in DESCRIPTIONS and setting not in later and _is_set(key, later):
                yield f"--set {setting}", replaced_by(key)


def _is_set(key: str, settings: Sequence[str]) -> bool:
    """Return whether one of the settings replaces the whole value of a key."""
    return any(f"{key}.".startswith(f"{key_of(setting)}.") for setting in settings)


def unused_specimen_flags(
    specimens: Specimens, sex: str, flags: Iterable[str]
) -> Iterator[tuple[str, Unused]]:
    """Yield each flag for reading a table of specimens that has no effect on the table."""
    origin, flags = specimens.origin, set(flags)
    for setting, unused in judged_settings(origin.readings).items():
        own_flag = f"--{setting.role}-unit"
        if unused:
            is_own = setting.keyword == "units" and own_flag in flags
            yield own_flag if is_own else setting.label, unused
    if not origin.readings:  # A record has its rows chosen already.
        return
    if sex == MALE and Role.SEX not in roles_of_columns(origin.readings[0], "columns"):
        unused = Unused(
            "the table has no column for sex, so every animal is used",
            "If the table gives the sex, name that column with `--column sex=HEADER`.",
        )
        yield "--sex", unused
    if "--with-unsexed" not in flags:
        return
    if "age" not in specimens.columns:
        yield "--with-unsexed", NO_CURVE
    elif not any(notice.code == "unsexed" for notice in origin.log):
        unused = Unused(
            "no animal is left out for an unknown sex", "To fit both sexes, use `--sex both`."
        )
        yield "--with-unsexed", unused


def fit_choices(
    model: str | None,
    error: str | None,
    l0: float | None,
    maturity: str | None,
    litter_line: bool,
    linf: str | Iterable[float] | None,
) -> parts.FitChoices:
    model = VON_BERTALANFFY if model is None else model
    error = ADDITIVE if error is None else error
    return parts.FitChoices(
        arguments.choice(model, [*MODELS, parts.BEST], "--model"),
        arguments.choice(error, ERRORS, "--error") == MULTIPLICATIVE,
        _birth_length(l0),
        maturity and arguments.choice(maturity, ("age", "length"), "--maturity"),
        arguments.flag(litter_line, "litter_line"),
        _prior(linf),
    )


def specimen_selection(
    columns: Pairs,
    where: Pairs,
    units: Pairs,
    missing: Texts,
    mature: Texts,
    length_unit: str | None,
    weight_unit: str | None,
    range: str | None = None,
) -> Selection:
    selection = selection_of(ROLES, columns, where, None, units, missing, range)
    stated = dict(selection.units)
    for role, unit in (("length", length_unit), ("weight", weight_unit)):
        unit = unit and selection_of(ROLES, units={role: unit}).units[role]
        if unit and stated.setdefault(role, unit) != unit:
            raise input_error(
                f"--{role}-unit",
                "units-conflict",
                f"--unit gives another unit of {role}.",
                "Give one unit.",
            )
    codes = [code.strip() for text in texts_of(mature) for code in text.split(",") if code.strip()]
    return selection._replace(units=stated, mature=codes)


def _prior(linf: str | Iterable[float] | None) -> tuple[float, float] | None:
    if linf is None:
        return None
    texts = re.split(r"[\s()]+", " ".join(texts_of(linf)).strip(" )"))
    if len(texts) != 2 or not all(NUMBER.fullmatch(t) and 0 < float(t) < 1e4 for t in texts):
        raise input_error(
            "--linf",
            "bad-setting",
            f"hammer cannot read {linf!r} as a prior.",
            'Give a mean and an SD in cm, both above 0, such as `--linf "120 (6)"`.',
        )
    return float(texts[0]), float(texts[1])


def _birth_length(l0: object) -> float | None:
    if l0 is None:
        return None
    if not isinstance(l0, Real) or isinstance(l0, bool) or not 0 < float(l0) < math.inf:
        raise input_error(
            "--l0",
            "out-of-range",
            f"The value {l0!r} cannot be a length at birth.",
            "Give a length in cm, above 0.",
        )
    return float(l0)


def require_columns(columns: Mapping[str, Array], choices: parts.FitChoices) -> None:
    """Refuse an option whose columns are missing, and an implausible length at birth."""
    for flag, given, roles in (
        ("--l0", choices.l0, ("age", "length")),
        ("--linf", choices.linf, ("age", "length")),
        ("--maturity", choices.maturity, (str(choices.maturity), "mature")),
        ("--litter-line", choices.litter_line, ("length", "litter")),
    ):
        if given and (absent := [role for role in roles if role not in columns]):
            raise input_error(
                flag,
                "missing-column",
                f"This option needs a column for {absent[0]}, and hammer found none.",
                f"Name the column with `--column {absent[0]}=HEADER`.",
            )
    if choices.l0 is not None:
        longest = parts.complete(columns, "length")[0].max(initial=0)
        if longest and not longest / 100 < choices.l0 < longest:
            raise input_error(
                "--l0",
                "l0-implausible",
                f"The length at birth cannot be {choices.l0:g} cm when the longest animal is "
                f"{longest:g} cm.",
                "Give --l0 in cm, even if the table uses another unit.",
            )
