"""The main priors of a stock in a few sentences, for the report."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

from hammer_cli.output.sheets import fixed
from hammer_cli.results import Result

SUBJECTS = {
    "rmax": "the maximum growth rate (rmax)",
    "r_msy": "the r of a production model with the life table's MSY",
    "m": "natural mortality (M)",
}


def answer(result: Result) -> list[str]:
    fits = {
        row["quantity"]: row
        for row in result.table.rows()
        if row["distribution"] == "lognormal" and not math.isnan(row["scale"])
    }
    sentences = [_prior(subject, fits[name]) for name, subject in SUBJECTS.items() if name in fits]
    if "rmax" not in fits:
        return ["No lognormal prior could be fitted to the maximum growth rate (rmax).", *sentences]
    return sentences


def _prior(subject: str, fit: Mapping[str, Any]) -> str:
    median, sd, low, high = (fixed(fit[name]) for name in ("location", "scale", "lcl", "ucl"))
    return (
        f"The lognormal prior for {subject} has a median of {median} a year and a log SD of {sd} "
        f"(95% interval {low} to {high})."
    )
