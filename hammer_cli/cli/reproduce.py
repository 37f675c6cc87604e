"""hammer reproduce"""

from typing import Annotated

import typer

from hammer_cli.analyses.reproduce.run import run_reproduce
from hammer_cli.cli import options
from hammer_cli.cli.present import Output, present
from hammer_cli.limits import DEFAULT_REPRODUCE_DRAWS, DEFAULT_SEED

EXAMPLES = ("hammer reproduce", "hammer reproduce --all --format csv")


def command(
    all_rows: Annotated[bool, typer.Option("--all", help="Every value, not the summary.")] = False,
    n: options.Draws = DEFAULT_REPRODUCE_DRAWS,
    seed: options.Seed = DEFAULT_SEED,
    format: options.As = options.Format.table,
    which: options.Which = None,
    out: options.Out = None,
) -> None:
    """Published values beside computed ones.

    Each matches, differs for a stated reason, or differs unexplained. The exit status is 1 if a
    value that should match does not.
    """
    present(lambda: run_reproduce(n=n, seed=seed, all_rows=all_rows), Output(format, out, which))
