"""Priors for an assessment: distributions fitted to the Monte Carlo, and text to paste."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from hammer_cli.age.monte_carlo import sharing_draws
from hammer_cli.age.priors import PRIORS
from hammer_cli.age.stock import EQUILIBRIUM, MAPPINGS, Stock
from hammer_cli.analyses import arguments, fisheries
from hammer_cli.analyses.compare.variants import Vary, varied_values
from hammer_cli.analyses.priors.curve import BOUNDS
from hammer_cli.analyses.priors.equilibrium import FROM_MSY
from hammer_cli.analyses.priors.exports import TARGETS
from hammer_cli.analyses.priors.exports.base import Priors
from hammer_cli.analyses.priors.fits import PriorFit, PriorRow, describe_fits, fit_all
from hammer_cli.analyses.priors.pool import Pool, pool_of
from hammer_cli.analyses.priors.request import AT_AGE, FIXED, PRIOR, SS3, PriorsRequest
from hammer_cli.analyses.priors.sample import PriorSample, sample_of
from hammer_cli.analyses.settings import combined, naming_unused_settings
from hammer_cli.errors import InputError
from hammer_cli.limits import DEFAULT_DRAWS, DEFAULT_SEED, MAX_LIFESPAN
from hammer_cli.notices import Log, warning
from hammer_cli.results import Result, table_of


@naming_unused_settings
def run_priors(
    stocks: arguments.Stocks,
    *,
    n: int = DEFAULT_DRAWS,
    seed: int = DEFAULT_SEED,
    jobs: int | None = None,
    as_published: bool = False,
    targets: str | Iterable[str] = (),
    r_mapping: str | None = None,
    steepness: str = "prior",
    m: str | None = None,
    nages: int | None = None,
    sexes: int | None = None,
    first_age: int | None = None,
    last_age: int | None = None,
    pool: bool = False,
    vary: Vary = None,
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
            "equilibrium" takes the r and shape of `run_msy`. The default is the file's
            `priors.r_mapping`. Without that key, it is "equilibrium" for a file that states a
            stock-recruit curve, and otherwise "rmax".
        steepness: For Stock Synthesis, "prior", or "fixed" at its deterministic value.
        m: For Stock Synthesis, "prior" (the default), or "at-age" (the default with `nages`).
        nages: The Stock Synthesis model's last age, for M at age.
        sexes: The Stock Synthesis model's number of sexes, 1 or 2.
        first_age: The first age fished, in place of the file's selectivity. It affects the
            equilibrium mapping, and the harvest rate that an export quotes.
        last_age: The last age fished, likewise.
        pool: Fit the priors of each file to the draws of all its variants, with `n` draws each.
        vary: With `pool`, the values of each key, such as `{"lifespan.observed": [28, 36]}`.
    """
    models = arguments.models(stocks, Stock)
    request = PriorsRequest(
        *arguments.sampling(n, seed, jobs),
        *fisheries.ages_given(models, first_age, last_age),
        arguments.flag(as_published, "as_published"),
        tuple(arguments.choices(targets, TARGETS, "--for")),
        None if r_mapping is None else arguments.choice(r_mapping, MAPPINGS, "--r-mapping"),
        arguments.choice(steepness, (PRIOR, FIXED), "--steepness"),
        arguments.choice(m or (PRIOR if nages is None else AT_AGE), (PRIOR, AT_AGE), "--m"),
        None if nages is None else arguments.whole(nages, "--nages", 1, MAX_LIFESPAN),
        None if sexes is None else arguments.whole(sexes, "--sexes", 1, 2),
        arguments.flag(pool, "pool"),
        varied_values(vary),
    )
    pools = [pool_of(stock, request) for stock in models]
    origins = [stock.origin for stock in models]
    result = Result("priors", request, origins, as_written=request.pool)
    # Each sample gives the notices of its file, because some may not be true of every variant.
    of_files = {notice for origin in origins for notice in origin.log}
    result.log = Log(notice for notice in result.log if notice not in of_files)
    options = request.unused_options([stock for each in pools for stock in each.stocks])
    result.usage = combined([dict(options), *(each.usage(request) for each in pools)])
    rows = []
    for each in pools:
        with sharing_draws():
            rows += _priors_of(each, result)
    result.tables["priors"] = table_of(PriorRow, rows)
    return result


def _priors_of(pool: Pool, result: Result[PriorsRequest]) -> list[PriorRow]:
    """Fit the priors of one file, and add its draws, notices and exports to the result."""
    request, id = result.request, pool.origin.id
    sample = sample_of(pool, request)
    result.log += sample.notices
    blank = {name: np.full(request.n, np.nan) for name, _ in PRIORS}
    fits = fit_all(
        sample.draws or blank, request.as_published, len(pool.stocks) if sample.draws else 1
    )
    if sample.draws:
        result.draws[id] = sample.draws
        result.log += [sample.obstacle] if sample.obstacle else []
        if len(request.targets) != 1:
            result.log += describe_fits(id, fits, sample.draws)
        for target in request.targets:
            _export(target, pool, sample, fits, result)
    return [each.row(id, sample.p_cannot_grow) for each in fits]


def _exported(target: str, pool: Pool, request: PriorsRequest) -> Sequence[str]:
    """Return the quantities whose fits an export can use."""
    quantities = TARGETS[target].quantities
    if target == SS3 and any(stock.states_recruitment for stock in pool.stocks):
        return [*(name for name in quantities if name != "steepness"), *BOUNDS]
    if pool.mapping(request) == EQUILIBRIUM:
        return [FROM_MSY.get(name, name) for name in quantities]
    return quantities


def _export(
    name: str,
    pool: Pool,
    sample: PriorSample,
    fits: Sequence[PriorFit],
    result: Result[PriorsRequest],
) -> None:
    """Write the text for one target. The text repeats the notices, and may add its own."""
    id, target, request = pool.origin.id, TARGETS[name], result.request.only_for(name)
    is_alone = len(result.request.targets) == 1
    on_fits, log = describe_fits(id, fits, _exported(name, pool, request)), Log()
    priors = Priors(
        pool, request, sample, {(f.quantity, f.prior.distribution): f for f in fits}, on_fits
    )
    try:
        result.exports[f"{id}-{name}.{target.ending}"] = target.write(priors, log)
    except InputError as error:
        (reason,) = error.notices
        if is_alone:
            raise (error if reason.subject else error.about(id)) from None
        detail = f"There is no export for {name}. {reason.message}"
        log = Log(
            [
                warning(
                    "",
                    "no-export",
                    "An export could not be written.",
                    detail=detail,
                    to_type=reason.whole_advice,
                )
            ]
        )
    result.log += on_fits if is_alone else []
    result.log += [notice if notice.subject else notice.about(id) for notice in log]
