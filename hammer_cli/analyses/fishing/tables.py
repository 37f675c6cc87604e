"""The tables of F_crash and F_MER, and of their change with the age at first capture."""

from __future__ import annotations

import math
from collections.abc import Mapping

from hammer_cli.analyses.captions import annotated
from hammer_cli.analyses.fisheries import ages_fished, fishery_name
from hammer_cli.analyses.fishing.request import FishingRequest
from hammer_cli.origin import Origin
from hammer_cli.output.labels import LIMITS, NO_LIMIT, SUMMARY, draws_of, title_of
from hammer_cli.output.sheets import Sheet, fixed
from hammer_cli.results import Result

TITLES = {
    "fishing": "Limits to fishing mortality",
    "fishing_by_age": "Limits to fishing mortality, by age at first capture",
    "fishing_curve": "The growth rate r under each fishing mortality",
}
LIMITS_OF_F = {"f_crash": "F_crash (r = 0)", "f_mer": "F_MER (maximum excess recruitment)"}
LABELS = LIMITS_OF_F | {"r_rare": "r of a rare, unfished stock"}
BREED_FIRST = "F has no limit where females produce enough pups before they are caught."
ESCAPE = "F has no limit where enough females escape the fishery or survive release."


def sheets(result: Result[FishingRequest]) -> list[Sheet]:
    shown = (sheet(origin, result) for origin in result.origins for sheet in (_main, _by_age))
    return [sheet for sheet in shown if sheet.rows]


def _main(origin: Origin, result: Result[FishingRequest]) -> Sheet:
    request, has_fishery = result.request, "fishery" in origin.document
    rows = [
        [LABELS[row["quantity"]], *(_rate(row, name) for name in SUMMARY)]
        for row in result.table.where(stock=origin.id).rows()
    ]
    fished = fishery_name(origin.document, request) if has_fishery else ages_fished(request)
    title = f"{title_of(origin)}: F per year {fished}, from {draws_of(request)}"
    notes = _explained(rows, ESCAPE if has_fishery else BREED_FIRST)
    sheet = Sheet(title, ["Quantity", *LIMITS, "Deterministic"], rows, notes)
    return annotated(sheet, result, origin)


def _by_age(origin: Origin, result: Result[FishingRequest]) -> Sheet:
    profile = result.tables["fishing_by_age"].where(stock=origin.id)
    pairs = zip(*(profile.where(quantity=name).rows() for name in LIMITS_OF_F), strict=True)
    rows = [
        [str(pair[0]["first_age"]), *(_rate(row, name) for row in pair for name in SUMMARY[:3])]
        for pair in pairs
    ]
    header = ["First age", "F_crash", *LIMITS[1:], "F_MER", *LIMITS[1:]]
    title = f"{title_of(origin)}: F per year by age at first capture"
    if "fishery" in origin.document:
        title += ", if every captured animal dies"
    notes = _explained(rows, BREED_FIRST)
    return Sheet(title, header, rows, notes, (), table="fishing_by_age", stocks=[origin.id])


def _rate(row: Mapping[str, float], column: str) -> str:
    """Format an F. A missing F has no limit, unless the stock has no results at all."""
    if math.isnan(row[column]) and not math.isnan(row["p_unreachable"]):
        return NO_LIMIT
    return fixed(row[column])


def _explained(rows: list[list[str]], reason: str) -> list[str]:
    return [reason] if any(NO_LIMIT in row for row in rows) else []
