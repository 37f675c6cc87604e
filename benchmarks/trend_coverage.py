"""How often the trend model's 95% interval contains the true change, on simulated series."""

from __future__ import annotations

from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import Any

import numpy as np

from benchmarks.simulated import FIRST_YEAR, simulate
from hammer_cli.analyses.trend.run import run_trend

SERIES = 1000
PROCESS_SD = 0.1
YEARS, GENERATION, BLOCK = 31, 10, 16
# Each case's observation SDs and settings. Every SD is above the fixed part of the model's.
CASES: dict[str, tuple[tuple[float, ...], dict[str, Any]]] = {
    "relative": ((0.25, 0.25), {}),
    "time block": ((0.25, 0.25), {"time_block": FIRST_YEAR + BLOCK}),
    "variance groups": ((0.17, 0.3, 0.5), {"variance_groups": "series"}),
    "census": ((0.25, 0.25, 0.25), {"model": "census"}),
    "census, block and groups": (
        (0.17, 0.3, 0.5),
        {"model": "census", "time_block": FIRST_YEAR + BLOCK, "variance_groups": "series"},
    ),
}
# "exact" tells the model the true process SD and projects with noise, as the simulation does.
REGIMES: dict[str, dict[str, Any]] = {
    "default": {},
    "exact": {"process_sd": PROCESS_SD, "projection": {"stochastic": True}},
}


def covered(case: str, seed: int, regime: str = "default") -> bool:
    sds, settings = CASES[case]
    rng = np.random.default_rng([seed, list(CASES).index(case)])
    rates = np.full(YEARS - 1, rng.uniform(-0.06, 0.02))
    if "time_block" in settings:
        rates[BLOCK:] = rng.uniform(-0.06, 0.02)
    settings = settings | REGIMES[regime]
    table, truth = simulate(rng, rates.tolist(), PROCESS_SD, sds, settings.get("model") == "census")
    region = {"name": "simulated", "index": table}
    document = {"kind": "trend", "generation_length": GENERATION, "regions": [region], **settings}
    (row,) = run_trend(document, n=1500, seed=seed).table.rows()
    return bool(row["lcl"] <= 100 * (truth[-1] / truth[0] - 1) <= row["ucl"])


def main() -> None:
    with ProcessPoolExecutor() as pool:
        for regime in REGIMES:
            for case in CASES:
                share = np.mean(
                    list(pool.map(partial(covered, case, regime=regime), range(SERIES)))
                )
                error = 100 * np.sqrt(share * (1 - share) / SERIES)
                print(f"{regime:9}{case:26}{share:.1%} (SE {error:.1f})", flush=True)
