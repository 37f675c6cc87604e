"""The command `hammer deterministic`."""

from typing import Annotated

from hammer_cli.age.solvers import METHODS
from hammer_cli.analyses.deterministic.run import run_deterministic
from hammer_cli.cli import options
from hammer_cli.cli.destination import Output
from hammer_cli.cli.options import option
from hammer_cli.cli.present import present, read_models

EXAMPLES = (
    "hammer deterministic great",
    "hammer deterministic --method euler-lotka --format csv",
)


@options.shared(*options.ONE_TABLE)
def command(
    output: Output,
    stocks: options.Stocks = None,
    method: Annotated[
        list[str] | None,
        option(
            "--method",
            "NAME",
            f"Use only this method: {', '.join(METHODS)} or mean. You can repeat this option.",
        ),
    ] = None,
    overrides: options.Overrides = None,
) -> None:
    """Calculate the maximum growth rate (rmax) by seven methods, without uncertainty.

    The result corresponds to Table 7 of Cortés (2022). If the file lacks an input that a method
    needs, hammer skips the method and says why.
    """
    models = read_models(stocks, overrides)
    present(lambda: run_deterministic(models, methods=method or ()), output)
