"""The cases of `make coverage`, which check results against known values.

A case that needs data which do not come with hammer runs only if an argument names it.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from benchmarks import fit_coverage, mortality_coverage, shark_coverage, trend_coverage


class OutsideTable(NamedTuple):
    """Published data that cannot be shipped with hammer."""

    path: Path
    contents: str


CASES: dict[str, Callable[[], None]] = {
    "fit": fit_coverage.main,
    "mortality": mortality_coverage.main,
    "sharks": shark_coverage.main,
    "trend": trend_coverage.main,
}
OUTSIDE_TABLES = {
    "mortality": OutsideTable(
        mortality_coverage.MEASURED, "the measured values of M of Then et al. (2015)"
    ),
    "sharks": OutsideTable(shark_coverage.TABLE, "published life histories of sharks"),
}


def requirement(name: str) -> str:
    contents = OUTSIDE_TABLES[name].contents
    return f"The case {name} needs a table that does not come with hammer: {contents}."


def main(named: Sequence[str]) -> None:
    """Run the named cases, or else every case that simulates its own data."""
    for name in named:
        if name not in CASES:
            sys.exit(f"There is no case {name!r}. Choose from these: {', '.join(CASES)}.")
        if name in OUTSIDE_TABLES and not (path := OUTSIDE_TABLES[name].path).exists():
            sys.exit(f"{requirement(name)} Save the table as {path}.")
    if not named:
        for name in OUTSIDE_TABLES:
            advice = f"The case is skipped unless you run `make coverage CASES={name}`."
            print(requirement(name), advice, flush=True)
    for name in named or [name for name in CASES if name not in OUTSIDE_TABLES]:
        CASES[name]()


if __name__ == "__main__":
    main(sys.argv[1:])
