"""The life table's MSY, which gives an export its r and shape or serves to check them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hammer_cli.age.equilibrium import yield_unit
from hammer_cli.age.growth import at_birthdays
from hammer_cli.age.monte_carlo import simulate
from hammer_cli.age.sampling import MostCannotGrow
from hammer_cli.age.stock import EQUILIBRIUM, Stock, Values
from hammer_cli.analyses import fisheries
from hammer_cli.analyses.draw_notices import INFLUENTIAL
from hammer_cli.analyses.priors.request import PriorsRequest
from hammer_cli.analyses.stated_recruitment import impossible_steepness
from hammer_cli.core.arrays import Array
from hammer_cli.notices import Notice, note, warning

FROM_MSY = {"rmax": "r_msy", "shape": "shape_msy"}
"""The quantities that the equilibrium mapping exports in place of rmax and the shape."""
CHECK_DRAWS = 1024
"""Enough draws to check a prior, because they give the median harvest rate to about 1%."""
DOME = 0.9
"""The proportion of its peak below which a selectivity must end to be dome-shaped."""
OR_RMAX = "Or use `--r-mapping rmax`."


class Equilibrium(NamedTuple):
    draws: dict[str, Array]
    """The draws of r and of the shape, if the mapping exports them."""
    harvest: Array | None
    """The draws of the harvest rate at MSY. None if no export needs them, or most have no MSY."""
    notices: list[Notice]
    obstacle: Notice | None = None
    """The warning that says why the equilibrium mapping has no result."""


def equilibrium_draws(request: PriorsRequest, stock: Stock) -> Equilibrium:
    if not request.needs_msy(stock):
        return Equilibrium({}, None, [])
    is_exported = request.mapping_of(stock) == EQUILIBRIUM
    notices = fisheries.selectivity_replaced(stock, request)
    if is_exported and (impossible := impossible_steepness(stock)):
        obstacle = impossible._replace(to_type=f"{impossible.to_type} {OR_RMAX}".strip())
        return Equilibrium({}, None, notices, obstacle)
    measure = fisheries.msy_measure(fisheries.fishery_of(stock, request))
    n = request.n if is_exported else min(request.n, CHECK_DRAWS)
    try:  # even a run that is as published checks its prior against the correct life table
        columns = simulate(stock.conditioned, measure, n, request.seed, request.jobs).columns
    except MostCannotGrow:
        return Equilibrium({}, None, notices)
    if not is_exported:
        harvest = None if fisheries.no_msy(stock, columns) else columns["harvest_msy"]
        return Equilibrium({}, harvest, notices)
    if lacking := _most_lack_a_result(stock, columns):
        return Equilibrium({}, None, notices, lacking)
    notices += [*_left_out(stock, columns), *_assumptions(request, stock)]
    draws = {name: columns[name] for name in FROM_MSY.values()}
    return Equilibrium(draws, columns["harvest_msy"], notices)


def _most_lack_a_result(stock: Stock, columns: Values) -> Notice | None:
    if notice := fisheries.no_msy(stock, columns):
        return notice._replace(advice="Check the fishery.", to_type=OR_RMAX)
    if not fisheries.lacks_shape(columns):
        return None
    lacking = np.isnan(columns["shape_msy"])
    return warning(
        stock.id,
        "no-shape",
        "Most draws have no production curve, so the equilibrium mapping has no r.",
        detail=f"This applies to {lacking.sum():,} of {lacking.size:,} draws.",
        to_type=f"Run `hammer msy` to see why. {OR_RMAX}",
    )


def _left_out(stock: Stock, columns: Values) -> Iterator[Notice]:
    """Count the draws that have no MSY, apart from those that have an MSY but no shape."""
    if (proportion := np.mean(~np.isfinite(columns["f_msy"]))) > INFLUENTIAL:
        yield warning(
            stock.id,
            "prior-omits-no-msy",
            "A prior leaves out the draws that have no maximum sustainable yield.",
            detail=f"This applies to {proportion:.1%} of the draws.",
            to_type="Run `hammer msy` to see why.",
        )
    yield from fisheries.shapeless(stock, columns)


def _assumptions(request: PriorsRequest, stock: Stock) -> Iterator[Notice]:
    if not (request.has_ages or "selectivity" in stock.origin.document.get("fishery", ())):
        yield note(
            stock.id,
            "every-age-caught",
            "The prior for r assumes that every age is caught. Fishing only adults could more "
            "than double the harvest rate.",
            to_type="Give fishery.selectivity.",
        )
    if unit := yield_unit(stock):
        notice = warning(
            stock.id,
            "prior-not-in-weight",
            f"The exported r and shape describe a yield in {unit}.",
            to_type="If your model uses catches in weight, add `growth` and `weight` to the file.",
        )
        # Length cubed is nearly proportional to weight, and the number of animals is not.
        yield notice.as_note() if stock.growth_model else notice
    selectivity = fisheries.fishery_of(stock, request).selectivity
    selected = selectivity.at(at_birthdays(stock, selectivity.by))[:, 0]
    if selected[-1] < DOME * selected.max():
        yield warning(
            stock.id,
            "dome-recovers-fast",
            "The fishery selects few old animals, so a production model with this r and shape "
            "will recover too fast.",
            to_type="Use `hammer rebuild` for the time to rebuild.",
        )
