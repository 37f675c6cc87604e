"""The command `hammer run`."""

from typing import Annotated, Any

import typer

from hammer_cli.analyses import arguments
from hammer_cli.analyses.everything import run_everything
from hammer_cli.cli import options
from hammer_cli.cli.destination import Output
from hammer_cli.cli.present import present, read_models
from hammer_cli.origin import Model

FOR_STOCKS = (*options.FISHED_AGES, "depletion", "depletion_of", *options.EXPORTS)
EXAMPLES = ("hammer run great", "hammer run great smooth --no-figures --out draft")


@options.shared("seed", "jobs", "as_published", *FOR_STOCKS, *options.REPORT, out="results")
def command(
    output: Output,
    files: options.Files = None,
    overrides: options.Overrides = None,
    n: Annotated[
        int | None,
        typer.Option(
            "--n",
            "-n",
            metavar="N",
            help="The number of simulations (draws). Each analysis has its own default.",
        ),
    ] = None,
    **keywords: Any,
) -> None:
    """Run every analysis that applies to the files, and write figures and a report.

    A stock also gets `msy` if its file has a fishery, and `rebuild` if you give --depletion. The
    main tables are printed. The CSV files, exports, figures, report.html and run.json are saved in
    the folder that --out names.
    """
    models = arguments.models(read_models(files, overrides), Model)
    given = {
        name: value for name, value in keywords.items() if value != options.SHARED[name].default
    }
    if n is not None:
        given["n"] = n
    present(lambda: run_everything(models, given, not output.no_figures), output, "run")
