"""The command `hammer reproduce`."""

from typing import Annotated, Any

from hammer_cli.analyses.reproduce.run import run_reproduce
from hammer_cli.cli import options
from hammer_cli.cli.destination import Output
from hammer_cli.cli.options import switch
from hammer_cli.cli.present import present
from hammer_cli.limits import DEFAULT_REPRODUCE_DRAWS

EXAMPLES = ("hammer reproduce", "hammer reproduce --all --format csv")


@options.shared(*options.MONTE_CARLO, *options.TABLES, n=DEFAULT_REPRODUCE_DRAWS)
def command(
    output: Output,
    all_rows: Annotated[
        bool, switch("--all", "Show every value, and not only the summary.")
    ] = False,
    **keywords: Any,
) -> None:
    """Compare hammer's results with the values in the papers.

    Each value matches, differs for a stated reason, or differs for an unknown reason. The exit
    status is 1 if a value that should match does not match.
    """
    present(lambda: run_reproduce(all_rows=all_rows, **keywords), output)
