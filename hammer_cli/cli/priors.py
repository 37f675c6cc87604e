"""hammer priors"""

from typing import Annotated

import typer

from hammer_cli.analyses.priors.run import run_priors
from hammer_cli.cli import options
from hammer_cli.cli.present import Output, present, read_models
from hammer_cli.errors import InputError
from hammer_cli.limits import DEFAULT_DRAWS, DEFAULT_SEED

EXAMPLES = (
    "hammer priors great",
    "hammer priors great --for jabba",
    "hammer priors great --for spict --r-mapping equilibrium",
    "hammer priors great --for ss3 --steepness fixed --nages 40 --sexes 2",
)


def command(
    stocks: options.Stocks = None,
    target: Annotated[
        str | None,
        typer.Option("--for", metavar="MODEL", help="Print text to paste: jabba, spict or ss3."),
    ] = None,
    r_mapping: options.RMapping = "rmax",
    first_age: options.FirstAge = None,
    last_age: options.LastAge = None,
    steepness: options.Steepness = "prior",
    m: options.MForm = None,
    nages: options.Nages = None,
    sexes: options.Sexes = None,
    overrides: options.Set = None,
    n: options.Draws = DEFAULT_DRAWS,
    seed: options.Seed = DEFAULT_SEED,
    jobs: options.Jobs = None,
    as_published: options.AsPublished = False,
    format: options.As = options.Format.table,
    out: options.Out = None,
) -> None:
    """Priors for JABBA, SPiCT and Stock Synthesis.

    Distributions are fitted to the draws of rmax, the inflection point, the shape, M and steepness.
    """
    if target and format is not options.Format.table:
        raise InputError("--for prints text to paste, so it takes no --format")
    if (first_age, last_age) != (None, None) and r_mapping.lower() != "equilibrium":
        raise InputError("--first-age and --last-age need --r-mapping equilibrium")
    models = read_models(stocks, overrides)
    present(
        lambda: run_priors(
            models,
            n=n,
            seed=seed,
            jobs=jobs,
            as_published=as_published,
            targets=target or (),
            r_mapping=r_mapping,
            steepness=steepness,
            m=m,
            nages=nages,
            sexes=sexes,
            first_age=first_age,
            last_age=last_age,
        ),
        Output(format, out),
    )
