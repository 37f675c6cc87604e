"""hammer mortality"""

from typing import Annotated

import typer

from hammer_cli.analyses.estimators.run import run_estimators
from hammer_cli.analyses.mortality.run import run_mortality
from hammer_cli.cli import options
from hammer_cli.cli.present import Output, present, read_models
from hammer_cli.core.estimators import ESTIMATORS
from hammer_cli.errors import InputError

EXAMPLES = (
    "hammer mortality great --all",
    "hammer mortality --estimator hamel-cope --max-age 5",
)


def command(
    stocks: options.Stocks = None,
    estimator: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help=f"Repeatable. One of {', '.join(ESTIMATORS)}."),
    ] = None,
    all_estimators: Annotated[
        bool, typer.Option("--all", help="Compare every estimator that applies.")
    ] = False,
    listed: Annotated[
        bool, typer.Option("--list", help="List the estimators, with formulas and sources.")
    ] = False,
    max_age: Annotated[
        int | None,
        typer.Option(metavar="AGE", help="The last age shown, which may pass the lifespan."),
    ] = None,
    overrides: options.Set = None,
    format: options.As = options.Format.table,
    out: options.Out = None,
) -> None:
    """Natural mortality at age.

    By default this is Table 6 of Cortés (2022), with the estimator that each file names.
    """
    if listed and (stocks or estimator or out):
        raise InputError("--list: describes every estimator, so takes only --format")
    if listed:
        present(run_estimators, Output(format))
        return
    models = read_models(stocks, overrides)
    present(
        lambda: run_mortality(
            models, estimators=estimator or (), all_estimators=all_estimators, max_age=max_age
        ),
        Output(format, out),
    )
