"""The options of an analysis of a species table."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from hammer_cli.age.species import MORTALITIES
from hammer_cli.analyses import arguments
from hammer_cli.analyses.unused_columns import unused_flags
from hammer_cli.core.estimators import ESTIMATORS
from hammer_cli.inputs.species import names
from hammer_cli.inputs.species.table import SpeciesTable
from hammer_cli.inputs.tables.reading import Reading
from hammer_cli.inputs.tables.selection import Selection
from hammer_cli.request import SimulationRequest, Unused

USUAL_ESTIMATOR = "pardo"


@dataclass(frozen=True)
class BatchRequest(SimulationRequest):
    """The checked options of `hammer batch`."""

    mortality: tuple[str, ...]
    is_mortality_given: bool
    selection: Selection

    @property
    def has_several_estimators(self) -> bool:
        return len(self.mortality) > 1

    @property
    def needs_max_age(self) -> bool:
        return any("tmax" in ESTIMATORS[name].needs for name in self.mortality)

    def record(self) -> dict[str, object]:
        return {
            "mortality": list(self.mortality) if self.has_several_estimators else self.mortality[0],
            "n": self.n,
            "seed": self.seed,
            **self.selection.record(),
            **({"skip_bad_rows": True} if self.selection.skip_bad_rows else {}),
        }

    def unused_for(self, table: SpeciesTable) -> Iterator[tuple[str, Unused]]:
        """Yield the flag of each option that has no effect on a table."""
        if self.is_mortality_given and not np.isnan(table.low["m"]).any():
            unused = Unused(
                "every row of the table gives its own m",
                "To use the estimator, remove that column from the table.",
            )
            yield "--mortality", unused
        yield from unused_species_flags(table)


def batch_request(
    sampling: tuple[int, int, int | None],
    mortality: str | Iterable[str] | None,
    selection: Selection,
) -> BatchRequest:
    named = tuple(arguments.choices(mortality, MORTALITIES, "--mortality"))
    return BatchRequest(*sampling, named or (USUAL_ESTIMATOR,), bool(named), selection)


def unused_species_flags(table: SpeciesTable) -> Iterator[tuple[str, Unused]]:
    """Yield each flag for reading a species table that has no effect on the table."""

    def roles_read(reading: Reading, keyword: str) -> set[str]:
        roles = {names.trait_of(role) for role, _ in reading.used.values()}
        if keyword == "units" and "trait" in roles:  # A long table has its traits in rows.
            return {trait for trait, low in table.low.items() if not np.isnan(low).all()}
        return roles

    yield from unused_flags(table.origin.readings, roles_read=roles_read)
    for reading in table.origin.readings:
        read = {role for role, _ in reading.used.values()}
        for role, header in reading.selection.columns.items():
            if not header and role in read:
                unused = Unused(
                    f"hammer still reads a column of this table as {role}",
                    "To leave out that column, remove it from the table or rename it.",
                )
                yield f"--column {role}=", unused
