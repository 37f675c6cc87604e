"""hammer batch"""

from typing import Annotated

import typer

from hammer_cli.age.species import MORTALITIES
from hammer_cli.analyses.batch.run import run_batch
from hammer_cli.cli import options
from hammer_cli.cli.present import Output, present
from hammer_cli.limits import DEFAULT_DRAWS, DEFAULT_SEED

EXAMPLES = (
    "hammer init species.csv --kind species",
    "hammer batch species.csv --mortality hewitt-hoenig",
    "hammer batch species.csv --skip-bad-rows",
)


def command(
    table: options.TableFile,
    mortality: Annotated[
        str, typer.Option(metavar="NAME", help=f"The estimator of M: {', '.join(MORTALITIES)}.")
    ] = "pardo",
    column: options.Columns = None,
    where: options.Where = None,
    skip_bad_rows: Annotated[
        bool,
        typer.Option(
            "--skip-bad-rows",
            help="Keep a row with an unreadable or impossible value, with no rmax.",
        ),
    ] = False,
    n: options.Draws = DEFAULT_DRAWS,
    seed: options.Seed = DEFAULT_SEED,
    format: options.As = options.Format.table,
    which: options.Which = None,
    out: options.Out = None,
    no_figures: options.NoFigures = False,
    figure_formats: options.FigureFormats = None,
) -> None:
    """rmax for each species of a table.

    The method is that of Pardo et al. (2016). The table has the columns species, age_maturity,
    max_age, litter and interval (in years), and optionally m, survival_to_maturity and alpha_hat.
    X_min and X_max in place of X, or a cell such as 7-9, give a uniform range, and rmax then has
    95% limits. Usual other headers are known, and so is a long table of species, trait and value.
    """
    output = Output(format, out, which, no_figures=no_figures, figure_formats=figure_formats)
    present(
        lambda: run_batch(
            table,
            mortality=mortality,
            n=n,
            seed=seed,
            columns=column,
            where=where,
            skip_bad_rows=skip_bad_rows,
        ),
        output,
    )
