"""Each published value computed afresh, through the same functions as the commands."""

from __future__ import annotations

from collections.abc import Iterator

from hammer_cli.analyses.batch.run import run_batch
from hammer_cli.analyses.deterministic.run import run_deterministic
from hammer_cli.analyses.mortality.run import run_mortality
from hammer_cli.analyses.priors.run import run_priors
from hammer_cli.analyses.stage.run import BUNDLED, run_stage
from hammer_cli.analyses.stochastic.run import run_stochastic
from hammer_cli.inputs.load import load_all
from hammer_cli.inputs.locate import PAPER_ORDER, bundled_files
from hammer_cli.origin import Model
from hammer_cli.results import Table
from hammer_cli.trend.categories import CATEGORIES, probabilities, weighted

Items = Iterator[tuple[str, float]]

# Inputs of S. Pardo's worked example for the Banggai cardinalfish (1 June 2016).
CARDINALFISH = {
    "species": ["litter-60", "litter-41", "own-m"],
    "age_maturity": [8.5 / 12, 8.5 / 12, 1],
    "max_age": [4, 4, 4],
    "litter": [60, 41, 41],
    "interval": [1 / 3] * 3,
    "survival_to_maturity": [0.05] * 3,
    "m": [None, None, 2.2],
}
# Table 1 of the great hammerhead's 2018 assessment: percentages from LC to CR, and the weights of
# the North Atlantic, the Indian Ocean and the regions with no data.
NORTH_ATLANTIC = {"global-1": (43.0, 7.8, 18.7, 26.8, 3.8), "global-2": (100, 0, 0, 0, 0)}
INDIAN = (0, 0, 0, 0, 100)
WEIGHTS = (0.27, 0.28, 0.45)


def compute(n: int, seed: int, jobs: int | None = None) -> dict[str, dict[str, float]]:
    """Compute every published value, keyed by source and item.

    The bundled files are always used.
    """
    *stocks, cycle = load_all(bundled_files()[name] for name in (*PAPER_ORDER, BUNDLED))
    priors = run_priors(stocks, n=n, seed=seed, jobs=jobs, as_published=True).table
    return {
        "cortes-table-6": dict(_items(run_mortality(stocks, max_age=53).table, "stock age")),
        "cortes-table-7": dict(_items(run_deterministic(stocks).table, "stock method")),
        "cortes-table-8": dict(_table_8(stocks, n, seed, jobs)),
        "cortes-priors": dict(_items(priors, "stock quantity distribution")),
        "pardo": dict(_items(run_batch(CARDINALFISH).table, "species")),
        "red-list": dict(_red_list()),
        "stage": dict(_stage(cycle, seed, jobs)),
    }


def _items(table: Table, keys: str, prefix: str = "") -> Items:
    """Return every cell, named by its row's keys and its column."""
    for row in table.rows():
        name = " ".join(str(row[key]) for key in keys.split() if row[key] is not None)
        yield from ((f"{prefix}{name} {column}", value) for column, value in row.items())


def _table_8(stocks: list[Model], n: int, seed: int, jobs: int | None) -> Items:
    for prefix, as_published in (("", True), ("default: ", False)):
        table = run_stochastic(stocks, n=n, seed=seed, jobs=jobs, as_published=as_published).table
        yield from _items(table, "stock quantity", prefix)


def _red_list() -> Items:
    for name, atlantic in NORTH_ATLANTIC.items():
        regions = [dict(zip(CATEGORIES, row, strict=True)) for row in (atlantic, INDIAN)]
        shares = weighted([*regions, probabilities(None, "A2")], WEIGHTS)
        yield from ((f"{name} {category}", share) for category, share in shares.items())


def _stage(cycle: Model, seed: int, jobs: int | None) -> Items:
    """Compute the stage values with the article's 18,000 draws.

    The article prints counts and extremes, which depend on the number of draws.
    """
    tables = run_stage(cycle, seed=seed, jobs=jobs, as_published=True).tables
    yield from _items(tables["stage_filter"], "set")
    yield from _items(tables["stage_trend"], "scale", "trend ")
    yield from _items(tables["stage_mortality"].where(basis="trend"), "stage rate")
    yield from _items(tables["scenarios"].where(basis="trend"), "scenario")
    yield from _items(tables["stage_projections"].where(year=0), "run", "fixed ")
    yield from _items(run_stage(cycle, seed=seed, jobs=jobs).table, "scenario basis", "default: ")
