"""Priors for an assessment: distributions fitted to the Monte Carlo, and text to paste."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import TypedDict

from hammer_cli.age import published
from hammer_cli.age.monte_carlo import at_estimates
from hammer_cli.age.priors import PRIORS, FittedPrior, distance, fit
from hammer_cli.age.quantities import derive
from hammer_cli.age.stock import Stock
from hammer_cli.analyses import arguments, catching
from hammer_cli.analyses.draws import MANY, error_left_out, simulate_demography, twice_counted
from hammer_cli.analyses.priors.equilibrium import equilibrium_draws
from hammer_cli.analyses.priors.exports import TARGETS
from hammer_cli.analyses.priors.exports.base import (
    EQUILIBRIUM,
    FROM_MSY,
    Priors,
    Unfit,
    leaves_out,
)
from hammer_cli.core.arrays import interval
from hammer_cli.errors import InputError
from hammer_cli.limits import DEFAULT_DRAWS, DEFAULT_SEED, MAX_LIFESPAN
from hammer_cli.results import Result, Table, table_of

POOR_FIT = 0.15


class PriorRow(TypedDict):
    stock: str
    quantity: str
    distribution: str
    location: float
    scale: float
    lcl: float
    ucl: float
    draws_lcl: float
    draws_ucl: float
    ks: float
    left_out: int
    best: bool


def run_priors(
    stocks: arguments.Stocks,
    *,
    n: int = DEFAULT_DRAWS,
    seed: int = DEFAULT_SEED,
    jobs: int | None = None,
    as_published: bool = False,
    targets: str | Iterable[str] = (),
    r_mapping: str = "rmax",
    steepness: str = "prior",
    m: str | None = None,
    nages: int | None = None,
    sexes: int | None = None,
    first_age: int | None = None,
    last_age: int | None = None,
) -> Result:
    """Fit distributions to rmax, the inflection point, the shape, M and steepness.

    Args:
        stocks: A model, a path, a folder, a bundled name, a dict laid out like a file, or a list
            of these.
        n: The number of draws.
        seed: Fixes the draws, so that a run can be repeated.
        jobs: The most cores to use; all, up to 8, by default. It never changes a result.
        as_published: Repeat the paper's own departures from the correct model.
        targets: Any of "jabba", "spict" and "ss3". For each, `Result.exports` gets text to paste.
        r_mapping: For JABBA and SPiCT, "rmax" takes r = rmax; "low-biomass" takes rmax (n - 1);
            "equilibrium" takes the r and shape of `run_msy`.
        steepness: For Stock Synthesis, "prior", or "fixed" at its deterministic value.
        m: For Stock Synthesis, "prior" (the default), or "at-age" (the default with `nages`).
        nages: The Stock Synthesis model's last age, for M at age.
        sexes: The Stock Synthesis model's number of sexes, 1 or 2.
        first_age: For the equilibrium, the first age fished, in place of the file's selectivity.
        last_age: The last age fished, likewise.
    """
    found = arguments.models(stocks, Stock)
    options = arguments.simulation(n, seed) | arguments.flags(as_published=as_published)
    options |= _export_options(targets, r_mapping, steepness, m, nages, sexes)
    if options["r_mapping"] == EQUILIBRIUM and as_published:
        raise InputError("--r-mapping equilibrium is not in the paper, so takes no --as-published")
    if options["r_mapping"] == EQUILIBRIUM or any(stock.fishery for stock in found):
        options |= catching.ages_given(found, first_age, last_age)
    result = Result("priors", options, [stock.origin for stock in found])
    rows = []
    for stock in map(published.as_in_paper, found) if as_published else found:
        own = Result("priors", options, [])  # so that its exports can carry its own warnings
        columns = simulate_demography(stock, own, arguments.jobs(jobs))
        draws = Table({name: derive(stock, columns, name) for name in dict(PRIORS)})
        draws |= equilibrium_draws(stock, own, arguments.jobs(jobs))
        result.draws[stock.id] = draws
        fitted = _fit_all(stock, draws, own)
        rows += fitted
        other_steepness = twice_counted(stock, columns, at_estimates(stock))
        if other_steepness:
            result.footnote(stock.id, other_steepness)
        if options["targets"]:
            result.exports |= _exports(stock, fitted, other_steepness, own)
        result.notes += own.notes
        result.routine |= own.routine
        for warning in own.warnings:
            result.warn(warning)
    if narrow := error_left_out(found):
        result.warn(narrow)
    result.tables["priors"] = table_of(PriorRow, rows)
    return result


def _export_options(
    targets: str | Iterable[str],
    r_mapping: str,
    steepness: str,
    m: str | None,
    nages: int | None,
    sexes: int | None,
) -> dict[str, object]:
    m = m or ("prior" if nages is None else "at-age")
    targets = arguments.choices(targets, TARGETS, "--for")
    options: dict[str, object] = {
        "targets": targets,
        "r_mapping": arguments.choice(r_mapping, catching.MAPPINGS, "--r-mapping"),
        "steepness": arguments.choice(steepness, ("prior", "fixed"), "--steepness"),
        "m": arguments.choice(m, ("prior", "at-age"), "--m"),
        "nages": None if nages is None else arguments.whole(nages, "--nages", 1, MAX_LIFESPAN),
        "sexes": None if sexes is None else arguments.whole(sexes, "--sexes", 1, 2),
    }
    at_age = options["m"] == "at-age"
    if "ss3" not in targets and (at_age or sexes or options["steepness"] != "prior"):
        raise InputError("--steepness, --m, --nages and --sexes need --for ss3")
    needs_target = options["r_mapping"] == "low-biomass" or targets
    if options["r_mapping"] != "rmax" and needs_target and not {"jabba", "spict"} & set(targets):
        raise InputError("--r-mapping needs --for jabba or --for spict")
    if at_age and (nages is None or sexes is None):
        raise InputError(
            "M at age needs --nages and --sexes, as in your data file: Stock Synthesis reads the "
            "values as a stream, so a wrong count shifts everything after them"
        )
    if nages is not None and not at_age:
        raise InputError("--nages applies only to --m at-age")
    return options


def _fit_all(stock: Stock, draws: Table, result: Result) -> list[PriorRow]:
    n, targets = result.options["n"], result.options["targets"]
    wanted = (*PRIORS, *((name, "lognormal") for name in FROM_MSY.values() if name in draws))
    fits = [(name, *fit(distribution, draws[name])) for name, distribution in wanted]
    shown = TARGETS[targets[0]].quantities if len(targets) == 1 else tuple(draws)
    if len(targets) == 1 and result.options["r_mapping"] == EQUILIBRIUM:
        shown = tuple(FROM_MSY.get(name, name) for name in shown)
    gaps = [distance(fitted, draws[name]) for name, fitted, _ in fits]
    rows, poor = [], []
    for (name, fitted, left_out), gap in zip(fits, gaps, strict=True):
        rivals = (other for (rival, *_), other in zip(fits, gaps, strict=True) if rival == name)
        best = not math.isnan(fitted.scale) and not any(other < gap for other in rivals)
        own = interval(draws[name])
        rows.append(
            PriorRow(
                stock=stock.id,
                quantity=name,
                distribution=fitted.distribution,
                location=fitted.location,
                scale=fitted.scale,
                lcl=fitted.quantile(0.025),
                ucl=fitted.quantile(0.975),
                draws_lcl=own.lcl,
                draws_ucl=own.ucl,
                ks=gap,
                left_out=left_out,
                best=best,
            )
        )
        if name not in shown:
            continue  # not shown, so not worth a warning
        if math.isnan(fitted.scale):
            reason = (
                f"too few draws of {name} lie in the range of a {fitted.distribution} to fit it"
            )
            result.warnings.append(f"{stock.id}: {reason}")
        elif left_out > MANY * n:
            result.warnings.append(
                f"{stock.id}: {leaves_out(name, fitted.distribution, left_out / n)}"
            )
        if best and gap > POOR_FIT:
            poor.append(name)
    if poor:
        result.warnings.append(
            f"{stock.id}: the priors for {', '.join(poor)} fit their draws poorly (a Kolmogorov-"
            f"Smirnov distance above {POOR_FIT}), as happens where estimators of M disagree. "
            "Compare their limits with the draws' own in `hammer priors`"
        )
    return rows


def _exports(
    stock: Stock, fitted: list[PriorRow], other_steepness: str | None, result: Result
) -> dict[str, str]:
    """The text for each target, which carries the result's warnings. Its own are added to them."""
    options = result.options
    rows = {(row["quantity"], row["distribution"]): row for row in fitted}
    general = [*result.warnings, *filter(None, [error_left_out([stock])])]
    priors = Priors(
        stock=stock,
        options=options,
        warnings=[
            *stock.origin.unplaced_warnings(),
            *(w.removeprefix(f"{stock.id}: ") for w in general),
        ],
        fits={key: FittedPrior(key[1], row["location"], row["scale"]) for key, row in rows.items()},
        left_out={key: row["left_out"] for key, row in rows.items()},
        normal_fits_better=rows["rmax", "normal"]["best"] and not rows["rmax", "lognormal"]["best"],
        steepness=float(derive(stock, at_estimates(stock), "steepness")[0]),
        other_steepness=other_steepness,
    )
    exports = {}
    for name in options["targets"]:
        ending, write, _ = TARGETS[name]
        warnings: list[str] = []
        try:
            exports[f"{stock.id}-{name}.{ending}"] = write(priors, warnings)
        except Unfit as reason:
            if len(options["targets"]) == 1:
                raise stock.origin.error("", f"has no {name} export: {reason}") from None
            warnings = [f"there is no {name} export, because {reason}"]
        for warning in warnings:
            result.warn(f"{stock.id}: {warning}")
    return exports
