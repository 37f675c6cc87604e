"""Both mappings of r on published life histories of sharks, for the table in docs/priors.md."""

from __future__ import annotations

import csv
from typing import Any, NamedTuple

import numpy as np

from benchmarks.shark_coverage import TABLE, stock_of
from hammer_cli import InputError, run_msy, run_priors
from hammer_cli.analyses.priors.exports.production import JABBA_SHAPES

QUANTITIES = {"rmax": ("rmax", "shape"), "equilibrium": ("r_msy", "shape_msy")}


class Implied(NamedTuple):
    ratio: float
    """The harvest rate that the priors imply, divided by the harvest rate of the life table."""
    shape: float
    shape_ucl: float


def implied_by(stock: dict[str, Any]) -> dict[str, Implied] | None:
    try:
        priors = run_priors(stock, r_mapping="equilibrium").table.where(distribution="lognormal")
    except InputError:
        return None
    rows = {row["quantity"]: row for row in priors.rows()}
    (harvest,) = run_msy(stock).table.where(quantity="harvest_msy")["median"]
    return {
        mapping: Implied(
            rows[r]["location"] / rows[n]["location"] / harvest, rows[n]["location"], rows[n]["ucl"]
        )
        for mapping, (r, n) in QUANTITIES.items()
    }


def main() -> None:
    if not TABLE.exists():
        print("The mappings of r are not compared, because ../shared is missing.")
        return
    rows = csv.DictReader(TABLE.read_text(encoding="utf-8").splitlines())
    found = (implied_by(stock_of(row, "elasmobranch")) for row in rows if row["eggs"] == "False")
    stocks = list(filter(None, found))
    for mapping in QUANTITIES:
        ratio, shape, shape_ucl = np.array([stock[mapping] for stock in stocks]).T
        quartiles = ", ".join(f"{q:.2f}" for q in np.quantile(ratio, [0.25, 0.5, 0.75]))
        outside = (shape < JABBA_SHAPES[0]) | (shape > JABBA_SHAPES[1])
        print(
            f"{mapping}: the ratio of harvest rates has the quartiles {quartiles}, and runs from "
            f"{ratio.min():.2f} to {ratio.max():.2f}. The shape's upper limit is above 10 in "
            f"{np.mean(shape_ucl > 10):.0%}. BmsyK is outside JABBA's range in "
            f"{outside.mean():.0%}."
        )
    more = sum(stock["equilibrium"].ratio > stock["rmax"].ratio for stock in stocks)
    print(f"equilibrium allows more fishing for {more} of {len(stocks)} stocks.")


if __name__ == "__main__":
    main()
