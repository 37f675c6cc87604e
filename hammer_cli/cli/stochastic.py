"""hammer stochastic"""

from typing import Annotated

import typer

from hammer_cli.analyses.stochastic.run import run_stochastic
from hammer_cli.cli import options
from hammer_cli.cli.present import Output, present, read_models
from hammer_cli.limits import DEFAULT_DRAWS, DEFAULT_SEED

EXAMPLES = (
    "hammer stochastic great",
    "hammer stochastic great --set growth.k.value=0.12 --draws draws.csv",
)


def command(
    stocks: options.Stocks = None,
    all_quantities: Annotated[
        bool,
        typer.Option("--all", help="Add lambda, alpha_hat, shape and two more generation times."),
    ] = False,
    overrides: options.Set = None,
    n: options.Draws = DEFAULT_DRAWS,
    seed: options.Seed = DEFAULT_SEED,
    jobs: options.Jobs = None,
    solver: Annotated[
        str,
        typer.Option(
            metavar="NAME",
            help="newton, or eig for dense eigenvalues: a slow check on the same draws.",
        ),
    ] = "newton",
    as_published: options.AsPublished = False,
    format: options.As = options.Format.table,
    out: options.Out = None,
    draws: options.DrawsFile = None,
) -> None:
    """rmax, generation time, steepness and M, with 95% limits.

    This is Table 8 of Cortés (2022): a Monte Carlo of Leslie matrices over uncertain growth,
    maturity, litter size, lifespan and mortality.
    """
    models = read_models(stocks, overrides)
    present(
        lambda: run_stochastic(
            models,
            n=n,
            seed=seed,
            jobs=jobs,
            solver=solver,
            as_published=as_published,
            all_quantities=all_quantities,
            draws=draws is not None,
        ),
        Output(format, out, draws=draws),
    )
