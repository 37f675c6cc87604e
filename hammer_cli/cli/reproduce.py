"""hammer reproduce"""

from typing import Annotated

import typer

from hammer_cli.analyses.reproduce import run_reproduce
from hammer_cli.cli import options
from hammer_cli.cli.present import Output, present
from hammer_cli.errors import RunError
from hammer_cli.limits import DEFAULT_REPRODUCE_DRAWS, DEFAULT_SEED
from hammer_cli.literature.published import FAILS

EXAMPLES = ("hammer reproduce", "hammer reproduce --all --format csv")


def command(
    all_rows: Annotated[bool, typer.Option("--all", help="Every value, not the summary.")] = False,
    n: options.Draws = DEFAULT_REPRODUCE_DRAWS,
    seed: options.Seed = DEFAULT_SEED,
    format: options.As = options.Format.table,
    out: options.Out = None,
) -> None:
    """Published values beside computed ones.

    Each matches, differs for a stated reason, or differs unexplained. The exit status is 1 if a
    value that should match does not.
    """
    (result,) = present(
        lambda: run_reproduce(n=n, seed=seed, all_rows=all_rows), Output(format, out)
    )
    if failed := result.tables["reproduce"].where(status=FAILS)["item"]:
        raise RunError(
            f"published values that should match do not: {len(failed)}, first {failed[0]}"
        )
