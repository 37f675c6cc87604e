"""hammer rebuild"""

from typing import Annotated

import typer

from hammer_cli.analyses.rebuild.options import FISHERY
from hammer_cli.analyses.rebuild.run import run_rebuild
from hammer_cli.cli import options
from hammer_cli.cli.present import Output, present, read_models
from hammer_cli.errors import InputError
from hammer_cli.limits import DEFAULT_DRAWS, DEFAULT_SEED

EXAMPLES = (
    "hammer rebuild great --depletion 0.15",
    "hammer rebuild great --depletion '0.15 (0.03)' --f 0.02 --f 0.04 --out plan",
)


def command(
    stocks: options.Stocks = None,
    depletion: options.Depletion = None,
    f: Annotated[
        list[float] | None,
        typer.Option(
            "--f",
            metavar="F",
            help="A fishing mortality to try; by default 0.5 and 0.75 of F_MSY. Repeatable.",
        ),
    ] = None,
    target: Annotated[
        str | None,
        typer.Option(metavar="SHARE", help="The depletion to reach; by default that at MSY."),
    ] = None,
    start: Annotated[
        str,
        typer.Option(
            metavar="FROM",
            help="What left today's ages: the file's fishery, or F on all-ages. To compare two "
            "fisheries, give all-ages and a --target.",
        ),
    ] = FISHERY,
    probability: Annotated[
        str, typer.Option(metavar="SHARE", help="The share of draws that must rebuild.")
    ] = "0.7",
    within: Annotated[
        int | None,
        typer.Option(metavar="YEARS", help="Find the highest F for this time, not the horizon."),
    ] = None,
    first_age: options.FirstAge = None,
    last_age: options.LastAge = None,
    overrides: options.Set = None,
    n: options.Draws = DEFAULT_DRAWS,
    seed: options.Seed = DEFAULT_SEED,
    jobs: options.Jobs = None,
    format: options.As = options.Format.table,
    which: options.Which = None,
    out: options.Out = None,
    no_figures: options.NoFigures = False,
    figure_formats: options.FigureFormats = None,
) -> None:
    """Years to rebuild, and the fishing that allows it.

    From the --depletion that you give, it finds the years to reach the stock of maximum
    sustainable yield (MSY), the planning horizon, and the highest fishing mortality (F) that meets
    it. It uses the file's `fishery`. Tables: rebuild, rebuild_by_year, rebuild_basis.
    """
    if depletion is None:
        raise InputError(
            "--depletion: is needed; give today's pups as a share of the unfished, such as 0.15"
        )
    models = read_models(stocks, overrides)
    present(
        lambda: run_rebuild(
            models,
            depletion=depletion,
            f=f,
            target=target,
            start=start,
            probability=probability,
            within=within,
            first_age=first_age,
            last_age=last_age,
            n=n,
            seed=seed,
            jobs=jobs,
        ),
        Output(format, out, which, no_figures=no_figures, figure_formats=figure_formats),
    )
