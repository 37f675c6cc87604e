"""The published values in values.csv, with their sources and the reasons for known differences.

A row's tolerance is half a unit of its last printed digit, plus, for a simulated value, the chance
error of the paper's own run. `known` is empty for a row that should match; otherwise it is a key
of KNOWN.

`expected` is the value that hammer gives, averaged over seeds, and `drift` how far one run may lie
from it. `python -m benchmarks.expected` measures both, for use after a correction that is meant.
"""

from __future__ import annotations

import csv
import os
from typing import NamedTuple

MATCHES, EXPLAINED, UNEXPLAINED, NOT_RUN, FAILS = STATUSES = (
    "matches",
    "explained",
    "unexplained",
    "not_run",
    "fails",
)

SOURCES = {
    "cortes-table-6": "Cortés (2022), Table 6",
    "cortes-table-7": "Cortés (2022), Table 7",
    "cortes-table-8": "Cortés (2022), Table 8",
    "cortes-priors": "Cortés (2022), priors",
    "pardo": "Pardo (2016), worked example",
    "red-list": "Rigby et al. (2018), Table 1",
    "stage": "Gómez García et al.",
}

KNOWN = {
    "survivorship": (
        EXPLAINED,
        "The default uses the running product of survival; Table 8 appears to use exp(-M_x x).",
    ),
    "inflection": (
        EXPLAINED,
        "The default inflection point uses Abar; Table 8 appears to use ln(R0)/r.",
    ),
    "matrix": (
        EXPLAINED,
        "The default stage model corrects the script's matrix and its trend filter.",
    ),
    "slope": (
        EXPLAINED,
        "The article prints a slope of -0.13, but its results need about -0.013.",
    ),
    "m-row": (
        EXPLAINED,
        "Table 8's median and limits of M are quantiles of one draw's table of ages by estimators. "
        "They are not an interval for M, and their digits would need the author's random numbers.",
    ),
    "m-ages": (
        EXPLAINED,
        "The deterministic M is a mean over all the ages that Table 6 prints, one past the last.",
    ),
    "gulf-sums": (EXPLAINED, "The Gulf's deterministic sums stop at age 51, one before the last."),
    "rounded": (EXPLAINED, "S0 was probably rounded twice: 0.6947 to 0.695, and that to 0.70."),
    "edge": (
        EXPLAINED,
        "Averaged over seeds it matches, but so narrowly that one run can miss by chance.",
    ),
    "au": (UNEXPLAINED, "The rebound potential is 0.001 low for two stocks."),
    "digits": (UNEXPLAINED, "The deterministic R0 of two stocks misses by 0.1% or less."),
    "gulf": (
        UNEXPLAINED,
        "The Gulf's simulated values, and priors fitted to them. Its own ogive misses at every "
        "correlation; inputs may have been left over from the combined stock's run.",
    ),
    "draws": (UNEXPLAINED, "Some simulated values of the great and smooth hammerheads."),
    "series": (
        NOT_RUN,
        "The regional Red List fits, and the global medians that need them: their series cannot "
        "be shipped.",
    ),
}


class Published(NamedTuple):
    source: str
    item: str
    printed: str
    tolerance: float
    known: str
    expected: float
    drift: float


VALUES = os.path.join(os.path.dirname(__file__), "values.csv")


def published_values() -> list[Published]:
    with open(VALUES, encoding="utf-8") as file:
        return [
            Published(
                source=row["source"],
                item=row["item"],
                printed=row["published"],
                tolerance=float(row["tolerance"]),
                known=row["known"],
                expected=float(row["expected"] or "nan"),
                drift=float(row["drift"] or "nan"),
            )
            for row in csv.DictReader(file)
        ]


def percentile_step(source: str, item: str) -> float:
    """Return the largest relative step between the values that a percentile of M or S0 can have.

    As published, lifespans are whole years, so a percentile has one value for most seeds and the
    next value for the rest. At the default number of draws, only the lower and upper limits move.
    """
    quantity, statistic = item.split()[-2:]
    drawn = source == "cortes-table-8" and statistic in ("median", "lcl", "ucl")
    return {"m": 0.025, "s0": 0.0025}.get(quantity, 0.0) if drawn else 0.0
