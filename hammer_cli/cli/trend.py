"""hammer trend"""

from typing import Annotated

import typer

from hammer_cli.analyses.selecting import as_settings
from hammer_cli.analyses.trend.run import run_trend
from hammer_cli.cli import options
from hammer_cli.cli.present import Output, present
from hammer_cli.errors import InputError
from hammer_cli.inputs.load import load, load_trend_table
from hammer_cli.inputs.locate import YAML_ENDINGS, bundled_files
from hammer_cli.inputs.series.format import ROLES
from hammer_cli.inputs.tables.selection import selection_of
from hammer_cli.limits import DEFAULT_SEED, DEFAULT_TREND_DRAWS

EXAMPLES = (
    "hammer trend simulated",
    "hammer trend index.csv --gl 24.8 --se se.csv",
    "hammer trend download.csv --gl 12 --where 'species=Raja clavata' --column value=cpue",
    "hammer trend index.csv --gl great --set time_block=2005",
)
PEELS = 5


def command(
    file: Annotated[
        str,
        typer.Argument(
            metavar="FILE",
            help="A trend file; or, with --gl, a table of abundance by year, wide or long.",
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
    column: options.Columns = None,
    where: options.Where = None,
    series: options.Series = None,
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

    The roles for --column are year, value, series, cv (or a log-scale SE) and se (in the index's
    units). `hammer init --kind trend` shows every setting; --set gives a table any of them. Tables:
    trend, trend_categories, trend_rates, trend_parameters, trend_trajectory, trend_fit,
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
        assessment = load(file, [*as_settings("", column, where, series), *(overrides or ())])
    elif gl is None:
        raise InputError(f"{file}: a table needs --gl, the generation length in years")
    else:
        selected = selection_of(ROLES, column, where, series).record()
        assessment = load_trend_table(file, given, overrides or (), selected)
    count = peels if peels is not None else PEELS * (retrospective or keep_window)
    present(
        lambda: run_trend(
            assessment, criterion=criterion, peels=count, keep_window=keep_window, n=n, seed=seed
        ),
        Output(format, out, which, draws, no_figures, figure_formats),
    )
