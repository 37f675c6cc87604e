"""The command `hammer sensitivity`."""

from typing import Any

from hammer_cli.analyses.sensitivity.run import run_sensitivity
from hammer_cli.cli import options
from hammer_cli.cli.destination import Output
from hammer_cli.cli.present import present, read_models

EXAMPLES = (
    "hammer sensitivity great",
    "hammer sensitivity great --table life_table --format csv",
)


@options.shared(*options.MONTE_CARLO, *options.TABLES)
def command(
    output: Output,
    stocks: options.Stocks = None,
    overrides: options.Overrides = None,
    **keywords: Any,
) -> None:
    """Calculate elasticities, and find which input causes most of the uncertainty.

    The tables are sensitivity (the elasticities), sensitivity_variance, sensitivity_estimators and
    life_table.
    """
    models = read_models(stocks, overrides)
    present(lambda: run_sensitivity(models, **keywords), output)
