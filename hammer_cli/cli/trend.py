"""The command `hammer trend`."""

from typing import Annotated, Any

import typer

from hammer_cli.analyses.selecting import as_settings
from hammer_cli.analyses.trend.request import PEELS
from hammer_cli.analyses.trend.run import run_trend
from hammer_cli.cli import options
from hammer_cli.cli.destination import Output
from hammer_cli.cli.options import option, switch
from hammer_cli.cli.present import present
from hammer_cli.errors import input_error
from hammer_cli.inputs.load import load, load_trend_table
from hammer_cli.inputs.locate import YAML_ENDINGS, bundled_files
from hammer_cli.inputs.series.format import ROLES, SELECTION
from hammer_cli.inputs.tables.selection import selection_of
from hammer_cli.limits import DEFAULT_TREND_DRAWS

EXAMPLES = (
    "hammer trend simulated",
    "hammer trend index.csv --gl 24.8 --se se.csv",
    "hammer trend index.csv --gl 12 --criterion A4 --assessment-year 2025",
    "hammer trend index.csv --gl great --set time_block=2005",
)


@options.shared(
    *options.SELECTION,
    "series",
    *options.MONTE_CARLO,
    *options.REPORT,
    "draws_file",
    n=DEFAULT_TREND_DRAWS,
)
def command(
    output: Output,
    files: Annotated[
        list[str],
        typer.Argument(
            metavar="FILE...",
            help="A trend file. With --gl, it can instead "
            "be one or more tables of abundance by year, which are fitted as one region.",
        ),
    ],
    gl: Annotated[
        str | None,
        option(
            "--gl",
            "YEARS",
            "The generation length in years, or a stock from which to calculate it.",
        ),
    ] = None,
    se: Annotated[
        str | None,
        option(
            "--se",
            "TABLE",
            "A table of standard errors on the log scale, with the same years and series as the "
            "table of abundance.",
        ),
    ] = None,
    model: Annotated[
        str | None,
        option(
            "--model",
            "NAME",
            "relative (the default) for indices of one population, census for counts of separate "
            "subpopulations, or average for indices of separate stocks.",
        ),
    ] = None,
    fixed_obs_error: Annotated[
        str | None,
        option(
            "--fixed-obs-error",
            "SD",
            "The fixed part of the observation error. The default is 0.15, or 0.01 if the data "
            "have standard errors.",
        ),
    ] = None,
    criterion: Annotated[
        str | None,
        option(
            "--criterion",
            "NAME",
            "The Red List criterion of the main result: A1, A2 (the default), A3 or A4.",
        ),
    ] = None,
    assessment_year: Annotated[
        int | None,
        option(
            "--assessment-year",
            "YEAR",
            "The present year. The default is the last year with an observation.",
        ),
    ] = None,
    until: Annotated[
        int | None, option("--until", "YEAR", "The last year to which criterion A4 may project.")
    ] = None,
    window: Annotated[
        str | None,
        option(
            "--window",
            "NAME",
            "full (the default) for three whole generations, or jara for the shorter period of "
            "JARA.",
        ),
    ] = None,
    retrospective: Annotated[
        bool, switch("--retrospective", f"Fit the model again without the last 1 to {PEELS} years.")
    ] = False,
    peels: Annotated[
        int | None,
        option("--peels", "N", f"The number of retrospective fits, if you do not want {PEELS}."),
    ] = None,
    keep_window: Annotated[
        bool,
        switch(
            "--keep-window",
            "Make each retrospective fit measure the change between the same two years as the "
            "full fit.",
        ),
    ] = False,
    overrides: options.Overrides = None,
    **keywords: Any,
) -> None:
    """Estimate the change over three generations, and its Red List category (the JARA model).

    The roles for --column are year, value, series, cv and se. Use cv for a CV or a standard error
    on the log scale, and se for a standard error in the units of the index. `hammer init --kind
    trend` shows every setting, and --set applies any of them to a table. Use --table to print
    another table, such as trend_windows, trend_series or trend_joint.
    """
    flags = {"--gl": gl, "--se": se, "--model": model, "--fixed-obs-error": fixed_obs_error}
    given = {flag: value for flag, value in flags.items() if value is not None}
    selected = [keywords.pop(name) for name in SELECTION]
    trend_files = [f for f in files if f.lower().endswith(YAML_ENDINGS) or f in bundled_files()]
    file = files[0]
    if trend_files and len(files) > 1:
        raise input_error(
            trend_files[0],
            "several-inputs",
            "A trend file cannot be combined with other files.",
            "Give one trend file, or give only tables.",
        )
    if trend_files or (files == ["-"] and not given):
        if given:
            raise input_error(
                ", ".join(given),
                "flag-has-no-effect",
                f"{file} is a trend file, and this option applies only to a table.",
                "Edit the file, or change its setting with --set, such as --set "
                "generation_length=12.",
            )
        assessment = load(file, [*as_settings("", *selected), *(overrides or ())])
    elif gl is None:
        raise input_error(
            file,
            "missing-flag",
            "hammer needs the generation length to analyse this table.",
            "Give it in years, such as `--gl 12`.",
        )
    else:
        selection = selection_of(ROLES, *selected).record()
        assessment = load_trend_table(files, given, overrides or (), selection)
    keywords |= {"retrospective": retrospective, "peels": peels, "keep_window": keep_window}
    keywords |= {"criterion": criterion}
    keywords |= {"assessment_year": assessment_year, "until": until, "window": window}
    present(lambda: run_trend(assessment, **keywords), output)
