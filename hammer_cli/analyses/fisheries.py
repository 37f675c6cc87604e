"""What the analyses of fishing share: the fishery in force, and the draws that have no MSY."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

import numpy as np

from hammer_cli.age.equilibrium import HIGHEST_F, fished, msy_points
from hammer_cli.age.fishery import AGE, EVERY_AGE, Fishery, Slot
from hammer_cli.age.monte_carlo import Measure
from hammer_cli.age.stock import Stock, Values
from hammer_cli.analyses import arguments, stated_recruitment
from hammer_cli.analyses.draw_notices import INFLUENTIAL
from hammer_cli.analyses.stock_request import FishedRequest
from hammer_cli.core.arrays import Array
from hammer_cli.errors import input_error
from hammer_cli.limits import MAX_LIFESPAN
from hammer_cli.notices import Notice, note, warning
from hammer_cli.output.sheets import fixed
from hammer_cli.results import Result

OF_SHAPE = ("shape_msy", "r_msy")
CAVEAT = note(
    "",
    "equilibrium-assumed",
    "The calculations of yield and rebuilding assume a stock at equilibrium, with no random "
    "variation between years.",
    "Use them to inform a stock assessment, and not to replace one.",
)


def ages_given(
    stocks: Sequence[Stock], first_age: int | None, last_age: int | None
) -> tuple[int | None, int | None]:
    """Check the first and the last age that are fished."""
    first, last = (
        None if age is None else arguments.whole(age, flag, 0, MAX_LIFESPAN)
        for age, flag in ((first_age, "--first-age"), (last_age, "--last-age"))
    )
    if last is not None and last < (first or 0):
        raise input_error(
            "--last-age",
            "ages-reversed",
            f"The last age fished, {last}, is lower than the first age fished, {first}.",
            "Give a --last-age that is at least as high as --first-age.",
        )
    for stock in stocks:
        if (first or 0) > stock.oldest_age:
            raise stock.origin.error(
                "",
                "age-past-lifespan",
                f"No animal would be fished, because --first-age is {first} and the oldest "
                f"animals are {stock.oldest_age} years old.",
                "Give a lower --first-age.",
            )
    return first, last


def fishery_of(stock: Stock, ages: FishedRequest) -> Fishery:
    """Return the file's fishery, with the ages that were asked for in place of its selectivity."""
    own = stock.fishery or EVERY_AGE
    if not ages.has_ages:
        return own
    last = math.inf if ages.last_age is None else ages.last_age
    return own._replace(selectivity=Slot(AGE, ages.first_age or 0, last))


def selectivity_replaced(stock: Stock, ages: FishedRequest) -> list[Notice]:
    if not (ages.has_ages and "selectivity" in stock.origin.document.get("fishery", ())):
        return []
    message = (
        f"The stock is fished {ages_fished(ages)}, as you asked. The selectivity in the file is "
        "not used."
    )
    return [note(stock.id, "selectivity-replaced", message)]


def ages_fished(ages: FishedRequest) -> str:
    first, last = ages.first_age or 0, ages.last_age
    return f"from age {first}" if last is None else f"at ages {first} to {last}"


def fishery_name(document: Mapping[str, object], ages: FishedRequest) -> str:
    """Describe the fishery in a phrase that can follow "F per year"."""
    if not ages.has_ages:
        return (
            "in the file's fishery" if "fishery" in document else "with every age caught and kept"
        )
    section = document.get("fishery")
    kept = isinstance(section, dict) and "retention" in section
    return ages_fished(ages) + (", with the file's retention" if kept else "")


def note_steepness(stock: Stock, result: Result) -> None:
    result.log += stated_recruitment.of_fishing(stock)
    if not (stock.alpha_is_r0 or stock.states_recruitment or result.command == "fishing"):
        result.footnote(
            stock.id,
            "steepness-form-ignored",
            "This analysis includes first-year survival once. The setting steepness.alpha does "
            "not affect it.",
        )


def two_digits_or_more(value: float, decimals: int = 3) -> str:
    """Format a number with enough decimals to show two digits, as the rates of a long life need."""
    if not 0 < value < math.inf:
        return fixed(value, decimals)
    needed = 1 - math.floor(math.log10(float(f"{value:.1e}")))
    return f"{value:.1e}" if needed > 6 else fixed(value, max(decimals, needed))


def msy_measure(fishery: Fishery) -> Measure:
    """Return a measure of the MSY reference points."""
    return lambda draws: msy_points(fished(draws, fishery))


def draws_without_msy(columns: Values) -> dict[str, Array]:
    """Find the draws that have no MSY. Each key is a clause that gives the cause."""
    f, grows = columns["f_msy"], columns["f_crash"] > 0  # the point estimates may not grow
    causes = {
        "the stock cannot grow even without fishing": ~grows,
        "there is no yield, because no age is both caught and kept": grows & np.isnan(f),
        f"the yield still rises at F = {HIGHEST_F:g}": np.isinf(f),
    }
    return {cause: rows for cause, rows in causes.items() if rows.any()}


def draws_without_shape(columns: Values) -> Array:
    """Mark the draws whose biomass at MSY is at least the unfished biomass."""
    return np.isfinite(columns["f_msy"]) & np.isnan(columns["shape_msy"])


def shapeless(stock: Stock, columns: Values) -> list[Notice]:
    """Count the draws that have an MSY, but no production curve with the same MSY."""
    if not (draws := draws_without_shape(columns)).any():
        return []
    notice = warning(
        stock.id,
        "draws-without-shape",
        "Draws whose biomass at MSY is not below the unfished biomass have no shape and no r.",
        "Check beta, or use an age-structured assessment model.",
        f"This applies to {draws.sum():,} of {draws.size:,} draws.",
    )
    return [notice if draws.mean() > INFLUENTIAL else notice.as_note()]


def lacks_shape(columns: Values) -> bool:
    """Return whether so few draws have a shape that their median would mislead."""
    return bool(np.isnan(columns["shape_msy"]).mean() > 0.5)


def count_causes(causes: Mapping[str, Array]) -> str:
    return " ".join(
        f"In {rows.sum():,} of {rows.size:,} draws, {cause}." for cause, rows in causes.items()
    )


def no_msy(stock: Stock, columns: Values) -> Notice | None:
    """Return the warning that replaces the numbers where most draws have no MSY."""
    if np.isfinite(columns["f_msy"]).mean() >= 0.5:
        return None
    detail = count_causes(draws_without_msy(columns))
    to_type = "Check the selectivity and the retention, or run `hammer fishing`."
    return warning(
        stock.id,
        "no-msy",
        "Most draws have no maximum sustainable yield.",
        detail=detail,
        to_type=to_type,
    )
