"""Both methods for natural mortality, compared on published life histories of sharks.

The table of life histories cannot be shipped, so the benchmark reads it from ../shared.
"""

from __future__ import annotations

import csv
import re
from collections.abc import Mapping
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

from hammer_cli import InputError, from_dict, run_stochastic

TABLE = Path(__file__).resolve().parents[2] / "shared" / "cases" / "life-histories.csv"
PUBLISHED = {"r_cortes2002": "Cortés (2002)", "rmax_pardo2016": "Pardo et al. (2016)"}
METHODS = {
    "cortes": {"method": "cortes", "error": 0.31, "viable": True},
    "elasmobranch": {"method": "elasmobranch"},
}


class Outcome(NamedTuple):
    rmax: float | None
    """The median rmax, or None if hammer refused the stock."""
    remedies: tuple[bool, ...] = ()
    """Whether each remedy that the refusal names gives a result."""


def stock_of(row: Mapping[str, str], method: str) -> dict[str, Any]:
    number = {name: float(text) for name, text in row.items() if re.fullmatch(r"[\d.e-]+", text)}
    stock: dict[str, Any] = {
        "maturity": {"a50": number["a50"]},
        "fecundity": {
            "litter": number["litter"],
            "cycle_years": number["cycle"],
            "gestation_months": number["gestation"],
        },
        "lifespan": {"observed": number["tmax"]},
        "mortality": METHODS[method],
    }
    if "linf" in number:
        stock["growth"] = {name: number[name] for name in ("linf", "k", "l0")}
    if "linf" in number and "weight_c" in number:
        stock["weight"] = {"c": number["weight_c"], "d": number["weight_d"]}
    return stock


def outcome(stock: dict[str, Any], settings: list[str] | None = None) -> Outcome:
    try:
        return Outcome(run_stochastic(from_dict(stock, "stock", settings or [])).table["median"][0])
    except InputError as error:
        remedies = [] if settings else re.findall(r"`--set ([^`]+)`", error.notices[0].advice)
        results = (outcome(stock, remedy.split(" --set ")) for remedy in remedies)
        return Outcome(None, tuple(result.rmax is not None for result in results))


def report_ratio(name: str, pairs: list[tuple[float | None, float | None]]) -> None:
    ratios = [first / second for first, second in pairs if first and second and second > 0]
    print(f"  The median ratio of rmax to {name} is {median(ratios):.2f} ({len(ratios)} stocks).")


def main() -> None:
    rows = csv.DictReader(TABLE.read_text(encoding="utf-8").splitlines())
    live_bearers = [row for row in rows if row["eggs"] == "False"]
    rates: dict[str, list[float | None]] = {}
    for method in METHODS:
        outcomes = [outcome(stock_of(row, method)) for row in live_bearers]
        rates[method] = [each.rmax for each in outcomes]
        refused = [each.remedies for each in outcomes if each.rmax is None]
        print(
            f"{method}: {len(refused)} of {len(outcomes)} live-bearers are refused. "
            f"{sum(map(bool, refused))} refusals name a remedy, and "
            f"{sum(remedies.count(False) for remedies in refused)} of the remedies fail."
        )
        for column, source in PUBLISHED.items():
            values = [float(row[column]) if row[column] else None for row in live_bearers]
            report_ratio(source, list(zip(rates[method], values, strict=True)))
    report_ratio("cortes", list(zip(rates["elasmobranch"], rates["cortes"], strict=True)))
