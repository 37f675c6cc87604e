"""The command `hammer compare`."""

from typing import Annotated, Any

from hammer_cli.analyses.compare.run import run_compare
from hammer_cli.cli import options
from hammer_cli.cli.destination import Output
from hammer_cli.cli.options import option, switch
from hammer_cli.cli.present import present, read_models

EXAMPLES = (
    "hammer compare great --vary fecundity.cycle_years=1,2,3",
    "hammer compare great smooth scalloped-atl",
    "hammer compare great --vary fishery.selectivity.first_age=0..8 --f 0.1",
)


@options.shared(
    "depletion", "depletion_of", *options.FISHED_AGES, *options.MONTE_CARLO, *options.REPORT
)
def command(
    output: Output,
    stocks: options.Stocks = None,
    overrides: options.Overrides = None,
    vary: Annotated[
        list[str] | None,
        option(
            "--vary",
            "KEY=VALUES",
            "Try several values of a key, as a list such as 1,2,3 or a range such as 0..15. If "
            "you repeat this option, hammer tries every combination.",
        ),
    ] = None,
    quantities: Annotated[
        list[str] | None,
        option(
            "--quantity",
            "NAME",
            "A quantity to compare, from the results of stochastic, fishing or msy. You can "
            "repeat this option.",
        ),
    ] = None,
    f: Annotated[
        float | None,
        option("--f", "F", "Also compare growth, depletion and yield at this fishing mortality."),
    ] = None,
    target: Annotated[
        str | None,
        option(
            "--target",
            "PROPORTION",
            "With --depletion, the depletion at which every variant is rebuilt.",
        ),
    ] = None,
    pool: Annotated[
        bool, switch("--pool", "Add the row pooled, from the draws of all variants together.")
    ] = False,
    **keywords: Any,
) -> None:
    """Compare a stock under other assumptions or other fishing rules.

    The variants come from --vary, from the key `variants` of a stock file, or from several files.
    With --depletion, hammer also compares the years to rebuild from a common start to a common
    target. The tables are compare, compare_variants and compare_wide.
    """
    models = read_models(stocks, overrides)
    present(
        lambda: run_compare(
            models, vary=vary, quantities=quantities, f=f, target=target, pool=pool, **keywords
        ),
        output,
    )
