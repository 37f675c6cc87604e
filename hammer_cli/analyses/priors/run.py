"""This module covers priors for an assessment: distributions fitted to the Monte Carlo, and text to
paste.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import TypedDict

import numpy as np

from hammer_cli.age import published
from hammer_cli.age.monte_carlo import at_estimates, sharing_draws
from hammer_cli.age.priors import PRIORS, FittedPrior, distance, fit, with_sound_tail
from hammer_cli.age.quantities import derive
from hammer_cli.age.stock import EQUILIBRIUM, MAPPINGS, Stock
from hammer_cli.analyses import arguments, fisheries
from hammer_cli.analyses.captions import LEADING
from hammer_cli.analyses.draw_notices import (
    INFLUENTIAL,
    differs_from_table_8,
    exact_estimators,
    survival_counted_twice,
)
from hammer_cli.analyses.draws import Findings, MonteCarlo
from hammer_cli.analyses.priors.equilibrium import equilibrium_draws
from hammer_cli.analyses.priors.exports import TARGETS
from hammer_cli.analyses.priors.exports.base import FROM_MSY, Priors
from hammer_cli.analyses.priors.request import (
    AT_AGE,
    FIXED,
    PRIOR,
    PriorsRequest,
)
from hammer_cli.analyses.settings import naming_unused_settings, usage_of
from hammer_cli.core.arrays import interval
from hammer_cli.errors import InputError
from hammer_cli.limits import DEFAULT_DRAWS, DEFAULT_SEED, MAX_LIFESPAN
from hammer_cli.notices import Level, Log, Notice, note, warning
from hammer_cli.results import Result, Table, table_of

POOR_FIT = 0.15
"""A prior fits poorly if its Kolmogorov-Smirnov distance from the draws is greater than this."""
QUANTITY_NAMES = {"m": "natural mortality", "inflection": "the inflection point"}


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
    p_cannot_grow: float


@naming_unused_settings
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
        first_age: The first age fished, in place of the file's selectivity. It affects the
            equilibrium mapping, and the harvest rate that an export quotes.
        last_age: The last age fished, likewise.
    """
    models = arguments.models(stocks, Stock)
    request = PriorsRequest(
        *arguments.sampling(n, seed, jobs),
        *fisheries.ages_given(models, first_age, last_age),
        arguments.flag(as_published, "as_published"),
        tuple(arguments.choices(targets, TARGETS, "--for")),
        arguments.choice(r_mapping, MAPPINGS, "--r-mapping"),
        arguments.choice(steepness, (PRIOR, FIXED), "--steepness"),
        arguments.choice(m or (PRIOR if nages is None else AT_AGE), (PRIOR, AT_AGE), "--m"),
        None if nages is None else arguments.whole(nages, "--nages", 1, MAX_LIFESPAN),
        None if sexes is None else arguments.whole(sexes, "--sexes", 1, 2),
    )
    result = Result("priors", request, [stock.origin for stock in models])
    result.usage = usage_of(request, models)
    rows = []
    for stock in map(published.as_in_paper, models) if as_published else models:
        with sharing_draws():
            rows += _priors_of(stock, result)
    result.tables["priors"] = table_of(PriorRow, rows)
    return result


def _priors_of(stock: Stock, result: Result[PriorsRequest]) -> list[PriorRow]:
    """Fit the priors of one stock, and add its draws, notices and exports to the result."""
    request = result.request
    run = MonteCarlo(
        request,
        growing_only=True,
        uses_steepness=request.r_mapping == EQUILIBRIUM,
        as_published=request.as_published,
    )
    found = run.demography(stock)
    if found.obstacle and len(request.targets) != 1:
        result.log += found.notices
        blank = Table({name: np.full(request.n, np.nan) for name, _ in PRIORS})
        return _fit_all(request, found, blank)[0]
    columns = found.required()
    from_msy, harvest, on_msy = equilibrium_draws(request, stock)
    draws = Table({name: derive(stock, columns, name) for name in dict(PRIORS)} | from_msy)
    result.draws[stock.id] = draws
    on_draws = found.notices + exact_estimators(stock) + on_msy
    carried = [
        notice
        for notice in stock.origin.log + on_draws
        if notice.level is Level.WARNING or notice.code in (LEADING, "no-method")
    ]
    fitted, on_fits = _fit_all(request, found, draws)
    steepness_notes = survival_counted_twice(stock, columns, at_estimates(stock))
    result.log += on_draws + on_fits + steepness_notes
    result.log += differs_from_table_8(stock, request.as_published)
    if request.targets:
        rows = {(row["quantity"], row["distribution"]): row for row in fitted}
        priors = Priors(
            stock=stock,
            request=request,
            notices=carried + on_fits,
            fits={
                key: FittedPrior(key[1], row["location"], row["scale"]) for key, row in rows.items()
            },
            left_out={key: row["left_out"] for key, row in rows.items()},
            normal_fits_better=rows["rmax", "normal"]["best"]
            and not rows["rmax", "lognormal"]["best"],
            steepness=float(derive(stock, at_estimates(stock), "steepness")[0]),
            steepness_notes=steepness_notes,
            draws=draws,
            harvest=harvest,
        )
        result.exports |= _exports(priors, result)
    return fitted


