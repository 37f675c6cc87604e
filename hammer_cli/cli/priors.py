"""The command `hammer priors`."""

from typing import Annotated, Any

from hammer_cli.analyses.priors.run import run_priors
from hammer_cli.cli import options
from hammer_cli.cli.destination import Format, Output
from hammer_cli.cli.options import option, switch
from hammer_cli.cli.present import present, read_models
from hammer_cli.errors import input_error

EXAMPLES = (
    "hammer priors great",
    "hammer priors great --for jabba",
    "hammer priors great --for spict --r-mapping equilibrium",
    "hammer priors great --for ss3 --steepness fixed --nages 40 --sexes 2",
    "hammer priors silky --pool --vary lifespan.observed=28,36 --for jabba",
)


@options.shared(
    *options.EXPORTS, *options.FISHED_AGES, *options.MONTE_CARLO, "as_published", *options.REPORT
)
def command(
    output: Output,
    stocks: options.Stocks = None,
    targets: Annotated[
        list[str] | None,
        option(
            "--for",
            "MODEL",
            "Print text to paste into this model: jabba, spict or ss3. You can repeat this option.",
        ),
    ] = None,
    overrides: options.Overrides = None,
    pool: Annotated[
        bool,
        switch("--pool", "Fit the priors of each file to the draws of all its variants together."),
    ] = False,
    vary: Annotated[
        list[str] | None,
        option(
            "--vary",
            "KEY=VALUES",
            "With --pool, pool several values of a key, as a list such as 1,2,3 or a range such "
            "as 20..30. If you repeat this option, hammer pools every combination.",
        ),
    ] = None,
    **keywords: Any,
) -> None:
    """Derive priors for JABBA, SPiCT and Stock Synthesis.

    hammer fits distributions to the simulated values of rmax, the inflection point, the shape of
    the production curve, natural mortality and steepness.
    """
    if targets and output.format is not Format.table:
        raise input_error(
            "--for",
            "flags-conflict",
            "This option prints text to paste, which has only one format.",
            "Remove --format.",
        )
    models = read_models(stocks, overrides)
    present(
        lambda: run_priors(models, targets=targets or (), pool=pool, vary=vary, **keywords), output
    )
