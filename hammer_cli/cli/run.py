"""hammer run"""

from typing import Annotated, Any

import typer

from hammer_cli.analyses import arguments
from hammer_cli.analyses.deterministic import run_deterministic
from hammer_cli.analyses.fishing import run_fishing
from hammer_cli.analyses.mortality import run_mortality
from hammer_cli.analyses.priors import run_priors
from hammer_cli.analyses.sensitivity import run_sensitivity
from hammer_cli.analyses.stage import run_stage
from hammer_cli.analyses.stochastic import run_stochastic
from hammer_cli.analyses.trend import run_trend
from hammer_cli.cli import options
from hammer_cli.cli.present import Output, present, read_models
from hammer_cli.errors import InputError
from hammer_cli.limits import DEFAULT_SEED
from hammer_cli.output.exports import TARGETS
from hammer_cli.results import Result

EXAMPLES = ("hammer run great", "hammer run great smooth --no-figures --out draft")


def command(
    files: options.Files = None,
    out: Annotated[
        str, typer.Option(metavar="DIR", help="The folder for the results.")
    ] = "results",
    no_figures: options.NoFigures = False,
    figure_formats: options.FigureFormats = None,
    overrides: options.Set = None,
    n: Annotated[
        int | None,
        typer.Option(
            "--n", "-n", metavar="N", help="Number of draws; each analysis has a default."
        ),
    ] = None,
    seed: options.Seed = DEFAULT_SEED,
    jobs: options.Jobs = None,
    as_published: options.AsPublished = False,
    first_age: options.FirstAge = 0,
    last_age: options.LastAge = None,
    r_mapping: options.RMapping = "rmax",
    steepness: options.Steepness = "prior",
    m: options.MForm = None,
    nages: options.Nages = None,
    sexes: options.Sexes = None,
    format: options.As = options.Format.table,
    which: options.Which = None,
) -> None:
    """Every analysis, with figures and a report.

    Each file gets what its kind supports. Tables go to the screen; CSV files, exports, figures,
    report.html and run.json go to the folder.
    """
    models = arguments.models(read_models(files, overrides))
    draws: dict[str, Any] = {"seed": seed} | ({} if n is None else {"n": n})

    def of_kind(kind: str) -> list[Any]:
        return [model for model in models if model.kind == kind]

    for_stocks = (first_age, last_age, r_mapping, steepness, m, nages, sexes)
    if not of_kind("stock") and for_stocks != (0, None, "rmax", "prior", None, None, None):
        raise InputError("the flags for fishing and for exports need a stock file")

    def analyse() -> list[Result]:
        results = []
        if stocks := of_kind("stock"):
            shared: dict[str, Any] = {**draws, "jobs": jobs}
            # These two come first because they check the most options.
            priors = run_priors(
                stocks,
                as_published=as_published,
                targets=TARGETS,
                r_mapping=r_mapping,
                steepness=steepness,
                m=m,
                nages=nages,
                sexes=sexes,
                **shared,
            )
            fishing = run_fishing(stocks, first_age=first_age, last_age=last_age, **shared)
            results += [
                run_mortality(stocks),
                run_sensitivity(stocks, **shared),
                fishing,
                priors,
                run_deterministic(stocks),
                run_stochastic(stocks, as_published=as_published, **shared),
            ]
        results += [run_trend(model, **draws) for model in of_kind("trend")]
        return results + [
            run_stage(model, as_published=as_published, **draws) for model in of_kind("stage")
        ]

    output = Output(format, out, which, no_figures=no_figures, figure_formats=figure_formats)
    present(analyse, output, "run")
