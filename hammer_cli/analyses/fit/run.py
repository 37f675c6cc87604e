"""The steps from a table of measured animals to a stock file."""

from __future__ import annotations

from collections.abc import Iterable

from hammer_cli.age.stock import ELASMOBRANCH, EQUILIBRIUM, Stock
from hammer_cli.analyses import arguments
from hammer_cli.analyses.fit import parts
from hammer_cli.analyses.fit.request import (
    FitRequest,
    fit_choices,
    require_columns,
    specimen_selection,
)
from hammer_cli.analyses.fit.rows import tables_of
from hammer_cli.analyses.fit.writing import write_up
from hammer_cli.analyses.settings import naming_unused_settings
from hammer_cli.inputs.specimens.table import Specimens, read_specimens
from hammer_cli.inputs.tables.ranges import within
from hammer_cli.inputs.tables.selection import Pairs, Texts, texts_of
from hammer_cli.inputs.tables.vocabulary import BOTH, FEMALE, MALE
from hammer_cli.notices import Log
from hammer_cli.results import Result


@naming_unused_settings
def run_fit(
    table: object,
    *,
    columns: Pairs = None,
    where: Pairs = None,
    units: Pairs = None,
    missing: Texts = None,
    range: str | None = None,
    with_unsexed: bool = False,
    linf: str | Iterable[float] | None = None,
    sex: str = FEMALE,
    mature: str | Iterable[str] | None = None,
    length_unit: str | None = None,
    weight_unit: str | None = None,
    model: str | None = None,
    error: str | None = None,
    l0: float | None = None,
    maturity: str | None = None,
    litter_line: bool = False,
    base: arguments.Given | None = None,
    overrides: str | Iterable[str] = (),
) -> Result[FitRequest]:
    """Fit growth, maturity, weight and litter size to a table with one row for each animal.

    The text of the stock file is the one entry of the result's `files`.

    Args:
        table: A CSV, TSV or xlsx file, a dict of columns, or a pandas DataFrame.
        columns: The header of each role that hammer does not know by name, such as
            `{"length": "FL2"}`. An empty header leaves that role out.
        where: Keeps only the rows with these values, such as `{"region": "north"}`.
        units: The unit of a role, such as `{"age": "months"}`. It overrides the header.
        missing: Codes for a missing value, such as `[-9, "mature=0"]`.
        range: The cells to read, such as "B3:E40". The first row is the header.
        with_unsexed: Adds the animals of unknown sex to the fit of growth.
        linf: The mean and SD of a normal prior on Linf in cm, as `"120 (6)"` or `(120, 6)`.
        sex: The animals to fit: "female", "male" or "both".
        mature: The codes that mean mature, such as `["C", "D"]`; all others are immature.
        length_unit: "mm", "cm", "m" or "in".
        weight_unit: "g", "kg" or "lb".
        model: The growth curve that the file takes, or "best" for the lowest AICc. The default is
            the von Bertalanffy curve.
        error: The scatter of length about the curve: "additive" (the default) or
            "multiplicative".
        l0: Fixes the length at birth, in cm whatever the table's unit.
        maturity: The ogive that the file takes, "age" or "length". By default it is that at age,
            unless that is refused.
        litter_line: Writes litter size as a line in length, in place of the mean.
        base: A stock that gives the cycle, the gestation and any part that is not fitted.
        overrides: Settings for the stock file, such as `"fecundity.cycle_years=2"`.
    """
    other = None if base is None else arguments.model(base, Stock)
    given = {
        "--model": model,
        "--error": error,
        "--length-unit": length_unit,
        "--weight-unit": weight_unit,
        "--with-unsexed": with_unsexed,
    }
    request = FitRequest(
        specimen_selection(columns, where, units, missing, mature, length_unit, weight_unit, range),
        arguments.choice(sex, (FEMALE, MALE, BOTH), "--sex"),
        arguments.flag(with_unsexed, "with_unsexed"),
        fit_choices(model, error, l0, maturity, litter_line, linf),
        None if other is None else {"name": other.id} | other.to_dict(),
        tuple(texts_of(overrides)),
        frozenset(flag for flag, value in given.items() if value),
    )
    # A record's rows and columns are chosen already.
    specimens = (
        table
        if isinstance(table, Specimens)
        else read_specimens(
            within(table, request.selection.range),
            request.selection,
            request.sex,
            request.with_unsexed,
        )
    )
    if specimens is not table:  # a record keeps the sections with which it was first written
        specimens.origin.document["priors"] = {"r_mapping": EQUILIBRIUM}
        specimens.origin.document["mortality"] = {"method": ELASMOBRANCH}
    specimens.origin.files |= other.origin.files if other else set()
    choices = request.choices
    require_columns(specimens.columns, choices)
    result = Result("fit", request, [specimens.origin])
    attempts = list(parts.attempts_of(specimens.columns, choices))
    cautions = Log()
    chosen = parts.choose(attempts, specimens.columns, choices, request.has_other_curve, cautions)
    used, copied = write_up(specimens, chosen, cautions, result)
    result.usage = dict(request.unused_for(specimens, copied))
    result.tables = tables_of(attempts, used, specimens.columns, specimens.headers, choices.l0)
    return result
