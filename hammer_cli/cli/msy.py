"""hammer msy"""

from hammer_cli.analyses.msy.run import run_msy
from hammer_cli.cli import options
from hammer_cli.cli.present import Output, present, read_models
from hammer_cli.limits import DEFAULT_DRAWS, DEFAULT_SEED

EXAMPLES = (
    "hammer msy great",
    "hammer msy great --set 'fishery.selectivity={l50: 120, l95: 160}' --out yield",
)


def command(
    stocks: options.Stocks = None,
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
    """Maximum sustainable yield, from the life table.

    It gives the fishing mortality F_MSY, the stock that it leaves, and the r and shape that give a
    production model the same yield. The file's `fishery` holds selectivity, retention and
    release_mortality; with none, every age is caught and kept. Tables: msy, msy_curve.
    """
    models = read_models(stocks, overrides)
    present(
        lambda: run_msy(models, first_age=first_age, last_age=last_age, n=n, seed=seed, jobs=jobs),
        Output(format, out, which, no_figures=no_figures, figure_formats=figure_formats),
    )
