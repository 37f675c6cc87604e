"""hammer trend"""

from typing import Annotated

import typer

from hammer_cli.analyses.trend.run import run_trend
from hammer_cli.cli import options
from hammer_cli.cli.present import Output, present
from hammer_cli.errors import InputError
from hammer_cli.inputs.load import load, load_trend_table
from hammer_cli.inputs.locate import YAML_ENDINGS, bundled_files
from hammer_cli.limits import DEFAULT_SEED, DEFAULT_TREND_DRAWS

EXAMPLES = (
    "hammer trend simulated",
    "hammer trend index.csv --gl 24.8 --se se.csv",
    "hammer trend index.csv --gl great --set time_block=2005",
)
PEELS = 5


def command(
    file: Annotated[
        str,
        typer.Argument(
            metavar="FILE",
            help="A trend file; or, with --gl, a table of a year column and one column a series.",
        ),
    ],
    gl: Annotated[
        str | None,
        typer.Option(metavar="YEARS", help="Generation length, or a stock to compute it from."),
    ] = None,
    se: Annotated[
        str | None, typer.Option(metavar="TABLE", help="Log-scale SEs, in the table's shape.")
    ] = None,
    model: Annotated[
        str | None, typer.Option(metavar="NAME", help="relative (the default) or census.")
    ] = None,
    fixed_obs_error: Annotated[
        str | None,
        typer.Option(metavar="SD", help="Fixed observation error: 0.15, or 0.01 with --se."),
    ] = None,
    criterion: Annotated[
        str | None, typer.Option(metavar="NAME", help="A2 (the default) or A1.")
    ] = None,
    retrospective: Annotated[
        bool, typer.Option("--retrospective", help=f"Refit without the last 1 to {PEELS} years.")
    ] = False,
    peels: Annotated[
        int | None, typer.Option(metavar="N", help="Another number of retrospective fits.")
    ] = None,
    keep_window: Annotated[
        bool, typer.Option("--keep-window", help="Those fits keep the years that are compared.")
    ] = False,
    overrides: options.Set = None,
    n: options.Draws = DEFAULT_TREND_DRAWS,
    seed: options.Seed = DEFAULT_SEED,
    format: options.As = options.Format.table,
    which: options.Which = None,
    out: options.Out = None,
    draws: options.DrawsFile = None,
    no_figures: options.NoFigures = False,
    figure_formats: options.FigureFormats = None,
) -> None:
    """Red List change over three generations (the JARA model).

    `hammer init --kind trend` shows every setting; --set gives a table any of them. Tables: trend,
    trend_categories, trend_rates, trend_parameters, trend_trajectory, trend_fit,
    trend_diagnostics, trend_retrospective.
    """
    flags = {"--gl": gl, "--se": se, "--model": model, "--fixed-obs-error": fixed_obs_error}
    given = {flag: value for flag, value in flags.items() if value is not None}
    if (
        file.lower().endswith(YAML_ENDINGS)
        or file in bundled_files()
        or (file == "-" and not given)
    ):
        if given:
            raise InputError(f"{', '.join(given)}: is for a table; change a trend file with --set")
        assessment = load(file, overrides or ())
    elif gl is None:
        raise InputError(f"{file}: a table needs --gl, the generation length in years")
    else:
        assessment = load_trend_table(file, given, overrides or ())
    count = peels if peels is not None else PEELS * (retrospective or keep_window)
    present(
        lambda: run_trend(
            assessment, criterion=criterion, peels=count, keep_window=keep_window, n=n, seed=seed
        ),
        Output(format, out, which, draws, no_figures, figure_formats),
    )
