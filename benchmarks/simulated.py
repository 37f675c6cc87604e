"""Abundance series simulated from a known trend. Run it to rewrite the tables in stocks/trend/."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

FIRST_YEAR = 1990


def simulate(
    rng: np.random.Generator,
    rates: Sequence[float],
    process_sd: float,
    observation_sds: Sequence[float],
    census: bool = False,
    gaps: float = 0.1,
) -> tuple[dict[str, list[Any]], np.ndarray]:
    """Return a table of abundance with the mean yearly `rates`, and the true total of each year."""
    years, count = len(rates) + 1, len(observation_sds)
    noise = rng.normal(0, process_sd, (years - 1, count if census else 1))
    trend = np.vstack([np.zeros(noise.shape[1]), (np.array(rates)[:, None] + noise).cumsum(axis=0)])
    levels = np.exp(trend) * 100 / np.arange(1, count + 1)
    values = levels * np.exp(rng.normal(0, observation_sds, (years, count)))
    missing = rng.random(values.shape) < gaps
    missing[[0, -1], 0] = False
    table: dict[str, list[Any]] = {"year": list(range(FIRST_YEAR, FIRST_YEAR + years))}
    for i in range(count):
        cells = zip(values[:, i], missing[:, i], strict=True)
        table[f"simulated_{i + 1}"] = [None if gap else float(f"{v:.4g}") for v, gap in cells]
    return table, levels.sum(axis=1)


def write_csv(table: dict[str, list[Any]], path: Path) -> None:
    rows = [table, *zip(*table.values(), strict=True)]
    path.write_text("".join(",".join("" if v is None else str(v) for v in r) + "\n" for r in rows))


def main() -> None:
    folder, rng = Path(__file__).parent.parent / "stocks" / "trend", np.random.default_rng(1)
    sds = (0.15, 0.25, 0.3)
    north, _ = simulate(rng, [-0.025] * 33, 0.05, sds)
    write_csv(north, folder / "simulated-north.csv")
    errors = {
        name: [None if value is None else sd for value in north[name]]
        for name, sd in zip(list(north)[1:], sds, strict=True)
    }
    write_csv({"year": north["year"], **errors}, folder / "simulated-north-se.csv")
    south, _ = simulate(rng, [-0.01] * 24, 0.05, (0.15, 0.15), census=True, gaps=0.2)
    write_csv(south, folder / "simulated-south.csv")


if __name__ == "__main__":
    main()
