"""The range of each trait, and the rows that are impossible or incomplete."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from hammer_cli.age.species import TRAITS
from hammer_cli.core.arrays import Array
from hammer_cli.inputs.species.faults import Fault, Faults
from hammer_cli.inputs.species.names import ENDS
from hammer_cli.inputs.tables.vocabulary import is_missing
from hammer_cli.limits import MAX_LIFESPAN
from hammer_cli.notices import Log

MOST = {"age_maturity": MAX_LIFESPAN, "max_age": MAX_LIFESPAN, "survival_to_maturity": 1}
# Legal values past these are probably in another unit.
LIKELY = {
    "interval": (5, "years"),
    "age_maturity": (160, "years"),
    "litter": (400, "pups a litter"),
    "m": (3, "deaths per year"),
}
DAY_NUMBERS = (36_526, 55_000)
"""The numbers as which a spreadsheet stores the dates from 2000 to 2050."""


def checked_ranges(
    columns: Mapping[str, Array],
    faults: Faults,
    skip_bad_rows: bool,
    needs_max_age: bool,
    log: Log,
) -> tuple[dict[str, Array], dict[str, Array]]:
    """Return the low and the high end of each trait."""
    blank = np.full(len(faults.species), np.nan)
    lows, highs, halves, beside = {}, {}, {}, []
    for name in TRAITS:
        value, low, high = (columns.get(name + end, blank) for end in ENDS)
        single = ~np.isnan(value)
        halves[name] = ~single & (np.isnan(low) != np.isnan(high))
        if (single & ~(np.isnan(low) & np.isnan(high))).any():
            beside.append(name)
        faults.reject(low > high, name, "inconsistent-value", "The minimum is above the maximum.")
        outside = ((value < low) | (value > high)) & ~(low > high)
        faults.reject(
            outside,
            name,
            "inconsistent-value",
            "The value is not between its minimum and its maximum.",
        )
        lows[name], highs[name] = np.where(single, value, (low, high))
        faults.reject(lows[name] <= 0, name, "out-of-range", "The value must be above 0.")
        most = MOST.get(name, 1e9)
        faults.reject(
            highs[name] > most, name, "out-of-range", f"The value is above the limit of {most:,g}."
        )
    has = {name: ~np.isnan(low) | halves[name] for name, low in lows.items()}
    _check_names(faults)
    message = "The row gives both alpha_hat and litter, but only one of them can be used."
    faults.reject(has["litter"] & has["alpha_hat"], "alpha_hat", "keys-conflict", message)
    maturity, oldest = (lows[name] + highs[name] for name in ("age_maturity", "max_age"))
    faults.reject(
        (oldest < maturity) & (oldest > 0),
        "max_age",
        "inconsistent-value",
        "The maximum age is below the age at maturity.",
    )
    faults.settle(skip_bad_rows)
    faults.lack(
        (~has["age_maturity"], "age_maturity is missing"),
        (~has["max_age"] & ~has["m"] & needs_max_age, "max_age is missing"),
        *(
            (~has[name] & ~has["alpha_hat"], f"{name} is missing")
            for name in ("litter", "interval")
        ),
        *((rows, f"{name} has only one end of its range") for name, rows in halves.items()),
    )
    if beside:
        log.note(
            faults.grid.file,
            "value-beside-range",
            f"Where {' or '.join(beside)} has both a value and a range, hammer uses the value.",
            "To use the range, leave the value empty.",
        )
    _warn_of_unlikely(lows, faults, log)
    return lows, highs


def _check_names(faults: Faults) -> None:
    for row, name in enumerate(faults.species):
        if row in faults.problems:
            continue
        if name.lower() in ("total", "sum", "mean", "average", "median"):
            faults.bad.append(
                Fault(row, "species", "summary-row", f"{name!r} is a summary and not a species.")
            )
        elif len(name) < 5 and is_missing(name):
            faults.bad.append(Fault(row, "species", "species-unnamed", "The name is missing."))


def _warn_of_unlikely(lows: Mapping[str, Array], faults: Faults, log: Log) -> None:
    for name, (most, unit) in LIKELY.items():
        unlikely = []
        for row in np.flatnonzero((lows[name] > most) & faults.usable()).tolist():
            dated = DAY_NUMBERS[0] <= lows[name][row] <= DAY_NUMBERS[1]
            hint = " A spreadsheet may have turned a range into a date." if dated else ""
            unlikely.append(
                Fault(
                    row, name, "unlikely-value", f"{lows[name][row]:g} {unit} is very high.{hint}"
                )
            )
        if unlikely:
            log.warn(
                faults.grid.file,
                "unlikely-value",
                faults.summary(unlikely),
                "Check the values and their units.",
            )
