"""The command `hammer stochastic`."""

from typing import Annotated, Any

from hammer_cli.analyses.stochastic.run import run_stochastic
from hammer_cli.cli import options
from hammer_cli.cli.destination import Output
from hammer_cli.cli.options import option, switch
from hammer_cli.cli.present import present, read_models

EXAMPLES = (
    "hammer stochastic great",
    "hammer stochastic great --set growth.k.value=0.12 --draws draws.csv",
)


@options.shared(*options.MONTE_CARLO, "as_published", *options.REPORT, "draws_file")
def command(
    output: Output,
    stocks: options.Stocks = None,
    all_quantities: Annotated[
        bool,
        switch(
            "--all",
            "Also show lambda, alpha_hat, the shape and two more definitions of generation time.",
        ),
    ] = False,
    overrides: options.Overrides = None,
    solver: Annotated[
        str,
        option(
            "--solver",
            "NAME",
            "How rmax is solved: newton, or eig. eig uses the eigenvalues of the Leslie matrix, "
            "and is a slow check of the same draws.",
        ),
    ] = "newton",
    **keywords: Any,
) -> None:
    """Estimate rmax, generation time, steepness and natural mortality, with 95% intervals.

    hammer simulates many life histories (draws) from the uncertainty in growth, maturity, litter
    size, lifespan and mortality. The result corresponds to Table 8 of Cortés (2022).
    """
    models = read_models(stocks, overrides)
    keywords |= {"all_quantities": all_quantities, "draws": output.draws_file is not None}
    present(lambda: run_stochastic(models, solver=solver, **keywords), output)
