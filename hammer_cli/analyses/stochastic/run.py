"""The median and 95% interval of rmax and the related quantities, for each stock."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import numpy as np

from hammer_cli.age import published
from hammer_cli.age.monte_carlo import SOLVERS, at_estimates
from hammer_cli.age.quantities import FURTHER, TABLE_8, derive
from hammer_cli.age.stock import Stock
from hammer_cli.analyses import arguments, stated_recruitment
from hammer_cli.analyses.draw_notices import (
    CHECK_GROWTH,
    differs_from_table_8,
    exact_estimators,
    failing_estimators,
    survival_counted_twice,
    unless_caused_by_method,
)
from hammer_cli.analyses.draws import MonteCarlo
from hammer_cli.analyses.settings import naming_unused_settings, usage_of
from hammer_cli.analyses.stochastic.request import StochasticRequest
from hammer_cli.core.arrays import Array, finite_or_nan
from hammer_cli.limits import DEFAULT_DRAWS, DEFAULT_SEED
from hammer_cli.notices import Notice, footnote, warning
from hammer_cli.results import QuantityRow, Result, Summary, Table, summary_of, table_of


@naming_unused_settings
def run_stochastic(
    stocks: arguments.Stocks,
    *,
    n: int = DEFAULT_DRAWS,
    seed: int = DEFAULT_SEED,
    jobs: int | None = None,
    solver: str = "newton",
    as_published: bool = False,
    all_quantities: bool = False,
    draws: bool = False,
) -> Result:
    """Return the median and 95% limits of rmax, generation time, steepness and five more
    quantities.

    Args:
        stocks: A model, a path, a folder, a bundled name, a dict laid out like a file, or a list
            of these.
        n: The number of draws.
        seed: Fixes the draws, so that a run can be repeated.
        jobs: The most cores to use; all, up to 8, by default. It never changes a result.
        solver: "newton", or "eig" for dense eigenvalues: a slow check on the same draws.
        as_published: Repeat the paper's own departures from the correct model.
        all_quantities: Add lambda, alpha_hat, the shape and two more generation times.
        draws: Keep every draw's inputs and results, by stock, in `Result.draws`.
    """
    models = arguments.models(stocks, Stock)
    request = StochasticRequest(
        *arguments.sampling(n, seed, jobs),
        arguments.choice(solver, SOLVERS, "--solver"),
        arguments.flag(as_published, "as_published"),
        arguments.flag(all_quantities, "all_quantities"),
    )
    result = Result("stochastic", request, [stock.origin for stock in models])
    result.usage = usage_of(request, models)
    run, rows = MonteCarlo(request, as_published=as_published), []
    for stock in map(published.as_in_paper, models) if as_published else models:
        found = run.demography(stock, request.solver, with_inputs=draws)
        columns = found.required()
        estimates = at_estimates(stock, as_published)
        summaries = {
            name: summary_of(derive(stock, columns, name), derive(stock, estimates, name))
            for name in TABLE_8 + (FURTHER if all_quantities else ())
        }
        rows += [found.row(name, summary) for name, summary in summaries.items()]
        result.log += found.notices + unless_caused_by_method(stock, _explain(stock, summaries))
        result.log += exact_estimators(stock) + survival_counted_twice(stock, columns, estimates)
        result.log += stated_recruitment.of_life_table(stock)
        result.log += differs_from_table_8(stock, as_published)
        if draws:
            result.draws[stock.id] = _draws_table(stock, columns)
        del columns, found  # or two stocks' draws would be in memory at once
    result.tables["stochastic"] = table_of(QuantityRow, rows)
    return result


def _explain(stock: Stock, summaries: Mapping[str, Summary]) -> Iterator[Notice]:
    """Explain any value that lies outside the range that its name suggests."""
    rmax, r0 = summaries["rmax"], summaries["r0"]
    if min(rmax["median"], rmax["deterministic"]) <= 0 < max(rmax["median"], rmax["deterministic"]):
        drawn = stock.mortality.stochastic
        sources = " and ".join(drawn) if len(drawn) <= 2 else f"{len(drawn)} sources"
        yield warning(
            stock.id,
            "rmax-signs-differ",
            "The median and the deterministic rmax have opposite signs.",
            detail=f"The median is {rmax['median']:.3f} (M from {sources}), and the deterministic "
            f"value is {rmax['deterministic']:.3f} (M from {stock.mortality.deterministic}).",
            to_type="Run `hammer sensitivity`.",
        )
    if (least := min(r0["median"], r0["deterministic"])) < 1:
        which = "median" if least == r0["median"] else "deterministic"
        yield warning(
            stock.id,
            "r0-below-one",
            "The stock cannot replace itself even without fishing.",
            CHECK_GROWTH,
            f"The {which} R0 is {least:.2f}. {failing_estimators(stock)}".strip(),
        )
    if summaries["steepness"]["lcl"] < 0.2 and stock.alpha_is_r0:
        yield footnote(
            stock.id,
            "steepness-below-range",
            "A steepness below 0.2, or an SPR above 1, comes from draws in which the stock "
            "cannot replace itself.",
        )
    if stock.delay:
        yield footnote(
            stock.id,
            "generation-with-incubation",
            "Generation time includes the incubation. S0 and M apply from hatching.",
        )
    if summaries["inflection"]["ucl"] > 1:
        yield footnote(
            stock.id,
            "inflection-above-one",
            "The inflection point comes from a regression on ln(rmax), which gives values above "
            "1 when rmax is close to 0.",
        )


def _draws_table(stock: Stock, columns: dict[str, Array]) -> Table:
    n = columns["rmax"].size
    inputs = {name: column for name, column in columns.items() if name not in TABLE_8 + FURTHER}
    if stock.litter_by:
        inputs.pop("litter", None)  # the relation takes its place
    inputs["estimator"] = np.array(stock.mortality.sources, object)[inputs["estimator"]]
    results = {name: finite_or_nan(derive(stock, columns, name)) for name in TABLE_8 + FURTHER}
    return Table(stock=np.full(n, stock.id, object), draw=np.arange(1, n + 1), **inputs, **results)
