"""The fitted distributions, each beside the draws that it describes."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from hammer_cli.analyses.captions import annotated
from hammer_cli.analyses.compare.variant_notices import BASIS
from hammer_cli.analyses.priors.request import PriorsRequest
from hammer_cli.origin import Facts, Origin
from hammer_cli.output.labels import draws_of, title_of
from hammer_cli.output.sheets import Sheet, fixed, with_closing_note
from hammer_cli.results import Result

TITLES = {"priors": "Fitted priors"}
LABELS = {
    "rmax": "rmax",
    "inflection": "Inflection point",
    "shape": "Shape, n",
    "m": "M",
    "steepness": "Steepness",
    "r_msy": "r at MSY",
    "shape_msy": "Shape at MSY",
    "stated_h": "The file's h",
    "zfrac": "zfrac",
}
HEADER = ("Quantity", "Fit", "Centre", "SD", "Fit 95%", "Draws 95%")
CENTRE = "A lognormal has its median and log SD, and other fits have their mean and SD."
BEST = "* marks the better fit."
BETA = "The beta for steepness runs from 0.2 to 1."
EXPORTED = {
    "r_msy": "JABBA and SPiCT get r and the shape at MSY.",
    "stated_h": "Stock Synthesis gets the file's h.",
    "zfrac": "Stock Synthesis gets zfrac, whose beta runs from 0 to 1.",
}
KS = (
    "The Kolmogorov-Smirnov distance is the largest difference in cumulative probability between "
    "the fit and the draws. A fit leaves out the draws that lie outside its range."
)


def sheets(result: Result[PriorsRequest]) -> list[Sheet]:
    shown = []
    for origin in result.origins:
        fits = list(result.table.where(stock=origin.id).rows())
        title = f"{title_of(origin)}: priors, from {draws_of(result.request)}"
        title += " per variant" if result.request.pool else ""
        rows = [[*_names(fit), *_values(fit)] for fit in fits]
        notes = [CENTRE, BEST] if any(fit["best"] for fit in fits) else []
        notes += [EXPORTED[fit["quantity"]] for fit in fits if fit["quantity"] in EXPORTED]
        main = Sheet(title, HEADER, rows, notes, text=(0, 1), definitions=[BETA])
        header = [*HEADER[:2], "Kolmogorov-Smirnov distance", "Draws left out"]
        rows = [[*_names(fit), fixed(fit["ks"], 2), f"{fit['left_out']:,}"] for fit in fits]
        title = f"{title_of(origin)}: how well the priors fit"
        shown += [
            _with_basis(main, result, origin),
            Sheet(title, header, rows, text=(0, 1), table="priors", stocks=[origin.id]),
        ]
    return with_closing_note(shown, KS)


def _with_basis(sheet: Sheet, result: Result[PriorsRequest], origin: Origin) -> Sheet:
    """Add the footnotes. A pool states only the M and the lifespan that its variants share."""
    for notice in result.log:
        if notice.code == BASIS and notice.subject == origin.id:
            origin = replace(origin, facts=Facts(m_of_draws=notice.message))
    sheet = annotated(sheet, result, origin, has_estimates=False)
    return sheet._replace(notes=[note for note in sheet.notes if note])


def _names(fit: Mapping[str, Any]) -> list[str]:
    mark = "*" if fit["best"] and fit["quantity"] == "rmax" else ""
    return [LABELS[fit["quantity"]], fit["distribution"] + mark]


def _values(fit: Mapping[str, Any]) -> list[str]:
    return [
        fixed(fit["location"]),
        fixed(fit["scale"]),
        f"{fixed(fit['lcl'])}, {fixed(fit['ucl'])}",
        f"{fixed(fit['draws_lcl'])}, {fixed(fit['draws_ucl'])}",
    ]
