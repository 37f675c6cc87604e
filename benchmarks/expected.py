"""Record in values.csv what hammer gives for each published value, and how far chance moves it.

Run it only after a correction that is meant to change results, and read the difference.
"""

from __future__ import annotations

import csv
import statistics
from concurrent.futures import ProcessPoolExecutor
from functools import partial

from hammer_cli.analyses.reproduce.computed import compute
from hammer_cli.analyses.reproduce.published import VALUES, percentile_step
from hammer_cli.limits import DEFAULT_REPRODUCE_DRAWS

SEEDS = range(1, 25)
# With some 300 simulated rows, and each SD known from 24 seeds, fewer would fail runs by chance.
SDS = 6
ROUNDING = 1e-6


def least_drift(source: str, item: str) -> float:
    return ROUNDING if item.endswith("median") else max(percentile_step(source, item), ROUNDING)


def main() -> None:
    with ProcessPoolExecutor() as pool:
        runs = list(pool.map(partial(compute, DEFAULT_REPRODUCE_DRAWS), SEEDS))
    with open(VALUES, encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    for row in rows:
        row["expected"] = row["drift"] = ""
        if row["item"] in runs[0][row["source"]]:
            values = [float(run[row["source"]][row["item"]]) for run in runs]
            mean = statistics.fmean(values)
            row["expected"] = f"{mean:.7g}"
            least = least_drift(row["source"], row["item"]) * abs(mean)
            row["drift"] = f"{max(SDS * statistics.stdev(values), least):.2g}"
    with open(VALUES, "w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


if __name__ == "__main__":
    main()
