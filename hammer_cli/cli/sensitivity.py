"""hammer sensitivity"""

from hammer_cli.analyses.sensitivity.run import run_sensitivity
from hammer_cli.cli import options
from hammer_cli.cli.present import Output, present, read_models
from hammer_cli.limits import DEFAULT_DRAWS, DEFAULT_SEED

EXAMPLES = (
    "hammer sensitivity great",
    "hammer sensitivity great --table life_table --format csv",
)


def command(
    stocks: options.Stocks = None,
    overrides: options.Set = None,
    n: options.Draws = DEFAULT_DRAWS,
    seed: options.Seed = DEFAULT_SEED,
    jobs: options.Jobs = None,
    format: options.As = options.Format.table,
    which: options.Which = None,
    out: options.Out = None,
) -> None:
    """Elasticities, and which input is worth measuring better.

    Tables: sensitivity (elasticities), sensitivity_variance, sensitivity_estimators, life_table.
    """
    models = read_models(stocks, overrides)
    present(lambda: run_sensitivity(models, n=n, seed=seed, jobs=jobs), Output(format, out, which))