def _fit_all(request: PriorsRequest, found: Findings, draws: Table) -> tuple[list[PriorRow], Log]:
    """Fit every prior, and describe any fit that is shown and does not match its draws."""
    id, n, targets, log = found.stock_id, request.n, request.targets, Log()
    wanted = (*PRIORS, *((name, "lognormal") for name in FROM_MSY.values() if name in draws))
    fits = [(name, *fit(distribution, draws[name])) for name, distribution in wanted]
    by_likelihood = {name: fitted for name, fitted, _ in fits if fitted.distribution == "lognormal"}
    if not request.as_published:
        fits = [(name, with_sound_tail(fitted, draws[name]), left) for name, fitted, left in fits]
    shown = TARGETS[targets[0]].quantities if len(targets) == 1 else tuple(draws)
    if len(targets) == 1 and request.r_mapping == EQUILIBRIUM:
        shown = tuple(FROM_MSY.get(name, name) for name in shown)
    gaps = [distance(fitted, draws[name]) for name, fitted, _ in fits]
    rows, poor = [], []
    for (name, fitted, left_out), gap in zip(fits, gaps, strict=True):
        rivals = (other for (rival, *_), other in zip(fits, gaps, strict=True) if rival == name)
        best = not math.isnan(fitted.scale) and not any(other < gap for other in rivals)
        own = interval(draws[name])
        rows.append(
            PriorRow(
                stock=id,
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
                p_cannot_grow=found.p_cannot_grow,
            )
        )
        if name not in shown:
            continue  # not shown, so not worth a warning
        if fitted.distribution == "lognormal" and fitted is not by_likelihood[name]:
            log.note(
                id,
                "prior-by-moments",
                "A lognormal prior was given the mean and SD of its draws, because draws close "
                "to zero made the usual fit far too wide.",
                detail=f"For {name}, the usual fit has an upper limit of "
                f"{by_likelihood[name].quantile(0.975):.3g}, and the draws have "
                f"{own.ucl:.3g}.",
            )
        if math.isnan(fitted.scale):
            log.warn(
                id,
                "prior-not-fitted",
                "Too few draws lie within the range of a prior to fit it.",
                "Check the life history with `hammer stochastic`.",
                f"This applies to the {fitted.distribution} for {name}.",
            )
        elif left_out > INFLUENTIAL * n:
            log.append(_leaves_out(name, fitted.distribution, left_out / n).about(id))
        if best and gap > POOR_FIT:
            poor.append(QUANTITY_NAMES.get(name, name))
    if poor:
        log.note(
            id,
            "prior-fits-poorly",
            "Some priors differ in form from their draws, which happens when the estimators of "
            "natural mortality disagree.",
            "Before you use such a prior, check that its 95% interval is close to the 95% "
            "interval of the draws.",
            f"This applies to {', '.join(poor)}.",
        )
    return rows, log


def _leaves_out(quantity: str, distribution: str, proportion: float) -> Notice:
    detail = (
        f"The {distribution} for {QUANTITY_NAMES.get(quantity, quantity)} leaves out "
        f"{proportion:.1%}."
    )
    if quantity in FROM_MSY.values():
        return warning(
            "",
            "prior-omits-no-msy",
            "A prior leaves out the draws that have no maximum sustainable yield.",
            "Run `hammer msy` to see why.",
            detail,
        )
    if quantity == "shape":  # even a stock that can grow has no shape where rmax is close to 0
        return note(
            "",
            "shape-undefined",
            "The shape parameter of the production curve cannot be calculated for the least "
            "productive draws.",
            detail=detail,
        )
    return warning(
        "",
        "prior-omits-draws",
        "A prior leaves out the least productive draws, so it is too optimistic.",
        "Check the life history with `hammer stochastic`.",
        detail,
    )


def _exports(priors: Priors, result: Result) -> dict[str, str]:
    """Write the text for each target. Each text repeats the notices, and may add its own."""
    id, targets, exports = priors.stock.id, priors.request.targets, {}
    for name in targets:
        target, log = TARGETS[name], Log()
        own = priors._replace(request=priors.request.only_for(name))
        try:
            exports[f"{id}-{name}.{target.ending}"] = target.write(own, log)
        except InputError as error:
            if len(targets) == 1:
                raise error.about(id) from None
            (reason,) = error.notices
            log = Log(
                [
                    warning(
                        "",
                        "no-export",
                        "An export could not be written.",
                        reason.advice,
                        f"There is no export for {name}. {reason.message}",
                    )
                ]
            )
        result.log += [notice.about(id) for notice in log]
    return exports
