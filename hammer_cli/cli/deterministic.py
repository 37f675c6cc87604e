"""hammer deterministic"""

from typing import Annotated

import typer

from hammer_cli.age.solvers import METHODS
from hammer_cli.analyses.deterministic.run import run_deterministic
from hammer_cli.cli import options
from hammer_cli.cli.present import Output, present, read_models

EXAMPLES = (
    "hammer deterministic great",
    "hammer deterministic --method euler-lotka --format csv",
)


def command(
    stocks: options.Stocks = None,
    method: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help=f"One of {', '.join(METHODS)} or mean. Repeatable."),
    ] = None,
    overrides: options.Set = None,
    format: options.As = options.Format.table,
    out: options.Out = None,
) -> None:
    """rmax by seven methods, at the point estimates.

    This is Table 7 of Cortés (2022). A method that lacks an input is skipped, with the reason.
    """
    models = read_models(stocks, overrides)
    present(lambda: run_deterministic(models, methods=method or ()), Output(format, out))
