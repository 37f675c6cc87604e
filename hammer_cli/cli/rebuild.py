"""The command `hammer rebuild`."""

from typing import Annotated, Any

from hammer_cli.analyses.rebuild.request import FISHERY
from hammer_cli.analyses.rebuild.run import run_rebuild
from hammer_cli.cli import options
from hammer_cli.cli.destination import Output
from hammer_cli.cli.options import option
from hammer_cli.cli.present import present, read_models

EXAMPLES = (
    "hammer rebuild great --depletion 0.15",
    'hammer rebuild great --depletion "0.15 (0.03)" --f 0.02 --f 0.04 --out plan',
)


@options.shared(
    "depletion", "depletion_of", *options.FISHED_AGES, *options.MONTE_CARLO, *options.REPORT
)
def command(
    output: Output,
    stocks: options.Stocks = None,
    f: Annotated[
        list[float] | None,
        option(
            "--f",
            "F",
            "A fishing mortality to test. You can repeat this option. The defaults are 0.5 and "
            "0.75 times F_MSY.",
        ),
    ] = None,
    target: Annotated[
        str | None,
        option(
            "--target",
            "PROPORTION",
            "The depletion at which the stock counts as rebuilt. The default is the depletion at "
            "MSY.",
        ),
    ] = None,
    start: Annotated[
        str,
        option(
            "--start",
            "FROM",
            "The age structure in year 0. fishery: the result of fishing with your selectivity. "
            "all-ages: the result of fishing all ages equally. To compare two fisheries, give "
            "all-ages and a --target.",
        ),
    ] = FISHERY,
    probability: Annotated[
        str, option("--probability", "P", "The probability of rebuilding that is required.")
    ] = "0.7",
    within: Annotated[
        int | None,
        option(
            "--within",
            "YEARS",
            "Find the highest F that rebuilds the stock in this number of years. By default "
            "hammer calculates the rebuilding deadline.",
        ),
    ] = None,
    overrides: options.Overrides = None,
    **keywords: Any,
) -> None:
    """Calculate the years to rebuild a stock, and the fishing that still allows rebuilding.

    The stock starts at the --depletion that you give. hammer finds the years that the stock needs
    to reach its size at the maximum sustainable yield (MSY). It also finds a rebuilding deadline,
    and the highest fishing mortality (F) that meets the deadline. The calculation uses the
    `fishery` section of the file. The tables are rebuild, rebuild_by_year and rebuild_basis.
    """
    models = read_models(stocks, overrides)
    present(
        lambda: run_rebuild(
            models,
            f=f,
            target=target,
            start=start,
            probability=probability,
            within=within,
            **keywords,
        ),
        output,
    )
