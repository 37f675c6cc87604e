"""The MSY reference points, with one table for each stock."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

from hammer_cli.analyses.captions import annotated
from hammer_cli.analyses.fisheries import OF_SHAPE, fishery_name, two_digits_or_more
from hammer_cli.analyses.msy.request import MsyRequest
from hammer_cli.output.labels import LIMITS, NO_LIMIT, SUMMARY, draws_of, title_of
from hammer_cli.output.sheets import Sheet, with_closing_note
from hammer_cli.results import Result

TITLES = {"msy": "Maximum sustainable yield", "msy_curve": "Yield and depletion under each F"}
NAMES = {
    "f_msy": "F_MSY (per year)",
    "spr_msy": "SPR at MSY",
    "depletion_msy": "Depletion at MSY",
    "bmsy_b0": "B_MSY / B0",
    "harvest_msy": "Harvest rate at MSY",
    "shape_msy": "Production shape, n",
    "r_msy": "Production r (per year)",
    "f_crash": "F_crash (r = 0)",
}
LABELS = NAMES | {"yield": "Yield / unfished biomass", "depletion": "Depletion (pups)"}
TERMS = (
    "MSY is the maximum sustainable yield, and F is fishing mortality. SPR is the number of pups "
    "that a female produces in her life, as a proportion of the unfished number. Depletion is "
    "the stock's yearly number of pups, also as a proportion of the unfished number. B is the "
    "biomass that the fishery selects. With this r and n, JABBA and SPiCT have the same MSY."
)


def sheets(result: Result[MsyRequest]) -> list[Sheet]:
    shown = []
    for origin in result.origins:
        (f_msy,) = result.table.where(stock=origin.id, quantity="f_msy").rows()
        rows = [
            [
                NAMES[row["quantity"]],
                *(_value(row, name, not math.isnan(f_msy[name])) for name in SUMMARY),
            ]
            for row in result.table.where(stock=origin.id).rows()
        ]
        fishery = fishery_name(origin.document, result.request)
        title = f"{title_of(origin)}: MSY {fishery}, from {draws_of(result.request)}"
        shown.append(
            annotated(Sheet(title, ["Quantity", *LIMITS, "Deterministic"], rows), result, origin)
        )
    return with_closing_note(shown, TERMS)


def _value(row: Mapping[str, Any], column: str, has_msy: bool) -> str:
    """Format a value, or say why there is none."""
    if not math.isnan(row[column]) or row["p_cannot_grow"] > 0.5:
        return two_digits_or_more(row[column])
    if row["quantity"] in OF_SHAPE and has_msy:
        return "no shape"
    is_upper_limit = column == "ucl" and not math.isnan(row["median"])
    return NO_LIMIT if row["quantity"] == "f_crash" or is_upper_limit else "no MSY"
