"""hammer stage"""

from typing import Annotated

import typer

from hammer_cli.analyses.selecting import as_settings
from hammer_cli.analyses.stage.run import BUNDLED, run_stage
from hammer_cli.cli import options
from hammer_cli.cli.present import Output, present
from hammer_cli.cli.terminal import tell
from hammer_cli.inputs.load import load
from hammer_cli.inputs.locate import bundled_files
from hammer_cli.limits import DEFAULT_SEED, DEFAULT_STAGE_DRAWS

EXAMPLES = (
    "hammer stage",
    "hammer stage --as-published",
    "hammer stage --set births.two_sex=true --format csv",
)


def command(
    file: Annotated[
        str | None,
        typer.Argument(metavar="FILE", help=f"A stage file; the bundled {BUNDLED} by default."),
    ] = None,
    column: options.Columns = None,
    where: options.Where = None,
    series: options.Series = None,
    overrides: options.Set = None,
    n: options.Draws = DEFAULT_STAGE_DRAWS,
    seed: options.Seed = DEFAULT_SEED,
    as_published: options.AsPublished = False,
    format: options.As = options.Format.table,
    which: options.Which = None,
    out: options.Out = None,
    draws: options.DrawsFile = None,
    no_figures: options.NoFigures = False,
    figure_formats: options.FigureFormats = None,
) -> None:
    """Fishing scenarios from a two-sex stage model.

    Each scenario gets lambda and the chance of increase, on the priors and given the observed
    trend. `hammer init --kind stage` writes a file to edit. Tables: scenarios, stage_trend,
    stage_mortality, stage_elasticities, stage_projections, and stage_filter as published.
    --column, --where and --series are for a table of counts.
    """
    if file is None:
        tell("note", f"No file given: using the bundled {BUNDLED}.")
    settings = [*as_settings("trend.", column, where, series), *(overrides or ())]
    cycle = load(file or bundled_files()[BUNDLED], settings)
    present(
        lambda: run_stage(cycle, n=n, seed=seed, as_published=as_published),
        Output(format, out, which, draws, no_figures, figure_formats),
    )
