"""What the analyses of fishing share: the fishery in force, and the draws that have no MSY."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

import numpy as np

from hammer_cli.age.equilibrium import HIGHEST_F, fished, msy_points
from hammer_cli.age.fishery import AGE, EVERY_AGE, Fishery, Slot
from hammer_cli.age.monte_carlo import Draws, Measure
from hammer_cli.age.quantities import derive, measure
from hammer_cli.age.stock import Stock, Values
from hammer_cli.analyses import arguments
from hammer_cli.analyses.draws import blame
from hammer_cli.core.arrays import Array, interval
from hammer_cli.errors import InputError
from hammer_cli.limits import MAX_LIFESPAN
from hammer_cli.output.sheets import fixed
from hammer_cli.results import Result

Ages = Mapping[str, int | None]
"""The options `first_age` and `last_age`."""

MAPPINGS = ("rmax", "low-biomass", "equilibrium")
CAVEAT = (
    "Yield and rebuilding assume a stock at equilibrium, and no chance variation. They inform an "
    "assessment, and do not replace one"
)
TOO_HIGH = 1.2
"""A mapping is doubted if its harvest rate is over this many times the equilibrium's."""


def ages_given(stocks: Sequence[Stock], first_age: int | None, last_age: int | None) -> Ages:
    first, last = (
        None if age is None else arguments.whole(age, flag, 0, MAX_LIFESPAN)
        for age, flag in ((first_age, "--first-age"), (last_age, "--last-age"))
    )
    if last is not None and last < (first or 0):
        raise InputError(f"--last-age: {last} is below --first-age, {first}")
    for stock in stocks:
        if (first or 0) > stock.last_age:
            message = f"--first-age {first} is past its last age, {stock.last_age}"
            raise stock.origin.error("", message)
    return {"first_age": first, "last_age": last}


def fishery_of(stock: Stock, ages: Ages, result: Result) -> Fishery:
    """The file's fishery, with the ages that were asked for in place of its selectivity."""
    own, first, last = stock.fishery or EVERY_AGE, ages.get("first_age"), ages.get("last_age")
    if first is None and last is None:
        return own
    if "selectivity" in stock.origin.document.get("fishery", ()):
        note = f"{stock.id}: F acts {ages_fished(ages)}, which replaces the file's selectivity"
        result.notes.append(note)
    return own._replace(selectivity=Slot(AGE, first or 0, math.inf if last is None else last))


def ages_fished(ages: Ages) -> str:
    first, last = ages.get("first_age") or 0, ages.get("last_age")
    return f"from age {first}" if last is None else f"at ages {first} to {last}"


def fishery_name(document: Mapping[str, object], ages: Ages) -> str:
    """Completes "F per year ..."."""
    if ages.get("first_age") is None and ages.get("last_age") is None:
        return (
            "in the file's fishery" if "fishery" in document else "with every age caught and kept"
        )
    section = document.get("fishery")
    kept = isinstance(section, dict) and "retention" in section
    return ages_fished(ages) + (", with the file's retention" if kept else "")


def note_steepness(stock: Stock, result: Result) -> None:
    if not stock.alpha_is_r0:
        result.footnote(stock.id, "the equilibrium takes R0 itself, whatever steepness.alpha says")


def legible(value: float, decimals: int = 3) -> str:
    """With further decimals where two digits need them, as the rates of a long life do."""
    if not 0 < value < math.inf:
        return fixed(value, decimals)
    needed = 1 - math.floor(math.log10(float(f"{value:.1e}")))
    return f"{value:.1e}" if needed > 6 else fixed(value, max(decimals, needed))


def msy_measure(fishery: Fishery) -> Measure:
    """The reference points, and what the other mappings of r rest on."""

    def measured(draws: Draws) -> dict[str, Array]:
        found = measure(draws.table, draws.r)
        growth = {name: found[name] for name in ("rmax", "r0", "generation_time")}
        return msy_points(fished(draws, fishery)) | growth

    return measured


def without_msy(columns: Values) -> dict[str, int]:
    """How many draws have no MSY, by cause. Each completes "N draws ..."."""
    f, grows = columns["f_msy"], columns["r0"] > 1
    counts = {
        "cannot grow even unfished": ~grows,
        "keep nothing, since no age that they reach is both caught and kept": grows & np.isnan(f),
        f"have a yield that still rises at F = {HIGHEST_F:g}, since enough of the stock is out of "
        "the fishery's reach": np.isinf(f),
    }
    return {cause: int(rows.sum()) for cause, rows in counts.items() if rows.any()}


def no_msy(stock: Stock, columns: Values) -> str | None:
    """The statement that stands for the numbers, where most draws have none."""
    n, counts = columns["f_msy"].size, without_msy(columns)
    if sum(counts.values()) <= n / 2:
        return None
    causes = "; ".join(f"{count:,} {cause}" for cause, count in counts.items())
    blamed = blame(stock) if (columns["r0"] <= 1).mean() > 0.25 else ""
    return f"there is no maximum sustainable yield: of {n:,} draws, {causes}{blamed}"


def overstated(stock: Stock, columns: Values, estimates: Values, mapping: str) -> str | None:
    """What to say where a production model's r and shape would allow too high a harvest."""

    def rates(values: Values) -> tuple[float, float]:
        shape = interval(derive(stock, values, "shape")).median
        r = interval(values["rmax"][values["rmax"] > 0]).median
        r *= 1 if mapping == "rmax" else shape - 1
        return r / shape, interval(values["harvest_msy"]).median

    pairs = {"the medians": rates(columns), "the point estimates": rates(estimates)}
    found = [
        f"{legible(implied)} against {legible(own)} at {where}"
        for where, (implied, own) in pairs.items()
        if implied > TOO_HIGH * own
    ]
    if not found or no_msy(stock, columns):
        return None
    r = "r = rmax" if mapping == "rmax" else "r = rmax (n - 1)"
    return (
        f"with {r} and the regression's shape, a production model allows a harvest rate over "
        f"{TOO_HIGH - 1:.0%} above the equilibrium's: {', and '.join(found)}. `hammer priors "
        "--r-mapping equilibrium` exports the r and shape that the life table sustains"
    )
