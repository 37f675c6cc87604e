"""The command `hammer mortality`."""

from typing import Annotated

from hammer_cli.analyses.estimators.run import run_estimators
from hammer_cli.analyses.mortality.run import run_mortality
from hammer_cli.analyses.settings import unused_warning
from hammer_cli.cli import options
from hammer_cli.cli.destination import Output
from hammer_cli.cli.options import option, switch
from hammer_cli.cli.present import present, read_models
from hammer_cli.cli.terminal import session
from hammer_cli.core.estimators import ESTIMATORS
from hammer_cli.errors import input_error
from hammer_cli.inputs.load import load_all
from hammer_cli.request import Unused

EXAMPLES = (
    "hammer mortality great --all",
    "hammer mortality --estimator hamel-cope --max-age 5",
)


@options.shared(*options.ONE_TABLE)
def command(
    output: Output,
    stocks: options.Stocks = None,
    estimator: Annotated[
        list[str] | None,
        option(
            "--estimator",
            "NAME",
            "Use this estimator. You can repeat this option. The estimators are "
            f"{', '.join(ESTIMATORS)}.",
        ),
    ] = None,
    all_estimators: Annotated[
        bool, switch("--all", "Compare all the estimators for which the file has the inputs.")
    ] = False,
    listed: Annotated[
        bool, switch("--list", "List the estimators, with their formulas and sources.")
    ] = False,
    max_age: Annotated[
        int | None,
        option("--max-age", "AGE", "The oldest age to show. It may be greater than the lifespan."),
    ] = None,
    overrides: options.Overrides = None,
) -> None:
    """Estimate natural mortality (M) at each age.

    By default hammer uses the estimator that the file names. The result then corresponds to Table 6
    of Cortés (2022). The file needs no fecundity, so it can describe males.
    """
    if listed and (stocks or estimator or output.out):
        raise input_error(
            "--list",
            "flags-conflict",
            "This option describes every estimator and does not analyse a stock.",
            "Use --list alone, or with --format.",
        )
    if listed:
        ignored = {"--all": all_estimators, "--max-age": max_age is not None, "--set": overrides}
        for flag in filter(ignored.get, ignored):
            unused = Unused("--list analyses no stock", "Remove --list.")
            session.get().waiting.append(unused_warning(flag, unused))
        present(run_estimators, output)
        return
    models = (
        load_all(stocks, overrides or (), needs_births=False)
        if stocks
        else read_models(stocks, overrides)
    )
    present(
        lambda: run_mortality(
            models, estimators=estimator or (), all_estimators=all_estimators, max_age=max_age
        ),
        output,
    )
