"""This module defines the command `hammer check`."""

from hammer_cli.analyses.check.run import run_check
from hammer_cli.cli import options
from hammer_cli.cli.present import Output, present, read_models

EXAMPLES = ("hammer check great",)


@options.shared("format")
def command(
    output: Output, files: options.Files = None, overrides: options.Overrides = None
) -> None:
    """Check files for mistakes, and show the values that hammer will use.

    Look at the lifespan, the age at maturity and the size at birth. A wrong unit usually makes one
    of these three values implausible.
    """
    models = read_models(files, overrides)
    present(lambda: run_check(models), output)
