"""rmax for each species of a table, by the method of Pardo et al. (2016)."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from hammer_cli.age.species import draw_traits, mortality_of, productivity
from hammer_cli.analyses import arguments
from hammer_cli.analyses.batch.request import BatchRequest, batch_request
from hammer_cli.analyses.settings import naming_unused_settings
from hammer_cli.core.arrays import Array, finite_or_nan, interval
from hammer_cli.core.work import run_tasks
from hammer_cli.inputs.species.faults import Faults
from hammer_cli.inputs.species.names import ROLES
from hammer_cli.inputs.species.table import SpeciesTable, read_species
from hammer_cli.inputs.species.wide import OUTPUTS, free_name
from hammer_cli.inputs.tables.ranges import within
from hammer_cli.inputs.tables.selection import Pairs, Texts, selection_of
from hammer_cli.limits import DEFAULT_DRAWS, DEFAULT_SEED
from hammer_cli.results import Result, Table

BARREN = "M leaves no female alive at maturity"


@naming_unused_settings
def run_batch(
    table: object,
    *,
    mortality: str | Iterable[str] | None = None,
    n: int = DEFAULT_DRAWS,
    seed: int = DEFAULT_SEED,
    jobs: int | None = None,
    columns: Pairs = None,
    where: Pairs = None,
    units: Pairs = None,
    missing: Texts = None,
    range: str | None = None,
    skip_bad_rows: bool = False,
) -> Result[BatchRequest]:
    """Return the corrected and the earlier rmax for each row of a species table.

    Args:
        table: A CSV, TSV or xlsx file, a dict of columns, or a pandas DataFrame.
        mortality: The estimator of natural mortality, for rows that give no `m`. The default is
            "pardo". With a list of estimators, each row is repeated, and the last column names its
            estimator.
        n: The number of draws, for rows with a range.
        seed: Fixes the draws, so that a run can be repeated.
        jobs: The most cores to use; all, up to 8, by default. It never changes a result.
        columns: The header of each role that hammer does not know by name, such as
            `{"litter": "Fecundity"}`. In a long table, a trait's name stands for its header.
        where: Keeps only the rows with these values, such as `{"sex": "female"}`.
        units: The unit of a trait, such as `{"interval": "days"}`. It overrides the header.
        missing: Codes for a missing value, such as `[-9]`.
        range: The cells to read, such as "B3:E40". The first row is the header.
        skip_bad_rows: Keeps a row with an unreadable or impossible value, with no rmax and its
            cause in the column `problem`, where it would otherwise be an error.
    """
    selection = selection_of(ROLES, columns, where, None, units, missing, range)._replace(
        skip_bad_rows=skip_bad_rows
    )
    request = batch_request(arguments.sampling(n, seed, jobs), mortality, selection)
    if not isinstance(table, SpeciesTable):  # A record has its rows and columns chosen already.
        table = read_species(within(table, selection.range), selection, request.needs_max_age)
    result = Result("batch", request, [table.origin])
    result.usage = dict(request.unused_for(table))
    parts = [_estimate(table, name, result) for name in request.mortality]
    result.tables = parts[0]
    for name, first in parts[0].items() if len(parts) > 1 else ():
        stacked = Table()
        for key, column in first.items():
            columns_of = [part[name][key] for part in parts]
            joined = (
                np.concatenate(columns_of)
                if isinstance(column, np.ndarray)
                else [c for each in columns_of for c in each]
            )
            stacked[free_name(key, first) if key == "estimator" else key] = joined
        stacked["estimator"] = [each for each in request.mortality for _ in first["species"]]
        result.tables[name] = stacked
    return result


def _estimate(
    species: SpeciesTable, mortality: str, result: Result[BatchRequest]
) -> dict[str, Table]:
    faults, skip_bad_rows = species.faults.copy(), result.request.selection.skip_bad_rows
    middle = {name: (low + species.high[name]) / 2 for name, low in species.low.items()}
    middle = _only(middle, faults.usable())
    failed = np.isnan(mortality_of(middle, mortality))
    faults.reject(
        failed, "m", "estimator-fails", f"The estimator {mortality} gives a negative or infinite M."
    )
    faults.settle(skip_bad_rows)
    estimates = productivity(middle, mortality)._asdict()
    ranged = np.any([species.low[name] < high for name, high in species.high.items()], axis=0)
    if ranged.any():
        arguments.require_room(result.request.n, 25)
        _simulate_ranges(
            species, np.flatnonzero(ranged & faults.usable()), estimates, faults, mortality, result
        )
        faults.settle(skip_bad_rows)
    usable = faults.usable()
    estimates, middle = _only(estimates, usable), _only(middle, usable)
    results = {name: finite_or_nan(estimates.pop(name)) for name in OUTPUTS if name in estimates}
    barren = np.isnan(results["rmax"]) & usable
    faults.lack((barren, BARREN))
    problems = [faults.problems.get(row, "") for row in range(usable.size)]
    tables = {}
    tables["batch"] = Table(species.columns | results | {"problem": problems})
    tables["batch_details"] = Table(
        species=species.columns["species"],
        age_maturity=middle["age_maturity"],
        max_age=middle["max_age"],
        **{name: finite_or_nan(column) for name, column in estimates.items()},
    )
    _describe_rows(species, results["rmax"] <= 0, barren, ~usable, ~np.isnan(middle["m"]), result)
    return tables


def _describe_rows(
    species: SpeciesTable,
    declining: Array,
    barren: Array,
    unusable: Array,
    own_m: Array,
    result: Result[BatchRequest],
) -> None:
    def count(rows: Array) -> str:
        first = species.columns["species"][rows.argmax()]
        return f"This applies to {rows.sum():,} of {rows.size:,} species. The first is {first}."

    log, advice = result.log, "Check the ages, the litter size and natural mortality (M)."
    if declining.any():
        log.warn(
            "",
            "species-cannot-grow",
            "rmax is 0 or less for some species, so they could not grow even without fishing.",
            advice,
            count(declining),
        )
    if barren.any():
        log.warn(
            "",
            "species-never-mature",
            "Some species have no rmax, because no female survives to maturity.",
            advice,
            count(barren),
        )
    if unusable.any():
        log.warn(
            "",
            "species-incomplete",
            "Some species have no rmax, because a value is missing or cannot be used.",
            detail=count(unusable),
            to_type="Read the cause in the column `problem`, and complete the table.",
        )
    if own_m.any():
        log.note(
            "",
            "own-mortality",
            "Where the table gives m, hammer uses that value and not an estimator.",
            detail=count(own_m),
        )


def _only(columns: dict[str, Array], rows: Array) -> dict[str, Array]:
    """Keep the values in `rows` and set the rest to NaN, so a faulty row gives no result."""
    return {name: np.where(rows, column, np.nan) for name, column in columns.items()}


def _simulate_ranges(
    species: SpeciesTable,
    rows: Array,
    estimates: dict[str, Array],
    faults: Faults,
    mortality: str,
    result: Result[BatchRequest],
) -> None:
    """Replace the results of the rows with ranges by medians, and add the interval of rmax."""
    n, seed = result.request.n, result.request.seed
    count = len(faults.species)
    estimates |= {"lcl": np.full(count, np.nan), "ucl": np.full(count, np.nan)}
    redrawn = np.zeros(count, dtype=int)
    impossible = np.zeros(count, dtype=bool)

    def simulate(number: int) -> None:
        row = rows[number]
        low, high = ({k: v[row] for k, v in ends.items()} for ends in (species.low, species.high))
        drawn = draw_traits(low, high, mortality, n, seed)
        if drawn is None:
            impossible[row] = True
            return
        traits, redrawn[row] = drawn
        for name, draws in productivity(traits, mortality)._asdict().items():
            estimates[name][row], *limits = interval(draws)
            if name == "rmax":
                estimates["lcl"][row], estimates["ucl"][row] = limits

    if rows.size:
        run_tasks(simulate, rows.size, result.request.jobs, "species with ranges")
    message = f"In most draws, maturity comes after max_age or {mortality} gives no positive M."
    faults.reject(impossible, "age_maturity", "most-draws-impossible", message)
    for row in np.flatnonzero(redrawn):
        result.log.warn(
            species.columns["species"][row],
            "species-redrawn",
            "Draws were replaced if maturity came after the maximum age or M was not positive.",
            to_type="Check whether the ranges of age_maturity and max_age overlap.",
            detail=f"This affects {redrawn[row]:,} of {n:,} draws.",
        )
