"""How often the 95% interval of M contains a directly measured value.

The values are those of Then, Hoenig, Hall and Hewitt (2015), which cannot be shipped.
"""

from __future__ import annotations

import csv
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from hammer_cli.analyses.stochastic.run import run_stochastic

MEASURED = Path(__file__).resolve().parents[2] / "shared" / "cases" / "then2015.csv"
MEASUREMENT_ERROR = 0.31
DRAWS = 4000
ESTIMATORS = (["jensen-k", "then-growth", "then-longevity", "chen-yuan"], ["hamel-cope"])


def covered(row: Mapping[str, str], estimators: list[str], error: float) -> bool:
    """Return whether the interval of M, widened for measurement error, contains a row's M.

    The table has no t0, maturity or fecundity, so those values only have to be possible.
    """
    mortality = {"stochastic": estimators, "error": error, "longevity": {"hamel-cope": "observed"}}
    stock = {
        "growth": {"linf": float(row["linf_mm"]) / 10, "k": float(row["k"]), "t0": -1e-6},
        "maturity": {"age": 1},
        "fecundity": {"litter": 10, "cycle_years": 1, "gestation_months": 0},
        "lifespan": {"observed": max(float(row["max_age"]), 1)},
        "mortality": mortality | {"deterministic": "hamel-cope"},
    }
    m = run_stochastic(stock, n=DRAWS, draws=True).draws["stock"]["m"]
    widened = m * np.exp(MEASUREMENT_ERROR * np.random.default_rng(1).standard_normal(DRAWS))
    low, high = np.quantile(widened, (0.025, 0.975))
    return bool(low <= float(row["m"]) <= high)


def main() -> None:
    rows = list(csv.DictReader(MEASURED.read_text(encoding="utf-8").splitlines()))
    for estimators in ESTIMATORS:
        for error in (0.0, 0.31):
            share = np.mean([covered(row, estimators, error) for row in rows])
            print(
                f"{', '.join(estimators):50}error {error:<6}{share:.1%} of {len(rows)}", flush=True
            )
