"""The command `hammer msy`."""

from typing import Any

from hammer_cli.analyses.msy.run import run_msy
from hammer_cli.cli import options
from hammer_cli.cli.destination import Output
from hammer_cli.cli.present import present, read_models

EXAMPLES = (
    "hammer msy great",
    'hammer msy great --set "fishery.selectivity={l50: 120, l95: 160}" --out yield',
)


@options.shared(*options.FISHED_AGES, *options.MONTE_CARLO, *options.REPORT)
def command(
    output: Output,
    stocks: options.Stocks = None,
    overrides: options.Overrides = None,
    **keywords: Any,
) -> None:
    """Calculate the maximum sustainable yield (MSY) from the life table.

    The result has the fishing mortality F_MSY and the size of the stock at MSY. It also has the r
    and the shape with which a production model has the same MSY. The `fishery` section of the file
    gives selectivity, retention and release mortality. Without that section, animals of every age
    are caught and kept. The tables are msy and msy_curve.
    """
    models = read_models(stocks, overrides)
    present(lambda: run_msy(models, **keywords), output)
