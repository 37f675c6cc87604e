"""F_crash and F_MER, and their change with the age at first capture."""

from __future__ import annotations

import math

from hammer_cli.analyses.catching import ages_fished, fishery_name
from hammer_cli.output.labels import LIMITS, SUMMARY, draws_of, title_of
from hammer_cli.output.sheets import Sheet, fixed
from hammer_cli.results import Result

NAMES = {"f_crash": "F_crash (r = 0)", "f_mer": "F_MER (maximum excess recruitment)"}
NONE = "none: no F reaches the target, because enough breeding precedes capture."
NONE_IN_FISHERY = (
    "none: no F reaches the target, because enough breeders escape or survive release."
)


def sheets(result: Result) -> list[Sheet]:
    found = []
    for origin in result.origins:
        rows = [
            [NAMES[row["quantity"]], *(_rate(row[name]) for name in SUMMARY)]
            for row in result.table.where(stock=origin.id).rows()
        ]
        own = "fishery" in origin.document
        fished = (
            fishery_name(origin.document, result.options) if own else ages_fished(result.options)
        )
        title = f"{title_of(origin)}: F per year {fished}; {draws_of(result.options)}"
        main = _sheet(title, ["Quantity", *LIMITS, "Deterministic"], rows)
        main = main._replace(notes=[NONE_IN_FISHERY] if own and main.notes else main.notes)
        found.append(main._replace(notes=[*main.notes, *result.footnotes.get(origin.id, ())]))
        profile = result.tables["fishing_by_age"].where(stock=origin.id)
        pairs = zip(*(profile.where(quantity=name).rows() for name in NAMES), strict=True)
        rows = [
            [str(pair[0]["first_age"]), *(_rate(row[name]) for row in pair for name in SUMMARY[:3])]
            for pair in pairs
        ]
        header = ["First age", "F_crash", *LIMITS[1:], "F_MER", *LIMITS[1:]]
        title = "By age at first capture" + (", with all that are caught killed" if own else "")
        found.append(_sheet(title, header, rows)._replace(text=()))
    return found


def _rate(value: float) -> str:
    return "none" if math.isnan(value) else fixed(value)


def _sheet(title: str, header: list[str], rows: list[list[str]]) -> Sheet:
    return Sheet(title, header, rows, [NONE] if any("none" in row for row in rows) else [])
