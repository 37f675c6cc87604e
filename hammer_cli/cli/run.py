"""hammer run"""

from hammer_cli.analyses.deterministic import run_deterministic
from hammer_cli.analyses.mortality import run_mortality
from hammer_cli.analyses.stochastic import run_stochastic
from hammer_cli.cli import options
from hammer_cli.cli.present import Output, present, read_models
from hammer_cli.limits import DEFAULT_DRAWS, DEFAULT_SEED

EXAMPLES = ("hammer run great --out results",)


def command(
    stocks: options.Stocks = None,
    overrides: options.Set = None,
    n: options.Draws = DEFAULT_DRAWS,
    seed: options.Seed = DEFAULT_SEED,
    jobs: options.Jobs = None,
    as_published: options.AsPublished = False,
    format: options.As = options.Format.table,
    out: options.Out = "results",
) -> None:
    """Every analysis, on the screen and in a folder."""
    models = read_models(stocks, overrides)
    present(
        lambda: [
            run_mortality(models),
            run_deterministic(models),
            run_stochastic(models, n=n, seed=seed, jobs=jobs, as_published=as_published),
        ],
        Output(format, out),
        "run",
    )
