"""The command `hammer fishing`."""

from typing import Any

from hammer_cli.analyses.fishing.run import run_fishing
from hammer_cli.cli import options
from hammer_cli.cli.destination import Output
from hammer_cli.cli.present import present, read_models

EXAMPLES = (
    "hammer fishing great --first-age 3",
    "hammer fishing great --last-age 5 --table fishing_by_age --format csv",
)


@options.shared(*options.FISHED_AGES, *options.MONTE_CARLO, *options.TABLES)
def command(
    output: Output,
    stocks: options.Stocks = None,
    overrides: options.Overrides = None,
    **keywords: Any,
) -> None:
    """Calculate the reference points F_crash and F_MER for each age at first capture.

    F_crash is the fishing mortality at which the stock can no longer grow. F_MER is the fishing
    mortality that gives the maximum excess recruitment. The first table uses the `fishery` section
    of the file. The tables are fishing, fishing_by_age and fishing_curve.
    """
    models = read_models(stocks, overrides)
    present(lambda: run_fishing(models, **keywords), output)
