"""This module turns a table of measured animals into a stock file."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Mapping
from numbers import Real

from hammer_cli.age.growth import MODELS, VON_BERTALANFFY
from hammer_cli.age.stock import ELASMOBRANCH, Stock
from hammer_cli.analyses import arguments
from hammer_cli.analyses.fit import parts
from hammer_cli.analyses.fit.rows import tables_of
from hammer_cli.analyses.fit.writing import write_up
from hammer_cli.core.arrays import Array
from hammer_cli.errors import input_error
from hammer_cli.inputs.numbers import NUMBER
from hammer_cli.inputs.specimens.columns import ROLES
from hammer_cli.inputs.specimens.table import Specimens, read_specimens
from hammer_cli.inputs.tables.selection import Pairs, Selection, Texts, selection_of, texts_of
from hammer_cli.inputs.tables.vocabulary import BOTH, FEMALE, MALE
from hammer_cli.notices import Log
from hammer_cli.results import Result

ADDITIVE, MULTIPLICATIVE = ERRORS = ("additive", "multiplicative")


def run_fit(
    table: object,
    *,
    columns: Pairs = None,
    where: Pairs = None,
    units: Pairs = None,
    missing: Texts = None,
    with_unsexed: bool = False,
    linf: str | Iterable[float] | None = None,
    sex: str = FEMALE,
    mature: str | Iterable[str] | None = None,
    length_unit: str | None = None,
    weight_unit: str | None = None,
    model: str = VON_BERTALANFFY,
    error: str = ADDITIVE,
    l0: float | None = None,
    maturity: str | None = None,
    litter_line: bool = False,
    base: arguments.Given | None = None,
    overrides: str | Iterable[str] = (),
) -> Result:
    """Fit growth, maturity, weight and litter size to a table with one row for each animal.

    The text of the stock file is the one entry of the result's `files`.

    Args:
        table: A CSV, TSV or xlsx file, a dict of columns, or a pandas DataFrame.
        columns: The header of each role that hammer does not know by name, such as
            `{"length": "FL2"}`. An empty header leaves that role out.
        where: Keeps only the rows with these values, such as `{"region": "north"}`.
        units: The unit of a role, such as `{"age": "months"}`. It overrides the header.
        missing: Codes for a missing value, such as `[-9, "mature=0"]`.
        with_unsexed: Adds the animals of unknown sex to the fit of growth.
        linf: The mean and SD of a normal prior on Linf in cm, as `"120 (6)"` or `(120, 6)`.
        sex: The animals to fit: "female", "male" or "both".
        mature: The codes that mean mature, such as `["C", "D"]`; all others are immature.
        length_unit: "mm", "cm", "m" or "in".
        weight_unit: "g", "kg" or "lb".
        model: The growth curve that the file takes, or "best" for the lowest AICc.
        error: The scatter of length about the curve: "additive" or "multiplicative".
        l0: Fixes the length at birth, in cm whatever the table's unit.
        maturity: The ogive that the file takes, "age" or "length". By default it is that at age,
            unless that is refused.
        litter_line: Writes litter size as a line in length, in place of the mean.
        base: A stock that gives the cycle, the gestation and any part that is not fitted.
        overrides: Settings for the stock file, such as `"fecundity.cycle_years=2"`.
    """
    settings, sex = texts_of(overrides), arguments.choice(sex, (FEMALE, MALE, BOTH), "--sex")
    selection = specimen_selection(columns, where, units, missing, mature, length_unit, weight_unit)
    choices = parts.FitChoices(
        arguments.choice(model, [*MODELS, parts.BEST], "--model"),
        arguments.choice(error, ERRORS, "--error") == MULTIPLICATIVE,
        _birth_length(l0),
        maturity and arguments.choice(maturity, ("age", "length"), "--maturity"),
        arguments.flags(litter_line=litter_line)["litter_line"],
        _prior(linf),
    )
    other = None if base is None else arguments.model(base, Stock)
    base_stock = None if other is None else {"name": other.id} | other.to_dict()
    # A record's rows and columns are chosen already.
    specimens = (
        table
        if isinstance(table, Specimens)
        else read_specimens(table, selection, sex, with_unsexed)
    )
    if specimens is not table:  # a record keeps the section with which it was first written
        specimens.origin.document["mortality"] = {"method": ELASMOBRANCH}
    specimens.origin.files |= other.origin.files if other else set()
    _require_columns(specimens.columns, choices)
    options = selection.record() | {
        "sex": sex,
        "mature": list(selection.mature),
        "length_unit": selection.units.get("length"),
        "weight_unit": selection.units.get("weight"),
        **arguments.flags(with_unsexed=with_unsexed),
        "linf": choices.linf and list(choices.linf),
        "model": choices.model,
        "error": ERRORS[choices.multiplicative],
        "l0": choices.l0,
        "maturity": choices.maturity,
        "litter_line": choices.litter_line,
        "base": base_stock,
        "overrides": settings,
    }
    result = Result("fit", options, [specimens.origin])
    attempts = list(parts.attempts_of(specimens.columns, choices))
    has_other_curve = "growth" in (base_stock or {}) or any(
        s.startswith("growth") for s in settings
    )
    cautions = Log()
    chosen = parts.choose(attempts, specimens.columns, choices, has_other_curve, cautions)
    used = write_up(specimens, chosen, cautions, result)
    result.tables = tables_of(attempts, used, specimens.columns, specimens.headers, choices.l0)
    return result


def specimen_selection(
    columns: Pairs,
    where: Pairs,
    units: Pairs,
    missing: Texts,
    mature: Texts,
    length_unit: str | None,
    weight_unit: str | None,
) -> Selection:
    selection = selection_of(ROLES, columns, where, None, units, missing)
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


def _require_columns(columns: Mapping[str, Array], choices: parts.FitChoices) -> None:
    """A flag that could do nothing is an error, so that it is never thought to have worked."""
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
