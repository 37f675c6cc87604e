"""rmax for each species of a table, by Pardo et al. (2016)."""

from __future__ import annotations

import numpy as np

from hammer_cli.age.species import MORTALITIES, draw_traits, mortality_of, productivity
from hammer_cli.analyses import arguments
from hammer_cli.core.arrays import Array, finite_or_nan, interval
from hammer_cli.core.estimators import ESTIMATORS
from hammer_cli.core.work import run_tasks
from hammer_cli.errors import InputError
from hammer_cli.inputs.species.table import OUTPUTS, SpeciesTable, read_species
from hammer_cli.limits import DEFAULT_DRAWS, DEFAULT_SEED
from hammer_cli.results import Result, Table


def run_batch(
    table: object, *, mortality: str = "pardo", n: int = DEFAULT_DRAWS, seed: int = DEFAULT_SEED
) -> Result:
    """The corrected and the earlier rmax for each row of a species table.

    Args:
        table: A CSV, TSV or xlsx file, a dict of columns, or a pandas DataFrame.
        mortality: The estimator of natural mortality, for rows that give no `m`.
        n: The number of draws, for rows with a range.
        seed: Fixes the draws, so that a run can be repeated.
    """
    mortality = arguments.choice(mortality, MORTALITIES, "--mortality")
    options = {"mortality": mortality} | arguments.simulation(n, seed)
    species = table if isinstance(table, SpeciesTable) else read_species(table)
    result = Result("batch", options, [species.origin])
    middle = {name: (low + species.high[name]) / 2 for name, low in species.low.items()}
    _require_mortality(species, middle, mortality)
    found = productivity(middle, mortality)._asdict()
    ranged = np.any([species.low[name] < high for name, high in species.high.items()], axis=0)
    if ranged.any():
        arguments.require_room(n, 25)
        _simulate_ranges(species, np.flatnonzero(ranged), found, result)
    results = {name: finite_or_nan(found.pop(name)) for name in OUTPUTS if name in found}
    result.tables["batch"] = Table(species.columns | results)
    result.tables["batch_details"] = Table(
        species=species.columns["species"],
        age_maturity=middle["age_maturity"],
        max_age=middle["max_age"],
        **{name: finite_or_nan(column) for name, column in found.items()},
    )
    rmax, own = results["rmax"], ~np.isnan(middle["m"])
    for rows, phrase, messages in (
        (rmax <= 0, "have rmax <= 0: they could not grow even unfished", result.warnings),
        (np.isnan(rmax), "have no rmax: M leaves no female alive at maturity", result.warnings),
        (own, f"give their own m, which is used in place of {mortality}", result.notes),
    ):
        if rows.any():
            first = species.columns["species"][rows.argmax()]
            messages.append(f"{rows.sum():,} of {rows.size:,} species (first: {first}) {phrase}")
    return result


def _require_mortality(species: SpeciesTable, traits: dict[str, Array], name: str) -> None:
    failed = np.isnan(mortality_of(traits, name))
    no_age = failed & np.isnan(traits["max_age"]) & ("tmax" in ESTIMATORS[name].needs)
    problems = [
        *species.problems(no_age, "max_age", "is missing; give it, or the species' own m"),
        *species.problems(failed & ~no_age, "m", f"{name} gives a negative or infinite M"),
    ]
    if problems:
        raise InputError(*problems)


def _simulate_ranges(
    species: SpeciesTable, rows: Array, found: dict[str, Array], result: Result
) -> None:
    """Replace those rows' results by their medians, and add the limits of rmax."""
    mortality, n, seed = (result.options[name] for name in ("mortality", "n", "seed"))
    count = len(species.grid.lines)
    found |= {"lcl": np.full(count, np.nan), "ucl": np.full(count, np.nan)}
    redrawn = np.zeros(count, dtype=int)

    def simulate(number: int) -> None:
        row = rows[number]
        low, high = ({k: v[row] for k, v in ends.items()} for ends in (species.low, species.high))
        drawn = draw_traits(low, high, mortality, n, seed)
        if drawn is None:
            message = f"most draws are impossible: above max_age, or with no M by {mortality}"
            raise InputError(*species.problems(np.arange(count) == row, "age_maturity", message))
        traits, redrawn[row] = drawn
        for name, draws in productivity(traits, mortality)._asdict().items():
            found[name][row], *limits = interval(draws)
            if name == "rmax":
                found["lcl"][row], found["ucl"][row] = limits

    run_tasks(simulate, rows.size, None, "species with ranges")
    for row in np.flatnonzero(redrawn):
        result.warnings.append(
            f"{species.columns['species'][row]}: {redrawn[row]:,} of {n:,} draws were impossible "
            "(maturity after max_age, or no positive M) and drawn again"
        )
