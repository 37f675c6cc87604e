"""This module covers F_crash and F_MER, and their change with the age at first capture."""

from __future__ import annotations

import math

from hammer_cli.analyses.captions import annotated
from hammer_cli.analyses.fisheries import ages_fished, fishery_name
from hammer_cli.analyses.fishing.request import FishingRequest
from hammer_cli.output.labels import LIMITS, SUMMARY, draws_of, title_of
from hammer_cli.output.sheets import Sheet, fixed
from hammer_cli.results import Result

NAMES = {"f_crash": "F_crash (r = 0)", "f_mer": "F_MER (maximum excess recruitment)"}
NONE = (
    "A cell reads `none` where no fishing mortality is high enough, because females produce "
    "enough pups before they are caught."
)
NONE_IN_FISHERY = (
    "A cell reads `none` where no fishing mortality is high enough, because enough females "
    "escape the fishery or survive release."
)


def sheets(result: Result[FishingRequest]) -> list[Sheet]:
    shown = []
    for origin in result.origins:
        rows = [
            [NAMES[row["quantity"]], *(_rate(row[name]) for name in SUMMARY)]
            for row in result.table.where(stock=origin.id).rows()
        ]
        own = "fishery" in origin.document
        fished = (
            fishery_name(origin.document, result.request) if own else ages_fished(result.request)
        )
        title = f"{title_of(origin)}: F per year {fished}; {draws_of(result.request)}"
        main = _sheet(title, ["Quantity", *LIMITS, "Deterministic"], rows)
        profile = result.tables["fishing_by_age"].where(stock=origin.id)
        notes = [NONE_IN_FISHERY] if own and main.notes else main.notes
        shown.append(
            annotated(main._replace(notes=notes if profile["stock"] else []), result, origin)
        )
        pairs = zip(*(profile.where(quantity=name).rows() for name in NAMES), strict=True)
        rows = [
            [str(pair[0]["first_age"]), *(_rate(row[name]) for row in pair for name in SUMMARY[:3])]
            for pair in pairs
        ]
        header = ["First age", "F_crash", *LIMITS[1:], "F_MER", *LIMITS[1:]]
        title = "By age at first capture" + (", if every captured animal dies" if own else "")
        shown.append(_sheet(title, header, rows)._replace(text=()))
    return [sheet for sheet in shown if sheet.rows]


def _rate(value: float) -> str:
    return "none" if math.isnan(value) else fixed(value)


def _sheet(title: str, header: list[str], rows: list[list[str]]) -> Sheet:
    return Sheet(title, header, rows, [NONE] if any("none" in row for row in rows) else [])
