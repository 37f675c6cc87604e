"""How often the 95% intervals of a fitted stock file contain the true values of simulated animals.

Each sample goes the whole way: `run_fit`, the text of its file, and that file's draws.
"""

from __future__ import annotations

from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np
import yaml

from benchmarks.specimens import Population, animals
from hammer_cli import run_fit
from hammer_cli.age.monte_carlo import Draws, estimates_of, simulate
from hammer_cli.age.stock import Stock
from hammer_cli.analyses.arguments import model
from hammer_cli.core.arrays import interval
from hammer_cli.results import Result

SAMPLES, DRAWS = 1000, 1000
SIZES = (60, 200, 600)
POPULATIONS = {
    "slow": Population(280, 0.09, 55, 12, 16, 34, (0, 34), 0.06, 0.05, 1),
    "steep ogive": Population(210, 0.13, 50, 8, 8.8, 26, (0, 26), 0.08, 0.04, 0),
    "fast": Population(125, 0.34, 55, 2.5, 3.5, 14, (0, 14), 0.22, 0.035, 0.5, 3),
    "no old": Population(280, 0.1, 60, 9, 12, 32, (0, 17), 0.05, 0.04, 1),
    "no young": Population(240, 0.13, 52, 9, 12, 28, (3, 28), 0.08, 0.04, 0.5),
}
QUANTITIES = ("linf", "k", "a50", "rmax, M given", "rmax, M from growth")


def known(truth: Population, m: float | str) -> dict[str, dict[str, object]]:
    """Return the lifespan and mortality, which no table of animals gives.

    M has no error, and is a number or an exact estimator.
    """
    sources = {"stochastic": [m]} if isinstance(m, str) else {}
    return {
        "lifespan": {"observed": truth.lifespan, "theoretical": truth.lifespan},
        "mortality": {"deterministic": m, **sources},
    }


def measured(draws: Draws) -> dict[str, np.ndarray]:
    values = draws.values
    return {"linf": values["linf"], "k": values["k"], "a50": values["maturity_a50"], "r": draws.r}


def covered(population: str, size: int, seed: int) -> list[bool] | None:
    """Return whether each interval contains its true value, or None if a needed fit is refused."""
    truth = POPULATIONS[population]
    rng = np.random.default_rng([seed, size, list(POPULATIONS).index(population)])
    table = animals(rng, truth, size)
    cycle = {"cycle_years": 1, "gestation_months": 11}
    settings = [f"fecundity.{key}={value}" for key, value in cycle.items()]
    (text,) = run_fit(table, overrides=settings).files.values()
    fitted = yaml.load(text, yaml.CSafeLoader)
    if not ("growth" in fitted and "a50" in fitted.get("maturity", ())):
        return None
    if "litter" not in fitted["fecundity"]:
        return None
    true = {
        "growth": {"linf": truth.linf, "k": truth.k, "l0": truth.l0},
        "maturity": {"a50": truth.a50, "a95": truth.a95},
        "fecundity": {"litter": truth.litter, **cycle},
    }
    held = []
    for m, names in ((4.2 / truth.lifespan, ("linf", "k", "a50", "r")), ("then-growth", ("r",))):
        target = measured(estimates_of(model(true | known(truth, m), Stock)))
        drawn = simulate(model(fitted | known(truth, m), Stock), measured, DRAWS, seed, 1).columns
        for name in names:
            _, low, high = interval(drawn[name])
            held.append(bool(low <= target[name][0] <= high))
    return held


def contains_truth(result: Result, truth: Population) -> list[bool]:
    rows = result.table.where(part="growth", used=True).rows()
    wanted = {"linf": truth.linf, "k": truth.k}
    return [
        r["lcl"] <= wanted[r["parameter"]] <= r["ucl"] for r in rows if r["parameter"] in wanted
    ]


def repeated(seed: int) -> list[bool]:
    """Fit 40 animals that each have their own Linf and a back-calculated length for every year."""
    rng, truth = np.random.default_rng([seed, 1]), POPULATIONS["steep ogive"]
    ages = [np.arange(last + 1) for last in rng.integers(3, 26, 40)]
    age, animal = np.concatenate(ages), np.repeat(np.arange(40), list(map(len, ages)))
    linf = rng.normal(truth.linf, 0.06 * truth.linf, 40)[animal]
    length = linf + (truth.l0 - linf) * np.exp(-truth.k * age) + rng.normal(0, 3, age.size)
    table = {"age": age, "length": length, "animal": animal}
    return contains_truth(run_fit(table, columns={"animal": "animal"}), truth)


def with_prior(seed: int) -> list[bool]:
    """Fit 60 young animals, with a prior whose mean has the error that its SD states."""
    rng, truth = np.random.default_rng([seed, 2]), POPULATIONS["no old"]._replace(sampled=(0, 10))
    sd = 0.05 * truth.linf
    table = animals(rng, truth, 60)
    return contains_truth(run_fit(table, linf=(rng.normal(truth.linf, sd), sd)), truth)


def main() -> None:
    print(f"{'Population':13}{'n':>5}{'refused':>9}  " + "  ".join(f"{q:>5}" for q in QUANTITIES))

    def show(name: str, size: int, refused: str, shares: np.ndarray) -> None:
        cells = (f"{100 * s:{max(len(q), 5)}.1f}" for q, s in zip(QUANTITIES, shares, strict=True))
        print(f"{name:13}{size:5}{refused:>9}  " + "  ".join(cells), flush=True)

    with ProcessPoolExecutor() as pool:
        for size in SIZES:
            shares = []
            for name in POPULATIONS:
                found = pool.map(partial(covered, name, size), range(SAMPLES), chunksize=25)
                fitted = [held for held in found if held is not None]
                shares.append(np.mean(fitted, axis=0))
                show(name, size, f"{1 - len(fitted) / SAMPLES:.1%}", shares[-1])
            show("mean", size, "", np.mean(shares, axis=0))
        for name, sample in (("repeated animals", repeated), ("a prior on linf", with_prior)):
            held = [each for each in pool.map(sample, range(SAMPLES), chunksize=25) if each]
            linf, k = 100 * np.mean(held, axis=0)
            print(f"With {name}: linf {linf:.1f}, k {k:.1f}, in {len(held)} fitted samples")
