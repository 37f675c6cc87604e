"""hammer fishing"""

from hammer_cli.analyses.fishing.run import run_fishing
from hammer_cli.cli import options
from hammer_cli.cli.present import Output, present, read_models
from hammer_cli.limits import DEFAULT_DRAWS, DEFAULT_SEED

EXAMPLES = (
    "hammer fishing great --first-age 3",
    "hammer fishing great --last-age 5 --table fishing_by_age --format csv",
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
) -> None:
    """F_crash and F_MER, by age at first capture.

    F_crash is the fishing mortality at which the stock cannot grow. F_MER gives the maximum excess
    recruitment. The first table uses the file's `fishery`. Tables: fishing, fishing_by_age,
    fishing_curve.
    """
    models = read_models(stocks, overrides)
    present(
        lambda: run_fishing(
            models, first_age=first_age, last_age=last_age, n=n, seed=seed, jobs=jobs
        ),
        Output(format, out, which),
    )
